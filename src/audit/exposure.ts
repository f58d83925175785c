// What a project's own files say about each covered version that it has locked. It is plain data, since it is
// found on whichever thread reads the project.

import type { ManagerName } from '../managers/manager.js';
import { type Advisory, EVERY_PACKAGE } from '../npm/advisory.js';
import type { Override, ParentChain } from '../npm/override.js';
import { isPackageName } from '../npm/spec.js';
import type { LockGraph, LockNode } from '../projects/graph.js';
import { EntryLines } from '../projects/lines.js';
import { ParentChains } from '../projects/parents.js';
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
  /** Set if no range decides, since the copy comes with the package that `label` names. */
  readonly fixedBy: 'bundled' | 'shrinkwrap' | undefined;
  /** The ways to it that an override may tell apart. There are none if no override has this name. */
  readonly chains: readonly ParentChain[];
}

/** A dependency of the project or a workspace. */
export interface Direct {
  readonly name: string;
  readonly version: string;
}

export interface Exposure {
  readonly name: string;
  readonly version: string;
  readonly scope: Scope | undefined;
  readonly path: readonly string[];
  readonly line: number | undefined;
  /** For a version that is installed and not locked: its node_modules. */
  readonly installedIn?: string;
  readonly manager: ManagerName | undefined;
  readonly overrides: readonly Override[];
  readonly askers: readonly Asker[];
  /** Those that lead to it; none without `withDirects`. */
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

function describeAsk([from, { name, spec, to }]: Ask, chains: Chains, parents: ParentChains): Asker {
  return {
    label: chains.labelOf(to?.shrinkwrappedBy ?? from),
    release: from.isLocal || from.version === undefined ? undefined : [from.name, from.version],
    name,
    spec,
    fixedBy: to?.shrinkwrappedBy ? 'shrinkwrap' : to?.isBundled ? 'bundled' : undefined,
    chains: parents.list(from, name),
  };
}

export function findExposures(
  { graph, manager, overrides = [], text }: Project,
  byName: ReadonlyMap<string, readonly Advisory[]>,
  { withLines, withDirects }: Details,
): Exposure[] {
  const covered = findCopies(graph, byName);
  if (covered.length === 0) return [];
  const chains = new Chains(graph);
  const parents = new ParentChains(graph, overrides);
  const lines = withLines && text !== undefined ? new EntryLines(text) : undefined;
  return covered.map(({ name, version, copies }) => ({
    name,
    version,
    ...chains.trace(copies),
    line: lines?.find(copies[0]),
    manager,
    overrides,
    askers: copies.flatMap((copy) => chains.findAsks(copy)).map((ask) => describeAsk(ask, chains, parents)),
    directs: withDirects
      ? chains.findDirects(copies).map(({ name, version = '' }) => ({ name, version }))
      : [],
  }));
}
