// The edges that rows declare, worked out from their runs.

import { withRoom } from './build/arrays.js';
import { lowerBound } from './column.js';
import type { Columns } from './columns.js';
import { KIND_BITS, KIND_MASK, MAX_RUN_LENGTH } from './layout.js';

export type EdgeVisitor = (row: number, pair: number, kind: number) => void;

/** Goes up through a stretch of rows. An edge here is its pair and its kind as one number. */
export class EdgeWalker {
  readonly #columns: Columns;
  /** Three numbers for each run of the stretch: its first row, its edge, and the end of its rows. */
  #runs = new Uint32Array(0);
  #next = 0;
  #end = 0;
  /** The last two of those for each run that is open, by their edges. */
  #open = new Uint32Array(0);
  #size = 0;
  #spare = new Uint32Array(0);
  /** The first row at which an open run has ended. */
  #expiry = 0;

  constructor(columns: Columns) {
    this.#columns = columns;
  }

  #load(first: number, end: number): void {
    const { needRows, needPairs, needShapes } = this.#columns.raw;
    const rows = needRows.read(first, end);
    const pairs = needPairs.read(first, end);
    const shapes = needShapes.read(first, end);
    const runs = withRoom(this.#runs, 3 * rows.length);
    for (let run = 0; run < rows.length; run++) {
      runs[3 * run] = rows[run];
      runs[3 * run + 1] = (pairs[run] << KIND_BITS) | (shapes[run] & KIND_MASK);
      runs[3 * run + 2] = rows[run] + (shapes[run] >>> KIND_BITS);
    }
    this.#runs = runs;
    this.#end = 3 * rows.length;
    this.#next = this.#size = this.#expiry = 0;
  }

  beginPackage(id: number): void {
    const { firstNeed } = this.#columns.raw;
    this.#load(firstNeed.at(id), firstNeed.at(id + 1));
  }

  /** The rows from `first` up to `end`, of any packages. There must be at least one. */
  beginRows(first: number, end: number): void {
    const columns = this.#columns;
    const { firstNeed, needRows } = columns.raw;
    const findRun = (id: number, row: number): number =>
      lowerBound(needRows, row, firstNeed.at(id), firstNeed.at(id + 1));
    this.#load(
      findRun(columns.packageOf(first), first - MAX_RUN_LENGTH),
      findRun(columns.packageOf(end - 1), end),
    );
  }

  /** Closes the runs that have ended at `row`, and opens those that start together next, unless that is after it. */
  #advance(row: number): void {
    const runs = this.#runs;
    const open = this.#open;
    const size = this.#size;
    let next = this.#next;
    let last = next;
    while (last < this.#end && runs[last] <= row && runs[last] === runs[next]) last += 3;
    const merged = withRoom(this.#spare, size + last - next);
    let filled = 0;
    let expiry = 2 ** 32 - 1;
    for (let at = 0; at < size || next < last; ) {
      const isNew = at === size || (next < last && runs[next + 1] < open[at]);
      const end = isNew ? runs[next + 2] : open[at + 1];
      if (end > row) {
        merged[filled++] = isNew ? runs[next + 1] : open[at];
        merged[filled++] = end;
        expiry = Math.min(expiry, end);
      }
      if (isNew) next += 3;
      else at += 2;
    }
    this.#open = merged;
    this.#size = filled;
    this.#spare = open;
    this.#next = next;
    this.#expiry = expiry;
  }

  /** Gives the row's edges by pair. Rows must come in order, and may be left out. */
  visit(row: number, visitor: EdgeVisitor): void {
    while (row >= this.#expiry || (this.#next < this.#end && this.#runs[this.#next] <= row))
      this.#advance(row);
    const open = this.#open;
    for (let at = 0, size = this.#size; at < size; at += 2)
      visitor(row, open[at] >>> KIND_BITS, open[at] & KIND_MASK);
  }
}

/** The edges of one row. For many, use an `EdgeWalker`. */
export function listEdges(columns: Columns, row: number): { pair: number; kind: number }[] {
  const edges: { pair: number; kind: number }[] = [];
  const walker = new EdgeWalker(columns);
  walker.beginRows(row, row + 1);
  walker.visit(row, (_, pair, kind) => edges.push({ pair, kind }));
  return edges;
}
