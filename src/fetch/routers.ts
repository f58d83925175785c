// Finds the project that a folder belongs to, and gives it a router.

import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { getOrAdd } from '../npm/groups.js';
import { readProjectFile } from '../projects/contents.js';
import { findNamedManager } from '../projects/folders/declared.js';
import { locateProject } from '../projects/manifests.js';
import { PROJECT_FORMATS, type Project } from '../projects/read.js';
import { inFile } from '../source/errors.js';
import { Configuration } from './configuration.js';
import { findProject, Places, readIfSound } from './places.js';
import { type Locked, parseOtherAddress, Router } from './router.js';

interface Lockfile {
  readonly manager: string | undefined;
  readonly locked: readonly Locked[];
}

export class Routers {
  readonly #registry: string | undefined;
  readonly #places = new Places();
  /** By folder, and then by name. */
  readonly #lockfiles = new Map<string, Map<string, Lockfile>>();
  /** For a folder that another project installs, such as a `file:` dependency: that project's folder. */
  readonly #installers = new Map<string, string>();
  readonly #byFolder = new Map<string, Promise<Router>>();
  /** Most projects have no settings of their own, and share one router. */
  readonly #bySignature = new Map<string, Router>();
  #configuration: Promise<Configuration> | undefined;

  constructor(registry: string | undefined) {
    this.#registry = registry;
  }

  addInstalled(folder: string, installer: string): void {
    if (folder !== installer) this.#installers.set(folder, installer);
  }

  /** Takes the addresses from a lockfile or an SBOM. All are added before the first router is asked for. */
  addLockfile(lockfile: string, { graph, manager }: Project): void {
    const folder = dirname(resolve(lockfile));
    const { base } = locateProject(folder);
    const locked: Locked[] = [];
    for (const { name, address, path, isLocal, isFromElsewhere } of graph.nodes) {
      if (path !== undefined) this.addInstalled(resolve(base, path), folder);
      if (!isLocal && !isFromElsewhere) locked.push({ name, address, lockfile });
    }
    // There may be thousands of lockfiles, and most name no other registry.
    if (!locked.some(({ address }) => parseOtherAddress(address))) locked.length = 0;
    getOrAdd(this.#lockfiles, folder, () => new Map()).set(basename(lockfile), { manager, locked });
  }

  /** A lockfile's addresses count even if only the package.json beside it was given. */
  async #readLockfiles(folder: string): Promise<Lockfile[]> {
    for (const format of PROJECT_FORMATS) {
      for (const path of format.files.map((name) => join(folder, name))) {
        if (this.#lockfiles.get(folder)?.has(basename(path)) || !existsSync(path)) continue;
        try {
          this.addLockfile(path, await readProjectFile({ format: format.name, path, folder: undefined }));
        } catch (error) {
          throw inFile(path, error);
        }
      }
    }
    return [...(this.#lockfiles.get(folder)?.values() ?? [])];
  }

  async #describe(folders: readonly string[]): Promise<Lockfile> {
    const lockfiles: Lockfile[] = [];
    for (const folder of folders) lockfiles.push(...(await this.#readLockfiles(folder)));
    return {
      manager:
        lockfiles.find(({ manager }) => manager)?.manager ??
        folders.map((folder) => findNamedManager(readIfSound(folder))).find(Boolean),
      locked: lockfiles.flatMap(({ locked }) => locked),
    };
  }

  async #configure(): Promise<Configuration> {
    const folders = await this.#places.findFolders(findProject(process.cwd()));
    return Configuration.read(this.#registry, this.#places, folders, (await this.#describe(folders)).manager);
  }

  get configuration(): Promise<Configuration> {
    this.#configuration ??= this.#configure();
    return this.#configuration;
  }

  async #make(folder: string): Promise<Router> {
    const configuration = await this.configuration;
    const folders = new Set<string>();
    for (const each of [folder, this.#installers.get(folder) ?? findProject(folder)])
      for (const found of await this.#places.findFolders(each)) folders.add(found);
    const { manager, locked } = await this.#describe([...folders]);
    const router = new Router(
      configuration,
      await this.#places.readProject([...folders], manager),
      manager,
      locked,
    );
    return getOrAdd(this.#bySignature, router.signature, () => router);
  }

  /** `folder` is an absolute path. */
  find(folder: string): Promise<Router> {
    return getOrAdd(this.#byFolder, folder, () => this.#make(folder));
  }
}
