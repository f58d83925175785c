import { explain, RangeSyntaxError } from 'semsieve';
import { expect, test } from 'vitest';

test.each([
  [
    '>=1.0.0 <3.0.0',
    '2.0.0-rc.1',
    'prerelease',
    '2.0.0-rc.1 is inside the bounds, but it is a prerelease and the range names no prerelease of 2.0.0; `-p` admits it',
  ],
  [
    '^1.2.3',
    '2.0.0-rc.1',
    'comparator',
    '2.0.0-rc.1 fails <2.0.0-0 (2.0.0 and its prereleases are too high)',
  ],
  ['1.0.0 || >=3.0.0', '2.0.0', 'comparator', '2.0.0 fails 1.0.0 (another version) and >=3.0.0 (too low)'],
  ['1.0.0 || >=3.0.0', 'v3.0.0', 'alternative', 'v3.0.0 satisfies >=3.0.0'],
  ['*', '=1.0.0', 'invalid', '"=1.0.0" is not a valid version; `-l` accepts it'],
])('%s on %s', (range, version, rule, reason) => {
  expect(explain(range, [version]).versions).toEqual([
    { version, satisfies: rule === 'alternative', rule, reason },
  ]);
});

test.each([
  ['>=2.0.1 <=1.7.3', {}, ['unsatisfiable']],
  ['>1.0.0 <1.0.1', {}, ['unsatisfiable']],
  ['>1.0.0 <1.0.1', { includePrerelease: true }, []],
  ['>1.0.0-a <1.0.0-a.0 || 2', {}, ['unsatisfiable']],
  ['>1.0.0-a <1.0.0-a.1', {}, []],
  ['>=1.2.3, <2', { loose: true }, ['dropped']],
  ['* || 1.2.3-beta', {}, ['swallowed']],
  ['* || ^1.2.3', {}, []],
  ['~> 1.2', {}, ['pessimistic']],
  ['~>1.2.3 || ~>1 || ~>1.22.3', {}, []],
])('warnings of %s under %j', (range, options, kinds) => {
  expect(explain(range, [], options).warnings.map(({ kind }) => kind)).toEqual(kinds);
});

test.each([
  ['', 'Any version; no prerelease is admitted.'],
  ['<0', 'No version.'],
  [
    '^1.2.3-b || 3.0.0',
    'Any version that is at least 1.2.3-b and below 2.0.0, or exactly 3.0.0; of prereleases, only those of 1.2.3 can be admitted.',
  ],
])('the meaning of %j', (range, meaning) => {
  expect(explain(range).meaning).toBe(meaning);
});

test('an invalid range throws', () => {
  expect(() => explain('latest')).toThrow(RangeSyntaxError);
});
