// The peers that need not be there.

import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { here, processContestant } from '../process.js';

/** Unlike `import`, `require` also looks in NODE_PATH. */
function versionOf(name) {
  try {
    return createRequire(import.meta.url)(`${name}/package.json`).version;
  } catch {
    return undefined;
  }
}

export const DUCKDB = here('peers/duckdb/main.cjs');
export const DUCKDB_VERSION = versionOf('@duckdb/node-api');

/** A contestant, if DuckDB is installed. */
export const duckdb = (args, expected, question) =>
  DUCKDB_VERSION && processContestant([DUCKDB, ...args], expected, question);

export const hasOsvScanner = () => spawnSync('osv-scanner', ['--version']).status === 0;
