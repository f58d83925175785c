// The `packages` of an npm lockfile, which are keyed by where they are installed.

import { entriesOf, isRecord } from '../../source/json.js';
import type { Inventory } from '../inventory.js';
import { noticeOfMissing } from './damage.js';
import { entryOf, isFolder, type Locked, lockedOf } from './locked.js';
import { isAtTop, packageOf } from './npm-usual.js';
import type { TakeRun } from './shortcut.js';
import { installedFrom, registryTarballOf } from './tarball.js';

const MODULES = 'node_modules/';

/** The project itself has the empty path, and takes the name `project` if it has none. */
function readPath(path: string, value: unknown, project: string): Locked[] {
  const entry = entryOf(path, value);
  if (entry.link === true) return [];
  const modules = `/${path}`.lastIndexOf(`/${MODULES}`);
  const folder =
    modules < 0 ? path.slice(path.lastIndexOf('/') + 1) || project : path.slice(modules + MODULES.length);
  // `name` is there when it is not the folder's, as for an alias.
  const name = typeof entry.name === 'string' ? entry.name : folder;
  const address = String(entry.resolved);
  const isLocal = modules < 0 ? registryTarballOf(address) === undefined : isFolder(address);
  return installedFrom(lockedOf(name, entry.version, isLocal, entry), entry.resolved);
}

/** What a workspace or another folder inside the project needs. npm installs nothing for one outside it. */
function neededBy(path: string, entry: unknown): string[] {
  if (path === '' || path.startsWith('..') || path.includes(MODULES) || !isRecord(entry) || entry.extraneous)
    return [];
  const optional = isRecord(entry.optionalDependencies) ? entry.optionalDependencies : {};
  return entriesOf(entry.dependencies).flatMap(([name]) => (Object.hasOwn(optional, name) ? [] : name));
}

/** Those that are installed nowhere, as a package or under that name as an alias or a link. */
function absentOf(
  needed: readonly string[],
  paths: readonly string[],
  packages: readonly Locked[],
): string[] {
  if (needed.length === 0) return [];
  const folders = paths.map((path) => path.slice(path.lastIndexOf(MODULES) + MODULES.length));
  const present = new Set([...folders, ...packages.map(({ name }) => name)]);
  return needed.filter((name) => !present.has(name));
}

export function readPaths(entries: Record<string, unknown>, project: string, takeRun: TakeRun): Inventory {
  const packages: Locked[] = [];
  const root = isRecord(entries['']) ? entries[''] : {};
  // What the project itself declares is installed at the top.
  const missing = new Set(
    [root.dependencies, root.devDependencies].flatMap((list) => (isRecord(list) ? Object.keys(list) : [])),
  );
  const needed: string[] = [];
  for (const [path, entry] of Object.entries(entries)) {
    const run = takeRun(path);
    for (const match of run ?? []) {
      const locked = packageOf(match);
      packages.push(locked);
      if (isAtTop(match)) missing.delete(locked.name);
    }
    if (run === undefined) packages.push(...readPath(path, entry, project));
    if (path.startsWith(MODULES)) missing.delete(path.slice(MODULES.length));
    else needed.push(...neededBy(path, entry));
  }
  return {
    packages,
    notices: noticeOfMissing([...missing, ...absentOf(needed, Object.keys(entries), packages)]),
  };
}
