import { beats, type Extreme } from '../kernel/version.js';
import type { Candidate } from '../pipeline/jobs/job.js';

const BATCH_ROWS = 4096;

/** The highest or lowest row of each package. Its rows may lie anywhere, so these are known only at the end. */
export class BestRows {
  readonly #extreme: Extreme;
  /** A Map keeps the order of insertion, and a winner goes in afresh, so they come out in input order. */
  readonly #best = new Map<string, { version: string; text: string; header: string }>();

  constructor(extreme: Extreme) {
    this.#extreme = extreme;
  }

  /** `header` is that of the table that the candidates come from. */
  consider(candidates: readonly Candidate[], header: string): void {
    for (const { name, version, text } of candidates) {
      const holder = this.#best.get(name);
      if (holder && !beats(version, holder.version, this.#extreme)) continue;
      this.#best.delete(name);
      this.#best.set(name, { version, text, header });
    }
  }

  /** The winners as they are to be printed, in runs that share a header. */
  *batches(): Generator<{ header: string; rows: string[] }> {
    let batch = { header: '', rows: [] as string[] };
    for (const { text, header } of this.#best.values()) {
      if (header !== batch.header || batch.rows.length === BATCH_ROWS) {
        yield batch;
        batch = { header, rows: [] };
      }
      batch.rows.push(text);
    }
    yield batch;
  }
}
