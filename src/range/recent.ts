import { type RangeObject, rangeText, type VersionLike } from '../kernel/semver-objects.js';
import { testVersionOnce } from '../kernel/version.js';
import { RecentRanges } from './memo.js';
import { type MatchOptions, resolveSettings, type Settings } from './options.js';
import { toPlain } from './pack.js';
import { tryParse } from './parse.js';
import { orThrow, Range, type RangeLike, tryCompile } from './range.js';
import { Refusal } from './refusal.js';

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

/** Whether the version satisfies the range, of any length. A range that will not be kept is not compiled. */
export function testRecent(version: VersionLike, text: string, settings: Settings): boolean {
  const kept =
    recent.get(text, settings) ??
    (recent.admits(text) && recent.keep(text, settings, tryCompile(text, settings)));
  if (kept) return kept instanceof Range && kept.test(version);
  const parsed = tryParse(text, settings, Infinity);
  if (parsed instanceof Refusal) return false;
  return testVersionOnce(version, toPlain(parsed.alternatives), settings.includePrerelease, settings.loose);
}

/** Throws `RangeSyntaxError` if the range is invalid. */
export function toRange(range: RangeLike, options?: MatchOptions, looseByDefault = false): Range {
  return range instanceof Range
    ? range
    : orThrow(compileRecent(range, resolveSettings(options, looseByDefault)), rangeText(range));
}
