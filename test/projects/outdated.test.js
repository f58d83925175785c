// What a lockfile does not reflect, and what it cannot show.

import { describe, expect, test } from 'vitest';
import { FORMS } from '../support/inventories.js';
import { linesOf, semsieve } from '../support/process.js';
import { link, treeWriter } from '../support/tree.js';

const treeOf = treeWriter();
const NIB = { name: 'nib', folder: 'nib', version: '1.5.0', needs: [] };
const PEN = { name: 'pen', folder: 'pen', version: '1.4.0', needs: [NIB] };
const lockOf = (form) => FORMS[form].write([PEN, NIB]);
const projectOf = (form, fields, lock = lockOf(form)) => ({
  [FORMS[form].file]: lock,
  'package.json': { name: 'shop', dependencies: { pen: '^1.4.0' }, ...fields },
});

async function audit(files, target = 'absent@1', ...flags) {
  const { stdout, ...rest } = await semsieve(['audit', target, '-o', 'ndjson', ...flags], {
    cwd: treeOf(files),
  });
  return { ...rest, findings: linesOf(stdout).map((line) => JSON.parse(line)) };
}
const CLEAN = { status: 0, stderr: '' };
const refused = (words) => ({ status: 2, stderr: expect.stringContaining(words) });

describe('an override', () => {
  test.each([
    ['npm 3', { overrides: { pen: { nib: '1.6.0' } } }],
    ['npm 3', { overrides: { 'nib@<1.6.0': '1.6.0' } }],
    ['npm 3', { overrides: { nib: 'npm:other@1.5.0' } }],
    ['npm 1', { overrides: { nib: 'github:desk/nib' } }],
    ['pnpm 9', { pnpm: { overrides: { 'pen@1>nib': '1.6.0' } } }],
    ['pnpm 9', { resolutions: { nib: '-' } }],
    ['Yarn classic', { resolutions: { 'pen/nib': '1.6.0' } }],
    ['Yarn Berry', { resolutions: { 'nib@^1.5.0': '1.6.0' } }],
    ['Bun', { resolutions: { nib: '1.6.0' } }],
    ['Deno 5', { overrides: { pen: { nib: '1.6.0' } } }],
  ])('that %s has not locked makes the file outdated: %j', async (form, fields) => {
    expect(await audit(projectOf(form, fields))).toMatchObject(refused('through an override'));
  });

  test.each([
    ['npm 3', { overrides: { nib: '~1.5', other: { nib: '9' }, absent: '1' } }],
    ['npm 3', { overrides: { 'nib@1.6.0': '1.6.1' } }],
    ['pnpm 9', { pnpm: { overrides: { 'pen@2>nib': '1.6.0' } }, overrides: { nib: '9' } }],
    ['Yarn classic', { resolutions: { '**/pen/nib': '^1.5.0', 'nib@1': '9' } }],
    ['Yarn Berry', { resolutions: { 'nib@^1': '9', '**/nib': '9' } }],
  ])('that would change nothing in %s is quiet: %j', async (form, fields) => {
    expect(await audit(projectOf(form, fields))).toMatchObject(CLEAN);
  });

  test.each([
    ['npm 3', lockOf('npm 3').replaceAll('^1.5.0', '^2.0.0'), 'nib@^2.0.0'],
    ['Yarn classic', lockOf('Yarn classic').replaceAll('^1.5.0', '^2.0.0'), 'nib@^2.0.0'],
    ['pnpm 9', `${lockOf('pnpm 9')}\noverrides:\n  nib: 1.5.0\n`, 'no longer has'],
  ])('that was dropped since %s locked it does too', async (form, lock, words) => {
    expect(await audit(projectOf(form, {}, lock))).toMatchObject(refused(words));
  });

  test('of classic Yarn needs an entry even if nothing asks for it', async () => {
    expect(await audit(projectOf('Yarn classic', { resolutions: { wax: '1' } }))).toMatchObject(
      refused('"wax@1"'),
    );
  });

  test("of classic Yarn does not hold the project's own dependency", async () => {
    const files = projectOf('Yarn classic', {
      resolutions: { pen: '^1.0.0' },
      dependencies: { pen: '1.4.0' },
    });
    expect((await audit(files, 'pen@<1.4.1')).findings).toMatchObject([{ held_by: ['shop (1.4.0)'] }]);
  });
});

test.each(['npm 1', 'npm 3', 'pnpm 9', 'Yarn classic', 'Yarn Berry', 'Bun'])(
  'an optional dependency that %s has not locked makes the file outdated',
  async (form) => {
    expect(await audit(projectOf(form, { optionalDependencies: { wax: '1' } }))).toMatchObject(
      refused('"wax@1"'),
    );
  },
);

test('an optional dependency that the tool has seen and left out does not', async () => {
  const fields = { optionalDependencies: { wax: '1' } };
  const lock = JSON.parse(lockOf('npm 3'));
  Object.assign(lock.packages[''], fields);
  expect(await audit(projectOf('npm 3', fields, lock))).toMatchObject(CLEAN);
  const ignoring = `${lockOf('pnpm 9')}\nignoredOptionalDependencies:\n  - wa*\n`;
  expect(await audit(projectOf('pnpm 9', fields, ignoring))).toMatchObject(CLEAN);
});

describe('a dev dependency that is in another list too', () => {
  const devDependencies = { pen: '^1.4.0' };

  test('is in production for Bun, even as a peer', async () => {
    const files = projectOf('Bun', { dependencies: {}, devDependencies, peerDependencies: { pen: '*' } });
    expect((await audit(files, 'nib@1')).findings).toMatchObject([{ scope: 'prod' }]);
  });

  test('must meet the other range in Bun, and leaves that range unlocked in Berry', async () => {
    const fields = { dependencies: { pen: '>=1.0.0' }, devDependencies };
    expect(await audit(projectOf('Bun', { ...fields, dependencies: { pen: '2' } }))).toMatchObject(
      refused('pen@2'),
    );
    expect(await audit(projectOf('Yarn Berry', fields))).toMatchObject(refused('has no entry'));
    expect(await audit(projectOf('Yarn Berry', { devDependencies }))).toMatchObject(CLEAN);
  });
});

test('in Bun, a peer may get a version in production that only a dev dependency has locked', async () => {
  const lock = {
    lockfileVersion: 1,
    workspaces: { '': {} },
    packages: {
      pen: ['pen@1.4.0', '', { peerDependencies: { nib: '*' } }],
      nib: ['nib@1.0.0', '', {}],
      tip: ['nib@2.0.0', '', {}],
    },
  };
  const files = projectOf('Bun', { devDependencies: { tip: 'npm:nib@2' } }, lock);
  expect((await audit(files, 'nib@2')).findings).toMatchObject([{ scope: 'prod' }]);
});

describe('Deno', () => {
  const lock = (workspace, more) => ({
    version: '5',
    specifiers: { 'npm:nib@1': '1.5.0', 'jsr:@desk/pen@1': '1.0.0' },
    npm: { 'nib@1.5.0': {} },
    workspace: { packageJson: { dependencies: ['npm:nib@1'] }, ...workspace },
    ...more,
  });
  const project = (files) => ({
    'package.json': { devDependencies: { nib: '1' } },
    'deno.lock': lock(),
    ...files,
  });

  test.each([
    ['dev', {}],
    ['prod', { 'deno.lock': lock({ dependencies: ['npm:nib@1'] }) }],
    ['prod', { 'deno.jsonc': { scopes: { './a/': { 'nib/': 'npm:/nib@^1.0.0/' } } } }],
    ['prod', { 'deno.lock': lock({}, { jsr: { '@desk/pen@1.0.0': { dependencies: ['npm:nib'] } } }) }],
  ])('has a dev dependency as %s with %j', async (scope, files) => {
    expect((await audit(project(files), 'nib@1')).findings).toMatchObject([{ scope }]);
  });

  test.each(['npm:wax@1', 'npm:nib@2', 'jsr:@desk/ink@1'])(
    'has not locked the import %s',
    async (address) => {
      expect(await audit(project({ 'deno.json': { imports: { a: address } } }))).toMatchObject(
        refused(address.slice(4)),
      );
    },
  );

  test("needs its own lockfile for its imports, even beside npm's", async () => {
    const files = { ...projectOf('npm 3'), 'deno.json': { imports: { a: 'npm:wax@1' } } };
    expect(await audit(files)).toMatchObject(refused('deno.json'));
  });
});

describe('in a folder', () => {
  test('a package.json that has only a peer on the package around it needs no lockfile', async () => {
    const files = (name) => ({
      ...projectOf('npm 3'),
      'dist/hooks/package.json': { peerDependencies: { [name]: '*' } },
    });
    expect(await audit(files('shop'))).toMatchObject(CLEAN);
    expect(await audit(files('wax'))).toMatchObject(refused('no lockfile'));
  });

  test("an installer's marker does not make a project pass for node_modules", async () => {
    expect(await audit({ ...projectOf('pnpm 9'), '.modules.yaml': '' }, 'nib@1')).toMatchObject({
      status: 1,
    });
  });

  test('what `npm ls` prints stands in for a lockfile only if it has all of that project', async () => {
    const pen = { version: '1.4.0', overridden: false };
    const files = (name, dependencies) => ({
      'tree.json': { name, dependencies: { pen: { version: '1.4.0', resolved: '', ...pen } } },
      'package.json': { name: 'shop', dependencies },
    });
    expect(await audit(files('shop', { pen: '1' }))).toMatchObject(CLEAN);
    expect(await audit(files('site', { pen: '1' }))).toMatchObject({ status: 2 });
    expect(await audit(files('shop', { pen: '1', wax: '1' }))).toMatchObject({ status: 2 });
  });

  test('classic Yarn installs a workspace from the root, whatever lockfile is left in it', async () => {
    const files = {
      'yarn.lock': lockOf('Yarn classic'),
      'package.json': { workspaces: ['tool'] },
      'tool/package.json': { name: 'tool', dependencies: { pen: '^1.4.0' } },
      'tool/yarn.lock': '# yarn lockfile v1\n\npen@^0.1.0:\n  version "0.1.0"\n',
    };
    expect(await audit(files, 'nib@1')).toMatchObject({
      stderr: '',
      findings: [{ path: ['tool', 'pen@1.4.0', 'nib@1.5.0'] }],
    });
  });
});

test("a package's own shrinkwrap holds all below it, and no override reaches there", async () => {
  const packages = {
    'node_modules/pen': { version: '1.4.0', hasShrinkwrap: true, dependencies: { nib: '^1' } },
    'node_modules/pen/node_modules/nib': { version: '1.5.0' },
  };
  const files = projectOf('npm 3', { overrides: { nib: '1.6.0' } }, { lockfileVersion: 3, packages });
  expect(await audit(files, 'nib@<1.6.0')).toMatchObject({
    stderr: '',
    findings: [{ action: 'held', held_by: ['pen@1.4.0 (shrinkwrap)'] }],
  });
});

test.each([
  ['test', 'dev'],
  ['runtime', 'prod'],
  ['other', null],
])("SPDX's scope %s is %s", async (lifecycle, scope) => {
  const graph = [
    { rootElement: ['shop'] },
    { type: 'software_Package', spdxId: 'shop', name: 'shop' },
    { type: 'software_Package', spdxId: 'nib', name: 'nib', software_packageUrl: 'pkg:npm/nib@1.0.0' },
    { relationshipType: 'dependsOn', from: 'shop', to: ['nib'], scope: lifecycle },
  ];
  const files = {
    'bom.json': { '@context': 'https://spdx.org/rdf/3.0.1/spdx-context.jsonld', '@graph': graph },
  };
  expect((await audit(files, 'nib@1')).findings).toMatchObject([{ scope }]);
});

describe('an installed copy', () => {
  const at = (path, version, name = 'nib') => ({ [`${path}/package.json`]: { name, version } });
  const reinstall = (file) => [{ file, version: '1.0.0', action: 'reinstall', scope: null }];

  test.each([
    'node_modules/nib',
    'node_modules/pen/node_modules/nib',
    'node_modules/@desk/alias',
    'node_modules/.pnpm/nib@1.0.0/node_modules/nib',
  ])('that is not locked is reported from %s', async (path) => {
    const files = { ...projectOf('npm 3'), ...at(path, '1.0.0') };
    expect((await audit(files, 'nib@1.0.0', '--omit', 'dev')).findings).toMatchObject(
      reinstall('node_modules'),
    );
  });

  test('is reported once, and not at all if it is locked', async () => {
    const files = { ...projectOf('npm 3'), ...projectOf('pnpm 9'), ...at('node_modules/nib', '1.0.0') };
    expect((await audit(files, 'nib@1.0.0')).findings).toHaveLength(1);
    expect((await audit(files, 'nib@1.0.0', '.', 'node_modules')).findings).toHaveLength(1);
    const locked = { ...projectOf('npm 3'), ...at('node_modules/nib', '1.5.0') };
    expect((await audit(locked, 'nib@1')).findings).toMatchObject([{ action: 'no-fix' }]);
  });

  test("is sought in workspaces, and not in another project's folder", async () => {
    const files = {
      ...projectOf('Yarn classic', { workspaces: ['tool'] }),
      ...at('tool', '1.0.0', 'tool'),
      ...at('tool/node_modules/nib', '1.0.0'),
      ...at('other/node_modules/nib', '1.0.1'),
      'node_modules/other': link('../other'),
    };
    expect((await audit(files, 'nib@~1.0', 'yarn.lock')).findings).toMatchObject(
      reinstall('tool/node_modules'),
    );
  });

  test('shows that classic Yarn has a dev dependency in production, as a peer', async () => {
    const lock = '# yarn lockfile v1\n\npen@^1.4.0:\n  version "1.4.0"\n\nnib@1:\n  version "1.5.0"\n';
    const files = projectOf('Yarn classic', { devDependencies: { nib: '1' } }, lock);
    const pen = (fields) => ({
      'node_modules/pen/package.json': { name: 'pen', version: '1.4.0', ...fields },
    });
    const scopeWith = async (fields) =>
      (await audit({ ...files, ...pen(fields) }, 'nib@1')).findings[0].scope;
    expect([await scopeWith({}), await scopeWith({ peerDependencies: { nib: '*' } })]).toEqual([
      'dev',
      'prod',
    ]);
  });

  test('that cannot be read fails a check of that package', async () => {
    const files = { ...projectOf('npm 3'), 'node_modules/nib/package.json': '{"name":' };
    expect(await audit(files, 'nib@1.0.0')).toMatchObject(refused('package.json'));
    expect(await audit(files, 'pen@1.0.0')).toMatchObject(CLEAN);
  });
});
