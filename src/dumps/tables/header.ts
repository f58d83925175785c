// Finds a table's header among the titles, comments and blank lines above it.

import type { Field } from '../../kernel/rows.js';
import { Unreadable } from '../../source/errors.js';
import type { Head } from '../format.js';
import { DEPENDENCY, isAmong, NAME, RANGE, VERSION } from '../headings.js';
import { deriveWants, type Request } from '../request.js';
import {
  type ColumnFields,
  columnsByHeading,
  holdsNameAtVersion,
  holdsRange,
  holdsVersion,
  isListItem,
  type Layout,
  listFields,
  looksLikeName,
  missingColumn,
} from './columns.js';
import { atLine, isBlank, lineOf, NONE, type SampleRow, sampleRow } from './sample.js';
import { addPartitions } from './unheaded.js';

const DELIMITERS = ['\t', ',', ';', '|'];
/** A title may hold a version or a dotted date too, so the search goes on for a few lines after the first. */
const MAX_LINES_PAST_DATA = 10;
/** Fields whose headings are everyday words, such as `type` and `date`. */
const VAGUE: readonly Field[] = ['platform', 'scope', 'dependencyScope', 'time'];

export interface DelimitedRow extends SampleRow {
  readonly delimiter: string;
}

export interface TableHeader extends Layout {
  readonly row: DelimitedRow;
}

export interface Search {
  header?: TableHeader;
  delimiters: readonly string[];
  /** The end of a `sep=` line, if there is one. */
  skip: number;
  /** Where the first line that holds a version starts. */
  dataStart?: number;
}

/** The ways to split the row at `start`, the one with the most cells first. */
function listReadings(head: Head, start: number, delimiters: readonly string[]): DelimitedRow[] {
  return delimiters
    .flatMap((delimiter) => {
      const row = sampleRow(head, start, delimiter);
      return row ? [{ ...row, delimiter: row.cells.length > 1 ? delimiter : NONE }] : [];
    })
    .sort((a, b) => b.cells.length - a.cells.length);
}

const isKnownHeading = (cell: string): boolean => isAmong([...NAME, ...VERSION, ...RANGE], cell);

const isByNumber = ({ versionColumn }: Request): boolean => /^\d+$/.test(String(versionColumn));

/** Any line has a column of a given number, and a package may be called `semver`. So a heading must fit its column. */
function hasFittingHeading(cells: readonly string[], columns: ColumnFields): boolean {
  const fits = (cell: string, field: Field | undefined): boolean =>
    field === 'name' || field === 'dependency'
      ? isAmong([...NAME, ...DEPENDENCY], cell)
      : isKnownHeading(cell);
  return cells.some((cell, index) => fits(cell, columns[index]));
}

/** A table with no column of versions may have `name@version` in that of its names. */
function labelColumns(
  head: Head,
  row: DelimitedRow,
  { nameColumn, versionColumn }: Request,
): ColumnFields | undefined {
  const index = row.cells.findIndex((cell) =>
    isAmong(nameColumn === undefined ? NAME : [String(nameColumn)], cell),
  );
  const next = sampleRow(head, row.end, row.delimiter)?.cells ?? [];
  if (
    versionColumn !== undefined ||
    row.cells.length < 2 ||
    next.length !== row.cells.length ||
    !holdsNameAtVersion(next[index] ?? '')
  )
    return undefined;
  return row.cells.map((_, each) => (each === index ? 'version' : undefined));
}

/** The line as a header; or, if it has known headings but lacks a column, the error to give should none other turn up. */
function readHeader(
  head: Head,
  readings: readonly DelimitedRow[],
  request: Request,
): TableHeader | Unreadable | undefined {
  let nearMiss: Unreadable | undefined;
  for (const row of readings.filter(({ cells }) => cells.length === readings[0].cells.length)) {
    const found = atLine(head, row.start, () => columnsByHeading(row.cells, request));
    if ('columns' in found) {
      // Partitions alone would make a header of any line.
      const fits = isByNumber(request)
        ? hasFittingHeading(row.cells, found.columns)
        : found.columns.some(Boolean);
      if (fits) return { row, ...found };
      continue;
    }
    const labelled = found.field === 'version' && labelColumns(head, row, request);
    if (labelled) return { row, ...addPartitions(labelled, [], request) };
    if (row.cells.some(isKnownHeading) && row.cells.length > 1)
      nearMiss ??= new Unreadable(missingColumn(found, row.cells, request), lineOf(head, row.start));
  }
  return nearMiss;
}

/** Whether the line at `start` would be a good row under this header, and so is data and no title. */
function fitsUnder(head: Head, start: number, { row, columns }: TableHeader): boolean {
  const cells = sampleRow(head, start, row.delimiter)?.cells ?? [];
  const holds = (field: Field, test: (cell: string) => boolean): boolean =>
    !columns.includes(field) || test(cells[columns.indexOf(field)]);
  if (cells.length !== columns.length || !holds('name', looksLikeName)) return false;
  // Any text may be a spec, so only its small letters tell a package's name from a title's word.
  if (columns.includes('spec'))
    return holds('dependency', (cell) => looksLikeName(cell) && cell === cell.toLowerCase());
  return holds('version', holdsVersion);
}

/** Undefined if more of the head is needed. */
export function findHeader(head: Head, request: Request): Search | undefined {
  const delimiters = request.format === 'tsv' ? ['\t'] : request.format === 'csv' ? [',', ';'] : DELIMITERS;
  const search: Search = { delimiters, skip: 0 };
  const withVersions: number[] = [];
  const isData = (cell: string): boolean =>
    holdsVersion(cell) || (deriveWants(request).edges && holdsRange(cell));
  // With columns chosen by number, a line of names and tags is as good a row as any.
  const others: number[] = [];
  let nearMiss: Unreadable | undefined;
  let linesPastData = 0;
  for (let line = sampleRow(head, 0, NONE); ; line = sampleRow(head, line.end, NONE)) {
    if (line === undefined && !head.isFinal) return undefined;
    if (line === undefined || linesPastData > MAX_LINES_PAST_DATA) break;
    const declared = /^"?sep=(.)/i.exec(head.text.slice(line.start, line.end));
    const readings = listReadings(head, line.start, search.delimiters);
    if (withVersions.length > 0) linesPastData++;
    if (declared && withVersions.length === 0) {
      search.delimiters = [declared[1]];
      search.skip = line.end;
    } else if (readings.some(({ cells }) => cells.some(isData))) {
      withVersions.push(line.start);
      // A list can be answered line by line as it arrives.
      if (isListItem(line.cells[0]) || request.header === false) break;
    } else if (request.header !== false && readings.length > 0 && !isBlank(readings[0])) {
      const found = readHeader(head, readings, request);
      if (found instanceof Unreadable && withVersions.length === 0) nearMiss = found;
      if (found === undefined && isByNumber(request)) others.push(line.start);
      if (found === undefined || found instanceof Unreadable) continue;
      if (others.some((start) => fitsUnder(head, start, found))) break;
      // One known heading may be a title's word, and counts only if no better line follows.
      const isSure = listFields(found).filter((field) => field && !VAGUE.includes(field)).length > 1;
      if (isSure && !withVersions.some((start) => fitsUnder(head, start, found)))
        return { ...search, header: found };
      if (withVersions.length === 0) search.header ??= found;
    }
  }
  if (nearMiss && !search.header) throw nearMiss;
  return { ...search, dataStart: withVersions[0] };
}
