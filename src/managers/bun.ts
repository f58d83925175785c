// Bun. It takes keys as npm, pnpm and Yarn write them, but with one parent at most, which must be the direct one.

import { PROD_PRECEDENCE } from '../npm/manifest.js';
import { entriesOf, isRecord } from '../source/json.js';
import { expandCatalogsIn, readCatalogs } from './catalogs.js';
import type { PackageManager } from './manager.js';
import {
  expandReferences,
  findMostSpecific,
  type Override,
  parseOverrides,
  parseSelector,
  splitAtArrow,
  splitPath,
} from './overrides.js';

/** Bun ignores an object inside another, even one that has only `.`. */
const withoutDeepObjects = (members: unknown): unknown =>
  Object.fromEntries(
    entriesOf(members).map(([key, value]) => [
      key,
      isRecord(value) ? Object.fromEntries(entriesOf(value).filter(([, inner]) => !isRecord(inner))) : value,
    ]),
  );

export const parseBunOverrides = (members: unknown): Override[] =>
  parseOverrides(withoutDeepObjects(members), (key) =>
    splitAtArrow(key)
      .flatMap(splitPath)
      .filter((step) => step !== '**')
      .map(parseSelector),
  ).filter(({ parents }) => parents.length <= 1);

export const bun: PackageManager = {
  name: 'bun',
  precedence: PROD_PRECEDENCE,
  async readSettings(files) {
    const manifest = await files.read('package.json');
    const overrides = parseBunOverrides(manifest?.overrides ?? manifest?.resolutions);
    const catalogs = readCatalogs(manifest, manifest?.workspaces);
    return { overrides: expandCatalogsIn(expandReferences(overrides, manifest), catalogs), catalogs };
  },
  // Bun never overrides an alias.
  findOverride: (overrides, chain, dependency) =>
    dependency.spec?.startsWith('npm:') ? undefined : findMostSpecific(overrides, chain, dependency),
};
