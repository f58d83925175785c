import { satisfies, VersionTable } from 'semsieve';
import semver from 'semver';
import { expect } from 'vitest';
import { expectVerdict, SETTINGS, validRange } from '../support/oracle.js';
import { sharedLines, sharedTable, sharedTest } from '../support/shared-data.js';

sharedTest.each(['operators', 'reported'])('every case in %s gives its recorded answer', (name) => {
  const cases = sharedLines(`cases/${name}.ndjson`).map((line) => JSON.parse(line));
  expect(cases.length).toBeGreaterThan(0);
  for (const { range, version, loose, includePrerelease, ...answers } of cases) {
    const options = { loose, includePrerelease };
    expect(validRange(range, options) !== null, range).toBe(answers.validRange);
    expect(VersionTable.from([version], options).invalid.count === 0, version).toBe(answers.validVersion);
    expect(satisfies(version, range, options), answers.kind).toBe(answers.satisfies);
    if (answers.validRange) expectVerdict(version, range, options, answers.satisfies);
  }
});

sharedTest.each(SETTINGS)('every real range agrees with semver on every real version under %o', (options) => {
  const ranges = new Set(sharedTable('data/edges.tsv.gz').map((cells) => cells[3]));
  const versions = [...new Set(sharedTable('data/versions.tsv.gz').map((cells) => cells[1]))];
  const parsed = versions.map((version) => semver.parse(version, options));
  const table = VersionTable.from(versions, options);
  for (const text of ranges) {
    const expected = semver.validRange(text, options);
    expect(validRange(text, options), text).toBe(expected);
    if (expected === null) continue;
    const range = new semver.Range(text, options);
    // With bounds parsed under the same options, semver need not parse them again for each version.
    for (const comparator of range.set.flat()) {
      if (comparator.value) comparator.semver = new semver.SemVer(comparator.semver.version, options);
    }
    const matches = table.match(text, options);
    expect(
      versions.filter((_, row) => matches.has(row) !== range.test(parsed[row])),
      text,
    ).toEqual([]);
  }
});
