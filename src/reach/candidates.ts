import { withRoom } from '../registry/build/arrays.js';

/**
 * The releases, or else the prereleases, that the package in hand offers. A range matches a few stretches
 * of each of the two candidate lists, with no gaps. The arrays are used again for the next package.
 * They ascend, and `rows[i]` was published at `times[i]`.
 */
export class Candidates {
  length = 0;
  rows = new Uint32Array(0);
  ranks = new Uint32Array(0);
  times = new Float64Array(0);
  /** Where the versions of the same precedence as the last one start. */
  #firstEqual = 0;

  /** Empties the list, and makes room for this many versions. */
  clear(room: number): void {
    this.length = 0;
    this.#firstEqual = 0;
    if (room <= this.rows.length) return;
    this.rows = withRoom(this.rows, room);
    this.ranks = withRoom(this.ranks, room);
    this.times = withRoom(this.times, room);
  }

  /** `isTied` if it has the precedence of the one before. After the last, call `finish`. */
  add(row: number, rank: number, time: number, isTied: boolean): void {
    if (!isTied) this.finish();
    this.rows[this.length] = row;
    this.ranks[this.length] = rank;
    this.times[this.length++] = time;
  }

  /** Of versions of equal precedence the first is picked, so it must end up highest. */
  finish(): void {
    if (this.length - this.#firstEqual > 1) {
      this.rows.subarray(this.#firstEqual, this.length).reverse();
      this.times.subarray(this.#firstEqual, this.length).reverse();
    }
    this.#firstEqual = this.length;
  }

  /** The first place whose rank is at least this bound of an interval. */
  find(rank: number): number {
    const { ranks } = this;
    let low = 0;
    for (let high = this.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (ranks[middle] < rank) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
