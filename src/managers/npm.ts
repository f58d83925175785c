// npm. Its `overrides` nest, and an inner one applies at any depth below the outer.

import { join } from 'node:path';
import { NPM_PRECEDENCE } from '../npm/manifest.js';
import type { Dependency, Override } from '../npm/override.js';
import { isRecord } from '../source/json.js';
import {
  DAY,
  type Edit,
  type Editing,
  editManifests,
  listDeclaredNames,
  type Refresh,
  readMinimumAge,
} from './commands.js';
import type { PackageManager } from './manager.js';
import {
  expandReferences,
  findNested,
  formatSteps,
  parseOverrides,
  parseSelector,
  rangesOverlap,
  stepsOf,
} from './overrides.js';
import type { RegistryRules, Setting } from './registries.js';

export const parseNpmOverrides = (members: unknown, manifest?: Record<string, unknown>): Override[] =>
  expandReferences(
    parseOverrides(members, (key) => [parseSelector(key)]),
    manifest,
  );

/** A key's range must overlap the declared one. It selects any tag or folder, and no repository. */
const selects = (range: string, { spec }: Dependency): boolean =>
  spec === undefined || (rangesOverlap(range, spec) ?? !/^git|^[\w-]+\/[\w.-]+(?:#|$)/.test(spec));

// npm's .npmrc, which pnpm, classic Yarn, Bun and Deno read too.

export async function parseNpmrc(text: string): Promise<Setting[]> {
  const { parse } = (await import('ini')).default;
  // `null` unsets a setting, also where a weaker file has it.
  return Object.entries(parse(text)).map(([key, value]) => [key, [value ?? ''].flat().join('\n')]);
}

/** The user's files also say how to connect, so they are read with the rest of npm's configuration. */
const registries: RegistryRules = {
  ofProject: ({ folders }, read) =>
    Promise.all(folders.map((folder) => read(join(folder, '.npmrc'), parseNpmrc))),
};

const editing: Editing = {
  settingsFiles: ['package.json', '.npmrc'],
  open: ({ 'package.json': manifest, '.npmrc': npmrc = {} }) => ({
    minimumAge: npmrc.before
      ? readMinimumAge(Date.now() - Date.parse(String(npmrc.before)), 1, npmrc['min-release-age-exclude'])
      : readMinimumAge(npmrc['min-release-age'], DAY, npmrc['min-release-age-exclude']),
    installsPeers: true,
    canSetCatalogs: false,
    canSetNested: true,
    // An override under a parent would reach every depth below it, and a shared copy follows only one of its parents.
    narrow: (_, { name }, version) => ({ parents: [], target: { name, range: version } }),
    // Below a workspace, `npm install` does not notice a new override.
    refreshesOverridden: Boolean(manifest?.workspaces),
    write(changes) {
      const overrides = changes.overrides.map((override): Edit => {
        const keys = ['overrides', ...stepsOf(override).map((step) => formatSteps([step]))];
        const old = keys.reduce<unknown>((members, key) => isRecord(members) && members[key], manifest);
        // A key that has overrides inside it keeps its own under `.`.
        return [isRecord(old) ? [...keys, '.'] : keys, override.spec];
      });
      const update = (refreshes: readonly Refresh[]) => ['npm', 'update', ...listDeclaredNames(refreshes)];
      const { refreshes } = changes;
      const edits = editManifests(changes, overrides);
      if (refreshes.length === 0) return [...edits, ['npm', 'install']];
      // npm keeps a shared copy while any of its askers refuses the new version, so it takes a second run once those have moved.
      const contested = refreshes.filter(({ isContested }) => isContested);
      if (contested.length === 0) return [...edits, update(refreshes)];
      // After a run that changed only the lockfile, `npm install` may take node_modules for up to date.
      return [
        ...edits,
        ...[refreshes, contested].map((some) => [...update(some), '--package-lock-only']),
        ['npm', 'ci'],
      ];
    },
  }),
};

export const npm: PackageManager = {
  name: 'npm',
  precedence: NPM_PRECEDENCE,
  async readSettings(files) {
    const manifest = await files.read('package.json');
    return { overrides: parseNpmOverrides(manifest?.overrides, manifest), catalogs: new Map() };
  },
  findOverride: (overrides, chain, dependency) => findNested(overrides, chain, dependency, selects),
  checksLockedRanges: true,
  keepsUnselected: true,
  registries,
  editing,
};
