// Which folders have their dependencies in a lockfile that lies elsewhere: workspaces, and linked folders.

import { dirname, resolve } from 'node:path';
import { addToGroup } from '../../npm/groups.js';
import type { FileTree } from '../../source/file-tree.js';
import { readProjectFile } from '../contents.js';
import type { ProjectFormat } from '../format.js';
import { locateProject, Manifests } from '../manifests.js';

export interface Lockfile {
  readonly path: string;
  readonly format: ProjectFormat;
  readonly folder: string;
  readonly tree: FileTree;
}

/** The workspaces that the patterns beside a lockfile name. */
async function listByPatterns({ format, folder, tree }: Lockfile): Promise<string[]> {
  return (await format.findWorkspaces?.(new Manifests(folder, tree))) ?? [];
}

/** The folders whose manifests are checked against a lockfile when it is read. */
function listByGraph(lockfile: Lockfile): Promise<string[]> {
  return readProjectFile({ ...lockfile, format: lockfile.format.name }, lockfile.tree).then(
    ({ graph }) => graph.nodes.flatMap(({ path }) => path ?? []),
    // Reading the lockfile for its rows will say what is wrong with it.
    () => [],
  );
}

/** Gives a function that tells whether a lockfile lists a folder. It makes each list once. */
function remember(list: (lockfile: Lockfile) => Promise<string[]>) {
  const known = new Map<Lockfile, Set<string>>();
  return async (lockfile: Lockfile, folder: string): Promise<boolean> => {
    const folders =
      known.get(lockfile) ??
      new Set(
        (await list(lockfile)).map((path) =>
          resolve(locateProject(lockfile.folder, lockfile.tree).base, path),
        ),
      );
    known.set(lockfile, folders);
    return folders.has(resolve(folder));
  };
}

export class LockedFolders {
  /** By the folder that holds all of their project. */
  readonly #lockfiles = new Map<string, Lockfile[]>();
  readonly #isInPatterns = remember(listByPatterns);
  readonly #isInGraph = remember(listByGraph);

  constructor(lockfiles: Iterable<Lockfile>) {
    for (const lockfile of lockfiles)
      addToGroup(this.#lockfiles, resolve(locateProject(lockfile.folder, lockfile.tree).top), lockfile);
  }

  #listAbove(folder: string, format: ProjectFormat | undefined): Lockfile[] {
    const above = [...(this.#lockfiles.get(resolve(folder)) ?? [])];
    for (let at = resolve(folder); at !== dirname(at); at = dirname(at))
      above.push(...(this.#lockfiles.get(dirname(at)) ?? []));
    return above.filter((lockfile) => format === undefined || lockfile.format === format);
  }

  /** Patterns tell of most folders, so a lockfile is parsed only for one that they leave out. */
  async has(folder: string, format?: ProjectFormat): Promise<boolean> {
    const above = this.#listAbove(folder, format);
    for (const lists of [this.#isInPatterns, this.#isInGraph])
      for (const lockfile of above) if (await lists(lockfile, folder)) return true;
    return false;
  }

  /** Whether a lockfile lies in a workspace that its package manager installs from the lockfile of the root. */
  async isLeftover({ folder, format }: Lockfile): Promise<boolean> {
    for (const outer of this.#listAbove(folder, format))
      if (
        outer.folder !== folder &&
        (await this.#isInPatterns(outer, folder)) &&
        (await this.#isInGraph(outer, folder))
      )
        return true;
    return false;
  }
}
