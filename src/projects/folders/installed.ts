// What a node_modules folder holds, by the package.json of each package. pnpm, Bun, Deno and Yarn can
// keep the packages in a store, and link to them:
//
//   node_modules/pen  ->  node_modules/.pnpm/pen@1.0.0/node_modules/pen

import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import type { Listing } from '../../dumps/folders/listing.js';
import { NPM_PRECEDENCE } from '../../npm/manifest.js';
import { codeOf, Unreadable } from '../../source/errors.js';
import type { Excludes } from '../../source/exclude.js';
import { MAX_ENTRIES, TOO_MANY_ENTRIES, walk } from '../../source/folder.js';
import type { Unread } from '../../source/unread.js';
import { unreadAt } from '../../source/unread.js';
import { COPY_OF_FOLDER } from '../address.js';
import { declareEdges, type LockNode, makeLocal, makePackage } from '../graph.js';
import { LOCKFILES, MANIFEST, readManifest } from '../manifests.js';
import type { Project } from '../read.js';
import type { FolderSource } from '../source.js';

export const MODULES = 'node_modules';
export const STORE = /^\.(?:pnpm|bun|deno|store|vlt|registry\..*)$/;
const IN_STORE = /[\\/]\.(?:pnpm|bun|deno|store)[\\/]/;

/** By these, a copy under another name is known. */
const MARKERS = ['.package-lock.json', '.modules.yaml', '.yarn-integrity', '.yarn-state.yml'];

/** A marker may also have strayed among projects. Few packages are published with a lockfile, and hardly any with npm's. */
function holdsProjects(path: string): boolean {
  const names = readdirSync(path).filter((name) => !name.startsWith('.'));
  const has = (name: string, file: string): boolean => existsSync(join(path, name, file));
  const locked = names.filter((name) => LOCKFILES.some((file) => has(name, file)));
  const isProject = [MANIFEST, ...LOCKFILES].some((file) => has('.', file));
  return isProject || 2 * locked.length > names.length || locked.some((name) => has(name, LOCKFILES[0]));
}

export function isInstalled(path: string): boolean {
  if (basename(resolve(path)) === MODULES) return true;
  return MARKERS.some((name) => existsSync(join(path, name))) && !holdsProjects(path);
}

/** Whether a package lies inside another one that bundles its dependencies. */
function isInBundle(folder: string, root: string): boolean {
  const at = folder.lastIndexOf(sep + MODULES + sep);
  const outer = folder.slice(0, at);
  if (at < root.length) return false;
  try {
    const { bundleDependencies, bundledDependencies } = readManifest(join(outer, MANIFEST));
    const bundled = bundleDependencies ?? bundledDependencies;
    if (bundled === true || (Array.isArray(bundled) && bundled.length > 0)) return true;
  } catch {
    // The folders of a store have no manifests.
  }
  return isInBundle(outer, root);
}

interface SearchOptions {
  readonly excludes?: Excludes | undefined;
  /** If given, only the packages in folders of these names are read, and no link to a project's folder is followed. */
  readonly isWanted?: (name: string) => boolean;
  /** The real paths of the packages that earlier searches have met. */
  readonly seen?: Set<string>;
}

class Search {
  readonly nodes: LockNode[] = [];
  readonly unread: Unread[] = [];
  /** Folders of packages, by their real paths. It grows while it is read, and so no link can loop. */
  readonly #queue = new Set<string>();
  readonly #seen: Set<string>;
  readonly #isWanted: SearchOptions['isWanted'];
  readonly #root: string;
  readonly #excludes: Excludes;

  constructor(path: string, { excludes, isWanted, seen = new Set() }: SearchOptions) {
    this.#seen = seen;
    this.#isWanted = isWanted;
    this.#root = realpathSync.native(path);
    this.#excludes = (real) => excludes?.(join(path, relative(this.#root, real))) ?? false;
    this.#queue.add(this.#root);
    for (const modules of this.#queue) {
      this.#each(modules, (entry, name) => {
        if (STORE.test(name)) this.#readStore(entry);
        else if (name.startsWith('@'))
          this.#each(entry, (inner, rest) => this.#readPackage(inner, `${name}/${rest}`));
        else this.#readPackage(entry, name);
      });
    }
  }

  #each(folder: string, take: (path: string, name: string) => void): void {
    const attempt = (path: string, action: () => void): void => {
      try {
        action();
      } catch (error) {
        this.unread.push(unreadAt(path, error));
      }
    };
    attempt(folder, () => {
      for (const name of readdirSync(folder).sort())
        if (!this.#excludes(join(folder, name)))
          attempt(join(folder, name), () => take(join(folder, name), name));
    });
    if (this.#seen.size > MAX_ENTRIES) throw new Unreadable(TOO_MANY_ENTRIES);
  }

  #readStore(store: string): void {
    // Yarn keeps each package in a folder called `package`.
    const enters = (name: string): boolean => name !== MODULES && name !== 'package';
    for (const { folders, pathOf } of walk(store, { unread: this.unread, enters })) {
      if (folders.includes(MODULES)) this.#queue.add(realpathSync.native(pathOf(MODULES)));
      if (folders.includes('package')) this.#readPackage(pathOf('package'), '');
    }
  }

  #readPackage(path: string, folderName: string): void {
    // Programs, caches and the installer's own notes.
    if (basename(path).startsWith('.')) return;
    if (!existsSync(path)) {
      if (this.#isWanted) return;
      throw new Unreadable('this link leads nowhere');
    }
    const real = realpathSync.native(path);
    if (this.#seen.has(real) || !statSync(real).isDirectory()) return;
    this.#seen.add(real);
    const holder = basename(dirname(real)).startsWith('@') ? dirname(dirname(real)) : dirname(real);
    const isAmongPackages = basename(holder) === MODULES;
    const isLinkedFolder = !(isAmongPackages || real.startsWith(this.#root + sep) || IN_STORE.test(real));
    if (isLinkedFolder && this.#isWanted) return;
    if (existsSync(join(real, MODULES))) this.#queue.add(realpathSync.native(join(real, MODULES)));
    // In a store, which may lie outside the root, a package's dependencies stand beside it.
    if (isAmongPackages) this.#queue.add(holder);
    if (this.#isWanted?.(folderName) === false) return;
    const isCopiedFolder = COPY_OF_FOLDER.test(basename(isAmongPackages ? dirname(holder) : holder));
    this.#readManifest(real, folderName, isLinkedFolder || (IN_STORE.test(real) && isCopiedFolder));
  }

  #readManifest(folder: string, folderName: string, isLocal: boolean): void {
    const path = join(folder, MANIFEST);
    try {
      const manifest = readManifest(path);
      const name = typeof manifest.name === 'string' ? manifest.name : folderName;
      const node = (isLocal ? makeLocal : makePackage)(folder, name, manifest.version);
      declareEdges(node, manifest, NPM_PRECEDENCE);
      node.isBundled = this.#isWanted !== undefined && isInBundle(folder, this.#root);
      this.nodes.push(node);
    } catch (error) {
      // Installers leave empty folders behind.
      const isEmpty = codeOf(error) === 'ENOENT' && readdirSync(folder).every((name) => name === MODULES);
      if (!isEmpty && !isLocal)
        this.unread.push({ ...unreadAt(path, error), packages: folderName ? [folderName] : undefined });
    }
  }
}

/** Its edges lead nowhere, and it has no root. */
function readInstalled(path: string, options: SearchOptions): Project {
  const { nodes, unread } = new Search(path, options);
  return { graph: { roots: [], nodes, records: 'ranges' }, others: 0, gaps: unread };
}

/** The packages in folders of the wanted names, for each of these node_modules that exists. None comes twice. */
export function readSomeInstalled(
  paths: readonly string[],
  isWanted: (name: string) => boolean,
): { path: string; project: Project }[] {
  const seen = new Set<string>();
  return paths
    .filter((path) => existsSync(join(path, sep)))
    .map((path) => ({ path, project: readInstalled(path, { isWanted, seen }) }));
}

export function listInstalled(path: string, excludes?: Excludes): Listing<FolderSource> {
  return {
    sources: [{ name: path, read: () => readInstalled(path, { excludes }) }],
    unread: [],
  };
}
