// The ways through a project's graph to one of its packages. Each walk meets a node once, so cycles and depth cost nothing.

import { Kind } from '../kernel/rows.js';
import { addToGroup } from '../npm/groups.js';
import type { LockEdge, LockGraph, LockNode } from '../projects/graph.js';

export type Scope = 'prod' | 'dev';

/** The last step of a shortest chain. */
interface Step {
  readonly node: LockNode;
  readonly before: Step | undefined;
  readonly depth: number;
  /** The place of its scope in `SCOPES`. */
  readonly rank: number;
}

export type Ask = readonly [from: LockNode, edge: LockEdge];

/** A chain of an earlier scope beats a shorter one of a later. */
const SCOPES = ['prod', undefined, 'dev'] as const;

const scopeOfHint = (node: LockNode | undefined): Scope | undefined =>
  node?.isDev === undefined ? undefined : node.isDev ? 'dev' : 'prod';

const scopeOfStart = ({ kind, to }: LockEdge): Scope | undefined =>
  kind === undefined ? scopeOfHint(to) : kind === Kind.dev ? 'dev' : 'prod';

export class Chains {
  readonly #roots: ReadonlySet<LockNode>;
  readonly #steps = new Map<LockNode, Step>();
  readonly #asks = new Map<LockNode, Ask[]>();
  /** What hangs under a package whose askers the file does not all show, unless that is marked as dev. */
  readonly #adrift: Set<LockNode>;

  constructor({ roots, nodes }: LockGraph) {
    this.#roots = new Set(roots);
    for (const from of nodes) {
      for (const edge of from.edges) if (edge.to) addToGroup(this.#asks, edge.to, [from, edge]);
    }
    for (const rank of SCOPES.keys()) this.#spread(rank);
    // Yarn lists a patched package a second time, with no edge to it.
    const reached = new Set([...this.#steps.keys()].map((node) => this.labelOf(node)));
    this.#adrift = new Set(
      nodes.filter(
        (node) => !node.isLocal && !node.isDev && (node.hasUnknownAsker || !reached.has(this.labelOf(node))),
      ),
    );
    for (const { edges } of this.#adrift)
      for (const { to } of edges) if (to && !to.isLocal && !to.isDev) this.#adrift.add(to);
  }

  #spread(rank: number): void {
    const scope = SCOPES[rank];
    const starts = [...this.#roots].map((node): Step => ({ node, before: undefined, depth: 0, rank }));
    // A linked folder's own dev dependencies may hang on a node that an earlier walk has met.
    const linked = scope === 'dev' ? [...this.#steps.values()].filter(({ node }) => node.isLocal) : [];
    // An array's iterator also comes to what is added on the way.
    const queue = [...starts, ...linked];
    for (const before of queue) {
      for (const edge of before.node.edges) {
        const isFollowed =
          before.depth === 0 ? scopeOfStart(edge) === scope : edge.kind !== Kind.dev || scope === 'dev';
        if (edge.to === undefined || !isFollowed) continue;
        for (const node of [edge.to, ...(edge.alternatives ?? [])]) {
          if (this.#steps.has(node) || this.#roots.has(node)) continue;
          const step = { node, before, depth: before.depth + 1, rank };
          this.#steps.set(node, step);
          queue.push(step);
        }
      }
    }
  }

  /** As it stands in a path. */
  labelOf(node: LockNode): string {
    if (this.#roots.has(node)) return node.name || node.path || '.';
    return node.version === undefined ? node.name : `${node.name}@${node.version}`;
  }

  /** The scope of a release, with a shortest chain of that scope to one of its copies. There may be no chain. */
  trace(copies: readonly LockNode[]): { scope: Scope | undefined; path: string[] } {
    const steps = copies.flatMap((copy) => this.#steps.get(copy) ?? []);
    const [best] = steps.sort((a, b) => a.rank - b.rank || a.depth - b.depth);
    const hints = copies.map(scopeOfHint);
    const hinted = SCOPES.find((scope) => hints.includes(scope));
    // A dev chain does not show that there is no other.
    const isInDoubt = hints.includes('prod') || copies.some((copy) => this.#adrift.has(copy));
    if (best && SCOPES[best.rank] === 'dev' && isInDoubt)
      return { scope: hints.includes('prod') ? 'prod' : undefined, path: [] };
    const path: string[] = [];
    for (let step: Step | undefined = best; step; step = step.before) path.push(this.labelOf(step.node));
    return { scope: (best && SCOPES[best.rank]) ?? hinted, path: path.reverse() };
  }

  findAsks(node: LockNode): readonly Ask[] {
    return this.#asks.get(node) ?? [];
  }

  /** The packages that the project's own folders ask for, and that are these nodes or lead to them. */
  findDirects(nodes: readonly LockNode[]): LockNode[] {
    const above = new Set(nodes);
    const directs = new Set<LockNode>();
    for (const node of above)
      for (const [from] of this.findAsks(node)) {
        if (!this.#roots.has(from)) above.add(from);
        else if (!node.isLocal) directs.add(node);
      }
    return [...directs].sort((a, b) => a.name.localeCompare(b.name, 'en'));
  }
}
