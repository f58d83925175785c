// Pairs the lockfiles that are new with those that have gone. Git's own detection would miss a move that is not committed.

import { groupBy } from '../../npm/groups.js';

/** As in git, a file was renamed if at least this share of it has stayed the same. */
const LEAST_SIMILARITY = 0.5;

/** For each distinct line, how many characters its copies take. */
function weighLines(text: string): Map<string, number> {
  const copies = groupBy(text.split(/\r?\n/), (line) => line);
  return new Map([...copies].map(([line, { length }]) => [line, length * (line.length + 1)]));
}

function measureSimilarity(a: ReadonlyMap<string, number>, b: ReadonlyMap<string, number>): number {
  const sum = (weights: Iterable<number>): number => [...weights].reduce((total, each) => total + each, 0);
  const shared = sum([...a].map(([line, weight]) => Math.min(weight, b.get(line) ?? 0)));
  return shared / Math.max(sum(a.values()), sum(b.values()));
}

/** Each map holds the files' texts. Gives the old file of each added one that has one. No old file is given twice. */
export function findRenames<Added, Gone>(
  added: ReadonlyMap<Added, string>,
  gone: ReadonlyMap<Gone, string>,
): Map<Added, Gone> {
  const olds = [...gone].map(([from, text]) => [from, weighLines(text)] as const);
  const pairs = [...added].flatMap(([to, text]) => {
    const lines = weighLines(text);
    return olds.map(([from, oldLines]) => ({ to, from, similarity: measureSimilarity(lines, oldLines) }));
  });
  const renames = new Map<Added, Gone>();
  const taken = new Set<Gone>();
  for (const { to, from, similarity } of pairs.sort((a, b) => b.similarity - a.similarity)) {
    if (similarity < LEAST_SIMILARITY || renames.has(to) || taken.has(from)) continue;
    renames.set(to, from);
    taken.add(from);
  }
  return renames;
}
