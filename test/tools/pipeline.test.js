// The guide to a pipeline, with the real Arrow and DuckDB.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { tableFromIPC } from 'apache-arrow';
import semver from 'semver';
import { expect, test } from 'vitest';
import { blocksOf, shellWithCommand } from '../support/docs.js';
import { ndjson } from '../support/dumps.js';
import { ROOT, temporaryFolder } from '../support/process.js';
import { toolPath } from '../support/tools.js';

const PAGE = 'docs/guides/pipeline.md';
const folder = temporaryFolder();
const policy = { p1: '^1', p2: '>=2.5' };
const rows = Array.from({ length: 3000 }, (_, row) => ({
  name: `p${row % 5}`,
  version: `${row % 3}.${row % 11}.0`,
  downloads: row,
}));
const kept = rows.filter(({ name, version }) => name in policy && semver.satisfies(version, policy[name]));
folder.write('policy.json', JSON.stringify(policy));
folder.write('versions.ndjson', ndjson(rows));
const [toArrow, toDuckDb] = blocksOf(PAGE, 'sh');

async function follow(script) {
  expect(await shellWithCommand(folder, script, { cwd: folder.path })).toMatchObject({
    status: 0,
    stderr: '',
  });
}

test('the pool gives Arrow the rows of semver, in order', async () => {
  await follow(toArrow.replace('pool.mjs', join(ROOT, 'examples/pool.mjs')));
  const table = tableFromIPC(readFileSync(join(folder.path, 'kept.arrows')));
  expect(table.toArray().map((row) => row.toJSON())).toEqual(kept);
});

test('DuckDB sums them', async () => {
  await follow(toDuckDb);
  const { DuckDBInstance } = createRequire(toolPath('any'))('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(`SET file_search_path = '${folder.path}'`);
  const sumOf = (name) => kept.reduce((sum, row) => (row.name === name ? sum + row.downloads : sum), 0);
  expect((await connection.runAndReadAll(blocksOf(PAGE, 'sql')[0])).getRows()).toEqual(
    Object.keys(policy).map((name) => [name, BigInt(sumOf(name))]),
  );
});
