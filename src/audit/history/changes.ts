// Which commits changed the files that may be lockfiles, and the manifests that they are read with.

import { posix } from 'node:path';
import { type GitEntry, listChanges } from '../../git/objects.js';
import type { Commit } from '../../git/repository.js';
import { isManifestName } from '../../projects/manifests.js';

/** For one path: what it became in each commit that differs there from its first parent, by the commit's place. */
export type Timeline = Map<number, GitEntry>;

export interface Changes {
  readonly timelines: ReadonlyMap<string, Timeline>;
  /** Each change to a package.json or a package manager's settings. */
  readonly manifests: readonly (readonly [place: number, path: string])[];
  /** The paths that were ever a submodule. */
  readonly submodules: ReadonlySet<string>;
}

/** This keeps the output of one run of git small. */
const COMMITS_AT_ONCE = 5000;

/** `isWanted` chooses the paths that get a timeline. Throws `DumpError`. */
export function readChanges(
  root: string,
  commits: readonly Commit[],
  isWanted: (path: string) => boolean,
): Changes {
  const timelines = new Map<string, Timeline>();
  const manifests: [number, string][] = [];
  const submodules = new Set<string>();
  for (let first = 0; first < commits.length; first += COMMITS_AT_ONCE) {
    const pairs = commits
      .slice(first, first + COMMITS_AT_ONCE)
      .map(({ id, parents }) => (parents.length > 0 ? [id, commits[parents[0]].id] : [id]));
    for (const [index, entries] of listChanges(root, pairs).entries()) {
      for (const entry of entries) {
        const { path, kind } = entry;
        if (kind === 'submodule') submodules.add(path);
        if (isManifestName(posix.basename(path))) manifests.push([first + index, path]);
        if (isWanted(path)) timelines.set(path, (timelines.get(path) ?? new Map()).set(first + index, entry));
      }
    }
  }
  return { timelines, manifests, submodules };
}

/** A value for every commit. A commit for which `valueAt` gives undefined takes that of its first parent. */
export function inherit<Value>(
  commits: readonly Commit[],
  valueAt: (place: number) => Value | undefined,
): (Value | undefined)[] {
  const values: (Value | undefined)[] = [];
  for (const [place, { parents }] of commits.entries())
    values.push(valueAt(place) ?? (parents.length > 0 ? values[parents[0]] : undefined));
  return values;
}
