// bun.lock: JSON with trailing commas. Each package is a list that starts with what it installs:
//
//   "folder": ["name@1.2.3", "address", { "dependencies": {…} }, "sha512-…"]

import { splitName } from '../../npm/spec.js';
import { lineAt, quoted, Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord } from '../../source/json.js';
import type { InventoryFormat, Opening } from '../inventory.js';
import { checkHasNoPackages, noticeOfMissing } from './damage.js';
import { entryOf, isFolder, type Locked, lockedOf } from './locked.js';
import { installedFrom } from './tarball.js';

const OTHER_MEMBERS = [
  'workspaces',
  'trustedDependencies',
  'patchedDependencies',
  'overrides',
  'catalog',
  'catalogs',
];

function detect({ text }: Opening): boolean {
  const start = String.raw`^\s*(?:\/\/.*[\r\n]\s*)*\{(?:\s*\/\/.*[\r\n]|\s*"\w+"\s*:\s*\d+\s*,)*\s*`;
  const marks = String.raw`"workspaces"\s*:\s*\{\s*(?:""|\})|"configVersion"|"packages"\s*:\s*\{\s*"[^"]*"\s*:\s*\[\s*"[^"]+@`;
  return new RegExp(`${start}(?:${marks})`).test(text);
}

async function parse(text: string): Promise<unknown> {
  try {
    // Bun ends the line after each trailing comma, and no string holds a line break.
    return JSON.parse(text.replace(/,(?=\r?\n[ \t\r\n]*[\]}])/g, ''));
  } catch {
    const jsonc = await import('jsonc-parser');
    const errors: import('jsonc-parser').ParseError[] = [];
    const lock: unknown = jsonc.parse(text, errors, { allowTrailingComma: true });
    if (errors.length === 0) return lock;
    const [{ error, offset, length }] = errors;
    const isAtEnd = offset + length >= text.trimEnd().length;
    const reason = isAtEnd ? 'it ends too soon; was the file cut off?' : jsonc.printParseErrorCode(error);
    throw new Unreadable(
      `this lockfile cannot be parsed: ${reason}`,
      lineAt(text, Math.min(offset, text.trimEnd().length)),
    );
  }
}

function readPackage(folder: string, entry: unknown): Locked[] {
  if (!Array.isArray(entry) || typeof entry[0] !== 'string')
    throw new Unreadable(`the entry ${quoted(folder)} is not a list that starts with a package`);
  const [name, spec = ''] = splitName(entry[0]);
  // Their dependencies are under `workspaces`.
  if (/^(?:workspace|root):/.test(spec)) return [];
  const locked = lockedOf(name, spec, isFolder(spec), entry.find(isRecord) ?? {});
  return installedFrom(locked, typeof entry[1] === 'string' && entry[1] !== '' ? entry[1] : spec);
}

function readWorkspace(path: string, value: unknown): Locked {
  const entry = entryOf(path, value);
  return lockedOf(String(entry.name ?? path), entry.version, true, entry);
}

export const bunLock: InventoryFormat = {
  name: 'bun-lock',
  detect,
  async read(text) {
    const lock = await parse(text);
    if (!isRecord(lock) || !('lockfileVersion' in lock)) throw new Unreadable('this is not a Bun lockfile');
    if (!isRecord(lock.packages)) checkHasNoPackages(lock, 'packages', OTHER_MEMBERS);
    const entries = isRecord(lock.packages) ? lock.packages : {};
    const workspaces = entriesOf(lock.workspaces).map(([path, entry]) => readWorkspace(path, entry));
    const missing = workspaces.flatMap(({ name, dependencies, devDependencies }) =>
      [dependencies, devDependencies]
        .flatMap(entriesOf)
        .map(([folder]) => folder)
        .filter((folder) => !Object.hasOwn(entries, folder) && !Object.hasOwn(entries, `${name}/${folder}`)),
    );
    const packages = Object.entries(entries).flatMap(([folder, entry]) => readPackage(folder, entry));
    return { packages: [...workspaces, ...packages], notices: noticeOfMissing(missing) };
  },
};
