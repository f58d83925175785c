// Collapses the edges of sorted rows into runs.

import { Kind } from '../../kernel/rows.js';
import { KIND_BITS, KIND_MASK, MAX_RUN_LENGTH } from '../layout.js';
import { withRoom } from './arrays.js';

const ONE_ROW = 1 << KIND_BITS;
/** Up to this many, an insertion sort is quicker than the engine's. */
const FEW = 48;

function sort(edges: Int32Array, count: number): void {
  if (count > FEW) {
    edges.subarray(0, count).sort();
    return;
  }
  for (let next = 1; next < count; next++) {
    const edge = edges[next];
    let at = next;
    for (; at > 0 && edges[at - 1] > edge; at--) edges[at] = edges[at - 1];
    edges[at] = edge;
  }
}

/** An edge is its pair's number, shifted left by `KIND_BITS`, plus its kind. */
export class Runs {
  count = 0;
  rows = new Uint32Array(0);
  shapes = new Uint16Array(0);
  pairs = new Uint32Array(0);
  readonly #pairNames: Uint32Array;
  // The edges of this row and of the one before it, each with its run.
  #edges = new Int32Array(FEW);
  #runs = new Uint32Array(FEW);
  #size = 0;
  #lastEdges = new Int32Array(FEW);
  #lastRuns = new Uint32Array(FEW);
  #lastSize = 0;
  #hasOptional = false;

  constructor(pairNames: Uint32Array) {
    this.#pairNames = pairNames;
  }

  /** Forgets the runs so far. */
  clear(mostEdges: number): void {
    this.count = 0;
    this.rows = withRoom(this.rows, mostEdges);
    this.shapes = withRoom(this.shapes, mostEdges);
    this.pairs = withRoom(this.pairs, mostEdges);
  }

  /** No run goes on from one package into the next. */
  beginPackage(): void {
    this.#lastSize = 0;
  }

  /** Adds to the edges of the coming row, in any order and with any repeats. */
  add(edge: number): void {
    if (this.#size === this.#edges.length) {
      this.#edges = withRoom(this.#edges, this.#size + 1);
      this.#runs = withRoom(this.#runs, this.#size + 1);
    }
    this.#edges[this.#size++] = edge;
    if ((edge & KIND_MASK) === Kind.optional) this.#hasOptional = true;
  }

  #markOverridden(): void {
    const edges = this.#edges.subarray(0, this.#size);
    const nameOf = (edge: number): number => this.#pairNames[edge >>> KIND_BITS];
    const optional = new Set<number>();
    for (const edge of edges) if ((edge & KIND_MASK) === Kind.optional) optional.add(nameOf(edge));
    for (let index = 0; index < edges.length; index++) {
      if ((edges[index] & KIND_MASK) === Kind.prod && optional.has(nameOf(edges[index])))
        edges[index] += Kind.overridden - Kind.prod;
    }
    this.#hasOptional = false;
  }

  endRow(row: number): void {
    if (this.#hasOptional) this.#markOverridden();
    const edges = this.#edges;
    const runs = this.#runs;
    const lastEdges = this.#lastEdges;
    const lastRuns = this.#lastRuns;
    const lastSize = this.#lastSize;
    const { shapes } = this;
    sort(edges, this.#size);
    let kept = 0;
    for (let index = 0, last = 0; index < this.#size; index++) {
      const edge = edges[index];
      if (kept > 0 && edges[kept - 1] === edge) continue;
      while (last < lastSize && lastEdges[last] < edge) last++;
      const goesOn =
        last < lastSize && lastEdges[last] === edge && shapes[lastRuns[last]] >>> KIND_BITS < MAX_RUN_LENGTH;
      const run = goesOn ? lastRuns[last] : this.#begin(row, edge);
      shapes[run] += ONE_ROW;
      edges[kept] = edge;
      runs[kept++] = run;
    }
    this.#edges = lastEdges;
    this.#runs = lastRuns;
    this.#size = 0;
    this.#lastEdges = edges;
    this.#lastRuns = runs;
    this.#lastSize = kept;
  }

  #begin(row: number, edge: number): number {
    this.rows[this.count] = row;
    this.shapes[this.count] = edge & KIND_MASK;
    this.pairs[this.count] = edge >>> KIND_BITS;
    return this.count++;
  }
}
