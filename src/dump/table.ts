// Works out how a text dump is laid out: plain lines, or a table with or without a header.

import {
  AT_TOP,
  FIELD_NAME,
  FIELD_VERSION,
  TABLE_EXACT_WIDTH,
  TABLE_NAME_AT_VERSION,
  TABLE_PADDED,
  TABLE_QUOTES,
  TABLE_STRAY_QUOTES,
} from '../kernel/generated/layout.js';
import {
  type Columns,
  columnsByContent,
  columnsByHeading,
  holdsNameAtVersion,
  holdsVersion,
  missingColumn,
} from './columns.js';
import { lineAt, Unreadable } from './errors.js';
import { isKnownHeading } from './headings.js';
import { type Head, type Layout, lineBreakOf, type Request } from './layout.js';
import { isBlank, type SampleRow, sampleRow, sampleRows } from './sample.js';

/** As a delimiter, a line break makes each line one cell. */
const NONE = '\n';
const DELIMITERS = ['\t', ',', ';', '|'];
const MAX_TITLE_LINES = 50;
const SAMPLE_ROWS = 100;

interface Shape {
  readonly delimiter: string;
  readonly columns: Columns;
  readonly header?: SampleRow;
  /** Where the data starts. */
  readonly skip: number;
}

/** The ways to cut the row at `start`, the one with the most cells first. */
function cutsOf(
  head: Head,
  start: number,
  delimiters: readonly string[],
): (SampleRow & { delimiter: string })[] {
  return delimiters
    .flatMap((delimiter) => {
      const row = sampleRow(head, start, delimiter);
      return row ? [{ ...row, delimiter: row.cells.length > 1 ? delimiter : NONE }] : [];
    })
    .sort((a, b) => b.cells.length - a.cells.length);
}

function lineOf(head: Head, position: number): number {
  return lineAt(head.bytes.toString('latin1', 0, position), position);
}

function atLine<T>(head: Head, position: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Unreadable ? new Unreadable(error.message, lineOf(head, position)) : error;
  }
}

function shapeWithoutHeader(
  head: Head,
  skip: number,
  sampleStart: number,
  delimiters: readonly string[],
  request: Request,
): Shape {
  const rows = (delimiter: string): string[][] =>
    sampleRows(head, sampleStart, delimiter, SAMPLE_ROWS).map(({ cells }) => cells);
  const splits = (delimiter: string): number => {
    const split = rows(delimiter).filter((cells) => cells.length > 1);
    return split.length + split.filter((cells) => cells.some(holdsVersion)).length;
  };
  const lines = rows(NONE);
  const scores = delimiters.map(splits);
  const delimiter =
    Math.max(...scores) > lines.length / 2 ? delimiters[scores.indexOf(Math.max(...scores))] : NONE;
  const sample = rows(delimiter);
  if (sample.length === 0) return { delimiter: NONE, columns: [FIELD_VERSION], skip };
  const widths = sample.map((cells) => cells.length);
  const width =
    request.subject === 'edges' || request.subject === 'advisories' ? widths[0] : Math.max(...widths);
  return {
    delimiter,
    skip,
    columns: atLine(head, sampleStart, () => columnsByContent(sample, width, request)),
  };
}

/** Looks down the first lines for a header. It stops at the first that holds a version, since that is data. */
function findShape(head: Head, request: Request): Shape | undefined {
  let delimiters = request.format === 'tsv' ? ['\t'] : request.format === 'csv' ? [',', ';'] : DELIMITERS;
  let skip = 0;
  let start = 0;
  let nearMiss: Unreadable | undefined;
  for (let titles = 0; titles < MAX_TITLE_LINES; ) {
    const line = sampleRow(head, start, NONE);
    if (line === undefined && !head.isFinal) return undefined;
    if (line === undefined) break;
    const declared = /^"?sep=(.)/i.exec(head.bytes.toString('latin1', line.start, line.end));
    const cuts = cutsOf(head, start, delimiters);
    if (declared) {
      delimiters = [declared[1]];
      skip = line.end;
    } else if (cuts.some(({ cells }) => cells.some(holdsVersion))) {
      if (nearMiss) throw nearMiss;
      // A list can be answered line by line as it arrives; a table's columns take a sample to tell apart.
      if (!head.isFinal && !holdsVersion(line.cells[0])) return undefined;
      return shapeWithoutHeader(
        head,
        skip,
        request.subject === 'edges' || request.subject === 'advisories' ? skip : start,
        delimiters,
        request,
      );
    } else if (cuts.length > 0 && !isBlank(cuts[0])) {
      for (const cut of cuts) {
        const columns = atLine(head, start, () => columnsByHeading(cut.cells, request));
        const isNamed = cut.cells.some(isKnownHeading);
        const byNumber = /^\d+$/.test(String(request.versionColumn));
        if (Array.isArray(columns) && (isNamed || !byNumber) && cut.cells.length === cuts[0].cells.length) {
          return { delimiter: cut.delimiter, columns, header: cut, skip: cut.end };
        }
        if (!Array.isArray(columns) && isNamed && cut.cells.length > 1) {
          nearMiss = new Unreadable(missingColumn(columns, cut.cells, request), lineOf(head, start));
        }
      }
      titles++;
    }
    start = line.end;
  }
  if (nearMiss) throw nearMiss;
  return shapeWithoutHeader(head, skip, skip, delimiters, request);
}

function optionsOf(head: Head, { delimiter, columns, header, skip }: Shape, request: Request): number {
  const headerText = header ? head.bytes.toString('latin1', header.start, header.end) : '';
  const isQuoted =
    delimiter !== NONE ||
    header !== undefined ||
    /^\s*"/.test(head.bytes.toString('latin1', skip, skip + 256));
  const hasRanges = request.subject === 'edges' || request.subject === 'advisories';
  return (
    (isQuoted && request.format !== 'lines' ? TABLE_QUOTES : 0) |
    (delimiter === '\t' || delimiter === '|' || delimiter === NONE ? TABLE_STRAY_QUOTES : 0) |
    (headerText.includes(`${delimiter} `) || headerText.includes(` ${delimiter}`) ? TABLE_PADDED : 0) |
    (hasRanges ? TABLE_EXACT_WIDTH : columns.includes(FIELD_NAME) ? 0 : TABLE_NAME_AT_VERSION)
  );
}

/** Undefined if more of the head is needed. */
export function detectTable(head: Head, request: Request): Layout | undefined {
  const shape =
    request.format === 'lines' ? shapeWithoutHeader(head, 0, 0, [], request) : findShape(head, request);
  if (shape === undefined) return undefined;
  const { delimiter, columns, header, skip } = shape;
  const rows = sampleRows(head, skip, delimiter, columns.includes(FIELD_NAME) ? 1 : SAMPLE_ROWS);
  const headerText = header && head.bytes.toString('latin1', header.start, header.end);
  return {
    dialect: {
      kind: 'table',
      delimiter: delimiter.charCodeAt(0),
      options: optionsOf(head, shape, request),
      columns,
    },
    skip,
    skippedLines: lineOf(head, skip) - 1,
    header:
      headerText === undefined
        ? undefined
        : Buffer.from(
            headerText.endsWith('\n') ? headerText : `${headerText.replace(/\r$/, '')}\n`,
            'latin1',
          ),
    named:
      columns.includes(FIELD_NAME) ||
      rows.some(({ cells }) => holdsNameAtVersion(cells[columns.indexOf(FIELD_VERSION)] ?? '')),
    hasRows: rows.length > 0,
    seam: { marker: lineBreakOf(head), context: AT_TOP },
  };
}
