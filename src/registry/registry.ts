import { NO_TIME } from '../kernel/rows.js';
import { type RangeObject, rangeText, type VersionLike, versionText } from '../kernel/semver-objects.js';
import { isVersion } from '../kernel/version.js';
import { type AdvisoryLike, compileAdvisory, EVERY_PACKAGE, withRangeTexts } from '../npm/advisory.js';
import { type ExtraKind, kindsOf } from '../npm/kinds.js';
import { readSpec } from '../npm/spec.js';
import { RegistryBuilder } from './build/builder.js';
import { Columns } from './columns.js';
import { edgesOf, pairsAccepting, requireEdges } from './edges.js';
import { matchingRows, ranksOfRange } from './intervals.js';
import { RowFlag } from './layout.js';
import { pickOf, type Resolution, type ResolveOptions } from './pick.js';
import { Picker } from './picker.js';
import { type ExposedPeriod, type ReachedRelease, reach, type Target } from './reach/index.js';
import type { ReachOptions } from './reach/question.js';
import { type Edge, resolutionOf, resolveEach } from './resolve.js';
import { RowsWriter } from './rows-writer.js';
import { millisecondsOf, readTime, requireTimes, type Time } from './time.js';

export interface AffectedVersion {
  id: string;
  name: string;
  version: string;
}

export interface Dependent {
  dependent: string;
  dependentVersion: string;
  /** As it was declared, which for an `npm:` alias is not the package that was asked about. */
  name: string;
  range: string;
}

export type VersionRow = readonly [name: string, version: VersionLike, time?: Time | null | undefined];

/** Versions grouped by package name, read loosely as npm reads them. Immutable. */
export class Registry {
  /** @internal */
  readonly columns: Columns;
  /** The last one used, for what it has worked out about large packages. */
  #picker: Picker | undefined;

  /** @internal */
  constructor(columns: Columns) {
    this.columns = columns;
  }

  /** The rows may come in any order, and more than once. A time that cannot be read matters only to `before`. */
  static from(rows: Iterable<VersionRow>): Registry {
    const builder = new RegistryBuilder();
    const writer = new RowsWriter(['name', 'version']);
    let lastName: string | undefined;
    let nameText = 0;
    for (const row of rows) {
      const name = row[0];
      if (typeof row === 'string' || typeof name !== 'string')
        throw new TypeError('each row must be [name, version]');
      const version = versionText(row[1]);
      const time = row[2] ?? '';
      if (writer.count === 0 || name !== lastName) nameText = writer.addText(name);
      lastName = name;
      const index = writer.addRow();
      writer.ids[0][index] = nameText;
      writer.ids[1][index] = typeof version === 'string' ? writer.addText(version) : -1;
      writer.setTime(index, time === '' ? NO_TIME : readTime(time));
      if (writer.isFull) builder.add(writer.take());
    }
    builder.add(writer.take());
    return new Registry(Columns.of(builder.finish({ arrivals: true })));
  }

  #pickerFor(options: ResolveOptions | undefined): Picker {
    const rule = pickOf(options);
    const moment = options?.before ?? undefined;
    const before = moment === undefined ? Infinity : millisecondsOf(moment, 'before');
    if (moment !== undefined) requireTimes(this.columns);
    if (this.#picker?.rule !== rule || this.#picker.before !== before)
      this.#picker = new Picker(this.columns, rule, before);
    return this.#picker;
  }

  /** The package's valid versions, ascending. */
  versions(name: string): string[] {
    const { columns } = this;
    const id = typeof name === 'string' ? columns.find(name) : -1;
    const versions: string[] = [];
    if (id < 0) return versions;
    for (let row = columns.firstRow(id), end = columns.firstRow(id + 1); row < end; row++) {
      if (columns.flagsOf(row) & RowFlag.listed && columns.isValid(row))
        versions.push(columns.versionOf(row));
    }
    return versions;
  }

  /** The version that a dependency on `name` with this spec takes. */
  resolve(name: string, spec: string | RangeObject, options?: ResolveOptions): Resolution {
    const picker = this.#pickerFor(options);
    return resolutionOf(this.columns, picker.resolve(picker.find(name), readSpec(rangeText(spec))));
  }

  /** One resolution for each edge, in order. Each distinct range is compiled once, and each pair answered once. */
  resolveAll(edges: Iterable<Edge>, options?: ResolveOptions): Resolution[] {
    return resolveEach(this.#pickerFor(options), Array.isArray(edges) ? edges : [...edges]);
  }

  /** The edges whose range accepts this version, by dependent. Throws if the registry holds no edges. */
  dependents(name: string, version: VersionLike, options?: { include?: readonly ExtraKind[] }): Dependent[] {
    const { columns } = this;
    const text = versionText(version);
    if (typeof name !== 'string' || !isVersion(text, true))
      throw new TypeError(
        `dependents takes a name and one whole version, not ${String(name)} and ${String(text)}`,
      );
    requireEdges(columns);
    const { rows, pairs } = edgesOf(columns, pairsAccepting(columns, name, text), kindsOf(options?.include));
    return Array.from(rows, (row, edge) => ({
      dependent: columns.nameOf(columns.packageOf(row)),
      dependentVersion: columns.versionOf(row),
      name: columns.declaredNameOf(pairs[edge]),
      range: columns.specTextOf(pairs[edge]),
    }));
  }

  /**
   * The releases whose fresh install brings in a target, at any depth, by name and then by version. The
   * target is `NAME@RANGE` or advisories. Throws if it names no version, or if the registry holds no edges.
   */
  reach(target: Target, options?: ReachOptions & { since?: undefined }): Iterable<ReachedRelease>;
  /** For each such release, each longest period in which that was so. */
  reach(target: Target, options: ReachOptions & { since: Time }): Iterable<ExposedPeriod>;
  reach(target: Target, options?: ReachOptions): Iterable<ReachedRelease | ExposedPeriod>;
  reach(target: Target, options?: ReachOptions): Iterable<ReachedRelease | ExposedPeriod> {
    return reach(this.columns, target, options);
  }

  /** The versions that each advisory covers, in the advisories' order. Throws if a range cannot be read whole. */
  affected(advisories: Iterable<AdvisoryLike>): AffectedVersion[] {
    const { columns } = this;
    const { arrivals } = columns;
    const found: AffectedVersion[] = [];
    // One advisory may come as several rows whose ranges overlap.
    const reported = new Map<string, Set<number>>();
    for (const advisory of withRangeTexts(advisories)) {
      const { id } = advisory;
      const range = compileAdvisory(advisory);
      const isWildcard = advisory.name === EVERY_PACKAGE;
      const first = isWildcard ? 0 : columns.find(advisory.name);
      if (first < 0) continue;
      const ranks = ranksOfRange(columns, range);
      const seen = reported.get(id) ?? new Set();
      reported.set(id, seen);
      for (let at = first; at < (isWildcard ? columns.packageCount : first + 1); at++) {
        const rows = matchingRows(columns, at, ranks).filter((row) => !seen.has(row));
        if (arrivals) rows.sort((a, b) => arrivals[a] - arrivals[b]);
        const name = isWildcard ? columns.nameOf(at) : advisory.name;
        for (const row of rows) {
          seen.add(row);
          found.push({ id, name, version: columns.versionOf(row) });
        }
      }
    }
    return found;
  }
}
