// Finds the advisories in a JSON value: records of a known format, rows, or names with their versions, in any wrapper.

import type { Ecosystem } from '../npm/ecosystem.js';
import { isPackageName } from '../npm/spec.js';
import { quoted, type Unreadable } from '../source/errors.js';
import { isRecord } from '../source/json.js';
import type { Collection } from './collection.js';
import { ID_KEY, type JsonRow, JsonRows } from './json-row.js';
import { bareLine, entriesOf } from './list.js';
import { hasOsvHead, readOsv } from './osv.js';
import { REPORT_FORMATS } from './reports.js';
import { addRow, ecosystemIn, type Row } from './row.js';
import { mentionsVersion, startsAsVersions } from './versions.js';

type Members = Record<string, unknown>;

const SHAPES = "expected OSV records, an audit report, GitHub's advisories, or rows with a name and a range";
const MAX_WRAPPERS = 12;

/** Members of a wrapper that say what the file is, or what made it. */
const ABOUT_THE_FILE =
  /^[$_]|version$|^(?:meta(?:data)?|info|tool|generator|scanner|schema|stats|sources?|references?|description|comments?|notes?|title|summary|url)$/i;
const INVENTORY_KEYS = [
  'lockfileVersion',
  'bomFormat',
  'spdxVersion',
  'dist-tags',
  'dependencies',
  'devDependencies',
];
const REMARK_KEY = /^[$_/]|updated|generated|^(?:date|source|description|comment|title)$/i;
const LIST_KEY = /packages|advisories/i;
const PACKAGES_LIKE_HEADINGS = /^(?:semver|ver|release|spec)$/;

/** What a value's wrappers say about it. */
interface Context {
  readonly depth: number;
  /** The key that it, or the list that it is in, stands under. */
  readonly key?: string;
  readonly id?: string;
  readonly ecosystem?: Ecosystem;
  /** The ecosystem without what `key` says, for when that is a package's name: npm has a `bower` and a `go`. */
  readonly above?: Ecosystem;
}

function versionsIn(value: unknown): string[] | undefined {
  const texts = [value].flat();
  const isVersions = (text: unknown): text is string =>
    typeof text === 'string' && startsAsVersions(text.trim());
  return texts.length > 0 && texts.every(isVersions) ? texts : undefined;
}

/** `{"pen": "1.0.0", "ink": ["2.0.0", "2.0.1"]}`. Comments aside, every member must be such, or null for every version. */
function isKeyedByName(record: Members): boolean {
  const entries = Object.entries(record).filter(
    ([key, value]) => !(REMARK_KEY.test(key) && typeof value === 'string') || versionsIn(value),
  );
  return (
    entries.some(([, value]) => value !== null) &&
    entries.every(
      ([key, value]) => isPackageName(key) && (value === null || versionsIn(value) || isEmptyList(value)),
    ) &&
    entries.some(
      ([key, value]) => !/^versions?$|range|vuln_?vers|[a-z_]versions$/i.test(key) && versionsIn(value),
    )
  );
}

/** Rows may be grouped by ecosystem, or by a name such as `bower`, which they then repeat. */
function ecosystemOfKey(key: string, value: unknown): Ecosystem {
  const ecosystem = ecosystemIn(key);
  const repeatsKey = (each: unknown): boolean => isRecord(each) && Object.values(each).includes(key);
  return ecosystem === 'other' && [value].flat().some(repeatsKey) ? 'unknown' : ecosystem;
}

function isInventory(record: Members): boolean {
  return INVENTORY_KEYS.some((key) => key in record && !Array.isArray(record[key]));
}

function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) && value.length === 0;
}

/** Whether a text anywhere in a value starts as versions do, or is `name@version`. */
function hasVersions(value: unknown, depth: number): boolean {
  if (typeof value === 'string')
    return (startsAsVersions(value) && !/^\d+$/.test(value)) || /^\S+[@:]v?\d+\.\d+\.\d/.test(value);
  if (typeof value !== 'object' || value === null) return false;
  return depth > MAX_WRAPPERS || Object.values(value).some((member) => hasVersions(member, depth + 1));
}

export class JsonReader {
  readonly #found: Collection;
  readonly #rows: JsonRows;

  constructor(found: Collection) {
    this.#found = found;
    this.#rows = new JsonRows(found);
  }

  #add(row: Row, { id, ecosystem }: Context): void {
    const isMarked = row.ecosystem === 'npm' || row.ecosystem === 'other';
    addRow({ ...row, id: row.id || id, ecosystem: isMarked ? row.ecosystem : ecosystem }, this.#found);
  }

  #addJsonRow(row: JsonRow, context: Context): void {
    const { key = '' } = context;
    const own = row.toRow();
    this.#rows.note(row);
    // To npm, an advisory with no range covers every version.
    if (!row.isNamed)
      this.#add(
        { ...own, name: key, versions: row.versions ?? ['*'] },
        { ...context, ecosystem: context.above },
      );
    else this.#add(own, context);
  }

  #readText(text: string, context: Context): boolean {
    // A wrapper may have a list of notes too, and a sentence is no entry.
    if (!mentionsVersion(text) || /:\/\/| (?!all\b)[a-z]{2}/i.test(text)) return false;
    const rows =
      context.ecosystem === 'other' && !startsAsVersions(text)
        ? [{ name: text, versions: [] }]
        : entriesOf(bareLine(text));
    if (rows === undefined) return false;
    this.#found.formats.add('json');
    for (const row of rows) this.#add(row, context);
    return true;
  }

  /** A list is a name and its versions, or else holds advisories. If any item is one, all must be. */
  #readList(items: readonly unknown[], context: Context): boolean {
    const [name, versions] = [items[0], items.length === 2 ? versionsIn(items[1]) : undefined];
    if (versions && typeof name === 'string' && isPackageName(name) && !startsAsVersions(name)) {
      this.#found.formats.add('json');
      this.#add({ name, versions }, context);
      return true;
    }
    const inner = { ...context, depth: context.depth + 1 };
    const odd = items.filter((item) =>
      typeof item === 'string' ? !this.#readText(item, inner) : !this.read(item, inner) && !isEmptyList(item),
    );
    if (odd.length === items.length) return false;
    for (const item of odd) this.refuse(item);
    return true;
  }

  /** `"tool": {"name": "scan", "version": "1.0.0"}` is no row, but `"info": {"versions": "1.0.0"}` is about a package. */
  #isAboutFile(key: string, value: unknown): boolean {
    if (!ABOUT_THE_FILE.test(key) || Array.isArray(value)) return false;
    if (!isRecord(value)) return true;
    return (
      (this.#rows.of(value).rangeKey ?? 'version') === 'version' &&
      Object.values(value).every((member) => typeof member !== 'object' || !hasVersions(member, 0))
    );
  }

  /** Whether a member of a wrapper, which gave no advisory, may be advisories of a shape that is not known. */
  #mayHoldAdvisories(key: string, value: unknown, keysRead: ReadonlySet<string>): boolean {
    if (this.#isAboutFile(key, value)) return false;
    if (Array.isArray(value) && value.length > 0 && LIST_KEY.test(key)) return true;
    return (
      hasVersions(value, 0) || (isRecord(value) && Object.keys(value).some((each) => keysRead.has(each)))
    );
  }

  #readWrapper(record: Members, row: JsonRow, context: Context): boolean {
    const own = row.toRow();
    const above = own.ecosystem === 'unknown' ? context.ecosystem : own.ecosystem;
    const keysRead = new Set<string>();
    const entries = Object.entries(record).filter(([key]) => !row.isWhole || key !== row.rangeKey);
    const unread = entries.filter(([key, value]) => {
      if (typeof value !== 'object' || value === null || this.#isAboutFile(key, value)) return true;
      const named = ecosystemOfKey(key, value);
      const id = ID_KEY.test(key) ? key : own.id || context.id;
      const ecosystem = named === 'unknown' ? above : named;
      if (!this.read(value, { depth: context.depth + 1, key, id, ecosystem, above })) return true;
      if (isRecord(value)) for (const each of Object.keys(value)) keysRead.add(each);
      return false;
    });
    if (unread.length === entries.length) return false;
    const found = this.#found;
    for (const [key, value] of unread) {
      if ((key === 'next_page_token' && value) || (isRecord(value) && value.hasNextPage === true))
        found.warnOfUnread(found.fault('this is one page of a longer reply', key));
      else if (this.#mayHoldAdvisories(key, value, keysRead))
        found.warnOfUnread(found.fault(`${quoted(key)} cannot be read; ${SHAPES}`, key));
      else found.passOver(key);
    }
    return true;
  }

  /** A list of packages may have a name and a version of its own. Any other row counts, whatever it holds. */
  #readWholeRow(record: Members, row: JsonRow, context: Context): void {
    const isList = Object.keys(record).some((key) => LIST_KEY.test(key));
    const isVague = row.rangeKey === 'version';
    const wraps = (isList || isVague) && this.#readWrapper(record, row, context);
    if (!(wraps && isList && isVague)) this.#addJsonRow(row, context);
  }

  #readKeyedByName(record: Members, context: Context): void {
    this.#found.formats.add('json');
    for (const [name, value] of Object.entries(record)) {
      const versions = value === null ? ['*'] : isEmptyList(value) ? [] : versionsIn(value);
      if (versions !== undefined) this.#add({ name, versions }, context);
    }
  }

  /** npm's bulk reply is known as a whole, since a package may be called `data` or `123`. */
  #readBulkReply(record: Members, context: Context): boolean {
    const rows: [name: string, row: JsonRow][] = [];
    for (const [name, entries] of Object.entries(record)) {
      if (!Array.isArray(entries) || !isPackageName(name)) return false;
      for (const entry of entries) {
        const row = isRecord(entry) ? this.#rows.of(entry) : undefined;
        if (!row?.mayBeBulk) return false;
        rows.push([name, row]);
      }
    }
    if (!rows.some(([name, row]) => row.showsBulk(name))) return false;
    for (const [name, row] of rows) {
      this.#rows.note(row);
      this.#add({ ...row.toRow(), name, versions: row.versions ?? ['*'], isExact: true }, context);
    }
    return true;
  }

  #readRecord(record: Members, context: Context): boolean {
    const format = REPORT_FORMATS.find(({ detect }) => detect(record));
    if (format !== undefined) {
      this.#found.formats.add(format.name);
      format.read(record, this.#found);
      return true;
    }
    if (context.depth === 0 && this.#readBulkReply(record, context)) return true;
    const row = this.#rows.of(record);
    if (row.columns.range < 0 && !row.isWhole && hasOsvHead(record)) {
      readOsv(record, this.#found);
      return true;
    }
    if (context.depth === 0 && (row.rangeKey ?? 'version') === 'version' && isInventory(record))
      throw this.#found.fault(
        'this is a lockfile, an SBOM or a manifest; the advisories come first, and then what to check',
      );
    const isMap = !row.isNamed && isKeyedByName(record);
    const isAboutKey = context.key !== undefined && row.isAbout(context.key);
    if (row.isWhole) this.#readWholeRow(record, row, context);
    else if (!isMap && !isAboutKey) return this.#readWrapper(record, row, context);
    else {
      // `{"version": "1.0.0", "pen": "2.0.0"}` under a key has both readings, and neither may be lost.
      const isKeyRow = isAboutKey && !(isMap && PACKAGES_LIKE_HEADINGS.test(row.rangeKey ?? ''));
      if (isKeyRow) this.#addJsonRow(row, context);
      if (isMap && (!isKeyRow || row.rangeKey === 'version')) this.#readKeyedByName(record, context);
    }
    return true;
  }

  /** False if the value holds no advisory, and then nothing was added. */
  read(value: unknown, context: Context): boolean {
    if (context.depth > MAX_WRAPPERS) return false;
    if (Array.isArray(value)) return this.#readList(value, context);
    return isRecord(value) && this.#readRecord(value, context);
  }

  /** Throws for a value that holds no advisory; but in a database, one record does not hide the rest. */
  refuse(value: unknown): void {
    const { formats } = this.#found;
    if (!formats.has('osv') && !formats.has('github')) throw this.#faultOf(value);
    this.#found.skip(undefined, this.#faultOf(value));
  }

  /** Why a value holds no advisory. Of a wrapper, it is the first row inside that says the most. */
  #faultOf(value: unknown, depth = 0): Unreadable {
    if (Array.isArray(value) && depth < MAX_WRAPPERS) return this.#faultOf(value[0], depth + 1);
    if (typeof value === 'string')
      return this.#found.fault(
        `expected name@range, not ${quoted(value)}; write name@* for every version`,
        value,
      );
    if (!isRecord(value)) return this.#found.fault(SHAPES);
    const failure = depth === 0 ? (value.message ?? value.error ?? value.errors) : undefined;
    if (failure)
      return this.#found.fault(
        `this is an error, not advisories: ${quoted(typeof failure === 'string' ? failure : JSON.stringify(failure))}`,
      );
    const row = this.#rows.of(value);
    const inner = Object.values(value).find(
      (member) => typeof member === 'object' && hasVersions(member, depth),
    );
    const isRow = row.isNamed || row.columns.range >= 0 || row.columns.id >= 0;
    if (inner !== undefined && depth < MAX_WRAPPERS && (!isRow || [inner].flat().some(isRecord)))
      return this.#faultOf(inner, depth + 1);
    return isRow || depth > 0 ? this.#rows.faultOf(row) : this.#found.fault(SHAPES);
  }
}

/** `[]`, `{}` and `{"vulns": []}`: well formed, with no records. */
export function isEmpty(value: unknown): boolean {
  return (
    typeof value === 'object' &&
    value !== null &&
    Object.values(value).every(
      (member) => isEmptyList(member) || (isRecord(member) && Object.keys(member).length === 0),
    )
  );
}
