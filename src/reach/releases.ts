import { NO_TIME } from '../kernel/rows.js';
import type { Columns } from '../registry/columns.js';

interface Added {
  readonly name: string;
  readonly version: string;
  /** Its package, or -1 for a project. */
  readonly id: number;
}

/** A release as it stands in a path. A project may have no version. */
export const formatLabel = (name: string, version: string): string =>
  version === '' ? name : `${name}@${version}`;

/** The registry's rows, and after them those that one question adds: targets that the data lacks, and projects. */
export class Releases {
  readonly columns: Columns;
  readonly #added: Added[] = [];
  /** The packages that only a target names, with their numbers, which follow the registry's. */
  readonly #addedIds = new Map<string, number>();
  readonly #addedNames: string[] = [];
  // Rows are mostly asked about in order, so the last package is kept.
  #package = { id: 0, start: 0, end: 0 };
  #named = { id: -1, name: '' };

  constructor(columns: Columns) {
    this.columns = columns;
  }

  get count(): number {
    return this.columns.rowCount + this.#added.length;
  }

  /** Returns the new row. */
  add(name: string, version: string, id = -1): number {
    this.#added.push({ name, version, id });
    return this.count - 1;
  }

  addPackage(name: string): number {
    const id = this.#addedIds.get(name) ?? this.columns.packageCount + this.#addedNames.push(name) - 1;
    this.#addedIds.set(name, id);
    return id;
  }

  /** The package's number, or -1. */
  find(name: string): number {
    return this.#addedIds.get(name) ?? this.columns.find(name);
  }

  /** Whether the registry has never heard of this package, so that it has no rows and no edge leads to it. */
  isAdded(id: number): boolean {
    return id >= this.columns.packageCount;
  }

  packageNameOf(id: number): string {
    return this.#addedNames[id - this.columns.packageCount] ?? this.columns.nameOf(id);
  }

  /** The registry's rows of a package, from the first up to the second. */
  rowsOf(id: number): [number, number] {
    return this.isAdded(id) ? [0, 0] : [this.columns.firstRow(id), this.columns.firstRow(id + 1)];
  }

  packageOf(row: number): number {
    const { columns } = this;
    if (row >= columns.rowCount) return this.#added[row - columns.rowCount].id;
    if (row < this.#package.start || row >= this.#package.end) {
      const id = columns.packageOf(row);
      this.#package = { id, start: columns.firstRow(id), end: columns.firstRow(id + 1) };
    }
    return this.#package.id;
  }

  nameOf(row: number): string {
    const { columns } = this;
    if (row >= columns.rowCount) return this.#added[row - columns.rowCount].name;
    const id = this.packageOf(row);
    if (id !== this.#named.id) this.#named = { id, name: columns.nameOf(id) };
    return this.#named.name;
  }

  versionOf(row: number): string {
    const { columns } = this;
    return row < columns.rowCount ? columns.versionOf(row) : this.#added[row - columns.rowCount].version;
  }

  labelOf(row: number): string {
    return formatLabel(this.nameOf(row), this.versionOf(row));
  }

  timeOf(row: number): number {
    return row < this.columns.rowCount ? this.columns.timeOf(row) : NO_TIME;
  }
}
