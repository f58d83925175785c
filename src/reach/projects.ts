// Projects: manifests that are not in the registry, and the trees that they would install.

import { MISSING_SPEC, readSpec, type Spec } from '../npm/spec.js';
import { ForwardEdges } from './forward-edges.js';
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

/** A project's own copy of a package meets every peer dependency on that name in its tree. */
export const listOwnCopies = (edges: Project['edges']): Set<string> => new Set(edges.map(([name]) => name));

/** Walks trees forwards. */
export class Trees {
  /** All that the trees so far have picked. */
  readonly picked = new Set<number>();
  readonly #graph: Graph;
  readonly #edges: ForwardEdges;

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#edges = new ForwardEdges(graph);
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
      add(this.#edges.follow(name, spec), () => [name, text, spec]);
    }
    const ownCopies = listOwnCopies(edges);
    // A Set's iterator also comes to what is added on the way.
    for (const row of tree.rows) {
      this.picked.add(row);
      for (const pair of this.#edges.pairsOf(row, ownCopies))
        add(this.#edges.choicesOf(pair), () => [
          columns.declaredNameOf(pair),
          columns.specTextOf(pair),
          columns.specOf(pair),
        ]);
    }
    return tree;
  }
}
