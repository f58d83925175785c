// Prints the edges of an index straight from its columns, with no batch in between.

import type { Template } from '../kernel/printer.js';
import { type Field, NO_TIME } from '../kernel/rows.js';
import { KIND_NAMES } from '../npm/kinds.js';
import { type Cell, RowWriter } from '../output/writer.js';
import type { Output } from '../pipeline/job.js';
import type { Columns } from '../registry/columns.js';

/** Gives a function that writes the columns which follow from a pair, from `column` on. */
export type PairColumns = (writer: RowWriter, column: number) => (pair: number) => void;

const unlessEmpty = (bytes: Uint8Array): Cell => (bytes.length > 0 ? bytes : undefined);

/** The template has `EDGE_FIELDS`, then those of `PairColumns`. It may have `file` before them, and `kind` and `time` after. */
export class EdgePrinter {
  readonly #columns: Columns;
  readonly #writer: RowWriter;
  readonly #writeFile: ((code: number) => void) | undefined;
  readonly #writeName: (id: number) => void;
  readonly #writeVersion: (rank: number) => void;
  readonly #writePair: (pair: number) => void;
  readonly #extras: readonly ((row: number, kind: number) => void)[];
  #count = 0;
  #row = -1;
  #rank = 0;

  constructor(columns: Columns, template: Template, file: string, ofPair?: PairColumns) {
    const { names, versions, specs, raw } = columns;
    const writer = new RowWriter(template);
    const fields = template.segments.map(({ field }) => field);
    const at = (field: Field): number => fields.indexOf(field);
    this.#columns = columns;
    this.#writer = writer;
    this.#writeFile = at('file') < 0 ? undefined : writer.code(at('file'), () => file);
    this.#writeName = writer.code(at('name'), (id) => unlessEmpty(names.bytesOf(id)));
    this.#writeVersion = writer.code(at('version'), (rank) => unlessEmpty(versions.bytesOf(rank)));
    const writeDependency = writer.code(at('dependency'), (id) => unlessEmpty(names.bytesOf(id)));
    const writeSpec = writer.code(at('spec'), (spec) => specs.bytesOf(spec));
    const writeRest = ofPair?.(writer, at('spec') + 1);
    this.#writePair = writer.remember((pair) => {
      writeDependency(raw.pairNames.at(pair));
      writeSpec(raw.pairSpecs.at(pair) >>> 1);
      writeRest?.(pair);
    });
    this.#extras = fields
      .filter((field) => field === 'kind' || field === 'time')
      .map((field) => {
        const write = writer.code(at(field), (code) => {
          if (field === 'kind') return KIND_NAMES[code];
          return columns.timeOf(code) === NO_TIME ? undefined : new Date(columns.timeOf(code)).toISOString();
        });
        return (row, kind) => write(field === 'kind' ? kind : row);
      });
  }

  /** `id` is the package of the row. */
  add(id: number, row: number, pair: number, kind: number): void {
    this.#writeFile?.(0);
    this.#writeName(id);
    if (row !== this.#row) this.#rank = this.#columns.raw.rowRanks.at(row);
    this.#row = row;
    this.#writeVersion(this.#rank);
    this.#writePair(pair);
    for (let at = 0; at < this.#extras.length; at++) this.#extras[at](row, kind);
    this.#count++;
  }

  get isFull(): boolean {
    return this.#writer.isFull;
  }

  finish<Extra>(extra: Extra): Output<Extra> {
    const output = { bytes: this.#writer.take(), count: this.#count, extra };
    this.#count = 0;
    return output;
  }
}
