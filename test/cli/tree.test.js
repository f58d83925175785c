import { join } from 'node:path';
import { tree as libraryTree } from 'semsieve/node';
import { describe, expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';
import { treeWriter } from '../support/tree.js';

const folder = temporaryFolder();
const writeTree = treeWriter();
const needs = (dependencies, more) => ({ dependencies, ...more });
const DATA = folder.write(
  'registry.ndjson',
  ndjson([
    packument('ink', { '1.0.0': {}, '1.1.0': {}, '2.0.0': {} }),
    packument('pen', { '1.0.0': needs({ ink: '^1.0.0' }), '1.1.0': needs({ ink: '^1.1.0' }) }),
    packument('easel', { '1.0.0': needs({ pen: '^1.0.0' }) }),
    packument('pad', { '1.0.0': needs({ ink: '^1.0.0' }) }),
    packument('cap', { '1.0.0': { peerDependencies: { ink: '*' } } }),
    packument('case', { '1.0.0': { optionalDependencies: { ink: '2' } } }),
    packument('loose', { '1.0.0': needs({ gone: '1', ink: '^9' }) }),
  ]),
);

async function tree(root, ...flags) {
  const { status, stdout, stderr } = await semsieve(['tree', root, DATA, '-o', 'lines', ...flags]);
  const rows = linesOf(stdout).map((line) => line.split('\t'));
  return { status, stderr, rows, releases: rows.map(([name, version]) => `${name}@${version}`).join(' ') };
}

const project = (manifest, files) => writeTree({ 'package.json': { name: 'app', ...manifest }, ...files });

describe.concurrent('roots', () => {
  test('what a range picks has depth 0, from a dump, an index and the library', async () => {
    const rows = [
      { name: 'easel', version: '1.0.0', depth: 0, path: 'easel@1.0.0' },
      { name: 'ink', version: '1.1.0', depth: 2, path: 'easel@1.0.0 > pen@1.1.0 > ink@1.1.0' },
      { name: 'pen', version: '1.1.0', depth: 1, path: 'easel@1.0.0 > pen@1.1.0' },
    ];
    const index = join(folder.path, 'registry.sieve');
    await semsieve(['index', DATA, '--to', index]);
    for (const data of [DATA, index]) {
      const { stdout, stderr } = await semsieve(['tree', 'easel@1', data, '-o', 'ndjson']);
      expect([linesOf(stdout).map((line) => JSON.parse(line)), stderr]).toEqual([rows, '']);
    }
    const batches = [];
    for await (const batch of libraryTree('easel@1', DATA)) batches.push(batch);
    expect(batches.flat()).toEqual(rows);
  });

  test('a folder has one row for each release, by way of the nearest project', async () => {
    const all = writeTree({
      'a/package.json': { name: 'a', version: '1.0.0', ...needs({ pad: '1' }) },
      'b/package.json': { name: 'b', ...needs({ ink: '1', pad: '1' }) },
    });
    expect((await tree(all)).rows).toEqual([
      ['ink', '1.1.0', '1', 'b > ink@1.1.0'],
      ['pad', '1.0.0', '1', 'a@1.0.0 > pad@1.0.0'],
    ]);
  });

  test("a workspace is not the registry's package of the same name", async () => {
    const root = project(
      { workspaces: ['pen'], ...needs({ pen: '^1' }) },
      { 'pen/package.json': { name: 'pen', version: '1.5.0', ...needs({ ink: '2' }) } },
    );
    expect(await tree(root, '--deny', 'pen@*')).toMatchObject({
      status: 0,
      releases: 'ink@2.0.0',
      stderr: '',
    });
  });

  test.each([
    ['ink@^7', 'ink@^7 cannot be installed: no version in the data matches it'],
    ['gone@1', 'gone@1 cannot be installed: the data does not have this package'],
    ['ink', "as a package it needs a range, as in 'ink@*'"],
    ['ink@>=1, <2', 'invalid range'],
  ])('%s is an error', async (root, message) => {
    expect(await tree(root)).toMatchObject({ status: 2, rows: [], stderr: expect.stringContaining(message) });
  });

  test('edges that cannot be followed are told, and fail --strict', async () => {
    const { status, stderr } = await tree('loose@1');
    expect([status, (await tree('loose@1', '--strict')).status]).toEqual([0, 2]);
    expect(stderr).toContain('loose@1: 1 package (gone)');
    expect(stderr).toContain('loose@1: 1 edge, ink@^9');
  });

  test('a dev dependency that meets a peer stays under --omit dev', async () => {
    const root = project(needs({ cap: '1' }, { devDependencies: { ink: '1.0.0', easel: '1' } }));
    expect((await tree(root, '--omit', 'dev')).releases).toBe('cap@1.0.0 ink@1.0.0');
    expect((await tree(root, '--omit', 'dev,peer')).releases).toBe('cap@1.0.0');
  });
});

describe.concurrent('--deny', () => {
  test('a release that loses a required dependency is passed over, and an optional one is left out', async () => {
    expect((await tree('easel@1', '--deny', 'ink@1.1.0')).releases).toBe('easel@1.0.0 ink@1.0.0 pen@1.0.0');
    expect(await tree('case@1', '--deny', 'ink@2')).toMatchObject({ status: 0, releases: 'case@1.0.0' });
  });

  test('a project that cannot be installed is an error, and the others have their rows', async () => {
    const all = writeTree({
      'a/package.json': { name: 'a', ...needs({ easel: '1' }) },
      'b/package.json': needs({ ink: '2' }),
    });
    const { status, releases, stderr } = await tree(all, '--deny', 'ink@1.1.0', '--deny', 'ink@1.0.0');
    expect([status, releases]).toEqual([2, 'ink@2.0.0']);
    expect(stderr).toContain(
      'cannot be installed: no version of easel@1 is left; easel@1.0.0 > pen@1.1.0 needs ink@^1.1.0, and --deny leaves no version of that',
    );
  });

  test('an entry that cannot be read is an error if the data has its package', async () => {
    const list = (name) =>
      folder.write(`${name}.csv`, `id,name,range\nA,pen,1.1.0\nB,${name},the bad ones\n`);
    expect(await tree('easel@1', '--deny', list('ink'), '-q')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('the input has "ink"'),
    });
    expect((await tree('easel@1', '--deny', list('other'))).status).toBe(0);
  });
});

describe.concurrent('overrides', () => {
  const both = needs({ easel: '1', pad: '1' });
  const SPLIT = 'easel@1.0.0 ink@1.1.0 ink@2.0.0 pad@1.0.0 pen@1.1.0';

  test.each([
    ['npm, at any depth below a parent', { overrides: { easel: { ink: '2' } } }, {}, SPLIT],
    ['Yarn 1, by its path', { resolutions: { 'easel/**/ink': '2' } }, {}, SPLIT],
    [
      'later Yarns',
      { resolutions: { 'pen/ink': '2' } },
      { 'yarn.lock': '__metadata:\n  version: 8\n' },
      SPLIT,
    ],
    ['pnpm', {}, { 'pnpm-workspace.yaml': 'overrides:\n  pen>ink: "2"\n' }, SPLIT],
    [
      'pnpm, to take a dependency away',
      { pnpm: { overrides: { pen: '-' } } },
      {},
      'easel@1.0.0 ink@1.1.0 pad@1.0.0',
    ],
    [
      'npm, which ignores resolutions',
      { resolutions: { ink: '2' } },
      { 'package-lock.json': {} },
      'easel@1.0.0 ink@1.1.0 pad@1.0.0 pen@1.1.0',
    ],
  ])('%s', async (_, fields, files, releases) => {
    const root = project({ ...both, ...fields }, files);
    expect(await tree(root)).toMatchObject({ releases, stderr: '' });
    const { stdout } = await semsieve(['reach', 'ink@2', DATA, '--project', root, '-c']);
    expect(stdout).toBe(releases === SPLIT ? '1\n' : '0\n');
  });

  test("a workspace has its root's", async () => {
    const root = project(
      { workspaces: ['a'], overrides: { ink: '1.0.0' } },
      { 'a/package.json': needs({ pad: '1' }) },
    );
    expect((await tree(join(root, 'a/package.json'))).releases).toBe('ink@1.0.0 pad@1.0.0');
  });
});

test('many ranges on many versions, and a long chain, are walked in linear time', async () => {
  const SIZE = 20_000;
  const versionsOf = (manifestOf) =>
    Object.fromEntries(Array.from({ length: SIZE }, (_, at) => [`1.0.${at}`, manifestOf(at)]));
  const input = ndjson([
    packument(
      'ink',
      versionsOf((at) => (at > 0 ? needs({ ink: `1.0.${at - 1}` }) : {})),
    ),
    packument(
      'pen',
      versionsOf((at) => needs({ ink: `>=1.0.${at}` })),
    ),
  ]);
  const count = async (...flags) =>
    (await semsieve(['tree', 'pen@*', '--pick', 'any', '-c', ...flags], { input })).stdout;
  expect(await count()).toBe(`${2 * SIZE}\n`);
  expect(await count('--deny', `ink@1.0.${SIZE / 2}`)).toBe(`${SIZE}\n`);
}, 60_000);
