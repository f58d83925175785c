import { BLOCK_ROWS, type Block, sharedBlock } from '../kernel/block.js';
import { encodeLines, encodeStrings, encodeUtf8 } from '../kernel/encode.js';
import type { VersionLike } from '../kernel/semver-objects.js';
import { sortBlocks } from '../kernel/sort.js';
import { beats, type Extreme } from '../kernel/version.js';
import { type MatchOptions, resolveSettings } from '../range/options.js';
import { concatenate } from '../range/pack.js';
import type { RangeLike } from '../range/range.js';
import { toRange } from '../range/recent.js';
import { createBitmap, Selection } from './selection.js';

/** Changes whenever the layout of a block or a key does. */
const SHARED_LAYOUT = 'semsieve table 2';

/** A table in shared memory. Pass it to `postMessage` or as `workerData`, then to `VersionTable.attach`. */
export interface SharedTable {
  readonly layout: string;
  readonly length: number;
  readonly loose: boolean;
  readonly buffers: readonly SharedArrayBuffer[];
}

type TableOptions = Pick<MatchOptions, 'loose'>;

const NOT_SHARED = 'attach takes what share() returned, unchanged and from the same release of semsieve';

function cutBlocks({ layout, buffers, length }: SharedTable): Block[] {
  if (
    layout !== SHARED_LAYOUT ||
    length >>> 0 !== length ||
    buffers?.length !== Math.ceil(length / BLOCK_ROWS)
  )
    throw new TypeError(NOT_SHARED);
  return Array.from(buffers, (buffer, index) => {
    const block = sharedBlock(buffer, Math.min(BLOCK_ROWS, length - index * BLOCK_ROWS));
    if (block === undefined) throw new TypeError(NOT_SHARED);
    return block;
  });
}

function expectBytes(bytes: Uint8Array, method: string): void {
  if (!ArrayBuffer.isView(bytes) || bytes.BYTES_PER_ELEMENT !== 1)
    throw new TypeError(`${method} takes a Uint8Array`);
}

/** @internal */
export function requireSharedMemory(): void {
  if (typeof SharedArrayBuffer === 'undefined')
    throw new Error(
      'share() needs SharedArrayBuffer, which a browser gives only to cross-origin isolated pages',
    );
}

/** Versions encoded once, to be queried often. Immutable. */
export class VersionTable {
  readonly length: number;
  readonly #loose: boolean;
  #blocks: readonly Block[];
  #invalid: Selection | undefined;

  private constructor(blocks: readonly Block[], loose: boolean) {
    this.length = blocks.reduce((rows, block) => rows + block.rows, 0);
    this.#blocks = blocks;
    this.#loose = loose;
    Object.freeze(this);
  }

  static from(versions: Iterable<VersionLike>, options?: TableOptions): VersionTable {
    if (typeof versions === 'string')
      throw new TypeError('VersionTable.from takes a list of versions, not one string');
    const { loose } = resolveSettings(options);
    return new VersionTable(encodeStrings(versions, loose), loose);
  }

  /** UTF-8 with one version a line. Lines end in LF, CRLF or CR, and a blank one is an invalid row. */
  static fromLines(bytes: Uint8Array, options?: TableOptions): VersionTable {
    expectBytes(bytes, 'fromLines');
    if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] === 0xfe && bytes[1] === 0xff)) {
      throw new TypeError('fromLines takes UTF-8, and these bytes are UTF-16');
    }
    const { loose } = resolveSettings(options);
    const hasByteOrderMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    return new VersionTable(encodeLines(bytes.subarray(hasByteOrderMark ? 3 : 0), loose), loose);
  }

  /** An Arrow string column's buffers: row i is `data[offsets[i]]` up to `data[offsets[i + 1]]`. Zeros that pad the offsets are no rows. */
  static fromUtf8(data: Uint8Array, offsets: Int32Array, options?: TableOptions): VersionTable {
    expectBytes(data, 'fromUtf8');
    if (typeof offsets[0] === 'bigint')
      throw new TypeError('fromUtf8 takes 32-bit offsets, not those of a LargeUtf8 column');
    const { loose } = resolveSettings(options);
    return new VersionTable(encodeUtf8(data, offsets, loose), loose);
  }

  /** Opens what `share()` gave, without copying it. */
  static attach(shared: SharedTable): VersionTable {
    if (typeof shared?.loose !== 'boolean') throw new TypeError(NOT_SHARED);
    return new VersionTable(cutBlocks(shared), shared.loose);
  }

  /** @internal */
  get blocks(): readonly Block[] {
    return this.#blocks;
  }

  /** The rows that are not versions. They keep their place and never match. */
  get invalid(): Selection {
    this.#invalid ??= this.#mark(undefined);
    return this.#invalid;
  }

  /** The row's text as it was given. */
  at(row: number): string | undefined {
    if (row >>> 0 !== row || row >= this.length) return undefined;
    return this.#blocks[Math.floor(row / BLOCK_ROWS)].textOf(row % BLOCK_ROWS);
  }

  match(range: RangeLike, options?: MatchOptions): Selection {
    return this.#mark(this.#pack(range, options));
  }

  count(range: RangeLike, options?: MatchOptions): number {
    const packed = this.#pack(range, options);
    let count = 0;
    for (const block of this.#blocks) count += block.count(packed);
    return count;
  }

  /** The count for each range, in one pass over the table. */
  countEach(ranges: readonly RangeLike[], options?: MatchOptions): Uint32Array {
    const each = ranges.map((range) => this.#pack(range, options));
    const packed = concatenate(each);
    const counts = new Uint32Array(each.length);
    for (const block of this.#blocks) block.countEach(packed, counts);
    return counts;
  }

  /** The highest match; among equals, the first. */
  maxSatisfying(range: RangeLike, options?: MatchOptions): string | null {
    return this.#extreme(this.#pack(range, options), 'max');
  }

  /** The lowest match; among equals, the first. */
  minSatisfying(range: RangeLike, options?: MatchOptions): string | null {
    return this.#extreme(this.#pack(range, options), 'min');
  }

  /** The valid rows by precedence, from the lowest. Equal ones keep their order. */
  order(): Uint32Array {
    return sortBlocks(this.#blocks);
  }

  /** Moves the table to shared memory, the first time, so that there is one copy for all threads. */
  share(): SharedTable {
    requireSharedMemory();
    const buffers = this.#blocks.map((block) => block.share());
    const shared = { layout: SHARED_LAYOUT, length: this.length, loose: this.#loose, buffers };
    this.#blocks = cutBlocks(shared);
    return shared;
  }

  #pack(range: RangeLike, options: MatchOptions | undefined): Uint32Array {
    return toRange(range, options, this.#loose).words;
  }

  #mark(packed: Uint32Array | undefined): Selection {
    const bits = createBitmap(this.length);
    const count = this.#blocks.reduce(
      (sum, block, index) => sum + block.mark(packed, bits, index * BLOCK_ROWS),
      0,
    );
    return new Selection(bits, this.length, count);
  }

  #extreme(packed: Uint32Array, extreme: Extreme): string | null {
    let best: string | null = null;
    for (const block of this.#blocks) {
      const version = block.extreme(packed, extreme);
      if (version !== undefined && (best === null || beats(version, best, extreme))) best = version;
    }
    return best;
  }
}
