import { filterStrings } from '../kernel/encode.js';
import { type MatchOptions, settingsOf } from './options.js';
import { Range, type RangeLike } from './range.js';
import { compileRecent, toRange } from './recent.js';

/** Whether the version satisfies the range. False if either is invalid, as in `semver`. */
export function satisfies(version: string, range: RangeLike, options?: MatchOptions): boolean {
  // No length limit here: this function cannot refuse, and `false` would be a wrong answer.
  const compiled = range instanceof Range ? range : compileRecent(range, settingsOf(options), Infinity);
  return compiled instanceof Range && compiled.test(version);
}

/** The versions that satisfy the range, untouched and in their order. Throws if the range is invalid. */
export function filter(versions: readonly string[], range: RangeLike, options?: MatchOptions): string[] {
  if (!Array.isArray(versions)) throw new TypeError('filter takes an array of versions, then a range');
  const { words, settings } = toRange(range, options);
  return filterStrings(versions, words, settings.loose);
}
