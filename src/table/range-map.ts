import { BLOCK_ROWS } from '../kernel/block.js';
import { countOffsetRows } from '../kernel/encode.js';
import { Join, type JoinData, shareJoin } from '../kernel/join.js';
import type { Texts } from '../kernel/rows.js';
import { rangeText, type VersionLike, versionText } from '../kernel/semver-objects.js';
import { textsOf } from '../kernel/text.js';
import { compileSet } from '../range/algebra.js';
import { type MatchOptions, resolveSettings } from '../range/options.js';
import { Range, type RangeLike } from '../range/range.js';
import { RangeSyntaxError } from '../range/refusal.js';
import type { VersionSet } from '../range/set.js';
import { idIn, packJoin } from './package-sets.js';
import { createBitmap, Selection } from './selection.js';
import { requireSharedMemory, VersionTable } from './version-table.js';

/** As a name, all the packages that are not listed. */
export const OTHER_PACKAGES = '*';

/** Changes whenever the layout of a join does. */
const SHARED_LAYOUT = 'semsieve range map 1';

/** A map in shared memory. Pass it to `postMessage` or as `workerData`, then to `RangeMap.attach`. */
export interface SharedRangeMap {
  readonly layout: string;
  readonly loose: boolean;
  readonly data: unknown;
}

/** The buffers of an Arrow string column: row i is `data[offsets[i]]` up to `data[offsets[i + 1]]`. */
export interface Utf8Column {
  readonly data: Uint8Array;
  readonly offsets: Int32Array;
}

/** The names of the rows from `first` up to `end`. Neighbours that are equal are written once. */
function sliceNames(names: readonly string[] | Utf8Column, first: number, end: number): Texts {
  const spans = new Uint32Array(2 * (end - first));
  if ('offsets' in names) {
    const { data, offsets } = names;
    for (let row = first, at = 0; row < end; row++) {
      if (!(offsets[row] >= 0 && offsets[row] <= offsets[row + 1] && offsets[row + 1] <= data.length))
        throw new RangeError(`the offsets of name ${row} lie outside the data`);
      spans[at++] = offsets[row] - offsets[first];
      spans[at++] = offsets[row + 1] - offsets[first];
    }
    return { bytes: data.subarray(offsets[first], offsets[end]), spans };
  }
  const distinct: string[] = [];
  for (let row = first; row < end; row++) {
    if (typeof names[row] !== 'string') throw new TypeError(`name ${row} is not a string`);
    if (row === first || names[row] !== names[row - 1]) distinct.push(names[row]);
    spans[2 * (row - first)] = 2 * distinct.length - 2;
  }
  const texts = textsOf(distinct);
  for (let at = 0; at < spans.length; at += 2) {
    spans[at + 1] = texts.spans[spans[at] + 1];
    spans[at] = texts.spans[spans[at]];
  }
  return { bytes: texts.bytes, spans };
}

/** A range for each package: an allow-list, a deny-list or a policy. Immutable. */
export class RangeMap {
  /** @internal Whether `test` takes sloppy versions. */
  readonly loose: boolean;
  #data: JoinData;
  #join: Join | undefined;

  /** @internal */
  constructor(data: JoinData, loose: boolean) {
    if (data?.places === undefined)
      throw new TypeError('make a RangeMap with RangeMap.from(entries, options)');
    this.#data = data;
    this.loose = loose;
    Object.freeze(this);
  }

  /**
   * A package may come several times, and then has the versions of all its ranges. The name `*` stands for the packages that
   * are not listed. Throws `RangeSyntaxError` if a range is invalid.
   */
  static from(
    entries: Iterable<readonly [name: string, range: RangeLike]>,
    options?: MatchOptions,
  ): RangeMap {
    if (typeof entries !== 'object' || !(Symbol.iterator in entries))
      throw new TypeError('RangeMap.from takes pairs of a name and a range, such as those of Object.entries');
    const settings = resolveSettings(options);
    const [names, ranges] = [new Map<string, number>(), new Map<string | Range, number>()];
    const [nameIds, setIds]: number[][] = [[], []];
    for (const entry of entries) {
      const [name, range] = entry;
      if (typeof entry === 'string' || typeof name !== 'string' || name === '')
        throw new TypeError('each entry must be [name, range]');
      nameIds.push(name === OTHER_PACKAGES ? -1 : idIn(names, name));
      setIds.push(idIn(ranges, range instanceof Range ? range : rangeText(range)));
    }
    const distinct = [...ranges.keys()];
    function setOf(id: number): VersionSet {
      try {
        return compileSet(distinct[id], settings);
      } catch (error) {
        const name = [...names.keys()][nameIds[setIds.indexOf(id)]] ?? OTHER_PACKAGES;
        if (error instanceof RangeSyntaxError) error.message = `${name}: ${error.message}`;
        throw error;
      }
    }
    const data = packJoin({
      names: textsOf([...names.keys()]),
      nameIds,
      setIds,
      setCount: ranges.size,
      setOf,
    });
    return new RangeMap(data, settings.loose);
  }

  /** Opens what `share()` gave. */
  static attach(shared: SharedRangeMap): RangeMap {
    if (shared?.layout !== SHARED_LAYOUT)
      throw new TypeError(
        'attach takes what share() returned, unchanged and from the same release of semsieve',
      );
    return new RangeMap(shared.data as JoinData, shared.loose);
  }

  /** @internal */
  get data(): JoinData {
    return this.#data;
  }

  /** Whether the version is valid, and satisfies a range of its package. */
  test(name: string, version: VersionLike): boolean {
    const text = versionText(version);
    this.#join ??= new Join(this.#data);
    return typeof name === 'string' && typeof text === 'string' && this.#join.has(name, text, this.loose);
  }

  /** The rows of the table that satisfy a range of their package. `names` has one name for each row. */
  match(names: readonly string[] | Utf8Column, table: VersionTable): Selection {
    if (typeof names !== 'object' || !(table instanceof VersionTable))
      throw new TypeError('match takes the names, and then a VersionTable');
    const { length } = table;
    const count = 'offsets' in names ? countOffsetRows(names.offsets) : names.length;
    if (count !== length) throw new RangeError(`there are ${count} names for ${length} versions`);
    this.#join ??= new Join(this.#data);
    const bits = createBitmap(length);
    for (const [index, block] of table.blocks.entries()) {
      const first = index * BLOCK_ROWS;
      const own = sliceNames(names, first, first + block.rows);
      bits.set(this.#join.match(block.parts(), own), first / 8);
    }
    return new Selection(bits, length);
  }

  /** Moves the compiled ranges to shared memory, the first time, so that no other thread has to compile them. */
  share(): SharedRangeMap {
    requireSharedMemory();
    this.#data = shareJoin(this.#data);
    return { layout: SHARED_LAYOUT, loose: this.loose, data: this.#data };
  }
}
