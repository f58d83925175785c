import { bun } from './bun.js';
import { deno } from './deno.js';
import type { ManagerName, PackageManager } from './manager.js';
import { npm } from './npm.js';
import { pnpm } from './pnpm.js';
import type { RegistryRules } from './registries.js';
import { yarnBerry } from './yarn-berry.js';
import { yarnClassic } from './yarn-classic.js';

export const MANAGERS: Readonly<Record<ManagerName, PackageManager>> = {
  npm,
  pnpm,
  'yarn-classic': yarnClassic,
  yarn: yarnBerry,
  bun,
  deno,
};

/** By package manager. A file that only one of them reads comes before .npmrc, which is all that Deno reads. */
export const REGISTRY_RULES: ReadonlyMap<string, RegistryRules | undefined> = new Map(
  [yarnBerry, yarnClassic, pnpm, bun, npm].map(({ name, registries }) => [name, registries]),
);
