// Puts output together from texts that are in no batch, with the kernel's escaping, which is the only one there is.

import * as layout from './generated/layout.js';
import { Region } from './kernel.js';
import type { Pointer } from './pointer.js';
import { RowKernel } from './row-kernel.js';
import { MAX_BYTES_PER_UNIT, writeText } from './text.js';

export const ESCAPES = { tsv: layout.ESCAPE_TSV, json: layout.ESCAPE_JSON, csv: layout.ESCAPE_CSV };
export type Escaping = keyof typeof ESCAPES;

/** The longest escape is JSON's `\u001f`, and CSV adds quotes. */
const [MAX_GROWTH, CELL_ROOM] = [6, 64];

const PIECE_BYTES = 2 ** 18;
/** Memory is slow when it is first touched, so memos start small. They grow each time their texts fill up and are forgotten. */
const [FIRST_SLOTS, GROWTH, MAX_SLOTS] = [2 ** 12, 8, 2 ** 17];
/** The room for the texts of all memos, in bytes for each slot of one. */
const KEPT_PER_SLOT = 128;

/** A column whose texts are given by their codes. */
export interface Coded {
  readonly memo: Pointer;
  readonly write: (code: number) => void;
}

export class EscapingBuffer {
  readonly #kernel = new RowKernel();
  readonly #output = new Region(this.#kernel);
  /** The span of `#output` that is still free. */
  readonly #room = this.#kernel.allocate(8);
  readonly #kept = new Region(this.#kernel);
  readonly #memos: { readonly memo: Pointer; readonly table: Region }[] = [];
  readonly #codes = new Region(this.#kernel);
  readonly #format: number;
  #slots = FIRST_SLOTS;
  #keptBytes = 0;

  constructor(escaping: Escaping) {
    this.#format = ESCAPES[escaping];
    this.#reserve(PIECE_BYTES);
    this.#kept.reserve(KEPT_PER_SLOT * this.#slots);
  }

  #top(): Pointer {
    return this.#kernel.words[this.#room >>> 2];
  }

  #moveTo(top: Pointer): void {
    this.#kernel.words[this.#room >>> 2] = top;
  }

  /** In bytes, of the output. */
  #length(): number {
    return this.#top() - this.#output.pointer;
  }

  /** Whether there is enough to be worth printing. */
  get isFull(): boolean {
    return this.#length() >= PIECE_BYTES;
  }

  #reserve(size: number): Pointer {
    const length = this.#length();
    if (length + size > this.#output.capacity) {
      const start = this.#output.reserve(4 * (length + size), length);
      this.#kernel.words.set([start + length, start + this.#output.capacity], this.#room >>> 2);
    }
    return this.#top();
  }

  protected addPlain(text: string): void {
    const top = this.#reserve(text.length * MAX_BYTES_PER_UNIT);
    this.#moveTo(writeText(this.#kernel.bytes, top, text));
  }

  protected addEscaped(text: string | Uint8Array): void {
    const kernel = this.#kernel;
    const end =
      typeof text === 'string' ? kernel.writeTemporary(text) : kernel.temporary.load(text) + text.length;
    const start = kernel.temporary.pointer;
    const top = this.#reserve(MAX_GROWTH * (end - start) + CELL_ROOM);
    this.#moveTo(kernel.wasm.escapeText(start, end, this.#format, top));
  }

  #empty(memo: Pointer, table: Region): void {
    const size = this.#slots * layout.MEMO_SLOT_SIZE;
    if (size <= table.capacity) this.#kernel.bytes.fill(0, table.pointer, table.pointer + size);
    table.reserve(size);
    this.#kernel.words[(memo + layout.MEMO_SLOTS) >>> 2] = table.pointer;
    this.#kernel.words[(memo + layout.MEMO_MASK) >>> 2] = this.#slots - 1;
  }

  #forget(): void {
    this.#slots = Math.min(GROWTH * this.#slots, MAX_SLOTS);
    this.#kept.reserve(KEPT_PER_SLOT * this.#slots);
    this.#keptBytes = 0;
    for (const { memo, table } of this.#memos) this.#empty(memo, table);
  }

  /** Remembers the output from `offset` on. */
  #keep(memo: Pointer, code: number, offset: number): void {
    const size = this.#length() - offset;
    if (this.#keptBytes + size > this.#kept.capacity) this.#forget();
    if (size > this.#kept.capacity) return;
    const top = this.#top();
    this.#kernel.wasm.keepText(memo, code, top - size, top, this.#kept.pointer + this.#keptBytes);
    this.#keptBytes += size;
  }

  /** Its `write` writes what `make` does for a code, and calls that only for a code that it does not remember. */
  remember(make: (code: number) => void): Coded {
    const memo = this.#kernel.allocate(layout.MEMO_SIZE);
    const table = new Region(this.#kernel);
    const { repeatCode } = this.#kernel.wasm;
    this.#memos.push({ memo, table });
    this.#empty(memo, table);
    const write = (code: number): void => {
      if (repeatCode(memo, code, this.#room)) return;
      const offset = this.#length();
      make(code);
      this.#keep(memo, code, offset);
    };
    return { memo, write };
  }

  /** Writes whole rows, each of which is a code for every column. That is several times as fast as one by one. */
  writeRows(columns: readonly Coded[], codes: Uint32Array): void {
    const kernel = this.#kernel;
    const width = columns.length;
    const memos = this.#codes.reserve(4 * (width + codes.length));
    const start = memos + 4 * width;
    for (const [at, { memo }] of columns.entries()) kernel.words[(memos >>> 2) + at] = memo;
    kernel.words.set(codes, start >>> 2);
    for (let place = 0; place < codes.length; place++) {
      place = kernel.wasm.repeatCodes(memos, width, start, place, codes.length, this.#room);
      if (place < codes.length) columns[place % width].write(codes[place]);
    }
  }

  /** Empties the output. The bytes are good until more is written. */
  protected takeBytes(): Uint8Array {
    const bytes = this.#kernel.bytes.subarray(this.#output.pointer, this.#top());
    this.#moveTo(this.#output.pointer);
    return bytes;
  }
}
