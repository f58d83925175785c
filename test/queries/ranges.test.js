import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { linesOf, ROOT, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const ROWS = [
  'pen@1.0.0',
  'pen@1.4.0',
  'pen@1.5.0-rc.1',
  'pen@2.0.0',
  '@desk/ink@2.1.3',
  '@desk/ink@3.0.0',
  'nib@1.0.0',
];
const dump = folder.write('dump.txt', `${ROWS.join('\n')}\n`);
const KEPT = ['pen@1.0.0', 'pen@1.4.0', '@desk/ink@2.1.3'];
const filter = (input, ...args) => semsieve(['filter', '--ranges', '-', dump, ...args], { input });
const clean = (rows) => ({ status: 0, stdout: rows.map((row) => `${row}\n`).join(''), stderr: '' });

test.each([
  ['a table of ranges', 'name,range\npen,^1\n@desk/ink,~2.1\n'],
  ['ranges under "version"', 'Package;Version\r\npen;^1\r\n@desk/ink;~2.1\r\n'],
  [
    'exact versions, as tree prints them',
    'name\tversion\tdepth\tpath\npen\t1.0.0\t1\ta > b\npen\t1.4.0\t1\ta\n@desk/ink\t2.1.3\t0\t\n',
  ],
  ['a table with no header', 'pen\t^1\n@desk/ink\t2.1.3\n'],
  ['versions with no header', 'pen,1.0.0\npen,1.4.0\n@desk/ink,2.1.3\n'],
  ['a title, and a scope of its own', 'Allowed packages\n\nscope,name,range\n,pen,^1\n@desk,ink,~2.1\n'],
  ['a list', '# allowed\npen@1.0.0 || >=1.2 <2 # for now\n\n@desk/ink@~2.1'],
  ['a list with a title', 'Allowed packages\npen@^1\n@desk/ink@~2.1'],
  ['an object with an empty list', JSON.stringify({ pen: '^1', nib: [], '*': '1 || ~2.1' })],
  ['an object', JSON.stringify({ pen: ['1.0.0', '^1.4'], '@desk/ink': '~2.1', name: '^1' }, null, 2)],
  ['an object with a key twice', '{"pen": "1.0.0", "@desk/ink": "~2.1", "pen": "^1.4"}'],
  [
    'rows of JSON',
    ndjson([
      { name: 'pen', range: '^1' },
      { name: '@desk/ink', range: '~2.1' },
    ]),
  ],
  [
    'an array of versions',
    JSON.stringify(KEPT.map((row) => ({ name: row.replace(/@\d.*/, ''), version: row.split('@').at(-1) }))),
  ],
  [
    'a package.json',
    JSON.stringify({
      name: 'nib',
      version: '1.0.0',
      dependencies: { pen: '^1' },
      devDependencies: { pot: 'npm:@desk/ink@~2.1' },
    }),
  ],
  ['gzip', gzipSync('name,range\npen,^1\n@desk/ink,~2.1\n')],
])('--ranges reads %s', async (_, input) => {
  expect(await filter(input)).toEqual(clean(KEPT));
});

test('--ranges reads Parquet', async () => {
  const table = join(ROOT, 'test/fixtures/parquet/kinds.parquet');
  const { stdout } = await semsieve(['filter', '--ranges', table], {
    input: 'inkwell@1.2.0\ninkwell@2.0.0\n',
  });
  expect(stdout).toBe('inkwell@1.2.0\n');
});

test.each([
  ['name,range\npen,^1\n\nink,latest\n', ':4: the range "latest" of "ink" is invalid'],
  ['name,range\npen,^1\nink,\n', ':3: "ink" has no range'],
  ['name,range\npen,^1\n,^1\n', ':3: "" is not a package name'],
  ['name,range\npen,^1\n@desk/*,^1\n', ':3: "@desk/*" is not a package name'],
  ['name,range\npen,>=1, <2\n', ':2: this row has more cells than the header'],
  ['pen *\nink@^1\n', ':1: "pen *" is not a package name'],
  ['package,allowed\npen,^1\n', '"allowed"; a table of ranges needs one column headed "name"'],
  ['pen@^1\nink\n', ':2: "ink" has no range'],
  ['{\n"pen": "^1",\n"ink": 2\n}', ':3: "ink" has no range'],
  ['{\n"dependencies": {\n"ink": "next"\n}}', ':3: the range "next"'],
  ['{"name":"pen","range":"^1"}\n{"name":"ink","ra', ':2: the file ends inside'],
  ['name,range\n', 'this lists no ranges'],
  ['', 'this lists no ranges'],
  ['{"lockfileVersion":3,"packages":{"":{}}}', ''],
])('the ranges %j are refused before any row', async (input, message) => {
  expect(await filter(input, '-o', 'tsv')).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('a package.json with no dependencies is no row about the project itself', async () => {
  const manifest = folder.write('package.json', '{"name":"nib","version":"1.0.0"}');
  expect(await semsieve(['filter', '--ranges', manifest, dump])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('this lists no ranges'),
  });
});

describe.each(['dump', 'index'])('on the %s', (form) => {
  const deny = folder.write('bad.txt', 'pen@>=1.4.0 <1.9.0\n');
  async function ask(input, ...args) {
    const index = join(folder.path, 'dump.sieve');
    if (form === 'index') await semsieve(['index', dump, '--to', index]);
    const { stdout, stderr } = await semsieve(['filter', ...args, form === 'index' ? index : dump], {
      input,
    });
    return [...linesOf(stdout).sort(), ...linesOf(stderr)];
  }

  test.each([
    ['pen@^1\n*@^3\n', [], ['@desk/ink@3.0.0', 'pen@1.0.0', 'pen@1.4.0']],
    ['pen@^1\n', ['-p', '--max'], ['pen@1.5.0-rc.1']],
    ['pen@^1\n', ['-v', '--name', '{pen,nib}'], ['nib@1.0.0', 'pen@1.5.0-rc.1', 'pen@2.0.0']],
    ['pen@^1\n', ['-p', '--deny', deny], ['pen@1.0.0']],
    ['pen@^2\n', ['-v', '--deny', deny, '--deny', '@desk/ink@*'], ['nib@1.0.0', 'pen@1.0.0']],
    ['pen@^1\n', ['-c'], ['2']],
  ])('the ranges %j with %j', async (input, flags, rows) => {
    expect(await ask(input, '--ranges', '-', ...flags)).toEqual(rows);
  });

  test('--deny works with one range too', async () => {
    expect(await ask('', '^1', '-p', '--deny', deny)).toEqual(['nib@1.0.0', 'pen@1.0.0']);
    expect(await ask('', '^1', '-c', '--deny', deny)).toEqual(['2']);
  });
});

test('a row whose name was misread does not slip past --deny', async () => {
  const input = 'name,version\nnib,1.0.0\n`pen`,1.4.0\n';
  const { stdout, stderr } = await semsieve(['filter', '*', '--deny', 'pen@1.4.0', '-o', 'lines'], { input });
  expect([stdout, stderr]).toEqual(['nib@1.0.0\n', expect.stringContaining('is not a package name')]);
});

test('an entry of --deny that cannot be read fails the run if the input has its package', async () => {
  const deny = folder.write('odd.csv', 'name,range\nwax,1.0.0\npen,"[1.0.0, 2.0.0)"\n');
  const { status, stderr } = await semsieve(['filter', '*', dump, '--deny', deny]);
  expect([status, linesOf(stderr)]).toEqual([2, [expect.stringContaining('the input has "pen"')]]);
});

test('in a check, only a bad row of a listed package could hide a match', async () => {
  const ranges = folder.write('ranges.txt', 'pen@^3\n');
  const check = async (input) =>
    (await semsieve(['filter', '--ranges', ranges, '--fail-if', 'any'], { input })).status;
  expect([await check('pen@1.0.0\nink@soon\n'), await check('pen@1.0.0\npen@soon\n')]).toEqual([0, 2]);
});

test.each([
  ['*', '2025-02-15', { latest: '1.1.0' }],
  ['1.0.0 || 3.0.0', '2026-01-01', { latest: '1.0.0', next: '3.0.0' }],
  ['^3', '2026-01-01', { latest: '3.0.0', next: '3.0.0' }],
])('in documents with %s before %s, latest moves down if it can', async (range, before, tags) => {
  const time = { '1.0.0': '2025-01-01', '1.1.0': '2025-02-01', '2.0.0': '2025-03-01', '3.0.0': '2025-04-01' };
  const versions = Object.fromEntries(Object.keys(time).map((version) => [version, {}]));
  const input = ndjson([
    packument('pen', versions, { time, 'dist-tags': { latest: '2.0.0', next: '3.0.0' } }),
  ]);
  const { stdout } = await semsieve(['filter', range, '--before', before, '-o', 'packuments'], { input });
  expect(JSON.parse(stdout)['dist-tags']).toEqual(tags);
});
