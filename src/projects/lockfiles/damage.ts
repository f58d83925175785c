// Signs that a file which parses is not whole. Without them it would pass for one with fewer packages.

import { quoted, Unreadable } from '../../source/errors.js';
import { entriesOf } from '../../source/json.js';
import type { Notice } from '../../source/notice.js';

export function namedFirst(names: readonly string[]): string {
  const more = new Set(names).size - 1;
  return `${quoted(names[0])}${more > 0 ? ` and ${more} more` : ''}`;
}

/** A notice if the file asks for packages that it has no entry for. */
export function noticeOfMissing(missing: readonly string[]): Notice[] {
  if (missing.length === 0) return [];
  const message = `it asks for ${namedFirst(missing)} with no entry to check; is the file cut off or out of date?`;
  return [{ message, isUnread: true }];
}

/**
 * A file may lack the member that lists its packages, if it has none. If it has a list or an object
 * under a key that its format does not know, they may be there instead.
 */
export function checkHasNoPackages(
  file: Record<string, unknown>,
  expected: string,
  known: readonly string[],
): void {
  for (const [key, value] of entriesOf(file)) {
    const isEmpty = value === null || (typeof value === 'object' && Object.keys(value).length === 0);
    if (key === expected && !isEmpty) throw new Unreadable(`${quoted(key)} is not a list of packages`);
    if (typeof value === 'object' && !isEmpty && !known.includes(key))
      throw new Unreadable(`this file has no ${quoted(expected)}, and its ${quoted(key)} is not understood`);
  }
}
