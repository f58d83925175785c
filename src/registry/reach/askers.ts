import { withRoom } from '../build/arrays.js';
import type { Ladder, Lane } from './candidates.js';
import type { Graph } from './graph.js';
import type { Taker } from './pick-timeline.js';

/** A pair that, up to `until`, takes from a ladder's places from `start` up to its ceiling. */
export interface Span {
  readonly pair: number;
  readonly start: number;
  readonly until: number;
}

/** The spans that end at one place, shortest first. One scan down from there serves them all. */
export interface Ceiling extends Ladder {
  readonly end: number;
  spans: Span[];
}

/** The rows of one package in a frontier, which lie from `start` up to `end` in it. */
export interface Visit {
  readonly start: number;
  readonly end: number;
  readonly ceilings: readonly Ceiling[];
}

const NO_CEILINGS: readonly Ceiling[] = [];

/**
 * For a row, the pairs that take it: the edges of the graph, backwards. They are worked out for a package
 * when the walk first comes to it, so the rest of the registry is never read.
 *
 * A pair that takes few rows has a link from each. Links are numbered from 1, and those of a row form a
 * list. A pair that takes many has a span.
 */
export class Askers implements Taker {
  /** While a package with ceilings is visited: for its rows in the frontier, their index there, plus 1. */
  readonly places: Uint32Array;
  readonly #graph: Graph;
  readonly #firstLinks: Uint32Array;
  #nextLinks: Uint32Array;
  #pairs: Uint32Array;
  /** Only for a question about a period. */
  #untils: Float64Array | undefined;
  #linkCount = 1;
  readonly #ceilings = new Map<number, readonly Ceiling[]>();
  // The pair in hand while a package is opened, and that package's ceilings by their top rows.
  #pair = 0;
  readonly #opening = new Map<number, Ceiling>();

  constructor(graph: Graph) {
    this.#graph = graph;
    this.places = new Uint32Array(graph.releases.count);
    this.#firstLinks = new Uint32Array(graph.releases.count);
    // Memory costs nothing until it is touched.
    this.#nextLinks = new Uint32Array(graph.columns.pairCount + 1);
    this.#pairs = new Uint32Array(graph.columns.pairCount + 1);
    if (graph.question.isPeriod) this.#untils = new Float64Array(graph.columns.pairCount + 1);
  }

  /** Goes through a frontier, in which each package's rows are together. */
  *visits(frontier: Uint32Array): Generator<Visit> {
    const { releases } = this.#graph;
    for (let start = 0, end = 0; start < frontier.length; start = end) {
      const id = releases.packageOf(frontier[start]);
      while (end < frontier.length && releases.packageOf(frontier[end]) === id) end++;
      const ceilings = this.#ceilings.get(id) ?? this.#open(id);
      if (ceilings.length > 0) for (let at = start; at < end; at++) this.places[frontier[at]] = at + 1;
      yield { start, end, ceilings };
      if (ceilings.length > 0) for (let at = start; at < end; at++) this.places[frontier[at]] = 0;
    }
  }

  /** 0 if there is none. */
  firstLink(row: number): number {
    return this.#firstLinks[row];
  }

  nextLink(link: number): number {
    return this.#nextLinks[link];
  }

  pairOf(link: number): number {
    return this.#pairs[link];
  }

  untilOf(link: number): number {
    return this.#untils?.[link] ?? Infinity;
  }

  link(row: number, pair: number, until = Infinity): void {
    const link = this.#linkCount++;
    if (link === this.#pairs.length) {
      this.#pairs = withRoom(this.#pairs, link + 1);
      this.#nextLinks = withRoom(this.#nextLinks, link + 1);
      this.#untils &&= withRoom(this.#untils, link + 1);
    }
    this.#pairs[link] = pair;
    this.#nextLinks[link] = this.#firstLinks[row];
    this.#firstLinks[row] = link;
    if (this.#untils) this.#untils[link] = until;
  }

  row(row: number, until: number): void {
    this.link(row, this.#pair, until);
  }

  stretch(lane: Lane, start: number, end: number, until: number): void {
    const top = lane.rows[end - 1];
    let ceiling = this.#opening.get(top);
    if (ceiling === undefined) {
      const { rows, times } = lane.keep();
      ceiling = { rows, times, end, spans: [] };
      this.#opening.set(top, ceiling);
    }
    ceiling.spans.push({ pair: this.#pair, start, until });
  }

  #open(id: number): readonly Ceiling[] {
    const { columns, releases } = this.#graph;
    if (releases.isAdded(id)) return NO_CEILINGS;
    const shelf = this.#graph.shelfOf(id);
    const first = columns.firstPair(id);
    const codes = columns.raw.pairSpecs.read(first, columns.firstPair(id + 1));
    for (let at = 0; at < codes.length; at++) {
      this.#pair = first + at;
      shelf.take(shelf.wishOfPair(columns, this.#pair, codes[at]), this);
    }
    let ceilings = NO_CEILINGS;
    if (this.#opening.size > 0) {
      ceilings = [...this.#opening.values()];
      for (const { spans } of ceilings) spans.sort((a, b) => b.start - a.start);
      this.#opening.clear();
    }
    this.#ceilings.set(id, ceilings);
    return ceilings;
  }
}
