import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { audit } from 'semsieve/node';
import { describe, expect, test } from 'vitest';
import { FORMS } from '../support/inventories.js';
import { linesOf, semsieve } from '../support/process.js';
import { day, git, writeRepository } from '../support/repositories.js';
import { link, treeWriter } from '../support/tree.js';
import { deleted, project } from './projects.js';

const writeTree = treeWriter();
const [CLEAN, BAD] = [project(['ink@1.0.0', 'pen@2.0.0']), project(['ink@1.0.0', 'pen@1.0.0'])];
const LOCK = 'package-lock.json';

/** Each commit is its files, or has them under `files`. */
function repository(...commits) {
  const root = writeTree({});
  return {
    root,
    ids: writeRepository(
      root,
      commits.map((each) => (each.files ? each : { files: each })),
    ),
  };
}

async function search(root, ...args) {
  const result = await semsieve(['audit', 'pen@1.0.0', '--history', '-o', 'ndjson', ...args], { cwd: root });
  return { ...result, rows: linesOf(result.stdout).map((line) => JSON.parse(line)) };
}

test('a row says when a version came, when it went, and which branches still have it', async () => {
  const { root, ids } = repository(
    CLEAN,
    BAD,
    { branch: 'release', files: {} },
    { parents: [1], files: CLEAN },
  );
  const { status, stdout, stderr } = await semsieve(['audit', 'pen@1.0.0', '--history'], { cwd: root });
  expect([status, stderr]).toEqual([1, '']);
  expect(linesOf(stdout).map((line) => line.split('\t'))).toEqual([
    ['file', 'id', 'severity', 'name', 'version', 'scope', 'path', 'commit', 'from', 'until', 'branches'],
    [
      `./${LOCK}`,
      'pen@1.0.0',
      '',
      'pen',
      '1.0.0',
      'prod',
      'shop > pen@1.0.0',
      ids[1],
      day(2),
      day(4),
      'release',
    ],
  ]);
});

test('a clean history passes', async () => {
  expect(await search(repository(CLEAN, project(['pen@3.0.0'])).root)).toMatchObject({
    status: 0,
    stderr: '',
    rows: [],
  });
});

test('a folder gives its repositories, bare or not, with their remote branches', async () => {
  const { root } = repository(CLEAN, { branch: 'fix', files: BAD });
  const folder = writeTree({});
  git(folder, ['clone', '--quiet', '--bare', root, 'a.git']);
  git(folder, ['clone', '--quiet', root, 'team/b']);
  expect((await search(folder)).rows).toMatchObject([
    { file: `./a.git/${LOCK}`, branches: ['fix'] },
    { file: `./team/b/${LOCK}`, branches: ['origin/fix'] },
  ]);
});

test('threads give the same rows', async () => {
  const versions = Array.from({ length: 200 }, (_, index) =>
    project([`ink@1.0.${index}`, `pen@${index % 50 ? 2 : 1}.0.0`]),
  );
  const { root } = repository(...versions);
  const { rows } = await search(root, '--workers', '2');
  expect(rows.map(({ from }) => from)).toEqual([1, 51, 101, 151].map(day));
  expect(rows).toEqual((await search(root, '--workers', '1')).rows);
});

describe('a version is found', () => {
  const lockOf = (entries) => ({ [LOCK]: { lockfileVersion: 3, packages: entries } });
  const packages = [{ name: 'pen', folder: 'pen', version: '1.0.0', needs: [] }];
  test.each([
    ...Object.entries(FORMS).map(([name, { file = 'tree.json', write }]) => [
      `in ${name}`,
      { [file]: write(packages) },
    ]),
    ['under an alias', lockOf({ 'node_modules/quill': { name: 'pen', version: '1.0.0' } })],
    [
      'behind escapes',
      { [LOCK]: BAD[LOCK].replaceAll('pen', 'p\\u0065n').replaceAll('1.0.0', '1\\u002e0.0') },
    ],
    [
      'by its address alone',
      lockOf({
        'node_modules/nib': { version: '5.0.0', resolved: 'https://r.example/p%65n/-/p%65n-1.0.0.tgz' },
      }),
    ],
    ['in UTF-16', { [LOCK]: Buffer.from(`\ufeff${BAD[LOCK]}`, 'utf16le') }],
    ['in gzip', { [`${LOCK}.gz`]: gzipSync(BAD[LOCK]) }],
    ['under another name', { 'backup/old.json': BAD[LOCK] }],
    ['in a folder with an odd name', { '-ü "a"\n/package-lock.json': BAD[LOCK] }],
    ['behind a link', { 'locks/shop.json': BAD[LOCK], [LOCK]: link('locks/shop.json') }],
  ])('%s', async (_, files) => {
    const { root, ids } = repository(lockOf({}), files, { ...deleted(files), ...lockOf({}) });
    expect(await audit('pen@1.0.0', root, { history: true, onWarning() {} })).toMatchObject([
      { name: 'pen', version: '1.0.0', commit: ids[1], until: day(3), branches: [] },
    ]);
  });

  test('by an advisory on every package', async () => {
    const rows = await audit([{ id: 'ALL', name: '*', range: '2.0.0' }], repository(CLEAN, BAD).root, {
      history: true,
    });
    expect(rows).toMatchObject([{ name: 'pen', until: day(2) }]);
  });
});

describe('no all-clear is given', () => {
  const yarn = project(['ink@1.0.0', 'nib@1.0.0'], { form: 'Yarn classic' });
  test.each([
    [
      'a cut lockfile',
      { [LOCK]: CLEAN[LOCK].slice(0, 200) },
      /package-lock.json:\d+: in commit \w{12}, .*cut off/,
    ],
    [
      'one cut between entries',
      { ...yarn, [LOCK]: null, 'yarn.lock': yarn['yarn.lock'].replace(/\n"?nib@.*/s, '') },
      /no entry/,
    ],
    ['an empty one', { [LOCK]: '' }, /is empty/],
    ['a merge conflict', { [LOCK]: `<<<<<<< HEAD\n${CLEAN[LOCK]}` }, /merge conflict/],
    [
      "Bun's binary lockfile",
      { 'bun.lockb': '#!/usr/bin/env bun\nbun-lockfile-format-v0\n' },
      /binary lockfile/,
    ],
    ['a link out of the repository', { 'yarn.lock': link('../yarn.lock') }, /a link/],
  ])('on %s in an old commit', async (_, files, message) => {
    const { root } = repository(CLEAN, files, { ...deleted(files), ...CLEAN });
    expect(await search(root)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
    expect((await search(root, '--since', day(4))).status).toBe(0);
  });

  test('on a shallow clone', async () => {
    const folder = writeTree({});
    git(folder, ['clone', '--quiet', '--depth=1', `file://${repository(BAD, CLEAN).root}`, '.']);
    expect(await search(folder)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('shallow clone'),
    });
    expect((await search(folder, '--allow-unchecked')).status).toBe(0);
    await expect(audit('pen@1.0.0', folder, { history: true })).rejects.toThrow('`allowUnchecked`');
  });

  test('on a lost blob, and the others are still read', async () => {
    const { root } = repository(project(['pen@3.0.0']), BAD, CLEAN);
    const id = git(root, ['rev-parse', `main~2:${LOCK}`]);
    rmSync(join(root, '.git/objects', id.slice(0, 2), id.slice(2)));
    expect(await search(root, '--strict')).toMatchObject({
      status: 2,
      rows: [{ from: day(2) }],
      stderr: expect.stringContaining('git cannot read'),
    });
  });

  test.each([
    [
      'a project with no lockfile',
      { ...CLEAN, 'tool/package.json': CLEAN['package.json'] },
      /tool.package.json: .*no lockfile/,
    ],
    ['no project at all', { 'README.md': 'Hello' }, /no lockfile or SBOM was found/],
  ])('on %s', async (_, files, message) => {
    expect(await search(repository(files).root)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(message),
    });
  });

  test('on a folder that is not the top of a repository', async () => {
    const { root } = repository(project(['pen@1.0.0'], { folder: 'web/' }));
    expect(await search(root, 'web')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('give the top'),
    });
  });
});

test('a revision that cannot be read does not end a stay', async () => {
  const { root } = repository(BAD, { [LOCK]: '{' }, BAD, CLEAN);
  expect((await search(root)).rows).toMatchObject([{ from: day(1), until: day(4) }]);
});

test('--since leaves out only what had gone from every branch', async () => {
  const { root } = repository(BAD, CLEAN, { branch: 'old', parents: [0], time: day(9), files: CLEAN });
  expect((await search(root, '--since', day(5))).rows).toMatchObject([{ until: day(2) }]);
  expect(await search(root, '--since', day(10))).toMatchObject({ status: 0, rows: [] });
});

test('a dev dependency that later went into production is neither omitted nor accepted as dev', async () => {
  // Both commits have the same yarn.lock.
  const { root, ids } = repository(
    ...['pen@1.0.0 dev', 'pen@1.0.0'].map((release) => project([release], { form: 'Yarn classic' })),
  );
  const table = join(writeTree({ 'accepted.csv': 'id,scope\npen@1.0.0,dev\n' }), 'accepted.csv');
  expect((await search(root)).rows).toMatchObject([{ commit: ids[0], scope: 'dev' }]);
  for (const flags of [
    ['--omit', 'dev'],
    ['--accept', table],
  ])
    expect((await search(root, ...flags)).rows).toMatchObject([{ commit: ids[1], scope: 'prod' }]);
});

test('excluded folders and committed node_modules are passed over', async () => {
  const { root } = repository({
    ...CLEAN,
    'examples/a/package-lock.json': BAD[LOCK],
    'node_modules/a/package-lock.json': BAD[LOCK],
  });
  expect(await search(root, '--exclude', 'examples')).toMatchObject({ status: 0, rows: [] });
});

test('the report for people has the same facts, as text or as Markdown', async () => {
  const { root, ids } = repository(
    CLEAN,
    BAD,
    { branch: 'fix/_a_', files: {} },
    { parents: [1], files: CLEAN },
  );
  const report = async (output) =>
    (await semsieve(['audit', 'pen@1.0.0', '--history', '-o', output], { cwd: root })).stdout;
  expect(linesOf(await report('text'))).toEqual([
    './package-lock.json',
    '  pen@1.0.0 (prod)',
    '    unrated   pen@1.0.0',
    '    path      shop > pen@1.0.0',
    `    from      2026-01-02 00:00 UTC, commit ${ids[1].slice(0, 12)}`,
    '    until     2026-01-04 00:00 UTC',
    '    still on  fix/_a_',
    '',
    'Searched 4 commits of 1 repository, with 2 lockfile revisions.',
    '1 finding, 1 still on a branch. 0 accepted, 0 unchecked.',
  ]);
  expect(await report('markdown')).toContain('- **still on** fix/\\_a\\_');
});

test('a lockfile may be a link to a file that is searched, and a tag may name a file', async () => {
  const { root } = repository({ ...CLEAN, 'locks/shop.json': CLEAN[LOCK], [LOCK]: link('locks/shop.json') });
  git(root, ['tag', 'manifest', 'HEAD:package.json']);
  expect(await search(root)).toMatchObject({ status: 0, stderr: '' });
});

test('a repository with no commit gets no all-clear', async () => {
  const root = writeTree({});
  git(root, ['init', '--quiet']);
  expect(await search(root)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^semsieve: \.: no lockfile or SBOM/),
  });
});

test('a lockfile that is larger than a batch of git is read', async () => {
  const { root } = repository(
    CLEAN,
    { ...BAD, [LOCK]: BAD[LOCK] + ' '.repeat(2 ** 25) },
    project(['pen@3.0.0']),
  );
  expect(await search(root, '--strict')).toMatchObject({
    status: 1,
    rows: [{ from: day(2), until: day(3) }],
  });
});

test.each([
  [['--history', '--base', 'main'], '--base does not go with --history'],
  [['--history', '-o', 'sarif'], 'not "sarif"'],
  [['--history', '--since', 'soon'], '--since takes a date'],
  [['--since', '2026-01-01'], '--since needs --history'],
])('%j is refused', async (flags, message) => {
  const result = await semsieve(['audit', 'pen@1.0.0', ...flags], { cwd: repository(CLEAN).root });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
