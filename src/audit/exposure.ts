// What a project's own files say about each covered version that it has locked. It is plain data, since it is
// found on whichever thread reads the project.

import { type Advisory, EVERY_PACKAGE } from '../npm/advisory.js';
import { isPackageName } from '../npm/spec.js';
import { unwrapSpec } from '../projects/address.js';
import { admits } from '../projects/check.js';
import type { Manager } from '../projects/format.js';
import type { LockGraph, LockNode } from '../projects/graph.js';
import { findEntryLine } from '../projects/lines.js';
import type { Override } from '../projects/overrides.js';
import type { Project } from '../projects/read.js';
import { contains } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { type Ask, Chains, type Scope } from './chains.js';

/** One dependency that leads straight to the version. */
export interface Asker {
  readonly label: string;
  /** Missing for the project's own folders. */
  readonly release: readonly [name: string, version: string] | undefined;
  /** As it was declared. */
  readonly name: string;
  readonly spec: string | undefined;
  readonly isBundled: boolean;
  /** Those that may stand in for the spec, the most specific first. One with a range is only for specs that overlap it. */
  readonly overrides: readonly (readonly [range: string | undefined, spec: string])[];
}

/** A dependency of the project or a workspace. */
export interface Direct {
  readonly name: string;
  readonly version: string;
  readonly isAlias: boolean;
  /** The folder of the manifest that declares it, from the project's. */
  readonly folder: string;
}

export interface Exposure {
  readonly name: string;
  readonly version: string;
  readonly scope: Scope | undefined;
  readonly path: readonly string[];
  readonly line: number | undefined;
  readonly manager: Manager | undefined;
  readonly hasWorkspaces: boolean;
  readonly askers: readonly Asker[];
  /** Those that lead to it; without `withDirects`, only those that are it. */
  readonly directs: readonly Direct[];
}

/** What takes time, and is left out unless it is asked for. */
export interface Details {
  readonly withLines: boolean;
  readonly withDirects: boolean;
}

/** The copies of each release that an advisory covers, in the order of the file. */
function findCopies({ nodes }: LockGraph, byName: ReadonlyMap<string, readonly Advisory[]>) {
  const found = new Map<string, { name: string; version: string; copies: LockNode[] }>();
  const onAll = byName.get(EVERY_PACKAGE);
  function check({ name, version = '' }: Pick<LockNode, 'name' | 'version'>, node: LockNode): void {
    const own = byName.get(name);
    const point = own || (onAll && isPackageName(name)) ? readPoint(version) : undefined;
    if (!point || ![own, onAll].some((group) => group?.some(({ versions }) => contains(versions, point))))
      return;
    const key = `${name}@${version}`;
    if (!found.get(key)?.copies.push(node)) found.set(key, { name, version, copies: [node] });
  }
  for (const node of nodes) {
    if (!node.isLocal) check(node, node);
    if (node.twins) for (const twin of node.twins) check(twin, node);
  }
  return [...found.values()];
}

function describeAsk([from, edge]: Ask, chains: Chains, { overrides = [] }: LockGraph): Asker {
  function applies({ target, parent, isDeep }: Override): boolean {
    if (target[0] !== edge.name || parent === undefined) return target[0] === edge.name;
    const parents = isDeep ? [...chains.findAbove([from])] : [from];
    return parents.some(
      (node) => node.name === parent[0] && admits(node.name, parent[1] && unwrapSpec(parent[1]), node),
    );
  }
  const specificity = ({ target, parent }: Override): number => (parent ? 2 : 0) + (target[1] ? 1 : 0);
  return {
    label: chains.labelOf(from),
    release: from.isLocal || from.version === undefined ? undefined : [from.name, from.version],
    name: edge.name,
    spec: edge.spec,
    isBundled: edge.to?.isBundled ?? false,
    overrides: overrides
      .filter(applies)
      // Some package managers let the project's own dependencies be, and the lockfile shows whether this one has.
      .filter(({ spec }) => !from.isLocal || (edge.to && admits(edge.name, unwrapSpec(spec), edge.to)))
      .sort((a, b) => specificity(b) - specificity(a))
      .map(({ target, spec }) => [target[1] && unwrapSpec(target[1]), unwrapSpec(spec)]),
  };
}

function findDirects(above: ReadonlySet<LockNode>, { roots }: LockGraph): Direct[] {
  return roots.flatMap(({ edges, path: folder = '' }) =>
    edges.flatMap(({ name, to }) =>
      to?.version !== undefined && !to.isLocal && above.has(to)
        ? [{ name: to.name, version: to.version, isAlias: name !== to.name, folder }]
        : [],
    ),
  );
}

export function findExposures(
  { graph, manager, text }: Project,
  byName: ReadonlyMap<string, readonly Advisory[]>,
  { withLines, withDirects }: Details,
): Exposure[] {
  const covered = findCopies(graph, byName);
  if (covered.length === 0) return [];
  const chains = new Chains(graph);
  return covered.map(({ name, version, copies }) => ({
    name,
    version,
    ...chains.trace(copies),
    line: withLines && text !== undefined ? findEntryLine(text, copies[0]) : undefined,
    manager,
    hasWorkspaces: graph.roots.length > 1,
    askers: copies.flatMap((copy) => chains.findAsks(copy)).map((ask) => describeAsk(ask, chains, graph)),
    directs: findDirects(withDirects ? chains.findAbove(copies) : new Set(copies), graph),
  }));
}
