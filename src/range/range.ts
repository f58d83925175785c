import { type RangeObject, rangeText, type VersionLike } from '../kernel/semver-objects.js';
import { testVersion } from '../kernel/version.js';
import { formatAlternative } from './comparator.js';
import { type MatchOptions, resolveSettings, type Settings } from './options.js';
import { pack } from './pack.js';
import { MAX_RANGE_LENGTH, type ParsedRange, parseRange, tryParse } from './parse.js';
import { RangeSyntaxError, Refusal } from './refusal.js';

/** A compiled range, with the options that it was compiled under. Immutable; made by `compileRange`. */
export class Range {
  /** @internal */
  readonly settings: Settings;
  /** @internal The array that the kernel is given. Callers get a copy, so that none can change it. */
  readonly words: Uint32Array;
  readonly #text: string;
  #parsed: ParsedRange | undefined;
  #packed: Uint32Array | undefined;
  #desugared: string | undefined;

  /** @internal */
  constructor(text: string, settings: Settings, words: Uint32Array) {
    if (words === undefined) throw new TypeError('make a Range with compileRange(text, options)');
    this.#text = text;
    this.settings = settings;
    this.words = words;
    Object.freeze(this);
  }

  /** @internal Parsed again when asked for: joins keep ranges by the thousand, and need only their words. */
  get parsed(): ParsedRange {
    this.#parsed ??= parseRange(this.#text, this.settings) as ParsedRange;
    return this.#parsed;
  }

  /** The comparator array that the kernel reads. */
  get packed(): Uint32Array {
    this.#packed ??= this.words.slice();
    return this.#packed;
  }

  /** Whether the version is valid and satisfies this range. */
  test(version: VersionLike): boolean {
    return testVersion(version, this.words, this.settings.loose);
  }

  /** The range in plain comparators, as `semver.validRange` gives it. */
  toString(): string {
    this.#desugared ??= this.parsed.alternatives.map(formatAlternative).join('||');
    return this.#desugared;
  }
}

/** A range as text, as an object of `semver`, which counts as its text, or compiled, which keeps its own options. */
export type RangeLike = string | RangeObject | Range;

/** `instanceof` would bring this class, and with it the kernel, into a bundle that needs neither. */
export const isCompiled = (range: RangeLike): range is Range =>
  typeof range === 'object' && range !== null && 'words' in range;

/** Compiles a range, or says why not without the cost of an Error. */
export function tryCompile(text: string, settings: Settings, maxLength = MAX_RANGE_LENGTH): Range | Refusal {
  const parsed = tryParse(text, settings, maxLength);
  if (parsed instanceof Refusal) return parsed;
  return new Range(text, settings, pack(parsed.alternatives, settings.includePrerelease));
}

export function orThrow(range: Range | Refusal, text: string): Range {
  if (range instanceof Refusal) throw new RangeSyntaxError(range.reason, text, range.offset);
  return range;
}

/** Compiles a range once, for many tests. Throws `RangeSyntaxError` if it is invalid. */
export function compileRange(range: string | RangeObject, options?: MatchOptions): Range {
  const text = rangeText(range);
  return orThrow(tryCompile(text, resolveSettings(options)), text);
}
