import { withRoom } from '../registry/build/arrays.js';
import type { Candidates } from './candidates.js';
import type { Graph } from './graph.js';
import type { MarkPool, Marks } from './marks.js';
import type { PickVisitor } from './pick-timeline.js';

const FIRST_ROOM = 1024;

/**
 * The edges of the graph, backwards: from a row to the pairs that take it. They are worked out for a package
 * when the walk first comes to it, so the rest of the registry is never read.
 *
 * Thousands of pairs may each take from thousands of versions, so they share blocks. A block is 2, 4, 8, …
 * neighbouring candidates, and takes from its two halves as the pick says. Any stretch is a few blocks:
 *
 *   candidates   0   1   2   3   4   5   6   7
 *   blocks       └─a─┘   └─b─┘   └─c─┘   └─d─┘      a pair that admits 1 to 7 has links from 1, b and f
 *                  └───e───┘       └───f───┘
 *
 * Rows, blocks and pairs are all nodes, numbered in that order, so a link always leads to a higher number.
 * Links are numbered from 1, and those from one node form a list.
 */
export class ReverseEdges implements PickVisitor {
  readonly firstBlock: number;
  readonly firstPair: number;
  readonly nodeCount: number;
  readonly #graph: Graph;
  readonly #isOpen: Marks;
  readonly #firstLinks: Marks;
  #nextLinks = new Uint32Array(FIRST_ROOM);
  #takers = new Uint32Array(FIRST_ROOM);
  /** Only for a question about a period. */
  #untils: Float64Array | undefined;
  #linkCount = 1;
  /** For a row, the block whose upper half starts with it. No two blocks are halved at the same place. */
  readonly #blocks: Marks;
  /** For each block, when it first has a version to give. Only `highest` needs to know. */
  readonly #blockTimes: number[] = [];
  /** The node of the pair in hand while a package is opened. */
  #taker = 0;

  constructor(graph: Graph, pool: MarkPool) {
    const { columns, releases, question } = graph;
    this.#graph = graph;
    this.firstBlock = releases.count;
    this.firstPair = 2 * releases.count;
    this.nodeCount = this.firstPair + columns.pairCount;
    this.#isOpen = pool.take('open', columns.packageCount);
    this.#blocks = pool.take('blocks', releases.count);
    this.#firstLinks = pool.take('links', this.firstPair);
    if (question.isPeriod) this.#untils = new Float64Array(FIRST_ROOM);
  }

  /** Of a row or a block. 0 if there is none. */
  firstLink(node: number): number {
    if (node < this.firstBlock) this.#open(this.#graph.releases.packageOf(node));
    return this.#firstLinks.values[node];
  }

  nextLink(link: number): number {
    return this.#nextLinks[link];
  }

  /** The block or pair that the link leads to. */
  takerOf(link: number): number {
    return this.#takers[link];
  }

  untilOf(link: number): number {
    return this.#untils?.[link] ?? Infinity;
  }

  /** The nodes that this one leads to, at any time. A pair leads to the rows that have it as an edge. */
  *listTakers(node: number): Generator<number, void> {
    if (node < this.firstPair) {
      for (let link = this.firstLink(node); link > 0; link = this.nextLink(link)) yield this.takerOf(link);
      return;
    }
    const { columns } = this.#graph;
    const pair = node - this.firstPair;
    for (let run = columns.firstRun(pair), last = columns.firstRun(pair + 1); run < last; run++) {
      if (!this.#graph.follows(run)) continue;
      for (let row = columns.runRow(run), end = row + columns.runLength(run); row < end; row++) yield row;
    }
  }

  row(row: number, until: number): void {
    this.#link(row, this.#taker, until);
  }

  stretch(candidates: Candidates, start: number, end: number, until: number): number {
    let left = until;
    for (let top = end; top > start && this.#isInQuestion(left); ) {
      const size = Math.min(top & -top, 1 << (31 - Math.clz32(top - start)));
      top -= size;
      left = this.#take(candidates, top, size, this.#taker, left);
    }
    return left;
  }

  /** Whether any of the question's moments comes before this one. */
  #isInQuestion(until: number): boolean {
    return until === Infinity || until > this.#graph.question.since;
  }

  /** Links a block, or a single row, to its taker. Returns until when the taker takes from lower versions. */
  #take(candidates: Candidates, start: number, size: number, taker: number, until: number): number {
    const node = size === 1 ? candidates.rows[start] : this.#findBlock(candidates, start, size / 2);
    const time = size === 1 ? candidates.times[start] : this.#blockTimes[node - this.firstBlock];
    if (time >= until) return until;
    this.#link(node, taker, until);
    return this.#graph.question.pick === 'highest' ? time : until;
  }

  #findBlock(candidates: Candidates, start: number, half: number): number {
    const middle = candidates.rows[start + half];
    if (this.#blocks.values[middle] > 0) return this.#blocks.values[middle];
    // The halves come first, so that they have lower numbers.
    if (half > 1) for (const at of [start, start + half]) this.#findBlock(candidates, at, half / 2);
    const block = this.firstBlock + this.#blockTimes.length;
    const until = this.#take(candidates, start + half, half, block, Infinity);
    const time = this.#isInQuestion(until) ? this.#take(candidates, start, half, block, until) : until;
    this.#blockTimes.push(this.#graph.question.pick === 'highest' ? time : -Infinity);
    this.#blocks.set(middle, block);
    return block;
  }

  #link(node: number, taker: number, until: number): void {
    const link = this.#linkCount++;
    if (link === this.#takers.length) {
      this.#takers = withRoom(this.#takers, link + 1);
      this.#nextLinks = withRoom(this.#nextLinks, link + 1);
      this.#untils &&= withRoom(this.#untils, link + 1);
    }
    this.#takers[link] = taker;
    this.#nextLinks[link] = this.#firstLinks.values[node];
    this.#firstLinks.set(node, link);
    if (this.#untils) this.#untils[link] = until;
  }

  #open(id: number): void {
    const { columns, releases } = this.#graph;
    if (releases.isAdded(id) || this.#isOpen.values[id]) return;
    this.#isOpen.set(id, 1);
    const timeline = this.#graph.openTimeline(id);
    const first = columns.firstPair(id);
    const codes = columns.raw.pairSpecs.read(first, columns.firstPair(id + 1));
    for (let at = 0; at < codes.length; at++) {
      if (codes[at] & 1) this.#graph.pairsWithoutSpec.add(first + at);
      this.#taker = this.firstPair + first + at;
      timeline.take(timeline.rankPair(columns, first + at, codes[at]), this);
    }
  }
}
