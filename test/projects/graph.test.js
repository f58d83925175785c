import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Kind } from '../../dist/kernel/rows.js';
import { readProject } from '../../dist/projects/read.js';
import { FORMS } from '../support/inventories.js';
import { formatOf, installedBy, shopFile } from '../support/inventory-reader.js';
import { linesOf, semsieve } from '../support/process.js';
import { treeWriter } from '../support/tree.js';

const treeOf = treeWriter();
const KINDS = Object.fromEntries(Object.entries(Kind).map(([name, kind]) => [kind, name]));

/** The first file is the lockfile. Each edge is `from kind name@spec version`. */
async function read(files) {
  const path = join(treeOf(files), Object.keys(files)[0]);
  const text = readFileSync(path, 'utf8');
  const { graph, gaps } = await readProject(formatOf(text), text, dirname(path));
  const edges = graph.nodes.flatMap(({ name, edges }) =>
    edges.map(
      (edge) =>
        `${name} ${KINDS[edge.kind] ?? '?'} ${edge.name}@${edge.spec ?? '?'} ${edge.to?.version ?? '-'}`,
    ),
  );
  return { edges, reasons: gaps.map(({ reason }) => reason) };
}

const NIB = { name: 'nib', folder: 'nib', version: '1.5.0', needs: [] };
const PEN = { name: 'pen', folder: 'pen', version: '1.4.0', needs: [NIB] };
const LOCKFILES = [
  'npm 1',
  'npm 3',
  'Yarn classic',
  'Yarn Berry',
  'pnpm 5',
  'pnpm 6',
  'pnpm 9',
  'Bun',
  'Deno 3',
  'Deno 5',
];
const projectOf = (form, manifest) => ({
  [FORMS[form].file]: FORMS[form].write([PEN, NIB]),
  'package.json': { name: 'shop', ...manifest },
});

describe.each(LOCKFILES)('%s', (form) => {
  test('takes the kinds and ranges of its roots from the manifest', async () => {
    const { edges, reasons } = await read(projectOf(form, { devDependencies: { pen: '^1.4.0' } }));
    const inner = /pnpm|Deno/.test(form) ? '?' : '^1.5.0';
    expect([edges.sort(), reasons]).toEqual([
      [`pen prod nib@${inner} 1.5.0`, 'shop dev pen@^1.4.0 1.4.0'],
      [],
    ]);
  });

  test('is out of date if the manifest does not admit what is locked', async () => {
    const { reasons } = await read(projectOf(form, { dependencies: { pen: '^2.0.0' } }));
    expect(reasons).toEqual([
      expect.stringContaining('the project asks for "pen@^2.0.0", but pen@1.4.0 is locked'),
    ]);
  });

  test('is out of date if the manifest asks for more', async () => {
    const { reasons } = await read(projectOf(form, { dependencies: { pen: '^1.4.0', wax: '1' } }));
    expect(reasons).toEqual([expect.stringContaining('"wax@1", which has no entry')]);
  });
});

test.each([
  ['npm 3', { overrides: { pen: '1.4.0' } }],
  ['npm 3', { overrides: { pen: { '.': '~1.4' } } }],
  ['Yarn Berry', { resolutions: { pen: '^1.4.0' } }],
])('in %s, %j stands in for the range', async (form, more) => {
  expect((await read(projectOf(form, { dependencies: { pen: '^2.0.0' }, ...more }))).reasons).toEqual([]);
});

test('of the lists that have one name, npm takes dev and Yarn prod, and neither the peer', async () => {
  const list = { pen: '^1.4.0' };
  const manifest = { dependencies: list, devDependencies: list, peerDependencies: { pen: '^9' } };
  const followed = async (form) =>
    (await read(projectOf(form, manifest))).edges.filter((edge) => /^shop.*\d$/.test(edge));
  expect(await followed('npm 3')).toEqual(['shop dev pen@^1.4.0 1.4.0']);
  expect(await followed('Yarn classic')).toEqual(['shop prod pen@^1.4.0 1.4.0']);
});

test('classic Yarn has no entry for a workspace, which only the manifests can tell from a lost one', async () => {
  const lock =
    '# yarn lockfile v1\n\nplugin@^1.0.0:\n  version "1.0.0"\n  dependencies:\n    core "^1.0.0"\n';
  const files = {
    'yarn.lock': lock,
    'package.json': { workspaces: ['packages/[a-c]*'], dependencies: { plugin: '^1.0.0' } },
    'packages/core/package.json': { name: 'core', version: '1.2.0' },
  };
  expect(await read(files)).toEqual({
    edges: expect.arrayContaining(['plugin prod core@^1.0.0 1.2.0']),
    reasons: [],
  });
  await expect(installedBy(lock)).rejects.toThrow('"core@^1.0.0", which has no entry');
});

test('Berry marks optional edges apart, and keeps its catalogs in its settings', async () => {
  const lock = FORMS['Yarn Berry']
    .write([PEN, NIB])
    .replace('pen: "npm:^1.4.0"', 'pen: "catalog:"')
    .replace('nib: "npm:^1.5.0"', '$&\n  dependenciesMeta:\n    nib:\n      optional: true');
  const files = {
    'yarn.lock': lock,
    '.yarnrc.yml': 'catalog:\n  pen: ^1.4.0\n',
    'package.json': { dependencies: { pen: 'catalog:' } },
  };
  expect(await read(files)).toEqual({
    edges: ['pen optional nib@^1.5.0 1.5.0', 'shop prod pen@^1.4.0 1.4.0'],
    reasons: [],
  });
});

test("Lerna keeps a repository's own packages out of each one's lockfile", async () => {
  const files = {
    'packages/a/package-lock.json': FORMS['npm 1'].write([NIB]),
    'packages/a/package.json': { dependencies: { nib: '^1', part: '^1' } },
    'packages/b/package.json': { name: 'part' },
  };
  expect((await read(files)).reasons).toHaveLength(1);
  expect((await read({ ...files, 'lerna.json': {} })).reasons).toEqual([]);
});

test.each([
  ['common/config/rush', '../../apps/web'],
  ['common/config/subspaces/site', '../../../apps/web'],
])("Rush's lockfile in %s covers its projects", async (place, importer) => {
  const files = (range) => ({
    [`${place}/pnpm-lock.yaml`]: FORMS['pnpm 9'].write([NIB]).replace('  .:', `  .: {}\n\n  ${importer}:`),
    'rush.json': {},
    'apps/web/package.json': { name: 'web', dependencies: { nib: range } },
  });
  const ask = (range) => semsieve(['filter', '*', '.', '-c', '--strict'], { cwd: treeOf(files(range)) });
  expect(await ask('^1')).toEqual({ status: 0, stdout: '1\n', stderr: '' });
  expect(await ask('^2')).toMatchObject({ status: 2, stderr: expect.stringContaining('"nib@^2"') });
});

test('npm writes an optional package that it did not install with no version', async () => {
  const packages = {
    'node_modules/a': { version: '1.0.0', optionalDependencies: { b: '1' } },
    'node_modules/b': { optional: true },
  };
  expect(await installedBy({ lockfileVersion: 3, packages })).toEqual(['a@1.0.0']);
});

test.each([
  'npm-ls.json',
  'npm-cyclonedx.json',
  'cyclonedx-npm.json',
  'npm-spdx.json',
  'deno.json',
  'pnpm-5.yaml',
  'pnpm-12.yaml',
])('%s has the edges that were picked', async (file) => {
  const { edges } = await read({ file: shopFile(file) });
  expect(edges.filter((edge) => /^quill-pen /.test(edge))).toEqual([
    expect.stringMatching(/ nib@\? 1\.0\.0$/),
  ]);
});

test('reach follows what pnpm picked, and says that it is no audit', async () => {
  const cwd = treeOf(projectOf('pnpm 9', { version: '1.0.0', dependencies: { pen: '^1.4.0' } }));
  const { stdout, stderr } = await semsieve(
    ['reach', 'nib@1.5.0', 'pnpm-lock.yaml', '--project', '.', '-o', 'lines'],
    { cwd },
  );
  expect(linesOf(stdout)).toEqual(['shop\t1.0.0\t2\tshop@1.0.0 > pen@1.4.0 > nib@1.5.0']);
  expect(stderr).toMatch(/afresh.*semsieve audit.*for 1 edge it records/s);
});
