// An index as one more format. Jobs that need only a few of its rows find them through its columns.

import type { Rows } from '../kernel/rows.js';
import { lowerBound } from '../registry/column.js';
import type { Columns } from '../registry/columns.js';
import { documentRows, edgeRows, listedRows, versionRows } from '../registry/rows.js';
import { counted, Unreadable } from '../source/errors.js';
import { readToEnd } from '../source/input.js';
import type { Opened } from '../source/source.js';
import type { Gap } from '../source/unread.js';
import { FORMAT_VERSION } from '../store/header.js';
import { type IndexFile, openColumns } from '../store/open.js';
import { isCutInSignature, SIGNATURE } from '../store/signature.js';
import { verify } from '../store/verify.js';
import type { DumpFormat, IndexContents } from './format.js';
import { refuseForDocuments } from './partitions.js';
import { deriveWants, type Request } from './request.js';

const NAME = 'index';
/** A file up to this size is read at once, so that a registry on it holds no descriptor. */
const SMALL_FILE_BYTES = 2 ** 20;
const MAX_STREAM_BYTES = 2 ** 30;
/** A part has about this many versions, or one package. */
const PART_ROWS = 2 ** 14;
/** A part of edges has those of this many versions. Its output is held whole, and a version may have hundreds. */
const EDGE_PART_ROWS = 2 ** 11;
/** Making a version's rows takes about as long as splitting this many bytes of text. */
const ROW_WEIGHT = 100;

interface PartData {
  /** Rows if the subject is edges, and otherwise packages. */
  readonly first: number;
  readonly end: number;
  readonly file: IndexFile;
  /** Tells this opening of a file from any other, since a thread gets a new copy of `file` with each part. */
  readonly token: number;
  readonly subject: Request['subject'];
  readonly kinds: number;
}

async function readIndexFile({ input, size }: Opened): Promise<Omit<IndexFile, 'name'>> {
  const stretch = input.stretch(0, 0);
  if ('fd' in stretch && size !== undefined && size > SMALL_FILE_BYTES) return { size, content: stretch.fd };
  const tooLong = 'an index of over 1 GiB must be given as a plain file, not in a pipe or compressed';
  const content = await readToEnd(input, 0, MAX_STREAM_BYTES, tooLong);
  return { size: content.length, content };
}

function readRows(columns: Columns, part: PartData): Iterable<Rows> {
  if (part.subject === 'versions') return versionRows(columns, listedRows(columns, part));
  if (part.subject === 'edges') return edgeRows(columns, part.first, part.end, part.kinds);
  return documentRows(columns, part, part.subject === 'everything');
}

function* cutStretches(
  columns: Columns,
  byRows: boolean,
): Generator<[first: number, end: number, rows: number]> {
  const { rowCount, packageCount, raw } = columns;
  for (let first = 0, end = 0; first < (byRows ? rowCount : packageCount); first = end) {
    end = byRows
      ? Math.min(first + EDGE_PART_ROWS, rowCount)
      : lowerBound(raw.firstRow, columns.firstRow(first) + PART_ROWS, first + 1, packageCount);
    yield [first, end, byRows ? end - first : columns.firstRow(end) - columns.firstRow(first)];
  }
}

/** The columns that parts were last read from on this thread, so that their cached pages serve the next. */
let current: { token: number; columns: Columns } | undefined;

function* cutParts(columns: Columns, file: IndexFile, request: Request): IndexContents['parts'] {
  const { subject } = request;
  const common = { file, token: Math.random(), subject, kinds: deriveWants(request).kinds };
  current = { token: common.token, columns };
  try {
    for (const [first, end, versions] of cutStretches(columns, subject === 'edges')) {
      const data: PartData = { ...common, first, end };
      const weight = ROW_WEIGHT * versions;
      if (typeof file.content === 'number') yield { part: { format: NAME, data }, weight };
      else for (const rows of readRows(columns, data)) yield { part: { rows }, weight: 0 };
    }
  } finally {
    current = undefined;
  }
}

function listGaps({ totals: { unread } }: Columns): Gap[] {
  const what = counted(unread, 'row or file', 'rows or files');
  const reason = `${what} went unread when this index was built, so answers from it may lack them; mend them, and build it again from the sources (a package that fetch did not find counts as one)`;
  return unread > 0 ? [{ reason, count: unread }] : [];
}

function listDetails({ totals }: Columns): NonNullable<IndexContents['details']> {
  const dates = [totals.earliest, totals.latest].map((time) => new Date(time).toISOString());
  return [
    ['packages', String(totals.packages)],
    ['deprecated', counted(totals.deprecated, 'version')],
    ['removed', counted(totals.removed, 'version')],
    ['published', totals.dated > 0 ? dates.join(' to ') : ''],
    ['checksums', 'all pass'],
  ];
}

export const indexFile: DumpFormat = {
  names: [NAME],
  mark: String.fromCharCode(...SIGNATURE),
  detect: ({ bytes, isWhole }) => isWhole && isCutInSignature(bytes),
  async read(_, request, opened, name) {
    const file = { name, ...(await readIndexFile(opened)) };
    const columns = openColumns(file);
    const hasRows = columns.rowCount > 0;
    if (request.checksAll) verify(columns);
    if (request.subject === 'edges' && hasRows && !columns.hasEdges) {
      throw new Unreadable(
        `this index holds no edges; ${request.advice ?? 'build it from package documents, or with --edges'}`,
      );
    }
    return {
      kind: 'index',
      format: `index, format ${FORMAT_VERSION}`,
      details: request.checksAll ? listDetails(columns) : [],
      gaps: [...listGaps(columns), ...refuseForDocuments(request)],
      named: true,
      hasRows,
      columns,
      file,
      parts: cutParts(columns, file, request),
      weight: typeof file.content === 'number' ? ROW_WEIGHT * columns.rowCount : 0,
    };
  },
  async readPart(data) {
    const part = data as PartData;
    if (current?.token !== part.token) current = { token: part.token, columns: openColumns(part.file) };
    return readRows(current.columns, part);
  },
};
