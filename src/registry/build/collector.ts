// Gathers batches into `Rows` with a dictionary for each list of texts, on their way to a registry.

import type { Batch } from '../../kernel/batch.js';
import { Dictionary } from '../../kernel/dictionary.js';
import type { Texts } from '../../kernel/rows.js';
import { type Field, type Rows, RowType, type TextColumn } from '../../kernel/rows.js';

const FIELDS = ['name', 'version', 'dependency', 'spec', 'tag'] as const;
/** The dictionary of each field: names, versions or specs. */
const LIST_OF_FIELD = [0, 1, 0, 2, 2];

interface Collected {
  readonly lists: readonly Texts[];
  /** For each of `FIELDS`. One that no row has is left out. */
  readonly ids: readonly (Int32Array | undefined)[];
  /** The rows' types, kinds and traits. */
  readonly flags: readonly Uint8Array[];
  readonly times: Float64Array | undefined;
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

export class RowCollector {
  readonly #batch: Batch;
  readonly #lists: readonly Dictionary[];
  readonly #hasTimes: boolean;
  #columns = allocateColumns(2 ** 12);
  #count = 0;

  constructor(batch: Batch, hasTimes: boolean) {
    this.#batch = batch;
    this.#lists = Array.from(new Set(LIST_OF_FIELD), () => new Dictionary(batch.kernel));
    this.#hasTimes = hasTimes;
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

  /** All since the last call. The columns last until the next batch is taken. */
  finish(): Collected {
    const count = this.#count;
    const { ids, types, kinds, traits, times } = this.#columns;
    const lists = this.#lists.map((list) => list.texts());
    for (const list of this.#lists) list.clear();
    this.#count = 0;
    return {
      lists,
      ids: ids
        .map((column) => column.subarray(0, count))
        .map((column) => (hasText(column) ? column : undefined)),
      flags: [types, kinds, traits].map((column) => column.subarray(0, count)),
      times: this.#hasTimes ? times.subarray(0, count) : undefined,
    };
  }
}

export function toRows({ lists, ids, flags: [types, kinds, traits], times }: Collected): Rows {
  const fields: Partial<Record<Field, TextColumn>> = {};
  for (const [index, column] of ids.entries())
    if (column) fields[FIELDS[index]] = { texts: lists[LIST_OF_FIELD[index]], ids: column };
  return { count: types.length, fields, types, kinds, traits, ...(times && { times }) };
}
