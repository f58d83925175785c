// Decodes some rows of one column, and keeps them as Parquet does: values, and for each row the number of one.

import { quoted } from '../../source/errors.js';
import { loadCodec } from './codecs.js';
import { asDamage, check } from './damage.js';
import { type ColumnChunk, type Page, type PageBody, type PageDecoders, pagesOf } from './pages.js';
import { isOneRun, readRuns, takeBytes } from './runs.js';
import { headingOf, type Leaf } from './schema.js';
import type { Encoded, ValueDecoders } from './values.js';

/** Rows from `start` up to `end` of a row group that has `groupRows`. */
export interface RowRange {
  readonly start: number;
  readonly end: number;
  readonly groupRows: number;
}

export interface Column<Values> {
  /** The values of the dictionary, and of each page that does without it. */
  readonly values: readonly Values[];
  /** For each row, or each item of a list: the number of its value, counted through all of them, or -1 for null. */
  readonly ids: Int32Array;
  /** In a column of lists, the items of row i are those from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Uint32Array;
}

type Library = ValueDecoders & Pick<PageDecoders, 'parquetHeader'>;

export type ReadValues<Values> = (encoded: Encoded, decoders: ValueDecoders) => Values;

function readLevels(runs: Uint8Array, maxLevel: number, count: number): Int32Array {
  const levels = new Int32Array(count);
  readRuns(runs, 32 - Math.clz32(maxLevel), maxLevel + 1, levels);
  return levels;
}

function countOf(levels: Int32Array, level: number): number {
  let count = 0;
  for (let index = 0; index < levels.length; index++) if (levels[index] === level) count++;
  return count;
}

/** Moves the first `count` ids to the entries that have a value, from the back so that none is overwritten. */
function spreadOverNulls(ids: Int32Array, count: number, levels: Int32Array, valueLevel: number): void {
  for (let entry = ids.length - 1, from = count; entry >= 0; entry--)
    ids[entry] = levels[entry] === valueLevel ? ids[--from] : -1;
}

/** Gathers the values of a column's pages, and numbers them. */
class ValueList<Values> {
  readonly values: Values[] = [];
  readonly #leaf: Leaf;
  readonly #read: (encoded: Encoded) => Values;
  #count = 0;
  #dictionarySize = 0;

  constructor(leaf: Leaf, read: (encoded: Encoded) => Values) {
    this.#leaf = leaf;
    this.#read = read;
  }

  #add(encoded: Omit<Encoded, 'type'>): void {
    if (encoded.count > 0) this.values.push(this.#read({ ...encoded, type: this.#leaf.element.type }));
    this.#count += encoded.count;
  }

  addDictionary(page: Page): void {
    check(this.#count === 0, 'a dictionary is not the first page');
    this.#add({ cursor: page.open().values, count: page.entries, encoding: 'PLAIN' });
    this.#dictionarySize = page.entries;
  }

  /** Gives each entry of a page its id. Returns their definition levels, unless all have a value. */
  addPage({ encoding }: Page, { definition, values }: PageBody, ids: Int32Array): Int32Array | undefined {
    const { valueLevel } = this.#leaf;
    const isFull = definition === undefined || isOneRun(definition, valueLevel, ids.length);
    const levels = isFull ? undefined : readLevels(definition, valueLevel, ids.length);
    const count = levels ? countOf(levels, valueLevel) : ids.length;
    if (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY') {
      // The first byte is the width of the indices.
      const runs = takeBytes(values);
      if (count > 0) readRuns(runs.subarray(1), runs[0], this.#dictionarySize, ids.subarray(0, count));
    } else {
      for (let index = 0, first = this.#count; index < count; index++) ids[index] = first + index;
      this.#add({ cursor: values, count, encoding });
    }
    if (levels) spreadOverNulls(ids, count, levels, valueLevel);
    return levels;
  }
}

function readCells<Values>(
  pages: Iterable<Page>,
  list: ValueList<Values>,
  { start, end }: RowRange,
): Column<Values> {
  const ids = new Int32Array(end - start);
  let row = 0;
  for (const page of pages) {
    if (page.isDictionary) {
      list.addDictionary(page);
      continue;
    }
    const next = row + page.entries;
    if (next > start && next > row) {
      const isInside = row >= start && next <= end;
      const pageIds = isInside ? ids.subarray(row - start, next - start) : new Int32Array(page.entries);
      list.addPage(page, page.open(), pageIds);
      if (!isInside) ids.set(pageIds.subarray(Math.max(start - row, 0), end - row), Math.max(row - start, 0));
    }
    row = next;
    if (row >= end) break;
  }
  return { values: list.values, ids, starts: new Uint32Array() };
}

/** A row starts at each entry whose repetition level is 0, and may go on in the next page. */
function readLists<Values>(
  pages: Iterable<Page>,
  list: ValueList<Values>,
  { start, end, groupRows }: RowRange,
  leaf: Leaf,
): Column<Values> {
  const starts = new Uint32Array(end - start + 1);
  let ids = new Int32Array(end - start);
  let items = 0;
  /** The row of the last entry that was seen. */
  let row = -1;
  for (const page of pages) {
    if (page.isDictionary) list.addDictionary(page);
    if (page.isDictionary || page.entries === 0) continue;
    const body = page.open();
    const repetition = readLevels(body.repetition as Uint8Array, leaf.depth, page.entries);
    check(row >= 0 || repetition[0] === 0, 'a list starts in the middle');
    const last = row + countOf(repetition, 0);
    if (last >= start) {
      const pageIds = new Int32Array(page.entries);
      const levels = list.addPage(page, body, pageIds);
      if (items + page.entries > ids.length) {
        const old = ids;
        ids = new Int32Array(2 * (items + page.entries));
        ids.set(old.subarray(0, items));
      }
      for (let entry = 0; entry < pageIds.length; entry++) {
        if (repetition[entry] === 0) row++;
        if (row < start || row >= end) continue;
        if (levels === undefined || levels[entry] >= leaf.itemLevel) ids[items++] = pageIds[entry];
        starts[row - start + 1] = items;
      }
    }
    row = last;
    if (row >= end) break;
  }
  check(end < groupRows ? row >= end : row === end - 1, 'its rows are not as many as the footer says');
  return { values: list.values, ids: ids.subarray(0, items), starts };
}

/** hyparquet's main entry would load three times as many modules. */
async function importLibrary(): Promise<Library> {
  const [{ parquetHeader }, { deltaBinaryUnpack }, { byteStreamSplit }, { readPlain }] = await Promise.all([
    import('hyparquet/src/column.js'),
    import('hyparquet/src/delta.js'),
    import('hyparquet/src/encoding.js'),
    import('hyparquet/src/plain.js'),
  ]);
  return { parquetHeader, deltaBinaryUnpack, byteStreamSplit, readPlain };
}

/** Importing a module again is not free, and a file has many columns to read. */
let library: Promise<Library> | undefined;

export async function readColumn<Values>(
  chunk: ColumnChunk,
  range: RowRange,
  readValues: ReadValues<Values>,
): Promise<Column<Values>> {
  const { leaf } = chunk;
  library ??= importLibrary();
  const decoders = { ...(await library), decompress: await loadCodec(chunk.codec) };
  const pages = pagesOf(chunk, decoders);
  const list = new ValueList(leaf, (encoded) => readValues(encoded, decoders));
  try {
    return leaf.depth === 0 ? readCells(pages, list, range) : readLists(pages, list, range, leaf);
  } catch (error) {
    throw asDamage(`column ${quoted(headingOf(leaf))}`, error);
  }
}
