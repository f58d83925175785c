// Advisories as a table with a header, or with columns that the user has chosen by number.

import { FAULTS, quoted, Unreadable } from '../source/errors.js';
import { cellsOf, isComment, isDecoration, type Lines, SPACES } from './cells.js';
import type { Collection } from './collection.js';
import {
  type Columns,
  columnsOf,
  indexOfNumber,
  isBadWord,
  isHeading,
  lettersOf,
  missingColumn,
} from './columns.js';
import { bareLine, entriesOf } from './list.js';
import { withoutMarkup } from './markup.js';
import { addPlainRow, addRow, rowOf } from './row.js';
import { passOverComment } from './titles.js';
import type { AdvisoryOptions } from './types.js';
import { holdsVersions, listedVersions, mentionsVersion, startsAsVersions } from './versions.js';

export const DELIMITERS = ['\t', ',', ';', '|', '│', SPACES];
const MAX_HEADER_LENGTH = 2 ** 16;
const CUT_OFF = 'the last row has fewer cells than the header; was the download cut off?';

interface Table {
  readonly delimiter: string;
  readonly headings: readonly string[];
  readonly columns: Columns;
  /** Whether the line that showed the columns is itself a row. */
  readonly isHeaderless: boolean;
  /** Why its rows cannot be read, if it has known headings and still lacks a column. */
  readonly lack: string | undefined;
}

function lackOf(
  columns: Columns,
  headings: string[],
  row: string[],
  options: AdvisoryOptions,
): string | undefined {
  const { id, name, range, purl } = columns;
  const hasVersionInName = [name, purl].some((index) => /.@v?\d/.test(row[index] ?? ''));
  if (name < 0 && (purl < 0 || options.nameColumn !== undefined))
    return missingColumn('name', headings, options);
  if (range < 0 && (!hasVersionInName || options.rangeColumn !== undefined))
    return missingColumn('range', headings, options);
  return id < 0 && options.idColumn !== undefined ? missingColumn('id', headings, options) : undefined;
}

function tableBy(delimiter: string, line: string, lines: Lines, options: AdvisoryOptions): Table | undefined {
  const headings = cellsOf(line, delimiter);
  const numbers = [options.nameColumn, options.rangeColumn].map(indexOfNumber);
  const isNumbered =
    numbers.every((index) => index !== undefined && index < headings.length) && !isComment(line);
  // `module,9` is a row, and `name,range,2026` a header.
  const isHeaderless =
    mentionsVersion(line) || (headings.some(startsAsVersions) && headings.filter(isHeading).length < 2);
  const isChosen = (heading: string): boolean =>
    [options.nameColumn, options.rangeColumn].some(
      (chosen) => chosen !== undefined && lettersOf(chosen) === lettersOf(heading),
    );
  if (!isNumbered && (isHeaderless || !headings.some((heading) => isChosen(heading) || isHeading(heading))))
    return undefined;
  // A title may have a comma and a heading's word in it, but the line below is not cut as it is.
  const below = isHeaderless ? line : lines.peek((each) => !isDecoration(each) && !isComment(each));
  const row = below === undefined ? headings : cellsOf(below, delimiter);
  if (row.length < 2) return undefined;
  let columns = columnsOf(headings, options);
  if (columns.range < 0 && options.rangeColumn === undefined) {
    const range = headings.findIndex(
      (heading, index) => isBadWord(heading) && mentionsVersion(row[index] ?? ''),
    );
    columns = { ...columns, range };
  }
  const lack = lackOf(columns, headings, row, options);
  if (lack !== undefined && (isComment(line) || row.length < headings.length)) return undefined;
  // Or it is cut so by chance, since it is a list's entry with a comma among its versions.
  if (lack !== undefined && mentionsVersion(row[0]) && entriesOf(bareLine(below ?? '')) !== undefined)
    return undefined;
  return { delimiter, headings, columns, isHeaderless, lack };
}

/** The table that starts at this line, if one does. The delimiter that gives the most cells is tried first. */
export function tableAt(
  line: string,
  lines: Lines,
  delimiters: readonly string[],
  options: AdvisoryOptions,
): Table | undefined {
  if (line.length > MAX_HEADER_LENGTH) return undefined;
  const widthBy = (delimiter: string): number => (delimiter === SPACES ? 0 : cellsOf(line, delimiter).length);
  const tables = delimiters
    .filter((delimiter) => line.trimStart().includes(delimiter) || line.startsWith('\t'))
    .sort((a, b) => widthBy(b) - widthBy(a))
    .map((delimiter) => tableBy(delimiter, line, lines, options));
  return tables.find((table) => table && table.lack === undefined) ?? tables.find(Boolean);
}

/** The range's cell, those of further columns, and any versions that were left unquoted after the last column. */
function versionsOf(
  cells: readonly string[],
  { headings, columns: { range, more }, delimiter }: Table,
  found: Collection,
): string[] {
  const own = cells[range] ?? '';
  const others = more.map((index) => cells[index] ?? '').filter(holdsVersions);
  const isLast = range === headings.findLastIndex((heading) => heading !== '');
  if (isLast && cells.length > range + 1) {
    const all = cells.slice(range).join(' ');
    if (listedVersions(withoutMarkup(all)))
      return [all.trim(), ...others.filter((cell) => !cells.includes(cell, range))];
  }
  if (
    cells.length > headings.length &&
    !(isLast && cells.slice(headings.length).every((cell) => cell === ''))
  )
    throw found.fault(FAULTS.tooWide);
  if (delimiter === SPACES && cells.length < headings.length && own !== '' && !startsAsVersions(own))
    throw found.fault('this row has fewer cells than the header; separate the columns with tabs or commas');
  return own === '' ? others : [own, ...others];
}

/** Whether a line is a comment and no row. An id may be written `#12`. */
function isRemark(line: string, { columns }: Table): boolean {
  return isComment(line) && !(columns.id === 0 && /^#[^\s#]/.test(line));
}

function hasStrayScope(cells: readonly string[], name: number): boolean {
  return (
    name > 0 && cells[name - 1]?.[0] === '@' && /^@[\w.-]+$/.test(cells[name - 1]) && cells[name]?.[0] !== '@'
  );
}

/** Files may be joined, a page may have several tables, and what was taken for a header may have been a title. */
function startsAnother(line: string, lines: Lines, options: AdvisoryOptions): boolean {
  const table = tableAt(line, lines, DELIMITERS, options);
  if (table === undefined || table.isHeaderless) return false;
  if (table.lack === undefined)
    return table.headings.some(isHeading) || indexOfNumber(options.nameColumn) === undefined;
  return /^\s*\|?[ :]*---/.test(lines.peek(() => true) ?? '');
}

/** Reads rows, starting with `first`, and gives the line that ends the table, if any does. A `lack` goes to `faults`. */
export function readTable(
  table: Table,
  first: string | undefined,
  lines: Lines,
  found: Collection,
  faults: Unreadable[],
): string | undefined {
  const { delimiter, headings, columns, lack } = table;
  const headerLine = lines.number - 1;
  // Nothing but a blank line ends a CSV file's table: a row with no delimiter is a row that lacks its range.
  const isDrawn = ['|', '│', SPACES].includes(delimiter);
  const isSimple =
    lack === undefined &&
    columns.name >= 0 &&
    columns.range >= 0 &&
    columns.more.length === 0 &&
    Math.max(columns.scope, columns.purl, ...columns.ecosystems) < 0;
  let mayEnd = isDrawn;
  let rows = 0;
  for (let line = first; line !== undefined; line = lines.next()) {
    const plain = isSimple && !line.includes('"') ? line.split(delimiter) : undefined;
    if (
      plain?.length === headings.length &&
      !isComment(line) &&
      !hasStrayScope(plain, columns.name) &&
      addPlainRow(plain[columns.id] ?? '', plain[columns.name], plain[columns.range], found)
    ) {
      mayEnd = isDrawn;
      continue;
    }
    if (isDecoration(line)) {
      if (lines.isLast && /^\|[ `]*$/.test(line)) found.warnOfUnread(found.fault(CUT_OFF));
      mayEnd = true;
      continue;
    }
    if (!/\d\.\d/.test(line) && startsAnother(line, lines, found.options)) return line;
    if (isRemark(line, table)) {
      passOverComment(line, lines, found);
      continue;
    }
    if (mayEnd && !line.includes(delimiter)) return line;
    mayEnd = isDrawn;
    if (rows++ === 0 && lack !== undefined) faults.push(new Unreadable(lack, headerLine));
    if (lack !== undefined) continue;
    const cells = cellsOf(line, delimiter, lines, headings.length);
    const row = rowOf(columns, (index) => cells[index] ?? '', versionsOf(cells, table, found));
    addRow({ ...row, isComplete: cells.length === headings.length }, found);
    if (columns.scope < 0 && hasStrayScope(cells, columns.name))
      found.warnOfUnread(
        found.fault(
          `${quoted(cells[columns.name - 1])} may be the scope of the name after it; head its column scope`,
        ),
      );
    if (lines.isLast && cells.length < headings.length) found.warnOfUnread(found.fault(CUT_OFF));
  }
  return undefined;
}
