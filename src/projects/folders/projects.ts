// A folder of projects gives their lockfiles and SBOMs, and warns of what those leave unchecked.

import { resolve } from 'node:path';
import { type Listing, sourceAt } from '../../dumps/folders/listing.js';
import { Kind } from '../../kernel/rows.js';
import { DENO_SETTINGS } from '../../managers/deno.js';
import { findBrokenList, listDeclared, NPM_PRECEDENCE } from '../../npm/manifest.js';
import type { FileTree } from '../../source/file-tree.js';
import type { Folder } from '../../source/folder.js';
import { decodeText, readSmallText } from '../../source/small-files.js';
import { type Unread, unreadAt } from '../../source/unread.js';
import { denoLock } from '../lockfiles/deno.js';
import { MANIFEST, readManifest } from '../manifests.js';
import type { FolderSource } from '../source.js';
import { projectAt } from '../source.js';
import { type Found, findProjectFiles, isUsualName, ownsManifests } from './found.js';
import { MODULES, STORE } from './installed.js';
import { LockedFolders, type Lockfile } from './locked-folders.js';

export interface FolderOptions {
  /** Paths that the command reads in another role, such as its advisories. */
  readonly except?: readonly string[];
  /** Globs of the paths to pass over. */
  readonly exclude?: readonly string[] | undefined;
  /** With `edges`, a manifest that no lockfile covers is a source itself. */
  readonly role?: 'edges' | undefined;
}

const PACKED_DUMP = /\.(?:parquet|sieve|(?:[ct]sv|(?:nd)?json|jsonl)\.gz)$/i;
const TEXT_DUMP = /\.(?:[ct]sv|txt|(?:nd)?json|jsonl)$/i;

/** A package document, a row with a name and a version, a header with a version, or `name@version`. */
const DUMP_MARK =
  /"versions"\s*:\s*\{|^[[\s]*\{"name":.*"version":|^[^\n{[]*[,;\t]"?version\b|^\S+[@,\t]\d+\.\d+\.\d+/i;

function isDump(path: string, tree: FileTree): boolean {
  try {
    return (
      PACKED_DUMP.test(path) ||
      (TEXT_DUMP.test(path) && DUMP_MARK.test(decodeText(tree.readStart(path, 2 ** 12))))
    );
  } catch {
    return true;
  }
}

function describeUnlocked({ folders, pathOf }: Folder, file: string): Unread {
  const command = file === MANIFEST ? 'npm install --package-lock-only' : 'deno install';
  const advice = folders.includes(MODULES)
    ? 'give its node_modules folder'
    : `try \`${command}\`, or give it to \`reach --project\` to ask about past installs`;
  const reason = `this project has no lockfile, so its dependencies were not checked; ${advice}`;
  return { source: pathOf(file), reason, isUnlocked: true };
}

/** A file that cannot be read may have such imports. */
function importsFromNpm(path: string, tree: FileTree): boolean {
  try {
    return /:\s*"npm:/.test(readSmallText(path, tree));
  } catch {
    return true;
  }
}

const findDenoImports = ({ tree, files, pathOf }: Folder): string | undefined =>
  files.find((file) => DENO_SETTINGS.includes(file) && importsFromNpm(pathOf(file), tree));

/** Whether the folder or one around it is the package of this name. */
function isInPackage(folder: Folder | undefined, name: string): boolean {
  if (folder === undefined) return false;
  try {
    if (folder.files.includes(MANIFEST) && readManifest(folder.pathOf(MANIFEST), folder.tree).name === name)
      return true;
  } catch {
    // That folder's own check says what is wrong with its manifest.
  }
  return isInPackage(folder.parent, name);
}

/** A package.json may only mark an entry point of the package around it, and have a peer on that. */
function asksForPackages(folder: Folder): boolean {
  const manifest = readManifest(folder.pathOf(MANIFEST), folder.tree);
  return (
    findBrokenList(manifest) !== undefined ||
    listDeclared(manifest, NPM_PRECEDENCE).some(
      ({ name, kind }) =>
        kind !== Kind.optionalPeer && !(kind === Kind.peer && isInPackage(folder.parent, name)),
    )
  );
}

/** Tools leave their caches in a node_modules folder that has no package. */
function hasPackages(path: string, tree: FileTree): boolean {
  try {
    return tree.list(path).some(({ name }) => !name.startsWith('.') || STORE.test(name));
  } catch {
    return true;
  }
}

class Projects implements Listing<FolderSource> {
  readonly sources: FolderSource[] = [];
  readonly unread: Unread[] = [];
  readonly lockfiles: Lockfile[] = [];
  readonly #found = new Map<Folder, Found[]>();

  add(folder: Folder): void {
    const found = findProjectFiles(folder, this.unread);
    this.#found.set(folder, found);
    const names = found.map(({ file }) => file);
    for (const each of found) {
      const { file, format } = each;
      const path = folder.pathOf(file);
      const isOwn = ownsManifests(each, names);
      this.sources.push(
        format
          ? projectAt({ format: format.name, path, folder: isOwn ? folder.path : undefined })
          : sourceAt(path),
      );
      if (format && isOwn) this.lockfiles.push({ format, path, folder: folder.path, tree: folder.tree });
    }
  }

  /** A lockfile that is left over in a workspace is still read, since the folder may be installed apart. */
  async markLeftovers(locked: LockedFolders): Promise<void> {
    for (const lockfile of this.lockfiles) {
      if (!(await locked.isLeftover(lockfile))) continue;
      const { format, path, folder } = lockfile;
      this.sources[this.sources.findIndex(({ name }) => name === path)] = projectAt({
        format: format.name,
        path,
        folder,
        isLeftover: true,
      });
    }
  }

  #listLockfiles(folder: Folder): Found[] {
    return (this.#found.get(folder) ?? []).filter(({ isLockfile }) => isLockfile);
  }

  isProject(folder: Folder): boolean {
    if (folder.files.includes(MANIFEST) || this.#listLockfiles(folder).some(({ file }) => isUsualName(file)))
      return true;
    return findDenoImports(folder) !== undefined;
  }

  isInProject(folder: Folder | undefined): boolean {
    return folder !== undefined && (this.isProject(folder) || this.isInProject(folder.parent));
  }

  /** The name of what shows that the folder has dependencies, if anything does. */
  #findNeed(folder: Folder): string | undefined {
    const { files, folders, pathOf } = folder;
    try {
      if (files.includes(MANIFEST) && asksForPackages(folder)) return MANIFEST;
    } catch (error) {
      this.unread.push(unreadAt(pathOf(MANIFEST), error));
      return undefined;
    }
    const isInstalled = folders.includes(MODULES) && hasPackages(pathOf(MODULES), folder.tree);
    return isInstalled && findDenoImports(folder) === undefined ? MODULES : undefined;
  }

  /** Warns if the folder has dependencies that no lockfile holds. */
  async check(folder: Folder, locked: LockedFolders, { role }: FolderOptions): Promise<void> {
    const lockfiles = this.#listLockfiles(folder);
    // Only Deno's own lockfile has what Deno imports.
    const imports = lockfiles.some(({ format }) => format === denoLock) ? undefined : findDenoImports(folder);
    if (imports && !(await locked.has(folder.path, denoLock)))
      this.unread.push(describeUnlocked(folder, imports));
    const need = lockfiles.length > 0 ? undefined : this.#findNeed(folder);
    if (need === undefined || (await locked.has(folder.path))) return;
    const path = folder.pathOf(need);
    if (need === MANIFEST && role === 'edges') this.sources.push(sourceAt(path));
    else if (need !== MODULES) this.unread.push(describeUnlocked(folder, need));
    else
      this.unread.push(
        unreadAt(path, 'this folder has no lockfile beside it, and was passed over; give it by its own path'),
      );
  }
}

/** Undefined if there is no project and no SBOM. */
export async function listProjects(
  folders: readonly Folder[],
  options: FolderOptions,
): Promise<Listing<FolderSource> | undefined> {
  const projects = new Projects();
  const { sources, unread } = projects;
  for (const folder of folders) projects.add(folder);
  if (sources.length === 0 && !folders.some((folder) => projects.isProject(folder))) return undefined;
  const known = new Set(
    [...(options.except ?? []), ...sources.map(({ name }) => name)].map((path) => resolve(path)),
  );
  const locked = new LockedFolders(projects.lockfiles);
  await projects.markLeftovers(locked);
  const dumps: string[] = [];
  for (const folder of folders) {
    for (const name of folder.others.filter(isUsualName))
      unread.push(unreadAt(folder.pathOf(name), 'this is no plain file, or a link that leads nowhere'));
    // A `node_modules` that the command is given too stands in for a lockfile.
    if (!known.has(resolve(folder.pathOf(MODULES)))) await projects.check(folder, locked, options);
    if (projects.isInProject(folder)) continue;
    for (const path of folder.files.map(folder.pathOf))
      if (!known.has(resolve(path)) && isDump(path, folder.tree)) dumps.push(path);
  }
  if (dumps.length > 0) {
    const more = dumps.length > 1 ? `, as were ${dumps.length - 1} more` : '';
    const reason = `this looks like a dump and was passed over${more}: a folder of projects gives only lockfiles and SBOMs`;
    unread.push(unreadAt(dumps[0], reason));
  }
  return { sources, unread };
}
