// Questions about two ranges or more. Their answers follow from `satisfies` alone.

import { rangeText } from '../kernel/semver-objects.js';
import { MAX_VERSION_LENGTH } from '../kernel/text.js';
import { formatVersion } from './comparator.js';
import { RecentRanges } from './memo.js';
import { type MatchOptions, resolveSettings, type Settings } from './options.js';
import { tryParse } from './parse.js';
import { isCompiled, type Range, type RangeLike } from './range.js';
import { RangeSyntaxError, Refusal } from './refusal.js';
import { findLowest, intersect, isSubset, overlaps, subtract, toSet, unite, type VersionSet } from './set.js';
import { formatSet } from './set-text.js';

const recent = /* @__PURE__ */ new RecentRanges<VersionSet>();

/** A compiled range keeps its own options. Throws `RangeSyntaxError` if the range is invalid. */
export function readSet(range: RangeLike, settings: Settings): VersionSet {
  if (isCompiled(range)) return compileSet(range, settings);
  const text = rangeText(range);
  const known = recent.get(text, settings);
  if (known) return known;
  const set = compileSet(text, settings);
  return recent.admits(text) ? recent.keep(text, settings, set) : set;
}

/** The same with no memory of recent ranges, for a caller that asks about each range once. */
export function compileSet(range: string | Range, settings: Settings): VersionSet {
  if (isCompiled(range)) return toSet(range.parsed.alternatives, range.settings.includePrerelease);
  const parsed = tryParse(range, settings);
  if (parsed instanceof Refusal) throw new RangeSyntaxError(parsed.reason, range, parsed.offset);
  return toSet(parsed.alternatives, settings.includePrerelease);
}

/** With no options, a result is written for those of a compiled range among the arguments. */
function combine(
  ranges: Iterable<RangeLike>,
  options: MatchOptions | undefined,
  operate: (sets: VersionSet[], settings: Settings) => VersionSet,
): string | null {
  if (typeof ranges === 'string') throw new TypeError('give a list of ranges, not one string');
  const all = [...ranges];
  const settings =
    options === undefined
      ? (all.find(isCompiled)?.settings ?? resolveSettings(options))
      : resolveSettings(options);
  return formatSet(
    operate(
      all.map((range) => readSet(range, settings)),
      settings,
    ),
    settings,
  );
}

/** Whether some version satisfies both ranges. */
export function intersects(a: RangeLike, b: RangeLike, options?: MatchOptions): boolean {
  const settings = resolveSettings(options);
  return overlaps(readSet(a, settings), readSet(b, settings));
}

/** Whether every version that satisfies `a` satisfies `b`. */
export function subset(a: RangeLike, b: RangeLike, options?: MatchOptions): boolean {
  const settings = resolveSettings(options);
  return isSubset(readSet(a, settings), readSet(b, settings));
}

/** The lowest version that satisfies the range, or null if none does. */
export function minVersion(range: RangeLike, options?: MatchOptions): string | null {
  const lowest = findLowest(readSet(range, resolveSettings(options)));
  const text = lowest ? formatVersion(lowest) : null;
  if (text && text.length > MAX_VERSION_LENGTH)
    throw new RangeError(`the result is over the limit of ${MAX_VERSION_LENGTH} characters for a version`);
  return text;
}

/** The range of the versions that satisfy all these, or null if none does. Of no ranges, it is `*`. */
export function intersection(ranges: Iterable<RangeLike>, options?: MatchOptions): string | null {
  return combine(ranges, options, (sets, settings) =>
    sets.length > 0 ? intersect(sets) : readSet('*', settings),
  );
}

/** The range of the versions that satisfy any of these, or null if none does. */
export function union(ranges: Iterable<RangeLike>, options?: MatchOptions): string | null {
  return combine(ranges, options, unite);
}

/** The range of the versions that satisfy `a` and not `b`, or null if none does. */
export function difference(a: RangeLike, b: RangeLike, options?: MatchOptions): string | null {
  return combine([a, b], options, ([set, except]) => subtract(set, except));
}
