import { renameSync } from 'node:fs';
import { join, normalize } from 'node:path';
import { audit } from 'semsieve/node';
import { expect, test } from 'vitest';
import { linesOf, semsieve } from '../support/process.js';
import { git, writeRepository } from '../support/repositories.js';
import { treeWriter } from '../support/tree.js';
import { deleted, project } from './projects.js';

const writeTree = treeWriter();
const inputs = writeTree({
  'advisories.csv': 'id,name,range\nPEN-1,pen,<2\nINK-1,ink,<2\n',
  'expired.csv': 'id,until\nPEN-1,2020-01-01\n',
});
const ADVISORIES = join(inputs, 'advisories.csv');

function repository(...commits) {
  const root = writeTree({});
  writeRepository(
    root,
    commits.map((files) => ({ files })),
  );
  return root;
}

async function gate(root, ...args) {
  const result = await semsieve(['audit', ADVISORIES, '--base', 'HEAD~', ...args], { cwd: root });
  const rows = linesOf(result.stdout)
    .slice(1)
    .map((line) => line.split('\t'));
  return { ...result, found: rows.map(([file, id]) => `${normalize(file)} ${id}`) };
}

test.each([
  ['a package that is added is new', ['pen@1.0.0'], ['pen@1.0.0', 'ink@1.0.0'], ['INK-1']],
  ['another covered version is not', ['pen@1.0.0'], ['pen@1.1.0'], []],
  ['a move from dev to prod is new', ['pen@1.0.0 dev'], ['pen@1.0.0'], ['PEN-1']],
  ['a move from prod to dev is not', ['pen@1.0.0'], ['pen@1.0.0 dev'], []],
])('%s', async (_, before, after, ids) => {
  const root = repository(project(before), project(after));
  expect(await gate(root)).toMatchObject({
    status: ids.length,
    stderr: '',
    found: ids.map((id) => `package-lock.json ${id}`),
  });
  expect((await audit(ADVISORIES, root, { base: 'HEAD~' })).map(({ id }) => id)).toEqual(ids);
});

test('the old and the fixed findings are counted, also those of a deleted lockfile', async () => {
  const tool = project(['ink@1.0.0'], { folder: 'tool/' });
  const root = repository(
    { ...project(['pen@1.0.0', 'ink@1.0.0']), ...tool },
    { ...project(['pen@1.0.0']), ...deleted(tool) },
  );
  expect((await gate(root, '-o', 'text')).stdout).toMatch(/1 not new,\s2 fixed/);
});

test('an expired acceptance fails, although its finding is old', async () => {
  const result = await gate(repository(project(['pen@1.0.0']), {}), '--accept', join(inputs, 'expired.csv'));
  expect(result).toMatchObject({ status: 1, found: ['package-lock.json PEN-1'] });
});

test('a renamed lockfile is followed, committed or not, but a copy is new', async () => {
  const [before, after] = ['a/', 'b/'].map((folder) => project(['pen@1.0.0'], { folder }));
  const root = repository(before, { ...deleted(before), ...after });
  expect(await gate(root)).toMatchObject({ status: 0, stderr: '' });
  renameSync(join(root, 'b'), join(root, 'c'));
  expect((await gate(root, 'c/package-lock.json')).status).toBe(0);
  expect((await gate(repository(before, after))).found).toEqual(['b/package-lock.json PEN-1']);
});

test('a lockfile that was excluded at the base does not make a finding old', async () => {
  const [before, after] = ['examples/a/', 'app/'].map((folder) => project(['pen@1.0.0'], { folder }));
  const root = repository(before, { ...deleted(before), ...after });
  expect((await gate(root, '--exclude', 'examples')).found).toEqual(['app/package-lock.json PEN-1']);
});

test('nor does one that cannot be read there', async () => {
  const files = project(['pen@1.0.0']);
  const root = repository({ ...files, 'package-lock.json': files['package-lock.json'].slice(0, -9) }, files);
  expect(await gate(root)).toMatchObject({ status: 1, stderr: expect.stringContaining('count as new') });
});

test('nor does a scope that was unknown because the manifest was broken', async () => {
  const files = project(['pen@1.0.0'], { form: 'Yarn classic' });
  expect((await gate(repository({ ...files, 'package.json': '{' }, files))).found).toEqual([
    'yarn.lock PEN-1',
  ]);
});

test('old findings do not excuse unchecked input', async () => {
  const files = project(['pen@1.0.0']);
  expect((await gate(repository({ ...files, 'tool/package.json': files['package.json'] }, {}))).status).toBe(
    2,
  );
});

test('a submodule is compared with the commit that the base records for it', async () => {
  const root = repository({ 'README.md': 'Hello' });
  const inner = repository(project(['pen@1.0.0']), project(['pen@1.0.0', 'ink@1.0.0']), {});
  git(root, ['clone', '--quiet', inner, 'vendor']);
  for (const revision of ['origin/main~2', 'origin/main']) {
    git(join(root, 'vendor'), ['checkout', '--quiet', revision]);
    git(root, ['add', 'vendor']);
    git(root, ['commit', '--quiet', '--message=Move the submodule']);
  }
  expect((await gate(root)).found).toEqual(['vendor/package-lock.json INK-1']);
});

test('an unknown revision is an error that mentions shallow checkouts', async () => {
  expect(await gate(repository(project(['pen@2.0.0'])))).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('shallow checkout'),
  });
});

test('a file outside any repository, or in a pipe, is an error', async () => {
  const folder = writeTree(project(['pen@2.0.0']));
  expect(await gate(folder)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('in a git repository'),
  });
  expect(await gate(folder, '-')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('from a stream'),
  });
});
