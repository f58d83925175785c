// Reads a table of accepted findings: CSV, TSV, Markdown, JSON, or a list of ids. An earlier run's output is one.

import { parseSeverityWord, SEVERITIES, type Severity } from '../advisories/about.js';
import { ADVISORY_ID, DEPENDENCY, oneOf, PACKAGE, splitWords } from '../dumps/headings.js';
import { readWanted } from '../npm/spec.js';
import type { VersionSet } from '../range/set.js';
import { cutCells, isDecoration, Lines, SPACES } from '../source/cells.js';
import { quoted, Unreadable } from '../source/errors.js';
import { isRecord, parseJson } from '../source/json.js';
import { readExpiry } from './expiry.js';

export interface Acceptance {
  readonly line: number;
  readonly id: string;
  readonly name: string | undefined;
  readonly versions: VersionSet | undefined;
  readonly file: string | undefined;
  /** The widest scope and the worst severity that it accepts. */
  readonly scope: 'dev' | 'prod' | undefined;
  readonly severity: Severity | undefined;
  /** As it was written, and the first moment after it. */
  readonly until: readonly [text: string, end: number] | undefined;
}

type Field = 'id' | 'name' | 'version' | 'file' | 'scope' | 'severity' | 'until';
type Row = readonly [line: number, read: () => (readonly [heading: string, value: unknown])[]];

/** Any other column may have been meant to narrow its row, so it is refused. */
const HEADINGS: readonly (readonly [Field | 'remark', RegExp])[] = [
  ['id', oneOf(...ADVISORY_ID, 'vulnerability', 'vuln', 'osv', 'cve', 'cve id')],
  ['name', oneOf(...PACKAGE, ...DEPENDENCY)],
  ['version', /^(?:(?:package|locked|installed) )?versions?$/],
  ['file', /^(?:lock ?)?file(?: name| path)?$/],
  ['scope', /^scope$/],
  ['severity', /^severity$/],
  ['until', /^(?:(?:accept(?:ed)?|ignored?|valid) )?(?:until|till)$|^valid (?:to|through)$|^deadline$/],
  ['until', /^expir(?:es|y|ation)(?: on| at| date)?$|^(?:review|fix|due) by$|^due date$/],
  [
    'remark',
    /^(?:reasons?|why|justification|rationale|notes?|remarks?|comments?|description|ticket|issue|link|url)$/,
  ],
  [
    'remark',
    /^(?:owner|author|who|reviewer|approver|(?:added|created|accepted|approved|reviewed)(?: by| on| at)?)$/,
  ],
  // The other fields of a finding.
  ['remark', /^(?:fix|action|held by|upgrade|title|aliases|line)$/],
];
/** npm numbers its advisories from here. A smaller number may be an entry's place in a list. */
const LEAST_OWN_NUMBER = 1_000_000;

const classify = (heading: string): Field | 'remark' | undefined =>
  HEADINGS.find(([, pattern]) => pattern.test(splitWords(heading)))?.[0];

async function* jsonRows(text: string): AsyncGenerator<Row> {
  const entries = (value: unknown): [string, unknown][] =>
    isRecord(value) ? Object.entries(value) : [['id', value]];
  if (/^\s*\{/.test(text)) {
    for (const [index, line] of text.split('\n').entries())
      if (line.trim() !== '') yield [index + 1, () => entries(parseJson(line, index + 1))];
    return;
  }
  const items = parseJson(text) as unknown[];
  const lines: number[] = [];
  const noteItem = (line: number, path: readonly unknown[]): void => {
    if (path.length === 1) lines.push(line + 1);
  };
  (await import('jsonc-parser')).visit(text, {
    onObjectBegin: (_offset, _length, line, _column, getPath) => noteItem(line, getPath()),
    onArrayBegin: (_offset, _length, line, _column, getPath) => noteItem(line, getPath()),
    onLiteralValue: (_value, _offset, _length, line, _column, getPath) => noteItem(line, getPath()),
  });
  for (const [index, item] of items.entries()) yield [lines[index], () => entries(item)];
}

const UNESCAPED: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', '\\': '\\' };

/** Takes off what our own TSV and CSV put on. */
const unguard = (cell: string, delimiter: string): string =>
  delimiter === '\t'
    ? cell.replace(/\\([tnr\\])/g, (_, letter: string) => UNESCAPED[letter])
    : cell.replace(/^'(?=[=+@-])|^`(?=.*`$)|(?<=^`.*)`$/g, '');

/** The delimiter of a line that is a header, which is one with a heading for the id and no digit in it. */
function findHeaderDelimiter(line: string): string | undefined {
  if (/\d/.test(line)) return undefined;
  return ['\t', ',', ';', '|', SPACES].find((each) =>
    cutCells(line, each).some((cell) => classify(cell) === 'id'),
  );
}

/** Each header starts a table of its own. With no header, each line is an id. */
function* tableRows(text: string): Generator<Row> {
  const lines = new Lines(text);
  const isRow = (line: string): boolean => !isDecoration(line) && !/^\s*(?:#|\/\/|"?sep=.)/.test(line);
  const hasHeader =
    lines.peek((line) => isRow(line) && findHeaderDelimiter(line) !== undefined) !== undefined;
  let table: { delimiter: string; headings: string[] } | undefined;
  let isAtTop = true;
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (!isRow(line)) continue;
    const { number } = lines;
    const delimiter = findHeaderDelimiter(line);
    // An id has no space. Above a header a title may have digits, as in a date.
    const isTitle: boolean = isAtTop && (/^[^\d@]*$/.test(line) || (hasHeader && /\S \S/.test(line)));
    isAtTop = isTitle && delimiter === undefined;
    if (delimiter !== undefined) {
      table = { delimiter, headings: cutCells(line, delimiter).map((cell) => unguard(cell, delimiter)) };
    } else if (table !== undefined) {
      const { delimiter: own, headings } = table;
      const cells = cutCells(line, own, lines).map((cell) => unguard(cell, own));
      const read: Row[1] = () => {
        if (cells.slice(headings.length).some(Boolean))
          throw new Unreadable('this row has more cells than the header');
        return headings.map((heading, index) => [heading, cells[index] ?? '']);
      };
      yield [number, read];
    } else if (!isTitle) {
      const id = line.replace(/\s#.*/, '');
      yield [number, () => [['id', id]]];
    }
  }
}

function readFields(cells: ReturnType<Row[1]>): Partial<Record<Field, string>> {
  const fields: Partial<Record<Field, string>> = {};
  // In a finding, `path` is a chain of packages. Without `file` beside it, it may be the lockfile's.
  const hasFile = cells.some(([heading]) => classify(heading) === 'file');
  for (const [heading, value] of cells) {
    const field = hasFile && heading === 'path' ? 'remark' : classify(heading);
    const isEmpty = value === null || value === '';
    if (field === undefined && !(isEmpty && heading === ''))
      throw new Unreadable(
        `the column ${quoted(heading)} is not understood; the columns are id, name, version, file, scope, severity, until, and reason or note for a remark`,
      );
    if (field === undefined || field === 'remark' || isEmpty) continue;
    if (typeof value === 'object') throw new Unreadable(`${quoted(heading)} is not a text`);
    if (field !== 'id' && fields[field] !== undefined) throw new Unreadable(`two columns give the ${field}`);
    fields[field] ??= String(value).trim();
  }
  return fields;
}

/** Undefined for an empty cell. */
function readCell<Value>(
  text: string | undefined,
  read: (text: string) => Value | undefined,
  expected: string,
): Value | undefined {
  const value = text === undefined ? undefined : read(text);
  if (text !== undefined && value === undefined) throw new Unreadable(`${quoted(text)} is not ${expected}`);
  return value;
}

const readScope = (text: string): Acceptance['scope'] =>
  /^dev(?:elopment)?$/i.test(text) ? 'dev' : /^prod(?:uction)?$/i.test(text) ? 'prod' : undefined;

function readRow([line, read]: Row): Acceptance {
  const fields = readFields(read());
  const { id, name, file, until } = fields;
  if (!id) throw new Unreadable('this row has no id');
  if (/[\s,;|]/.test(id) && Object.keys(fields).length === 1)
    throw new Unreadable(`${quoted(id)} is not one id; a table needs a header with id`);
  if (name === undefined && Number(/(?:^|#)(\d+)$/.exec(id)?.[1]) < LEAST_OWN_NUMBER)
    throw new Unreadable(
      `${id} may be the number of an entry in a list, which changes as the list grows; add a column with the package's name`,
    );
  const end = readCell(until, readExpiry, 'a date with only one reading, such as 2027-01-31 or 31 Jan 2027');
  return {
    line,
    id,
    name,
    file,
    versions: readCell(fields.version, readWanted, 'a version'),
    scope: readCell(fields.scope, readScope, 'dev or prod'),
    severity: readCell(fields.severity, parseSeverityWord, `one of ${SEVERITIES.join(', ')}`),
    until: end === undefined ? undefined : [String(until), end],
  };
}

/** A row that cannot be read accepts nothing, and goes to `refuse`. Throws if the table as a whole cannot be. */
export async function readAcceptTable(
  text: string,
  refuse: (fault: Unreadable) => void,
): Promise<Acceptance[]> {
  const rows: Acceptance[] = [];
  const told = new Set<string>();
  for await (const row of /^\s*[{[]/.test(text) ? jsonRows(text) : tableRows(text)) {
    try {
      rows.push(readRow(row));
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      // A wrong heading spoils every row under it.
      if (!told.has(error.message))
        refuse(new Unreadable(`this row accepts nothing: ${error.message}`, row[0]));
      told.add(error.message);
    }
  }
  return rows;
}
