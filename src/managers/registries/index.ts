import { bunRegistries } from './bun.js';
import { npmRegistries } from './npm.js';
import { pnpmRegistries } from './pnpm.js';
import type { RegistryRules } from './settings.js';
import { yarnRegistries } from './yarn.js';
import { yarnClassicRegistries } from './yarn-classic.js';

/** By package manager. A file that only one of them reads comes before .npmrc, which is all that Deno reads. */
export const REGISTRY_RULES: ReadonlyMap<string, RegistryRules> = new Map([
  ['yarn', yarnRegistries],
  ['yarn-classic', yarnClassicRegistries],
  ['pnpm', pnpmRegistries],
  ['bun', bunRegistries],
  ['npm', npmRegistries],
]);
