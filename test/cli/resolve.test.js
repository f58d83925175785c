import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const DOCUMENTS = ndjson([
  packument('app', {
    '1.0.0': {
      devDependencies: { lib: '1.0.0' },
      dependencies: { lib: '^1', old: 'npm:lib@next', gone: '', odd: null },
    },
  }),
  packument(
    'lib',
    { '1.0.0': {}, '1.1.0': {}, '1.2.0': {}, '2.0.0-a': {} },
    { 'dist-tags': { latest: '1.1.0', next: '2.0.0-a' } },
  ),
]);
const documents = folder.write('documents.ndjson', DOCUMENTS);

const OWN_EDGES = `dependent	dependent_version	name	range	resolved	status
app	1.0.0	lib	^1	1.2.0	resolved
app	1.0.0	old	npm:lib@next	2.0.0-a	resolved
app	1.0.0	gone			unknown-package
app	1.0.0	odd	null		invalid
`;

test("edges are the documents' own by default", async () => {
  expect(await semsieve(['resolve', documents])).toEqual({ status: 0, stdout: OWN_EDGES, stderr: '' });
  expect((await semsieve(['resolve', documents, '--include', 'dev,peer', '-c'])).stdout).toBe('5\n');
});

test('a pipe is read twice by way of a copy that does not stay', async () => {
  const env = { ...process.env, TMPDIR: folder.path };
  expect((await semsieve(['resolve'], { input: DOCUMENTS, env })).stdout).toBe(OWN_EDGES);
  expect(readdirSync(folder.path).filter((name) => name.startsWith('semsieve-'))).toEqual([]);
});

test.each([
  ['highest', '1.2.0'],
  ['lowest', '1.0.0'],
  ['npm', '1.1.0'],
])('--pick %s', async (pick, resolved) => {
  const { stdout } = await semsieve(['resolve', documents, '--edges', '-', '--pick', pick, '-o', 'ndjson'], {
    input: 'name,range\nlib,^1\n',
  });
  expect(JSON.parse(stdout)).toEqual({
    dependent: null,
    dependent_version: null,
    name: 'lib',
    range: '^1',
    resolved,
    status: 'resolved',
  });
});

test.each([
  ['TSV', 'range\tname\tdependent_version\tdependent\n~1.1\tlib\t1.0.0\tapp\n'],
  ['padded CSV', 'dependent, dependent_version, name, range\napp, 1.0.0, lib, ~1.1\n'],
  ['no header', 'app\t1.0.0\tlib\t~1.1\n'],
  ['a dependency column', 'Name,Version,Dependency,Requirement\napp,1.0.0,lib,~1.1\n'],
  ['NDJSON', '{"range":"~1.1","dependent":"app","name":"lib","dependent_version":"1.0.0"}\n'],
  ['NDJSON with a dependency key', '{"name":"app","version":"1.0.0","dependency":"lib","range":"~1.1"}\n'],
  ['a manifest', '{"spec":"test/*.js","name":"app","dependencies":{"lib":"~1.1"},"version":"1.0.0"}'],
])('edges as %s', async (_, input) => {
  const { stdout } = await semsieve(['resolve', documents, '--edges', '-', '-o', 'lines'], { input });
  expect(stdout).toBe('app\t1.0.0\tlib\t~1.1\t1.1.0\tresolved\n');
});

test('a package may be scattered and repeated across files', async () => {
  const files = [
    folder.write('a.txt', 'constructor@1.0.0\nLib@9.0.0\nconstructor@1.5.0\n'),
    folder.write('b.csv', 'name,version\nconstructor,1.2.0\nconstructor,1.5.0\n'),
  ];
  const input = 'name,range\nconstructor,<1.5\nlib,*\nLib,*\n';
  const { stdout } = await semsieve(['resolve', ...files, '--edges', '-', '-o', 'lines'], { input });
  expect(linesOf(stdout).map((line) => line.split('\t').slice(4).join())).toEqual([
    '1.2.0,resolved',
    ',unknown-package',
    '9.0.0,resolved',
  ]);
});

test('dependencies that are no object are counted, unless they are empty', async () => {
  const lists = [['lib'], 'lib', null, [], ''].map((dependencies, patch) => [
    `1.0.${patch}`,
    { dependencies },
  ]);
  const { status, stdout, stderr } = await semsieve(['resolve', '-c'], {
    input: ndjson([packument('old', Object.fromEntries(lists))]),
  });
  expect([status, stdout]).toEqual([0, '0\n']);
  expect(stderr).toMatch(
    /2 unreadable lists.*\(stdin\):1: the dependencies of "old" at "1.0.0" are not an object/s,
  );
});

test.each([
  ['name\tversion\na\t1.0.0\n', 'give the dependencies with --edges'],
  ['a@1.0.0\n', 'give the dependencies with --edges'],
  ['{"name":"a","version":"1.0.0"}\n', 'this lists no dependencies'],
])('a dump with no edges is an error: %j', async (input, message) => {
  expect(await semsieve(['resolve'], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test.each(['name,range\nlib\n', '{"name":"lib","range":null}\n'])(
  'an edge with no range is invalid: %j',
  async (input) => {
    expect((await semsieve(['resolve', documents, '--edges', '-', '-o', 'lines'], { input })).stdout).toMatch(
      /\tinvalid\n$/,
    );
  },
);

test.each([
  ['package,version,name,range\napp,1.0.0,lib,^1\n', 'could each be the dependency'],
  [
    '{"name":"app","dependencies":{"lib":{"version":"1.0.0"}}}',
    'not the range that was declared',
    '--strict',
  ],
  ['{"bomFormat":"CycloneDX","components":[{"purl":"pkg:npm/lib@1.0.0"}]}', 'no edges or ranges'],
])('edges that would be misread do not pass: %j', async (input, message, ...flags) => {
  const result = await semsieve(['resolve', documents, '--edges', '-', ...flags], { input });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('a folder after --edges gives the manifests that no lockfile covers', async () => {
  folder.write('edges/app/package.json', JSON.stringify({ name: 'app', dependencies: { gone: '^1' } }));
  const { status, stdout, stderr } = await semsieve(
    ['resolve', documents, '--edges', 'edges', '--strict', '-o', 'lines'],
    { cwd: folder.path },
  );
  expect([status, stdout, stderr]).toEqual([
    0,
    'edges/app/package.json\tapp\t\tgone\t^1\t\tunknown-package\n',
    '',
  ]);
});

test('every manifest and workspace counts, with dependencies or without', async () => {
  const workspace = { dependencies: { lib: '^1' } };
  const lock = folder.write(
    'lock.json',
    JSON.stringify({ lockfileVersion: 3, packages: { 'a/web': workspace, 'b/web': workspace } }),
  );
  const leaf = folder.write('leaf.json', '{"name":"leaf","version":"1.0.0"}');
  expect((await semsieve(['resolve', documents, '--edges', leaf, '--edges', lock, '-c'])).stdout).toBe('2\n');
});

const dated = (time) =>
  ndjson([
    packument(
      'lib',
      { '1.0.0': {}, '1.1.0': {} },
      { time: { '1.0.0': '2020-01-01', '1.1.0': '2020-03-01' } },
    ),
    packument(
      'app',
      { '1.0.0': { dependencies: { lib: '1' } }, '2.0.0': { dependencies: { lib: '1' } } },
      { time: { '1.0.0': '2020-01-02', '2.0.0': time } },
    ),
  ]);

test('--before neither picks a later version nor lists its edges', async () => {
  const input = dated('2020-02-01T00:00:00.001Z');
  expect(await semsieve(['resolve', '--before', '2020-02-01', '-o', 'lines'], { input })).toEqual({
    status: 0,
    stdout: 'app\t1.0.0\tlib\t1\t1.0.0\tresolved\n',
    stderr: '',
  });
});

test('a time that cannot be read is a bad row under --before, and otherwise changes nothing', async () => {
  const input = dated('soon');
  expect(await semsieve(['resolve', '-c'], { input })).toEqual({ status: 0, stdout: '2\n', stderr: '' });
  expect(await semsieve(['resolve', '-c', '--before', '2021-01-01'], { input })).toMatchObject({
    stdout: '1\n',
    stderr: expect.stringContaining('"soon"'),
  });
});

test('--before takes times from a table, and keeps an edge whose dependent is not in it', async () => {
  const versions = folder.write(
    'dated.csv',
    'name,version,day\nlib,1.0.0,2020-01-01\nlib,1.1.0,2020-03-01\n',
  );
  const input = 'dependent,dependent_version,name,range\nlib,1.1.0,lib,1\nmine,1.0.0,lib,1\n';
  const args = ['resolve', versions, '--time-column', 'day', '--edges', '-', '--before', '2020-02-01'];
  expect((await semsieve([...args, '-o', 'lines'], { input })).stdout).toBe(
    'mine\t1.0.0\tlib\t1\t1.0.0\tresolved\n',
  );
});

test.each([
  ['2020-01-01', 'no version has a publish time'],
  ['01/02/2020', '--before takes a date'],
])('--before %s is refused where it cannot be answered', async (date, message) => {
  expect(await semsieve(['resolve', documents, '--before', date])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test("--before keeps a project's edges, though that version of it was published later", async () => {
  const project = folder.write('project.json', '{"name":"app","version":"2.0.0","dependencies":{"lib":"1"}}');
  const args = ['resolve', '--edges', project, '--before', '2020-02-01', '-o', 'lines'];
  expect((await semsieve(args, { input: dated('2021-01-01') })).stdout).toBe(
    'app\t2.0.0\tlib\t1\t1.0.0\tresolved\n',
  );
});

test('a warning counts the picks at a date that have no time, and passes --strict', async () => {
  const input = 'name,version,time\nlib,1.0.0,2024-01-01\nlib,2.0.0,\n';
  const edges = folder.write('undated.csv', 'name,range\nlib,1\nlib,2\nlib,*\nlib,2\nlib,3\n');
  const ask = (...args) => semsieve(['resolve', '--edges', edges, '--strict', ...args], { input });
  expect(await ask('--before', '2024-06-01')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('3 picks have no publish time'),
  });
  expect((await ask()).stderr).toBe('');
});

test("--before keeps a project's edges, and drops a later release's, whatever else --edges gives", async () => {
  const time = { '1.0.0': '2030-01-01' };
  const input = ndjson([
    packument('site', { '1.0.0': {} }, { time }),
    packument('late', { '1.0.0': {} }, { time }),
    packument('lib', { '1.0.0': {} }, { time: { '1.0.0': '2020-01-01' } }),
  ]);
  const files = [
    folder.write('site/package.json', '{"name":"site","version":"1.0.0","dependencies":{"lib":"1"}}'),
    folder.write('late.csv', 'dependent,dependent_version,name,range\nlate,1.0.0,lib,1\n'),
  ];
  for (const order of [files, files.toReversed()]) {
    const args = [
      'resolve',
      '--before',
      '2025-01-01',
      '-o',
      'lines',
      ...order.flatMap((file) => ['--edges', file]),
    ];
    expect((await semsieve(args, { input })).stdout).toBe('site\t1.0.0\tlib\t1\t1.0.0\tresolved\n');
  }
});
