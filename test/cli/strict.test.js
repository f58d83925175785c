// No input goes unread in silence: it is read, or counted in a warning, or is an error.

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { COMMAND, run, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const advisories = folder.write('advisories.txt', 'pen@1.4.0\n');
const gate = (input, ...args) =>
  semsieve(['affected', advisories, '--fail-if', 'any', '-o', 'lines', ...args], { input });
const CLEAN = { name: 'nib', version: '1.0.0' };

test.each([
  ['a bad row', 'nib@1.0.0\npen@1.4\n', 'version "1.4" of "pen" is not valid'],
  ['a name with its version in it', 'name,version\nnib,1.0.0\npen@1.4.0,1.4.0\n', 'is not a package name'],
  ['a name in backticks', 'name,version\nnib,1.0.0\n`pen`,1.4.0\n', 'is not a package name'],
  [
    'a row with an _id and no known key',
    ndjson([CLEAN, { _id: 'a1', _rev: '1', name: 'pen', shipped: '1.4.0' }]),
    'has no version',
  ],
  ['a row whose doc is null', ndjson([CLEAN, { name: 'pen', doc: null }]), 'has no version'],
  [
    'a document that has tags and no versions',
    ndjson([CLEAN, { name: 'pen', 'dist-tags': { latest: '1.4.0' } }]),
    'has no version',
  ],
  [
    'a document that has times and no versions',
    ndjson([CLEAN, { name: 'pen', time: { '1.4.0': '2025-01-01' } }]),
    'has no version',
  ],
  [
    'packages inside a row',
    ndjson([{ ...CLEAN, packages: [{ name: 'pen', version: '1.4.0' }] }]),
    'holds more packages under "packages"',
  ],
  [
    'a tree in a later record',
    ndjson([CLEAN, { ...CLEAN, devDependencies: { pen: { version: '1.4.0' } } }]),
    'give the lockfile',
  ],
  [
    'a list of strings inside a row',
    ndjson([CLEAN, { ...CLEAN, packages: ['pen@1.4.0'] }]),
    'holds more packages',
  ],
  ['a map inside a row', ndjson([CLEAN, { ...CLEAN, packages: { pen: '1.4.0' } }]), 'holds more packages'],
  [
    'a list whose first item is odd',
    ndjson([{ ...CLEAN, deps: [{ name: 'x' }, { name: 'pen', version: '1.4.0' }] }]),
    'under "deps"',
  ],
  ['a marked row above the header', 'pen,1.4.0 (dev)\nname,version\nnib,1.0.0\n', 'stands above the header'],
  ['a package.json', JSON.stringify({ ...CLEAN, dependencies: { pen: '1.4.0' } }), 'give its lockfile'],
  ['a row above the header', 'pen,1.4.0\nname,version,notes\nnib,1.0.0,\n', 'stands above the header'],
])('%s fails a check even with -q, and is a warning if that is allowed', async (_, input, message) => {
  const stderr = expect.stringContaining(message);
  expect(await gate(input, '--allow-unchecked')).toEqual({ status: 0, stdout: '', stderr });
  expect(await gate(input, '-q')).toEqual({ status: 2, stdout: '', stderr });
});

test.each([
  ['an only version, given bare', { name: 'pen', versions: '1.4.0' }],
  ['a version beside an empty list', { name: 'pen', version: '1.4.0', versions: [] }],
  ['a version beside an empty object', { name: 'pen', version: '1.4.0', versions: {} }],
  ['rows beside those of an envelope', { more: [{ name: 'pen', version: '1.4.0' }], results: [] }],
  ['a second list in an envelope', { results: [], rows: [{ name: 'pen', version: '1.4.0' }] }],
])('%s is read', async (_, record) => {
  expect(await gate(JSON.stringify(record), '--strict')).toEqual({
    status: 1,
    stdout: '1\tpen\t1.4.0\n',
    stderr: '',
  });
});

test.each([
  ['a title and comments', '# made today\nInventory 2.1.0\n\nname,version\nnib,1.0.0\n'],
  ['a deleted document', '{"_id":"pen","_deleted":true}\n'],
  ['an unpublished document', ndjson([{ name: 'pen', time: { '1.4.0': '2025-01-01', unpublished: {} } }])],
  ['a manifest with no dependencies', JSON.stringify({ ...CLEAN, dependencies: {} })],
  ['a lockfile with no dependencies', '{"name":"app","lockfileVersion":3,"packages":{"":{}}}'],
  ['rows of another ecosystem', 'ecosystem,name,version\nPyPI,pen,1.4.0\nMaven,org.pen:pen,1.4\n'],
])('%s is clean under --strict', async (_, input) => {
  expect(await gate(input, '--strict')).toEqual({ status: 0, stdout: '', stderr: '' });
});

test.each(['', 'name,version\n', '[]', '{"rows":[]}'])('%j has no records', async (input) => {
  expect(await semsieve(['filter', '*', '-c'], { input })).toEqual({ status: 0, stdout: '0\n', stderr: '' });
  expect(await gate(input)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('(stdin): this has no records'),
  });
});

test('2 beats 1', async () => {
  expect(await gate('pen@1.4.0\npen@next\n', '--strict')).toMatchObject({
    status: 2,
    stdout: '1\tpen\t1.4.0\n',
  });
});

test('among many files, one that cannot be read hides no hit', async () => {
  const files = [
    folder.write('cut.json', '{"name":"a","versions":{'),
    `${folder.path}/absent`,
    folder.write('good.txt', 'pen@1.4.0\n'),
  ];
  const { status, stdout, stderr } = await gate('', ...files, '-q');
  expect([status, stdout]).toEqual([2, '1\tpen\t1.4.0\n']);
  expect(stderr).toMatch(/cut\.json:1: the file ends.*absent: no such file/s);
});

test.each([
  ['{"name":"app","private":true,"dependencies":{"pen":"1.4.0"}}', 'give its lockfile', 'column'],
  ['{"id":"a","title":"pen"}\n', '--version-column', 'fetch'],
  ['{"seq":1,"id":"pen","changes":[{"rev":"1-a"}]}\n', 'semsieve fetch --packages', '--version-column'],
  ['name\tversion\tnote\nnib\t1.0.0\t"big\npen\t1.4.0\t5"\n', 'the quotes are stray', 'cut off'],
])('the error about %j gives the advice that fits', async (input, advice, misfit) => {
  const { status, stderr } = await gate(input);
  expect([status, stderr]).toEqual([2, expect.stringContaining(advice)]);
  expect(stderr).not.toContain(misfit);
});

test('what npm view repeats or leaves out is said', async () => {
  const view = (version) => ({
    name: 'pen',
    version,
    versions: ['1.0.0', '1.4.0'],
    dependencies: { nib: '^1' },
  });
  const ask = (args, value) => semsieve([...args, '-c'], { input: JSON.stringify(value, null, 2) });
  expect(await ask(['filter', '*'], view('1.4.0'))).toEqual({ status: 0, stdout: '2\n', stderr: '' });
  expect((await ask(['filter', '*'], [view('1.0.0'), view('1.4.0')])).stderr).toContain('rows are repeated');
  expect(await ask(['dependents', 'nib@1.0.0'], view('1.4.0'))).toMatchObject({
    stdout: '1\n',
    stderr: expect.stringContaining('the dependencies of only one version'),
  });
});

test('a package may be called as a heading is, in a table with no header', async () => {
  const count = async (input, ...flags) =>
    (await semsieve(['dependents', 'pen@1.5.0', '-c', ...flags], { input })).stdout;
  const byNumber = ['--name-column', '1', '--version-column', '2'];
  expect(await count('pen,^1\nsemver,^7\npen,1.x\n')).toBe('2\n');
  expect(await count('pen,latest\npen,\nsemver,latest\nname,next\n', ...byNumber)).toBe('1\n');
  expect(
    (await semsieve(['resolve', advisories, '--edges', '-', '-c'], { input: 'name,range\npen,*\n' })).stdout,
  ).toBe('1\n');
  expect(
    (await semsieve(['dependents', 'name@1.0.0', '--no-header'], { input: 'name,range\n' })).stderr,
  ).toContain('1 more that ask');
});

const hasTerminal = spawnSync('script', ['--version'], { encoding: 'utf8' }).stdout?.includes('util-linux');

test.runIf(hasTerminal)('on a terminal, a closing line says what was checked', async () => {
  const rows = folder.write(
    'rows.ndjson',
    ndjson([packument('pen', { '1.0.0': {}, '1.4.0': {} }), { purl: 'pkg:pypi/pen@1.4.0' }]),
  );
  const { stdout } = await run('script', [
    '-qec',
    `"${COMMAND}" affected "${advisories}" "${rows}" -c`,
    '/dev/null',
  ]);
  expect(stdout).toBe(
    '1\r\nsemsieve: read 2 rows in 1 file, against 1 advisory, and left out 1 of other ecosystems; hits: 1\r\n',
  );
});

test.each([
  'Project,Version,Package,Package Version\nweb,1.0.0,pen,1.4.0\n',
  'name,version,dependency,dependency_version\nweb,1.0.0,pen,1.4.0\n',
  'Project Name,Component,Version\nweb,pen,1.4.0\n',
  '"module name","license"\n"pen@1.4.0","MIT"\n',
  'name,version,ecosystem,group\npen,1.4.0,npm,frontend\n@desk/nib,1.0.0,npm,frontend\n',
  'name,version,ecosystem,group\npen,1.4.0,npm,frontend\nnib,1.0.0,npm,dev\n',
])('the package of %j is found', async (input) => {
  expect(await gate(input, '--strict')).toEqual({ status: 1, stdout: '1\tpen\t1.4.0\n', stderr: '' });
});

test.each([
  ['Package,Version,Installed Version\npen,1.0.0,1.4.0\n', ['--version-column', 'Installed Version']],
  ['Module,Name,Version\nfrontend,pen,1.4.0\n', ['--name-column', 'Name']],
  ['{"name":"web","package":"pen","version":"1.4.0"}\n', ['--name-column', 'package']],
])('%j has two readings, and the flag that the error names settles it', async (input, flags) => {
  expect(await gate(input)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(new RegExp(`could each be.*${flags[0]}`)),
  });
  expect((await gate(input, ...flags)).status).toBe(1);

  const index = `${folder.path}/rivals.sieve`;
  const stderr = expect.stringMatching(new RegExp(`could each be.*${flags[0]}`));
  expect(await semsieve(['filter', '*', '--strict'], { input })).toMatchObject({ status: 2, stderr });
  expect(await semsieve(['index', '--to', index], { input })).toMatchObject({ status: 0, stderr });
  expect((await gate('', index, '--strict')).status).toBe(2);
  expect((await semsieve(['index', '--to', index, '--strict', ...flags], { input })).status).toBe(0);
  expect((await gate('', index, '--strict')).status).toBe(1);
});

test('the two packages of an edge are no rivals', async () => {
  const input = ndjson([{ name: 'web', version: '1.0.0', dependency: 'pen', range: '^1' }]);
  expect(await semsieve(['dependents', 'pen@1.4.0', '-c', '--strict'], { input })).toEqual({
    status: 0,
    stdout: '1\n',
    stderr: '',
  });
});

test('an index remembers a lone package.json as unread, unless it came as edges', async () => {
  const manifest = folder.write('lone.json', JSON.stringify({ ...CLEAN, dependencies: { pen: '1.4.0' } }));
  const index = `${folder.path}/lone.sieve`;
  expect((await semsieve(['index', manifest, '--to', index])).stderr).toContain('give its lockfile');
  expect((await gate('', index, '--strict')).status).toBe(2);
  await semsieve(['index', '--edges', manifest, '--to', index], { input: 'nib@1.0.0\n' });
  expect(await gate('', index, '--strict')).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('a reply that has another page says so', async () => {
  expect((await gate(JSON.stringify({ next: '?page=2', results: [CLEAN] }))).stderr).toContain(
    'another page',
  );
});

test.each([
  [['affected', '-', advisories], 'pen 1.4.0 (fixed in 1.4.1)\n', 'keep only the versions that are bad'],
  [['affected', '-', advisories], 'pen@1.4.0 -> 1.4.1\n', 'keep only the versions that are bad'],
  [['filter', '*', '--fail-if', '--strict'], '', '--fail-if needs a value'],
])('the slip %j %j is named', async (args, input, advice) => {
  expect(await semsieve(args, { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(advice),
  });
});

test('a project with no lockfile is checked if its node_modules is given too', async () => {
  const project = folder
    .write('app/package.json', '{"dependencies":{"pen":"^1"}}')
    .replace(/.package.json$/, '');
  folder.write('app/node_modules/pen/package.json', '{"name":"pen","version":"1.0.0"}');
  expect((await gate('', project, '--strict')).status).toBe(2);
  expect(await gate('', project, `${project}/node_modules`, '--strict')).toEqual({
    status: 0,
    stdout: '',
    stderr: '',
  });
});

const row = (Name, more) => ({ Name, Version: '1.0.0', ...more });
const asking = (Name, Requirement) => [{ Name, Requirement }];

test.each([
  ['a list', ndjson([row('pen'), row('app', { Dependencies: asking('pen', null) })])],
  ['a document', ndjson([packument('app', { '1.0.0': { dependencies: { pen: null } } })])],
])('an edge with no range in %s fails --strict, from an index too', async (name, input) => {
  const dump = folder.write(`no range in ${name}.ndjson`, input);
  await semsieve(['index', dump, '--to', `${dump}.sieve`]);
  for (const source of [dump, `${dump}.sieve`]) {
    for (const command of ['reach', 'dependents']) {
      expect(await semsieve([command, 'pen@1.0.0', source, '--strict'])).toMatchObject({
        status: 2,
        stderr: expect.stringMatching(/some edges on "?pen"? have a range that is missing/),
      });
      expect((await semsieve([command, 'app@1.0.0', source, '--strict'])).status).toBe(0);
    }
  }
});

test('an edge with no range fails --strict further up, and over a period', async () => {
  const input = ndjson(
    [
      row('pen'),
      row('lib', { Dependencies: asking('pen', '1') }),
      row('app', { Dependencies: asking('lib', null) }),
    ].map((each) => ({ ...each, UpstreamPublishedAt: '2024-01-01' })),
  );
  for (const flags of [[], ['-c'], ['--latest'], ['--since', '2024-02-01']]) {
    expect(await semsieve(['reach', 'pen@1.0.0', '--strict', ...flags], { input })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('some edges on lib have'),
    });
  }
});

test("an edge with no range in a project's tree fails --strict", async () => {
  const input = ndjson([row('pen'), row('lib', { Dependencies: asking('pen', null) })]);
  const project = folder.write('deep/package.json', '{"name":"app","dependencies":{"lib":"1"}}');
  expect(await semsieve(['reach', 'pen@1.0.0', '--project', project, '--strict'], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('pen@null'),
  });
});

test('an edge with no name fails --strict in reach', async () => {
  const edges = folder.write('nameless.csv', 'dependent,dependent_version,name,range\napp,1.0.0,,^1\n');
  expect(
    await semsieve(['reach', 'pen@1.0.0', '--edges', edges, '--strict'], { input: 'pen@1.0.0\napp@1.0.0\n' }),
  ).toMatchObject({ status: 2, stderr: expect.stringContaining('some edges name no dependency') });
});

test.each(['optional_dependencies', 'OPTIONALDEPENDENCIES', 'Optional Dependencies', 'DEPENDENCIES'])(
  'a list under %s counts in a row, as in a table, and not in a package document',
  async (key) => {
    const reached = async (record) => {
      const input = ndjson([row('pen', { Dependencies: [] }), record]);
      return (await semsieve(['reach', 'pen@1.0.0', '-c', '--strict'], { input })).stdout;
    };
    expect(await reached(row('app', { [key]: asking('pen', '^1') }))).toBe('1\n');
    expect(await reached(packument('app', { '1.0.0': { [key]: { pen: '^1' } } }))).toBe('0\n');
  },
);
