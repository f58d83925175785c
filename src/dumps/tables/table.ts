// Works out how a text dump is laid out: plain lines, or a table with or without a header.

import { Context } from '../../kernel/dialect.js';
import type { Field } from '../../kernel/rows.js';
import { showsNoScopes } from '../../npm/ecosystem.js';
import { quoted } from '../../source/errors.js';
import type { Gap } from '../../source/unread.js';
import { type DumpFormat, detectLineBreak, type Head, type TextContents } from '../format.js';
import { holdsKinds, kindColumnByContent } from '../kinds.js';
import { chooseOwnColumns } from '../own-columns.js';
import { completesRows, describePartitions, partitionText } from '../partitions.js';
import type { Request } from '../request.js';
import { doubtSpareColumn, listSpareColumns } from '../spare-names.js';
import {
  type ColumnFields,
  columnsByContent,
  holdsNameAtVersion,
  holdsRange,
  holdsVersion,
  type Layout,
  listFields,
} from './columns.js';
import { describeTable } from './describe.js';
import { findHeader, type Search } from './header.js';
import { atLine, lineOf, NONE, type SampleRow, sampleRows } from './sample.js';
import { addPartitions, forOwnColumns } from './unheaded.js';

const SAMPLE_ROWS = 100;

interface Shape extends Layout {
  readonly delimiter: string;
  /** The header's bytes as Latin-1, or nothing. */
  readonly header: string;
  /** Where the data starts. */
  readonly skip: number;
}

function shapeWithoutHeader(head: Head, { delimiters, skip, dataStart }: Search, request: Request): Shape {
  const start = request.subject === 'edges' ? skip : (dataStart ?? skip);
  const rowsBy = (delimiter: string): string[][] =>
    sampleRows(head, start, delimiter, SAMPLE_ROWS).map(({ cells }) => cells);
  // A delimiter scores for each row that it splits, and again if that lays bare a version.
  const scores = delimiters.map((delimiter) => {
    const split = rowsBy(delimiter).filter((cells) => cells.length > 1);
    return split.length + split.filter((cells) => cells.some(holdsVersion)).length;
  });
  const best = Math.max(...scores);
  const delimiter = best > rowsBy(NONE).length / 2 ? delimiters[scores.indexOf(best)] : NONE;
  const rows = rowsBy(delimiter);
  const none: ColumnFields = request.subject === 'edges' ? ['spec'] : ['version'];
  const columns =
    rows.length === 0 ? none : atLine(head, start, () => columnsByContent(rows, forOwnColumns(request)));
  return { ...addPartitions(columns, rows, request), delimiter, header: '', skip };
}

function chooseShape(head: Head, search: Search, request: Request): Shape {
  if (search.header === undefined) return shapeWithoutHeader(head, search, request);
  const { row, ...layout } = search.header;
  return {
    ...layout,
    delimiter: row.delimiter,
    header: head.text.slice(row.start, row.end),
    skip: row.end,
  };
}

function withKindByContent(layout: Layout, rows: readonly SampleRow[]): ColumnFields {
  const { columns } = layout;
  const index = kindColumnByContent(listFields(layout));
  return index >= 0 && holdsKinds(rows.map((row) => row.cells[index]))
    ? columns.with(index, 'kind')
    : columns;
}

/** A title may hold a version too, but does not start with a package's name in small letters. */
function findRowsAmongTitles(head: Head, titles: readonly SampleRow[]): Gap[] {
  const isData = ({ cells }: SampleRow): boolean => {
    const words = cells.map((cell) => cell.split(' ')[0]);
    const hasName = words.some((word) => /^@?[a-z0-9][\w./@-]*$/.test(word) && /[a-z]/.test(word));
    return hasName && words.some((word) => holdsVersion(word) || holdsRange(word));
  };
  return titles
    .filter(isData)
    .slice(0, 1)
    .map(({ start, cells }) => ({
      reason: `line ${lineOf(head, start)} (${quoted(cells.join(' '))}) looks like a row, but stands above the header and was passed over`,
    }));
}

function hasNoScopes(
  layout: Pick<Layout, 'columns' | 'fromPartitions'>,
  rows: readonly SampleRow[],
): boolean {
  const { columns, fromPartitions } = layout;
  const [name, scope] = listFields(layout).includes('scope')
    ? (['name', 'scope'] as const)
    : (['dependency', 'dependencyScope'] as const);
  const cellOf = ({ cells }: SampleRow, field: Field): string =>
    cells[columns.indexOf(field)] ?? partitionText(fromPartitions, field) ?? '';
  return showsNoScopes(rows.map((row) => [cellOf(row, name), cellOf(row, scope)]));
}

function read(head: Head, request: Request): TextContents | undefined {
  const search: Search | undefined =
    request.format === 'lines' ? { delimiters: [], skip: 0 } : findHeader(head, request);
  if (search === undefined) return undefined;
  const { delimiter, header, skip, ...shape } = chooseShape(head, search, request);
  const rows = sampleRows(head, skip, delimiter, SAMPLE_ROWS);
  const columns = withKindByContent(shape, rows);
  const { fromPartitions } = shape;
  const fields = listFields({ columns, fromPartitions });
  const headings = search.header?.row.cells ?? [];
  const doubts = listSpareColumns(headings, request, columns).flatMap((index) =>
    doubtSpareColumn(
      headings[index],
      rows.map(({ cells }) => cells[index]),
      request,
    ),
  );
  const headerStart = search.header?.row.start ?? 0;
  const titles = sampleRows(
    { ...head, text: head.text.slice(0, headerStart), isWhole: true },
    search.skip,
    delimiter,
    Infinity,
  );
  const isQuoted = delimiter !== NONE || header !== '' || /^\s*"/.test(head.text.slice(skip, skip + 256));
  const { format, details = [] } = describeTable(delimiter, columns, search.header?.row.cells, titles);
  const headerLine = header === '' || header.endsWith('\n') ? header : `${header.replace(/\r$/, '')}\n`;
  return {
    kind: 'text',
    format,
    details: [...details, describePartitions(fromPartitions)],
    fromPartitions,
    ownColumns: chooseOwnColumns(
      search.header ? headings : (rows[0]?.cells.map(() => '') ?? []),
      (index) => columns[index] === 'name' || columns[index] === 'version',
      request,
      rows.length === 0,
    ),
    dialect: {
      kind: 'table',
      delimiter,
      columns,
      hasQuotes: isQuoted && request.format !== 'lines',
      hasStrayQuotes: delimiter === '\t' || delimiter === '|' || delimiter === NONE,
      isPadded: header.includes(`${delimiter} `) || header.includes(` ${delimiter}`),
      hasOwnCells: header !== '' && Boolean(request.with?.length),
    },
    skip,
    skippedLines: lineOf(head, skip) - 1,
    header: Buffer.from(completesRows(fromPartitions) ? '' : headerLine, 'latin1'),
    named:
      fields.includes('name') ||
      fields.includes('purl') ||
      rows.some(({ cells }) => holdsNameAtVersion(cells[columns.indexOf('version')] ?? '')),
    hasRows: rows.length > 0,
    hasNoScopes: hasNoScopes({ columns, fromPartitions }, rows),
    gaps: [...shape.gaps, ...doubts, ...findRowsAmongTitles(head, titles)],
    hint: 'see --format, --name-column and --version-column',
    boundary: { marker: detectLineBreak(head), context: Context.top },
  };
}

/** The guess of last resort. */
export const table: DumpFormat = { names: ['lines', 'csv', 'tsv'], detect: () => true, read };
