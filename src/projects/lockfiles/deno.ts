// deno.lock. npm's packages are keyed as `name@1.2.3_peer@4.5.6`, in a place that differs by version:
//
//   2      npm.packages
//   3      packages.npm
//   4, 5   npm

import { splitName } from '../../npm/spec.js';
import { Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord, parseJson } from '../../source/json.js';
import type { InventoryFormat, Opening } from '../inventory.js';
import { checkHasNoPackages, noticeOfMissing } from './damage.js';
import { entryOf, type Locked, refuseEdges } from './locked.js';
import { installedFrom } from './tarball.js';

const MEMBERS = ['specifiers', 'jsr', 'npm', 'packages', 'redirects', 'remote', 'workspace'];

/** Version 1 is only a hash for each address. */
const isFirstVersion = (text: string): boolean =>
  /^\s*\{\s*"https?:\/\/[^"]*"\s*:\s*"[\da-f]{64}"/.test(text);

function detect(opening: Opening): boolean {
  const { text } = opening;
  if (isFirstVersion(text) || /^\{\r?\n\s*"version": "\d"\s*\}\s*$/.test(text)) return true;
  const members = opening.members();
  const holds = (key: string): boolean => members.get(key)?.startsWith('{') ?? false;
  if (/^\{\s*"(?:npm|jsr):/.test(members.get('specifiers') ?? '')) return true;
  return /^"\d+"/.test(members.get('version') ?? '') && !members.has('name') && MEMBERS.some(holds);
}

function readPackage(key: string, value: unknown, links: unknown): Locked[] {
  const [name, rest] = splitName(key);
  const version = rest?.split('_')[0];
  const isLocal = isRecord(links) && Object.hasOwn(links, `npm:${name}@${version}`);
  return installedFrom({ name, version, isLocal }, entryOf(key, value).tarball);
}

/**
 * What the project declares. Deno notes its package.json even if another tool installs from that, and then
 * locks none of it. The members of a workspace may ask for one another, and need no entries.
 */
function declaredOf(workspace: Record<string, unknown>, hasEntries: boolean): string[] {
  if (hasEntries && 'members' in workspace) return [];
  const lists = [
    workspace.dependencies,
    isRecord(workspace.packageJson) && workspace.packageJson.dependencies,
  ];
  return lists.flatMap((list) => (Array.isArray(list) ? list.map(String) : []));
}

function missingOf(specifiers: readonly string[], packages: readonly Locked[]): string[] {
  const names = new Set(packages.map(({ name }) => name));
  return specifiers
    .filter((specifier) => specifier.startsWith('npm:'))
    .map((specifier) => splitName(specifier.slice('npm:'.length))[0])
    .filter((name) => !names.has(name));
}

export const denoLock: InventoryFormat = {
  name: 'deno-lock',
  detect,
  read(text, forEdges) {
    const lock = parseJson(text);
    if (forEdges) refuseEdges('a Deno lockfile');
    if (isFirstVersion(text)) return { packages: [], others: entriesOf(lock).length };
    const version = isRecord(lock) ? Number(lock.version) : Number.NaN;
    if (!isRecord(lock) || !(version >= 2 && version <= 5))
      throw new Unreadable('this is not a Deno lockfile of versions 1 to 5');
    const [outer, key] =
      version === 2 ? ['npm', 'packages'] : version === 3 ? ['packages', 'npm'] : ['', 'npm'];
    const holder = outer === '' ? lock : entryOf(outer, lock[outer] ?? {});
    if (!isRecord(holder[key])) {
      const known = ['specifiers', 'jsr', 'redirects', 'remote', 'workspace'];
      checkHasNoPackages(holder, key, known);
      if (!(outer in lock)) checkHasNoPackages(lock, outer || key, known);
    }
    const workspace = isRecord(lock.workspace) ? lock.workspace : {};
    const packages = entriesOf(holder[key]).flatMap(([id, entry]) => readPackage(id, entry, workspace.links));
    const specifiers = entriesOf(holder.specifiers).map(([each]) => (version === 2 ? `npm:${each}` : each));
    const asked = [...specifiers, ...declaredOf(workspace, packages.length > 0)];
    return {
      packages,
      others: entriesOf(holder.jsr).length + entriesOf(lock.remote).length,
      notices: noticeOfMissing(missingOf(asked, packages)),
    };
  },
};
