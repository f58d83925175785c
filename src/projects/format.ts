// What the reader of a lockfile or an SBOM is. read.ts lists them all.

import type { Opening } from '../dumps/format.js';
import type { Catalogs } from '../managers/catalogs.js';
import type { ManagerName } from '../managers/manager.js';
import type { Override } from '../npm/override.js';
import { quoted, Unreadable } from '../source/errors.js';
import { isRecord } from '../source/json.js';
import type { Gap, Unread } from '../source/unread.js';
import type { LockEdge, LockGraph, LockNode } from './graph.js';
import type { Manifests } from './manifests.js';

/** How the dependencies in a project's manifests join the graph of its lockfile. */
export interface ManifestRules {
  readonly catalogs?: Catalogs | undefined;
  /** The copy that one of the project's folders gets. If there is none, what the file records under that name counts. */
  find?(from: LockNode, name: string, spec: string): LockNode | undefined;
  /** Whether the place of a copy decides who gets it. Otherwise any copy of that name may serve. */
  readonly isPlaced?: boolean;
  /** Whether the file must have an optional or a peer dependency of the project. It must have the other kinds. */
  mustLock(edge: LockEdge): boolean;
  /** Corrects the edges of a name that is a dev dependency and in another list too, where more than the winner counts. */
  joinWithDev?(dev: LockEdge, other: LockEdge, from: LockNode): void;
  /** Whether a workspace that has a lockfile of its own is installed from this one all the same. */
  readonly ignoresInnerLockfiles?: boolean;
}

/** What a file records. */
export interface Recorded {
  readonly graph: LockGraph;
  /** How many entries of other ecosystems were left out. */
  readonly others?: number;
  readonly gaps?: readonly (Gap | Unread)[];
  /** The package manager that wrote it, if it is a lockfile. */
  readonly manager?: ManagerName;
  /** Those that the project has now. Undefined if its manifest is not at hand. */
  readonly overrides?: readonly Override[] | undefined;
  /** Those that the file shows it was written with. */
  readonly recordedOverrides?: readonly Override[];
  /** Given if the manifests beside the file, where there are any, belong to it. */
  readonly rules?: ManifestRules | undefined;
}

export interface ProjectFormat {
  /** As `--format` and `inspect` call it. */
  readonly name: string;
  /** The names that its tool gives the file. */
  readonly files: readonly string[];
  detect(opening: Opening): boolean;
  /** The paths of the workspaces that a lockfile's manifests name, whether or not the file has them. */
  findWorkspaces?(manifests: Manifests): Promise<string[]>;
  /** Throws `Unreadable`. A file that came through a pipe has no manifests. */
  read(text: string, manifests: Manifests | undefined): Recorded | Promise<Recorded>;
}

/** The entry under `key`, which must be an object. */
export function requireEntry(key: string, value: unknown): Record<string, unknown> {
  if (isRecord(value)) return value;
  throw new Unreadable(`the entry ${quoted(key)} has no fields; was the file cut off?`);
}

/**
 * A file may lack the member that lists its packages, if it has none. If it has a list or an object
 * under a key that its format does not know, they may be there instead.
 */
export function checkHasNoPackages(
  file: Record<string, unknown>,
  expected: string,
  known: readonly string[],
): void {
  for (const [key, value] of Object.entries(file)) {
    const isEmpty = value === null || (typeof value === 'object' && Object.keys(value).length === 0);
    if (key === expected && !isEmpty) throw new Unreadable(`${quoted(key)} is not a list of packages`);
    if (typeof value === 'object' && !isEmpty && !known.includes(key))
      throw new Unreadable(`this file has no ${quoted(expected)}, and its ${quoted(key)} is not understood`);
  }
}
