// Rows that are printed already, but are held back until all are known: for `--max`, `--min` and `--sort`.

import type { Batch } from '../../kernel/batch.js';
import { Printer, type Template } from '../../kernel/printer.js';
import type { Texts } from '../../kernel/rows.js';
import { withRoom } from '../../registry/build/arrays.js';

/** For each row its printed text, its version and, if they were asked for, its name. */
export interface Held {
  readonly count: number;
  readonly printed: Texts;
  readonly versions: Texts;
  readonly names: Texts;
}

/** Texts end to end, in buffers that grow. */
export class GrowingTexts {
  #bytes = new Uint8Array(256);
  #spans = new Uint32Array(64);
  #count = 0;
  #size = 0;

  /** Adds texts that lie end to end in `bytes`. */
  add(bytes: Uint8Array, ends: ArrayLike<number>): void {
    this.#bytes = withRoom(this.#bytes, this.#size + bytes.length);
    this.#spans = withRoom(this.#spans, 2 * (this.#count + ends.length));
    this.#bytes.set(bytes, this.#size);
    for (let index = 0, start = 0; index < ends.length; start = ends[index++]) {
      this.#spans[2 * this.#count] = this.#size + start;
      this.#spans[2 * this.#count++ + 1] = this.#size + ends[index];
    }
    this.#size += bytes.length;
  }

  /** A view of all that it holds. */
  get texts(): Texts {
    return { bytes: this.#bytes.subarray(0, this.#size), spans: this.#spans.subarray(0, 2 * this.#count) };
  }

  /** A copy of all that it holds, after which it is empty. */
  take(): Texts {
    const { bytes, spans } = this.texts;
    this.#count = 0;
    this.#size = 0;
    return { bytes: bytes.slice(), spans: spans.slice() };
  }
}

export class Holder {
  readonly #batch: Batch;
  readonly #printer: Printer;
  readonly #keepsNames: boolean;
  readonly #printed = new GrowingTexts();
  readonly #versions = new GrowingTexts();
  readonly #names = new GrowingTexts();

  constructor(batch: Batch, template: Template | undefined, keepsNames: boolean) {
    this.#batch = batch;
    this.#printer = new Printer(batch, template);
    this.#keepsNames = keepsNames;
  }

  addMarked(): void {
    const ends: number[] = [];
    let end = 0;
    this.#printer.printMarkedWithLengths((length) => {
      end += length;
      ends.push(end);
    });
    this.#printed.add(this.#printer.take(), ends);
    const versions = this.#batch.marks.gather('version');
    this.#versions.add(versions.bytes, versions.ends);
    if (!this.#keepsNames) return;
    const names = this.#batch.marks.gather('name');
    this.#names.add(names.bytes, names.ends);
  }

  take(): Held {
    const versions = this.#versions.take();
    return {
      count: versions.spans.length / 2,
      printed: this.#printed.take(),
      versions,
      names: this.#names.take(),
    };
  }
}
