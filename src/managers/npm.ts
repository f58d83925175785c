// npm. Its `overrides` nest, and an inner one applies at any depth below the outer.

import { join } from 'node:path';
import { NPM_PRECEDENCE } from '../npm/manifest.js';
import type { PackageManager } from './manager.js';
import {
  type Dependency,
  expandReferences,
  findNested,
  type Override,
  parseOverrides,
  parseSelector,
  rangesOverlap,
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
};
