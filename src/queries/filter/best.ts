// `--max` and `--min`: first the best row of each package in a batch, and then the best of those.

import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import type { Texts } from '../../kernel/rows.js';
import { readText } from '../../kernel/text.js';
import { beats, type Extreme } from '../../kernel/version.js';
import type { Held } from './held.js';

/** Gives the function that unmarks all but the best marked row of each package in the batch. */
export function keepBest(batch: Batch, extreme: Extreme): () => void {
  const names = new Dictionary(batch.kernel);
  const { marks } = batch;
  return () => {
    names.clear();
    const ids = marks.lookUp('name', names);
    // Rows with no name, whose id is -1, are one package with those whose name is empty.
    const nameless = names.intern('');
    const best = new Int32Array(names.size).fill(-1);
    marks.forEach((row) => {
      const id = ids[row] < 0 ? nameless : ids[row];
      const wins = best[id] < 0 || marks.beats(row, best[id], extreme);
      if (best[id] >= 0) marks.unmark(wins ? best[id] : row);
      if (wins) best[id] = row;
    });
  };
}

export interface BestRow {
  readonly version: string;
  readonly text: string;
  /** That of the table that the row comes from. */
  readonly header: string;
}

const textAt = ({ bytes, spans }: Texts, index: number): string =>
  readText(bytes, spans[2 * index], spans[2 * index + 1]);

/** A package's rows may lie anywhere in the input, so the best are known only at its end. */
export class BestRows {
  readonly #extreme: Extreme;
  /** A Map keeps the order of insertion, and a winner goes in afresh, so they come out in input order. */
  readonly #best = new Map<string, BestRow>();

  constructor(extreme: Extreme) {
    this.#extreme = extreme;
  }

  add({ count, names, versions, printed }: Held, header: string): void {
    for (let row = 0; row < count; row++) {
      const [name, version] = [textAt(names, row), textAt(versions, row)];
      const holder = this.#best.get(name);
      if (holder && !beats(version, holder.version, this.#extreme)) continue;
      this.#best.delete(name);
      this.#best.set(name, { version, text: textAt(printed, row), header });
    }
  }

  get rows(): Iterable<BestRow> {
    return this.#best.values();
  }
}
