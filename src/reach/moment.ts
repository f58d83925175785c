// Who leads to a target at one moment: a breadth-first walk backwards from the targets.

import { Frontier } from './frontier.js';
import type { Graph } from './graph.js';
import type { MarkPool, Marks } from './marks.js';
import type { ReverseEdges } from './reverse-edges.js';

/** A shortest way from each row that has one to a target. Of several, it is the first by name and version. */
export class ShortestPaths {
  /** The rows at each depth, in order. The targets are at depth 0. */
  readonly levels: Uint32Array[] = [];
  /** For each target that itself leads to a target, the next row on a shortest way there. */
  readonly onward = new Map<number, number>();
  readonly #graph: Graph;
  /** The next row on the way, plus 1. A target is its own next row. */
  readonly #nexts: Marks;
  /** The blocks and pairs that the walk has been through. The first row to come to one is the best. */
  readonly #isPassed: Marks;
  readonly #found = new Frontier();
  readonly #pool: MarkPool;
  #depths: Marks | undefined;

  constructor(graph: Graph, reverse: ReverseEdges, pool: MarkPool) {
    this.#pool = pool;
    this.#graph = graph;
    this.#nexts = pool.take('nexts', graph.releases.count);
    this.#isPassed = pool.take('passed', reverse.nodeCount);
    let frontier = graph.targets.rows;
    for (const row of frontier) this.#nexts.set(row, row + 1);
    for (; frontier.length > 0; frontier = this.#found.take()) {
      this.levels.push(frontier);
      for (const row of frontier) this.#follow(reverse, row, row);
    }
  }

  /** Follows the links from the row `next`, or from a block that takes it. */
  #follow(reverse: ReverseEdges, node: number, next: number): void {
    for (let link = reverse.firstLink(node); link > 0; link = reverse.nextLink(link)) {
      const taker = reverse.takerOf(link);
      if (this.#isPassed.values[taker]) continue;
      this.#isPassed.set(taker, 1);
      if (taker < reverse.firstPair) this.#follow(reverse, taker, next);
      else this.#spread(taker - reverse.firstPair, next);
    }
  }

  /** Those that have this pair as an edge, and no way yet, go by way of `next`. */
  #spread(pair: number, next: number): void {
    const { columns, question } = this.#graph;
    const nexts = this.#nexts.values;
    const { before } = question;
    for (let run = columns.firstRun(pair), last = columns.firstRun(pair + 1); run < last; run++) {
      if (!this.#graph.follows(run)) continue;
      const shadowed = this.#graph.findShadowed(run, pair);
      for (let row = columns.runRow(run), end = row + columns.runLength(run); row < end; row++) {
        const known = nexts[row];
        if (known > 0 && (known !== row + 1 || this.onward.has(row))) continue;
        if ((before !== Infinity && columns.timeOf(row) > before) || shadowed?.has(row)) continue;
        if (known > 0) {
          this.onward.set(row, next);
        } else {
          this.#nexts.set(row, next + 1);
          this.#found.add(row);
        }
      }
    }
  }

  has(row: number): boolean {
    return this.#nexts.values[row] > 0;
  }

  nextOf(row: number): number {
    return this.#nexts.values[row] - 1;
  }

  /** A count needs no depths, so they are filled in when the first is asked for. */
  depthOf(row: number): number {
    if (this.#depths === undefined) {
      const depths = this.#pool.take('depths', this.#graph.releases.count);
      for (const [depth, rows] of this.levels.entries()) for (const each of rows) depths.set(each, depth);
      this.#depths = depths;
    }
    return this.#depths.values[row];
  }

  /** From the row to its target. */
  pathOf(row: number): number[] {
    const path = [row];
    for (let at = row; this.nextOf(at) !== at; at = this.nextOf(at)) path.push(this.nextOf(at));
    return path;
  }
}
