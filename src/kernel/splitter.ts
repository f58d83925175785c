import type { Batch } from './batch.js';
import {
  type Dialect,
  type Fault,
  faultOf,
  type JsonDialect,
  optionsOf,
  type TableDialect,
  wantCodeOf,
} from './dialect.js';
import { Dictionary } from './dictionary.js';
import { OFFSETS } from './fields.js';
import * as layout from './generated/layout.js';
import { Region } from './kernel.js';
import type { OwnCells } from './own-cells.js';
import type { Pointer } from './pointer.js';
import type { Wants } from './rows.js';
import { LF, readText } from './text.js';

const QUOTE = 0x22;

/** Counts of JSON records: all, those of a kind that can hold edges, and manifests that list dependencies. */
export interface RecordCounts {
  records: number;
  carriers: number;
  manifests: number;
  /** Edges that gave no row, since they cannot ask for the package that is sought. */
  passed: number;
}

export interface SplitOutcome extends RecordCounts {
  /** How many bytes made whole records, and how many line breaks they hold. */
  readonly consumed: number;
  readonly lines: number;
  /** Where in the JSON that leaves off. */
  readonly context: number;
  /** Why the rest was not read, and how many line breaks come before the reason. */
  readonly fault: Fault | undefined;
  readonly faultLine: number;
}

/** A member of a JSON object, by its positions in the bytes. */
export interface Member {
  readonly key: string;
  readonly start: number;
  readonly valueStart: number;
  readonly end: number;
}

/** Splits chunks of text into a batch of rows at a time. */
export class Splitter {
  readonly #batch: Batch;
  readonly #state: Pointer;
  readonly #cellState: Pointer;
  readonly #input: Region;
  readonly #mirror: Region;
  readonly #columns: Region;
  readonly #meanings: Region;
  #keys: { dictionary: Dictionary; id: number } | undefined;
  #length = 0;

  /** If a package is `sought`, edges that cannot ask for it may give no row. */
  constructor(batch: Batch, sought?: string) {
    const { kernel } = batch;
    this.#batch = batch;
    this.#state = kernel.allocate(layout.BATCH_SIZE);
    this.#cellState = kernel.allocate(layout.BATCH_SIZE);
    if (sought !== undefined) kernel.writeSpan(this.#state + layout.BATCH_SOUGHT, sought);
    this.#input = new Region(kernel);
    this.#mirror = new Region(kernel);
    this.#columns = new Region(kernel);
    this.#meanings = new Region(kernel);
  }

  /** Has `fill` write a chunk straight into the kernel's memory. */
  load(length: number, fill: (room: Uint8Array) => void): void {
    const { kernel } = this.#batch;
    const start = this.#input.reserve(length + 1);
    this.#mirror.reserve(length + 1);
    this.#length = length;
    fill(kernel.bytes.subarray(start, start + length));
    kernel.bytes.fill(0, start + length, start + length + layout.SLACK);
    this.#set(layout.BATCH_MIRROR, this.#mirror.pointer - start);
  }

  #get(field: number): number {
    return this.#batch.kernel.words[(this.#state + field) >>> 2];
  }

  #set(field: number, value: number): void {
    this.#batch.kernel.words[(this.#state + field) >>> 2] = value;
  }

  /** How many line breaks the chunk has before this row of the batch. */
  linesBefore(row: number): number {
    return this.#batch.kernel.wasm.countLines(this.#input.pointer, this.#batch.placeOf(row));
  }

  #tableSplitter(dialect: TableDialect): (start: Pointer, end: Pointer) => number {
    const { wasm } = this.#batch.kernel;
    const columns = this.#columns.load(
      Uint8Array.from(dialect.columns, (field) => (field ? OFFSETS[field] : 0)),
    );
    const [delimiter, options] = [dialect.delimiter.charCodeAt(0), optionsOf(dialect)];
    return (start, end) =>
      wasm.splitTable(this.#state, start, end, delimiter, options, columns, dialect.columns.length);
  }

  #jsonSplitter({ keys, envelopes }: JsonDialect): (start: Pointer, end: Pointer) => number {
    const { kernel } = this.#batch;
    const { texts, codes } = keys;
    const dictionary = this.#keys?.dictionary ?? new Dictionary(kernel);
    const meanings = this.#meanings.reserve(4 * codes.length);
    if (this.#keys?.id !== keys.id) {
      dictionary.clear();
      // Room to spare keeps most look-ups to one probe.
      dictionary.makeRoom(2 * codes.length, 32 * codes.length);
      const ids = dictionary.internAll(texts);
      for (let index = 0; index < ids.length; index++)
        kernel.words[(meanings >>> 2) + ids[index]] = codes[index];
      this.#keys = { dictionary, id: keys.id };
    }
    return (start, end) =>
      kernel.wasm.splitJson(this.#state, start, end, dictionary.pointer, meanings, envelopes);
  }

  /** Fills the batch with the loaded chunk's whole records, and calls `take` each time, until that returns false. */
  split(dialect: Dialect, wants: Wants, context: number, isLast: boolean, take: () => boolean): SplitOutcome {
    const batch = this.#batch;
    const start = this.#input.pointer;
    const splitFrom = dialect.kind === 'table' ? this.#tableSplitter(dialect) : this.#jsonSplitter(dialect);
    let end = start + this.#length;
    if (isLast && dialect.kind === 'table') batch.kernel.bytes[end++] = LF;
    this.#set(layout.BATCH_WANT, wantCodeOf(wants));
    this.#set(layout.BATCH_KINDS, wants.kinds);
    this.#set(layout.BATCH_CONTEXT, context);
    for (const count of [
      layout.BATCH_RECORDS,
      layout.BATCH_CARRIERS,
      layout.BATCH_MANIFESTS,
      layout.BATCH_PASSED,
    ])
      this.#set(count, 0);
    let at = start;
    let lines = 0;
    let tableRows = 0;
    for (let stop = layout.STOP_FULL; stop === layout.STOP_FULL; ) {
      this.#set(layout.BATCH_ROWS, batch.reserve());
      this.#set(layout.BATCH_CAPACITY, batch.capacity);
      const count = splitFrom(at, end);
      at = this.#get(layout.BATCH_CONSUMED);
      stop = this.#get(layout.BATCH_STOP);
      lines += this.#get(layout.BATCH_LINES);
      tableRows += count;
      batch.count = count;
      batch.isIrregular = this.#get(layout.BATCH_IRREGULAR) !== 0;
      if (count > 0 && !take()) break;
      // One document has more rows than a batch holds.
      if (count === 0 && stop === layout.STOP_FULL) batch.capacity *= 4;
    }
    const fault = faultOf(this.#get(layout.BATCH_STOP));
    return {
      consumed: Math.min(at - start, this.#length),
      lines,
      context: this.#get(layout.BATCH_CONTEXT),
      fault,
      faultLine: fault ? batch.kernel.wasm.countLines(start, this.#get(layout.BATCH_STOP_PLACE)) : 0,
      records: dialect.kind === 'table' ? tableRows : this.#get(layout.BATCH_RECORDS),
      carriers: dialect.kind === 'table' ? tableRows : this.#get(layout.BATCH_CARRIERS),
      passed: this.#get(layout.BATCH_PASSED),
      manifests: this.#get(layout.BATCH_MANIFESTS),
    };
  }

  /**
   * Fills the cells of the batch's marked rows from their records. For a table, `slots` has the slot of each column, or 0.
   * Of JSON, it tells the first key that has no slot, and whether any object was not valid.
   */
  readCells(
    dialect: Dialect,
    cells: OwnCells,
    slots: Uint32Array,
  ): { otherKey?: string; fault?: Fault | undefined } {
    const { kernel, rows, count, marks } = this.#batch;
    // The split that is under way keeps its own state.
    const state = this.#cellState;
    kernel.bytes.copyWithin(state, this.#state, this.#state + layout.BATCH_SIZE);
    const marked = [state, count, rows, marks.bits, cells.pointer] as const;
    if (dialect.kind === 'json') {
      const key = kernel.wasm.readJsonCells(...marked) >>> 0;
      const fault = faultOf(kernel.words[(state + layout.BATCH_STOP) >>> 2]);
      if (key === 0) return { fault };
      return { fault, otherKey: readText(kernel.bytes, key + 1, kernel.bytes.indexOf(QUOTE, key + 1)) };
    }
    const listed = kernel.temporary.load(new Uint8Array(slots.buffer));
    kernel.wasm.readTableCells(
      ...marked,
      dialect.delimiter.charCodeAt(0),
      optionsOf(dialect),
      listed,
      slots.length,
    );
    return {};
  }

  /** The members of the object that the loaded chunk starts with, as far as they can be read. The chunk stands at `position`. */
  members(position: number): Member[] {
    const { kernel } = this.#batch;
    const start = this.#input.pointer;
    const list = (room: number): number =>
      kernel.wasm.listMembers(
        this.#state,
        start,
        start + this.#length,
        kernel.temporary.reserve(12 * room),
        room,
      );
    const room = Math.max(Math.floor(kernel.temporary.capacity / 12), 64);
    const count = list(room);
    if (count > room) list(count);
    return Array.from({ length: count }, (_, index) => {
      const word = (kernel.temporary.pointer >>> 2) + 3 * index;
      const [keyStart, valueStart, end] = kernel.words.subarray(word, word + 3);
      const written = readText(kernel.bytes, keyStart, valueStart);
      const key = JSON.parse(written.slice(0, written.lastIndexOf(':'))) as string;
      const shift = position - start;
      return { key, start: keyStart + shift, valueStart: valueStart + shift, end: end + shift };
    });
  }
}
