// Which column of a table is which: by its heading, or with no header by what it holds.

import {
  FIELD_ANSWER,
  FIELD_NAME,
  FIELD_SPEC,
  FIELD_TARGET,
  FIELD_VERSION,
} from '../kernel/generated/layout.js';
import { isVersion } from '../kernel/version.js';
import { isPackageName } from '../registry/spec.js';
import { quoted, Unreadable } from './errors.js';
import { normalise, type Wanted, wantedColumns } from './headings.js';
import type { Request } from './layout.js';

/** For each column, the field that it fills, or 0. */
export type Columns = number[];

/** A spreadsheet's guard against formulas is no part of the cell. */
const unguarded = (cell: string): string => cell.replace(/^'(?=[=@+-])/, '');

export function holdsVersion(cell: string): boolean {
  return isVersion(unguarded(cell.slice(cell.lastIndexOf('@') + 1)), true);
}

export function holdsNameAtVersion(cell: string): boolean {
  return cell.lastIndexOf('@') > 0 && holdsVersion(cell);
}

function numberOf(chosen: string | number | undefined): number | undefined {
  return /^[1-9]\d*$/.test(String(chosen)) ? Number(chosen) - 1 : undefined;
}

function findHeading(cells: readonly string[], { headings, chosen }: Wanted, columns: Columns): number {
  const exact = cells.indexOf(String(chosen));
  if (chosen !== undefined && (exact >= 0 || numberOf(chosen) !== undefined))
    return exact >= 0 ? exact : (numberOf(chosen) ?? -1);
  // A header may be marked as a comment.
  const free = cells.map((cell, index) =>
    columns[index] ? '' : normalise(index === 0 ? cell.replace(/^#/, '') : cell),
  );
  const heading = (chosen === undefined ? headings : [String(chosen)])
    .map(normalise)
    .find((each) => free.includes(each));
  if (heading === undefined) return -1;
  if (free.indexOf(heading) === free.lastIndexOf(heading)) return free.indexOf(heading);
  throw new Unreadable(
    `two columns are headed ${quoted(cells[free.indexOf(heading)])}; choose one by its number`,
  );
}

/** The columns that these headings name, or else the one that is missing. */
export function columnsByHeading(cells: readonly string[], request: Request): Columns | Wanted {
  const columns: Columns = cells.map(() => 0);
  const wanted = wantedColumns(request, cells);
  for (const column of [
    ...wanted.filter(({ chosen }) => chosen !== undefined),
    ...wanted.filter(({ chosen }) => chosen === undefined),
  ]) {
    const index = findHeading(cells, column, columns);
    if (index >= 0 && index < cells.length) columns[index] = column.field;
    else if (column.required || column.chosen !== undefined) return column;
  }
  return columns;
}

export function missingColumn(
  { label, chosen, flag }: Wanted,
  cells: readonly string[],
  { advice }: Request,
): string {
  const among = `among ${cells.slice(0, 12).map(quoted).join(', ')}`;
  if (chosen !== undefined) return `no column ${quoted(String(chosen))} ${among}`;
  return `no ${label} column ${among}${advice ? `; ${advice}` : flag ? `; name it with ${flag}` : ''}`;
}

function looksLikeName(cell: string): boolean {
  return (
    isPackageName(unguarded(cell)) && /[a-z]/i.test(cell) && !holdsVersion(cell) && !/^\d{4}-\d\d-/.test(cell)
  );
}

function versionColumnsByContent(rows: readonly string[][], width: number, request: Request): Columns {
  const columns: Columns = Array(width).fill(0);
  const scores = (test: (cell: string) => boolean): number[] =>
    columns.map((_, index) => rows.filter((cells) => test(cells[index] ?? '')).length);
  const versions = scores(holdsVersion);
  const most = Math.max(...versions);
  if (request.versionColumn === undefined && versions.filter((score) => score > most / 2).length > 1) {
    throw new Unreadable(
      'there is no header and several columns hold versions; choose one with --version-column N',
    );
  }
  const version = numberOf(request.versionColumn) ?? versions.indexOf(most);
  columns[version] = FIELD_VERSION;
  // Of the columns that could be names, the nearest before the version is likeliest.
  const names = scores(looksLikeName).map((score, index) => index !== version && score > rows.length / 2);
  const before = names.lastIndexOf(true, version);
  const isPair = width === 2 && !rows.some((cells) => holdsNameAtVersion(cells[version] ?? ''));
  const guess = before >= 0 ? before : names.includes(true) || !isPair ? names.indexOf(true) : 1 - version;
  const name = numberOf(request.nameColumn) ?? guess;
  if (name >= 0) columns[name] = FIELD_NAME;
  return Array.from(columns, (field) => field ?? 0);
}

/** With no header, a table of ranges has its fields in the order in which we print them. */
const BY_WIDTH: Readonly<Record<'edges' | 'advisories', Readonly<Record<number, Columns>>>> = {
  edges: { 2: [FIELD_TARGET, FIELD_SPEC], 4: [FIELD_NAME, FIELD_VERSION, FIELD_TARGET, FIELD_SPEC] },
  advisories: { 2: [FIELD_TARGET, FIELD_SPEC], 3: [FIELD_ANSWER, FIELD_TARGET, FIELD_SPEC] },
};

export function columnsByContent(rows: readonly string[][], width: number, request: Request): Columns {
  for (const chosen of [request.nameColumn, request.versionColumn]) {
    if (chosen === undefined || (numberOf(chosen) ?? width) < width) continue;
    throw new Unreadable(
      `no column ${quoted(String(chosen))} among ${rows[0].slice(0, 12).map(quoted).join(', ')}`,
    );
  }
  if (request.subject !== 'edges' && request.subject !== 'advisories')
    return versionColumnsByContent(rows, width, request);
  const [name, range] = [numberOf(request.nameColumn), numberOf(request.versionColumn)];
  if (name !== undefined && range !== undefined) {
    return Array.from({ length: width }, (_, index) =>
      index === name ? FIELD_TARGET : index === range ? FIELD_SPEC : 0,
    );
  }
  const columns = BY_WIDTH[request.subject][width];
  const isVersionList =
    request.subject === 'edges' && rows.every((cells) => holdsVersion(cells[1] ?? '')) && width === 2;
  if (columns && !isVersionList && (width !== 4 || rows.some((cells) => holdsVersion(cells[1] ?? ''))))
    return columns;
  throw new Unreadable(
    `this lists no ranges; ${request.advice ?? 'a table of them needs a header with name and range'}`,
  );
}
