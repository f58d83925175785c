// Prints the edges of an index straight from its columns, with no batch in between.

import type { Coded } from '../../kernel/escaping-buffer.js';
import type { Template } from '../../kernel/printer.js';
import { type Field, NO_TIME } from '../../kernel/rows.js';
import { KIND_NAMES } from '../../npm/kinds.js';
import { type CellText, RowWriter } from '../../output/writer.js';
import type { ChunkOutput } from '../../pipeline/job.js';
import type { Columns } from '../../registry/columns.js';
import type { EdgeWalker } from '../../registry/edge-walker.js';
import { KIND_BITS, KIND_MASK } from '../../registry/layout.js';

/** Gives a function that writes the columns which follow from a pair, from `column` on. */
export type PairColumns = (writer: RowWriter, column: number) => (pair: number) => void;

/** Rows go to the writer this many at a time. */
const BLOCK_ROWS = 1024;

const unlessEmpty = (bytes: Uint8Array): CellText => (bytes.length > 0 ? bytes : undefined);

/** The template has `EDGE_FIELDS`, then those of `PairColumns`. It may have `file` before them, and `kind` and `time` after. */
export class EdgePrinter {
  readonly #columns: Columns;
  readonly #writer: RowWriter;
  /** The dependent's name, its version, the pair, and then those of `#extras`. */
  readonly #coded: readonly Coded[];
  readonly #extras: readonly Field[];
  readonly #codes: Uint32Array;
  #filled = 0;
  #count = 0;

  constructor(columns: Columns, template: Template, file: string, ofPair?: PairColumns) {
    const { names, versions, specs, raw } = columns;
    const writer = new RowWriter(template);
    const fields = template.segments.map(({ field }) => field);
    const at = (field: Field): number => fields.indexOf(field);
    this.#columns = columns;
    this.#writer = writer;
    const name = writer.remember((id) => {
      if (at('file') >= 0) writer.write(at('file'), file);
      writer.write(at('name'), unlessEmpty(names.bytesOf(id)));
    });
    const version = writer.code(at('version'), (rank) => unlessEmpty(versions.bytesOf(rank)));
    const dependency = writer.code(at('dependency'), (id) => unlessEmpty(names.bytesOf(id)));
    const spec = writer.code(at('spec'), (code) => specs.bytesOf(code));
    const writeRest = ofPair?.(writer, at('spec') + 1);
    const pair = writer.remember((code) => {
      dependency.write(raw.pairNames.at(code));
      spec.write(raw.pairSpecs.at(code) >>> 1);
      writeRest?.(code);
    });
    this.#extras = fields.filter((field) => field === 'kind' || field === 'time');
    const extras = this.#extras.map((field) =>
      writer.code(at(field), (code) => {
        if (field === 'kind') return KIND_NAMES[code];
        return columns.timeOf(code) === NO_TIME ? undefined : new Date(columns.timeOf(code)).toISOString();
      }),
    );
    this.#coded = [name, version, pair, ...extras];
    this.#codes = new Uint32Array(BLOCK_ROWS * this.#coded.length);
  }

  /** Adds the edges that the walker has come to. */
  add({ id, first, end, open, size }: EdgeWalker): void {
    const { rowRanks } = this.#columns.raw;
    const codes = this.#codes;
    const extras = this.#extras;
    let filled = this.#filled;
    for (let row = first; row < end; row++) {
      const rank = rowRanks.at(row);
      for (let at = 0; at < 2 * size; at += 2) {
        codes[filled++] = id;
        codes[filled++] = rank;
        codes[filled++] = open[at] >>> KIND_BITS;
        for (let extra = 0; extra < extras.length; extra++)
          codes[filled++] = extras[extra] === 'kind' ? open[at] & KIND_MASK : row;
        if (filled < codes.length) continue;
        this.#flush(filled);
        filled = 0;
      }
    }
    this.#filled = filled;
  }

  #flush(filled: number): void {
    this.#writer.writeRows(this.#coded, this.#codes.subarray(0, filled));
    this.#count += filled / this.#coded.length;
  }

  get isFull(): boolean {
    return this.#writer.isFull;
  }

  finish<Extra>(extra: Extra): ChunkOutput<Extra> {
    this.#flush(this.#filled);
    const output = { bytes: this.#writer.take(), count: this.#count, extra };
    this.#count = this.#filled = 0;
    return output;
  }
}
