// Edges in the order of the rows that declare them, worked out from their runs.
// An edge here is its pair, shifted left by `KIND_BITS`, plus its kind.

import { withRoom } from './build/arrays.js';
import { lowerBound } from './column.js';
import type { Columns } from './columns.js';
import { trackPackages } from './edges.js';
import { findLatestRow } from './latest.js';
import { KIND_BITS, KIND_MASK, MAX_RUN_LENGTH } from './layout.js';

export type EdgeVisitor = (row: number, pair: number, kind: number) => void;

const NEVER = 2 ** 31 - 1;

/** Which edges are wanted. By default all are. */
export interface EdgeRules {
  /** A bit for each kind. */
  readonly kinds?: number;
  /** Only those of each package's latest release. */
  readonly latest?: boolean;
  /** Only those of releases that were published by then. */
  readonly before?: number;
}

/** After one of the `begin…` methods, it goes up through the rows: by `next`, or by `visit`. */
export class EdgeWalker {
  // Where `next` has come to: the rows of package `id` from `first` up to `end` all have the same `size` edges.
  id = 0;
  first = 0;
  end = 0;
  size = 0;
  /** Two numbers for each of them, ascending: the edge, and the end of its run. */
  open = new Int32Array(0);
  #spare = new Int32Array(0);
  /** The first row at which an open run has ended. */
  #expiry = 0;
  /** Three numbers for each run, by the first two: its first row, its edge, and the end of its rows. */
  #runs = new Int32Array(0);
  #next = 0;
  #filled = 0;
  #lastRow = NEVER;
  #latestRow: number | undefined;
  readonly #columns: Columns;
  readonly #rules: Required<EdgeRules>;
  readonly #findPackage: (row: number) => number;

  constructor(columns: Columns, { kinds = -1, latest = false, before = Infinity }: EdgeRules = {}) {
    this.#columns = columns;
    this.#rules = { kinds, latest, before };
    this.#findPackage = trackPackages(columns);
  }

  #begin(runs: number, first = 0, end = NEVER): void {
    this.#runs = withRoom(this.#runs, 3 * runs);
    this.#next = this.#filled = this.#expiry = this.size = 0;
    this.end = first;
    this.#lastRow = end;
  }

  #addRun(row: number, pair: number, shape: number): void {
    if (!(this.#rules.kinds & (1 << (shape & KIND_MASK)))) return;
    const runs = this.#runs;
    const at = this.#filled;
    runs[at] = row;
    runs[at + 1] = (pair << KIND_BITS) | (shape & KIND_MASK);
    runs[at + 2] = row + (shape >>> KIND_BITS);
    this.#filled = at + 3;
  }

  #addNeeds(first: number, end: number): void {
    const { needRows, needPairs, needShapes } = this.#columns.raw;
    const rows = needRows.read(first, end);
    const pairs = needPairs.read(first, end);
    const shapes = needShapes.read(first, end);
    for (let run = 0; run < rows.length; run++) this.#addRun(rows[run], pairs[run], shapes[run]);
  }

  beginPackage(id: number): this {
    const { firstNeed } = this.#columns.raw;
    this.#begin(firstNeed.at(id + 1) - firstNeed.at(id));
    this.#addNeeds(firstNeed.at(id), firstNeed.at(id + 1));
    return this;
  }

  /** The rows from `first` up to `end`, of any packages. There must be at least one. */
  beginRows(first: number, end: number): this {
    const columns = this.#columns;
    const { firstNeed, needRows } = columns.raw;
    const findNeed = (id: number, row: number): number =>
      lowerBound(needRows, row, firstNeed.at(id), firstNeed.at(id + 1));
    const from = findNeed(columns.packageOf(first), first - MAX_RUN_LENGTH);
    const to = findNeed(columns.packageOf(end - 1), end);
    this.#begin(to - from, first, end);
    this.#addNeeds(from, to);
    return this;
  }

  /** The edges that have one of these pairs, which must ascend. */
  beginPairs(pairs: readonly number[]): this {
    const columns = this.#columns;
    const count = pairs.reduce((sum, pair) => sum + columns.firstRun(pair + 1) - columns.firstRun(pair), 0);
    // Each run is sorted as one number, whose high half is its row.
    const keys = new BigUint64Array(count);
    const halves = new Uint32Array(keys.buffer);
    const [pairOf, shapeOf] = [new Uint32Array(count), new Uint16Array(count)];
    let at = 0;
    for (const pair of pairs) {
      const [first, end] = [columns.firstRun(pair), columns.firstRun(pair + 1)];
      const rows = columns.raw.runRows.peek(first, end);
      shapeOf.set(columns.raw.runShapes.peek(first, end), at);
      pairOf.fill(pair, at, at + rows.length);
      for (let run = 0; run < rows.length; run++, at++) {
        halves[2 * at] = at;
        halves[2 * at + 1] = rows[run];
      }
    }
    keys.sort();
    this.#begin(count);
    for (at = 0; at < 2 * count; at += 2)
      this.#addRun(halves[at + 1], pairOf[halves[at]], shapeOf[halves[at]]);
    return this;
  }

  #nextStart(): number {
    return this.#next < this.#filled ? this.#runs[this.#next] : NEVER;
  }

  /** Closes the runs that have ended at `row`, and opens those that start together next, unless that is after it. */
  #merge(row: number): void {
    const { open } = this;
    const runs = this.#runs;
    const size = 2 * this.size;
    let next = this.#next;
    let last = next;
    while (last < this.#filled && runs[last] <= row && runs[last] === runs[next]) last += 3;
    const merged = withRoom(this.#spare, size + last - next);
    let filled = 0;
    let expiry = NEVER;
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
    this.open = merged;
    this.size = filled >> 1;
    this.#spare = open;
    this.#next = next;
    this.#expiry = expiry;
  }

  #moveTo(row: number): void {
    while (row >= this.#expiry || row >= this.#nextStart()) this.#merge(row);
  }

  /** Moves on to the next rows that have wanted edges. Returns whether there are any. */
  next(): boolean {
    const { latest, before } = this.#rules;
    for (let row = this.end; row < this.#lastRow; row = this.end) {
      this.#moveTo(row);
      this.first = row;
      this.end = Math.min(this.#expiry, this.#nextStart(), this.#lastRow);
      if (this.size === 0) continue;
      const id = this.#findPackage(row);
      if (id !== this.id) this.#latestRow = undefined;
      this.id = id;
      if (latest) {
        this.#latestRow ??= findLatestRow(this.#columns, id, before);
        if (this.#latestRow < row || this.#latestRow >= this.end) continue;
        this.first = this.#latestRow;
      }
      if (latest || before !== Infinity) this.end = this.first + 1;
      if (before === Infinity || this.#columns.timeOf(this.first) <= before) return true;
    }
    return false;
  }

  /** Gives the edges of a row, which must be later than the last. Only the rule about kinds counts here. */
  visit(row: number, visitor: EdgeVisitor): void {
    this.#moveTo(row);
    const { open, size } = this;
    for (let at = 0; at < 2 * size; at += 2) visitor(row, open[at] >>> KIND_BITS, open[at] & KIND_MASK);
  }

  /** Gives every wanted edge that is left. */
  visitAll(visitor: EdgeVisitor): void {
    while (this.next()) for (let row = this.first; row < this.end; row++) this.visit(row, visitor);
  }
}

/** The edges of one row. For many, use an `EdgeWalker`. */
export function listEdges(columns: Columns, row: number): { pair: number; kind: number }[] {
  const edges: { pair: number; kind: number }[] = [];
  new EdgeWalker(columns).beginRows(row, row + 1).visit(row, (_, pair, kind) => edges.push({ pair, kind }));
  return edges;
}
