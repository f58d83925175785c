// What is known about a package manager apart from the syntax of its lockfile. all.ts lists them.

import type { Precedence } from '../npm/manifest.js';
import type { Dependency, Override, ParentChain } from '../npm/override.js';
import type { Catalogs } from './catalogs.js';
import type { Editing } from './commands.js';
import type { RegistryRules } from './registries.js';

/** `yarn` is Yarn 2 and later, which is also called Berry. */
export type ManagerName = 'npm' | 'pnpm' | 'yarn-classic' | 'yarn' | 'bun' | 'deno';

export interface ProjectFiles {
  /** A manifest or a file of settings, by its path in the project. Undefined if there is none. */
  read(...path: string[]): Promise<Record<string, unknown> | undefined>;
}

/** What a project's files say about the specs in all its manifests. */
export interface Settings {
  /** With their references and catalogs expanded. */
  readonly overrides: readonly Override[];
  readonly catalogs: Catalogs;
}

export interface PackageManager {
  readonly name: ManagerName;
  readonly precedence: Precedence;
  /** Where it finds its registries, unless it reads only npm's files. */
  readonly registries?: RegistryRules;
  /** Its commands. A manager without them gets no plan. */
  readonly editing?: Editing;
  readSettings(files: ProjectFiles): Promise<Settings>;
  /** The override whose spec replaces the dependency's own, if any does. It depends on its arguments alone. */
  findOverride(
    overrides: readonly Override[],
    chain: ParentChain,
    dependency: Dependency,
  ): Override | undefined;
  /** Whether an install replaces a locked version that a package's range does not admit. The others trust their lockfiles. */
  readonly checksLockedRanges?: boolean;
  /** Whether an override with a range in its key leaves alone a locked version outside that range. */
  readonly keepsUnselected?: boolean;
}
