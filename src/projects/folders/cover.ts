// Which folders have their dependencies in a lockfile that lies elsewhere: workspaces, and linked folders.

import { dirname, resolve } from 'node:path';
import { addToGroup } from '../../npm/groups.js';
import type { ProjectFile } from '../contents.js';
import { readProjectFile } from '../contents.js';
import type { ProjectFormat } from '../format.js';
import { locateProject, Manifests } from '../manifests.js';

export interface Lockfile extends ProjectFile {
  readonly format: ProjectFormat;
  readonly folder: string;
}

/** The folders whose manifests are checked against the lockfile when it is read. */
async function listCovered(lockfile: Lockfile, isThorough: boolean): Promise<Set<string>> {
  const { format, folder } = lockfile;
  const manifests = new Manifests(folder);
  // Reading the lockfile for its rows will say what is wrong with it.
  const paths = isThorough
    ? await readProjectFile(format, lockfile).then(
        ({ graph }) => graph.nodes.flatMap(({ path }) => path ?? []),
        () => [],
      )
    : ((await format.findWorkspaces?.(manifests)) ?? []);
  return new Set(paths.map((path) => resolve(manifests.base, path)));
}

export class Cover {
  /** By the folder that holds all of their project. */
  readonly #lockfiles = new Map<string, Lockfile[]>();
  readonly #covered = [new Map<Lockfile, Set<string>>(), new Map<Lockfile, Set<string>>()];

  constructor(lockfiles: Iterable<Lockfile>) {
    for (const lockfile of lockfiles) {
      const top = resolve(locateProject(lockfile.folder).top);
      addToGroup(this.#lockfiles, top, lockfile);
    }
  }

  /** Patterns tell of most folders, so a lockfile is parsed only for one that they leave out. */
  async has(path: string): Promise<boolean> {
    const folder = resolve(path);
    const above = [...(this.#lockfiles.get(folder) ?? [])];
    for (let at = folder; at !== dirname(at); at = dirname(at))
      above.push(...(this.#lockfiles.get(dirname(at)) ?? []));
    for (const [pass, known] of this.#covered.entries()) {
      for (const lockfile of above) {
        const covered = known.get(lockfile) ?? (await listCovered(lockfile, pass > 0));
        known.set(lockfile, covered);
        if (covered.has(folder)) return true;
      }
    }
    return false;
  }
}
