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
  return recent.get(text, settings) ?? recent.keep(text, settings, tryCompile(text, settings, maxLength));
}

/** Throws `RangeSyntaxError` if the range is invalid. */
export function toRange(range: RangeLike, options?: MatchOptions, looseByDefault = false): Range {
  return range instanceof Range
    ? range
    : orThrow(compileRecent(range, resolveSettings(options, looseByDefault)), rangeText(range));
}
