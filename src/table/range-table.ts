import { rangeText, type VersionLike } from '../kernel/semver-objects.js';
import { testVersionOnEach } from '../kernel/version.js';
import { readSet } from '../range/algebra.js';
import { NOTHING } from '../range/comparator.js';
import { type MatchOptions, resolveSettings, type Settings } from '../range/options.js';
import { concatenate, pack } from '../range/pack.js';
import { Range, type RangeLike, tryCompile } from '../range/range.js';
import { overlaps, type VersionSet } from '../range/set.js';
import { createBitmap, Selection } from './selection.js';

/** Stands in for every invalid row, and matches nothing. */
const INVALID = 0;

/** Many ranges, to be asked about one version at a time. Immutable. Each distinct range is tested once. */
export class RangeTable {
  readonly length: number;
  /** The rows that are not ranges. They keep their place and never match. */
  readonly invalid: Selection;
  readonly #settings: Settings;
  /** The valid ones among the distinct ranges, and once they are needed, their sets. */
  readonly #ranges: RangeLike[] = [];
  #sets: VersionSet[] | undefined;
  readonly #distinct: Uint32Array;
  readonly #distinctCount: number;
  /** For each row, its index among the distinct ranges. */
  readonly #rows: Uint32Array;

  private constructor(ranges: Iterable<RangeLike>, settings: Settings) {
    const distinct = [pack([[NOTHING]], false)];
    const known = new Map<string | Range, number>();
    this.#rows = Uint32Array.from(ranges, (given) => {
      const key = given instanceof Range ? given : rangeText(given);
      let index = known.get(key);
      if (index === undefined) {
        const range = key instanceof Range ? key : tryCompile(key, settings);
        index = range instanceof Range ? distinct.push(range.words) - 1 : INVALID;
        if (range instanceof Range) this.#ranges.push(key);
        known.set(key, index);
      }
      return index;
    });
    this.length = this.#rows.length;
    this.#settings = settings;
    this.#distinct = concatenate(distinct);
    this.#distinctCount = distinct.length;
    this.invalid = this.#select(new Uint8Array(distinct.length).fill(1, INVALID, INVALID + 1));
    Object.freeze(this);
  }

  static from(ranges: Iterable<RangeLike>, options?: MatchOptions): RangeTable {
    if (typeof ranges === 'string')
      throw new TypeError('RangeTable.from takes a list of ranges, not one string');
    return new RangeTable(ranges, resolveSettings(options));
  }

  /** The rows whose range the version satisfies; none if it is invalid. */
  match(version: VersionLike): Selection {
    return this.#select(
      testVersionOnEach(version, this.#distinct, this.#distinctCount, this.#settings.loose),
    );
  }

  /** The rows whose range has a version in common with this one. Throws `RangeSyntaxError` if it is invalid. */
  intersecting(range: RangeLike): Selection {
    const sought = readSet(range, this.#settings);
    this.#sets ??= this.#ranges.map((each) => readSet(each, this.#settings));
    return this.#select(Uint8Array.from([false, ...this.#sets.map((set) => overlaps(set, sought))], Number));
  }

  #select(verdicts: Uint8Array): Selection {
    const rows = this.#rows;
    const bits = createBitmap(rows.length);
    for (let row = 0; row < rows.length; row++) bits[row >>> 3] |= verdicts[rows[row]] << (row & 7);
    return new Selection(bits, rows.length);
  }
}
