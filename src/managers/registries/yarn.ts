// Yarn Berry's .yarnrc.yml. It reads one in every folder from the project's up, and no .npmrc.

import { join } from 'node:path';
import { entriesOf, isRecord } from '../../source/json.js';
import { parseYaml } from '../../source/syntax.js';
import { fromVariable, type RegistryRules, type Setting, toSetting, withSign } from './settings.js';

const FILE = '.yarnrc.yml';

function listCredentials(registry: unknown, holder: unknown, scope = ''): Setting[] {
  if (typeof registry !== 'string' || !isRecord(holder)) return [];
  const { npmAuthToken, npmAuthIdent } = holder;
  return [
    ...toSetting(`${registry}/:${scope}_authToken`, npmAuthToken),
    ...toSetting(`${registry}/:${scope}_auth`, npmAuthIdent),
  ];
}

async function parse(text: string): Promise<Setting[]> {
  const [file] = await parseYaml(text);
  if (!isRecord(file)) return [];
  return [
    ...toSetting('registry', file.npmRegistryServer),
    ...entriesOf(file.npmScopes).flatMap(([scope, entry]) => {
      const registry = isRecord(entry) ? entry.npmRegistryServer : undefined;
      return [
        ...toSetting(`${withSign(scope)}:registry`, registry),
        ...listCredentials(registry, entry, `${withSign(scope)}:`),
      ];
    }),
    ...entriesOf(file.npmRegistries).flatMap(([registry, entry]) => listCredentials(registry, entry)),
    ...listCredentials(file.npmRegistryServer, file),
  ];
}

export const yarnRegistries: RegistryRules = {
  ofProject: ({ upwards }, read) => Promise.all(upwards.map((folder) => read(join(folder, FILE), parse))),
  ofUser: async (place, read) => [
    fromVariable(place, 'YARN_NPM_REGISTRY_SERVER'),
    await read(join(place.home, FILE), parse),
  ],
};
