// Bun's bunfig.toml. A registry there is an address, or a table of one and its credentials.

import { join } from 'node:path';
import { Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord } from '../../source/json.js';
import { fromVariable, type RegistryRules, type Setting, toSetting, withSign } from './settings.js';

/** Bun writes a variable as `$NAME`. */
const withBraces = (value: unknown): unknown =>
  typeof value === 'string' ? value.replace(/^\$(\w+)$/, (_, name) => `\${${name}}`) : value;

/** `prefix` is `@scope:`, or empty for the default registry. */
function listRegistry(prefix: string, entry: unknown): Setting[] {
  const members: Record<string, unknown> = isRecord(entry) ? entry : { url: entry };
  const [url, token, username, password] = ['url', 'token', 'username', 'password'].map((key) =>
    withBraces(members[key]),
  );
  if (typeof url !== 'string') return [];
  return [
    ...toSetting(`${prefix}registry`, url),
    ...toSetting(`${url}/:${prefix}_authToken`, token),
    ...toSetting(`${url}/:${prefix}_auth`, username && password && `${username}:${password}`),
  ];
}

async function parse(text: string): Promise<Setting[]> {
  const toml = await import('smol-toml');
  try {
    const { install } = toml.parse(text);
    if (!isRecord(install)) return [];
    return [
      ...listRegistry('', install.registry),
      ...entriesOf(install.scopes).flatMap(([scope, entry]) => listRegistry(`${withSign(scope)}:`, entry)),
    ];
  } catch (error) {
    // The library's message quotes the lines around the fault, and they may hold a token.
    throw error instanceof toml.TomlError ? new Unreadable('this is not valid TOML', error.line) : error;
  }
}

export const bunRegistries: RegistryRules = {
  ofProject: ({ folders }, read) =>
    Promise.all(folders.map((folder) => read(join(folder, 'bunfig.toml'), parse))),
  ofUser: async (place, read) => [
    fromVariable(place, 'BUN_CONFIG_REGISTRY'),
    ...(await Promise.all(
      [place.configuration, place.home].map((folder) => read(join(folder, '.bunfig.toml'), parse)),
    )),
  ],
};
