// The input's own columns, for the marked rows of a batch. They lie beside the rows, where a printer finds them.

import { Dictionary } from './dictionary.js';
import * as layout from './generated/layout.js';
import { Region } from './kernel.js';
import type { Marks } from './marks.js';
import type { Pointer } from './pointer.js';
import type { RowKernel } from './row-kernel.js';
import type { OwnCell } from './rows.js';
import { textsOf } from './text.js';

/** The slot whose cell stands for all the members of a JSON row that have no slot. */
export const OTHER_MEMBERS = 0;

interface Marked {
  readonly kernel: RowKernel;
  readonly count: number;
  readonly marks: Marks;
}

export class OwnCells {
  readonly #batch: Marked;
  readonly #headings: readonly string[];
  readonly #keys: Dictionary;
  readonly #table: Region;
  /** For each slot, the texts that were set from outside the kernel. */
  readonly #texts: Region[];

  /** The headings have the slots from 1 on. */
  constructor(batch: Marked, headings: readonly string[]) {
    const { kernel } = batch;
    this.#batch = batch;
    this.#headings = headings;
    this.#keys = new Dictionary(kernel);
    this.#keys.internAll(textsOf(headings));
    this.#table = new Region(kernel);
    this.#texts = headings.map(() => new Region(kernel));
  }

  /** @internal */
  get pointer(): Pointer {
    return this.#table.pointer;
  }

  /** 0 if it has none. */
  slotOf(heading: string): number {
    return this.#headings.indexOf(heading) + 1;
  }

  #wordOf(row: number, slot: number): number {
    const width = this.#headings.length + 1;
    return (this.pointer + layout.CELLS_HEADER + (row * width + slot) * layout.CELL_SIZE) >>> 2;
  }

  /** Makes every cell of the batch's rows absent. */
  clear(): void {
    const { kernel, count } = this.#batch;
    const width = this.#headings.length + 1;
    const size = layout.CELLS_HEADER + count * width * layout.CELL_SIZE;
    const start = this.#table.reserve(size);
    kernel.bytes.fill(0, start, start + size);
    kernel.words[(start + layout.CELLS_KEYS) >>> 2] = this.#keys.pointer;
    kernel.words[(start + layout.CELLS_WIDTH) >>> 2] = width;
  }

  /** Sets one column of the marked rows. */
  fill(heading: string, cellOf: (row: number) => OwnCell | undefined): void {
    const { kernel, marks } = this.#batch;
    const slot = this.slotOf(heading);
    const [words, forms, texts]: [number[], number[], string[]] = [[], [], []];
    marks.forEach((row) => {
      const cell = cellOf(row);
      if (cell === undefined) return;
      words.push(this.#wordOf(row, slot));
      forms.push(typeof cell === 'string' ? layout.FORM_TEXT : layout.FORM_JSON);
      texts.push(typeof cell === 'string' ? cell : cell.json);
    });
    const { bytes, spans } = textsOf(texts);
    const start = this.#texts[slot - 1].load(bytes);
    for (const [index, word] of words.entries()) {
      kernel.words[word] = start + spans[2 * index];
      kernel.words[word + 1] = start + spans[2 * index + 1];
      kernel.words[word + layout.CELL_FORM / 4] = forms[index];
    }
  }

  /** Whether any row has a value in this column. */
  has(heading: string): boolean {
    const { kernel, count } = this.#batch;
    const slot = this.slotOf(heading);
    for (let row = 0; row < count; row++) if (kernel.words[this.#wordOf(row, slot)] !== 0) return true;
    return false;
  }
}
