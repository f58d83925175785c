// pnpm. An override's key is `name` or `parent>name`, and each of the two may have a range.

import { join } from 'node:path';
import { PROD_PRECEDENCE } from '../npm/manifest.js';
import { entriesOf, isRecord } from '../source/json.js';
import { parseYaml } from '../source/syntax.js';
import { expandCatalogsIn, readCatalogs } from './catalogs.js';
import type { PackageManager } from './manager.js';
import { parseNpmrc } from './npm.js';
import {
  expandReferences,
  findMostSpecific,
  type Override,
  parseOverrides,
  parseSelector,
  splitAtArrow,
} from './overrides.js';
import { fromVariable, type RegistryRules, type Setting, toSetting } from './registries.js';

export const PNPM_SETTINGS = 'pnpm-workspace.yaml';

export const parsePnpmOverrides = (members: unknown): Override[] =>
  parseOverrides(members, (key) => splitAtArrow(key).map(parseSelector));

// pnpm's registries, besides those in .npmrc.

async function parseRegistries(text: string): Promise<Setting[]> {
  const [file] = await parseYaml(text);
  if (!isRecord(file)) return [];
  return [
    ...entriesOf(file.registries).flatMap(([scope, address]) =>
      toSetting(scope === 'default' ? 'registry' : `${scope}:registry`, address),
    ),
    ...entriesOf(file).flatMap(([key, address]) =>
      /^(?:@.*:)?registry$/.test(key) ? toSetting(key, address) : [],
    ),
  ];
}

const registries: RegistryRules = {
  ofProject: ({ folders }, read) =>
    Promise.all(folders.map((folder) => read(join(folder, PNPM_SETTINGS), parseRegistries))),
  async ofUser(place, read) {
    const { home, configuration } = place;
    // The last two are where it looks on macOS and on Windows.
    const folders = [
      join(configuration, 'pnpm'),
      join(home, 'Library/Preferences/pnpm'),
      join(home, 'AppData/Local/pnpm/config'),
    ];
    const files = folders.flatMap((folder) => [
      read(join(folder, 'config.yaml'), parseRegistries),
      read(join(folder, 'rc'), parseNpmrc),
    ]);
    return [fromVariable(place, 'pnpm_config_registry'), ...(await Promise.all(files))];
  },
};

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
  registries,
};
