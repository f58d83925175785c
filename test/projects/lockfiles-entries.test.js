import { describe, expect, test } from 'vitest';
import { formatOf, installedBy, inventoryOf, SHOP, shopFile } from '../support/inventory-reader.js';
import { linesOf, semsieve } from '../support/process.js';

const REGISTRY = 'https://registry.example';
const PEN = `${REGISTRY}/quill-pen/-/quill-pen-1.4.0.tgz`;

const npmLock = (packages) => ({ lockfileVersion: 3, packages });
const classic = (text) => `# yarn lockfile v1\n\n${text}\n`;
const berry = (resolution) =>
  `__metadata:\n  version: 8\n\n"x@npm:1":\n  version: 1.4.0\n  resolution: "${resolution}"\n`;
const pnpmLock = (version, key, fields = '') =>
  `lockfileVersion: ${version}\n\npackages:\n\n  '${key}':\n    dev: false\n${fields}`;

test.each([
  ['npm-11.json', [], []],
  ['bun.jsonc', [], []],
  // npm 6 has no workspaces. It, Yarn and `npm ls` do not record the name of a tarball on disk.
  ['npm-6.json', ['quill-pen@2.0.0-rc.1', 'wax@1.0.0'], ['seal@file:vendor/wax-1.0.0.tgz']],
  ...['npm-ls.json', 'yarn-1.lock', 'yarn-4.lock'].map((file) => [file, ['wax@1.0.0'], ['seal@1.0.0']]),
  // pnpm and Deno do not record what is bundled.
  ...[5, 7, 8, 12].map((major) => [`pnpm-${major}.yaml`, ['strap@1.0.0'], []]),
  ['deno.json', ['@desk/ruler@0.3.0', 'strap@1.0.0', 'wax@1.0.0'], []],
])('%s gives what it installs', async (file, without, besides) => {
  const expected = [...SHOP.filter((label) => !without.includes(label)), ...besides];
  expect((await installedBy(shopFile(file))).sort()).toEqual(expected.sort());
});

describe('a tarball', () => {
  test.each([
    [`${PEN}#0a?x`, 'quill-pen@1.4.0'],
    [`${REGISTRY}/api/npm/all/@desk/nib/-/nib-1.4.0.tgz`, '@desk/nib@1.4.0'],
    [`${REGISTRY}/@desk/nib/-/@desk/nib-1.4.0.tgz`, '@desk/nib@1.4.0'],
    [`${REGISTRY}/%40desk%2fnib/-/nib-1.4.0.tgz`, '@desk/nib@1.4.0'],
    [`${REGISTRY}/@desk/nib/download/@desk/nib-1.4.0.tgz?cache=0`, '@desk/nib@1.4.0'],
    [`${REGISTRY}/download/@desk/nib/1.4.0/${'0a'.repeat(20)}`, '@desk/nib@1.4.0'],
    [`${REGISTRY}/@desk/pen/-/pen-1.4.0.tgz`, '@desk/pen@1.4.0'],
    ['https://files.example/quill-pen-9.0.0.tgz', 'pen@1.4.0'],
  ])('at %s is %s', async (resolved, label) => {
    expect(await installedBy(npmLock({ 'node_modules/pen': { version: '1.4.0', resolved } }))).toEqual([
      label,
    ]);
  });

  test('whose address lacks the scope or the capitals keeps its name', async () => {
    const entry = { version: '1.4.0', resolved: PEN };
    const lock = npmLock({ 'node_modules/@desk/quill-pen': entry, 'node_modules/Quill-Pen': entry });
    expect(await installedBy(lock)).toEqual(['@desk/quill-pen@1.4.0', 'Quill-Pen@1.4.0']);
  });

  test('of another version than its entry says counts as both', async () => {
    const lockOf = (version) => npmLock({ 'node_modules/quill-pen': { version, resolved: PEN } });
    expect(await installedBy(lockOf('1.5.0'))).toEqual(['quill-pen@1.5.0', 'quill-pen@1.4.0']);
    expect(await installedBy(lockOf('1.4.0+7'))).toEqual(['quill-pen@1.4.0+7']);
  });

  test('gives the version that its entry lacks', async () => {
    const dependencies = {
      pen: { version: PEN },
      '@desk/nib': { version: 'file:vendor/desk-nib-2.0.0.tgz' },
    };
    expect(await installedBy({ lockfileVersion: 1, dependencies })).toEqual([
      'quill-pen@1.4.0',
      '@desk/nib@2.0.0',
    ]);
  });
});

describe('npm', () => {
  test('a version 2 file whose paths are empty is read by its tree', async () => {
    const lock = { lockfileVersion: 2, packages: { '': {} }, dependencies: { nib: { version: '1.0.0' } } };
    expect(await installedBy(lock)).toEqual(['nib@1.0.0']);
  });

  test('two lockfiles in one file are refused', async () => {
    const text = shopFile('npm-11.json');
    await expect(installedBy(text + text)).rejects.toThrow('not valid JSON');
  });

  test('`npm ls` repeats an alias and a workspace with no address, and lists unmet options as empty', async () => {
    const dependencies = {
      a: {
        version: '1.0.0',
        dependencies: { pen: { version: '1.4.0' }, tool: { version: '0.1.0' }, extra: {} },
      },
      pen: { version: '1.4.0', resolved: PEN },
      tool: { version: '0.1.0', resolved: 'file:../tool' },
    };
    expect(await installedBy({ name: 'shop', dependencies })).toEqual(['a@1.0.0', 'quill-pen@1.4.0']);
  });

  test('`npm ls` before an install is no all-clear, however long its problems', async () => {
    const problems = Array(3000).fill('missing: nib@^1.0.0, required by shop@1.0.0');
    const { notices } = await inventoryOf({
      problems,
      dependencies: { nib: { required: '^1.0.0', missing: true } },
    });
    expect(notices).toEqual([expect.stringContaining('asks for "nib", which has no entry')]);
  });

  test.each([
    ['file:.pnpm/pen@1.0.0/node_modules/pen', ['pen@1.0.0']],
    ['file:../../pen@1.0.0/node_modules/pen', ['pen@1.0.0']],
    ['file:.store/pen@1.0.0-a0/node_modules/pen', ['pen@1.0.0']],
    ['file:.store/pen-npm-1.0.0-a0/package', ['pen@1.0.0']],
    ['file:.pnpm/pen@file+vendor+pen/node_modules/pen', []],
    ['file:../vendor/pen', []],
  ])('a link to %s gives %j', async (resolved, labels) => {
    const pen = { version: '1.0.0', resolved };
    expect(await installedBy({ dependencies: { pen } })).toEqual(labels);
    expect(await installedBy(npmLock({ 'node_modules/pen': pen }))).toEqual(labels);
  });

  test('what a workspace needs must have an entry, unless it is optional or outside the project', async () => {
    const dependencies = { nib: '1', ink: '1', wax: '1' };
    const { notices } = await inventoryOf(
      npmLock({
        '../far': { dependencies: { sand: '1' } },
        'apps/a': { dependencies, optionalDependencies: { wax: '1' } },
        'apps/a/node_modules/ink': { version: '1.0.0' },
      }),
    );
    expect(notices).toEqual([expect.stringContaining('apps/a asks for "nib@1", which has no entry')]);
  });

  test('`npm ls` without --all is noticed', async () => {
    const dependencies = Object.fromEntries(
      [...'abcdefgh'].map((name) => [name, { version: '1.0.0', overridden: false }]),
    );
    expect((await inventoryOf({ dependencies })).notices).toEqual([expect.stringContaining('--all')]);
  });
});

describe('Yarn', () => {
  test.each([
    ['pen@^1.0.0, "pen@npm:quill-pen@1.4.0":\n  version "1.4.0"', ['quill-pen@1.4.0']],
    ['pen@^1.0.0, "pen@file:packages/a":\n  version "1.4.0"\n  resolved "file:packages/a"', []],
    ['pen@^1.0.0, "pen@link:a":\n  version "0.0.0"', []],
    ['pen@./vendor/pen:\n  version "1.4.0"', []],
    [`pen@^1.0.0, "pen@file:a":\n  version "1.4.0"\n  resolved "${PEN}"`, ['quill-pen@1.4.0']],
    ['#\npen@patch:\n  #\n  version "1.4.0"', ['pen@1.4.0']],
  ])('classic: %j', async (text, labels) => {
    expect(await installedBy(classic(text))).toEqual(labels);
  });

  test.each([
    ['x@patch:quill-pen@npm%3A1.4.0#./a.patch::version=1.4.0', ['quill-pen@1.4.0']],
    ['x@patch:x@npm%3A@desk/nib@1.4.0#~builtin<compat/x>', ['@desk/nib@1.4.0']],
    ['x@patch:x@patch%3Anib@npm%253A1.4.0%23./a.patch#./b.patch', ['nib@1.4.0']],
    ['x@patch:x@workspace%3Apackages/x#./a.patch', []],
    ['x@portal:../x::locator=shop%40workspace%3A.', []],
    [`x@npm:1.4.0::__archiveUrl=${encodeURIComponent(PEN)}`, ['x@1.4.0']],
  ])('Berry: %s', async (resolution, labels) => {
    expect(await installedBy(berry(resolution))).toEqual(labels);
  });
});

describe('pnpm', () => {
  test.each([
    ['5.1', '/ink_well/1.0.0_@desk+nib@2.0.0', 'ink_well@1.0.0'],
    ['5.3', 'registry.example/@desk/nib/1.0.0_0a1b', '@desk/nib@1.0.0'],
    ['5.4-inlineSpecifiers', '/nib/1.0.0', 'nib@1.0.0'],
    ["'6.1'", '/@desk/nib@1.0.0(patch_hash=0a)(@desk/pen@2.0.0(a@1.0.0))', '@desk/nib@1.0.0'],
    ["'6.0'", 'registry.example/nib@1.0.0', 'nib@1.0.0'],
    ["'7.0'", '/@desk/nib@1.0.0', '@desk/nib@1.0.0'],
    ["'7.0'", '@desk/nib@1.0.0', '@desk/nib@1.0.0'],
    ["'9.0'", '@(desk)/nib@1.0.0', '@(desk)/nib@1.0.0'],
    ["'9.0'", '@desk/nib@house:1.0.0-rc.1', '@desk/nib@1.0.0-rc.1'],
  ])('in version %s, %s is %s', async (version, key, label) => {
    expect(await installedBy(pnpmLock(version, key))).toEqual([label]);
  });

  test('a tarball counts under its own name', async () => {
    const fields = `    resolution: {tarball: ${PEN}}\n    version: 1.4.0\n`;
    expect(await installedBy(pnpmLock("'9.0'", `pen@${PEN}`, fields))).toEqual(['quill-pen@1.4.0']);
  });

  test('a runtime is of another ecosystem', async () => {
    const lock = pnpmLock("'9.0'", 'node@runtime:24.1.0', '    version: 24.1.0\n');
    expect(await inventoryOf(lock)).toEqual({ labels: [], others: 1, notices: [] });
  });

  test('each document counts, and an empty one is none', async () => {
    const [first, second] = ['a@1.0.0', 'b@2.0.0'].map((key) => pnpmLock("'9.0'", key));
    expect(await installedBy(`---\n${first}\n---\n${second}`)).toEqual(['a@1.0.0', 'b@2.0.0']);
    expect(await installedBy(`---\n${first}\n---\n`)).toEqual(['a@1.0.0']);
  });

  test('lockfileVersion may come after the first 64 KiB', async () => {
    const links = Array.from({ length: 4000 }, (_, index) => `  part-${index}: link:../part\n`).join('');
    expect(await installedBy(`dependencies:\n${links}${pnpmLock('5.2', '/nib/1.0.0')}`)).toEqual([
      'nib@1.0.0',
    ]);
  });

  const [project, workspace] = JSON.parse(shopFile('pnpm-list.json'));
  const { dependencies, ...onlyDev } = project;
  test.each([
    ['all projects', [project, workspace]],
    ['a first project with only devDependencies', [onlyDev, workspace]],
    ['a project with no dependencies', [{ name: 'shop', path: '/shop', private: true }]],
    ['one project out of its list', project],
  ])('`pnpm list --json` of %s is refused', async (_, listing) => {
    await expect(installedBy(listing)).rejects.toThrow('give the lockfile instead');
  });
});

describe('Bun', () => {
  const text = shopFile('bun.jsonc');

  test('comments and commas may stand anywhere', async () => {
    const loose = `// locked\n${text.replace('{', '{ // by Bun').replace('{}]', '{},]')}`;
    expect((await installedBy(loose)).sort()).toEqual(SHOP);
  });

  test('has edges, those of the workspaces too', async () => {
    const { stdout } = await semsieve(['dependents', 'nib@1.5.0', '-', '-o', 'lines'], { input: text });
    expect(linesOf(stdout)).toEqual(['quill-pen\t1.4.0\tnib\t^1.0.0']);
    const own = await semsieve(['dependents', 'quill-pen@2.0.0-rc.1', '-', '-o', 'lines'], { input: text });
    expect(linesOf(own.stdout)).toEqual(['tool\t0.1.0\tquill-pen\t2.0.0-rc.1']);
  });

  test.each([
    [text.slice(0, 1500), 'cut off'],
    [text.replace('["local@file:vendor/local", {}]', '{}'), 'the entry "local" is not a list'],
    [text.replace('"packages"', '"package"'), 'its "package" is not understood'],
  ])('broken %#', async (broken, message) => {
    await expect(installedBy(broken)).rejects.toThrow(message);
  });
});

describe('Deno', () => {
  const remote = { 'https://files.example/mod.ts': '0a'.repeat(32) };

  test.each([
    [remote, 1],
    [{ version: '3', remote }, 1],
    [{ version: '4', specifiers: { 'jsr:@desk/nib@1': '1.0.0' }, jsr: { '@desk/nib@1.0.0': {} }, remote }, 2],
    [{ version: '5' }, 0],
  ])('%j has no package of npm', async (lock, others) => {
    expect(await inventoryOf(lock)).toEqual({ labels: [], others, notices: [] });
  });

  test('a package.json that it notes and does not lock is no all-clear', async () => {
    const lock = { version: '4', remote, workspace: { packageJson: { dependencies: ['npm:@desk/nib@1'] } } };
    expect((await inventoryOf(lock)).notices).toEqual([expect.stringContaining('"@desk/nib@1"')]);
  });

  test('a linked folder is no package', async () => {
    const lock = {
      version: '5',
      npm: { 'a@1.0.0_b@2.0.0': {}, 'b@2.0.0': {} },
      workspace: { links: { 'npm:a@1.0.0': {} } },
    };
    expect(await installedBy(lock)).toEqual(['b@2.0.0']);
  });

  test('a later version is refused', async () => {
    await expect(installedBy({ version: '6', npm: {} })).rejects.toThrow('versions 1 to 5');
  });
});

test.each([
  '{"version":"5"}\n{"version":"1.0.0"}\n',
  '{"name":"a","version":"1.0.0","dependencies":{"b":"^1"},"files":["lib"],"workspaces":{"packages":["a"]}}',
  '[{"name":"a","versions":{"1.0.0":{"dependencies":{"b":{"from":"x"}}}}}]',
  '[{"name":"a","version":"1.0.0","path":"node_modules/a"}]',
  'packages:\n  pen@1.0.0\n',
  'name,version\npen,1.0.0\n',
])('%j is no inventory', (text) => {
  expect(formatOf(text)).toBeUndefined();
});

test('a pnpm lockfile with its packages under another key is refused', async () => {
  const text = "lockfileVersion: '9.0'\n\npackage:\n\n  pen@1.0.0:\n    resolution: {integrity: x}\n";
  await expect(installedBy(text)).rejects.toThrow('has no "packages"');
});
