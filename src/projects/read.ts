// Reads a lockfile or an SBOM, with the manifests beside it, into a graph that has been checked.

import { basename, dirname } from 'node:path';
import { MANAGERS } from '../managers/all.js';
import type { ManagerName } from '../managers/manager.js';
import type { Override } from '../npm/override.js';
import { lineAt, Unreadable } from '../source/errors.js';
import { DISK } from '../source/file-tree.js';
import type { Gap, Unread } from '../source/unread.js';
import { checkGraph } from './check.js';
import type { ProjectFormat } from './format.js';
import type { LockGraph } from './graph.js';
import { bunLock } from './lockfiles/bun.js';
import { denoLock } from './lockfiles/deno.js';
import { npmLock } from './lockfiles/npm.js';
import { pnpmLock } from './lockfiles/pnpm.js';
import { yarnLock } from './lockfiles/yarn.js';
import { Manifests } from './manifests.js';
import { reconcile } from './reconcile.js';
import { cycloneDx } from './sboms/cyclonedx.js';
import { spdx } from './sboms/spdx.js';

/** In the order in which their signatures are tried. */
export const PROJECT_FORMATS: readonly ProjectFormat[] = [
  cycloneDx,
  spdx,
  pnpmLock,
  bunLock,
  npmLock,
  denoLock,
  yarnLock,
];

export interface Project {
  readonly graph: LockGraph;
  /** How many entries of other ecosystems were left out. */
  readonly others: number;
  /** One with no source of its own is about the project's file. */
  readonly gaps: readonly (Gap | Unread)[];
  readonly manager?: ManagerName | undefined;
  readonly overrides?: readonly Override[] | undefined;
  /** The folder that it is installed in, if it was read with its manifests. */
  readonly folder?: string | undefined;
  /** Those manifests, and the files of settings beside them. */
  readonly manifests?: Manifests | undefined;
  /** The file, if there is one. */
  readonly text?: string;
}

/** The folder whose manifests belong to a lockfile. One of another name may be a copy of some other project's. */
export function findOwnFolder(format: ProjectFormat, path: string): string | undefined {
  return format.files.includes(basename(path, '.gz')) ? dirname(path) : undefined;
}

/** `folder` is where its manifests are, if they are at hand. */
export async function readProject(
  format: ProjectFormat,
  text: string,
  folder?: string,
  tree = DISK,
): Promise<Project> {
  if (!/\S/.test(text))
    return {
      graph: { roots: [], nodes: [], records: 'ranges' },
      others: 0,
      gaps: [{ reason: 'this file is empty' }],
    };
  const conflict = text.includes('<<<<<<< ') ? text.search(/^<{7} /m) : -1;
  if (conflict >= 0)
    throw new Unreadable('this file has an unresolved merge conflict', lineAt(text, conflict));
  const manifests = folder === undefined ? undefined : new Manifests(folder, tree);
  const recorded = await format.read(text, manifests);
  const { graph, others = 0, gaps = [], rules, manager } = recorded;
  if (manifests && rules && manager) {
    const workspaces = (await format.findWorkspaces?.(manifests)) ?? [];
    await reconcile(graph, manifests, { ...rules, workspaces, precedence: MANAGERS[manager].precedence });
  }
  return {
    graph,
    others,
    gaps: [...(manifests?.unread ?? []), ...gaps, ...checkGraph(recorded)],
    manager,
    overrides: recorded.overrides ?? recorded.recordedOverrides,
    folder: manifests?.base,
    manifests,
    text,
  };
}
