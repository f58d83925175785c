import { bun } from './bun.js';
import { deno } from './deno.js';
import type { ManagerName, PackageManager } from './manager.js';
import { npm } from './npm.js';
import { pnpm } from './pnpm.js';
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
