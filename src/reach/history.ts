// When each release leads to a target. It is the walk of moment.ts for all moments at once: in its turn,
// a node hands on only the moments that it has gained since its last.

import { lowerBound } from '../registry/column.js';
import { Agenda } from './agenda.js';
import type { Graph } from './graph.js';
import type { MarkPool, Marks } from './marks.js';
import { includes, NEVER, type Periods, union, unionAll, within, without } from './periods.js';
import type { ReverseEdges } from './reverse-edges.js';

/**
 * A walk goes a depth at a time, which reads only what is exposed and finds shortest paths. But a node then
 * takes a turn for each depth at which it gains. Once the steps in such further turns outnumber those in first
 * turns by this much, it is cheaper to sort all that may be exposed, so that a node gains everything at once.
 */
const MAX_REPETITION = 4;
/** A union copies its arguments. So a node with more bounds than this collects its offers, and adds them in its turn. */
const MAX_EAGER_BOUNDS = 128;

/** How a row came by some moments: at which depth, and through which pair. */
interface Gain {
  /** All that it had after that. */
  readonly periods: Periods;
  readonly depth: number;
  readonly pair: number;
  readonly previous: Gain | undefined;
}

export class History {
  /** The rows that may be exposed, in no order, with the targets first. */
  readonly rows: number[] = [];
  /** The targets that may themselves lead to a target. */
  readonly leading = new Set<number>();
  readonly #graph: Graph;
  readonly #reverse: ReverseEdges;
  readonly #agenda = new Agenda();
  /** For each node, its place in the three lists below. */
  readonly #slots: Uint32Array;
  readonly #slotMarks: Marks;
  /**
   * The moments at which a node leads to a target, so far. Whether a row itself was published by then is left
   * for later, so that the versions of a package that have the same edges share one array.
   */
  readonly #periods = [NEVER];
  /** What it had at its last turn. It is on the agenda if it has more now, or has offers. */
  readonly #handedOn = [NEVER];
  /** A row's last gain. They are kept only if paths are wanted. */
  readonly #gains: (Gain | undefined)[] | undefined;
  /** By node, the offers that wait for its turn. */
  readonly #offers = new Map<number, Periods[]>();
  #steps = 0;

  constructor(graph: Graph, reverse: ReverseEdges, pool: MarkPool, keepsPaths: boolean) {
    this.#graph = graph;
    this.#reverse = reverse;
    this.#slotMarks = pool.take('slots', reverse.nodeCount);
    this.#slots = this.#slotMarks.values;
    this.#gains = keepsPaths ? [undefined] : undefined;
    const always = [graph.question.since, Infinity];
    for (const row of graph.targets.rows)
      this.#set(row, always, { periods: always, depth: 0, pair: -1, previous: undefined });
    let firstSteps = 0;
    for (let depth = 1; this.#agenda.beginRound(); depth++) {
      for (let node = this.#agenda.take(); node >= 0; node = this.#agenda.take()) {
        const isFirst = this.#handedOn[this.#slots[node]] === NEVER;
        const steps = this.#steps;
        this.#handOn(node, depth);
        if (isFirst) firstSteps += this.#steps - steps;
      }
      if (!keepsPaths && this.#steps - firstSteps > MAX_REPETITION * firstSteps)
        this.#agenda.rerank(this.#reverse);
    }
  }

  #set(node: number, periods: Periods, gain?: Gain): void {
    if (this.#slots[node] === 0) {
      this.#slotMarks.set(node, this.#periods.push(NEVER) - 1);
      this.#handedOn.push(NEVER);
      if (node < this.#reverse.firstBlock) this.rows.push(node);
    }
    const slot = this.#slots[node];
    if (this.#periods[slot] === this.#handedOn[slot]) this.#agenda.add(node);
    this.#periods[slot] = periods;
    if (this.#gains) this.#gains[slot] = gain;
  }

  /** A path needs to know what each offer added. */
  #isEager(periods: Periods): boolean {
    return periods.length <= MAX_EAGER_BOUNDS || this.#gains !== undefined;
  }

  #collect(node: number, offer: Periods): void {
    if (offer.length === 0 || this.#offers.get(node)?.push(offer)) return;
    this.#offers.set(node, [offer]);
    const slot = this.#slots[node];
    if (this.#periods[slot] === this.#handedOn[slot]) this.#agenda.add(node);
  }

  #addOffers(node: number, periods: Periods): Periods {
    const offers = this.#isEager(periods) ? undefined : this.#offers.get(node);
    if (offers === undefined) return periods;
    this.#offers.delete(node);
    return union(periods, unionAll(offers));
  }

  #handOn(node: number, depth: number): void {
    const reverse = this.#reverse;
    const slot = this.#slots[node];
    const handedOn = this.#handedOn[slot];
    const periods = this.#addOffers(node, this.#periods[slot]);
    this.#periods[slot] = this.#handedOn[slot] = periods;
    this.#steps += periods.length / 2;
    if (periods === handedOn) return;
    if (node >= reverse.firstPair) {
      this.#spread(node - reverse.firstPair, without(periods, handedOn), depth);
      return;
    }
    let link = reverse.firstLink(node);
    if (link === 0) return;
    let gained = without(periods, handedOn);
    if (node < reverse.firstBlock) gained = within(gained, this.#graph.releases.timeOf(node), Infinity);
    for (; link > 0; link = reverse.nextLink(link), this.#steps++) {
      const taker = reverse.takerOf(link);
      const old = this.#periods[this.#slots[taker]];
      const offer = within(gained, -Infinity, reverse.untilOf(link));
      const updated = this.#isEager(old) ? union(old, offer) : undefined;
      if (updated === undefined) this.#collect(taker, offer);
      else if (updated !== old) this.#set(taker, updated);
    }
  }

  /** Those that have this pair as an edge gain these moments. */
  #spread(pair: number, offer: Periods, depth: number): void {
    const { columns, question } = this.#graph;
    // A row that is published after the last of the moments has no use for them.
    const lastMoment = Math.min(offer[offer.length - 1] - 1, question.before);
    const lastTargetSlot = this.#graph.targets.rows.length;
    let old: Periods | undefined;
    let periods = NEVER;
    let gain: Gain | undefined;
    for (let run = columns.firstRun(pair), last = columns.firstRun(pair + 1); run < last; run++) {
      if (!this.#graph.follows(run)) continue;
      const shadowed = this.#graph.findShadowed(run, pair);
      for (let row = columns.runRow(run), end = row + columns.runLength(run); row < end; row++) {
        this.#steps++;
        if (shadowed?.has(row)) continue;
        const slot = this.#slots[row];
        if (slot > 0 && slot <= lastTargetSlot) this.leading.add(row);
        if (!this.#isEager(this.#periods[slot])) {
          this.#collect(row, offer);
          continue;
        }
        if (this.#periods[slot] !== old) {
          old = this.#periods[slot];
          periods = union(old, offer);
        }
        if (periods === old || (lastMoment !== Infinity && columns.timeOf(row) > lastMoment)) continue;
        if (this.#gains && (gain?.periods !== periods || gain.previous !== this.#gains[slot]))
          gain = { periods, depth, pair, previous: this.#gains[slot] };
        this.#set(row, periods, gain);
      }
    }
  }

  /** The moments at which the row is published and is, or leads to, a target. */
  periodsOf(row: number, until = Infinity): Periods {
    return within(this.#periods[this.#slots[row]], this.#graph.releases.timeOf(row), until);
  }

  has(row: number): boolean {
    return this.#slots[row] > 0;
  }

  /** The gain that first gave the row this moment, which is the one with the least depth. */
  #gainAt(row: number, moment: number): Gain {
    let gain = this.#gains?.[this.#slots[row]] as Gain;
    while (gain.previous && includes(gain.previous.periods, moment)) gain = gain.previous;
    return gain;
  }

  /** A shortest path at this moment from the row to a target. Needs `keepsPaths`. */
  pathAt(moment: number, row: number): number[] {
    const graph = this.#graph;
    const path = [row];
    for (;;) {
      const { depth, pair } = this.#gainAt(path[path.length - 1], moment);
      if (depth === 0) return path;
      const id = lowerBound(graph.columns.raw.firstPair, pair + 1) - 1;
      const choices = graph.findChoices(id, graph.columns.specOf(pair));
      const [nearest] = choices
        .filter((choice) => includes(this.periodsOf(choice.row, choice.until), moment))
        .map((choice) => ({ row: choice.row, depth: this.#gainAt(choice.row, moment).depth }))
        .sort((a, b) => a.depth - b.depth || a.row - b.row);
      path.push(nearest.row);
    }
  }
}
