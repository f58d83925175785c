// A range for each package, rows to test against it, and what `semver` says of them.

import fc from 'fast-check';
import semver from 'semver';
import { related } from './arbitraries.js';
import { isRounded } from './oracle.js';

export { SETTINGS } from './oracle.js';

const NAMES = [
  'pen',
  'ink',
  '@desk/a-name-of-more-than-sixteen-bytes',
  '@desk/a-name-of-more-than-sixteen-byte',
];

/** `entries` are pairs of a name and a valid range, and `rows` pairs of a name and any text, in any order. */
export const policies = (options) =>
  related(({ version, range }) =>
    fc.record({
      entries: fc
        .array(fc.tuple(fc.constantFrom(...NAMES.slice(0, 3), '*'), fc.oneof(range, version)), {
          maxLength: 12,
          size: 'max',
        })
        .map((entries) =>
          entries.filter(
            ([, text]) =>
              semver.validRange(text, options) !== null && !/\d{16}/.test(text.replace(/^[^-]*/, '')),
          ),
        ),
      rows: fc.array(
        fc.tuple(
          fc.constantFrom(...NAMES),
          version.filter((text) => !isRounded(text)),
        ),
        { maxLength: 70, size: 'max' },
      ),
    }),
  );

export function allows(entries, name, version, options) {
  const own = entries.filter(([listed]) => listed === name);
  const ranges = own.length > 0 ? own : entries.filter(([listed]) => listed === '*');
  return ranges.some(([, range]) => semver.satisfies(version, range, options));
}
