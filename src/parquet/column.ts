// Reads the rows of one column in order, and keeps them as Parquet does: values, and for each row the number of one.

import { type EncodedRuns, type Pieces, unpack } from '../kernel/ids.js';
import type { Texts } from '../kernel/rows.js';
import { loadCodec } from './codecs.js';
import { asDamage, check } from './damage.js';
import { type Entries, OpenPage, WINDOW } from './entries.js';
import { loadHyparquet } from './hyparquet.js';
import { type ColumnChunk, type Page, type PageDecoders, readPages } from './pages.js';
import type { Cursor } from './runs.js';
import { type Leaf, placeOf } from './schema.js';
import { sliceTexts } from './texts.js';
import { type Encoded, readTexts, type ValueDecoders } from './values.js';

export interface CodedColumn<Values> {
  /** The values of the dictionary, and of each page that does without it. */
  readonly values: readonly Values[];
  /** For each row, or each item of a list: the number of its value, counted through all of them, or -1 for null. */
  readonly ids: Pieces;
  /** In a column of lists, the items of row i are those from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Uint32Array;
}

/** What a column's values are read as. */
export interface ValueKind<Values> {
  read(encoded: Encoded, decoders: ValueDecoders): Values;
  slice(values: Values, start: number, end: number): Values;
}

export const TEXTS: ValueKind<Texts> = { read: readTexts, slice: sliceTexts };

/** An id for each entry that is a row or an item, from those of the entries that have a value. */
function spreadOverNulls(
  ids: Int32Array,
  levels: Int32Array,
  { depth, itemLevel, valueLevel }: Leaf,
): Int32Array {
  const spread = new Int32Array(levels.length);
  const lowest = depth > 0 ? itemLevel : 0;
  let count = 0;
  for (let entry = 0, from = 0; entry < levels.length; entry++)
    if (levels[entry] >= lowest) spread[count++] = levels[entry] === valueLevel ? ids[from++] : -1;
  return spread.subarray(0, count);
}

export function numbersFrom(first: number, count: number): Int32Array {
  const numbers = new Int32Array(count);
  for (let index = 0; index < count; index++) numbers[index] = first + index;
  return numbers;
}

/** Holds the dictionary and one page. */
export class ColumnReader<Values> {
  readonly leaf: Leaf;
  readonly #kind: ValueKind<Values>;
  readonly #decoders: ValueDecoders;
  readonly #pages: Iterator<Page>;
  #page: OpenPage<Values> | undefined;
  #dictionary: Values | undefined;
  #dictionarySize = 0;
  #isAtStart = true;
  #rowsLeft: number;

  static async open<Values>(chunk: ColumnChunk, kind: ValueKind<Values>): Promise<ColumnReader<Values>> {
    return new ColumnReader(chunk, kind, {
      ...(await loadHyparquet()),
      decompress: await loadCodec(chunk.codec),
    });
  }

  private constructor(chunk: ColumnChunk, kind: ValueKind<Values>, decoders: ValueDecoders & PageDecoders) {
    this.leaf = chunk.leaf;
    this.#kind = kind;
    this.#decoders = decoders;
    this.#pages = readPages(chunk, decoders);
    this.#rowsLeft = chunk.rows;
  }

  #read(cursor: Cursor, count: number, encoding: Page['encoding']): Values {
    return this.#kind.read({ cursor, count, encoding, type: this.leaf.element.type }, this.#decoders);
  }

  /** The next page that has entries, unopened. */
  #nextPage(): Page | undefined {
    this.#page = undefined;
    for (let next = this.#pages.next(); !next.done; next = this.#pages.next()) {
      const page = next.value;
      if (page.entries === 0) continue;
      check(this.#isAtStart || !page.isDictionary, 'a dictionary is not the first page');
      this.#isAtStart = false;
      if (!page.isDictionary) return page;
      this.#dictionary = this.#read(page.open().values, page.entries, 'PLAIN');
      this.#dictionarySize = page.entries;
    }
    return undefined;
  }

  #open(page: Page): OpenPage<Values> {
    const read = (cursor: Cursor, count: number): Values => this.#read(cursor, count, page.encoding);
    this.#page = new OpenPage(page, this.leaf, this.#dictionarySize, read);
    return this.#page;
  }

  /** The page that has the next entry, if there is one. */
  #current(): OpenPage<Values> | undefined {
    if (this.#page?.left) return this.#page;
    const page = this.#nextPage();
    return page && this.#open(page);
  }

  #takeCells(rows: number): Entries<Values>[] {
    const taken: Entries<Values>[] = [];
    for (let left = rows; left > 0; ) {
      const page = this.#current();
      check(page, 'it has fewer values than the footer says');
      const count = Math.min(left, page.left);
      taken.push(page.take(count));
      left -= count;
    }
    return taken;
  }

  /** A row starts at each entry whose repetition level is 0, and may go on in the next page. */
  #takeLists(rows: number, starts: Uint32Array): Entries<Values>[] {
    const { itemLevel } = this.leaf;
    const taken: Entries<Values>[] = [];
    let row = 0;
    let items = 0;
    let hasMore = false;
    for (let page = this.#current(); page; page = this.#current()) {
      const repetition = page.peekRepetition();
      check(row > 0 || repetition[0] === 0, 'a list starts in the middle');
      let count = 0;
      for (let begun = row; count < repetition.length; count++)
        if (repetition[count] === 0 && ++begun > rows) break;
      const entries = page.take(count);
      for (let entry = 0; entry < count; entry++) {
        if (repetition[entry] === 0) row++;
        if (entries.levels === undefined || entries.levels[entry] >= itemLevel) items++;
        starts[row] = items;
      }
      taken.push(entries);
      hasMore = count < repetition.length;
      if (hasMore) break;
    }
    this.#rowsLeft -= rows;
    check(row === rows && hasMore === this.#rowsLeft > 0, 'its rows are not as many as the footer says');
    return taken;
  }

  #number(taken: readonly Entries<Values>[]): Pick<CodedColumn<Values>, 'values' | 'ids'> {
    const dictionary = taken.every(({ values }) => 'all' in values) ? undefined : this.#dictionary;
    const values: Values[] = dictionary === undefined ? [] : [dictionary];
    let known = dictionary === undefined ? 0 : this.#dictionarySize;
    const ids = taken.map(({ levels, values: some }) => {
      let numbers: EncodedRuns | Int32Array;
      if ('all' in some) {
        if (some.end > some.start) values.push(this.#kind.slice(some.all(), some.start, some.end));
        numbers = numbersFrom(known, some.end - some.start);
        known += numbers.length;
      } else numbers = some;
      return levels ? spreadOverNulls(unpack([numbers]), levels, this.leaf) : numbers;
    });
    return { values, ids };
  }

  #guarded<Outcome>(work: () => Outcome): Outcome {
    try {
      return work();
    } catch (error) {
      throw asDamage(placeOf(this.leaf), error);
    }
  }

  take(rows: number): CodedColumn<Values> {
    return this.#guarded(() => {
      const isList = this.leaf.depth > 0;
      const starts = new Uint32Array(isList ? rows + 1 : 0);
      return { ...this.#number(isList ? this.#takeLists(rows, starts) : this.#takeCells(rows)), starts };
    });
  }

  /** Only a page of lists must be opened to count its rows. */
  skip(rows: number): void {
    this.#guarded(() => {
      for (let left = rows, count = 0; left > 0; left -= count) {
        count = Math.min(left, this.#page?.left || left, WINDOW);
        if (this.leaf.depth > 0) this.#takeLists(count, new Uint32Array(count + 1));
        else if (this.#page?.left) this.#page.take(count);
        else {
          const page = this.#nextPage();
          check(page, 'it has fewer values than the footer says');
          count = page.entries <= left ? page.entries : 0;
          if (count === 0) this.#open(page);
        }
      }
    });
  }
}
