// npm's .npmrc, which pnpm, classic Yarn, Bun and Deno read too.

import { join } from 'node:path';
import type { RegistryRules, Setting } from './settings.js';

export async function parseNpmrc(text: string): Promise<Setting[]> {
  const { parse } = (await import('ini')).default;
  // `null` unsets a setting, also where a weaker file has it.
  return Object.entries(parse(text)).map(([key, value]) => [key, [value ?? ''].flat().join('\n')]);
}

/** The user's files also say how to connect, so they are read with the rest of npm's configuration. */
export const npmRegistries: RegistryRules = {
  ofProject: ({ folders }, read) =>
    Promise.all(folders.map((folder) => read(join(folder, '.npmrc'), parseNpmrc))),
};
