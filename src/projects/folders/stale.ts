// Warns of projects that declare a package which none of their lockfiles has.

import type { Folder } from '../../source/folder.js';
import type { Notice } from '../../source/notice.js';
import { unread } from '../../source/small-files.js';
import { namedFirst } from '../lockfiles/damage.js';
import { declaredBy, lackedBy } from './declared.js';

export interface LockedProject {
  readonly path: string;
  readonly manifest: Record<string, unknown>;
  /** The paths of those that cover it. */
  readonly lockfiles: readonly string[];
  /** The outermost project that it is in. */
  readonly top: Folder;
}

/** One that is packed or cannot be opened is taken to have them all. Reading it will say what is wrong. */
function lackedIfPlain(path: string, names: Iterable<string>): Set<string> {
  try {
    return /\.(?:gz|lockb)$/.test(path) ? new Set() : lackedBy(path, names);
  } catch {
    return new Set();
  }
}

export function noticesOfStale(projects: readonly LockedProject[]): Notice[] {
  // Classic Yarn and Lerna leave out of the lockfile what the projects of one repository ask of each other.
  const siblings = new Map<Folder, Set<unknown>>();
  for (const { top, manifest } of projects)
    siblings.set(top, (siblings.get(top) ?? new Set()).add(manifest.name));
  const declared = projects.map(({ top, manifest }) =>
    declaredBy(manifest).filter((names) => !names.some((name) => siblings.get(top)?.has(name))),
  );
  const asked = new Map<string, Set<string>>();
  for (const [index, { lockfiles }] of projects.entries()) {
    for (const path of lockfiles)
      for (const name of declared[index].flat()) asked.set(path, (asked.get(path) ?? new Set()).add(name));
  }
  const lacked = new Map([...asked].map(([path, names]) => [path, lackedIfPlain(path, names)]));
  return projects.flatMap(({ path, lockfiles }, index) => {
    const isLacked = (name: string): boolean => lockfiles.every((each) => lacked.get(each)?.has(name));
    const missing = declared[index].filter((names) => names.every(isLacked)).map(([name]) => name);
    if (missing.length === 0) return [];
    return unread(
      path,
      `it asks for ${namedFirst(missing)} with no entry in its lockfile to check; install, to bring the lockfile up to date`,
    );
  });
}
