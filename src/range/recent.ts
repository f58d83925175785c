import { type RangeObject, rangeText } from '../kernel/semver-objects.js';
import { RecentRanges } from './memo.js';
import { type MatchOptions, resolveSettings, type Settings } from './options.js';
import { orThrow, Range, type RangeLike, tryCompile } from './range.js';
import type { Refusal } from './refusal.js';

const recent = /* @__PURE__ */ new RecentRanges<Range | Refusal>();

export function compileRecent(
  given: string | RangeObject,
  settings: Settings,
  maxLength?: number,
): Range | Refusal {
  const text = rangeText(given);
  const known = recent.get(text, settings);
  if (known) return known;
  const range = tryCompile(text, settings, maxLength);
  return recent.admits(text) ? recent.keep(text, settings, range) : range;
}

/** Throws `RangeSyntaxError` if the range is invalid. */
export function toRange(range: RangeLike, options?: MatchOptions, looseByDefault = false): Range {
  return range instanceof Range
    ? range
    : orThrow(compileRecent(range, resolveSettings(options, looseByDefault)), rangeText(range));
}
