// The chains of parents that lead to a node, as a package manager's rule for overrides takes them.

import { addToGroup, groupBy } from '../npm/groups.js';
import type { Override, Parent, ParentChain } from '../npm/override.js';
import type { LockGraph, LockNode } from './graph.js';

/** A chain, from its end. */
interface Link {
  readonly node: LockNode | undefined;
  readonly parent: Parent;
  readonly before: Link | undefined;
  /** The releases in it that an override names as a parent. */
  readonly named: readonly string[];
}

/** The number of chains that differ could double with each parent that an override names. */
const MAX_CHAINS = 32;

/** For each node, a shortest chain through each combination of these packages. */
function walk({ roots }: LockGraph, names: ReadonlySet<string>): Map<LockNode | undefined, Link[]> {
  const own = roots.find(({ path }) => path === '');
  const project = { name: own?.name ?? '', version: own?.version, hasWorkspaces: roots.length > 1 };
  const top: Link = { node: own, parent: project, before: undefined, named: [] };
  const links = new Map([[own, [top]]]);
  const queue = [top];
  function add(before: Link, node: LockNode, how: Partial<Parent>): void {
    const { name, version } = node;
    const label = names.has(name) || names.has(how.asked?.name ?? name) ? `${name}@${version}` : undefined;
    const named = label && !before.named.includes(label) ? [...before.named, label] : before.named;
    const known = links.get(node) ?? [];
    if (known.length >= MAX_CHAINS || known.some((link) => link.named.join() === named.join())) return;
    const link = { node, parent: { name, version, ...how }, before, named };
    addToGroup(links, node, link);
    queue.push(link);
  }
  for (const root of roots) if (root !== own) add(top, root, { isWorkspace: true });
  const starts = new Set(roots);
  // An array's iterator also comes to what is added on the way.
  for (const link of queue)
    for (const { name, spec, to } of link.node?.edges ?? [])
      if (to && !starts.has(to)) add(link, to, { asked: { name, spec } });
  return links;
}

function toChain(end: Link): ParentChain {
  const chain: Parent[] = [];
  for (let link: Link | undefined = end; link; link = link.before) chain.push(link.parent);
  return chain.reverse();
}

export class ParentChains {
  readonly #graph: LockGraph;
  readonly #byTarget: ReadonlyMap<string, readonly Override[]>;
  readonly #walks = new Map<string, Map<LockNode | undefined, Link[]>>();

  constructor(graph: LockGraph, overrides: readonly Override[]) {
    this.#graph = graph;
    this.#byTarget = groupBy(overrides, ({ target }) => target.name);
  }

  /** The chains to `from` that may differ in how its dependency is overridden. None if no override has that name. */
  list(from: LockNode, dependency: string): ParentChain[] {
    const overrides = this.#byTarget.get(dependency);
    if (overrides === undefined) return [];
    const names = new Set(overrides.flatMap(({ parents }) => parents.map(({ name }) => name)));
    const key = [...names].join();
    const links = this.#walks.get(key) ?? walk(this.#graph, names);
    this.#walks.set(key, links);
    const adrift = [
      { name: '', version: undefined },
      { name: from.name, version: from.version },
    ];
    return links.get(from)?.map(toChain) ?? [adrift];
  }
}
