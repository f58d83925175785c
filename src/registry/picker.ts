import { isPackageName, type RangeSpec, readSpec, type Spec } from '../npm/spec.js';
import type { Point } from '../range/order.js';
import { findLowest } from '../range/set.js';
import { BoundedMemo } from './bounded-memo.js';
import { ArrayColumn, type Column, lowerBound } from './column.js';
import type { Columns } from './columns.js';
import { findPlace } from './intervals.js';
import { RowFlag } from './layout.js';
import { INVALID, NOT_REGISTRY, type PickRule, UNKNOWN_PACKAGE, UNKNOWN_TAG, UNSATISFIED } from './pick.js';

/** A pick steps over this many rows that do not count. Past that, it lists those of the package that do. */
const MAX_STEPS = 24;
/** How many rows such lists may hold in all. */
const MAX_LISTED = 2 ** 22;

/** A version, or its place among the registry's distinct versions. */
type Bound = Point | number;
type BoundSet = Readonly<Record<'releases' | 'prereleases', readonly Bound[]>>;

/** What a row must be to count: its flags under `mask` are `flags`. */
interface FlagTest {
  readonly mask: number;
  readonly flags: number;
}

/** A set has a list of bounds for releases and one for prereleases, and each is searched for rows of its own kind. */
interface FlagTests {
  readonly release: FlagTest;
  readonly prerelease: FlagTest;
  readonly either: FlagTest;
}

function listedWithout(without: number): FlagTests {
  const mask = RowFlag.listed | without;
  return {
    release: { mask: mask | RowFlag.prerelease, flags: RowFlag.listed },
    prerelease: { mask: mask | RowFlag.prerelease, flags: RowFlag.listed | RowFlag.prerelease },
    either: { mask, flags: RowFlag.listed },
  };
}

const LISTED = listedWithout(0);
const CURRENT = listedWithout(RowFlag.deprecated);

/** Picks versions by one rule, from the registry as it stood at one moment. */
export class Picker {
  readonly columns: Columns;
  readonly rule: PickRule;
  /** In milliseconds, inclusive. */
  readonly before: number;
  readonly #candidates = new Map<number, Column>();
  #listed = 0;
  /** Null for a range that has come only once. */
  readonly #ranked = new BoundedMemo<string, BoundSet | null>();
  /** `resolveAll` asks about one range for many packages in a row. */
  #last: { readonly spec: RangeSpec; readonly bounds: BoundSet } | undefined;

  constructor(columns: Columns, rule: PickRule, before = Infinity) {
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
    return this.#best(id, this.#findBounds(spec), this.rule === 'highest', LISTED);
  }

  /** Ranks compare far more quickly than versions do, but finding them pays only for a range that comes again. */
  #findBounds(spec: RangeSpec): BoundSet {
    if (spec === this.#last?.spec) return this.#last.bounds;
    const { text, versions } = spec;
    const known = this.#ranked.get(text);
    if (known === undefined) this.#ranked.keep(text, null, text.length);
    if (known) this.#last = { spec, bounds: known };
    if (known !== null) return known ?? versions;
    const [releases, prereleases] = [versions.releases, versions.prereleases].map((bounds) =>
      bounds.map((point) => findPlace(this.columns, point, 0, this.columns.raw.versionKeys.length)),
    );
    return this.#ranked.keep(text, { releases, prereleases }, text.length) ?? versions;
  }

  #counts(row: number, { mask, flags }: FlagTest): boolean {
    return (this.columns.flagsOf(row) & mask) === flags && this.isInTime(row);
  }

  /** The first of a package's rows from `start` up to `end` that is at least this version. */
  #findRow(bound: Bound | undefined, start: number, end: number): number {
    const { rowRanks } = this.columns.raw;
    return typeof bound === 'number'
      ? lowerBound(rowRanks, bound, start, end)
      : findPlace(this.columns, bound, start, end, rowRanks);
  }

  #isAtLeast(row: number, bound: Bound | undefined): boolean {
    return this.#findRow(bound, row, row + 1) === row;
  }

  #pickTag(id: number, tag: string): number {
    const row = this.columns.taggedRow(id, tag);
    if (row < 0) return UNKNOWN_TAG;
    if (this.isInTime(row)) return this.#counts(row, LISTED.either) ? row : UNSATISFIED;
    const earlier = readSpec(`<=${this.columns.versionOf(row)}`);
    return earlier.kind === 'range' ? this.#pickAsNpm(id, earlier) : UNSATISFIED;
  }

  #pickAsNpm(id: number, spec: RangeSpec): number {
    const { columns } = this;
    if (spec.exact) return this.#spelled(id, spec.exact);
    const bounds = this.#findBounds(spec);
    const latest = columns.taggedRow(id, 'latest');
    if (latest >= 0 && this.#counts(latest, CURRENT.either)) {
      // Spelled exactly so, "any version" takes `latest` even if that is a prerelease.
      if (spec.text === '*' || spec.text === '' || this.#admits(bounds, latest)) return latest;
    }
    const current = this.#best(id, bounds, true, CURRENT);
    return current >= 0 ? current : this.#best(id, bounds, true, LISTED);
  }

  /** A version is in a set if it has reached an odd number of the bounds of its kind. */
  #admits({ releases, prereleases }: BoundSet, row: number): boolean {
    const bounds = this.columns.flagsOf(row) & RowFlag.prerelease ? prereleases : releases;
    let reached = 0;
    while (reached < bounds.length && this.#isAtLeast(row, bounds[reached])) reached++;
    return reached % 2 === 1 && this.columns.isValid(row);
  }

  /** Among the rows of one precedence, the one with this very text. */
  #spelled(id: number, { text, versions }: RangeSpec): number {
    const { columns } = this;
    const end = columns.firstRow(id + 1);
    const first = this.#findRow(findLowest(versions), columns.firstRow(id), end);
    for (let row = first; row < end && (row === first || columns.flagsOf(row) & RowFlag.tied); row++) {
      if (this.#counts(row, LISTED.either) && columns.isValid(row) && columns.versionOf(row) === text)
        return row;
    }
    return UNSATISFIED;
  }

  /** The highest or lowest match that counts. Among equals, the first. */
  #best(id: number, versions: BoundSet, highest: boolean, tests: FlagTests): number {
    const release = this.#extreme(id, versions.releases, highest, tests.release);
    const other = this.#extreme(id, versions.prereleases, highest, tests.prerelease);
    if (!highest) return release < 0 || (other >= 0 && other < release) ? other : release;
    const last = Math.max(release, other);
    if (last < 0) return UNSATISFIED;
    let first = last;
    for (let row = last; this.columns.flagsOf(row) & RowFlag.tied; ) {
      if (this.#counts(--row, tests.either)) first = row;
    }
    return first;
  }

  /** Only one bound of an interval is searched for. The nearest row that counts is then held to the other. */
  #extreme(id: number, bounds: readonly Bound[], highest: boolean, test: FlagTest): number {
    const intervals = (bounds.length + 1) >>> 1;
    for (let step = 0; step < intervals; step++) {
      const at = 2 * (highest ? intervals - 1 - step : step);
      const low = bounds[at];
      const high = at + 1 < bounds.length ? bounds[at + 1] : undefined;
      const first = this.columns.firstRow(id);
      const end = this.columns.firstRow(id + 1);
      const row = highest
        ? this.#findEnd(id, first, this.#findRow(high, first, end), true, test)
        : this.#findEnd(id, this.#findRow(low, first, end), end, false, test);
      if (row < 0) break;
      if (highest ? this.#isAtLeast(row, low) : !this.#isAtLeast(row, high)) return row;
    }
    return UNSATISFIED;
  }

  /** The last or first row from `start` up to `end` that counts. */
  #findEnd(id: number, start: number, end: number, last: boolean, test: FlagTest): number {
    const steps = Math.min(end - start, MAX_STEPS);
    for (let step = 0; step < steps; step++) {
      const row = last ? end - 1 - step : start + step;
      if (this.#counts(row, test)) return row;
    }
    if (steps === end - start) return UNSATISFIED;
    const candidates = this.#listCandidates(id, test);
    const at = last ? lowerBound(candidates, end) - 1 : lowerBound(candidates, start);
    const row = at >= 0 && at < candidates.length ? candidates.at(at) : UNSATISFIED;
    return row >= start && row < end ? row : UNSATISFIED;
  }

  #listCandidates(id: number, test: FlagTest): Column {
    const key = (id * 256 + test.mask) * 256 + test.flags;
    let candidates = this.#candidates.get(key);
    if (candidates === undefined) {
      const rows: number[] = [];
      const end = this.columns.firstRow(id + 1);
      for (let row = this.columns.firstRow(id); row < end; row++) if (this.#counts(row, test)) rows.push(row);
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
