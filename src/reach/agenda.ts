import { Frontier } from './frontier.js';
import { MinHeap } from './min-heap.js';

/** What each node leads to. */
export interface Digraph {
  readonly nodeCount: number;
  listTakers(node: number): Iterator<number, void>;
}

/** All that the roots lead to, each node before those that it leads to, except round a cycle. */
function sortTopologically(graph: Digraph, roots: Uint32Array): number[] {
  const isSeen = new Uint8Array(graph.nodeCount);
  const finished: number[] = [];
  const stack: { node: number; takers: Iterator<number, void> }[] = [{ node: -1, takers: roots.values() }];
  while (stack.length > 0) {
    const { node, takers } = stack[stack.length - 1];
    const next = takers.next();
    if (next.done) {
      stack.pop();
      if (node >= 0) finished.push(node);
    } else if (!isSeen[next.value]) {
      isSeen[next.value] = 1;
      stack.push({ node: next.value, takers: graph.listTakers(next.value) });
    }
  }
  return finished.reverse();
}

/**
 * The nodes that wait for their turn. A round takes them by rank, and one that is added when its turn has
 * passed waits for the next round. Until `rerank`, a node's rank is its number.
 */
export class Agenda {
  readonly #later = new Frontier();
  /** The ranks that the round began with, of which `#taken` are done, and those that were added during it. */
  #first: Uint32Array = new Uint32Array();
  #taken = 0;
  readonly #added = new MinHeap();
  #turn = Infinity;
  #order: { readonly nodes: readonly number[]; readonly ranks: Uint32Array } | undefined;

  /** The node must not be waiting already. */
  add(node: number): void {
    const rank = this.#order === undefined ? node : this.#order.ranks[node];
    if (rank > this.#turn) this.#added.add(rank);
    else this.#later.add(rank);
  }

  /** False if no node waits. */
  beginRound(): boolean {
    this.#first = this.#later.take();
    this.#taken = 0;
    return this.#first.length > 0;
  }

  /** The next node of the round, or -1 at its end. */
  take(): number {
    const isFirst = this.#taken < this.#first.length && this.#first[this.#taken] < this.#added.least;
    this.#turn = isFirst ? this.#first[this.#taken++] : this.#added.take();
    if (this.#turn === Infinity) return -1;
    return this.#order === undefined ? this.#turn : this.#order.nodes[this.#turn];
  }

  /** Between rounds: from now on, ranks follow the graph, so that one round is enough where it has no cycle. */
  rerank(graph: Digraph): void {
    if (this.#order !== undefined) return;
    const waiting = this.#later.take();
    const nodes = sortTopologically(graph, waiting);
    const ranks = new Uint32Array(graph.nodeCount);
    for (let rank = 0; rank < nodes.length; rank++) ranks[nodes[rank]] = rank;
    this.#order = { nodes, ranks };
    for (const node of waiting) this.add(node);
  }
}
