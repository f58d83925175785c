// The edges of a registry, from either end.

import type { Spec } from '../npm/spec.js';
import { overlaps, type VersionSet } from '../range/set.js';
import { withRoom } from './build/arrays.js';
import { lowerBoundNear } from './column.js';
import type { Columns } from './columns.js';
import { findLatestRow } from './latest.js';
import { KIND_BITS, KIND_MASK } from './layout.js';

export type EdgeVisitor = (row: number, pair: number, kind: number) => void;

/** How many values of a column are read at once in a pass over all of it. */
const STRIDE = 2 ** 16;

export function requireEdges(columns: Columns): void {
  if (!columns.hasEdges)
    throw new TypeError('this registry holds no edges; read it from an index, or with `edges: true`');
}

/** Gives a function that finds a row's package, and is quickest where the rows ascend. */
export function trackPackages(columns: Columns): (row: number) => number {
  let [id, first, end] = [0, 0, 0];
  return (row) => {
    if (row < first || row >= end) {
      id = lowerBoundNear(columns.raw.firstRow, row + 1, row < first ? 0 : id) - 1;
      first = columns.firstRow(id);
      end = columns.firstRow(id + 1);
    }
    return id;
  };
}

/** Walks the rows of one package in order, and knows the edges of each. */
export class EdgeWalker {
  readonly #columns: Columns;
  #next = 0;
  #end = 0;
  /** Two numbers for each run that is open: its pair and kind as one, by which they ascend, and the end of its rows. */
  #open = new Uint32Array(0);
  #size = 0;
  #spare = new Uint32Array(0);

  constructor(columns: Columns) {
    this.#columns = columns;
  }

  beginPackage(id: number): void {
    this.#next = this.#columns.raw.firstNeed.at(id);
    this.#end = this.#columns.raw.firstNeed.at(id + 1);
    this.#size = 0;
  }

  /** Call it for every row of the package, in order. */
  visit(row: number, visitor?: EdgeVisitor): void {
    const { needRows, needPairs, needShapes } = this.#columns.raw;
    const first = this.#next;
    while (this.#next < this.#end && needRows.at(this.#next) === row) this.#next++;
    if (visitor === undefined && first === this.#next) return;
    const open = this.#open;
    const merged = withRoom(this.#spare, this.#size + 2 * (this.#next - first));
    let size = 0;
    let at = 0;
    // One more turn than there are new runs, to carry over the open ones that come after the last.
    for (let need = first; need <= this.#next; need++) {
      const isNew = need < this.#next;
      const shape = isNew ? needShapes.at(need) : 0;
      const edge = isNew ? (needPairs.at(need) << KIND_BITS) | (shape & KIND_MASK) : 0;
      for (; at < this.#size && (!isNew || open[at] < edge); at += 2) {
        if (open[at + 1] <= row) continue;
        merged[size++] = open[at];
        merged[size++] = open[at + 1];
      }
      if (!isNew) break;
      merged[size++] = edge;
      merged[size++] = row + (shape >>> KIND_BITS);
    }
    this.#open = merged;
    this.#size = size;
    this.#spare = open;
    for (at = 0; visitor && at < size; at += 2)
      visitor(row, merged[at] >>> KIND_BITS, merged[at] & KIND_MASK);
  }
}

/** The edges of one row. It goes through the runs of the row's package, so for all of them use an `EdgeWalker`. */
export function listEdges(columns: Columns, row: number): { pair: number; kind: number }[] {
  const { firstNeed, needRows, needPairs, needShapes } = columns.raw;
  const id = columns.packageOf(row);
  const edges: { pair: number; kind: number }[] = [];
  for (
    let need = firstNeed.at(id), end = firstNeed.at(id + 1);
    need < end && needRows.at(need) <= row;
    need++
  ) {
    const shape = needShapes.at(need);
    if (row < needRows.at(need) + (shape >>> KIND_BITS))
      edges.push({ pair: needPairs.at(need), kind: shape & KIND_MASK });
  }
  return edges.sort((a, b) => a.pair - b.pair);
}

/** The pairs that ask for the package with a spec that passes the test. */
export function pairsAsking(columns: Columns, name: string, test: (spec: Spec) => boolean): number[] {
  const id = columns.find(name);
  const pairs: number[] = [];
  if (id < 0) return pairs;
  for (let pair = columns.firstPair(id), end = columns.firstPair(id + 1); pair < end; pair++) {
    if (test(columns.specOf(pair))) pairs.push(pair);
  }
  return pairs;
}

/** What `dependents` asks of a spec: that it has a version of the set, or with `invert` that it has none. */
export function isSought(spec: Spec, versions: VersionSet, invert: boolean): boolean {
  return spec.kind === 'range' && overlaps(spec.versions, versions) !== invert;
}

/** How many edges of these kinds the pairs have. */
export function countPairEdges(columns: Columns, pairs: readonly number[], kinds: number): number {
  let count = 0;
  for (const pair of pairs) {
    for (let start = columns.firstRun(pair), end = columns.firstRun(pair + 1); start < end; start += STRIDE) {
      const shapes = columns.raw.runShapes.read(start, Math.min(start + STRIDE, end));
      for (let at = 0; at < shapes.length; at++) {
        if (kinds & (1 << (shapes[at] & KIND_MASK))) count += shapes[at] >>> KIND_BITS;
      }
    }
  }
  return count;
}

/** Edges in the order of their dependents' rows. Edge i is of row `rows[i]`, and so on. */
export interface EdgeList {
  readonly rows: Uint32Array;
  readonly pairs: Uint32Array;
  readonly kinds: Uint8Array;
}

/** The edges of these kinds that the pairs have, which must ascend. With `latest`, those of each package's latest release. */
export function listPairEdges(
  columns: Columns,
  pairs: readonly number[],
  kinds: number,
  latest = false,
): EdgeList {
  // Each edge is sorted as one number, whose high half is its row.
  const room = new BigUint64Array(countPairEdges(columns, pairs, kinds));
  const halves = new Uint32Array(room.buffer);
  const findPackage = trackPackages(columns);
  let at = 0;
  for (const pair of pairs) {
    for (let run = columns.firstRun(pair), end = columns.firstRun(pair + 1); run < end; run++) {
      const kind = columns.runKind(run);
      if (!(kinds & (1 << kind))) continue;
      const first = columns.runRow(run);
      const only = latest ? findLatestRow(columns, findPackage(first)) : undefined;
      for (let row = first, last = first + columns.runLength(run); row < last; row++) {
        if ((only ?? row) !== row) continue;
        halves[at++] = (pair << KIND_BITS) | kind;
        halves[at++] = row;
      }
    }
  }
  const keys = room.subarray(0, at / 2).sort();
  const list = {
    rows: new Uint32Array(keys.length),
    pairs: new Uint32Array(keys.length),
    kinds: new Uint8Array(keys.length),
  };
  for (let edge = 0; edge < keys.length; edge++) {
    list.rows[edge] = halves[2 * edge + 1];
    list.pairs[edge] = halves[2 * edge] >>> KIND_BITS;
    list.kinds[edge] = halves[2 * edge] & KIND_MASK;
  }
  return list;
}

/** How many edges of these kinds there are whose dependent was published by then. */
export function countEdges(columns: Columns, kinds: number, before: number): number {
  const { totals, raw } = columns;
  if (before >= totals.latest || !columns.hasTimes)
    return totals.edges.reduce((sum, count, kind) => (kinds & (1 << kind) ? sum + count : sum), 0);
  let count = 0;
  // For a stretch of rows, how many of those before each are in time. Runs ascend by their first row.
  const inTime = new Uint32Array(2 * STRIDE + 1);
  let first = 0;
  let end = 0;
  for (let start = 0; start < raw.needRows.length; start += STRIDE) {
    const stop = Math.min(start + STRIDE, raw.needRows.length);
    const rows = raw.needRows.read(start, stop);
    const shapes = raw.needShapes.read(start, stop);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      const length = shapes[at] >>> KIND_BITS;
      if (row + length > end) {
        first = row;
        end = Math.min(row + 2 * STRIDE, columns.rowCount);
        const times = raw.rowTimes.read(first, end);
        for (let index = 0; index < times.length; index++)
          inTime[index + 1] = inTime[index] + (times[index] <= before ? 1 : 0);
      }
      if (kinds & (1 << (shapes[at] & KIND_MASK)))
        count += inTime[row + length - first] - inTime[row - first];
    }
  }
  return count;
}
