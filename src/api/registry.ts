import { Kind, NO_TIME } from '../kernel/rows.js';
import { rangeText, type VersionLike, versionText } from '../kernel/semver-objects.js';
import { type AdvisoryLike, compileAdvisory } from '../npm/advisory.js';
import { type ExtraKind, KIND_NAMES, type KindName, maskKinds } from '../npm/kinds.js';
import { readWanted, toSpec } from '../npm/spec.js';
import { readSet } from '../range/algebra.js';
import { formatVersion } from '../range/comparator.js';
import { Range, type RangeLike } from '../range/range.js';
import { readVersion } from '../range/version.js';
import { type ExposedPeriod, type ReachedRelease, reach } from '../reach/index.js';
import type { ReachOptions } from '../reach/question.js';
import { RegistryBuilder } from '../registry/build/builder.js';
import type { PackageDocument } from '../registry/build/documents.js';
import { addDocuments } from '../registry/build/documents.js';
import { Columns } from '../registry/columns.js';
import { findCovered } from '../registry/covered.js';
import { EdgeWalker, listEdges } from '../registry/edge-walker.js';
import { EdgeFit, groupPairs, requireEdges } from '../registry/edges.js';
import { findRank, findRowByRank } from '../registry/intervals.js';
import { findLatestRow } from '../registry/latest.js';
import { RowFlag } from '../registry/layout.js';
import { checkPick, type Resolution, type ResolveOptions } from '../registry/pick.js';
import { Picker } from '../registry/picker.js';
import { type Edge, makeResolution, resolveEach, toSpecKey } from '../registry/resolve.js';
import { RowsBuilder } from '../registry/rows-builder.js';
import { parseTimeOption, readTime, requireTimes, type Time } from '../registry/time.js';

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

export interface DependentsOptions {
  /** More kinds of edge than `dependencies`. */
  include?: readonly ExtraKind[];
  /** The edges on the package whose range accepts no such version. */
  invert?: boolean;
  /** Only the edges of each package's latest release. */
  latest?: boolean;
}

export interface Dependency {
  name: string;
  range: string;
  kind: KindName;
  /** Set for a peer that `peerDependenciesMeta` marks as optional. */
  optional?: true;
}

export type VersionRow = readonly [name: string, version: VersionLike, time?: Time | null | undefined];

/** `Symbol.dispose`, for a program whose types know of it. */
type Disposal = SymbolConstructor extends { readonly dispose: infer Key extends symbol }
  ? Record<Key, () => void>
  : object;

export interface Registry extends Disposal {}

/** Versions grouped by package name, read loosely as npm reads them. Immutable. */
// biome-ignore lint/suspicious/noUnsafeDeclarationMerging: the constructor adds the member, where the engine has its symbol
export class Registry {
  /** Undefined once it is closed. */
  #columns: Columns | undefined;
  readonly #closeIndex: (() => void) | undefined;
  /** The last one used, for what it has worked out about large packages. */
  #picker: Picker | undefined;

  /** @internal */
  constructor(columns: Columns, closeIndex?: () => void) {
    this.#columns = columns;
    this.#closeIndex = closeIndex;
    if (Symbol.dispose)
      Object.defineProperty(this, Symbol.dispose, { value: () => this.close(), writable: true });
  }

  /** @internal */
  get columns(): Columns {
    if (this.#columns === undefined) throw new Error('this registry is closed');
    return this.#columns;
  }

  /** Frees the index that it was read from, after which every question throws. Any other registry stays as it is. */
  close(): void {
    if (this.#closeIndex === undefined) return;
    this.#columns = this.#picker = undefined;
    this.#closeIndex();
  }

  /** The rows may come in any order, and more than once. A time that cannot be read matters only to `before`. */
  static from(rows: Iterable<VersionRow>): Registry {
    const builder = new RegistryBuilder();
    const writer = new RowsBuilder(['name', 'version']);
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
    return new Registry(Columns.of(builder.finish()));
  }

  /** From parsed package documents, with their edges, tags and times. A later document of a package has the last word. */
  static fromDocuments(documents: Iterable<PackageDocument>): Registry {
    const builder = new RegistryBuilder();
    addDocuments(builder, documents);
    return new Registry(Columns.of(builder.finish()));
  }

  #pickerFor(options: ResolveOptions | undefined): Picker {
    const rule = checkPick(options);
    const moment = options?.before ?? undefined;
    const before = moment === undefined ? Infinity : parseTimeOption(moment, 'before');
    if (moment !== undefined) requireTimes(this.columns);
    if (this.#picker?.rule !== rule || this.#picker.before !== before)
      this.#picker = new Picker(this.columns, rule, before);
    return this.#picker;
  }

  /** The package's valid versions, ascending. */
  versions(name: string): string[] {
    const { columns } = this;
    const id = this.#findPackage(name);
    const versions: string[] = [];
    if (id < 0) return versions;
    for (let row = columns.firstRow(id), end = columns.firstRow(id + 1); row < end; row++) {
      if (columns.flagsOf(row) & RowFlag.listed && columns.isValid(row))
        versions.push(columns.versionOf(row));
    }
    return versions;
  }

  /** The package's `latest`, or else its highest release. Null if it has neither. */
  latest(name: string): string | null {
    const id = this.#findPackage(name);
    const row = id < 0 ? -1 : findLatestRow(this.columns, id);
    return row < 0 ? null : this.columns.versionOf(row);
  }

  /** The version that a dependency on `name` with this spec takes. */
  resolve(name: string, range: RangeLike, options?: ResolveOptions): Resolution {
    const picker = this.#pickerFor(options);
    const spec = toSpec(toSpecKey(range));
    return makeResolution(this.columns, picker.resolve(picker.find(name), spec), spec.alias);
  }

  /** One resolution for each edge, in order. Each distinct range is compiled once, and each pair answered once. */
  resolveAll(edges: Iterable<Edge>, options?: ResolveOptions): Resolution[] {
    return resolveEach(this.#pickerFor(options), Array.isArray(edges) ? edges : [...edges]);
  }

  /** The names of the packages that have a version, in the order of their bytes. */
  names(): Iterable<string> {
    const { packageCount } = this.columns;
    const find = (id: number): string | undefined =>
      this.columns.isListed(id) ? this.columns.nameOf(id) : undefined;
    return {
      *[Symbol.iterator]() {
        for (let id = 0; id < packageCount; id++) {
          const name = find(id);
          if (name !== undefined) yield name;
        }
      },
    };
  }

  #findPackage(name: string): number {
    return typeof name === 'string' ? this.columns.find(name) : -1;
  }

  /** The row with this very text, or else with its plain spelling, or -1. */
  #findRow(name: string, version: VersionLike): number {
    const [id, text] = [this.#findPackage(name), String(versionText(version))];
    const point = readVersion(text);
    const ranks =
      id < 0 || !point
        ? []
        : [text, formatVersion(point)].flatMap((each) => findRank(this.columns, each) ?? []);
    return ranks.map((rank) => findRowByRank(this.columns, id, rank)).find((row) => row >= 0) ?? -1;
  }

  /** When the version was published, also if it was removed since. Null if that is not known. */
  time(name: string, version: VersionLike): Date | null {
    const row = this.#findRow(name, version);
    const time = row < 0 ? NO_TIME : this.columns.timeOf(row);
    return time === NO_TIME ? null : new Date(time);
  }

  /** The package's dist-tags. */
  tags(name: string): Record<string, string> {
    const { columns } = this;
    const { firstTag, tagNames, tagRows } = columns.raw;
    const id = this.#findPackage(name);
    const [first, end] = id < 0 ? [0, 0] : [firstTag.at(id), firstTag.at(id + 1)];
    const read = (tag: number): [string, string] => [
      columns.specs.at(tagNames.at(tag)),
      columns.versionOf(tagRows.at(tag)),
    ];
    return Object.fromEntries(Array.from({ length: end - first }, (_, index) => read(first + index)));
  }

  /** What a version declares, of every kind. Throws if the registry holds no edges. */
  dependencies(name: string, version: VersionLike): Dependency[] {
    const { columns } = this;
    requireEdges(columns);
    const row = this.#findRow(name, version);
    return (row < 0 ? [] : listEdges(columns, row))
      .filter(({ kind }) => kind !== Kind.overridden)
      .map(({ pair, kind }) => ({
        name: columns.declaredNameOf(pair),
        range: columns.specTextOf(pair),
        kind: KIND_NAMES[kind],
        ...(kind === Kind.optionalPeer && { optional: true as const }),
      }));
  }

  /** The edges whose range accepts this version, or some version of this range, by dependent. Throws if the registry holds no edges. */
  dependents(
    name: string,
    versionOrRange: VersionLike | RangeLike,
    options: DependentsOptions = {},
  ): Dependent[] {
    const { columns } = this;
    const { include, invert = false, latest = false } = options ?? {};
    const text = String(rangeText(versionText(versionOrRange as VersionLike)));
    const versions =
      versionOrRange instanceof Range ? readSet(versionOrRange, versionOrRange.settings) : readWanted(text);
    if (typeof name !== 'string' || versions === undefined)
      throw new TypeError(
        `dependents takes a name and a version or a range, not ${String(name)} and ${text}`,
      );
    requireEdges(columns);
    const sought = groupPairs(columns, { name, versions, invert: Boolean(invert) }).get(EdgeFit.sought) ?? [];
    const walker = new EdgeWalker(columns, { kinds: maskKinds(include), latest: Boolean(latest) });
    const found: Dependent[] = [];
    walker.beginPairs(sought).visitAll((row, pair) =>
      found.push({
        dependent: columns.nameOf(walker.id),
        dependentVersion: columns.versionOf(row),
        name: columns.declaredNameOf(pair),
        range: columns.specTextOf(pair),
      }),
    );
    return found;
  }

  /**
   * The releases whose fresh install brings in a target, at any depth, by name and then by version. The
   * target is `NAME@RANGE` or advisories. Throws if it names no version, or if the registry holds no edges.
   */
  reach(
    target: string | Iterable<AdvisoryLike>,
    options?: ReachOptions & { since?: undefined },
  ): Iterable<ReachedRelease>;
  /** For each such release, each longest period in which that was so. */
  reach(
    target: string | Iterable<AdvisoryLike>,
    options: ReachOptions & { since: Time },
  ): Iterable<ExposedPeriod>;
  reach(
    target: string | Iterable<AdvisoryLike>,
    options?: ReachOptions,
  ): Iterable<ReachedRelease | ExposedPeriod>;
  reach(
    target: string | Iterable<AdvisoryLike>,
    options?: ReachOptions,
  ): Iterable<ReachedRelease | ExposedPeriod> {
    return reach(this.columns, target, options);
  }

  /** The versions that each advisory covers, in the advisories' order and then ascending. Throws if a range cannot be read whole. */
  affected(advisories: Iterable<AdvisoryLike>): AffectedVersion[] {
    const { columns } = this;
    const found: AffectedVersion[] = [];
    // One advisory may come as several rows whose ranges overlap.
    const reported = new Map<string, Set<number>>();
    for (const given of advisories) {
      const advisory = compileAdvisory(given);
      const { id } = advisory;
      const seen = reported.get(id) ?? new Set();
      reported.set(id, seen);
      for (const covered of findCovered(columns, advisory.name, advisory.versions)) {
        const rows = covered.rows.filter((row) => !seen.has(row));
        const name = columns.nameOf(covered.id);
        for (const row of rows) {
          seen.add(row);
          found.push({ id, name, version: columns.versionOf(row) });
        }
      }
    }
    return found;
  }
}
