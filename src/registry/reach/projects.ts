// Projects: manifests that are not in the registry, and the trees that they would install.

import { readSpec, type Spec } from '../../npm/spec.js';
import { Needs } from '../edges.js';
import type { Choice, Graph } from './graph.js';

export interface Project {
  readonly name: string;
  /** Empty if it has none. */
  readonly version: string;
  readonly edges: readonly (readonly [name: string, spec: string])[];
}

/** Some edges of a tree: how many, and the first as `name@spec`. */
export interface Tally {
  count: number;
  example?: string;
}

/** Where a tree cannot be followed. */
export interface DeadEnds {
  /** To a package that the data lacks, or not to the registry at all. */
  readonly outside: Tally;
  /** To a package that has no such version in the data. */
  readonly unmatched: Tally;
}

/** What an edge takes, or undefined if it leads out of the data. */
function follow(graph: Graph, name: string, spec: Spec): Choice[] | undefined {
  if (spec.kind !== 'range' && spec.kind !== 'tag') return undefined;
  const id = graph.releases.find(spec.alias ?? name);
  return graph.isKnown(id) ? graph.choicesOf(id, spec) : undefined;
}

/** All that a project's own edges take. */
export function choicesOfProject(graph: Graph, { edges }: Project): Choice[] {
  return edges.flatMap(([name, spec]) => follow(graph, name, readSpec(spec)) ?? []);
}

/** Walks trees forwards. Projects have much in common, so it remembers what it has followed. */
export class Trees {
  readonly #graph: Graph;
  readonly #needs: Needs;
  /** For each package that a tree has come to, the pairs that each of its rows has as edges. */
  readonly #pairs = new Map<number, Map<number, number[]>>();
  readonly #choices = new Map<number, Choice[] | undefined>();

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#needs = new Needs(graph.columns);
  }

  #pairsOf(row: number): readonly number[] {
    const { columns, releases, question } = this.#graph;
    const id = releases.packageOf(row);
    if (releases.isAdded(id)) return [];
    let byRow = this.#pairs.get(id);
    if (byRow === undefined) {
      byRow = new Map();
      this.#pairs.set(id, byRow);
      this.#needs.beginPackage(id);
      for (let each = columns.firstRow(id), end = columns.firstRow(id + 1); each < end; each++) {
        const pairs: number[] = [];
        this.#needs.visit(each, (_, pair, kind) => question.kinds & (1 << kind) && pairs.push(pair));
        byRow.set(each, pairs);
      }
    }
    return byRow.get(row) ?? [];
  }

  #choicesOf(pair: number): Choice[] | undefined {
    const { columns } = this.#graph;
    if (!this.#choices.has(pair))
      this.#choices.set(pair, follow(this.#graph, columns.declaredNameOf(pair), columns.specOf(pair)));
    return this.#choices.get(pair);
  }

  /** Over a period, the tree is all that any of its edges takes at any of the moments. */
  deadEndsOf(project: Project): DeadEnds {
    const { columns } = this.#graph;
    const ends: DeadEnds = { outside: { count: 0 }, unmatched: { count: 0 } };
    const tree = new Set<number>();
    const followed = new Set<Choice[]>();
    const add = (choices: Choice[] | undefined, describe: () => string): void => {
      if (choices === undefined || choices.length === 0) {
        const tally = choices ? ends.unmatched : ends.outside;
        tally.count++;
        tally.example ??= describe();
      } else if (!followed.has(choices)) {
        followed.add(choices);
        for (const { row } of choices) tree.add(row);
      }
    };
    for (const [name, spec] of project.edges)
      add(follow(this.#graph, name, readSpec(spec)), () => `${name}@${spec}`);
    // A Set's iterator also comes to what is added on the way.
    for (const row of tree) {
      for (const pair of this.#pairsOf(row))
        add(this.#choicesOf(pair), () => `${columns.declaredNameOf(pair)}@${columns.specTextOf(pair)}`);
    }
    return ends;
  }
}
