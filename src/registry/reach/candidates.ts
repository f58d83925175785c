import { withRoom } from '../build/arrays.js';

/** Versions that can be picked, ascending: `rows[i]` was published at `times[i]`. */
export interface Ladder {
  readonly rows: Uint32Array;
  readonly times: Float64Array;
}

/**
 * The releases, or else the prereleases, that the package in hand offers. A range matches a few stretches
 * of each of the two lanes, with no gaps. The arrays are used again for the next package.
 */
export class Lane implements Ladder {
  length = 0;
  rows = new Uint32Array(0);
  ranks = new Uint32Array(0);
  times = new Float64Array(0);
  #copy: Ladder | undefined;

  /** Empties the lane, and makes room for this many versions. */
  clear(room: number): void {
    this.length = 0;
    this.#copy = undefined;
    if (room <= this.rows.length) return;
    this.rows = withRoom(this.rows, room);
    this.ranks = withRoom(this.ranks, room);
    this.times = withRoom(this.times, room);
  }

  /** Of versions of equal precedence the first is picked, so it must end up highest: each goes below its `equals`. */
  add(row: number, rank: number, time: number, equals: number): void {
    const { rows, times } = this;
    this.ranks[this.length] = rank;
    let at = this.length++;
    for (const lowest = at - equals; at > lowest; at--) {
      rows[at] = rows[at - 1];
      times[at] = times[at - 1];
    }
    rows[at] = row;
    times[at] = time;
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

  /** A copy that outlasts the package. It is made once. */
  keep(): Ladder {
    this.#copy ??= { rows: this.rows.slice(0, this.length), times: this.times.slice(0, this.length) };
    return this.#copy;
  }
}
