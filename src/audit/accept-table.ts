// Reads a table of accepted findings: CSV, TSV, Markdown, JSON, or a list of ids. An earlier run's output is one.

import { cutCells, isDecoration, Lines, SPACES } from '../advisories/cells.js';
import { splitWords } from '../advisories/headings.js';
import { parseTime } from '../kernel/time.js';
import { readWanted } from '../npm/spec.js';
import type { VersionSet } from '../range/set.js';
import { lineAt, quoted, Unreadable } from '../source/errors.js';
import { isRecord, parseJson } from '../source/json.js';
import type { Gap } from '../source/unread.js';

export interface Acceptance {
  readonly line: number;
  readonly id: string;
  readonly name: string | undefined;
  readonly versions: VersionSet | undefined;
  readonly file: string | undefined;
  /** As it was written, and the first moment after it. */
  readonly until: readonly [text: string, end: number] | undefined;
}

type Field = 'id' | 'name' | 'version' | 'file' | 'until';
type Row = readonly [line: number, read: () => (readonly [heading: string, value: unknown])[]];

const HEADINGS: readonly (readonly [Field, RegExp])[] = [
  ['id', /^(?:(?:advisory|vuln(?:erability)?|ghsa|cve|osv)(?: id)?|id)$/],
  ['name', /^(?:(?:package|module|pkg|dependency|library|component)(?: name)?|name)$/],
  ['version', /^(?:(?:package|locked|installed) )?versions?$/],
  ['file', /^(?:lock ?)?file(?: name| path)?$/],
  ['until', /\b(?:until|till|expir\w*|deadline|review by|valid (?:to|through))\b/],
];
/** Remarks, and the other fields of a finding. Any other column may have been meant to narrow its row. */
const HARMLESS =
  /\b(?:reasons?|why|justification|rationale|notes?|comments?|description|owner|author|by|who|ticket|issue|link|url|added|created|accepted (?:on|at)|severity|scope|path|fix|action|upgrade|title|aliases|line)\b/;
const DAY = 86_400_000;

const classify = (heading: string): Field | undefined =>
  HEADINGS.find(([, pattern]) => pattern.test(splitWords(heading)))?.[0];

function* jsonRows(text: string): Generator<Row> {
  const entries = (value: unknown): [string, unknown][] => {
    if (isRecord(value)) return Object.entries(value);
    return [['id', value]];
  };
  if (/^\s*\{/.test(text)) {
    for (const [index, line] of text.split('\n').entries())
      if (line.trim() !== '') yield [index + 1, () => entries(parseJson(line, index + 1))];
    return;
  }
  let at = 0;
  for (const item of parseJson(text) as unknown[]) {
    at = Math.max(text.indexOf(JSON.stringify(isRecord(item) ? Object.values(item)[0] : item), at + 1), at);
    yield [lineAt(text, at), () => entries(item)];
  }
}

const UNESCAPED: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', '\\': '\\' };

/** Takes off what our own TSV and CSV put on. */
const unguard = (cell: string, delimiter: string): string =>
  delimiter === '\t'
    ? cell.replace(/\\([tnr\\])/g, (_, letter: string) => UNESCAPED[letter])
    : cell.replace(/^'(?=[=+@-])|^`(?=.*`$)|(?<=^`.*)`$/g, '');

function* tableRows(text: string): Generator<Row> {
  const lines = new Lines(text);
  const isRow = (line: string): boolean => !isDecoration(line) && !/^\s*(?:#|\/\/)/.test(line);
  const first = lines.peek(isRow) ?? '';
  const delimiter = ['\t', ',', ';', '|', SPACES].find((each) =>
    cutCells(first, each).some((cell) => classify(cell) === 'id' && !/\d/.test(cell)),
  );
  let headings: string[] | undefined;
  for (let line = lines.next(); line !== undefined; line = lines.next()) {
    if (!isRow(line)) continue;
    const { number } = lines;
    if (delimiter === undefined) {
      const id = line.replace(/\s#.*/, '');
      yield [number, () => [['id', id]]];
      continue;
    }
    const cells = cutCells(line, delimiter, lines).map((cell) => unguard(cell, delimiter));
    const known = headings;
    headings ??= cells;
    if (known === undefined) continue;
    yield [
      number,
      () => {
        if (cells.slice(known.length).some(Boolean))
          throw new Unreadable('this row has more cells than the header');
        return cells.map((cell, index) => [known[index] ?? '', cell]);
      },
    ];
  }
}

function readRow([line, read]: Row, unknown: Map<string, Gap>): Acceptance {
  const fields: Partial<Record<Field, string>> = {};
  for (const [heading, value] of read()) {
    const field = classify(heading);
    if (value === null || value === '') continue;
    if (field === undefined) {
      if (HARMLESS.test(splitWords(heading))) continue;
      if (!Number.isNaN(parseTime(String(value))))
        throw new Unreadable(`${quoted(heading)} holds a date; call that column until, or else added`);
      const reason = `the column ${quoted(heading)} is not understood, and narrows nothing; if it is a remark, call it note`;
      if (!unknown.has(heading)) unknown.set(heading, { reason, line });
      continue;
    }
    if (typeof value === 'object') throw new Unreadable(`${quoted(heading)} is not a text`);
    if (field !== 'id' && fields[field] !== undefined) throw new Unreadable(`two columns give the ${field}`);
    fields[field] ??= String(value).trim();
  }
  const { id, name, version, file, until } = fields;
  if (!id) throw new Unreadable('this row has no id');
  if (/[\s,;|]/.test(id) && Object.keys(fields).length === 1)
    throw new Unreadable(`${quoted(id)} is not one id; a table needs a header with id`);
  const versions = version === undefined ? undefined : readWanted(version);
  if (version !== undefined && versions === undefined)
    throw new Unreadable(`${quoted(version)} is not a version`);
  // A date with no time counts to its end.
  const end = until === undefined ? 0 : parseTime(until) + (until.includes(':') ? 1 : DAY);
  if (Number.isNaN(end)) throw new Unreadable(`${quoted(until ?? '')} is not a date such as 2027-01-31`);
  return { line, id, name, versions, file, until: until === undefined ? undefined : [until, end] };
}

/** A row that cannot be read accepts nothing, and goes to `refuse`. Throws if the table as a whole cannot be. */
export function readAcceptTable(
  text: string,
  refuse: (fault: Unreadable) => void,
): { rows: Acceptance[]; gaps: Gap[] } {
  const unknown = new Map<string, Gap>();
  const rows = [...(/^\s*[{[]/.test(text) ? jsonRows(text) : tableRows(text))].flatMap((row) => {
    try {
      return [readRow(row, unknown)];
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      refuse(new Unreadable(`${error.message}, so the row accepts nothing`, row[0]));
      return [];
    }
  });
  return { rows, gaps: [...unknown.values()] };
}
