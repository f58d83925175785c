import { isPackageName, type RangeSpec, readSpec, type Spec } from '../npm/spec.js';
import { ArrayColumn, type Column, lowerBound, lowerBoundNear } from './column.js';
import type { Columns } from './columns.js';
import { admits, type Intervals, type RankSet, rowAtRank } from './intervals.js';
import { RowFlag } from './layout.js';
import { INVALID, NOT_REGISTRY, type Pick, UNKNOWN_PACKAGE, UNKNOWN_TAG, UNSATISFIED } from './pick.js';

/** A pick steps over this many rows that do not count. Past that, it lists those of the package that do. */
const MAX_STEPS = 24;
/** How many rows such lists may hold in all. */
const MAX_LISTED = 2 ** 24;

/** Picks versions by one rule, from the registry as it stood at one moment. */
export class Picker {
  readonly columns: Columns;
  readonly rule: Pick;
  /** In milliseconds, inclusive. */
  readonly before: number;
  readonly #candidates = new Map<number, Column>();
  #listed = 0;

  constructor(columns: Columns, rule: Pick, before = Infinity) {
    this.columns = columns;
    this.rule = rule;
    this.before = before;
  }

  /** Whether the row was published by then. */
  isInTime(row: number): boolean {
    return this.before === Infinity || this.columns.timeOf(row) <= this.before;
  }

  /** The package of this name, or the failure of every edge that asks for it. */
  find(name: unknown): number {
    if (typeof name !== 'string') return INVALID;
    const id = this.columns.find(name);
    if (id >= 0 && this.columns.isListed(id)) return id;
    return isPackageName(name) ? UNKNOWN_PACKAGE : INVALID;
  }

  /** The row that an edge takes, or its failure. `declared` is what `find` gave for the name that it declares. */
  resolve(declared: number, spec: Spec): number {
    if (spec.kind !== 'range' && spec.kind !== 'tag') return spec.kind === 'invalid' ? INVALID : NOT_REGISTRY;
    const id = spec.alias === undefined ? declared : this.find(spec.alias);
    return id < 0 ? id : this.pick(id, spec);
  }

  /** The row of package `id` that the spec takes, or `UNSATISFIED` or `UNKNOWN_TAG`. An alias is not looked at. */
  pick(id: number, spec: Spec): number {
    if (spec.kind === 'tag') return this.#pickTag(id, spec.text);
    if (spec.kind !== 'range') return UNSATISFIED;
    if (this.rule === 'npm') return this.#pickAsNpm(id, spec);
    return this.#best(id, spec.ranksIn(this.columns), this.rule === 'highest', 0);
  }

  #counts(row: number, without: number): boolean {
    return (this.columns.flagsOf(row) & (RowFlag.listed | without)) === RowFlag.listed && this.isInTime(row);
  }

  #pickTag(id: number, tag: string): number {
    const row = this.columns.taggedRow(id, tag);
    if (row < 0) return UNKNOWN_TAG;
    if (this.isInTime(row)) return this.#counts(row, 0) ? row : UNSATISFIED;
    const earlier = readSpec(`<=${this.columns.versionOf(row)}`);
    return earlier.kind === 'range' ? this.#pickAsNpm(id, earlier) : UNSATISFIED;
  }

  #pickAsNpm(id: number, spec: RangeSpec): number {
    const { columns } = this;
    if (spec.exact) return this.#spelled(id, spec.exact);
    const ranks = spec.ranksIn(columns);
    const latest = columns.taggedRow(id, 'latest');
    if (latest >= 0 && this.#counts(latest, RowFlag.deprecated)) {
      // Spelled exactly so, "any version" takes `latest` even if that is a prerelease.
      if (spec.text === '*' || spec.text === '' || admits(columns, ranks, latest)) return latest;
    }
    const current = this.#best(id, ranks, true, RowFlag.deprecated);
    return current >= 0 ? current : this.#best(id, ranks, true, 0);
  }

  /** Among the rows of one precedence, the one with this very text. */
  #spelled(id: number, exact: RangeSpec): number {
    const equals = exact.ranksIn(this.columns).releases;
    if (equals.length === 0) return UNSATISFIED;
    const end = rowAtRank(this.columns, id, equals[1]);
    for (let row = rowAtRank(this.columns, id, equals[0]); row < end; row++) {
      if (this.#counts(row, 0) && this.columns.versionOf(row) === exact.text) return row;
    }
    return UNSATISFIED;
  }

  /** The highest or lowest match that has none of the flags in `without`. Among equals, the first. */
  #best(id: number, ranks: RankSet, highest: boolean, without: number): number {
    const release = this.#extreme(id, ranks.releases, highest, without | RowFlag.prerelease);
    const other = this.#extreme(id, ranks.all, highest, without);
    if (!highest) return release < 0 || (other >= 0 && other < release) ? other : release;
    const last = Math.max(release, other);
    if (last < 0) return UNSATISFIED;
    let first = last;
    for (let row = last; this.columns.flagsOf(row) & RowFlag.tied; ) {
      if (this.#counts(--row, without)) first = row;
    }
    return first;
  }

  #extreme(id: number, intervals: Intervals, highest: boolean, without: number): number {
    const { rowRanks, firstRow } = this.columns.raw;
    for (let step = 0; step < intervals.length; step += 2) {
      const at = highest ? intervals.length - 2 - step : step;
      const last = firstRow.at(id + 1);
      const start = lowerBound(rowRanks, intervals[at], firstRow.at(id), last);
      const end = lowerBoundNear(rowRanks, intervals[at + 1], start, last);
      const row = this.#endOf(id, start, end, highest, without);
      if (row >= 0) return row;
    }
    return UNSATISFIED;
  }

  /** The last or first row from `start` up to `end` that counts. */
  #endOf(id: number, start: number, end: number, last: boolean, without: number): number {
    const steps = Math.min(end - start, MAX_STEPS);
    for (let step = 0; step < steps; step++) {
      const row = last ? end - 1 - step : start + step;
      if (this.#counts(row, without)) return row;
    }
    if (steps === end - start) return UNSATISFIED;
    const candidates = this.#candidatesOf(id, without);
    const at = last ? lowerBound(candidates, end) - 1 : lowerBound(candidates, start);
    const row = at >= 0 && at < candidates.length ? candidates.at(at) : UNSATISFIED;
    return row >= start && row < end ? row : UNSATISFIED;
  }

  #candidatesOf(id: number, without: number): Column {
    const key = id * 256 + without;
    let candidates = this.#candidates.get(key);
    if (candidates === undefined) {
      const rows: number[] = [];
      const end = this.columns.firstRow(id + 1);
      for (let row = this.columns.firstRow(id); row < end; row++)
        if (this.#counts(row, without)) rows.push(row);
      if (this.#listed > MAX_LISTED) {
        this.#candidates.clear();
        this.#listed = 0;
      }
      this.#listed += rows.length + MAX_STEPS;
      candidates = new ArrayColumn(Uint32Array.from(rows));
      this.#candidates.set(key, candidates);
    }
    return candidates;
  }
}
