// Builds blocks. Each is put together and encoded in the scratch kernel, while it is in the cache,
// and then copied to its home.

import { BLOCK_ROWS, Block, type BlockPlace, bytesOf, offsetsSize, placeInBuffer } from './block.js';
import { Kernel, type Region } from './kernel.js';
import { LimitError, MAX_RECORD_BYTES, MEBIBYTE } from './limits.js';
import type { Pointer } from './pointer.js';
import { borrowScratch, type Scratch, scratch } from './scratch.js';
import { type VersionLike, versionText } from './semver-objects.js';
import { CR, LF, MAX_BYTES_PER_UNIT, MAX_VERSION_LENGTH, writeText } from './text.js';
import { candidateText } from './version.js';

const MAX_ROWS = 2 ** 31;
const MAX_BLOCK_TEXT = 1024 * MEBIBYTE;
const MAX_HOME_BYTES = 1024 * MEBIBYTE;
const MAX_BLOCKS_TOGETHER = 64;
/** `fromLines` and `filter` take their input in pieces that stay in the cache. */
const PIECE_BYTES = 2 ** 17;
const PIECE_ROWS = 2 ** 11;

function beginBlock(kernel: Scratch, capacity: number): void {
  kernel.keys.reserve(4 * capacity);
  const offsets = kernel.offsets.reserve(offsetsSize(capacity));
  kernel.words[offsets >>> 2] = 0;
}

export function textSize(kernel: Scratch, rows: number): number {
  return kernel.words[(kernel.offsets.pointer >>> 2) + rows];
}

/** Makes room for `more` bytes of text after the `used` ones. */
function reserveText(kernel: Scratch, used: number, more: number): void {
  if (used > MAX_BLOCK_TEXT || more > 2 * MAX_BLOCK_TEXT) {
    throw new LimitError(`${BLOCK_ROWS} consecutive rows are over the limit of 1 GiB of text`);
  }
  kernel.text.reserve(used + more, used);
}

/** Gives the staged rows their keys, and returns them as a column. */
export function encodeStaged(kernel: Scratch, rows: number, loose: boolean): Pointer {
  const column = kernel.column(kernel.keys.pointer, rows, kernel.text.pointer, kernel.offsets.pointer, 4);
  kernel.wasm.encodeColumn(column, loose);
  return column;
}

class BlockList {
  readonly blocks: Block[] = [];
  readonly #loose: boolean;
  #home: Kernel | undefined;
  /** The room that is left in the home's current run of keys. */
  #nextKeys: Pointer = 0;
  #keysEnd: Pointer = 0;

  constructor(loose: boolean) {
    this.#loose = loose;
  }

  /** Encodes the block that `source` has staged, and copies it to its home. About `blocksLeft` more will follow. */
  add(source: Scratch, rows: number, blocksLeft = 0): void {
    if (rows === 0) return;
    encodeStaged(source, rows, this.#loose);
    if (this.blocks.length * BLOCK_ROWS + rows > MAX_ROWS)
      throw new LimitError('the table is over the limit of 2^31 rows');
    const { keys, offsets, text } = source;
    const place = this.#placeFor(rows, offsetsSize(rows) + textSize(source, rows), blocksLeft);
    const copy = ({ pointer }: Region, length: number, to: Pointer): void =>
      bytesOf(place).set(source.bytes.subarray(pointer, pointer + length), to);
    copy(keys, 4 * rows, place.keys);
    copy(offsets, offsetsSize(rows), place.offsets);
    copy(text, textSize(source, rows), place.offsets + offsetsSize(rows));
    this.blocks.push(new Block(rows, place));
  }

  #placeFor(rows: number, restSize: number, blocksLeft: number): BlockPlace {
    if (rows === BLOCK_ROWS && (this.#home?.allocated ?? Infinity) > MAX_HOME_BYTES) {
      this.#home = new Kernel(Math.min((4 * rows + restSize) * (1 + blocksLeft), MAX_HOME_BYTES));
      this.#keysEnd = this.#nextKeys;
    }
    const home = this.#home;
    if (home === undefined) return placeInBuffer(new ArrayBuffer(4 * rows + restSize), rows);
    if (this.#nextKeys === this.#keysEnd) {
      const size =
        4 *
        BLOCK_ROWS *
        Math.min(Math.max(Math.ceil(1 + blocksLeft), this.blocks.length), MAX_BLOCKS_TOGETHER);
      this.#nextKeys = home.allocate(size);
      this.#keysEnd = this.#nextKeys + size;
    }
    this.#nextKeys += 4 * BLOCK_ROWS;
    return { home, keys: this.#nextKeys - 4 * BLOCK_ROWS, offsets: home.allocate(restSize) };
  }
}

/** Puts `rows` of the versions, from `first` on, into the kernel. What is no text becomes an empty row. */
export function stageStrings(
  kernel: Scratch,
  versions: readonly VersionLike[],
  first: number,
  rows: number,
): void {
  beginBlock(kernel, rows);
  const offsets = (kernel.offsets.pointer >>> 2) + 1;
  let used = 0;
  reserveText(kernel, 0, 0);
  for (let row = 0; row < rows; row++) {
    const version = versionText(versions[first + row]);
    if (typeof version === 'string') {
      const most = version.length * MAX_BYTES_PER_UNIT;
      if (used + most > kernel.text.capacity) reserveText(kernel, used, most);
      used = writeText(kernel.bytes, kernel.text.pointer + used, version) - kernel.text.pointer;
    }
    kernel.words[offsets + row] = used;
  }
}

export function encodeStrings(versions: Iterable<VersionLike>, loose: boolean): Block[] {
  const list = new BlockList(loose);
  const add = (array: readonly VersionLike[], first: number): void =>
    borrowScratch((kernel) => {
      const rows = Math.min(BLOCK_ROWS, array.length - first);
      stageStrings(kernel, array, first, rows);
      list.add(kernel, rows, (array.length - first - rows) / BLOCK_ROWS);
    });
  if (Array.isArray(versions)) {
    for (let first = 0; first < versions.length; first += BLOCK_ROWS) add(versions, first);
    return list.blocks;
  }
  const gathered: VersionLike[] = [];
  for (const version of versions) {
    if (gathered.push(version) < BLOCK_ROWS) continue;
    add(gathered, 0);
    gathered.length = 0;
  }
  add(gathered, 0);
  return list.blocks;
}

export function encodeLines(input: Uint8Array, loose: boolean): Block[] {
  const list = new BlockList(loose);
  const kernel = scratch();
  beginBlock(kernel, Math.min(BLOCK_ROWS, input.length));
  const { offsets, text, wasm } = kernel;
  let rows = 0;
  let pieceBytes = PIECE_BYTES;
  for (let at = 0; at < input.length; ) {
    let stop = Math.min(at + pieceBytes, input.length);
    if (input[stop - 1] === CR && input[stop] === LF) stop++;
    const start = kernel.temporary.reserve(stop - at + 1);
    kernel.bytes.set(input.subarray(at, stop), start);
    let end = start + stop - at;
    if (stop === input.length && input[stop - 1] !== LF && input[stop - 1] !== CR) kernel.bytes[end++] = LF;
    kernel.bytes.fill(0, end, end + 16);
    reserveText(kernel, textSize(kernel, rows), end - start);
    rows = wasm.appendLines(start, end, text.pointer, offsets.pointer, rows, BLOCK_ROWS);
    const consumed = (wasm.linesConsumed() >>> 0) - start;
    if (consumed === 0 && pieceBytes > MAX_RECORD_BYTES) {
      throw new LimitError(`line ${list.blocks.length * BLOCK_ROWS + rows + 1} is over the limit of 512 MiB`);
    }
    pieceBytes = consumed === 0 ? Math.min(pieceBytes * 4, MAX_RECORD_BYTES + 1) : PIECE_BYTES;
    at += consumed;
    if (rows === BLOCK_ROWS) {
      list.add(kernel, rows, ((input.length - at) / at) * (list.blocks.length + 1));
      rows = 0;
    }
  }
  list.add(kernel, rows);
  return list.blocks;
}

function stageUtf8(
  kernel: Scratch,
  data: Uint8Array,
  offsets: Int32Array,
  first: number,
  rows: number,
): void {
  beginBlock(kernel, rows);
  const { words } = kernel;
  const staged = kernel.offsets.pointer >>> 2;
  const base = offsets[first];
  let start = base;
  for (let row = 0; row < rows; row++) {
    const end = offsets[first + row + 1];
    if (!(base >= 0 && end >= start && end <= data.length)) {
      throw new RangeError(
        `row ${first + row} runs from ${start} to ${end}, which is no span of ${data.length} bytes`,
      );
    }
    words[staged + row + 1] = end - base;
    start = end;
  }
  reserveText(kernel, 0, start - base);
  kernel.text.load(data.subarray(base, start));
}

/** Arrow JS pads its offsets with zeros. After a higher offset, a zero can be no row's end. */
export function countOffsetRows(offsets: Int32Array): number {
  const last = offsets.findLastIndex((offset) => offset !== 0);
  return last < 0 ? offsets.length - 1 : last;
}

export function encodeUtf8(data: Uint8Array, offsets: Int32Array, loose: boolean): Block[] {
  const list = new BlockList(loose);
  const length = countOffsetRows(offsets);
  for (let first = 0; first < length; first += BLOCK_ROWS) {
    const rows = Math.min(BLOCK_ROWS, length - first);
    borrowScratch((kernel) => {
      stageUtf8(kernel, data, offsets, first, rows);
      list.add(kernel, rows, (length - first - rows) / BLOCK_ROWS);
    });
  }
  return list.blocks;
}

function filterIn<Version>(
  kernel: Scratch,
  versions: readonly Version[],
  packed: Uint32Array,
  loose: boolean,
): Version[] {
  const { length } = versions;
  const capacity = Math.min(PIECE_ROWS, length);
  beginBlock(kernel, capacity);
  const text = kernel.text.reserve(capacity * MAX_VERSION_LENGTH * MAX_BYTES_PER_UNIT);
  const plan = kernel.plan(packed);
  const bits = kernel.bitsFor(length);
  let count = 0;
  const { bytes, words, wasm } = kernel;
  const offsets = kernel.offsets.pointer;
  for (let first = 0; first < length; first += capacity) {
    const rows = Math.min(capacity, length - first);
    for (let row = 0, end = text; row < rows; row++) {
      end = writeText(bytes, end, candidateText(versions[first + row]));
      words[(offsets >>> 2) + row + 1] = end - text;
    }
    count += wasm.markMatches(encodeStaged(kernel, rows, loose), plan, bits + first / 8);
  }
  // Made at its full size, since an array that grows is copied to fresh memory again and again.
  const matches = new Array<Version>(count);
  let found = 0;
  kernel.forEachBit(bits, length, (row) => {
    matches[found++] = versions[row];
  });
  return matches;
}

/** Encodes and scans a piece at a time, and keeps no block. */
export function filterStrings<Version>(
  versions: readonly Version[],
  packed: Uint32Array,
  loose: boolean,
): Version[] {
  return borrowScratch((kernel) => filterIn(kernel, versions, packed, loose));
}
