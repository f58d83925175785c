import type { Batch } from '../../kernel/batch.js';
import { Printer, type Template } from '../../kernel/printer.js';
import type { ChunkOutput } from '../../pipeline/job.js';
import { toUtf8 } from '../../source/encoding.js';

/** The rows that a job has given since its last output. With no template they are only counted. */
export class Printed {
  readonly #batch: Batch;
  readonly #printer: Printer;
  #count = 0;

  constructor(batch: Batch, template: Template | undefined) {
    this.#batch = batch;
    this.#printer = new Printer(batch, template);
  }

  addRow(row: number): void {
    this.#printer.printRow(row);
    this.#count++;
  }

  addMarked(): void {
    this.#printer.printMarked();
    this.#count += this.#batch.marks.count;
  }

  /** Adds text that stands for `count` rows. */
  addText(text: string, count: number): void {
    this.#printer.write(Buffer.from(text));
    this.#count += count;
  }

  finish<Extra>(extra: Extra): ChunkOutput<Extra> {
    const output = { bytes: toUtf8(this.#printer.take()), count: this.#count, extra };
    this.#count = 0;
    return output;
  }
}
