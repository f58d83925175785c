// What a fresh install brings in: a breadth-first walk forwards from a root.

import { Denial } from './denial.js';
import { type ForwardEdge, ForwardEdges } from './forward-edges.js';
import type { Graph } from './graph.js';
import { type Copy, type Demand, Install, type Link } from './install.js';
import type { Root } from './projects.js';
import { Skips } from './skips.js';

/** A release in a tree, by a shortest path. Of several, it is the first by the name and version of each step. */
export interface Branch {
  readonly row: number;
  /** 1 for what the root itself asks for. */
  readonly depth: number;
  readonly parent: Branch | undefined;
}

/** An edge that is not followed. It is the root's own if the project declares it or an override states it. */
export interface LooseEnd {
  readonly edge: ForwardEdge;
  readonly isOwn: boolean;
  /** Whether the root itself asks for it, and cannot do without it. */
  readonly isVital: boolean;
}

/** Why a dependency of the root has no version left: each edge with its best match, down to a denied one. */
export type Loss = readonly { readonly edge: ForwardEdge; readonly row: number }[];

export interface Tree {
  /** By row, in the order of their paths. Over a period, it has all that is installed at any of the moments. */
  readonly branches: Map<number, Branch>;
  /** The edges to a package that the data lacks, or not to the registry at all. */
  readonly outside: LooseEnd[];
  /** The edges to a package that has no such version in the data. */
  readonly unmatched: LooseEnd[];
  /** If there is any, the root cannot be installed. */
  readonly losses: Loss[];
}

/** The rows from the root's own dependency down to this one. */
export function pathOfBranch(branch: Branch): number[] {
  const path: number[] = [];
  for (let step: Branch | undefined = branch; step; step = step.parent) path.push(step.row);
  return path.reverse();
}

class Walk {
  readonly tree: Tree = { branches: new Map(), outside: [], unmatched: [], losses: [] };
  readonly #install: Install;
  readonly #denial: Denial | undefined;
  readonly #seen = new Set<Copy | Link | readonly Demand[]>();
  readonly #taken = new Skips();
  readonly #queue: { readonly copy: Copy; readonly branch: Branch }[] = [];

  constructor(install: Install, denial: Denial | undefined) {
    this.#install = install;
    this.#denial = denial;
    this.#follow(install.demands, undefined);
    // An array's iterator also comes to what is added on the way.
    for (const { copy, branch } of this.#queue) this.#follow(install.demandsOf(copy), branch);
    for (const { link, isOptional } of install.demands) {
      if (!denial || isOptional || link.edge.stretches.length === 0 || denial.pick(link)) continue;
      this.tree.losses.push(denial.explain(link).map(({ link: { edge }, row }) => ({ edge, row })));
    }
  }

  #isNew(item: Copy | Link | readonly Demand[]): boolean {
    return this.#seen.size < this.#seen.add(item).size;
  }

  #follow(demands: readonly Demand[], parent: Branch | undefined): void {
    if (!this.#isNew(demands)) return;
    const { branches, outside, unmatched } = this.tree;
    const copies: Copy[] = [];
    for (const { link, isOptional } of demands) {
      if (!this.#isNew(link)) continue;
      const { edge, declared } = link;
      if (edge.stretches.length > 0) this.#take(link, copies);
      else
        (edge.id < 0 ? outside : unmatched).push({
          edge,
          isOwn: !parent || edge !== declared,
          isVital: !parent && !isOptional,
        });
    }
    for (const copy of copies.sort((a, b) => a.row - b.row)) {
      if (!this.#isNew(copy)) continue;
      const branch = { row: copy.row, depth: (parent?.depth ?? 0) + 1, parent };
      if (!branches.has(copy.row)) branches.set(copy.row, branch);
      this.#queue.push({ copy, branch });
    }
  }

  /** Adds what the link installs to `copies`. */
  #take(link: Link, copies: Copy[]): void {
    const denial = this.#denial;
    const takesAll = this.#install.edges.graph.question.pick === 'any' && link.edge.spec.kind === 'range';
    if (denial && !takesAll) {
      const copy = denial.pick(link);
      if (copy) copies.push(copy);
      return;
    }
    for (const stretch of link.edge.stretches) {
      for (const row of this.#taken.list(link, stretch)) {
        const copy = this.#install.copyOf(link, row);
        if (!denial || denial.isLeft(copy)) copies.push(copy);
      }
    }
  }
}

/** Walks the trees of any number of roots in one graph, and reads each part of the registry once for all of them. */
export class Trees {
  readonly #edges: ForwardEdges;
  readonly #isDenied: ((row: number) => boolean) | undefined;

  /** The rows that `isDenied` picks out do not exist. That is only for a question about one moment. */
  constructor(graph: Graph, isDenied?: (row: number) => boolean) {
    this.#edges = new ForwardEdges(graph);
    this.#isDenied = isDenied;
  }

  walk(root: Root): Tree {
    const install = new Install(this.#edges, root);
    return new Walk(install, this.#isDenied && new Denial(install, this.#isDenied)).tree;
  }
}
