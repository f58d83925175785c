import { withRoom } from '../registry/build/arrays.js';

/** Gathers the rows, or other nodes, that a walk finds for its next round. */
export class Frontier {
  #rows = new Uint32Array(256);
  #count = 0;

  add(row: number): void {
    if (this.#count === this.#rows.length) this.#rows = withRoom(this.#rows, this.#count + 1);
    this.#rows[this.#count++] = row;
  }

  /** Those since the last call, ascending, which for rows is by name and then by version. */
  take(): Uint32Array {
    const rows = this.#rows.slice(0, this.#count).sort();
    this.#count = 0;
    return rows;
  }
}
