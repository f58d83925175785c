// Works out how a text dump is laid out: plain lines, or a table with or without a header.

import { Context } from '../../kernel/dialect.js';
import { showsNoScopes } from '../../npm/ecosystem.js';
import { quoted } from '../../source/errors.js';
import type { Notice } from '../../source/notice.js';
import { type Format, type Head, lineBreakOf, type TextContents } from '../format.js';
import { holdsKinds, kindColumnByContent } from '../kinds.js';
import type { Request } from '../request.js';
import { type Columns, columnsByContent, holdsNameAtVersion, holdsRange, holdsVersion } from './columns.js';
import { describeTable } from './describe.js';
import { findHeader, type Search } from './header.js';
import { atLine, lineOf, NONE, type SampleRow, sampleRows } from './sample.js';

const SAMPLE_ROWS = 100;

interface Shape {
  readonly delimiter: string;
  readonly columns: Columns;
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
  const none: Columns = request.subject === 'edges' ? ['spec'] : ['version'];
  const columns = rows.length === 0 ? none : atLine(head, start, () => columnsByContent(rows, request));
  return { delimiter, columns, header: '', skip };
}

function shapeOf(head: Head, search: Search, request: Request): Shape {
  if (search.header === undefined) return shapeWithoutHeader(head, search, request);
  const { row, columns } = search.header;
  return {
    delimiter: row.delimiter,
    columns,
    header: head.bytes.toString('latin1', row.start, row.end),
    skip: row.end,
  };
}

function withKindByContent(columns: Columns, rows: readonly SampleRow[], request: Request): Columns {
  const index = kindColumnByContent(columns, request);
  return index >= 0 && holdsKinds(rows.map((row) => row.cells[index]))
    ? columns.with(index, 'kind')
    : columns;
}

/** A title may hold a version too, but does not start with a package's name in small letters. */
function noticesOfTitles(head: Head, titles: readonly SampleRow[]): Notice[] {
  const isData = ({ cells }: SampleRow): boolean => {
    const words = cells.map((cell) => cell.split(' ')[0]);
    const hasName = words.some((word) => /^@?[a-z0-9][\w./@-]*$/.test(word) && /[a-z]/.test(word));
    return hasName && words.some((word) => holdsVersion(word) || holdsRange(word));
  };
  return titles
    .filter(isData)
    .slice(0, 1)
    .map(({ start, cells }) => ({
      message: `line ${lineOf(head, start)} (${quoted(cells.join(' '))}) looks like a row, but stands above the header and was passed over`,
      isUnread: true,
    }));
}

function hasNoScopes(columns: Columns, rows: readonly SampleRow[]): boolean {
  const fields = columns.includes('scope')
    ? (['name', 'scope'] as const)
    : (['dependency', 'dependencyScope'] as const);
  const [name, scope] = fields.map((field) => columns.indexOf(field));
  return scope >= 0 && showsNoScopes(rows.map(({ cells }) => [cells[name] ?? '', cells[scope] ?? '']));
}

function read(head: Head, request: Request): TextContents | undefined {
  const search: Search | undefined =
    request.format === 'lines' ? { delimiters: [], skip: 0 } : findHeader(head, request);
  if (search === undefined) return undefined;
  const { delimiter, header, skip, ...shape } = shapeOf(head, search, request);
  const rows = sampleRows(head, skip, delimiter, SAMPLE_ROWS);
  const columns = withKindByContent(shape.columns, rows, request);
  const headerStart = search.header?.row.start ?? 0;
  const titles = sampleRows(
    { ...head, bytes: head.bytes.subarray(0, headerStart), isWhole: true },
    search.skip,
    delimiter,
    Infinity,
  );
  const isQuoted = delimiter !== NONE || header !== '' || /^\s*"/.test(head.text.slice(skip, skip + 256));
  return {
    kind: 'text',
    ...describeTable(delimiter, columns, search.header?.row.cells, titles),
    dialect: {
      kind: 'table',
      delimiter,
      columns,
      hasQuotes: isQuoted && request.format !== 'lines',
      hasStrayQuotes: delimiter === '\t' || delimiter === '|' || delimiter === NONE,
      isPadded: header.includes(`${delimiter} `) || header.includes(` ${delimiter}`),
    },
    skip,
    skippedLines: lineOf(head, skip) - 1,
    header: Buffer.from(
      header === '' || header.endsWith('\n') ? header : `${header.replace(/\r$/, '')}\n`,
      'latin1',
    ),
    named:
      columns.includes('name') ||
      columns.includes('purl') ||
      rows.some(({ cells }) => holdsNameAtVersion(cells[columns.indexOf('version')] ?? '')),
    hasRows: rows.length > 0,
    hasNoScopes: hasNoScopes(columns, rows),
    notices: noticesOfTitles(head, titles),
    hint: 'see --format, --name-column and --version-column',
    seam: { marker: lineBreakOf(head), context: Context.top },
  };
}

/** The guess of last resort. */
export const table: Format = { names: ['lines', 'csv', 'tsv'], detect: () => true, read };
