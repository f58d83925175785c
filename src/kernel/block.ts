// A table is a list of blocks, each of BLOCK_ROWS rows but the last:
//
//   keys      u32 × rows
//   offsets   u32 × (rows + 1)      row i is text[offsets[i]] to text[offsets[i + 1]]
//   text      every row as it was given, end to end
//
// A block has one layout and two homes. Those of a large table lie in a kernel that the table owns,
// and are scanned in place. A process can hold only some 13,000 kernels, so a small table's block
// is a plain buffer, as is every shared block, and visits the scratch kernel to be scanned.

import type { Pointer } from './exports.js';
import { SORT_COUNTERS, SORT_ROW_SIZE } from './generated/layout.js';
import { Kernel, type Scratch, scratch } from './kernel.js';
import { readText } from './text.js';
import { directionOf, type Extreme } from './version.js';

/** The keys of a block fit the second-level cache. */
export const BLOCK_ROWS = 2 ** 16;

let nextId = 1;

/** The size of a block's keys and offsets. */
export function headSize(rows: number): number {
  return 8 * rows + 4;
}

export class Block {
  readonly rows: number;
  readonly #size: number;
  readonly #home: Kernel | Uint8Array;
  readonly #start: Pointer;
  readonly #id = nextId++;

  constructor(rows: number, size: number, home: Kernel | Uint8Array, start: Pointer = 0) {
    this.rows = rows;
    this.#size = size;
    this.#home = home;
    this.#start = start;
  }

  get #bytes(): Uint8Array {
    return this.#home instanceof Kernel ? this.#home.bytes : this.#home;
  }

  #offsetOf(row: number): number {
    const bytes = this.#bytes;
    const at = this.#start + 4 * (this.rows + row);
    return bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  }

  textOf(row: number): string {
    const text = this.#start + headSize(this.rows);
    return readText(this.#bytes, text + this.#offsetOf(row), text + this.#offsetOf(row + 1));
  }

  /** The block in shared memory: its own buffer if it is there already, or else a copy. */
  share(): SharedArrayBuffer {
    if (this.#bytes.buffer instanceof SharedArrayBuffer) return this.#bytes.buffer;
    const buffer = new SharedArrayBuffer(this.#size);
    new Uint8Array(buffer).set(this.#bytes.subarray(this.#start, this.#start + this.#size));
    return buffer;
  }

  /** A visit brings only the keys, unless the text will be read or is too short to matter. */
  #visit(home: Uint8Array, kernel: Scratch, withText: boolean): Pointer {
    if (kernel.visitorId === this.#id) return kernel.visitor.pointer;
    if (withText || this.#size < BLOCK_ROWS) {
      kernel.visitor.load(home);
      kernel.visitorId = this.#id;
    } else {
      kernel.visitorId = 0;
      kernel.visitor.reserve(headSize(this.rows));
      kernel.visitor.load(home.subarray(0, 4 * this.rows));
    }
    return kernel.visitor.pointer;
  }

  /** Makes this block a kernel's column, with the ranges planned, and returns that kernel. */
  #open(packed: Uint32Array | undefined, withText = false): Kernel {
    const home = this.#home;
    const kernel = home instanceof Kernel ? home : scratch();
    if (packed) kernel.plan(packed);
    const keys =
      home instanceof Kernel ? this.#start : this.#visit(home, kernel as Scratch, withText || kernel.tied);
    const offsets = keys + 4 * this.rows;
    kernel.wasm.useColumn(keys, this.rows, keys + headSize(this.rows), offsets, offsets + 4, 4);
    return kernel;
  }

  count(packed: Uint32Array): number {
    const kernel = this.#open(packed);
    return kernel.wasm.countMatches(kernel.plan(packed));
  }

  /** Adds to `counts` the matches of each of the ranges that lie end to end in `packed`. */
  countEach(packed: Uint32Array, counts: Uint32Array): void {
    const kernel = this.#open(packed);
    const pointer = kernel.temporary.reserve(counts.byteLength + SORT_COUNTERS + SORT_ROW_SIZE * this.rows);
    kernel.words.set(counts, pointer >>> 2);
    kernel.wasm.countEach(kernel.plan(packed), counts.length, pointer, pointer + counts.byteLength);
    counts.set(kernel.words.subarray(pointer >>> 2, (pointer >>> 2) + counts.length));
  }

  /** Writes the matching rows, or with no range the invalid ones, into `bitmap`, and counts them. */
  mark(packed: Uint32Array | undefined, bitmap: Uint8Array, firstRow: number): number {
    const kernel = this.#open(packed);
    const bits = kernel.bitsFor(this.rows);
    const count = packed ? kernel.wasm.markMatches(kernel.plan(packed), bits) : kernel.wasm.markInvalid(bits);
    if (count > 0) bitmap.set(kernel.bytes.subarray(bits, bits + Math.ceil(this.rows / 8)), firstRow / 8);
    return count;
  }

  extreme(packed: Uint32Array, extreme: Extreme): string | undefined {
    const kernel = this.#open(packed, true);
    const bits = kernel.bitsFor(this.rows);
    if (kernel.wasm.markMatches(kernel.plan(packed), bits) === 0) return undefined;
    return this.textOf(kernel.wasm.extremeRow(bits, directionOf(extreme)));
  }
}
