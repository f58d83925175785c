// Turns each chunk into `Rows` with a dictionary for each list of texts, on their way to a registry.

import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import { type Field, type Rows, RowType, type TextColumn } from '../../kernel/rows.js';
import type { Handler, Job, Output } from '../../pipeline/job.js';
import { ArrayPacker, type Place, viewOf } from './packed-arrays.js';

const FIELDS = ['name', 'version', 'dependency', 'spec', 'tag'] as const;
/** The dictionary of each field: names, versions or specs. */
const LIST_OF_FIELD = [0, 1, 0, 2, 2];

export interface CollectSettings {
  readonly times: boolean;
}

/** Where the columns of a chunk's rows lie in the output's bytes. */
export interface Collected {
  readonly count: number;
  readonly lists: readonly { readonly bytes: Place; readonly spans: Place }[];
  /** For each of `FIELDS`. One that no row has is left out. */
  readonly ids: readonly (Place | undefined)[];
  readonly types: Place;
  readonly kinds: Place;
  readonly traits: Place;
  readonly times: Place | undefined;
  /** The bad rows that are not among them. One with a name and an invalid version is. */
  readonly dropped: number;
}

function allocateColumns(capacity: number) {
  return {
    ids: FIELDS.map(() => new Int32Array(capacity)),
    types: new Uint8Array(capacity),
    kinds: new Uint8Array(capacity),
    traits: new Uint8Array(capacity),
    times: new Float64Array(capacity),
  };
}

function hasText(ids: Int32Array): boolean {
  for (let row = 0; row < ids.length; row++) if (ids[row] >= 0) return true;
  return false;
}

class Collector implements Handler<Collected> {
  readonly #batch: Batch;
  readonly #lists: readonly Dictionary[];
  readonly #hasTimes: boolean;
  readonly #packer = new ArrayPacker();
  #columns = allocateColumns(2 ** 12);
  #count = 0;
  #dropped = 0;

  constructor({ times }: CollectSettings, batch: Batch) {
    this.#batch = batch;
    this.#lists = Array.from(new Set(LIST_OF_FIELD), () => new Dictionary(batch.kernel));
    this.#hasTimes = times;
  }

  #makeRoom(more: number): void {
    const old = this.#columns;
    if (this.#count + more <= old.types.length) return;
    const columns = allocateColumns(2 * (this.#count + more));
    for (const [index, ids] of old.ids.entries()) columns.ids[index].set(ids);
    for (const name of ['types', 'kinds', 'traits', 'times'] as const) columns[name].set(old[name]);
    this.#columns = columns;
  }

  take(): void {
    const batch = this.#batch;
    // The bad rows are still marked.
    batch.marks.forEach((row) => {
      if (batch.typeOf(row) !== RowType.version || !batch.textOf(row, 'name')) this.#dropped++;
    });
    batch.keepNamed();
    this.#makeRoom(batch.count);
    const first = this.#count;
    const { ids, types, kinds, traits, times } = this.#columns;
    for (const [index, field] of FIELDS.slice(0, -1).entries())
      batch.lookUp(field, this.#lists[LIST_OF_FIELD[index]], true, ids[index].subarray(first));
    batch.copyFlags(types.subarray(first), kinds.subarray(first), traits.subarray(first));
    const tags = ids[FIELDS.length - 1].fill(-1, first, first + batch.count);
    const tagNames = this.#lists[LIST_OF_FIELD[FIELDS.length - 1]];
    const added = types.subarray(first, first + batch.count);
    for (let row = added.indexOf(RowType.tag); row >= 0; row = added.indexOf(RowType.tag, row + 1)) {
      tags[first + row] = tagNames.intern(batch.textOf(row, 'tag') ?? '');
    }
    if (this.#hasTimes) {
      const { values, stride } = batch.times;
      for (let row = 0; row < batch.count; row++) times[first + row] = values[row * stride];
    }
    this.#count += batch.count;
  }

  finish(): Output<Collected> {
    const count = this.#count;
    const { ids, types, kinds, traits, times } = this.#columns;
    const packer = this.#packer;
    const add = (column: Uint8Array | Int32Array | Float64Array): Place =>
      packer.add(column.subarray(0, count));
    const extra = {
      count,
      lists: this.#lists.map((list) => {
        const { bytes, spans } = list.texts();
        list.clear();
        return { bytes: packer.add(bytes), spans: packer.add(spans) };
      }),
      ids: ids.map((column) => (hasText(column.subarray(0, count)) ? add(column) : undefined)),
      types: add(types),
      kinds: add(kinds),
      traits: add(traits),
      times: this.#hasTimes ? add(times) : undefined,
      dropped: this.#dropped,
    };
    this.#count = this.#dropped = 0;
    return { bytes: packer.take(), count: 0, extra };
  }
}

/** They last as long as the output's bytes do. */
export function rowsOf({ bytes, extra }: Output<Collected>): Rows {
  const lists = extra.lists.map((list) => ({
    bytes: viewOf(Uint8Array, bytes, list.bytes),
    spans: viewOf(Uint32Array, bytes, list.spans),
  }));
  const fields: Partial<Record<Field, TextColumn>> = {};
  for (const [index, place] of extra.ids.entries()) {
    if (place)
      fields[FIELDS[index]] = { texts: lists[LIST_OF_FIELD[index]], ids: viewOf(Int32Array, bytes, place) };
  }
  return {
    count: extra.count,
    fields,
    types: viewOf(Uint8Array, bytes, extra.types),
    kinds: viewOf(Uint8Array, bytes, extra.kinds),
    traits: viewOf(Uint8Array, bytes, extra.traits),
    ...(extra.times && { times: viewOf(Float64Array, bytes, extra.times) }),
  };
}

export const collectJob: Job<CollectSettings, Collected> = {
  name: 'collect',
  needs: () => ({ loose: true, names: 'present', effort: 10 }),
  start: (settings, batch) => new Collector(settings, batch),
};
