// The entries of one page, handed out a few at a time: DuckDB puts up to 100 MB in a page.

import { type EncodedRuns, unpack } from '../kernel/ids.js';
import type { Page } from './pages.js';
import { type Cursor, isOneRun, runsIn, splitRuns, takeBytes } from './runs.js';
import { type Leaf, placeOf } from './schema.js';

/** How many levels are unpacked at once. */
export const WINDOW = 2 ** 18;

/** Values that a page spells out: those from `start` up to `end` of all that it has. */
export interface OwnValues<Values> {
  readonly all: () => Values;
  readonly start: number;
  readonly end: number;
}

/** Some entries in a row. */
export interface Entries<Values> {
  /** Their definition levels, unless all have a value. */
  readonly levels: Int32Array | undefined;
  /** Of those that have one: indices into the dictionary, or the values themselves. */
  readonly values: EncodedRuns | OwnValues<Values>;
}

function countOf(levels: Int32Array, level: number): number {
  let count = 0;
  for (let index = 0; index < levels.length; index++) if (levels[index] === level) count++;
  return count;
}

function countInRuns(runs: EncodedRuns, level: number): number {
  let count = 0;
  for (let rest = runs, some: EncodedRuns; rest.length > 0; ) {
    [some, rest] = splitRuns(rest, Math.min(rest.length, WINDOW));
    count += countOf(unpack([some]), level);
  }
  return count;
}

export class OpenPage<Values> {
  /** How many entries have not been taken. */
  left: number;
  readonly #valueLevel: number;
  #repetition: EncodedRuns | undefined;
  #definition: EncodedRuns | undefined;
  #values: EncodedRuns | OwnValues<Values>;

  constructor(
    page: Page,
    leaf: Leaf,
    dictionarySize: number,
    read: (cursor: Cursor, count: number) => Values,
  ) {
    const { entries, encoding } = page;
    const { repetition, definition, values } = page.open();
    const { depth, valueLevel } = leaf;
    const levelsIn = (bytes: Uint8Array, highest: number): EncodedRuns =>
      runsIn(bytes, 32 - Math.clz32(highest), highest + 1, entries, placeOf(leaf));
    const isFull = definition === undefined || isOneRun(definition, valueLevel, entries);
    this.left = entries;
    this.#valueLevel = valueLevel;
    this.#repetition = repetition && levelsIn(repetition, depth);
    this.#definition = isFull ? undefined : levelsIn(definition, valueLevel);
    const count = this.#definition ? countInRuns(this.#definition, valueLevel) : entries;
    if (encoding === 'RLE_DICTIONARY' || encoding === 'PLAIN_DICTIONARY') {
      // The first byte is the width of the indices.
      const bytes = takeBytes(values);
      this.#values = runsIn(bytes.subarray(1), bytes[0], dictionarySize, count, placeOf(leaf));
    } else {
      let all: Values | undefined;
      this.#values = { all: () => (all ??= read(values, count)), start: 0, end: count };
    }
  }

  /** In a column of lists, the repetition levels of the next entries, which are not taken. */
  peekRepetition(): Int32Array {
    return unpack([splitRuns(this.#repetition as EncodedRuns, Math.min(this.left, WINDOW))[0]]);
  }

  #takeLevels(count: number): Int32Array | undefined {
    if (this.#definition === undefined) return undefined;
    const [taken, rest] = splitRuns(this.#definition, count);
    this.#definition = rest;
    return unpack([taken]);
  }

  #takeValues(count: number): EncodedRuns | OwnValues<Values> {
    const values = this.#values;
    if ('all' in values) {
      this.#values = { ...values, start: values.start + count };
      return { ...values, end: values.start + count };
    }
    const [taken, rest] = splitRuns(values, count);
    this.#values = rest;
    return taken;
  }

  take(count: number): Entries<Values> {
    this.left -= count;
    this.#repetition &&= splitRuns(this.#repetition, count)[1];
    const levels = this.#takeLevels(count);
    return { levels, values: this.#takeValues(levels ? countOf(levels, this.#valueLevel) : count) };
  }
}
