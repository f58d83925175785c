import { type Field, NO_TIME, type Rows, type TextColumn } from '../kernel/rows.js';
import { MAX_BYTES_PER_UNIT, writeText } from '../kernel/text.js';
import { withRoom } from './build/arrays.js';

/** Rows are handed on in chunks of about this many. */
const CHUNK_ROWS = 2 ** 15;
const FIRST_ROOM = 256;

/** Gathers rows and their texts into chunks. */
export class RowsBuilder {
  count = 0;
  /** For each of its fields, the number of each row's text. */
  ids: Int32Array[];
  types = new Uint8Array(FIRST_ROOM);
  kinds = new Uint8Array(FIRST_ROOM);
  traits = new Uint8Array(FIRST_ROOM);
  times: Float64Array | undefined;
  readonly #fields: readonly Field[];
  #bytes = new Uint8Array(FIRST_ROOM);
  #spans = new Uint32Array(FIRST_ROOM);
  #texts = 0;
  #end = 0;

  constructor(fields: readonly Field[]) {
    this.#fields = fields;
    this.ids = fields.map(() => new Int32Array(FIRST_ROOM));
  }

  get isFull(): boolean {
    return this.count >= CHUNK_ROWS;
  }

  /** Returns the new row's index. Its columns may have moved. */
  addRow(): number {
    if (this.count === this.types.length) {
      const room = this.count + 1;
      this.ids = this.ids.map((ids) => withRoom(ids, room));
      this.types = withRoom(this.types, room);
      this.kinds = withRoom(this.kinds, room);
      this.traits = withRoom(this.traits, room);
      if (this.times) this.times = withRoom(this.times, room).fill(NO_TIME, this.count);
    }
    return this.count++;
  }

  setTime(row: number, time: number): void {
    if (time === NO_TIME) return;
    this.times ??= new Float64Array(this.types.length).fill(NO_TIME);
    this.times[row] = time;
  }

  #reserve(bytes: number): void {
    this.#bytes = withRoom(this.#bytes, this.#end + bytes);
    this.#spans = withRoom(this.#spans, 2 * this.#texts + 2);
  }

  #endText(end: number): number {
    this.#spans[2 * this.#texts] = this.#end;
    this.#spans[2 * this.#texts + 1] = end;
    this.#end = end;
    return this.#texts++;
  }

  /** Returns the text's number in this chunk. */
  addText(text: string): number {
    this.#reserve(text.length * MAX_BYTES_PER_UNIT);
    return this.#endText(writeText(this.#bytes, this.#end, text));
  }

  addBytes(text: Uint8Array): number {
    this.#reserve(text.length);
    this.#bytes.set(text, this.#end);
    return this.#endText(this.#end + text.length);
  }

  /** Ends the chunk. */
  take(): Rows {
    const { count } = this;
    const texts = { bytes: this.#bytes.slice(0, this.#end), spans: this.#spans.slice(0, 2 * this.#texts) };
    const fields: Partial<Record<Field, TextColumn>> = {};
    for (const [index, field] of this.#fields.entries())
      fields[field] = { texts, ids: this.ids[index].slice(0, count) };
    const rows = {
      count,
      fields,
      types: this.types.slice(0, count),
      kinds: this.kinds.slice(0, count),
      traits: this.traits.slice(0, count),
      ...(this.times && { times: this.times.slice(0, count) }),
    };
    for (const column of [this.types, this.kinds, this.traits]) column.fill(0, 0, count);
    this.times?.fill(NO_TIME, 0, count);
    this.count = this.#texts = this.#end = 0;
    return rows;
  }
}
