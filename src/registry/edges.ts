// The edges of a registry, from the end that is asked for, and in sum.

import { groupBy } from '../npm/groups.js';
import { MISSING_SPEC, type Spec } from '../npm/spec.js';
import { overlaps, type VersionSet } from '../range/set.js';
import { lowerBoundNear } from './column.js';
import type { Columns } from './columns.js';
import { KIND_BITS, KIND_MASK } from './layout.js';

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

/** Cuts all rows into stretches of at most `mostRows`, each of which starts runs of about `edges` edges. */
export function* cutRows(columns: Columns, mostRows: number, edges: number): Generator<[number, number]> {
  const { needRows, needShapes } = columns.raw;
  const cuts: number[] = [];
  for (let start = 0, sum = 0; start < needShapes.length; start += STRIDE) {
    const shapes = needShapes.read(start, Math.min(start + STRIDE, needShapes.length));
    for (let at = 0; at < shapes.length; at++) {
      sum += shapes[at] >>> KIND_BITS;
      if (sum < edges) continue;
      cuts.push(needRows.at(start + at));
      sum = 0;
    }
  }
  let first = 0;
  for (const cut of [...cuts, columns.rowCount]) {
    for (; first < cut; first = Math.min(first + mostRows, cut))
      yield [first, Math.min(first + mostRows, cut)];
  }
}

/** The pairs that ask for the package, ascending. */
export function listPairs(columns: Columns, name: string): number[] {
  const id = columns.find(name);
  const [first, end] = id < 0 ? [0, 0] : [columns.firstPair(id), columns.firstPair(id + 1)];
  return Array.from({ length: end - first }, (_, at) => first + at);
}

/** What an edge on a package comes to in `dependents`. An `unknown` one has no range to judge, and may belong in the answer. */
export const EdgeFit = { other: 1, unknown: 2, sought: 3, noSpec: 4 } as const;

/** An edge is sought if its range has a version of the set, or with `invert` if it has none. */
export interface SoughtEdges {
  readonly name: string;
  readonly versions: VersionSet;
  readonly invert: boolean;
}

export function judgeSpec(spec: Spec, { versions, invert }: SoughtEdges): number {
  if (spec === MISSING_SPEC) return EdgeFit.noSpec;
  if (spec.kind === 'range')
    return overlaps(spec.versions, versions) === invert ? EdgeFit.other : EdgeFit.sought;
  // One from outside the registry can take no release at all.
  return spec.kind === 'tag' || invert ? EdgeFit.unknown : EdgeFit.other;
}

/** The pairs that ask for the package, by their `EdgeFit`. */
export function groupPairs(columns: Columns, sought: SoughtEdges): Map<number, number[]> {
  return groupBy(listPairs(columns, sought.name), (pair) => judgeSpec(columns.specOf(pair), sought));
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
