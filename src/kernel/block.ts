// A table is a list of blocks, each of BLOCK_ROWS rows but the last:
//
//   keys      u32 × rows
//   offsets   u32 × (rows + 1)      row i is text[offsets[i]] to text[offsets[i + 1]]
//   text      every row as it was given, end to end
//   rows      u32, in a shared block only
//
// A block has two homes. Those of a large table lie in a kernel that the table owns, and are scanned
// in place; there the keys of neighbouring blocks lie together, apart from the rest, since unbroken
// memory is read faster. A process can hold only some 13,000 kernels, so a small table's block is a
// plain buffer, as is every shared block, and visits the scratch kernel to be scanned.

import { SORT_COUNTERS, SORT_ROW_SIZE } from './generated/layout.js';
import { Kernel } from './kernel.js';
import type { Pointer } from './pointer.js';
import { type Scratch, scratch } from './scratch.js';
import { readText } from './text.js';
import { directionOf, type Extreme } from './version.js';

/** The keys of a block fit the second-level cache. */
export const BLOCK_ROWS = 2 ** 16;

let nextId = 1;

/** Where a block lies: its keys, and its offsets with the text after them. */
export interface BlockPlace {
  readonly home: Kernel | Uint8Array;
  readonly keys: Pointer;
  readonly offsets: Pointer;
}

export function offsetsSize(rows: number): number {
  return 4 * rows + 4;
}

export function placeInBuffer(buffer: ArrayBufferLike, rows: number): BlockPlace {
  return { home: new Uint8Array(buffer), keys: 0, offsets: 4 * rows };
}

export function bytesOf({ home }: BlockPlace): Uint8Array {
  return home instanceof Kernel ? home.bytes : home;
}

/** Opens what `share` gave, or gives undefined if that is not a block of so many rows. */
export function sharedBlock(buffer: unknown, rows: number): Block | undefined {
  if (!(buffer instanceof SharedArrayBuffer) || buffer.byteLength < 4 * rows + offsetsSize(rows) + 4)
    return undefined;
  const isBlock = new DataView(buffer).getUint32(buffer.byteLength - 4, true) === rows;
  return isBlock ? new Block(rows, placeInBuffer(buffer, rows)) : undefined;
}

export class Block {
  readonly rows: number;
  readonly #place: BlockPlace;
  readonly #id = nextId++;

  constructor(rows: number, place: BlockPlace) {
    this.rows = rows;
    this.#place = place;
  }

  /** Where the row's text starts. */
  #startOf(row: number): Pointer {
    const bytes = bytesOf(this.#place);
    const at = this.#place.offsets + 4 * row;
    const offset = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
    return this.#place.offsets + offsetsSize(this.rows) + offset;
  }

  textOf(row: number): string {
    return readText(bytesOf(this.#place), this.#startOf(row), this.#startOf(row + 1));
  }

  /** Views of the block's bytes. */
  parts(): Record<'keys' | 'offsets' | 'text', Uint8Array> {
    const bytes = bytesOf(this.#place);
    const { keys, offsets } = this.#place;
    return {
      keys: bytes.subarray(keys, keys + 4 * this.rows),
      offsets: bytes.subarray(offsets, this.#startOf(0)),
      text: bytes.subarray(this.#startOf(0), this.#startOf(this.rows)),
    };
  }

  /** The block in shared memory: its own buffer if it is there already, or else a copy. */
  share(): SharedArrayBuffer {
    const { keys, offsets, text } = this.parts();
    if (keys.buffer instanceof SharedArrayBuffer) return keys.buffer;
    const size = keys.length + offsets.length + text.length;
    const copy = new Uint8Array(new SharedArrayBuffer(size + 4));
    new DataView(copy.buffer).setUint32(size, this.rows, true);
    copy.set(keys);
    copy.set(offsets, keys.length);
    copy.set(text, keys.length + offsets.length);
    return copy.buffer;
  }

  /** A visit brings only the keys, unless the text will be read or is too short to matter. */
  #visit(home: Uint8Array, kernel: Scratch, withText: boolean): Pointer {
    if (kernel.visitorId === this.#id) return kernel.visitor.pointer;
    const isWhole = withText || home.length < BLOCK_ROWS;
    kernel.visitorId = isWhole ? this.#id : 0;
    kernel.visitor.reserve(4 * this.rows + offsetsSize(this.rows));
    return kernel.visitor.load(isWhole ? home : home.subarray(0, 4 * this.rows));
  }

  /** A kernel that has the ranges planned, and this block as a column in it. */
  #open(packed: Uint32Array | undefined, withText = false): { kernel: Kernel; column: Pointer } {
    const { home, keys, offsets } = this.#place;
    const kernel = home instanceof Kernel ? home : scratch();
    if (packed) kernel.plan(packed);
    const base = home instanceof Kernel ? 0 : this.#visit(home, kernel as Scratch, withText || kernel.tied);
    const starts = base + offsets;
    return {
      kernel,
      column: kernel.column(base + keys, this.rows, starts + offsetsSize(this.rows), starts, 4),
    };
  }

  count(packed: Uint32Array): number {
    const { kernel, column } = this.#open(packed);
    return kernel.wasm.countMatches(column, kernel.plan(packed));
  }

  /** Adds to `counts` the matches of each of the ranges that lie end to end in `packed`. */
  countEach(packed: Uint32Array, counts: Uint32Array): void {
    const { kernel, column } = this.#open(packed);
    const pointer = kernel.temporary.reserve(counts.byteLength + SORT_COUNTERS + SORT_ROW_SIZE * this.rows);
    kernel.words.set(counts, pointer >>> 2);
    kernel.wasm.countEach(column, kernel.plan(packed), counts.length, pointer, pointer + counts.byteLength);
    counts.set(kernel.words.subarray(pointer >>> 2, (pointer >>> 2) + counts.length));
  }

  /** Writes the matching rows, or with no range the invalid ones, into `bitmap`, and counts them. */
  mark(packed: Uint32Array | undefined, bitmap: Uint8Array, firstRow: number): number {
    const { kernel, column } = this.#open(packed);
    const bits = kernel.bitsFor(this.rows);
    const count = packed
      ? kernel.wasm.markMatches(column, kernel.plan(packed), bits)
      : kernel.wasm.markInvalid(column, bits);
    if (count > 0) bitmap.set(kernel.bytes.subarray(bits, bits + Math.ceil(this.rows / 8)), firstRow / 8);
    return count;
  }

  extreme(packed: Uint32Array, extreme: Extreme): string | undefined {
    const { kernel, column } = this.#open(packed, true);
    const bits = kernel.bitsFor(this.rows);
    if (kernel.wasm.markMatches(column, kernel.plan(packed), bits) === 0) return undefined;
    return this.textOf(kernel.wasm.extremeRow(column, bits, directionOf(extreme)));
  }
}
