/** Numbers that come out least first. The value at `i` is no more than those at `2i + 1` and `2i + 2`. */
export class MinHeap {
  readonly #values: number[] = [];

  /** Infinity if it is empty. */
  get least(): number {
    return this.#values.length > 0 ? this.#values[0] : Infinity;
  }

  add(value: number): void {
    const values = this.#values;
    let at = values.length;
    for (; at > 0 && values[(at - 1) >> 1] > value; at = (at - 1) >> 1) values[at] = values[(at - 1) >> 1];
    values[at] = value;
  }

  /** Removes and returns `least`. */
  take(): number {
    const { least } = this;
    const values = this.#values;
    const last = values.pop();
    if (last === undefined || values.length === 0) return least;
    let at = 0;
    for (let child = 1; child < values.length; at = child, child = 2 * at + 1) {
      if (child + 1 < values.length && values[child + 1] < values[child]) child++;
      if (values[child] >= last) break;
      values[at] = values[child];
    }
    values[at] = last;
    return least;
  }
}
