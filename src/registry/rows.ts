// A registry back to rows, by package name and then by version, for the jobs that take any input.

import { type Field, Kind, type Rows, RowType, Trait } from '../kernel/rows.js';
import type { TextList } from './column.js';
import type { Columns } from './columns.js';
import { EdgeWalker } from './edge-walker.js';
import { trackPackages } from './edges.js';
import { PackageFlag, RowFlag } from './layout.js';
import { RowsBuilder } from './rows-builder.js';

const FIELDS: readonly Field[] = ['name', 'version', 'dependency', 'spec', 'tag'];
const [NAME, VERSION, DEPENDENCY, SPEC, TAG] = [0, 1, 2, 3, 4];
const TRAITS = Trait.described | Trait.deprecated | Trait.hasEdges;
const CACHE_SIZE = 2 ** 12;

/** The packages from `first` up to `end`. */
export interface Packages {
  readonly first: number;
  readonly end: number;
}

/** Copies the texts of one list into a chunk, most of them only once. */
class Copier {
  readonly #list: TextList;
  readonly #writer: RowsBuilder;
  /** Whether an empty text is a text, and does not stand for a missing one. */
  readonly #keepsEmpty: boolean;
  readonly #indexes = new Int32Array(CACHE_SIZE).fill(-1);
  readonly #ids = new Int32Array(CACHE_SIZE);

  constructor(list: TextList, writer: RowsBuilder, keepsEmpty: boolean) {
    this.#keepsEmpty = keepsEmpty;
    this.#list = list;
    this.#writer = writer;
  }

  idOf(index: number): number {
    const slot = index % CACHE_SIZE;
    if (this.#indexes[slot] !== index) {
      this.#indexes[slot] = index;
      const bytes = this.#list.bytesOf(index);
      this.#ids[slot] = bytes.length > 0 || this.#keepsEmpty ? this.#writer.addBytes(bytes) : -1;
    }
    return this.#ids[slot];
  }

  clear(): void {
    this.#indexes.fill(-1);
  }
}

class Exporter {
  readonly writer: RowsBuilder;
  readonly #columns: Columns;
  readonly #names: Copier;
  readonly #versions: Copier;
  readonly #specs: Copier;
  readonly #findPackage: (row: number) => number;

  /** The rows get the fields up to and including `lastField`. */
  constructor(columns: Columns, lastField: number) {
    this.writer = new RowsBuilder(FIELDS.slice(0, lastField + 1));
    this.#columns = columns;
    this.#findPackage = trackPackages(columns);
    this.#names = new Copier(columns.names, this.writer, false);
    this.#versions = new Copier(columns.versions, this.writer, false);
    this.#specs = new Copier(columns.specs, this.writer, true);
  }

  #add(type: number, id: number): number {
    const { writer } = this;
    const index = writer.addRow();
    writer.types[index] = type;
    writer.ids[NAME][index] = this.#names.idOf(id);
    for (let field = VERSION; field < writer.ids.length; field++) writer.ids[field][index] = -1;
    return index;
  }

  /** Adds a row of this type about a row of the registry, and returns its index. */
  add(type: number, row: number): number {
    const columns = this.#columns;
    const index = this.#add(type, this.#findPackage(row));
    this.writer.ids[VERSION][index] = this.#versions.idOf(columns.raw.rowRanks.at(row));
    return index;
  }

  readonly addEdge = (row: number, pair: number, kind: number): void => {
    // A later release may have more kinds.
    if (kind > Kind.overridden) return;
    const { writer } = this;
    const { pairNames, pairSpecs } = this.#columns.raw;
    const index = this.add(RowType.edge, row);
    const spec = pairSpecs.at(pair);
    writer.ids[DEPENDENCY][index] = this.#names.idOf(pairNames.at(pair));
    writer.ids[SPEC][index] = this.#specs.idOf(spec >>> 1);
    writer.kinds[index] = kind;
    if (spec & 1) writer.traits[index] = Trait.oddSpec;
  };

  /** All that is known of a package, as the document that would say it. */
  addDocument(id: number, needs: EdgeWalker | undefined): void {
    const { writer } = this;
    const columns = this.#columns;
    const { packageFlags, firstTag, tagNames, tagRows } = columns.raw;
    const document = this.#add(RowType.document, id);
    if (packageFlags.at(id) & PackageFlag.hasTags) writer.traits[document] = Trait.hasTags;
    needs?.beginPackage(id);
    for (let row = columns.firstRow(id), end = columns.firstRow(id + 1); row < end; row++) {
      const flags = columns.flagsOf(row);
      if (flags & (RowFlag.listed | RowFlag.removed)) {
        const index = this.add(flags & RowFlag.listed ? RowType.version : RowType.time, row);
        writer.traits[index] = flags & TRAITS;
        writer.setTime(index, columns.timeOf(row));
      }
      needs?.visit(row, this.addEdge);
    }
    for (let tag = firstTag.at(id), end = firstTag.at(id + 1); tag < end; tag++) {
      const index = this.add(RowType.tag, tagRows.at(tag));
      writer.ids[TAG][index] = this.#specs.idOf(tagNames.at(tag));
    }
  }

  take(): Rows {
    for (const copier of [this.#names, this.#versions, this.#specs]) copier.clear();
    return this.writer.take();
  }
}

export function* listedRows(columns: Columns, { first, end }: Packages): Generator<number> {
  for (let row = columns.firstRow(first), last = columns.firstRow(end); row < last; row++) {
    if (columns.flagsOf(row) & RowFlag.listed) yield row;
  }
}

/** These rows of the registry, as versions. */
export function* versionRows(columns: Columns, rows: Iterable<number>, withTimes = false): Generator<Rows> {
  const exporter = new Exporter(columns, VERSION);
  for (const row of rows) {
    const index = exporter.add(RowType.version, row);
    if (withTimes) exporter.writer.setTime(index, columns.timeOf(row));
    if (exporter.writer.isFull) yield exporter.take();
  }
  if (exporter.writer.count > 0) yield exporter.take();
}

/** The edges of these kinds that the rows from `first` up to `end` have, if they were published by then. */
export function* edgeRows(columns: Columns, first: number, end: number, kinds: number): Generator<Rows> {
  const exporter = new Exporter(columns, SPEC);
  const needs = new EdgeWalker(columns, { kinds });
  if (first < end) needs.beginRows(first, end);
  while (needs.next()) {
    for (let row = needs.first; row < needs.end; row++) {
      needs.visit(row, exporter.addEdge);
      if (exporter.writer.isFull) yield exporter.take();
    }
  }
  if (exporter.writer.count > 0) yield exporter.take();
}

/** The packages in the form from which a builder makes them again. */
export function* documentRows(columns: Columns, packages: Packages, withEdges: boolean): Generator<Rows> {
  const exporter = new Exporter(columns, TAG);
  const needs = withEdges ? new EdgeWalker(columns) : undefined;
  for (let id = packages.first; id < packages.end; id++) {
    exporter.addDocument(id, needs);
    if (exporter.writer.isFull) yield exporter.take();
  }
  if (exporter.writer.count > 0) yield exporter.take();
}
