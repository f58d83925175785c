import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { RangeMap } from 'semsieve';
import { affected, dependents, filterDump, resolve } from 'semsieve/node';
import { expect, test } from 'vitest';
import { ndjson } from '../support/dumps.js';
import { allows, policies, SETTINGS } from '../support/policies.js';
import { ROOT, semsieve, temporaryFolder } from '../support/process.js';
import { holds } from '../support/property.js';

const folder = temporaryFolder();

async function rowsOf(batches) {
  const rows = [];
  for await (const batch of batches) rows.push(...batch);
  return rows;
}

async function inShards(count, ask) {
  const shards = [];
  for (let index = 1; index <= count; index++)
    shards.push(await rowsOf(ask({ shard: `${index}/${count}`, onWarning() {} })));
  return shards;
}

const quote = (cell) => `"${String(cell).replaceAll('"', '""')}"`;
/** Each has something inside a record that looks like the boundary between two. */
const FORMS = {
  csv: (rows) => `name,version,note\n${rows.map((row) => `${[...row, 'a\npen,x\n'].map(quote)}\n`).join('')}`,
  tsv: (rows) => `name\tversion\r\n${rows.map((row) => row.join('\t')).join('\r\n')}`,
  ndjson: (rows) => ndjson(rows.map(([name, version]) => ({ name, version }))),
  array: (rows) =>
    JSON.stringify(rows.map(([name, version]) => ({ name, version, by: [{}, { name: 'x' }] }))),
  indented: (rows) =>
    rows
      .map(([name, version]) => `{"name":"${name}","by":\n{},"version":${JSON.stringify(version)}}\n`)
      .join(''),
  gzip: (rows) => gzipSync(FORMS.ndjson(rows)),
};

const runs = fc.record({
  forms: fc.array(fc.constantFrom(...Object.keys(FORMS)), { minLength: 1, maxLength: 2 }),
  shards: fc.integer({ min: 1, max: 9 }),
  workers: fc.constantFrom(1, 1, 1, 1, 1, 1, 1, 1, 1, 2, 3),
  chunkBytes: fc.integer({ min: 64, max: 4096 }),
  isFile: fc.boolean(),
});

test.each(SETTINGS)('a range for each package gives the rows of semver in any shards, under %j', (settings) =>
  holds(
    40,
    fc.asyncProperty(policies(settings), runs, async (policy, { forms, shards, isFile, ...options }) => {
      const entries = [...policy.entries.filter(([, range]) => range.trim() !== ''), ['nib', '*']];
      const rows = [
        ['nib', '1.0.0'],
        ...policy.rows.filter(([, version]) => /^[!-~]+$/.test(version) && !/^["'=]/.test(version)),
      ];
      const dumps = forms.map((form, index) => folder.write(`dump-${index}`, FORMS[form](rows)));
      const ranges = folder.write('ranges.ndjson', ndjson(entries.map(([name, range]) => ({ name, range }))));
      const given = isFile ? undefined : RangeMap.from(entries, settings);
      const found = await inShards(shards, (shard) =>
        filterDump(dumps, given, { ...settings, ...options, ...shard, ranges: isFile ? ranges : undefined }),
      );
      const kept = rows.filter(([name, version]) => allows(entries, name, version, settings));
      expect(found.flat().map(({ name, version }) => [name, version])).toEqual(forms.flatMap(() => kept));
    }),
  ),
);

const fixture = (name) => join(ROOT, 'test/fixtures/parquet', name);
const documents = fixture('packages.ndjson');

test.each([
  ['filter on Parquet', (shard) => filterDump(fixture('versions-arrow-groups.parquet'), '^1', shard)],
  [
    'affected',
    (shard) =>
      affected(
        ['inkwell', 'papier-mâché', '@desk/blotter'].map((name) => ({ id: 'A', name, range: '1' })),
        documents,
        shard,
      ),
  ],
  ['dependents', (shard) => dependents('inkwell@1', documents, { ...shard, latest: false })],
  ['resolve', (shard) => resolve(documents, shard)],
  ['filter --max', (shard) => filterDump(documents, '^1', { ...shard, max: true })],
])('%s gives the whole run in shards', async (name, ask) => {
  const whole = await rowsOf(ask({ onWarning() {} }));
  const shards = await inShards(5, ask);
  expect(shards.flat()).toEqual(whole);
  expect(shards.filter((rows) => rows.length > 0).length).toBeGreaterThan(name.includes('max') ? 0 : 1);
});

test('a shard names the line of the whole file, and an empty one passes a check', async () => {
  const path = folder.write('late.csv', `name,version\n${'pen,1.0.0\n'.repeat(500)}pen,one\n`);
  const last = await semsieve(['filter', '^1', path, '-c', '--shard', '4/4']);
  expect(last.stderr).toContain('late.csv:502: version "one"');
  const empty = await semsieve(['affected', 'ink@1', path, '--fail-if', 'any', '--shard', '2/3000']);
  expect(empty).toEqual({ status: 0, stdout: 'id\tname\tversion\n', stderr: '' });
});

test('under --max, a shard with no rows has the columns of the first', async () => {
  const path = folder.write('sizes.csv', 'name,version,size\npen,1.0.0,7\n');
  const ask = async (shard) =>
    (await semsieve(['filter', '*', path, '--max', '--with', '*', '-o', 'csv', '--shard', shard])).stdout;
  expect([await ask('1/2'), await ask('2/2')]).toEqual([
    'name,version,size\npen,1.0.0,7\n',
    'name,version,size\n',
  ]);
});

test.each(['0/4', '5/4', '2', '1/x'])('--shard %s is refused', async (shard) => {
  const { status, stderr } = await semsieve(['filter', '*', documents, '--shard', shard]);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--shard takes I/N')]);
});
