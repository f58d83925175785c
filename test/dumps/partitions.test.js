import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { indexOf } from '../support/indexes.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
let trees = 0;

function treeOf(files) {
  const root = `tree-${trees++}`;
  for (const [path, content] of Object.entries(files)) folder.write(`${root}/${path}`, content);
  return join(folder.path, root);
}

const WRITERS = {
  csv: (rows) =>
    [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells.join()}\n`).join(''),
  json: ndjson,
};

/** As DuckDB's PARTITION_BY names its folders. */
function partitioned(rows, headings, format) {
  const shards = {};
  for (const row of rows) {
    const cellOf = (heading) =>
      row[heading] === null ? '__HIVE_DEFAULT_PARTITION__' : encodeURIComponent(row[heading]);
    const path = [
      ...headings.map((heading) => `${encodeURIComponent(heading)}=${cellOf(heading)}`),
      'data_0',
    ].join('/');
    shards[path] ??= [];
    shards[path].push(Object.fromEntries(Object.entries(row).filter(([key]) => !headings.includes(key))));
  }
  return treeOf(
    Object.fromEntries(Object.entries(shards).map(([path, own]) => [path, WRITERS[format](own)])),
  );
}

const VERSIONS = [
  ['NPM', '@desk', 'pen', '1.0.0+b', true, '2024-01-02 03:04:05.678'],
  ['NPM', null, 'nib', '2.0.0', null, null],
  ['NPM', 'desk', 'pad', '1.0.0', false, '2024-01-01'],
  ['PYPI', null, 'ink', '1.0.0', false, '2024-01-01'],
].map(([System, scope, name, version, deprecated, time]) => ({
  System,
  scope,
  name,
  version,
  deprecated,
  'published at': time,
}));
const EDGES = [
  ['app', '1.0.0', 'nib', '>=1 <3', 'dev', false],
  ['app', '1.0.0', '@desk/pen', '', null, true],
  ['app', '2.0.0', 'nib', '^2', 'peer', false],
].map(([dependent, version, name, range, kind, optional]) => ({
  dependent,
  dependent_version: version,
  name,
  range,
  kind,
  optional,
}));
const TURNED = EDGES.map(({ dependent, dependent_version, name, range, kind }) => ({
  name: dependent,
  version: dependent_version,
  dependency: name,
  range,
  type: kind,
}));

const indexBytes = async (...args) =>
  readFileSync(await indexOf(folder, `${trees++}.sieve`, [...args, '--strict']));

async function ask(...args) {
  const { status, stdout, stderr } = await semsieve([...args, '--strict']);
  return { status, rows: linesOf(stdout), stderr };
}
const clean = (rows) => ({ status: 0, rows, stderr: '' });

describe.concurrent('a partition gives the index that its column gives', () => {
  const both = (rows, ...lists) =>
    lists.flatMap((headings) => ['csv', 'json'].map((format) => [format, headings, rows]));
  test.each([
    ...both(VERSIONS, ['System', 'scope'], ['name'], ['version'], ['deprecated', 'published at']),
    ...both(EDGES, ['kind', 'optional'], ['name'], ['dependent', 'dependent_version']),
    ...both(TURNED, ['name', 'version', 'type']),
    ['csv', ['range'], EDGES],
    ['csv', ['dependency'], TURNED],
  ])('%s by %j', async (format, headings, rows) => {
    expect(await indexBytes(partitioned(rows, headings, format))).toEqual(
      await indexBytes(partitioned(rows, [], 'csv')),
    );
  });

  test.each([
    ['versions', VERSIONS],
    ['edges', EDGES],
  ])("DuckDB's Parquet of %s", async (name, rows) => {
    const shards = `test/fixtures/parquet/partitioned/${name}`;
    expect(await indexBytes(shards)).toEqual(await indexBytes(partitioned(rows, [], 'csv')));
  });
});

describe.concurrent('partitions', () => {
  const edge = (name) => `dependent,dependent_version,name,range\n${name},1.0.0,ink,1\n`;

  test('keep reach off dev edges, in a folder and in files that are given one by one', async () => {
    const tree = treeOf({
      'kind=dev/deeper/a.csv': edge('pad'),
      'kind=dev/a.csv': edge('nib'),
      'kind=prod/a.csv': edge('pen'),
    });
    const versions = folder.write('ink.txt', 'ink@1.0.0\n');
    const files = ['kind=dev/a.csv', 'kind=prod/a.csv'].map((path) => join(tree, path));
    for (const given of [[tree], files, [join(tree, 'kind=dev'), files[1]]])
      expect(await ask('reach', 'ink@1.0.0', versions, ...given, '-c')).toEqual(clean(['1']));
  });

  test.each([
    ['name=%40desk%2Fpen/a.csv', 'version,size\n1.0.0,5\n', [], '@desk/pen@1.0.0'],
    ['name=pen/a.csv', '1.0.0,2024-01-01\n', [], 'pen@1.0.0'],
    ['version=1.0.0%2Bb/a.json', '{"name":"pen"}\n', [], 'pen@1.0.0+b'],
    ['id=pen/a.csv', 'version\n1.0.0\n', ['--name-column', 'id'], 'pen@1.0.0'],
    ['id=pen/a.txt', '1.0.0\n', ['--name-column', 'id'], 'pen@1.0.0'],
    ['id=pen/a.json', '{"version":"1.0.0"}\n', ['--name-column', 'id'], 'pen@1.0.0'],
    ['name=pen/a.json', '{"_id":"a1","version":"1.0.0"}\n', [], 'pen@1.0.0'],
    ['name=web/a.txt', 'pen@1.0.0\n', [], 'pen@1.0.0'],
    ['name=web/name=pen/a.txt', '1.0.0\n', [], 'pen@1.0.0'],
    ['version=2/a.txt', 'pen@1.0.0\n', [], 'pen@1.0.0'],
    ['date=20250908/a.json', ndjson([packument('pen', { '1.0.0': {} })]), [], 'pen@1.0.0'],
  ])('say which release a row is: %s', async (path, content, flags, row) => {
    expect(await ask('filter', '*', treeOf({ [path]: content }), ...flags)).toEqual(clean([row]));
  });

  test("give way to a shard's own column, and mean nothing far above a given file", async () => {
    const tree = treeOf({
      'name=web/a.csv': 'name,version\npen,1.0.0\n',
      'type=rust/app/b.txt': 'nib@1.0.0\n',
    });
    const files = ['name=web/a.csv', 'type=rust/app/b.txt'].map((path) => join(tree, path));
    expect(await ask('filter', '*', ...files, '-o', 'lines')).toEqual(clean(['pen@1.0.0', 'nib@1.0.0']));
  });

  test.each([
    ['date=20250908/a.csv', 'name,version\npen,1.0.0\n'],
    ['name=web/a.csv', 'pen,1.0.0\n'],
    ['dependency=ink/a.json', '{"name":"pen","version":"1.0.0","range":"1"}\n'],
    [
      'kind=dev/a.json',
      '{"name":"pen","version":"1.0.0","Dependencies":[{"Name":"ink","Requirement":"1"}]}\n',
    ],
    ['deprecated=true/a.json', ndjson([packument('pen', { '1.0.0': {} })])],
  ])('that cannot be applied are unread: %s', async (path, content) => {
    const tree = treeOf({ [path]: content });
    expect(await ask('index', tree, '--to', `${tree}.sieve`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`the partition "${path.split('/')[0]}" was not applied`),
    });
  });
});
