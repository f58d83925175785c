// Writes rows that lie in no batch: those of an index, of a walk, or of an audit. Their texts repeat, so a column may be
// given as codes. What a code stands for is then looked up and escaped once, and copied from there on.

import { Escaper } from '../kernel/escape.js';
import type { Template } from '../kernel/printer.js';
import { toUtf8 } from '../source/encoding.js';

/** Undefined for a field that the row does not have. Bytes need last only until the next cell is made. */
export type Cell = string | Uint8Array | undefined;

/** Code c can only be remembered in slot c modulo this. */
const SLOTS = 2 ** 18;
const MAX_KEPT_BYTES = 2 ** 25;
const PIECE_BYTES = 2 ** 18;
/** Copies are made a word at a time, so they may pass the end. */
const WORD = 4;

class Bytes {
  bytes = new Uint8Array(2 ** 16);
  view = new DataView(this.bytes.buffer);
  length = 0;

  makeRoom(size: number): void {
    if (this.length + size + WORD <= this.bytes.length) return;
    const old = this.bytes;
    this.bytes = new Uint8Array(4 * (this.length + size));
    this.view = new DataView(this.bytes.buffer);
    this.bytes.set(old.subarray(0, this.length));
  }

  add(bytes: Uint8Array): void {
    this.makeRoom(bytes.length);
    if (bytes.length === 1) this.bytes[this.length] = bytes[0];
    else if (bytes.length > 1) this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** For short stretches, this is several times as fast as `add`. */
  copy({ view: source }: Bytes, start: number, end: number): void {
    this.makeRoom(end - start);
    const { view, length } = this;
    for (let from = start, to = length; from < end; from += WORD, to += WORD)
      view.setInt32(to, source.getInt32(from, true), true);
    this.length = length + end - start;
  }
}

export class RowWriter {
  readonly #segments: readonly Record<'before' | 'after' | 'absent', Uint8Array>[];
  readonly #escaper: Escaper;
  readonly #output = new Bytes();
  readonly #kept = new Bytes();
  /** Of each coded column, three numbers a slot: its code plus 1, and where its text starts and ends. */
  readonly #slots: Uint32Array[] = [];

  constructor({ segments, escaping }: Template<unknown>) {
    this.#escaper = new Escaper(escaping);
    this.#segments = segments.map(({ before, after, absent }) => ({
      before: Buffer.from(before),
      after: Buffer.from(after),
      absent: Buffer.from(absent),
    }));
  }

  /** A row is written by giving each of its columns in order. */
  write(column: number, cell: Cell): void {
    const { before, after, absent } = this.#segments[column];
    if (cell !== undefined) {
      this.#output.add(before);
      this.#output.add(this.#escaper.escape(cell));
    }
    this.#output.add(cell === undefined ? absent : after);
  }

  #keep(slots: Uint32Array, code: number, write: (code: number) => void): void {
    const kept = this.#kept;
    const start = this.#output.length;
    write(code);
    if (kept.length > MAX_KEPT_BYTES) {
      for (const each of this.#slots) each.fill(0);
      kept.length = 0;
    }
    const slot = 3 * (code & (SLOTS - 1));
    slots[slot] = code + 1;
    slots[slot + 1] = kept.length;
    kept.copy(this.#output, start, this.#output.length);
    slots[slot + 2] = kept.length;
  }

  /** Gives a function that writes what `write` does for a code, and calls that only for a code that it does not remember. */
  remember(write: (code: number) => void): (code: number) => void {
    const slots = new Uint32Array(3 * SLOTS);
    const [kept, output] = [this.#kept, this.#output];
    this.#slots.push(slots);
    return (code) => {
      const slot = 3 * (code & (SLOTS - 1));
      if (slots[slot] === code + 1) output.copy(kept, slots[slot + 1], slots[slot + 2]);
      else this.#keep(slots, code, write);
    };
  }

  /** The same for one column, whose cells are in a dictionary. */
  code(column: number, lookUp: (code: number) => Cell): (code: number) => void {
    return this.remember((code) => this.write(column, lookUp(code)));
  }

  /** Whether there is enough to be worth printing. */
  get isFull(): boolean {
    return this.#output.length >= PIECE_BYTES;
  }

  /** All since the last call. It is good until more is written. */
  take(): Uint8Array {
    const output = this.#output;
    const bytes = output.bytes.subarray(0, output.length);
    output.length = 0;
    return toUtf8(bytes);
  }

  /** Has `writeRows` write each item's rows, and gives the text in pieces. */
  *writeEach<Item>(items: Iterable<Item>, writeRows: (item: Item) => void): Generator<Uint8Array> {
    for (const item of items) {
      writeRows(item);
      if (this.isFull) yield this.take();
    }
    yield this.take();
  }
}
