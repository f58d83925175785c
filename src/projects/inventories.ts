// The formats that are read whole into a list of packages, and what they have in common.

import { membersOf } from '../kernel/peek.js';
import { lineAt, Unreadable } from '../source/errors.js';
import type { Inventory, InventoryFormat, Opening } from './inventory.js';
import { bunLock } from './lockfiles/bun.js';
import { denoLock } from './lockfiles/deno.js';
import type { Locked } from './lockfiles/locked.js';
import { npmLock } from './lockfiles/npm.js';
import { pnpmLock } from './lockfiles/pnpm.js';
import { yarnLock } from './lockfiles/yarn.js';
import { cycloneDx } from './sboms/cyclonedx.js';
import { spdx } from './sboms/spdx.js';

/** In the order in which their signatures are tried. */
export const INVENTORY_FORMATS: readonly InventoryFormat[] = [
  cycloneDx,
  spdx,
  pnpmLock,
  bunLock,
  npmLock,
  denoLock,
  yarnLock,
];

/** `bytes` are a file's first, after any byte-order mark. */
export function openingOf(bytes: Buffer): Opening {
  const text = bytes.toString('latin1');
  let members: Map<string, string> | undefined;
  function readMembers(): Map<string, string> {
    const found = membersOf(bytes, text.search(/\S/), bytes.length);
    return new Map(found.map(({ key, valueStart }) => [key, text.slice(valueStart)]));
  }
  return { text, members: () => (members ??= readMembers()) };
}

/** Each `name@version` once. Local packages count only for their edges. */
export function distinct(packages: readonly Locked[], forEdges: boolean): Locked[] {
  const firsts = new Map<string, string>();
  const later = new Set<string>();
  return packages.filter(({ name, version, isLocal }) => {
    // Two workspaces may have one folder name and no version.
    if (isLocal) return forEdges;
    // Most names come once, and need no key to be built.
    const first = firsts.get(name);
    if (first === undefined) firsts.set(name, String(version));
    return (
      first === undefined || (first !== String(version) && later.size < later.add(`${name}@${version}`).size)
    );
  });
}

export function lineWith(text: string, sought: string): number | undefined {
  return sought && text.includes(sought) ? lineAt(text, text.indexOf(sought)) : undefined;
}

export async function readInventory(
  format: InventoryFormat,
  text: string,
  forEdges: boolean,
): Promise<Inventory> {
  const conflict = text.includes('<<<<<<< ') ? text.search(/^<{7} /m) : -1;
  if (conflict >= 0)
    throw new Unreadable('this file has an unresolved merge conflict', lineAt(text, conflict));
  const inventory = await format.read(text, forEdges);
  // An edge is there whether or not the package that it asks for is.
  const notices = forEdges ? [] : inventory.notices;
  const lineOf = (sought: string): number | undefined => lineWith(text, sought);
  return { ...inventory, notices, lineOf, packages: distinct(inventory.packages, forEdges) };
}
