// Exit 0 from a check means that everything was checked and nothing was found.

import { join } from 'node:path';
import { audit } from 'semsieve/node';
import { describe, expect, test } from 'vitest';
import { shellWithCommand } from '../support/docs.js';
import { semsieve, temporaryFolder } from '../support/process.js';
import { treeWriter } from '../support/tree.js';

const treeOf = treeWriter();
const bin = temporaryFolder();
const MODES = [[], ['--strict'], ['--allow-unchecked']];
const UNLOCKED = { dependencies: { pen: '^1' } };

function project(folder, packages) {
  const manifest = { dependencies: Object.fromEntries(Object.keys(packages).map((name) => [name, '*'])) };
  const entries = Object.entries(packages).map(([name, version]) => [`node_modules/${name}`, { version }]);
  return {
    [`${folder}/package.json`]: manifest,
    [`${folder}/package-lock.json`]: {
      lockfileVersion: 3,
      packages: { '': manifest, ...Object.fromEntries(entries) },
    },
  };
}

const CLEAN = project('in', { pen: '2.0.0', Nib: '1.0.0', '@desk/wax': '1.0.0', once: '1.0.0' });
const list = (...lines) => ({ 'bad.txt': ['pen@1.0.0', ...lines, ''].join('\n') });

describe.each([
  ['all is checked', CLEAN, [0, 0, 0]],
  ['a project has no lockfile', { ...CLEAN, 'in/demo/package.json': UNLOCKED }, [2, 2, 0]],
  ['a lockfile is outdated', { ...CLEAN, 'in/package.json': { dependencies: { ink: '1' } } }, [2, 2, 0]],
  ['a lockfile is empty', { ...CLEAN, 'in/package-lock.json': '' }, [2, 2, 0]],
  ['there is no project', { 'in/README': '' }, [2, 2, 0]],
  ['a named package has no version', project('in', { pen: 'main' }), [2, 2, 0]],
  ['another package has no version', project('in', { pen: '2.0.0', ink: 'main' }), [0, 2, 0]],
  ['no advisory is about npm', { ...CLEAN, 'bad.txt': 'pkg:pypi/pen@1.0.0\n' }, [2, 2, 0]],
  ['an unread sentence mentions a package', { ...CLEAN, ...list('', 'So is nib 1.0.0.') }, [2, 2, 0]],
  [
    'an unread sentence mentions a scope',
    { ...CLEAN, ...list('', 'So is all of @desk/* from 1.0.0.') },
    [2, 2, 0],
  ],
  ['an unread sentence is about others', { ...CLEAN, ...list('', 'It ran once in quill 1.0.0.') }, [0, 2, 0]],
  ['a capital in a name may be a slip', { ...CLEAN, ...list('Once@1.0.0') }, [2, 2, 0]],
  ['a capital in a name is as the input has it', { ...CLEAN, ...list('Nib@2.0.0') }, [0, 0, 0]],
  ['something is found', { ...project('in', { pen: '1.0.0' }), 'in/demo/package.json': UNLOCKED }, [1, 2, 1]],
])('where %s', (_, files, statuses) => {
  const cwd = treeOf({ ...list(), ...files });

  test.each([[['audit']], [['affected', '--fail-if', 'any']]])(
    '%s exits as the table says',
    async ([command, ...flags]) => {
      const runs = MODES.map((mode) => semsieve([command, 'bad.txt', 'in', ...flags, ...mode], { cwd }));
      expect((await Promise.all(runs)).map(({ status }) => status)).toEqual(statuses);
    },
  );

  test('the library throws where the command exits 2, and SARIF says that the run failed', async () => {
    const outcomes = [{}, { strict: true }, { allowUnchecked: true }].map((options) =>
      audit(join(cwd, 'bad.txt'), join(cwd, 'in'), { ...options, onWarning() {} }).then(
        (findings) => Math.sign(findings.length),
        () => 2,
      ),
    );
    expect(await Promise.all(outcomes)).toEqual(statuses);
    const { stdout } = await semsieve(['audit', 'bad.txt', 'in', '-o', 'sarif'], { cwd });
    expect(JSON.parse(stdout).runs[0].invocations[0].executionSuccessful).toBe(statuses[0] !== 2);
  });
});

test('a bad row of a named package fails a check however many others come first, from an index too', async () => {
  const rows = Array.from({ length: 5000 }, (_, index) => `other-${index},next\n`);
  const cwd = treeOf({
    ...list(),
    'a.csv': `name,version\nnib,1.0.0\n${rows.join('')}`,
    'b.csv': `name,version\nnib,1.0.0\n${rows.join('')}pen,1.0\n`,
  });
  const check = (file) => semsieve(['affected', 'bad.txt', file, '--fail-if', 'any'], { cwd });
  for (const name of ['a', 'b']) await semsieve(['index', `${name}.csv`, '--to', `${name}.sieve`], { cwd });
  expect((await Promise.all(['a.csv', 'a.sieve', 'b.sieve'].map(check))).map(({ status }) => status)).toEqual(
    [0, 0, 2],
  );
  expect(await check('b.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('b.csv:5003: version "1.0" of "pen"'),
  });
});

describe('projects with no lockfile', () => {
  const unlocked = (folders) =>
    Object.fromEntries(folders.map((folder) => [`${folder}/package.json`, UNLOCKED]));
  const names = Array.from({ length: 60 }, (_, index) => `p${index}`);
  const cwd = treeOf({
    ...project('.', { pen: '2.0.0' }),
    ...project('demos/locked', { pen: '2.0.0' }),
    ...Object.fromEntries(names.map((name) => [`packages/${name}/package.json`, {}])),
    ...unlocked([...names.map((name) => `examples/${name}`), "demos/[it's] new"]),
    ...unlocked(names.flatMap((name) => [`packages/${name}/fixtures/a`, `packages/${name}/fixtures/b`])),
  });

  test('are told of by folder, with excludes that clear them and keep every lockfile', async () => {
    const { status, stderr } = await semsieve(['audit', 'pen@1'], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringContaining('examples (60 projects)')]);
    expect(stderr.split('\n').length).toBeLessThan(16);
    const [excludes] = /--exclude .*/.exec(stderr);
    expect(excludes.split('--exclude').length - 1).toBe(3);
    const cleared = await shellWithCommand(bin, `semsieve audit 'pen@2' -c --strict ${excludes}`, { cwd });
    expect(cleared).toEqual({ status: 1, stdout: '2\n', stderr: '' });
  });

  test('are all named under --list-unchecked', async () => {
    const { stderr } = await semsieve(['audit', 'pen@1', '--list-unchecked'], { cwd });
    expect(stderr.match(/package\.json: this project has no lockfile/g).length).toBe(181);
  });

  test('are not left out by a glob that the shell has expanded', async () => {
    expect(
      await shellWithCommand(bin, 'semsieve audit pen@2 --allow-unchecked --exclude examples/*', { cwd }),
    ).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('did the shell expand a glob?'),
    });
  });
});
