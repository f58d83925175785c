// A folder of projects gives their lockfiles and SBOMs, and warns of what those leave unchecked.

import { readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Listing } from '../../dumps/folders/listing.js';
import { Unreadable } from '../../source/errors.js';
import type { Folder } from '../../source/folder.js';
import { entriesOf, isRecord } from '../../source/json.js';
import type { Notice } from '../../source/notice.js';
import { readSmallJson, readSmallText, readStart, textOf, unread } from '../../source/small-files.js';
import { type Found, findInventories, isUsualName } from './found.js';
import { MODULES, STORE } from './installed.js';
import { type LockedProject, noticesOfStale } from './stale.js';
import { coverOf } from './workspaces.js';

const LISTS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

const isDenoManifest = (file: string): boolean => file === 'deno.json' || file === 'deno.jsonc';

const PACKED_DUMP = /\.(?:parquet|sieve|(?:[ct]sv|(?:nd)?json|jsonl)\.gz)$/i;
const TEXT_DUMP = /\.(?:[ct]sv|txt|(?:nd)?json|jsonl)$/i;

/** A package document, a row with a name and a version, a header with a version, or `name@version`. */
const DUMP_MARK =
  /"versions"\s*:\s*\{|^[[\s]*\{"name":.*"version":|^[^\n{[]*[,;\t]"?version\b|^\S+[@,\t]\d+\.\d+\.\d+/i;

function isDump(path: string): boolean {
  try {
    return (
      PACKED_DUMP.test(path) || (TEXT_DUMP.test(path) && DUMP_MARK.test(textOf(readStart(path, 2 ** 12))))
    );
  } catch {
    return true;
  }
}

function noticeOfUnlocked({ folders, pathOf }: Folder, file: string): Notice {
  const command = file === 'package.json' ? 'npm install --package-lock-only' : 'deno install';
  const advice = folders.includes(MODULES)
    ? 'give its node_modules folder'
    : `try \`${command}\`, or give it to \`reach --project\` to ask about past installs`;
  return unread(
    pathOf(file),
    `this project has no lockfile, so its dependencies were not checked; ${advice}`,
  );
}

/** A file that cannot be read may have such imports. */
function importsFromNpm(path: string): boolean {
  try {
    return /:\s*"npm:/.test(readSmallText(path));
  } catch {
    return true;
  }
}

/** Tools leave their caches in a node_modules folder that has no package. */
function hasPackages(path: string): boolean {
  try {
    return readdirSync(path).some((name) => !name.startsWith('.') || STORE.test(name));
  } catch {
    return true;
  }
}

class Projects {
  readonly notices: Notice[] = [];
  readonly found = new Map<Folder, Found[]>();
  readonly locked: LockedProject[] = [];
  readonly #covers = new Map<Folder, (folder: Folder) => boolean>();

  #lockfilesOf(folder: Folder): string[] {
    return (this.found.get(folder) ?? []).filter(({ isLockfile }) => isLockfile).map(({ file }) => file);
  }

  isProject(folder: Folder): boolean {
    const { files, pathOf } = folder;
    if (files.includes('package.json') || this.#lockfilesOf(folder).some(isUsualName)) return true;
    return files.some((file) => isDenoManifest(file) && importsFromNpm(pathOf(file)));
  }

  isInProject(folder: Folder | undefined): boolean {
    return folder !== undefined && (this.isProject(folder) || this.isInProject(folder.parent));
  }

  /** The paths of its own lockfiles, and of those above that cover it. */
  #coveringOf(folder: Folder): string[] {
    const paths = this.#lockfilesOf(folder).map(folder.pathOf);
    for (let root = folder.parent; root; root = root.parent) {
      const lockfiles = this.#lockfilesOf(root);
      if (lockfiles.length === 0) continue;
      const covers = this.#covers.get(root) ?? coverOf(root, lockfiles);
      this.#covers.set(root, covers);
      if (covers(folder)) paths.push(...lockfiles.map(root.pathOf));
    }
    return paths;
  }

  #topOf(folder: Folder): Folder {
    return folder.parent && this.isInProject(folder.parent) ? this.#topOf(folder.parent) : folder;
  }

  /** Whether it warned that the project's dependencies go unchecked. */
  #checkManifest(folder: Folder, lockfiles: readonly string[]): boolean {
    const path = folder.pathOf('package.json');
    try {
      const manifest = readSmallJson(path);
      if (!isRecord(manifest)) throw new Unreadable('this is not a manifest');
      if (lockfiles.length > 0) this.locked.push({ path, manifest, lockfiles, top: this.#topOf(folder) });
      if (lockfiles.length > 0 || LISTS.every((key) => entriesOf(manifest[key]).length === 0)) return false;
      this.notices.push(noticeOfUnlocked(folder, 'package.json'));
    } catch (error) {
      this.notices.push(unread(path, error));
    }
    return true;
  }

  check(folder: Folder, isInstalled: boolean): void {
    const { files, folders, pathOf } = folder;
    const hasManifest = files.includes('package.json');
    const deno = files.find(isDenoManifest);
    if (!hasManifest && deno === undefined && !folders.includes(MODULES)) return;
    const lockfiles = this.#coveringOf(folder);
    if (isInstalled && lockfiles.length === 0) return;
    if ((hasManifest && this.#checkManifest(folder, lockfiles)) || lockfiles.length > 0) return;
    if (deno !== undefined && importsFromNpm(pathOf(deno))) this.notices.push(noticeOfUnlocked(folder, deno));
    else if (folders.includes(MODULES) && hasPackages(pathOf(MODULES)))
      this.notices.push(
        unread(
          pathOf(MODULES),
          'this folder has no lockfile beside it, and was passed over; give it by its own path',
        ),
      );
  }
}

/** Undefined if there is no project and no SBOM. */
export function listProjects(folders: readonly Folder[], except: readonly string[]): Listing | undefined {
  const projects = new Projects();
  const { found, notices } = projects;
  for (const folder of folders) found.set(folder, findInventories(folder, notices));
  const sources = [...found.values()].flat().map(({ source }) => source);
  if (sources.length === 0 && !folders.some((folder) => projects.isProject(folder))) return undefined;
  const known = new Set([...except, ...sources.map(({ name }) => name)].map((path) => resolve(path)));
  const dumps: string[] = [];
  for (const folder of folders) {
    for (const name of folder.others.filter(isUsualName))
      notices.push(unread(folder.pathOf(name), 'this is no plain file, or a link that leads nowhere'));
    // A `node_modules` that the command is given too stands in for a lockfile.
    projects.check(folder, known.has(resolve(folder.pathOf(MODULES))));
    if (projects.isInProject(folder)) continue;
    for (const path of folder.files.map(folder.pathOf))
      if (!known.has(resolve(path)) && isDump(path)) dumps.push(path);
  }
  notices.push(...noticesOfStale(projects.locked));
  if (dumps.length > 0) {
    const more = dumps.length > 1 ? `, as were ${dumps.length - 1} more` : '';
    notices.push(
      unread(
        dumps[0],
        `this looks like a dump and was passed over${more}: a folder of projects gives only lockfiles and SBOMs`,
      ),
    );
  }
  return { sources, isProjects: true, notices };
}
