// The guide to questions about a registry, with the real DuckDB.

import { createRequire } from 'node:module';
import { expect, test } from 'vitest';
import { blocksOf, shellWithCommand } from '../support/docs.js';
import { ndjson, packument } from '../support/dumps.js';
import { temporaryFolder } from '../support/process.js';
import { toolPath } from '../support/tools.js';

const PAGE = 'docs/guides/research.md';
const folder = temporaryFolder();
const asks = (ink) => ({ dependencies: { '@desk/ink': ink } });

test('its queries answer its questions', async () => {
  const time = { '1.0.0': '2023-05-01T00:00:00Z', '2.0.0': '2024-05-01T00:00:00Z' };
  const documents = [
    packument('@desk/ink', { '1.0.0': {}, '2.0.0': {}, '3.0.0-rc.1': {} }, { time }),
    packument('nib', { '1.0.0': asks('1.0.0'), '2.0.0': asks('^2.0.0') }, { time }),
    packument('pen', { '1.0.0': asks('~1.0.0'), '2.0.0': asks('^1.0.0') }, { time }),
  ];
  folder.write('history.ndjson', ndjson(documents));
  for (const script of blocksOf(PAGE, 'sh'))
    expect(await shellWithCommand(folder, script, { cwd: folder.path })).toMatchObject({ status: 0 });

  const { DuckDBInstance } = createRequire(toolPath('any'))('@duckdb/node-api');
  const connection = await (await DuckDBInstance.create()).connect();
  await connection.run(`SET file_search_path = '${folder.path}'`);
  const answers = [];
  for (const query of blocksOf(PAGE, 'sql'))
    answers.push((await connection.runAndReadAll(query)).getRows().map((row) => row.join(' ')));
  expect(answers).toEqual([['2023 exact 1', '2023 tilde 1', '2024 caret 2'], ['pen @desk/ink ^1.0.0 2.0.0']]);
});
