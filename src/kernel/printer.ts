import type { Batch } from './batch.js';
import { ESCAPES, type Escaping } from './escaping-buffer.js';
import { OFFSETS } from './fields.js';
import * as layout from './generated/layout.js';
import { Region } from './kernel.js';
import type { Pointer } from './pointer.js';
import type { Field } from './rows.js';

/** A field of the row, or the slot of one of its cells. */
export type Printable = Field | number;

/** With a field's quotes, `before` and `after` are at most 64 bytes longer than `absent`. */
export interface Segment<Name = Printable> {
  readonly field: Name;
  readonly before: string;
  readonly after: string;
  /** Printed in place of all three when the row has no such field. */
  readonly absent: string;
}

export interface Template<Name = Printable> {
  readonly segments: readonly Segment<Name>[];
  readonly escaping: Escaping;
  /** If given, a row that is a line of its own is printed as it was, after this many segments. */
  readonly verbatimAfter?: number;
}

const FIRST_SIZE = 2 ** 16;

/** Gathers what a chunk's batches give, in the memory of their kernel. With no template it prints no rows. */
export class Printer {
  readonly #batch: Batch;
  readonly #output: Region;
  readonly #lengths: Region;
  readonly #template: Pointer = 0;
  #used = 0;

  constructor(batch: Batch, template?: Template) {
    const { kernel } = batch;
    this.#batch = batch;
    this.#output = new Region(kernel);
    this.#lengths = new Region(kernel);
    this.#output.reserve(FIRST_SIZE);
    if (template === undefined) return;
    const { segments, escaping, verbatimAfter = -1 } = template;
    this.#template = kernel.allocate(layout.TEMPLATE_HEADER + segments.length * layout.SEGMENT_SIZE);
    kernel.words[(this.#template + layout.TEMPLATE_COUNT) >>> 2] = segments.length;
    kernel.words[(this.#template + layout.TEMPLATE_ESCAPING) >>> 2] = ESCAPES[escaping];
    kernel.words[(this.#template + layout.TEMPLATE_LEAD) >>> 2] = verbatimAfter;
    for (const [index, { field, before, after, absent }] of segments.entries()) {
      const segment = this.#template + layout.TEMPLATE_HEADER + index * layout.SEGMENT_SIZE;
      kernel.words[(segment + layout.SEGMENT_FIELD) >>> 2] =
        typeof field === 'number' ? layout.ROW_SIZE + field : OFFSETS[field];
      kernel.writeSpan(segment + layout.SEGMENT_BEFORE, before);
      kernel.writeSpan(segment + layout.SEGMENT_AFTER, after);
      kernel.writeSpan(segment + layout.SEGMENT_ABSENT, absent);
    }
  }

  #print(bits: Pointer, first: number, end: number, lengths: Pointer = 0): void {
    const { kernel, rows, cells } = this.#batch;
    const output = this.#output;
    for (let next = first; this.#template !== 0; output.reserve(4 * output.capacity, this.#used)) {
      const [out, limit] = [output.pointer + this.#used, output.pointer + output.capacity];
      next = kernel.wasm.printRows(
        rows,
        this.#template,
        bits,
        next,
        end,
        out,
        limit,
        lengths,
        cells?.pointer ?? 0,
      );
      this.#used = kernel.words[(this.#template + layout.TEMPLATE_PRINTED_END) >>> 2] - output.pointer;
      if (next === end) return;
    }
  }

  printMarked(): void {
    this.#print(this.#batch.marks.bits, 0, this.#batch.count);
  }

  /** Also tells how many bytes each marked row took. */
  printMarkedWithLengths(visit: (length: number) => void): void {
    const { kernel, count, marks } = this.#batch;
    const lengths = this.#lengths.reserve(4 * count);
    this.#print(marks.bits, 0, count, lengths);
    marks.forEach((row) => {
      visit(kernel.words[(lengths >>> 2) + row]);
    });
  }

  printRow(row: number): void {
    this.#print(0, row, row + 1);
  }

  /** Adds bytes that do not lie in the kernel's memory. */
  write(bytes: Uint8Array): void {
    const at = this.#output.reserve(this.#used + bytes.length, this.#used) + this.#used;
    this.#batch.kernel.bytes.set(bytes, at);
    this.#used += bytes.length;
  }

  /** All since the last call. It is a view, good until the kernel is next used. */
  take(): Uint8Array {
    const { pointer } = this.#output;
    const bytes = this.#batch.kernel.bytes.subarray(pointer, pointer + this.#used);
    this.#used = 0;
    return bytes;
  }
}
