// Which column of a table is which: by its heading, or with no header by what it holds.

import type { Field } from '../../kernel/rows.js';
import { isVersion } from '../../kernel/version.js';
import { readPurl } from '../../npm/purl.js';
import { isPackageName } from '../../npm/spec.js';
import { quoted, Unreadable } from '../../source/errors.js';
import type { Gap } from '../../source/unread.js';
import { isAmong, NAME, normalise } from '../headings.js';
import { type PartitionFields, toPartitionFields } from '../partitions.js';
import { doubtReading, holdsEdges, type Request } from '../request.js';
import { type Wanted, wantedColumns } from './wanted.js';

/** For each column, the field that it fills. */
export type ColumnFields = (Field | undefined)[];

/** A spreadsheet's guard against formulas is no part of the cell. */
const unguarded = (cell: string): string => cell.replace(/^'(?=[=@+-])/, '');

export function holdsVersion(cell: string): boolean {
  if (readPurl(cell)?.version) return true;
  return isVersion(unguarded(cell.slice(cell.lastIndexOf('@') + 1)), true);
}

export function holdsNameAtVersion(cell: string): boolean {
  return cell.lastIndexOf('@') > 0 && holdsVersion(cell);
}

/** Whether the cell is plainly a range or a spec, and so no heading. A bare number may be either. */
export function holdsRange(cell: string): boolean {
  return /^(?:[\^~]|[<>]=?|=)\s*v?\d|^\*$|^v?\d+\.[\dx*]|^(?:npm|github|git|git\+\w+|file|link|workspace):\S/i.test(
    cell,
  );
}

function parseColumnNumber(chosen: string | number | undefined): number | undefined {
  return /^[1-9]\d*$/.test(String(chosen)) ? Number(chosen) - 1 : undefined;
}

function findHeading(
  cells: readonly string[],
  { headings, chosen, mayRepeat }: Wanted,
  columns: ColumnFields,
): number {
  const exact = cells.indexOf(String(chosen));
  if (chosen !== undefined && (exact >= 0 || parseColumnNumber(chosen) !== undefined))
    return exact >= 0 ? exact : (parseColumnNumber(chosen) ?? -1);
  // A header may be marked as a comment.
  const free = cells.map((cell, index) =>
    columns[index] ? '' : normalise(index === 0 ? cell.replace(/^#/, '') : cell),
  );
  const heading = (chosen === undefined ? headings : [String(chosen)])
    .map(normalise)
    .find((each) => free.includes(each));
  if (heading === undefined) return -1;
  if (mayRepeat || free.indexOf(heading) === free.lastIndexOf(heading)) return free.indexOf(heading);
  throw new Unreadable(
    `two columns are headed ${quoted(cells[free.indexOf(heading)])}; choose one by its number`,
  );
}

/** A heading that wins by default, and those beside it that are as likely to be meant. */
const RIVALS = [
  { field: 'name', chosen: 'module', others: ['name', 'library', 'component'], flag: 'nameColumn' },
  {
    field: 'version',
    chosen: 'version',
    others: ['installed version', 'resolved version', 'locked version'],
    flag: 'versionColumn',
  },
] as const;

function findRivals(cells: readonly string[], columns: ColumnFields, request: Request): Gap[] {
  return RIVALS.flatMap(({ field, chosen, others, flag }) => {
    const heading = cells[columns.indexOf(field)] ?? '';
    const rival = cells.find((cell) => isAmong(others, cell));
    if (rival === undefined || request[flag] !== undefined || !isAmong([chosen], heading)) return [];
    const reason = `${quoted(heading)} and ${quoted(rival)} could each be the ${field}; choose one with --${field}-column`;
    return doubtReading(request, { reason });
  });
}

/** How a table is read. */
export interface Layout {
  readonly columns: ColumnFields;
  readonly fromPartitions: PartitionFields;
  readonly gaps: readonly Gap[];
}

/** The fields of its own columns, and after them those of its partitions. */
export function listFields({
  columns,
  fromPartitions,
}: Pick<Layout, 'columns' | 'fromPartitions'>): ColumnFields {
  return [...columns, ...fromPartitions.cells.map(({ field }) => field)];
}

/** The columns that these headings and the partitions name, or else the one that is missing. */
export function columnsByHeading(own: readonly string[], request: Request): Layout | Wanted {
  // Some writers keep the column in the shards too.
  const partitions = request.partitions?.filter(({ heading }) => !isAmong(own, heading)) ?? [];
  const cells = [...own, ...partitions.map(({ heading }) => heading)];
  const columns: ColumnFields = cells.map(() => undefined);
  const wanted = wantedColumns(request, cells);
  for (const column of [
    ...wanted.filter(({ chosen }) => chosen !== undefined),
    ...wanted.filter(({ chosen }) => chosen === undefined),
  ]) {
    const index = findHeading(cells, column, columns);
    const end = parseColumnNumber(column.chosen) === undefined ? cells.length : own.length;
    if (index >= 0 && index < end) columns[index] = column.field;
    else if (column.label || column.chosen !== undefined) return column;
  }
  const areEdges = columns.includes('spec');
  const spare = cells.find((cell, index) => !columns[index] && isAmong(NAME, cell));
  if (areEdges && spare && !columns.includes('name') && request.nameColumn === undefined) {
    const both = `${quoted(cells[columns.indexOf('dependency')])} and ${quoted(spare)}`;
    throw new Unreadable(`${both} could each be the dependency; head them name and dependent`);
  }
  // In a table of edges the rivals are the dependent's, which no flag chooses.
  const rivals = areEdges ? [] : findRivals(cells, columns, request);
  const used = columns
    .splice(own.length)
    .flatMap((field, index) => (field ? { ...partitions[index], field } : []));
  const fromPartitions = toPartitionFields(used, areEdges, columns, request);
  return { columns, fromPartitions, gaps: [...rivals, ...fromPartitions.gaps] };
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

export function looksLikeName(cell: string): boolean {
  return (
    isPackageName(unguarded(cell)) && /[a-z]/i.test(cell) && !holdsVersion(cell) && !/^\d{4}-\d\d-/.test(cell)
  );
}

/** Whether a whole line is `version` or `name@version`. */
export function isListItem(line: string): boolean {
  return (
    (readPurl(line) !== undefined && !/[\s,;]/.test(line)) ||
    (holdsVersion(line) && (!holdsNameAtVersion(line) || isPackageName(line.slice(0, line.lastIndexOf('@')))))
  );
}

/** Names stand before their versions, or failing that after them. Among several such columns, theirs varies most. */
function guessNameColumn(cells: readonly string[][], version: number, request: Request): number {
  if (cells[version].some(holdsNameAtVersion)) return -1;
  if (cells.length === 2) return 1 - version;
  const likely = [...cells.keys()].filter(
    (index) => index !== version && cells[index].filter(looksLikeName).length > cells[index].length / 2,
  );
  const choices = likely.some((index) => index < version)
    ? likely.filter((index) => index < version)
    : likely;
  if (choices.length > 1 && request.needsNames) {
    throw new Unreadable(
      'there is no header and several columns could be the names; choose one with --name-column N',
    );
  }
  return choices.sort((a, b) => new Set(cells[b]).size - new Set(cells[a]).size)[0] ?? -1;
}

function versionColumnsByContent(rows: readonly string[][], width: number, request: Request): ColumnFields {
  const cells = Array.from({ length: width }, (_, index) => rows.map((row) => row[index] ?? ''));
  // A purl beside a version is the same package again.
  const isPlain = (cell: string): boolean => holdsVersion(cell) && !readPurl(cell);
  const holds = rows.some((row) => row.some(isPlain)) ? isPlain : holdsVersion;
  const scores = cells.map((column) => column.filter(holds).length);
  const most = Math.max(...scores);
  if (request.versionColumn === undefined && scores.filter((score) => score > most / 2).length > 1) {
    throw new Unreadable(
      'there is no header and several columns hold versions; choose one with --version-column N',
    );
  }
  const version = parseColumnNumber(request.versionColumn) ?? scores.indexOf(most);
  const name = parseColumnNumber(request.nameColumn) ?? guessNameColumn(cells, version, request);
  return cells.map((_, index) => (index === version ? 'version' : index === name ? 'name' : undefined));
}

/** With no header, a table of edges has its fields in the order in which we print them. */
const EDGES_BY_WIDTH: Readonly<Record<number, ColumnFields>> = {
  2: ['dependency', 'spec'],
  4: ['name', 'version', 'dependency', 'spec'],
};

function edgeColumnsByContent(rows: readonly string[][], request: Request): ColumnFields | undefined {
  const [name, range] = [parseColumnNumber(request.nameColumn), parseColumnNumber(request.versionColumn)];
  if (name !== undefined && range !== undefined) {
    return rows[0].map((_, index) => (index === name ? 'dependency' : index === range ? 'spec' : undefined));
  }
  // Two columns of names and versions are a dump, and a dependent has a version.
  const versions = rows.filter((cells) => holdsVersion(cells[1] ?? '')).length;
  const fits = rows[0].length === 2 ? versions < rows.length : versions > 0;
  return fits ? EDGES_BY_WIDTH[rows[0].length] : undefined;
}

/** With no header, an edge shows itself by its four cells, of which the last is a range. */
const looksLikeEdge = (cells: string[]): boolean =>
  cells.length === 4 && looksLikeName(cells[2]) && holdsRange(cells[3]);

export function columnsByContent(rows: readonly string[][], request: Request): ColumnFields {
  const isEdges = holdsEdges(request, {
    hasRange: rows.filter(looksLikeEdge).length > rows.length / 2,
    hasVersion: request.versionColumn !== undefined,
    hasEnd: false,
  });
  const width = isEdges ? rows[0].length : Math.max(...rows.map((cells) => cells.length));
  const timeColumn = request.times ? request.timeColumn : undefined;
  for (const chosen of [request.nameColumn, request.versionColumn, timeColumn]) {
    if (chosen === undefined || (parseColumnNumber(chosen) ?? width) < width) continue;
    throw new Unreadable(
      `no column ${quoted(String(chosen))} among ${rows[0].slice(0, 12).map(quoted).join(', ')}`,
    );
  }
  const columns = isEdges
    ? edgeColumnsByContent(rows, request)
    : versionColumnsByContent(rows, width, request);
  if (columns)
    return columns.map((field, index) => (index === parseColumnNumber(timeColumn) ? 'time' : field));
  throw new Unreadable(
    `this lists no ranges; ${request.advice ?? 'a table of them needs a header with name and range'}`,
  );
}
