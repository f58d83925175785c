// Lays the pieces of a merge end to end, and works out the columns and totals that follow from them.

import { Kind, NO_TIME } from '../../kernel/rows.js';
import type { Numbers } from '../column.js';
import type { RegistryData } from '../columns.js';
import { type Arrays, KIND_BITS, KIND_MASK, PackageFlag, type RegistryTotals, RowFlag } from '../layout.js';
import { type Allocate, type ArrayType, accumulate } from './arrays.js';
import { type MergedShare, type MergeInput, Merger } from './merge.js';

/** For a column whose values count rows, tags or runs: a column that has one value for each of those. */
const COUNTED: Partial<Record<keyof MergedShare, keyof MergedShare>> = {
  firstRow: 'rowRanks',
  oddRows: 'rowRanks',
  tagRows: 'rowRanks',
  needRows: 'rowRanks',
  firstTag: 'tagNames',
  firstNeed: 'needRows',
};

class GrowingColumn<Values extends Numbers> {
  length: number;
  readonly #make: (room: number) => Values;
  #values: Values;

  constructor(make: (room: number) => Values, room: number, zeros: number) {
    this.length = zeros;
    this.#make = make;
    this.#values = make(room + zeros);
  }

  get values(): Values {
    return this.#values.subarray(0, this.length) as Values;
  }

  /** Adds `base` to each. */
  append(more: Numbers, base: number): void {
    const end = this.length + more.length;
    if (end > this.#values.length) {
      const { values } = this;
      this.#values = this.#make(2 * end);
      this.#values.set(values);
    }
    const values = this.#values;
    values.set(more, this.length);
    for (let at = this.length; base > 0 && at < end; at++) values[at] += base;
    this.length = end;
  }
}

/** The same runs by pair. */
function fileRuns(
  { needRows, needShapes, needPairs }: MergedShare,
  pairs: number,
  allocate: Allocate,
): Pick<Arrays, 'firstRun' | 'runRows' | 'runShapes'> {
  const count = needRows.length;
  // Two places late: filling the groups moves each start on by one place.
  const starts = allocate(Uint32Array, pairs + 2);
  for (let need = 0; need < count; need++) starts[needPairs[need] + 2]++;
  accumulate(starts);
  const runRows = allocate(Uint32Array, count);
  const runShapes = allocate(Uint16Array, count);
  for (let need = 0; need < count; need++) {
    const run = starts[needPairs[need] + 1]++;
    runRows[run] = needRows[need];
    runShapes[run] = needShapes[need];
  }
  return { firstRun: starts.subarray(0, -1), runRows, runShapes };
}

export class Assembler {
  readonly #allocate: Allocate;
  readonly #columns: { readonly [Name in keyof MergedShare]: GrowingColumn<MergedShare[Name]> };
  readonly #sorted: Omit<Arrays, keyof MergedShare | keyof ReturnType<typeof fileRuns>>;
  readonly #totals: { -readonly [Name in keyof RegistryTotals]: RegistryTotals[Name] };
  readonly #edges = Object.values(Kind).map(() => 0);
  readonly #badTime: string | undefined;

  /** It keeps nothing of the log, which is the largest thing here, and can go before the last columns are made. */
  constructor({ lists, log, most, unread, badTime }: MergeInput, allocate: Allocate) {
    const { names, specs, versions, pairs } = lists;
    const column = <Values extends Numbers>(Type: ArrayType<Values>, room = 0, zeros = 0) =>
      new GrowingColumn((length) => allocate(Type, length), room, zeros);
    this.#allocate = allocate;
    this.#badTime = badTime;
    this.#columns = {
      packageFlags: column(Uint8Array, names.count),
      firstRow: column(Uint32Array, names.count, 1),
      firstTag: column(Uint32Array, names.count, 1),
      firstNeed: column(Uint32Array, names.count, 1),
      rowRanks: column(Uint32Array, most.rows),
      rowFlags: column(Uint8Array, most.rows),
      rowTimes: column(Float64Array, log.hasTimes ? most.rows : 0),
      oddRows: column(Uint32Array),
      tagNames: column(Uint32Array),
      tagRows: column(Uint32Array),
      needRows: column(Uint32Array, most.edges),
      needShapes: column(Uint16Array, most.edges),
      needPairs: column(Uint32Array, most.edges),
    };
    this.#sorted = {
      nameStarts: names.starts,
      nameBytes: names.bytes,
      versionStarts: versions.starts,
      versionBytes: versions.bytes,
      versionKeys: versions.keys,
      versionFlags: versions.flags,
      versionUses: allocate(Uint32Array, versions.count),
      specStarts: specs.starts,
      specBytes: specs.bytes,
      firstPair: pairs.firstPair,
      pairNames: pairs.pairNames,
      pairSpecs: pairs.pairSpecs,
    };
    const counts = { packages: 0, versions: 0, removed: 0, deprecated: 0, dated: 0, manifests: 0 };
    this.#totals = { ...counts, earliest: Infinity, latest: -Infinity, unread, edges: this.#edges };
  }

  #count({ packageFlags, rowRanks, rowFlags, rowTimes, needShapes }: MergedShare): void {
    const totals = this.#totals;
    const { versionUses } = this.#sorted;
    for (const flags of packageFlags) if (flags & PackageFlag.listed) totals.packages++;
    for (let row = 0; row < rowFlags.length; row++) {
      const flags = rowFlags[row];
      if (flags & RowFlag.removed) totals.removed++;
      if (!(flags & RowFlag.listed)) continue;
      totals.versions++;
      if (flags & RowFlag.deprecated) totals.deprecated++;
      if (flags & RowFlag.hasEdges) totals.manifests++;
      versionUses[rowRanks[row]]++;
    }
    for (let row = 0; row < rowTimes.length; row++) {
      const time = rowTimes[row];
      if (time === NO_TIME) continue;
      totals.dated++;
      if (time < totals.earliest) totals.earliest = time;
      if (time > totals.latest) totals.latest = time;
    }
    for (let run = 0; run < needShapes.length; run++)
      this.#edges[needShapes[run] & KIND_MASK] += needShapes[run] >>> KIND_BITS;
  }

  /** Takes each share's piece, in order. */
  add(piece: MergedShare): void {
    const columns = this.#columns;
    const names = Object.keys(columns) as (keyof MergedShare)[];
    const bases = names.map((name) => (COUNTED[name] ? columns[COUNTED[name]].length : 0));
    for (const [at, name] of names.entries()) columns[name].append(piece[name], bases[at]);
    this.#count(piece);
  }

  finish(): RegistryData {
    const entries = Object.entries(this.#columns).map(([name, { values }]) => [name, values]);
    const whole = Object.fromEntries(entries) as MergedShare;
    const runs = fileRuns(whole, this.#sorted.pairNames.length, this.#allocate);
    return {
      arrays: { ...this.#sorted, ...whole, ...runs },
      totals: this.#totals.dated > 0 ? this.#totals : { ...this.#totals, earliest: 0, latest: 0 },
      badTime: this.#badTime,
    };
  }
}

/** Merges every share on this thread. */
export function mergeAll(plan: MergeInput, allocate: Allocate): Assembler {
  const [merger, assembler] = [new Merger(plan), new Assembler(plan, allocate)];
  for (const share of plan.shares) assembler.add(merger.merge(share));
  return assembler;
}
