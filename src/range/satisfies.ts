import { rangeText, type VersionLike } from '../kernel/semver-objects.js';
import { testVersion, testVersionOnce } from '../kernel/version.js';
import { RecentRanges } from './memo.js';
import { type MatchOptions, resolveSettings } from './options.js';
import { pack, toPlain } from './pack.js';
import { parseIfValid } from './parse.js';
import { isCompiled, type RangeLike } from './range.js';

/** Packed ranges, and null for an invalid one. */
const recent = /* @__PURE__ */ new RecentRanges<Uint32Array | null>();

/** Whether the version satisfies the range. False if either is invalid, as in `semver`. */
export function satisfies(version: VersionLike, range: RangeLike, options?: MatchOptions | boolean): boolean {
  if (isCompiled(range)) return range.test(version);
  const text = rangeText(range);
  const settings = resolveSettings(options);
  const { loose, includePrerelease } = settings;
  let packed = recent.get(text, settings);
  if (packed === undefined) {
    // There is no limit on length here: this function cannot refuse, and "no match" would be a wrong answer.
    const parsed = parseIfValid(text, settings);
    if (!recent.admits(text))
      return (
        parsed !== undefined &&
        testVersionOnce(version, toPlain(parsed.alternatives), includePrerelease, loose)
      );
    packed = recent.keep(text, settings, parsed ? pack(parsed.alternatives, includePrerelease) : null);
  }
  return packed !== null && testVersion(version, packed, loose);
}
