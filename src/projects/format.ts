// What the reader of a lockfile or an SBOM is. read.ts lists them all.

import type { Opening } from '../dumps/format.js';
import type { Precedence } from '../npm/manifest.js';
import { quoted, Unreadable } from '../source/errors.js';
import { isRecord } from '../source/json.js';
import type { Gap } from '../source/unread.js';
import type { LockGraph, LockNode } from './graph.js';
import type { Catalogs, Manifests } from './manifests.js';

/** How the dependencies in a project's manifests join the graph of its lockfile. */
export interface ManifestRules {
  readonly precedence: Precedence;
  readonly catalogs?: Catalogs;
  /** The copy that one of the project's folders gets. If there is none, what the file records under that name counts. */
  find?(from: LockNode, name: string, spec: string): LockNode | undefined;
  /** Whether the place of a copy decides who gets it. Otherwise any copy of that name may serve. */
  readonly isPlaced?: boolean;
}

/** What a file records. */
export interface Recorded {
  readonly graph: LockGraph;
  /** How many entries of other ecosystems were left out. */
  readonly others?: number;
  readonly gaps?: readonly Gap[];
  /** Given if the manifests are at hand, and belong to this file. */
  readonly rules?: ManifestRules | undefined;
}

export type Manager = 'npm' | 'pnpm' | 'yarn-classic' | 'yarn' | 'bun' | 'deno';

export interface ProjectFormat {
  /** As `--format` and `inspect` call it. */
  readonly name: string;
  /** The names that its tool gives the file. */
  readonly files: readonly string[];
  detect(opening: Opening): boolean;
  /** The package manager that wrote a lockfile. */
  findManager?(text: string): Manager;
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
