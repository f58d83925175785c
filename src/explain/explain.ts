import { type RangeObject, rangeText, type VersionLike, versionText } from '../kernel/semver-objects.js';
import type { MatchOptions } from '../range/options.js';
import { compileRange } from '../range/range.js';
import { describeMeaning } from './meaning.js';
import { judgeVersion, type Verdict } from './verdict.js';
import { findWarnings, type RangeWarning } from './warnings.js';

export interface Explanation {
  /** The range as it was given. */
  range: string;
  loose: boolean;
  includePrerelease: boolean;
  /** The range in plain comparators. */
  desugared: string;
  /** The same in a sentence. */
  meaning: string;
  warnings: RangeWarning[];
  /** One for each version asked about, in order. */
  versions: Verdict[];
}

/** What a range means, and why each version is in or out. Throws `RangeSyntaxError` if the range is invalid. */
export function explain(
  given: string | RangeObject,
  versions: readonly VersionLike[] = [],
  options?: MatchOptions,
): Explanation {
  const range = rangeText(given);
  const compiled = compileRange(range, options);
  return {
    range,
    ...compiled.settings,
    desugared: compiled.toString(),
    meaning: describeMeaning(compiled),
    warnings: findWarnings(range, compiled),
    versions: versions.map((version) => judgeVersion(versionText(version), range, compiled)),
  };
}
