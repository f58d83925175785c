import { readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import cacache from 'cacache';
import { describe, expect, test } from 'vitest';
import { packument } from '../support/dumps.js';
import { FORMS } from '../support/inventories.js';
import { shopFile } from '../support/inventory-reader.js';
import { linesOf, semsieve } from '../support/process.js';
import { link, treeWriter } from '../support/tree.js';

const treeOf = treeWriter();

/** Every row of `path` in the tree. */
async function list(cwd, path = 'all', flags = ['--strict']) {
  const { status, stdout, stderr } = await semsieve(['filter', '*', path, ...flags], { cwd });
  return { status, rows: linesOf(stdout), stderr };
}

const clean = (rows) => ({ status: 0, rows, stderr: '' });
const lockOf = (form, name) => FORMS[form].write([{ name, folder: name, version: '1.0.0', needs: [] }]);
const manifest = (name, more) => ({ name, version: '1.0.0', ...more });
const NEEDY = { dependencies: { nib: '^1.0.0' } };

describe('a folder of projects', () => {
  test('gives its lockfiles and SBOMs in a fixed order, each row with its file', async () => {
    const tree = treeOf({
      'all/web/yarn.lock': lockOf('Yarn classic', 'g'),
      'all/web/package.json': manifest('web', { dependencies: { g: '1' } }),
      'all/web/rows.csv': 'name,version\nx,1.0.0\n',
      'all/web/dist/package.json': { type: 'module' },
      'all/web/node_modules/x/yarn.lock': lockOf('Yarn classic', 'x'),
      'all/.git/yarn.lock': lockOf('Yarn classic', 'x'),
      'all/api/package-lock.json.gz': gzipSync(lockOf('npm 3', 'b')),
      'all/api/tsconfig.json': '// with comments\n{}',
      'all/Zed/bun.lock': lockOf('Bun', 'a'),
      'all/Zed/bun.lockb': '#!/usr/bin/env bun\nbun-lockfile-format-v0\n',
      'all/reports/api.json': Buffer.from(`\ufeff${lockOf('CycloneDX', 'c')}`, 'utf16le'),
      'all/reports/bom.json': lockOf('CycloneDX', 'd'),
      'all/reports/bom.xml': '<bom xmlns="http://cyclonedx.org/schema/bom/1.6"/>',
      'all/reports/old.yaml': lockOf('pnpm 9', 'e'),
      'all/tools/Chart.yaml': 'dependencies:\n  - name: x\n',
      'all/tools/deno.lock': lockOf('Deno 5', 'f'),
      'all/tools/packages.lock.json': { version: 1, dependencies: { net8: { X: { resolved: '1.0.0' } } } },
    });
    const files =
      'Zed/bun.lock api/package-lock.json.gz reports/api.json reports/bom.json reports/old.yaml tools/deno.lock web/yarn.lock';
    expect(await list(tree)).toEqual(
      clean(files.split(' ').map((file, index) => `all/${file}\t${'abcdefg'[index]}@1.0.0`)),
    );
  });

  test.each(['npm 1', 'npm 2', 'npm 3'])(
    'gives all of a long lockfile of %s, with either line break',
    async (form) => {
      const names = Array.from({ length: 1000 }, (_, index) => `pen-${index}`);
      const text = FORMS[form].write(
        names.map((name) => ({ name, folder: name, version: '1.0.0', needs: [] })),
      );
      const tree = treeOf({
        'all/a/package-lock.json': text,
        'all/b/package-lock.json': text.replaceAll('\n', '\r\n'),
      });
      const rowsOf = (project) => names.map((name) => `all/${project}/package-lock.json\t${name}@1.0.0`);
      expect(await list(tree)).toEqual(clean([...rowsOf('a'), ...rowsOf('b')]));
    },
  );

  test('follows links, and meets each folder once, by its own name', async () => {
    const tree = treeOf({
      'all/a': link('z'),
      'all/out': link('../elsewhere'),
      'all/self': link('self'),
      'all/z/up': link('..'),
      'all/z/yarn.lock': lockOf('Yarn classic', 'a'),
      'elsewhere/yarn.lock': lockOf('Yarn classic', 'b'),
    });
    expect(await list(tree)).toEqual(clean(['all/z/yarn.lock\ta@1.0.0', 'all/out/yarn.lock\tb@1.0.0']));
  });

  test('warns of each project that no lockfile covers', async () => {
    const covered = ['npm/packages/a', 'npm/apps/x/y', 'pnpm/libs/a', 'deno/a', 'real/vendor/local'];
    const uncovered = [
      'alone',
      'npm/examples/a',
      'npm/packages/a/demo',
      'pnpm/libs/old',
      'unlocked',
      'unlocked/a',
    ];
    const tree = treeOf({
      ...Object.fromEntries([...covered, ...uncovered].map((path) => [`all/${path}/package.json`, NEEDY])),
      'all/npm/package.json': { workspaces: { packages: ['./{packages,tools}/*/', 'apps/**'] } },
      'all/npm/yarn.lock': lockOf('Yarn classic', 'nib'),
      'all/pnpm/pnpm-workspace.yaml':
        "packages:\n  # all of them\n  - libs/*\n  - '!**/old'\ncatalog:\n  x: libs/old\n",
      'all/pnpm/pnpm-lock.yaml': lockOf('pnpm 9', 'nib'),
      'all/deno/deno.jsonc': '{ "workspace": ["./a", ] }',
      'all/deno/deno.lock': lockOf('Deno 5', 'nib'),
      'all/real/package-lock.json': shopFile('npm-11.json'),
      'all/unlocked/package.json': { workspaces: ['*'], ...NEEDY },
    });
    const { status, stderr } = await list(tree, 'all', ['--strict', '--list-unchecked']);
    const named = [...stderr.matchAll(/all\/(\S+)\/package\.json: this project has no lockfile/g)];
    expect([status, named.map(([, path]) => path)]).toEqual([2, uncovered]);
    expect((await list(tree, 'all', [])).status).toBe(0);
  });

  test('goes on after files that cannot be read, and exits 2', async () => {
    const tree = treeOf({
      'all/a/package-lock.json': lockOf('npm 3', 'x').slice(0, 300),
      'all/b/bun.lockb': '#!/usr/bin/env bun\nbun-lockfile-format-v0\n\0\0\0',
      'all/c/bom.xml': '<bom xmlns="http://cyclonedx.org/schema/bom/1.6"/>',
      'all/d/yarn.lock': lockOf('Yarn classic', 'nib'),
    });
    const { status, rows, stderr } = await list(tree, 'all', []);
    expect([status, rows]).toEqual([2, ['all/d/yarn.lock\tnib@1.0.0']]);
    expect(stderr).toMatch(
      /a\/package-lock.json:\d+: .*cut off.*bun\.lockb: .*--save-text-lockfile.*bom\.xml: .*in XML/s,
    );
  });

  test.each([
    ['an empty lockfile', { 'all/b/yarn.lock': '' }, 'b/yarn.lock: this file is empty'],
    ['a link to nowhere', { 'all/b/yarn.lock': link('gone') }, 'b/yarn.lock: this is no plain file'],
    ['a broken manifest', { 'all/b/package.json': '{"name":' }, 'b/package.json:1: '],
    [
      'a dump beside the projects',
      { 'all/rows.csv': 'name,version\nx,1.0.0\n' },
      'rows.csv: this looks like a dump',
    ],
    [
      'a commit in place of a version',
      { 'all/b/bun.lock': lockOf('Bun', 'x').replace('x@1.0.0', 'x@github:o/x') },
      'b/bun.lock:7: version',
    ],
    [
      'a lockfile that lacks a dependency',
      { 'all/a/package.json': { dependencies: { nib: '1', ni: '1' } } },
      'a/yarn.lock: the project asks for "ni@1", which has no entry',
    ],
    [
      'a workspace that the lockfile lacks',
      {
        'all/a/package.json': { workspaces: ['*'] },
        'all/a/b/package.json': { devDependencies: { ink: '1' } },
      },
      'a/yarn.lock: b asks for "ink@1"',
    ],
    [
      'a node_modules with nothing beside it',
      { 'all/b/node_modules/x/package.json': manifest('x') },
      'b/node_modules: this folder has no lockfile beside it',
    ],
    [
      'a Deno project with no lockfile',
      { 'all/b/deno.json': { imports: { ink: 'npm:ink@1' } } },
      'b/deno.json: this project has no lockfile',
    ],
    [
      "Syft's own format",
      { 'all/b.json': { artifacts: [{ name: 'x', version: '1.0.0', type: 'npm' }] } },
      'syft convert',
    ],
  ])('does not pass %s under --strict', async (_, files, message) => {
    const { status, stderr } = await list(
      treeOf({ 'all/a/yarn.lock': lockOf('Yarn classic', 'nib'), ...files }),
    );
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test('finds lockfiles under any name, in any folder, and beside a stray marker', async () => {
    const tree = treeOf({
      'all/.yarn-integrity': '{}',
      'all/api-yarn.txt': lockOf('Yarn classic', 'a'),
      'all/ls.json': { dependencies: { b: { version: '1.0.0', resolved: 'x' } } },
      'all/package-lock.json.1': lockOf('npm 3', 'c'),
      'all/_temporary/package-lock.json': lockOf('npm 3', 'd'),
      'all/node_modules/.cache/x': '',
    });
    const { rows, ...rest } = await list(tree);
    expect({ ...rest, rows: rows.map((row) => row.split('\t')[1]) }).toEqual(
      clean([...'abcd'].map((name) => `${name}@1.0.0`)),
    );
  });

  test('is clean if the lockfiles that tools wrote have all that must be installed', async () => {
    const tools = {
      'npm-1.json': 'package-lock.json',
      'npm-2.json': 'package-lock.json',
      'npm-3.json': 'package-lock.json',
      'pnpm-5.yaml': 'pnpm-lock.yaml',
      'pnpm-6.yaml': 'pnpm-lock.yaml',
      'pnpm-9.yaml': 'pnpm-lock.yaml',
      'yarn-classic.lock': 'yarn.lock',
      'yarn-berry.lock': 'yarn.lock',
    };
    const fixture = (name) => readFileSync(`test/fixtures/locks/${name}`, 'utf8');
    const tree = treeOf({
      ...Object.fromEntries(
        Object.entries(tools).flatMap(([file, name]) => [
          [`all/${file}/${name}`, fixture(file)],
          [`all/${file}/package.json`, fixture('project.json')],
        ]),
      ),
      'all/shop/pnpm-lock.yaml': shopFile('pnpm-7.yaml').replace(/ +bundledDependencies:\n.*\n/, ''),
      'all/shop/package.json': shopFile('project.json'),
      'all/mono/yarn.lock': lockOf('Yarn classic', 'nib'),
      'all/mono/deno.lock': { version: '4', remote: {} },
      'all/mono/package.json': {
        workspaces: ['*'],
        dependencies: { nib: '1', part: '*', near: 'link:../near' },
        optionalDependencies: { nib: '1' },
        peerDependencies: { wax: '1' },
      },
      'all/mono/part/package.json': manifest('part'),
    });
    expect(await list(tree)).toMatchObject({ status: 0, stderr: '' });
  });

  test('may hold the advisories', async () => {
    const cwd = treeOf({ 'bad.txt': 'nib@2.0.0\n', 'a/yarn.lock': lockOf('Yarn classic', 'nib') });
    expect(await semsieve(['affected', 'bad.txt', '.', '--strict'], { cwd })).toMatchObject({
      status: 0,
      stderr: '',
    });
  });
});

describe('a node_modules folder', () => {
  test('gives what is installed, under its own name, and no workspace', async () => {
    const tree = treeOf({
      'node_modules/.bin/pen': link('gone'),
      'node_modules/.cache/x/package.json': manifest('x'),
      'node_modules/@desk/nib/package.json': `\ufeff${JSON.stringify(manifest('@desk/nib'))}`,
      'node_modules/old-pen/package.json': manifest('pen'),
      'node_modules/old-pen/test/package.json': manifest('x'),
      'node_modules/old-pen/node_modules/ink/package.json': manifest('ink'),
      'node_modules/tool': link('../packages/tool'),
      'packages/tool/package.json': manifest('tool'),
      'packages/tool/node_modules/wax/package.json': manifest('wax'),
      'packages/tool/node_modules/tool': link('..'),
    });
    expect(await list(tree, 'node_modules/')).toEqual(
      clean(['@desk/nib@1.0.0', 'pen@1.0.0', 'ink@1.0.0', 'wax@1.0.0']),
    );
  });

  test("gives pnpm's store, and what a workspace links to in it", async () => {
    const store = 'node_modules/.pnpm';
    const tree = treeOf({
      [`${store}/pen@1.0.0/node_modules/pen/package.json`]: manifest('pen'),
      [`${store}/pen@1.0.0/node_modules/@desk/nib`]: link('../../../@desk+nib@1.0.0/node_modules/@desk/nib'),
      [`${store}/@desk+nib@1.0.0/node_modules/@desk/nib/package.json`]: manifest('@desk/nib'),
      [`${store}/local@file+vendor+local/node_modules/local/package.json`]: manifest('local'),
      [`${store}/wax@file+wax-1.0.0.tgz/node_modules/wax/package.json`]: manifest('wax'),
      'tool/node_modules/pen': link(`../../${store}/pen@1.0.0/node_modules/pen`),
    });
    expect(await list(tree, 'node_modules')).toEqual(clean(['@desk/nib@1.0.0', 'pen@1.0.0', 'wax@1.0.0']));
    expect(await list(tree, 'tool/node_modules')).toEqual(clean(['pen@1.0.0', '@desk/nib@1.0.0']));
  });

  test('names each package that cannot be read, and gives the others', async () => {
    const tree = treeOf({
      'node_modules/a/package.json': '{"name"',
      'node_modules/b/index.js': '',
      'node_modules/c': link('gone'),
      'node_modules/d/package.json': manifest('d'),
    });
    const { status, rows, stderr } = await list(tree, 'node_modules');
    expect([status, rows]).toEqual([2, ['d@1.0.0']]);
    expect(stderr).toMatch(/a\/package.json:1: .*b\/package.json: no such file.*c: this link leads nowhere/s);
  });
});

describe('package documents', () => {
  const documentOf = (name, version = '1.0.0') => packument(name, { [version]: {} });

  test.each([{ 'all/.verdaccio-db.json': { list: [], secret: '' } }, {}])(
    "come from Verdaccio's storage with %j",
    async (marker) => {
      const tree = treeOf({
        ...marker,
        'all/@desk/nib/package.json': documentOf('@desk/nib'),
        'all/pen/package.json': documentOf('pen'),
        'all/pen/pen-1.0.0.tgz': gzipSync('x'),
      });
      expect(await list(tree)).toEqual(clean(['@desk/nib@1.0.0', 'pen@1.0.0']));
    },
  );

  test('may be named for their packages, whatever those are called', async () => {
    const names = ['async-lock', 'bom', 'package-lock', 'package'];
    const tree = treeOf(Object.fromEntries(names.map((name) => [`all/${name}.json`, documentOf(name)])));
    expect(await list(tree)).toEqual(clean(names.map((name) => `${name}@1.0.0`)));
  });

  test("come from npm's cache, without its tarballs, other replies and stale entries", async () => {
    const tree = treeOf({ 'all/_logs/debug.log': 'x' });
    const cache = join(tree, 'all/_cacache');
    const keyOf = (path) => `make-fetch-happen:request-cache:https://registry.example/${path}`;
    const put = (path, reply, metadata) =>
      cacache.put(cache, keyOf(path), reply instanceof Uint8Array ? reply : JSON.stringify(reply), {
        metadata,
      });
    await put('pen', documentOf('pen', '0.9.0'));
    await put('pen', documentOf('pen'));
    await put('@desk%2fnib', documentOf('@desk/nib'));
    await put('pen/-/pen-1.0.0.tgz', gzipSync('x'));
    await put('pen/2.0.0', manifest('pen', { version: '2.0.0' }));
    await put('-/npm/v1/keys', { keys: [] });
    await put('moved', Buffer.from('Moved'), { status: 301 });
    await put('gone', documentOf('gone'));
    await cacache.rm.entry(cache, keyOf('gone'));
    for (const path of ['all', 'all/_cacache'])
      expect(await list(tree, path)).toEqual(clean(['@desk/nib@1.0.0', 'pen@1.0.0']));

    const pathOf = async (path) => (await cacache.get.info(cache, keyOf(path))).path;
    await put('ink', documentOf('ink'));
    rmSync(await pathOf('ink'));
    truncateSync(await pathOf('pen'), 0);
    const { status, rows, stderr } = await list(tree);
    expect([status, rows]).toEqual([2, ['@desk/nib@1.0.0']]);
    expect(stderr).toMatch(/example\/ink is missing.*example\/pen is damaged/s);
  });
});

describe('a folder of shards', () => {
  const rowsOf = (name) => `${name}@1.0.0\n`;

  test('gives every file but the markers', async () => {
    const tree = treeOf({
      'all/_SUCCESS': '',
      'all/.part-0.json.crc': Buffer.of(0, 1),
      'all/README.md': '# Export\n',
      'all/_a.json': packument('a', { '1.0.0': {} }),
      'all/part-0': rowsOf('b'),
      'all/part-1.gz': gzipSync(rowsOf('c')),
      'all/year=2025/readme.json': packument('d', { '1.0.0': {} }),
    });
    expect(await list(tree)).toEqual(clean([...'abcd'].map((name) => `${name}@1.0.0`)));
  });

  test.each([
    [{ 'all/part-1': Buffer.alloc(64) }, 'part-1: this is binary data'],
    [{ 'all/part-1': link('gone') }, 'part-1: this is no plain file'],
    [{ 'all/fetch.py': 'print()' }, 'fetch.py: this is no dump by its name'],
    [{ 'all/_temporary/0/part-1': rowsOf('b') }, 'has not finished'],
    [{ 'all/node_modules/b/package.json': manifest('b') }, 'give it by its own path'],
  ])('hides nothing: %#', async (files, message) => {
    const { status, rows, stderr } = await list(treeOf({ 'all/part-0': rowsOf('a'), ...files }));
    expect([status, rows, stderr]).toEqual([2, ['a@1.0.0'], expect.stringContaining(message)]);
  });
});

test('an empty folder is no all-clear', async () => {
  const { status, stderr } = await list(treeOf({ 'all/_SUCCESS': '' }));
  expect([status, stderr]).toEqual([2, expect.stringContaining('holds nothing to read')]);
});

test('a folder that is nested too deep is refused', async () => {
  const { status, stderr } = await list(treeOf({ [`all/${'a/'.repeat(201)}rows`]: '1.0.0\n' }), 'all', []);
  expect([status, stderr]).toEqual([2, expect.stringContaining('the limit of 200 levels')]);
});
