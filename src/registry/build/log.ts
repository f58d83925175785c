// What a builder was told, in the order in which it was told, at four bytes an edge.
//
//   record   head · version · link, if it starts a segment · time (two words), if timed · items…
//   head     count of items (24 bits) · timed · starts a segment · action (3 bits) · traits (3 bits)
//
// A segment is consecutive records of one package. Its link is the address of that package's
// previous segment, or 0. An item is an edge (a pair's number and a kind) or the name of a tag.

import { LimitError } from '../../kernel/limits.js';
import { NO_TIME } from '../../kernel/rows.js';
import type { Allocate } from './arrays.js';

export const Action = {
  list: 0,
  remove: 1,
  /** Only names a version, as the dependent of its items. */
  name: 2,
  tag: 3,
  // These are about the whole package, and their version means nothing.
  clearTags: 4,
  /** Removes the versions, edges and tags that it has so far. */
  removeAll: 5,
} as const;

const TRAIT_MASK = 7;
const ACTION_SHIFT = 3;
const ACTION_MASK = 7;
const STARTS_SEGMENT = 64;
const TIMED = 128;
const COUNT_SHIFT = 8;
export const MAX_ITEMS = 2 ** (32 - COUNT_SHIFT) - 1;

const BLOCK_SHIFT = 16;
const BLOCK_MASK = 2 ** BLOCK_SHIFT - 1;
const MAX_BLOCKS = 2 ** (32 - BLOCK_SHIFT) - 1;

export function actionOf(head: number): number {
  return (head >>> ACTION_SHIFT) & ACTION_MASK;
}

export function traitsOf(head: number): number {
  return head & TRAIT_MASK;
}

export function countOf(head: number): number {
  return head >>> COUNT_SHIFT;
}

/** From a record's address to that of its time. */
function timeOffset(head: number): number {
  return head & STARTS_SEGMENT ? 3 : 2;
}

/** From a record's address to that of its first item. */
export function itemsOffset(head: number): number {
  return timeOffset(head) + (head & TIMED ? 2 : 0);
}

/** A log as plain data, which can go to another thread. */
export interface LogData {
  /** In blocks, so that growing copies nothing. */
  readonly blocks: Uint32Array[];
  readonly end: number;
  readonly hasTimes: boolean;
}

export class Log {
  records = 0;
  hasTimes: boolean;
  readonly #allocate: Allocate;
  readonly #blocks: Uint32Array[];
  #block: Uint32Array = new Uint32Array(0);
  /** Address 0 stands for no record. */
  #end: number;
  readonly #time = new Float64Array(1);
  readonly #timeWords = new Uint32Array(this.#time.buffer);

  /** One that is made from data may only be read. */
  constructor(allocate: Allocate, data?: LogData) {
    this.#allocate = allocate;
    this.#blocks = data?.blocks ?? [];
    this.#end = data?.end ?? 0;
    this.hasTimes = data?.hasTimes ?? false;
    if (data === undefined) this.push(0);
  }

  get data(): LogData {
    return { blocks: this.#blocks, end: this.#end, hasTimes: this.hasTimes };
  }

  get end(): number {
    return this.#end;
  }

  at(address: number): number {
    return this.#blocks[address >>> BLOCK_SHIFT][address & BLOCK_MASK];
  }

  #set(address: number, word: number): void {
    this.#blocks[address >>> BLOCK_SHIFT][address & BLOCK_MASK] = word;
  }

  push(word: number): void {
    const offset = this.#end++ & BLOCK_MASK;
    if (offset === 0) this.#addBlock();
    this.#block[offset] = word;
  }

  #addBlock(): void {
    if (this.#blocks.length === MAX_BLOCKS)
      throw new LimitError('the registry is over the limit of 16 GiB while it is built');
    this.#block = this.#allocate(Uint32Array, BLOCK_MASK + 1);
    this.#blocks.push(this.#block);
  }

  /** Returns the record's address. `link` is -1 for a record that goes on with the segment of the last. */
  begin(action: number, traits: number, version: number, link: number, timed: boolean): number {
    const record = this.#end;
    const marks = (link < 0 ? 0 : STARTS_SEGMENT) | (timed ? TIMED : 0);
    this.push(marks | (action << ACTION_SHIFT) | (traits & TRAIT_MASK));
    this.push(version);
    if (link >= 0) this.push(link);
    if (timed) {
      this.push(0);
      this.push(0);
      this.setTime(record, NO_TIME);
    }
    this.records++;
    return record;
  }

  /** States how many items were pushed after the record, once. */
  setCount(record: number, count: number): void {
    this.#set(record, this.at(record) | (count << COUNT_SHIFT));
  }

  setTime(record: number, time: number): void {
    const address = record + timeOffset(this.at(record));
    this.#time[0] = time;
    this.#set(address, this.#timeWords[0]);
    this.#set(address + 1, this.#timeWords[1]);
    if (time !== NO_TIME) this.hasTimes = true;
  }

  timeOf(record: number): number {
    const head = this.at(record);
    if (!(head & TIMED)) return NO_TIME;
    this.#timeWords[0] = this.at(record + timeOffset(head));
    this.#timeWords[1] = this.at(record + timeOffset(head) + 1);
    return this.#time[0];
  }

  versionOf(record: number): number {
    return this.at(record + 1);
  }

  /** The addresses of a package's records in the order of their arrival, given that of its last segment. */
  recordsFrom(lastSegment: number): number[] {
    const segments: number[] = [];
    for (let segment = lastSegment; segment !== 0; segment = this.at(segment + 2)) segments.push(segment);
    const records: number[] = [];
    for (let index = segments.length - 1; index >= 0; index--) {
      let record = segments[index];
      do {
        records.push(record);
        const head = this.at(record);
        record += itemsOffset(head) + countOf(head);
      } while (record < this.#end && !(this.at(record) & STARTS_SEGMENT));
    }
    return records;
  }
}
