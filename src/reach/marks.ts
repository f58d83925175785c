// A walk keeps a number for each row of the registry, and often sets only a few. Making such an array costs far more
// than a small walk, so the walks of one question use the same arrays in turn.

/** Once so many places are set, it is about as quick to clear them all. */
const MAX_LISTED = 2 ** 16;
/** Later walks may add a few rows of their own. */
const SPARE = 2 ** 12;

export class Marks {
  /** Zero where nothing is set. Only `set` may write to it. */
  readonly values: Uint32Array;
  readonly #places: number[] = [];

  constructor(size: number) {
    this.values = new Uint32Array(size);
  }

  set(place: number, value: number): void {
    if (this.#places.length < MAX_LISTED) this.#places.push(place);
    this.values[place] = value;
  }

  clear(): void {
    if (this.#places.length === MAX_LISTED) this.values.fill(0);
    else for (const place of this.#places) this.values[place] = 0;
    this.#places.length = 0;
  }
}

export class MarkPool {
  readonly #marks = new Map<string, Marks>();

  /** Empty marks with at least this many places. They are good until the same name is asked for again. */
  take(name: string, size: number): Marks {
    const old = this.#marks.get(name);
    if (old && old.values.length >= size) {
      old.clear();
      return old;
    }
    const marks = new Marks(size + SPARE);
    this.#marks.set(name, marks);
    return marks;
  }
}
