import { NO_TIME } from '../kernel/rows.js';
import { MISSING_SPEC, readSpec, type Spec } from '../npm/spec.js';
import { BoundedMemo } from './bounded-memo.js';
import { ArrayColumn, lowerBound, TextList } from './column.js';
import {
  type Arrays,
  type ColumnSet,
  KIND_BITS,
  KIND_MASK,
  PackageFlag,
  type RegistryTotals,
} from './layout.js';

/** A registry in memory, as plain data that can go to another thread. */
export interface RegistryData {
  /** The first release, as `name@version`, whose time could not be read. */
  readonly badTime?: string | undefined;
  readonly arrays: Arrays;
  readonly totals: RegistryTotals;
}

/**
 * A registry, built in memory or opened from a file. Immutable. Packages, rows, pairs and runs are
 * numbered from 0, as layout.ts describes, and each owns a stretch of the next:
 *
 *   the rows of a package    firstRow(id)   up to firstRow(id + 1)     its versions, ascending
 *   the pairs of a package   firstPair(id)  up to firstPair(id + 1)    the ways in which it is asked for
 *   the runs of a pair       firstRun(pair) up to firstRun(pair + 1)   who asks in that way
 *   the rows of a run        runRow(run), and runLength(run) in all    all of one package
 *
 * So rows ascend by package name and then by version. The rows of a run are never removed ones.
 */
export class Columns {
  readonly raw: ColumnSet;
  readonly totals: RegistryTotals;
  readonly names: TextList;
  readonly versions: TextList;
  readonly specs: TextList;
  readonly packageCount: number;
  readonly rowCount: number;
  readonly pairCount: number;
  readonly badTime: string | undefined;
  readonly #specs = new BoundedMemo<number, Spec>();
  /** The number of the text `latest`, which the `npm` pick asks for on every edge. */
  #latest: number | undefined;

  constructor(raw: ColumnSet, totals: RegistryTotals, badTime?: string) {
    this.badTime = badTime;
    this.raw = raw;
    this.totals = totals;
    this.names = new TextList(raw.nameStarts, raw.nameBytes);
    this.versions = new TextList(raw.versionStarts, raw.versionBytes);
    this.specs = new TextList(raw.specStarts, raw.specBytes);
    this.packageCount = this.names.length;
    this.rowCount = raw.rowRanks.length;
    this.pairCount = raw.pairNames.length;
  }

  static of({ arrays, totals, badTime }: RegistryData): Columns {
    const entries = Object.entries(arrays).map(([name, values]) => [name, new ArrayColumn(values)]);
    return new Columns(Object.fromEntries(entries) as ColumnSet, totals, badTime);
  }

  /** Whether the sources said anything about dependencies. */
  get hasEdges(): boolean {
    return this.pairCount > 0 || this.totals.manifests > 0;
  }

  get hasTimes(): boolean {
    return this.raw.rowTimes.length > 0;
  }

  /** The package of this name, or -1. It may be one that edges only mention. */
  find(name: string): number {
    return this.names.find(name);
  }

  nameOf(id: number): string {
    return this.names.at(id);
  }

  /** Whether the package has a listed version. An edge to any other is `unknown-package`. */
  isListed(id: number): boolean {
    return (this.raw.packageFlags.at(id) & PackageFlag.listed) !== 0;
  }

  firstRow(id: number): number {
    return this.raw.firstRow.at(id);
  }

  /** By binary search. */
  packageOf(row: number): number {
    return lowerBound(this.raw.firstRow, row + 1) - 1;
  }

  versionOf(row: number): string {
    return this.versions.at(this.raw.rowRanks.at(row));
  }

  /** Whether the row's text is a version in loose mode. No range matches any other. */
  isValid(row: number): boolean {
    return this.raw.rowRanks.at(row) < this.raw.versionKeys.length;
  }

  /** The sum of the row's `RowFlag`s. */
  flagsOf(row: number): number {
    return this.raw.rowFlags.at(row);
  }

  /** In milliseconds, or `NO_TIME`. */
  timeOf(row: number): number {
    return this.raw.rowTimes.length > 0 ? this.raw.rowTimes.at(row) : NO_TIME;
  }

  /** The row that a dist-tag points at, which need not be a listed one, or -1 if there is no such tag. */
  taggedRow(id: number, tag: string): number {
    const { firstTag, tagNames, tagRows } = this.raw;
    const end = firstTag.at(id + 1);
    this.#latest ??= this.specs.find('latest');
    const name = tag === 'latest' ? this.#latest : this.specs.find(tag);
    const at = lowerBound(tagNames, name, firstTag.at(id), end);
    return at < end && tagNames.at(at) === name ? tagRows.at(at) : -1;
  }

  firstPair(id: number): number {
    return this.raw.firstPair.at(id);
  }

  /** The name that the pair declares. It differs from the package that it is filed under only for an alias. */
  declaredNameOf(pair: number): string {
    return this.names.at(this.raw.pairNames.at(pair));
  }

  specTextOf(pair: number): string {
    return this.specs.at(this.raw.pairSpecs.at(pair) >>> 1);
  }

  /** A spec that is invalid or not of the registry is filed under its declared name too, and asks for nothing. */
  specOf(pair: number): Spec {
    const code = this.raw.pairSpecs.at(pair);
    if (code & 1) return MISSING_SPEC;
    const known = this.#specs.get(code);
    if (known !== undefined) return known;
    const text = this.specs.at(code >>> 1);
    return this.#specs.keep(code, readSpec(text), text.length);
  }

  firstRun(pair: number): number {
    return this.raw.firstRun.at(pair);
  }

  runRow(run: number): number {
    return this.raw.runRows.at(run);
  }

  runLength(run: number): number {
    return this.raw.runShapes.at(run) >>> KIND_BITS;
  }

  /** One of `Kind`. */
  runKind(run: number): number {
    return this.raw.runShapes.at(run) & KIND_MASK;
  }
}
