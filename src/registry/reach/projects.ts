// Projects: manifests that are not in the registry, and the trees that they would install.

import { MISSING_SPEC, readSpec, type Spec } from '../../npm/spec.js';
import { EdgeWalker } from '../edge-walker.js';
import type { Choice, Graph } from './graph.js';

export interface Project {
  readonly name: string;
  /** Empty if it has none. */
  readonly version: string;
  readonly edges: readonly (readonly [name: string, spec: string])[];
  readonly file?: string;
  /** The packages of its own repository, which no registry need have, with their versions. */
  readonly workspaces?: ReadonlyMap<string, string>;
}

/** Some edges of a tree: how many, and the first as `name@spec`. */
export interface EdgeCount {
  count: number;
  example?: string;
}

/** What an install takes, and where it cannot be followed. */
export interface Tree {
  readonly rows: Set<number>;
  /** The packages that it needs, and that the data lacks, each with a spec that asks for it. */
  readonly lacking: (readonly [name: string, spec: Spec])[];
  /** To such a package, or not to the registry at all. */
  readonly outside: EdgeCount;
  /** To a package that has no such version in the data. */
  readonly unmatched: EdgeCount;
}

/** What an edge takes, or undefined if it leads out of the data. */
function follow(graph: Graph, name: string, spec: Spec): Choice[] | undefined {
  if (spec.kind !== 'range' && spec.kind !== 'tag') return undefined;
  const id = graph.releases.find(spec.alias ?? name);
  return graph.isKnown(id) ? graph.findChoices(id, spec) : undefined;
}

/** All that a project's own edges take. */
export function findProjectChoices(graph: Graph, { edges }: Project): Choice[] {
  return edges.flatMap(([name, spec]) => follow(graph, name, readSpec(spec)) ?? []);
}

/** Walks trees forwards. Projects have much in common, so it remembers what it has followed. */
export class Trees {
  /** All that the trees so far have picked. */
  readonly picked = new Set<number>();
  readonly #graph: Graph;
  readonly #needs: EdgeWalker;
  /** For each package that a tree has come to, the pairs that each of its rows has as edges. */
  readonly #pairs = new Map<number, Map<number, number[]>>();
  readonly #choices = new Map<number, Choice[] | undefined>();

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#needs = new EdgeWalker(graph.columns);
  }

  #pairsOf(row: number): readonly number[] {
    const { columns, releases } = this.#graph;
    const id = releases.packageOf(row);
    if (releases.isAdded(id)) return [];
    let byRow = this.#pairs.get(id);
    if (byRow === undefined) {
      byRow = new Map();
      this.#pairs.set(id, byRow);
      this.#needs.beginPackage(id);
      for (let each = columns.firstRow(id), end = columns.firstRow(id + 1); each < end; each++) {
        const pairs: number[] = [];
        this.#needs.visit(
          each,
          (_, pair, kind) => this.#graph.followsEdge(each, pair, kind) && pairs.push(pair),
        );
        byRow.set(each, pairs);
      }
    }
    return byRow.get(row) ?? [];
  }

  #findChoices(pair: number): Choice[] | undefined {
    const { columns } = this.#graph;
    if (!this.#choices.has(pair))
      this.#choices.set(pair, follow(this.#graph, columns.declaredNameOf(pair), columns.specOf(pair)));
    return this.#choices.get(pair);
  }

  /** Over a period, the tree is all that any of its edges takes at any of the moments. */
  walk(edges: Project['edges']): Tree {
    const { columns } = this.#graph;
    const tree: Tree = {
      rows: new Set(),
      lacking: [],
      outside: { count: 0 },
      unmatched: { count: 0 },
    };
    const followed = new Set<Choice[]>();
    const add = (
      choices: Choice[] | undefined,
      describe: () => readonly [name: string, text: string, spec: Spec],
    ): void => {
      if (choices === undefined || choices.length === 0) {
        const ends = choices ? tree.unmatched : tree.outside;
        ends.count++;
        const [name, text, spec] = describe();
        ends.example ??= `${name}@${text}`;
        if (spec === MISSING_SPEC) tree.lacking.push([`${name}@${text}`, spec]);
        if (!choices && (spec.kind === 'range' || spec.kind === 'tag'))
          tree.lacking.push([spec.alias ?? name, spec]);
      } else if (!followed.has(choices)) {
        followed.add(choices);
        for (const { row } of choices) tree.rows.add(row);
      }
    };
    for (const [name, text] of edges) {
      const spec = readSpec(text);
      add(follow(this.#graph, name, spec), () => [name, text, spec]);
    }
    // A Set's iterator also comes to what is added on the way.
    for (const row of tree.rows) {
      this.picked.add(row);
      for (const pair of this.#pairsOf(row))
        add(this.#findChoices(pair), () => [
          columns.declaredNameOf(pair),
          columns.specTextOf(pair),
          columns.specOf(pair),
        ]);
    }
    return tree;
  }
}
