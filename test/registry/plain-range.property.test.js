import fc from 'fast-check';
import { compileRange } from 'semsieve';
import { expect, test } from 'vitest';
import { compileAdvisory } from '../../dist/npm/advisory.js';
import { isSatisfiable } from '../../dist/range/witness.js';
import { isPlainRange } from '../../dist/registry/plain-range.js';
import { holds } from '../support/property.js';

const number = fc.constantFrom('0', '0', '1', '2', '10', '01', '999999999');
const parts = (...arbitraries) => fc.tuple(...arbitraries).map((texts) => texts.join(''));
const comparator = parts(
  fc.constantFrom('', '=', '>=', '>= ', '<', '< ', '<=', '>', '^', '~'),
  fc
    .oneof(
      { weight: 5, arbitrary: fc.tuple(number, number, number) },
      fc.array(number, { minLength: 1, maxLength: 2 }),
    )
    .map((numbers) => numbers.join('.')),
  fc.constantFrom('', '', '', '', '-0', '-rc.01', '-a--b.99999999999999'),
);
const span = parts(
  fc.constantFrom('>=', '>= ', '>', ''),
  fc.constantFrom('0.0.0', '0.0.0-0', '1.0.0', '1.2.10'),
  fc.constantFrom(' ', ', '),
  comparator,
);
const range = fc
  .array(fc.oneof(comparator, span, fc.constant('*')), { minLength: 1, maxLength: 2 })
  .map((alternatives) => alternatives.join(' || '));

test('a range that is taken as plain is what the compiler makes of it, and needs no warning', () =>
  holds(
    1000,
    fc.property(range.filter(isPlainRange), (text) => {
      const compiled = compileRange(text.replaceAll(',', ''), { loose: true, includePrerelease: true });
      expect(compileAdvisory({ id: '1', name: 'reed', range: text }).packed).toEqual(compiled.packed);
      expect(compiled.parsed.dropped).toEqual([]);
      const spans = compiled.parsed.alternatives.filter((alternative) => alternative.length > 1);
      expect(spans.every((alternative) => isSatisfiable(alternative, true))).toBe(true);
    }),
  ));
