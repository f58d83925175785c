// The functions on sets, held to `semver.satisfies`. If two sets differ, they differ at a bound of one of them or
// just after it, so testing those versions is exact. The oracle shares no code with the product.

import fc from 'fast-check';
import {
  compileRange,
  difference,
  intersection,
  intersects,
  minVersion,
  RangeSyntaxError,
  RangeTable,
  subset,
  union,
} from 'semsieve';
import semver from 'semver';
import { expect, test } from 'vitest';
import { holds } from '../support/property.js';

const MAX = Number.MAX_SAFE_INTEGER;
const number = fc.oneof(
  { weight: 12, arbitrary: fc.nat(2) },
  { weight: 1, arbitrary: fc.constantFrom(MAX, MAX - 1) },
);
const prerelease = fc.constantFrom(
  '',
  '',
  '',
  '-0',
  '-0.0',
  '-1',
  '-10',
  '-a',
  '-a.0',
  '-a.0.0',
  '-a.1',
  '-a-',
  '-b',
);
const version = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.tuple(number, number, number, prerelease).map(([a, b, c, rest]) => `${a}.${b}.${c}${rest}`),
  },
  { weight: 2, arbitrary: fc.array(number, { minLength: 1, maxLength: 2 }).map((parts) => parts.join('.')) },
  { weight: 1, arbitrary: fc.constantFrom('*', '0.0.0', '0.0.0-0', '1.x', `${MAX}.${MAX}.${MAX}`) },
);
const word = fc
  .tuple(fc.constantFrom('', '^', '~', '<', '<=', '>', '>='), version)
  .map((parts) => parts.join(''));
const alternative = fc.oneof(
  { weight: 5, arbitrary: fc.array(word, { minLength: 1, maxLength: 2 }).map((words) => words.join(' ')) },
  { weight: 1, arbitrary: fc.tuple(version, version).map((ends) => ends.join(' - ')) },
);
const range = fc
  .array(alternative, { minLength: 1, maxLength: 3 })
  .map((alternatives) => alternatives.join(' || '));
const settings = fc.record(
  { loose: fc.boolean(), includePrerelease: fc.boolean() },
  { noNullPrototype: true },
);
const cases = (count) =>
  fc
    .tuple(settings, ...Array(count).fill(range))
    .filter(([options, ...ranges]) => ranges.every((each) => semver.validRange(each, options) !== null));

/** Each bound of the ranges, and the next release and the next prerelease after it. */
function listWitnesses(ranges, options) {
  const bounds = ranges
    .flatMap((each) => (each === null ? [] : new semver.Range(each, options).set.flat()))
    .filter(({ value }) => value !== '');
  const near = bounds.flatMap(({ semver: { major, minor, patch, version: own } }) => {
    const triples = [
      `${major}.${minor}.${patch}`,
      `${major}.${minor}.${patch + 1}`,
      `${major}.${minor + 1}.0`,
      `${major + 1}.0.0`,
    ];
    return [own, own.includes('-') ? `${own}.0` : own, ...triples, ...triples.map((triple) => `${triple}-0`)];
  });
  return [...new Set(['0.0.0-0', '0.0.0', ...near])].filter((each) => semver.valid(each));
}

const tester = (options) => (text) => {
  const compiled = text === null ? undefined : new semver.Range(text, options);
  return (each) => compiled?.test(each) ?? false;
};

test('each function follows from satisfies', () =>
  holds(
    1500,
    fc.property(cases(2), ([options, a, b]) => {
      const results = [intersection([a, b], options), union([a, b], options), difference(a, b, options)];
      const witnesses = listWitnesses([a, b, ...results], options);
      const [inA, inB, inBoth, inEither, inOnlyA] = [a, b, ...results].map(tester(options));
      expect(witnesses.filter(inBoth)).toEqual(witnesses.filter((each) => inA(each) && inB(each)));
      expect(witnesses.filter(inEither)).toEqual(witnesses.filter((each) => inA(each) || inB(each)));
      expect(witnesses.filter(inOnlyA)).toEqual(witnesses.filter((each) => inA(each) && !inB(each)));
      expect(results.map((text) => text === null)).toEqual(
        [inBoth, inEither, inOnlyA].map((is) => !witnesses.some(is)),
      );
      expect(intersects(a, b, options)).toBe(witnesses.some(inBoth));
      expect(subset(a, b, options)).toBe(!witnesses.some(inOnlyA));
      expect(minVersion(a, options)).toBe(semver.sort(witnesses.filter(inA))[0] ?? null);
      expect([...RangeTable.from([a, 'latest', compileRange(a, options)], options).intersecting(b)]).toEqual(
        witnesses.some(inBoth) ? [0, 2] : [],
      );
    }),
  ));

test('the laws of sets hold, and equal sets have equal text', () =>
  holds(
    600,
    fc.property(cases(3), ([options, a, b, c]) => {
      const orNothing = (text) => text ?? '<0.0.0-0';
      const [and, or] = [intersection, union].map(
        (operate) =>
          (...ranges) =>
            orNothing(operate(ranges, options)),
      );
      const less = (x, y) => orNothing(difference(x, y, options));
      expect(or(a, b, c)).toBe(or(or(c, b), a));
      expect(and(a, b, c)).toBe(and(c, and(b, a)));
      expect(and(a, or(b, c))).toBe(or(and(a, b), and(a, c)));
      expect(less(a, or(b, c))).toBe(and(less(a, b), less(a, c)));
      expect(or(less(a, b), and(a, b))).toBe(or(a));
      expect(or(or(a))).toBe(or(a));
    }),
  ));

test('results are written as people write them', () => {
  expect(union(['>=1.2.3 <2.0.0-0'])).toBe('^1.2.3');
  expect(union(['^1', '^2'])).toBe('>=1.0.0 <3.0.0');
  expect(union(['1.2.x', '=3.0.0', '>=0.2.0-rc.1 <0.3'])).toBe('^0.2.0-rc.1 || ~1.2.0 || 3.0.0');
  expect(union(['>=1.0.0-0 <2.0.0-0'], { includePrerelease: true })).toBe('^1.0.0-0');
  expect(union(['*', '1.2.3-rc.1'])).toBe('0.x || >=1.0.0 || 1.2.3-rc.1');
  expect(union(['1.0.1', '1.0.0', '1.0.2'], { includePrerelease: true })).toBe('1.0.0 || 1.0.1 || 1.0.2');
  expect(difference('^1', '1.4.2')).toBe('>=1.0.0 <1.4.2 || ^1.4.3');
  expect([union([]), intersection([]), intersection(['^1', '^2'])]).toEqual([null, '*', null]);
});

test('what semver gets wrong', () => {
  expect(subset('>=1.0.0 <3.0.0', '^1 || ^2')).toBe(true);
  expect(intersects('^1.0.0-rc.1', '1.0.0-rc.2')).toBe(true);
  expect(intersects('>1.0.0', '<1.0.1')).toBe(false);
});

test('an invalid range, and a result that no range can hold, are errors', () => {
  expect(() => intersects('^1', 'latest')).toThrow(RangeSyntaxError);
  expect(() => union('^1')).toThrow(TypeError);
  expect(() => union(Array.from({ length: 9000 }, (_, index) => `1.${index}.0`))).toThrow(
    'over the limit of 64 KiB',
  );
  expect(() => union([compileRange('^1', { includePrerelease: true })], {})).toThrow(RangeError);
  expect(() => union([compileRange('^1')], { includePrerelease: true })).toThrow(RangeError);
});
