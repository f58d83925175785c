// The covered versions that a project has in its node_modules, and not in its lockfile.

import { basename, dirname, join, resolve } from 'node:path';
import { type Advisory, EVERY_PACKAGE } from '../npm/advisory.js';
import { addToGroup } from '../npm/groups.js';
import { type Release, withoutBuild } from '../projects/address.js';
import { describeUnseenBundles } from '../projects/bundles.js';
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
  const paths = new Set(['', ...roots.map(({ path }) => path ?? '')]);
  const found = readSomeInstalled(
    [...paths].map((path) => join(folder, path, MODULES)),
    isWanted,
  );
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
