// Reading a repository runs nothing that it configures, fetches nothing, and changes nothing.

import { chmodSync, existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { semsieve } from '../support/process.js';
import { git, writeRepository } from '../support/repositories.js';
import { treeWriter } from '../support/tree.js';
import { project } from './projects.js';

const writeTree = treeWriter();
const FLAGS = ['--history', '--base=HEAD~'];

/** The first commit has the bad version, and the second does not. */
function repository() {
  const root = writeTree({});
  const attributes = { '.gitattributes': '* filter=spy diff=spy\n' };
  writeRepository(root, [
    { files: { ...project(['pen@1.0.0']), ...attributes } },
    { files: project(['pen@2.0.0']) },
  ]);
  return root;
}

const check = (cwd, flag, env) =>
  semsieve(['audit', 'pen@1.0.0', flag], { cwd, env: { ...process.env, ...env } });

const snapshot = (root) =>
  readdirSync(root, { recursive: true }).map((name) => [name, statSync(join(root, name)).mtimeMs]);

test('no program that the repository configures is run', async () => {
  const root = repository();
  const hooks = writeTree({ 'post-index-change': '#!/bin/sh\ntouch "$0.ran"\n' });
  const spy = join(hooks, 'post-index-change');
  chmodSync(spy, 0o755);
  const keys = [
    'core.fsmonitor',
    'core.pager',
    'diff.external',
    'diff.spy.textconv',
    'diff.spy.command',
    'filter.spy.smudge',
    'filter.spy.clean',
    'core.alternateRefsCommand',
  ];
  for (const key of keys) git(root, ['config', key, spy]);
  git(root, ['config', 'core.hooksPath', hooks]);
  const before = snapshot(root);
  const statuses = [];
  for (const flag of [...FLAGS, '--base=:package.json']) statuses.push((await check(root, flag)).status);
  expect([statuses, existsSync(`${spy}.ran`), snapshot(root)]).toEqual([[1, 0, 2], false, before]);
  // Git itself does run it.
  git(root, ['status']);
  expect(existsSync(`${spy}.ran`)).toBe(true);
});

test.each(['blob:none', 'tree:0'])(
  'a partial clone with %s fetches nothing, and is unread input',
  async (filter) => {
    const [origin, clone] = [repository(), writeTree({})];
    git(origin, ['config', 'uploadpack.allowFilter', 'true']);
    git(clone, ['clone', '--quiet', `--filter=${filter}`, `file://${origin}`, '.']);
    const before = snapshot(clone);
    expect(await check(clone, '--history')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('git cannot read'),
    });
    expect((await check(clone, '--base=HEAD~')).stderr).toContain('git cannot read');
    expect(snapshot(clone)).toEqual(before);
  },
);

test.each(['--output=written', '--all', '-h', 'HEAD~..HEAD', '^HEAD', 'HEAD\nHEAD', 'HEAD^{tree}'])(
  '%j is no revision, and no option',
  async (revision) => {
    const root = repository();
    expect(await check(root, `--base=${revision}`)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('is no commit'),
    });
    expect(existsSync(join(root, 'written'))).toBe(false);
  },
);

test('a replaced commit hides nothing', async () => {
  const root = repository();
  git(root, ['replace', '--graft', 'HEAD']);
  expect((await check(root, '--history')).status).toBe(1);
});

test("the variables of another repository's hook are ignored", async () => {
  const other = writeTree({});
  writeRepository(other, [{ files: project(['pen@2.0.0']) }]);
  expect((await check(repository(), '--history', { GIT_DIR: join(other, '.git') })).status).toBe(1);
});

test.each(FLAGS)('without git, %s says so', async (flag) => {
  const result = await check(repository(), flag, { PATH: writeTree({}) });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('need the `git` command') });
});
