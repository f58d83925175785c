// pnpm's registries, besides those in .npmrc.

import { join } from 'node:path';
import { entriesOf, isRecord } from '../../source/json.js';
import { parseYaml } from '../../source/syntax.js';
import { parseNpmrc } from './npm.js';
import { fromVariable, type RegistryRules, type Setting, toSetting } from './settings.js';

async function parse(text: string): Promise<Setting[]> {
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

export const pnpmRegistries: RegistryRules = {
  ofProject: ({ folders }, read) =>
    Promise.all(folders.map((folder) => read(join(folder, 'pnpm-workspace.yaml'), parse))),
  async ofUser(place, read) {
    const { home, configuration } = place;
    // The last two are where it looks on macOS and on Windows.
    const folders = [
      join(configuration, 'pnpm'),
      join(home, 'Library/Preferences/pnpm'),
      join(home, 'AppData/Local/pnpm/config'),
    ];
    const files = folders.flatMap((folder) => [
      read(join(folder, 'config.yaml'), parse),
      read(join(folder, 'rc'), parseNpmrc),
    ]);
    return [fromVariable(place, 'pnpm_config_registry'), ...(await Promise.all(files))];
  },
};
