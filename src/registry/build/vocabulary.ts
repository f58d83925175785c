import { Dictionary } from '../../kernel/dictionary.js';
import type { Field, Rows, Texts } from '../../kernel/rows.js';
import { type Allocate, withRoom } from './arrays.js';

/** The number of the empty text, which also stands for a missing one. */
export const EMPTY = 0;

/** A field of the rows in hand: the number of a row's text is `numbers[ids[row] + 1]`. */
export interface Cells {
  readonly ids: Int32Array;
  readonly numbers: Int32Array;
}

/** The names, the versions or the specs that a builder has met, numbered in the order of their arrival. */
export class Vocabulary {
  /** 1 for each text that the registry needs. A chunk may bring others. */
  used = new Uint8Array(1);
  #texts: Dictionary | undefined;
  /** Stands for a field that the rows do not have. */
  #zeros = new Int32Array(0);

  /** It shares the kernel of `neighbour`, or else has its own. */
  constructor(neighbour?: Vocabulary) {
    this.#texts = new Dictionary(neighbour?.texts.kernel);
    this.#texts.intern('');
  }

  get texts(): Dictionary {
    if (this.#texts === undefined) throw new Error('this registry is built already');
    return this.#texts;
  }

  internFields(rows: Rows, fields: readonly Field[]): Cells[] {
    const interned = new Map<Texts, Int32Array>();
    const cells = fields.map((field) => {
      const column = rows.fields[field];
      if (column === undefined) {
        this.#zeros = withRoom(this.#zeros, rows.count + 2);
        return { ids: this.#zeros, numbers: this.#zeros.subarray(0, 2) };
      }
      let numbers = interned.get(column.texts);
      if (numbers === undefined) {
        numbers = new Int32Array(column.texts.spans.length / 2 + 1);
        numbers.set(this.texts.internAll(column.texts), 1);
        interned.set(column.texts, numbers);
      }
      return { ids: column.ids, numbers };
    });
    this.used = withRoom(this.used, this.texts.size);
    return cells;
  }

  use(text: string): number {
    const id = this.texts.intern(text);
    this.used = withRoom(this.used, id + 1);
    this.used[id] = 1;
    return id;
  }

  /** Lets go of the texts, so that their kernel can be freed before the rest is built. */
  finish<List>(
    sort: (texts: Dictionary, used: Uint8Array, allocate: Allocate) => List,
    allocate: Allocate,
  ): List {
    const { texts } = this;
    this.#texts = undefined;
    return sort(texts, this.used, allocate);
  }
}
