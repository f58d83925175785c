import fc from 'fast-check';
import { explain, satisfies } from 'semsieve';
import { expect, test } from 'vitest';
import { related } from '../support/arbitraries.js';
import { SETTINGS, validRange } from '../support/oracle.js';
import { holds } from '../support/property.js';

test('verdicts are those of satisfies, and nothing satisfies a range that is called unsatisfiable', () => {
  const cases = related(({ version, range }) =>
    fc.tuple(range, fc.array(version, { minLength: 20, maxLength: 20 })),
  );
  const check = ([range, versions], options) => {
    fc.pre(validRange(range, options) !== null);
    const explanation = explain(range, versions, options);
    const verdicts = versions.map((version) => satisfies(version, range, options));
    expect(explanation.versions.map((verdict) => verdict.satisfies)).toEqual(verdicts);
    if (verdicts.includes(true))
      expect(explanation.warnings.map(({ message }) => message)).not.toContain(
        'no version can satisfy this range',
      );
  };
  holds(400, fc.property(cases, fc.constantFrom(...SETTINGS), check));
});
