// Gives out the rows that were held back, once all are known.

import { LimitError, MEBIBYTE } from '../../kernel/limits.js';
import type { Texts } from '../../kernel/rows.js';
import { sortVersions } from '../../kernel/sort.js';
import { toUtf8 } from '../../source/encoding.js';
import { BestRows } from './best.js';
import { GrowingTexts, type Held } from './held.js';
import type { FilterSettings } from './settings.js';

/** Rows to print, under the header of the table that they came from. */
export interface PrintedRows {
  readonly header: string;
  readonly bytes: Uint8Array;
  readonly count: number;
}

const PAGE_BYTES = MEBIBYTE;
const MAX_HELD_BYTES = 2048 * MEBIBYTE;

function findEnds({ spans }: Texts): Uint32Array {
  return spans.filter((_, index) => index % 2 === 1);
}

export class Arranger {
  readonly #sorts: boolean;
  readonly #best: BestRows | undefined;
  readonly #printed = new GrowingTexts();
  readonly #versions = new GrowingTexts();
  /** Each header, with the first row that has it. */
  readonly #headers: { header: string; first: number }[] = [];

  constructor({ extreme, sort = false }: FilterSettings) {
    this.#sorts = sort;
    this.#best = extreme && new BestRows(extreme);
  }

  #hold(
    header: string,
    printed: Uint8Array,
    printedEnds: ArrayLike<number>,
    versions: Uint8Array,
    versionEnds: ArrayLike<number>,
  ): void {
    const { bytes, spans } = this.#printed.texts;
    if (bytes.length + printed.length > MAX_HELD_BYTES)
      throw new LimitError('the rows to sort are over the limit of 2 GiB');
    if (this.#headers.at(-1)?.header !== header) this.#headers.push({ header, first: spans.length / 2 });
    this.#printed.add(printed, printedEnds);
    this.#versions.add(versions, versionEnds);
  }

  add(held: Held, header: string): void {
    const { printed, versions } = held;
    if (this.#best) this.#best.add(held, header);
    else this.#hold(header, printed.bytes, findEnds(printed), versions.bytes, findEnds(versions));
  }

  #headerOf(row: number): string {
    let [low, high] = [0, this.#headers.length];
    while (high - low > 1) {
      const middle = (low + high) >>> 1;
      if (this.#headers[middle].first <= row) low = middle;
      else high = middle;
    }
    return this.#headers[low].header;
  }

  *pages(): Generator<PrintedRows> {
    for (const { header, text, version } of this.#best?.rows ?? []) {
      const [printed, versions] = [Buffer.from(text), Buffer.from(version)];
      this.#hold(header, printed, [printed.length], versions, [versions.length]);
    }
    const { bytes, spans } = this.#printed.texts;
    const order = this.#sorts ? sortVersions(this.#versions.texts, true).order : undefined;
    let room = new Uint8Array(PAGE_BYTES);
    for (let next = 0; next < spans.length / 2; ) {
      const first = next;
      const header = this.#headerOf(order?.[next] ?? next);
      let used = 0;
      for (; next < spans.length / 2; next++) {
        const row = order?.[next] ?? next;
        const [start, end] = [spans[2 * row], spans[2 * row + 1]];
        if (used === 0 && end - start > room.length) room = new Uint8Array(end - start);
        if (used + end - start > room.length || this.#headerOf(row) !== header) break;
        for (let at = start; at < end; at++) room[used++] = bytes[at];
      }
      yield { header, bytes: toUtf8(room.subarray(0, used)), count: next - first };
    }
  }
}
