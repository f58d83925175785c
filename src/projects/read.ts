// Reads a lockfile or an SBOM, with the manifests beside it, into a graph that has been checked.

import { basename, dirname } from 'node:path';
import { lineAt, Unreadable } from '../source/errors.js';
import type { Gap, Unread } from '../source/unread.js';
import { checkGraph } from './check.js';
import type { Manager, ProjectFormat } from './format.js';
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
  readonly manager?: Manager | undefined;
  /** The file, if there is one. */
  readonly text?: string;
}

/** The folder whose manifests belong to a lockfile. One of another name may be a copy of some other project's. */
export function findOwnFolder(format: ProjectFormat, path: string): string | undefined {
  return format.files.includes(basename(path, '.gz')) ? dirname(path) : undefined;
}

/** `folder` is where its manifests are, if they are at hand. */
export async function readProject(format: ProjectFormat, text: string, folder?: string): Promise<Project> {
  if (!/\S/.test(text))
    return {
      graph: { roots: [], nodes: [], records: 'ranges' },
      others: 0,
      gaps: [{ reason: 'this file is empty' }],
    };
  const conflict = text.includes('<<<<<<< ') ? text.search(/^<{7} /m) : -1;
  if (conflict >= 0)
    throw new Unreadable('this file has an unresolved merge conflict', lineAt(text, conflict));
  const manifests = folder === undefined ? undefined : new Manifests(folder);
  const { graph, others = 0, gaps = [], rules } = await format.read(text, manifests);
  if (manifests && rules)
    await reconcile(graph, manifests, rules, (await format.findWorkspaces?.(manifests)) ?? []);
  return {
    graph,
    others,
    gaps: [...(manifests?.unread ?? []), ...gaps, ...checkGraph(graph)],
    manager: format.findManager?.(text),
    text,
  };
}
