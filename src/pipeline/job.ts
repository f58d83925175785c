// What the pipeline is handed. It knows no job by name.

import type { Dump } from '../inputs/dump.js';
import type { Batch } from '../kernel/batch.js';
import type { Dictionary } from '../kernel/dictionary.js';
import type { NameRule } from '../kernel/marks.js';
import type { OwnCells } from '../kernel/own-cells.js';
import type { Rows } from '../kernel/rows.js';

/** What a job makes of one chunk. */
export interface ChunkOutput<Extra = unknown> {
  /** Text to print. It is good only until the next output is asked for. */
  readonly bytes: Uint8Array;
  /** How many rows of the answer that is. */
  readonly count: number;
  /** Whatever else the job gives. It is copied from thread to thread. */
  readonly extra: Extra;
}

/** Fills in the input's own columns for the marked rows. Returns the first key of JSON that the cells have no slot for. */
export type CellReader = (cells: OwnCells) => string | undefined;

/** A job on one thread. Its output depends on the rows alone, and not on where the chunks end. */
export interface Handler<Extra> {
  /** Works on the rows that the batch holds now. May throw `Unreadable`. */
  take(readCells: CellReader): void;
  /** For a job that asks nothing of names: with the bad rows marked, marks those whose version alone does not keep them out of the answer. */
  readonly markVersions?: (() => void) | undefined;
  /** For a job with no `markVersions`: the only packages whose good rows it needs, if it has such a list. */
  readonly packages?: Dictionary | undefined;
  /** What the batches since the last call came to. */
  finish(): ChunkOutput<Extra>;
}

export interface Needs {
  /** Whether sloppy versions are good rows. */
  readonly loose: boolean;
  readonly names: NameRule;
  /** If given, only the edges that may ask for this package are needed. */
  readonly dependency?: string;
  /** Whether each row should have its `file`. */
  readonly file?: boolean;
  /** How many times as long as a plain filter it takes, which decides when threads pay. 1 by default. */
  readonly effort?: number;
}

/** The answer for a dump that need not be gone through row by row. */
export interface IndexAnswer<Extra> {
  /** How many rows the dump has. */
  readonly rows: number;
  readonly outputs: Iterable<ChunkOutput<Extra>>;
  /** The rows that the job must still see, if any. */
  readonly rest?: Iterable<Rows>;
}

/** `Settings` are plain data, so that each thread can start the job for itself. */
export interface Job<Settings, Extra = undefined> {
  /** Under this name a worker finds it. */
  readonly name: string;
  needs(settings: Settings): Needs;
  start(settings: Settings, batch: Batch): Handler<Extra>;
  fromIndex?(settings: Settings, dump: Dump): IndexAnswer<Extra> | undefined;
}
