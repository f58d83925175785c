// Writes rows that lie in no batch: those of an index, of a walk, or of an audit. Their texts repeat, so a column may be
// given as codes. What a code stands for is then looked up and escaped once, and copied from there on.

import { type Coded, EscapingBuffer } from '../kernel/escaping-buffer.js';
import type { Segment, Template } from '../kernel/printer.js';
import { toUtf8 } from '../source/encoding.js';

/** Undefined for a field that the row does not have. Bytes need last only until the next cell is made. */
export type CellText = string | Uint8Array | undefined;

export class RowWriter extends EscapingBuffer {
  readonly #segments: readonly Segment<unknown>[];

  constructor({ segments, escaping }: Template<unknown>) {
    super(escaping);
    this.#segments = segments;
  }

  /** A row is written by giving each of its columns in order. */
  write(column: number, cell: CellText): void {
    const { before, after, absent } = this.#segments[column];
    if (cell !== undefined) {
      this.addPlain(before);
      this.addEscaped(cell);
    }
    this.addPlain(cell === undefined ? absent : after);
  }

  /** One column, whose cells are in a dictionary. */
  code(column: number, lookUp: (code: number) => CellText): Coded {
    return this.remember((code) => this.write(column, lookUp(code)));
  }

  /** All since the last call. It is good until more is written. */
  take(): Uint8Array {
    return toUtf8(this.takeBytes());
  }

  /** Has `writeItem` write each item's rows, and gives the text in pieces. */
  *writeEach<Item>(items: Iterable<Item>, writeItem: (item: Item) => void): Generator<Uint8Array> {
    for (const item of items) {
      writeItem(item);
      if (this.isFull) yield this.take();
    }
    yield this.take();
  }
}
