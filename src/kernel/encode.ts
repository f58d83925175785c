// Builds blocks. Each is put together and encoded in the scratch kernel, while it is in the cache,
// and then copied to its home.

import { BLOCK_ROWS, Block, headSize } from './block.js';
import { Kernel, type Scratch, scratch } from './kernel.js';
import { LimitError, MAX_RECORD_BYTES, MEBIBYTE } from './limits.js';
import { MAX_BYTES_PER_UNIT, MAX_VERSION_LENGTH, writeText } from './text.js';
import { writeVersion } from './version.js';

const MAX_ROWS = 2 ** 31;
const MAX_BLOCK_TEXT = 1024 * MEBIBYTE;
const MAX_HOME_BYTES = 1024 * MEBIBYTE;
/** `fromLines` and `filter` take their input in pieces that stay in the cache. */
const PIECE_BYTES = 2 ** 17;
const PIECE_ROWS = 2 ** 11;
const LF = 0x0a;
const CR = 0x0d;

function beginBlock(capacity: number): Scratch {
  const kernel = scratch();
  kernel.keys.reserve(4 * capacity);
  const offsets = kernel.offsets.reserve(4 * capacity + 4);
  kernel.words[offsets >>> 2] = 0;
  return kernel;
}

function textSize(kernel: Scratch, rows: number): number {
  return kernel.words[(kernel.offsets.pointer >>> 2) + rows];
}

/** Makes room for `more` bytes of text after the `used` ones. */
function reserveText(kernel: Scratch, used: number, more: number): void {
  if (used > MAX_BLOCK_TEXT || more > 2 * MAX_BLOCK_TEXT) {
    throw new LimitError(`${BLOCK_ROWS} consecutive rows are over the limit of 1 GiB of text`);
  }
  kernel.text.reserve(used + more, used);
}

function encodeStaged(kernel: Scratch, rows: number, loose: boolean): void {
  kernel.wasm.encodeRows(kernel.text.pointer, kernel.offsets.pointer, rows, kernel.keys.pointer, loose);
}

class BlockList {
  readonly blocks: Block[] = [];
  #home: Kernel | undefined;

  /** Copies the block that `source` has staged to its home. */
  add(source: Scratch, rows: number): void {
    if (rows === 0) return;
    if (this.blocks.length * BLOCK_ROWS + rows > MAX_ROWS)
      throw new LimitError('the table is over the limit of 2^31 rows');
    const size = headSize(rows) + textSize(source, rows);
    if (rows === BLOCK_ROWS && (this.#home?.allocated ?? Infinity) > MAX_HOME_BYTES)
      this.#home = new Kernel();
    const start = this.#home?.allocate(size) ?? 0;
    const bytes = this.#home?.bytes ?? new Uint8Array(size);
    const { keys, offsets, text } = source;
    bytes.set(source.bytes.subarray(keys.pointer, keys.pointer + 4 * rows), start);
    bytes.set(source.bytes.subarray(offsets.pointer, offsets.pointer + 4 * rows + 4), start + 4 * rows);
    bytes.set(
      source.bytes.subarray(text.pointer, text.pointer + textSize(source, rows)),
      start + headSize(rows),
    );
    this.blocks.push(new Block(rows, size, this.#home ?? bytes, start));
  }

  addStrings(versions: readonly unknown[], first: number, rows: number, loose: boolean): void {
    const kernel = beginBlock(rows);
    const offsets = (kernel.offsets.pointer >>> 2) + 1;
    let used = 0;
    reserveText(kernel, 0, 0);
    for (let row = 0; row < rows; row++) {
      const version = versions[first + row];
      if (typeof version === 'string') {
        const most = version.length * MAX_BYTES_PER_UNIT;
        if (used + most > kernel.text.capacity) reserveText(kernel, used, most);
        used = writeText(kernel.bytes, kernel.text.pointer + used, version) - kernel.text.pointer;
      }
      kernel.words[offsets + row] = used;
    }
    encodeStaged(kernel, rows, loose);
    this.add(kernel, rows);
  }
}

export function encodeStrings(versions: Iterable<string>, loose: boolean): Block[] {
  const list = new BlockList();
  if (Array.isArray(versions)) {
    for (let first = 0; first < versions.length; first += BLOCK_ROWS) {
      list.addStrings(versions, first, Math.min(BLOCK_ROWS, versions.length - first), loose);
    }
    return list.blocks;
  }
  // An iterator may itself use the scratch kernel, so a block's rows are gathered before it is staged.
  const gathered: string[] = [];
  for (const version of versions) {
    if (gathered.push(version) < BLOCK_ROWS) continue;
    list.addStrings(gathered, 0, BLOCK_ROWS, loose);
    gathered.length = 0;
  }
  list.addStrings(gathered, 0, gathered.length, loose);
  return list.blocks;
}

export function encodeLines(input: Uint8Array, loose: boolean): Block[] {
  const list = new BlockList();
  const kernel = beginBlock(Math.min(BLOCK_ROWS, input.length));
  const { keys, offsets, text, wasm } = kernel;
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
    rows = wasm.appendLines(start, end, text.pointer, offsets.pointer, keys.pointer, rows, BLOCK_ROWS, loose);
    const consumed = (wasm.linesConsumed() >>> 0) - start;
    if (consumed === 0 && pieceBytes > MAX_RECORD_BYTES) {
      throw new LimitError(`line ${list.blocks.length * BLOCK_ROWS + rows + 1} is over the limit of 512 MiB`);
    }
    pieceBytes = consumed === 0 ? Math.min(pieceBytes * 4, MAX_RECORD_BYTES + 1) : PIECE_BYTES;
    at += consumed;
    if (rows === BLOCK_ROWS) {
      list.add(kernel, rows);
      rows = 0;
    }
  }
  list.add(kernel, rows);
  return list.blocks;
}

export function encodeUtf8(data: Uint8Array, offsets: Int32Array, loose: boolean): Block[] {
  const list = new BlockList();
  for (let first = 0; first < offsets.length - 1; first += BLOCK_ROWS) {
    const rows = Math.min(BLOCK_ROWS, offsets.length - 1 - first);
    const kernel = beginBlock(rows);
    const { words } = kernel;
    const staged = kernel.offsets.pointer >>> 2;
    const base = offsets[first];
    for (let row = 1; row <= rows; row++) {
      const end = offsets[first + row];
      if (!(base >= 0 && end >= offsets[first + row - 1] && end <= data.length)) {
        const span = `${offsets[first + row - 1]} to ${end}`;
        throw new RangeError(
          `row ${first + row - 1} runs from ${span}, which is no span of ${data.length} bytes`,
        );
      }
      words[staged + row] = end - base;
    }
    reserveText(kernel, 0, textSize(kernel, rows));
    kernel.text.load(data.subarray(base, offsets[first + rows]));
    encodeStaged(kernel, rows, loose);
    list.add(kernel, rows);
  }
  return list.blocks;
}

/** Encodes and scans a piece at a time, and keeps no block. */
export function filterStrings(versions: readonly string[], packed: Uint32Array, loose: boolean): string[] {
  const matches: string[] = [];
  const capacity = Math.min(PIECE_ROWS, versions.length);
  const kernel = beginBlock(capacity);
  const text = kernel.text.reserve(capacity * MAX_VERSION_LENGTH * MAX_BYTES_PER_UNIT);
  const plan = kernel.plan(packed);
  const bits = kernel.bitsFor(capacity);
  const { bytes, words, wasm } = kernel;
  const offsets = kernel.offsets.pointer;
  for (let first = 0; first < versions.length; first += capacity) {
    const rows = Math.min(capacity, versions.length - first);
    for (let row = 0, end = text; row < rows; row++) {
      end = writeVersion(bytes, end, versions[first + row]);
      words[(offsets >>> 2) + row + 1] = end - text;
    }
    encodeStaged(kernel, rows, loose);
    wasm.useColumn(kernel.keys.pointer, rows, text, offsets, offsets + 4, 4);
    wasm.markMatches(plan, bits);
    kernel.forEachBit(bits, rows, (row) => matches.push(versions[first + row]));
  }
  return matches;
}
