// pnpm. An override's key is `name` or `parent>name`, and each of the two may have a range.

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
} from './overrides.js';

export const PNPM_SETTINGS = 'pnpm-workspace.yaml';

export const parsePnpmOverrides = (members: unknown): Override[] =>
  parseOverrides(members, (key) => splitAtArrow(key).map(parseSelector));

export const pnpm: PackageManager = {
  name: 'pnpm',
  precedence: PROD_PRECEDENCE,
  async readSettings(files) {
    const [manifest, settings] = [await files.read('package.json'), await files.read(PNPM_SETTINGS)];
    // Of two with the same key, the later one wins.
    const places = [
      manifest?.resolutions,
      isRecord(manifest?.pnpm) && manifest.pnpm.overrides,
      settings?.overrides,
    ];
    const overrides = parsePnpmOverrides(Object.fromEntries(places.flatMap(entriesOf)));
    const catalogs = readCatalogs(settings);
    return { overrides: expandCatalogsIn(expandReferences(overrides, manifest), catalogs), catalogs };
  },
  findOverride: findMostSpecific,
};
