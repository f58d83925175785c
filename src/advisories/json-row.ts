// A JSON object as a row, by the same headings as a table.

import { isPackageName } from '../npm/spec.js';
import { quoted, type Unreadable } from '../source/errors.js';
import { isRecord } from '../source/json.js';
import type { Collection } from './collection.js';
import { type Columns, columnsOf, describeColumns, lettersOf, missingColumn } from './columns.js';
import { type Row, rowOf } from './row.js';
import { holdsVersions, startsAsVersions } from './versions.js';

const MAX_SHAPES_KEPT = 1000;
/** An object with more members than this is keyed by name or by id. */
const MAX_KEYS_OF_ROW = 200;

/** What a list of advisories is called, and so no package that they are about. */
const WRAPPER_KEY =
  /advisor|vuln|packages|compromised|malicious|affected|^(?:data|results?|items|rows|records|entries|list|iocs?|nodes?)$/i;
export const ID_KEY = /^\d+$|^[A-Z]+[-_]\S*\d|^GHSA-/;
/** The members of an entry of npm's bulk reply. */
const BULK_KEYS = ['id', 'url', 'title', 'severity', 'cwe', 'cvss'];

function textsOf(value: unknown): string[] | undefined {
  const texts = Array.isArray(value) ? value.map((each) => (isRecord(each) ? each.version : each)) : [value];
  if (!texts.every((text) => typeof text === 'string')) return undefined;
  return texts.map((text) => text.trim()).filter((text) => text !== '');
}

/** An object's values under the columns that its keys name. */
export class JsonRow {
  readonly keys: readonly string[];
  readonly columns: Columns;
  readonly #values: readonly unknown[];

  constructor(keys: string[], values: unknown[], columns: Columns) {
    this.keys = keys;
    this.#values = values;
    this.columns = columns;
  }

  textAt(index: number): string {
    const value = this.#values[index];
    return typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
  }

  get rangeKey(): string | undefined {
    return this.keys[this.columns.range];
  }

  /** Whether it names a package. `{"name": "1.0.0"}` gives a version of the package `name` instead. */
  get isNamed(): boolean {
    const name = this.textAt(this.columns.name);
    return (name !== '' && !startsAsVersions(name)) || this.textAt(this.columns.purl).startsWith('pkg:');
  }

  /** Undefined unless the range is a text or a list of texts. */
  get versions(): string[] | undefined {
    const value = this.#values[this.columns.range];
    // As in npm's own replies, an empty range is every version.
    if (value === '' && /range|vulnerable/i.test(this.rangeKey ?? '')) return ['*'];
    const own = textsOf(value);
    const more = this.columns.more
      .flatMap((index) => textsOf(this.#values[index]) ?? [])
      .filter(holdsVersions);
    return own && [...new Set([...own, ...more])];
  }

  get isWhole(): boolean {
    const { name, purl, range } = this.columns;
    const hasVersionInName = range < 0 && [name, purl].some((index) => /.@v?\d/.test(this.textAt(index)));
    return this.isNamed && (this.versions !== undefined || hasVersionInName);
  }

  get #hasOnlyBulkKeys(): boolean {
    const { id, range } = this.columns;
    return id >= 0 && this.keys.every((each, index) => BULK_KEYS.includes(each) || index === range);
  }

  /** Whether it could be an entry of npm's bulk reply, to which other registries add members. */
  get mayBeBulk(): boolean {
    const { id, name, range, purl } = this.columns;
    if (this.keys[id] !== 'id' || isPackageName(this.textAt(name)) || this.textAt(purl).startsWith('pkg:'))
      return false;
    if (range < 0)
      return this.keys.every(
        (key, index) => BULK_KEYS.includes(key) || typeof this.#values[index] !== 'object',
      );
    return (
      this.rangeKey === 'vulnerable_versions' && (this.versions !== undefined || this.#values[range] === null)
    );
  }

  /** Whether it shows that the reply which has it under `key` is npm's bulk reply. */
  showsBulk(key: string): boolean {
    if (this.versions === undefined) return this.isAbout(key);
    return this.#hasOnlyBulkKeys || !(WRAPPER_KEY.test(key) || ID_KEY.test(key));
  }

  /** Whether it leaves its name to the key above it, as in `{"pen": {"versions": …}}` and npm's bulk reply. */
  isAbout(key: string): boolean {
    if (this.isNamed || !isPackageName(key) || ID_KEY.test(key)) return false;
    const isBulk = this.#hasOnlyBulkKeys;
    if (WRAPPER_KEY.test(key) && !(isBulk && this.versions !== undefined)) return false;
    if (isBulk) return this.versions !== undefined || this.#values[this.columns.range] == null;
    const hasOtherName = this.keys.some(
      (each, index) => /name|pack|pkg|module/.test(lettersOf(each)) && isPackageName(this.textAt(index)),
    );
    return this.versions !== undefined && !hasOtherName;
  }

  toRow(): Row {
    return rowOf(this.columns, (index) => this.textAt(index), this.versions ?? []);
  }
}

/** Rows have the same few sets of keys, and finding their columns takes longer than reading them. */
export class JsonRows {
  readonly #found: Collection;
  readonly #shapes = new Map<string, Columns>();
  readonly #noted = new WeakSet<Columns>();

  constructor(found: Collection) {
    this.#found = found;
  }

  of(record: Record<string, unknown>): JsonRow {
    // OSV's and GitHub's way to name a package is copied widely.
    const about = record.package;
    const isNested = isRecord(about) && typeof about.name === 'string';
    const members: Record<string, unknown> = isNested
      ? { ecosystem: about.ecosystem, ...record, package: about.name }
      : record;
    const keys = Object.keys(members);
    if (keys.length > MAX_KEYS_OF_ROW) keys.length = 0;
    const shape = keys.join('\0');
    let columns = this.#shapes.get(shape);
    if (columns === undefined) {
      columns = columnsOf(keys, this.#found.options);
      if (this.#shapes.size < MAX_SHAPES_KEPT) this.#shapes.set(shape, columns);
    }
    return new JsonRow(
      keys,
      keys.map((key) => members[key]),
      columns,
    );
  }

  note({ columns, keys }: JsonRow): void {
    if (this.#noted.has(columns)) return;
    this.#noted.add(columns);
    this.#found.formats.add('json');
    this.#found.noteColumns(describeColumns(columns, keys));
  }

  /** Why an object is no row. */
  faultOf(row: JsonRow): Unreadable {
    const { keys, columns } = row;
    const [id, name] = [row.textAt(columns.id), row.textAt(columns.name)];
    const reason =
      row.isNamed && columns.range >= 0
        ? `${quoted(keys[columns.range])} is not a text or a list of texts; write "*" for every version`
        : !row.isNamed && columns.name >= 0
          ? `${quoted(keys[columns.name])} names no package`
          : missingColumn(row.isNamed ? 'range' : 'name', keys, this.#found.options);
    return this.#found.fault(id ? `advisory ${id}: ${reason}` : reason, id || name || keys[0]);
  }
}
