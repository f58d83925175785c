import semver from 'semver';

const LOOSE = { loose: true };

/**
 * What a careful user writes to resolve edges: versions parsed and sorted once, each range built once, and
 * each distinct name and range answered once.
 */
export function resolveCarefully(packages, edges) {
  const descending = (versions) =>
    versions
      .map((version) => semver.parse(version, LOOSE))
      .filter(Boolean)
      .sort((a, b) => b.compare(a));
  const byName = new Map(
    packages.map(({ name, versions }) => [name, { sorted: descending(versions), answers: new Map() }]),
  );
  const ranges = new Map();
  return edges.map(({ name, range: text }) => {
    const entry = byName.get(name);
    if (entry === undefined) return null;
    let answer = entry.answers.get(text);
    if (answer === undefined) {
      if (!ranges.has(text)) ranges.set(text, new semver.Range(text, LOOSE));
      const range = ranges.get(text);
      answer = entry.sorted.find((version) => range.test(version))?.raw ?? null;
      entry.answers.set(text, answer);
    }
    return answer;
  });
}
