// pnpm-lock.yaml. The keys of `packages` differ by version:
//
//   5   /@scope/name/1.2.3_peer@4.5.6
//   6   /@scope/name@1.2.3(peer@4.5.6)
//   9   @scope/name@1.2.3                 and the peers are in the keys of `snapshots`

import { Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord } from '../../source/json.js';
import type { Inventory, InventoryFormat, Opening } from '../inventory.js';
import { checkHasNoPackages } from './damage.js';
import { entryOf, isFolder, type Locked, refuseEdges } from './locked.js';
import { parseYaml } from './parsers.js';
import { picksOf, References } from './pnpm-references.js';
import { shortcutFor, usualKeyOf, usualPackageOf, usualPicksOf } from './pnpm-usual.js';
import { type Match, readShortened, type TakeRun } from './shortcut.js';
import { installedFrom } from './tarball.js';

const KEY = /^((?:@[^/]+\/)?[^/@]+)(?:@([^(]*)|\/([^_(]*))/;

/** Versions 5.1 and 5.2 sort their keys, so `lockfileVersion` may come after the opening. */
const SIGNATURE =
  /^["']?lockfileVersion["']?:|^(?:importers|packages|(?:d|devD|optionalD)ependencies):[ \t]*[\r\n]+ +\S.*:/m;

function readEntry(key: string, value: unknown, lockfileVersion: number): Locked[] {
  const entry = entryOf(key, value);
  // Before version 7, a package from another registry has its host before the first slash.
  const path = lockfileVersion < 7 || key.startsWith('/') ? key.slice(key.indexOf('/') + 1) : key;
  const [, name = key, afterSign, afterSlash] = KEY.exec(path) ?? [];
  const spec = afterSign ?? afterSlash ?? '';
  const resolution = isRecord(entry.resolution) ? entry.resolution : {};
  const locked = {
    // A package from git or a tarball has its name and version as fields.
    name: typeof entry.name === 'string' ? entry.name : name,
    // One from a named registry has that name before its version.
    version: entry.version ?? spec.replace(/^(?!file:)[a-z][\w.-]*:(?=\d)/i, ''),
    isLocal: resolution.directory !== undefined || (resolution.tarball === undefined && isFolder(spec)),
  };
  return installedFrom(locked, resolution.tarball);
}

/** Goes through `packages` or `snapshots`. An entry comes parsed, or as a match of the usual layout. */
function readSection(
  section: unknown,
  takeRun: TakeRun,
  take: (key: string, entry: unknown, usual?: Match) => void,
): void {
  for (const [key, entry] of entriesOf(section)) {
    const run = takeRun(key);
    for (const match of run ?? []) take(usualKeyOf(match), undefined, match);
    if (run === undefined) take(key, entry);
  }
}

/** Each release of pnpm adds settings, so only a member with packages in it is suspect. */
function holdsEntries(member: unknown): boolean {
  return entriesOf(member).some(([, entry]) => isRecord(entry) && isRecord(entry.resolution));
}

function readDocument(
  lock: unknown,
  takeRun: TakeRun,
): Required<Pick<Inventory, 'packages' | 'others' | 'notices'>> {
  // One is called `5.4-inlineSpecifiers`.
  const lockfileVersion = isRecord(lock) ? Number.parseFloat(String(lock.lockfileVersion)) : Number.NaN;
  if (!isRecord(lock) || !(lockfileVersion >= 5 && lockfileVersion < 10))
    throw new Unreadable('this is not a pnpm lockfile of version 5, 6 or 9');
  if ('importers' in lock) entryOf('importers', lock.importers);
  if (lock.packages) entryOf('packages', lock.packages);
  else
    checkHasNoPackages(
      lock,
      'packages',
      Object.keys(lock).filter((key) => !holdsEntries(lock[key])),
    );
  const packages: Locked[] = [];
  const references = new References(lock, lockfileVersion);
  let others = 0;
  readSection(lock.packages, takeRun, (key, entry, usual) => {
    references.addEntry(key, usual ? usualPicksOf(usual) : picksOf(entry));
    if (usual) packages.push(usualPackageOf(usual));
    // Node, Deno and Bun themselves, which are not npm's packages of those names.
    else if (key.includes('@runtime:')) others++;
    else packages.push(...readEntry(key, entry, lockfileVersion));
  });
  readSection(lock.snapshots, takeRun, (key) => references.addSnapshot(key));
  return { packages, others, notices: references.notices };
}

async function readDocuments(text: string, takeRun: TakeRun): Promise<Inventory> {
  // From pnpm 11 on, a first document may lock pnpm's own plugins, and the second may be empty.
  const documents = (await parseYaml(text)).filter((document) => document !== null && document !== '');
  const parts = (documents.length > 0 ? documents : [undefined]).map((lock) => readDocument(lock, takeRun));
  return {
    packages: parts.flatMap(({ packages }) => packages),
    others: parts.reduce((sum, { others }) => sum + others, 0),
    notices: parts.flatMap(({ notices }) => notices),
  };
}

/** What `pnpm list --json` prints: a list of projects, or one of them. */
function isListing(opening: Opening): boolean {
  const start = opening.text.split('"versions"', 1)[0];
  const hasTree = /"(?:d|[a-z]+D)ependencies"\s*:\s*\{\s*"[^"]*"\s*:\s*\{\s*"from"/.test(start);
  if (!/^\s*\[\s*\{/.test(start)) return hasTree && opening.members().has('path');
  const plainMembers = String.raw`^\s*\[\s*\{(?:\s*"[^"]*"\s*:\s*(?:"(?:[^"\\]|\\.)*"|\w+)\s*,)*\s*`;
  const marks = String.raw`"lockfileVersion"|"dependencies"\s*:\s*\{\s*"[^"]*"\s*:\s*\{|"path"\s*:\s*"[^"]*"\s*,\s*"private"`;
  return hasTree || new RegExp(`${plainMembers}(?:${marks})`).test(start);
}

const isJson = (text: string): boolean => /^\s*[{[]/.test(text);

export const pnpmLock: InventoryFormat = {
  name: 'pnpm-lock',
  detect: (opening) => (isJson(opening.text) ? isListing(opening) : SIGNATURE.test(opening.text)),
  async read(text, forEdges) {
    if (isJson(text) && !/^\s*\{\s*["']?lockfileVersion/.test(text)) {
      const reason =
        'this is a list of dependency trees, as `pnpm ls --json` prints; give the lockfile instead';
      throw new Unreadable(reason, 1);
    }
    if (forEdges) refuseEdges('a pnpm lockfile');
    return readShortened(text, shortcutFor(text), readDocuments);
  },
};
