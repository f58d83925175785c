// npm. Its `overrides` nest, and an inner one applies at any depth below the outer.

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

export const parseNpmOverrides = (members: unknown, manifest?: Record<string, unknown>): Override[] =>
  expandReferences(
    parseOverrides(members, (key) => [parseSelector(key)]),
    manifest,
  );

/** A key's range must overlap the declared one. It selects any tag or folder, and no repository. */
const selects = (range: string, { spec }: Dependency): boolean =>
  spec === undefined || (rangesOverlap(range, spec) ?? !/^git|^[\w-]+\/[\w.-]+(?:#|$)/.test(spec));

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
};
