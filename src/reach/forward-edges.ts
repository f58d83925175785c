import { Kind } from '../kernel/rows.js';
import type { Spec } from '../npm/spec.js';
import { EdgeWalker } from '../registry/edge-walker.js';
import type { Choice, Graph } from './graph.js';

interface Edge {
  readonly pair: number;
  /** For a peer dependency, the name that it declares. */
  readonly peer: string | undefined;
}

/** The edges of the graph, forwards. Trees have much in common, so it remembers what it has worked out. */
export class ForwardEdges {
  readonly #graph: Graph;
  readonly #walker: EdgeWalker;
  /** For each package that a walk has come to, the edges that an install follows from each of its rows. */
  readonly #edges = new Map<number, Map<number, Edge[]>>();
  readonly #choices = new Map<number, Choice[] | undefined>();

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#walker = new EdgeWalker(graph.columns);
  }

  #readPackage(id: number): Map<number, Edge[]> {
    const { columns } = this.#graph;
    const byRow = new Map<number, Edge[]>();
    this.#walker.beginPackage(id);
    for (let row = columns.firstRow(id), end = columns.firstRow(id + 1); row < end; row++) {
      const edges: Edge[] = [];
      this.#walker.visit(row, (_, pair, kind) => {
        if (this.#graph.followsEdge(row, pair, kind))
          edges.push({ pair, peer: kind === Kind.peer ? columns.declaredNameOf(pair) : undefined });
      });
      byRow.set(row, edges);
    }
    this.#edges.set(id, byRow);
    return byRow;
  }

  /** The pairs that an install of the row resolves. A peer is not among them if the project has its own copy. */
  pairsOf(row: number, ownCopies?: ReadonlySet<string>): number[] {
    const { releases } = this.#graph;
    const id = releases.packageOf(row);
    if (releases.isAdded(id)) return [];
    const edges = (this.#edges.get(id) ?? this.#readPackage(id)).get(row) ?? [];
    return edges.filter(({ peer }) => peer === undefined || !ownCopies?.has(peer)).map(({ pair }) => pair);
  }

  /** What an edge takes, or undefined if it leads out of the data. */
  follow(name: string, spec: Spec): Choice[] | undefined {
    if (spec.kind !== 'range' && spec.kind !== 'tag') return undefined;
    const id = this.#graph.releases.find(spec.alias ?? name);
    return this.#graph.isKnown(id) ? this.#graph.findChoices(id, spec) : undefined;
  }

  /** The same for one of the registry's pairs. */
  choicesOf(pair: number): Choice[] | undefined {
    const { columns } = this.#graph;
    if (!this.#choices.has(pair))
      this.#choices.set(pair, this.follow(columns.declaredNameOf(pair), columns.specOf(pair)));
    return this.#choices.get(pair);
  }
}
