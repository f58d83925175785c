import type { Batch } from '../../kernel/batch.js';

/** The best row so far of one package, for `--max` and `--min`. */
export interface Candidate {
  readonly name: string;
  readonly version: string;
  /** The row as it is to be printed. */
  readonly text: string;
}

/** What a job makes of one chunk. */
export interface Product {
  /** Good only until the next product is asked for. */
  readonly bytes: Uint8Array;
  /** How many rows of output that is. */
  readonly count: number;
  readonly candidates?: readonly Candidate[];
  /** How many edges to the package in question are by dist-tag. */
  readonly tagEdges?: number;
}

/** Works on whichever thread a chunk is split. Its product depends on the rows alone, not on how they are cut. */
export interface Job {
  take(batch: Batch): void;
  /** What the batches since the last call came to. */
  finish(): Product;
}
