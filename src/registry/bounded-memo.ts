/** About 100 MB: a parsed range takes up to some 50 bytes for each character. */
const MAX_CHARACTERS = 2 ** 21;
/** What an entry costs apart from its text, in characters. */
const ENTRY_COST = 8;

/** Remembers what was worked out from specs. It is bounded by the size of their texts, and forgets all when full. */
export class BoundedMemo<Key, Value> {
  readonly #values = new Map<Key, Value>();
  #characters = 0;

  get(key: Key): Value | undefined {
    return this.#values.get(key);
  }

  keep(key: Key, value: Value, characters: number): Value {
    if (this.#characters > MAX_CHARACTERS) {
      this.#values.clear();
      this.#characters = 0;
    }
    this.#characters += characters + ENTRY_COST;
    this.#values.set(key, value);
    return value;
  }
}
