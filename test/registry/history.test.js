import { Registry } from 'semsieve';
import semver from 'semver';
import { expect, test } from 'vitest';

const registry = Registry.from([
  ['a', '1.2.0', '2020-03-01T00:00:00.500Z'],
  ['a', '1.0.0', new Date('2020-01-01')],
  ['a', '0.1.0'],
  ['a', '1.0.1', Date.parse('2020-06-01')],
  ['a', 'nope', null],
  ['a', '1.2.0'],
  ['late', '1.0.0', '2030-01-01'],
]);

test('versions are the valid ones, ascending', () => {
  expect(registry.versions('a')).toEqual(['0.1.0', '1.0.0', '1.0.1', '1.2.0']);
  expect(registry.versions('absent')).toEqual([]);
});

test.each([
  ['2019-01-01', '0.1.0'],
  ['2020-01-01', '1.0.0'],
  ['2020-03-01T00:00:00.499Z', '1.0.0'],
  ['2020-03-01T00:00:00.500Z', '1.2.0'],
  ['2020-03-01T01:00:00.500+01:00', '1.2.0'],
  ['2020-03-01T00:00:00.500', '1.2.0'],
  [new Date('2020-02-01'), '1.0.0'],
  [0, '0.1.0'],
])('before %s is inclusive, and a version with no time always counts', (before, resolved) => {
  expect(registry.resolve('a', '*', { before }).resolved).toBe(resolved);
  expect(registry.resolveAll([{ name: 'a', range: '*' }], { before })[0].resolved).toBe(resolved);
});

test('a package with no version yet is unsatisfied, not unknown', () => {
  expect(registry.resolve('late', '*', { before: '2020-01-01' }).status).toBe('unsatisfied');
});

test.each(['yesterday', '03/04/2020', '2020-02-30', Number.NaN, new Date(Number.NaN), {}])(
  'before refuses %s',
  (before) => {
    expect(() => registry.resolve('a', '*', { before })).toThrow('before must be');
  },
);

test('a time that cannot be read matters only to before', () => {
  const odd = Registry.from([['a', '1.0.0', 'last week']]);
  expect(odd.resolve('a', '*').resolved).toBe('1.0.0');
  expect(() => odd.resolve('a', '*', { before: 0 })).toThrow('the publish time of a@1.0.0 cannot be read');
});

test('before is refused if no version has a time', () => {
  expect(() => Registry.from([['a', '1.0.0']]).resolve('a', '*', { before: 0 })).toThrow('no version has a');
});

test('dependents is refused on a registry with no edges', () => {
  expect(() => registry.dependents('a', '1.0.0')).toThrow('holds no edges');
});

test("semver's own objects stand for their text", () => {
  const made = Registry.from([['a', semver.coerce('v18')]]);
  const range = new semver.Range('>=16');
  expect(made.resolve('a', range).resolved).toBe('18.0.0');
  expect(made.resolveAll([{ name: 'a', range }])[0].resolved).toBe('18.0.0');
  expect(made.affected([{ id: 'X', name: 'a', range }])).toEqual([{ id: 'X', name: 'a', version: '18.0.0' }]);
});

test('among versions of equal precedence the first to arrive is picked', () => {
  const equals = Registry.from(
    ['1.0.0+b', '1.0.0', '1.0.0+a'].map((version, day) => ['a', version, 9 - day]),
  );
  expect(equals.resolve('a', '1').resolved).toBe('1.0.0+b');
  expect(equals.resolve('a', '1', { pick: 'lowest' }).resolved).toBe('1.0.0+b');
  expect(equals.resolve('a', '1', { before: 8 }).resolved).toBe('1.0.0');
  expect(equals.resolve('a', '1.0.0+a', { pick: 'npm' }).resolved).toBe('1.0.0');
});

test("affected gives a package's versions in ascending order", () => {
  const found = registry.affected([{ id: 'X', name: 'a', range: '1' }]);
  expect(found.map(({ version }) => version)).toEqual(['1.0.0', '1.0.1', '1.2.0']);
});

test('an advisory for the name * is about every package', () => {
  expect(registry.affected([{ id: 'X', name: '*', range: '1.0.0' }]).map(({ name }) => name)).toEqual([
    'a',
    'late',
  ]);
});

test('picks find their way past 20,000 nightlies', () => {
  const nights = Array.from({ length: 20_000 }, (_, night) => night);
  const nightly = (night) => `2.0.0-nightly.${night}`;
  const made = Registry.from([['a', '1.0.0', 0], ...nights.map((night) => ['a', nightly(night), night])]);
  const resolve = (rangeOf, options) =>
    made
      .resolveAll(
        nights.map((night) => ({ name: 'a', range: rangeOf(night) })),
        options,
      )
      .map(({ resolved }) => resolved);
  expect(resolve(nightly)).toEqual(nights.map(nightly));
  expect(new Set(resolve((night) => `>=0.0.${night}`))).toEqual(new Set(['1.0.0']));
  expect(resolve((night) => `^${nightly(night)}`, { before: 9999 })).toEqual(
    nights.map((night) => (night < 10_000 ? nightly(9999) : null)),
  );
});

test('every caret, tilde and pin on small numbers picks as semver does', () => {
  const triples = [0, 1, 2].flatMap((major) =>
    [0, 1, 2].flatMap((minor) => [0, 1, 2].map((patch) => `${major}.${minor}.${patch}`)),
  );
  const versions = triples.flatMap((triple) => [triple, `${triple}-0`]);
  const made = Registry.from(versions.map((version) => ['a', version]));
  const ranges = triples.flatMap((triple) => [triple, `^${triple}`, `~${triple}`]);
  expect(
    ranges.map((range) => ['highest', 'lowest'].map((pick) => made.resolve('a', range, { pick }).resolved)),
  ).toEqual(
    ranges.map((range) => [semver.maxSatisfying(versions, range), semver.minSatisfying(versions, range)]),
  );
});
