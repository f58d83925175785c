// What two ranges have in common, among all versions that could ever be published.

import { difference, intersection, minVersion } from 'semsieve';

/** For what both admit, and what only the one or the other does: a range, and its lowest version. Both are null if there is none. */
export function compare(first, second, options) {
  const parts = [
    intersection([first, second], options),
    difference(first, second, options),
    difference(second, first, options),
  ];
  return parts.map((range) => ({ range, example: range && minVersion(range, options) }));
}
