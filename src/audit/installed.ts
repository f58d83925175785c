// What a project's node_modules shows that its lockfile does not: above all, covered versions that are not locked.

import { basename, dirname, join, resolve } from 'node:path';
import { Kind } from '../kernel/rows.js';
import { type Advisory, EVERY_PACKAGE } from '../npm/advisory.js';
import { addToGroup, groupBy } from '../npm/groups.js';
import { type Release, withoutBuild } from '../projects/address.js';
import { describeUnseenBundles } from '../projects/bundles.js';
import { admits } from '../projects/check.js';
import { MODULES, readSomeInstalled } from '../projects/folders/installed.js';
import type { LockNode } from '../projects/graph.js';
import type { Project } from '../projects/read.js';
import type { Gap, Unread } from '../source/unread.js';
import { type Exposure, findExposures } from './exposure.js';

export interface Installed {
  /** Each has its `installedIn`. */
  readonly exposures: Exposure[];
  /** One with no source of its own is about the lockfile. */
  readonly gaps: (Gap | Unread)[];
}

const labelOf = ({ name, version = '' }: Release): string => `${name}@${withoutBuild(version)}`;

const labelAll = (nodes: readonly LockNode[]): Set<string> =>
  new Set(nodes.flatMap((node) => (node.isLocal ? [] : [node, ...(node.twins ?? [])].map(labelOf))));

const listModules = (folder: string, roots: readonly LockNode[]): string[] =>
  [...new Set(['', ...roots.map(({ path }) => path ?? '')])].map((path) => join(folder, path, MODULES));

/**
 * Classic Yarn installs a dev dependency in production if a package there has it as a peer, and its lockfile has no
 * peers. This adds those edges from the installed manifests, and tells whether there were any.
 */
export function addInstalledPeers({
  graph: { roots, nodes },
  folder,
  manager,
  overrides = [],
}: Project): boolean {
  if (manager !== 'yarn-classic' || folder === undefined) return false;
  const devEdges = roots.flatMap(({ edges }) => edges.filter(({ kind }) => kind === Kind.dev));
  // A resolution can serve a peer too.
  const resolved = overrides.flatMap(({ target: { name }, spec }) =>
    nodes.filter((to) => to.name === name && admits(name, spec, to)).map((to) => ({ name, to })),
  );
  const [byName, locked] = [groupBy([...devEdges, ...resolved], ({ name }) => name), groupBy(nodes, labelOf)];
  let isAdded = false;
  for (const copy of readSomeInstalled(listModules(folder, roots), () => true).flatMap(
    ({ project }) => project.graph.nodes,
  )) {
    const peers = copy.edges
      .filter(({ kind }) => kind === Kind.peer || kind === Kind.optionalPeer)
      .flatMap((peer) => (byName.get(peer.name) ?? []).map(({ to }) => ({ ...peer, to })));
    for (const node of locked.get(labelOf(copy)) ?? []) node.edges.push(...peers);
    isAdded ||= peers.length > 0;
  }
  return isAdded;
}

export function auditInstalled(
  { graph: { roots, nodes }, folder }: Project,
  byName: ReadonlyMap<string, readonly Advisory[]>,
): Installed {
  const bundlers = nodes.filter(({ unseenBundle }) => unseenBundle);
  if (folder === undefined) return { exposures: [], gaps: describeUnseenBundles(bundlers) };

  // A folder whose name the lockfile does not have may be an alias of any package.
  let passedOver: Set<string> | undefined;
  function isWanted(name: string): boolean {
    if (passedOver === undefined) {
      passedOver = new Set(nodes.map((node) => node.name).filter((each) => !byName.has(each)));
      for (const { edges } of nodes)
        for (const edge of edges) if (edge.to && edge.to.name !== edge.name) passedOver.delete(edge.name);
      for (const bundler of bundlers) passedOver.delete(bundler.name);
    }
    return byName.has(EVERY_PACKAGE) || !passedOver.has(name);
  }
  const found = readSomeInstalled(listModules(folder, roots), isWanted);
  if (found.length === 0) return { exposures: [], gaps: describeUnseenBundles(bundlers) };

  // A bundled copy may be in production while the same version is locked only for development.
  const [locked, lockedInBundles] = [nodes, nodes.filter(({ isBundled }) => isBundled)].map(labelAll);
  const isUnlocked = (node: LockNode): boolean =>
    !(node.isBundled ? lockedInBundles : locked).has(labelOf(node));
  const present = labelAll(found.flatMap(({ project }) => project.graph.nodes));
  return {
    exposures: found.flatMap(({ path, project }) => {
      const graph = { ...project.graph, nodes: project.graph.nodes.filter(isUnlocked) };
      return findExposures({ ...project, graph }, byName, { withLines: false, withDirects: false }).map(
        (exposure) => ({ ...exposure, installedIn: path }),
      );
    }),
    gaps: [
      ...found.flatMap(({ project }) => project.gaps),
      ...describeUnseenBundles(bundlers.filter((node) => !present.has(labelOf(node)))),
    ],
  };
}

/** A folder may have several lockfiles, and its node_modules may be given too. Each version is still told once. */
export class InstalledCopies {
  readonly #copies = new Map<string, { exposure: Exposure; lockfile: string }>();
  /** For each version in a node_modules, the files that have already reported it. */
  readonly #reporters = new Map<string, string[]>();

  add(file: string, locked: readonly Exposure[], installed: readonly Exposure[]): void {
    const keyOf = (modules: string, exposure: Exposure): string => `${resolve(modules)} ${labelOf(exposure)}`;
    const modules = basename(file) === MODULES ? file : join(dirname(file), MODULES);
    for (const exposure of locked) addToGroup(this.#reporters, keyOf(modules, exposure), file);
    for (const exposure of installed)
      this.#copies.set(keyOf(exposure.installedIn as string, exposure), { exposure, lockfile: file });
  }

  list(): Exposure[] {
    return [...this.#copies].flatMap(([key, { exposure, lockfile }]) =>
      this.#reporters.get(key)?.some((file) => file !== lockfile) ? [] : exposure,
    );
  }
}
