// Classic Yarn's .yarnrc. It reads that, and .npmrc too, in every folder from the project's up.

import { join } from 'node:path';
import { Unreadable } from '../../source/errors.js';
import { entriesOf } from '../../source/json.js';
import { parseNpmrc } from './npm.js';
import { fromVariable, type RegistryRules, type Setting, toSetting } from './settings.js';

const FILE = '.yarnrc';

/** Each line stands alone, and the library refuses some that Yarn takes, so only those about a registry are parsed. */
async function parse(text: string): Promise<Setting[]> {
  const { parseSyml } = await import('@yarnpkg/parsers');
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    if (!/^\s*[^\s#]*registry\b/.test(line)) return [];
    try {
      // The library knows the classic syntax by this comment. A key may be a flag, as in `--install.registry`.
      return entriesOf(parseSyml(`# yarn lockfile v1\n${line.replace(/\s#.*/, '').trim()}\n`)).flatMap(
        ([key, address]) => toSetting(key.replace(/^--(?:(?:install|add|\*)\.)?/, ''), address),
      );
    } catch {
      throw new Unreadable(
        'this setting cannot be read; put its key and its address in double quotes',
        index + 1,
      );
    }
  });
}

export const yarnClassicRegistries: RegistryRules = {
  ofProject: ({ upwards, manager }, read) =>
    Promise.all(
      upwards.flatMap((folder) => [
        read(join(folder, FILE), parse),
        ...(manager === 'yarn-classic' ? [read(join(folder, '.npmrc'), parseNpmrc)] : []),
      ]),
    ),
  ofUser: async (place, read) => [
    fromVariable(place, 'YARN_REGISTRY'),
    await read(join(place.home, FILE), parse),
  ],
};
