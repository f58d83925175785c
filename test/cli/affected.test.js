import { expect, test } from 'vitest';
import { events, osvRecord, zipOf } from '../support/advisories.js';
import { ndjson } from '../support/dumps.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const VERSIONS = ['0.0.0-a', '0.9.0', '1.0.0-rc.1', '1.0.0', '1.4.0-beta', '2.0.0-rc.1', '2.0.0', '3.0.0'];
const dump = folder.write(
  'dump.txt',
  [...VERSIONS.map((version) => `a@${version}`), '__proto__@1.0.0', 'A@1.0.0'].join('\n'),
);
const WITHIN_ONE = ['1.0.0', '1.4.0-beta', '2.0.0-rc.1'];

let files = 0;
const affected = (advisories, ...flags) =>
  semsieve(['affected', folder.write(`advisories-${files++}`, advisories), dump, ...flags]);

async function rowsOf(advisories) {
  const { status, stdout, stderr } = await affected(advisories, '-o', 'lines');
  expect(status, stderr).toBe(0);
  return linesOf(stdout);
}

const osv = (entry, more) => ({
  id: 'OSV-1',
  modified: '2026-01-01T00:00:00Z',
  affected: [{ package: { ecosystem: 'npm', name: 'a' }, ...entry }],
  ...more,
});
const ONE = osv(events({ introduced: '1.0.0' }, { fixed: '2.0.0' }));

test.each([
  ['TSV', 'id\tname\trange\nOSV-1\ta\t>=1.0.0 <2.0.0\n', 'OSV-1'],
  ["CSV with GitHub's comma", 'Package,Vulnerable Versions,GHSA ID\na,">= 1.0.0, < 2.0.0",OSV-1\n', 'OSV-1'],
  ['no id column', 'name;range\nother;*\na;>=1.0.0,<2.0.0\n', '2'],
  ['no header', 'OSV-1\ta\t>=1.0.0 <2.0.0\n', 'OSV-1'],
  ['a list', '# known bad\n@s/other@*\na@>= 1.0.0, < 2.0.0\n', '2'],
  [
    'rows of one advisory that overlap',
    'id,name,range\nX,a,>=1.0.0 <1.5.0\nY,a,9\nX,a,>=1.0.0 <2.0.0\n',
    'X',
  ],
  [
    "npm's bulk reply",
    JSON.stringify({ a: [{ id: 7, vulnerable_versions: '>=1.0.0 <2.0.0' }] }, null, 2),
    '7',
  ],
  ['JSON rows', ndjson([{ id: 'X', name: 'a', range: '>=1.0.0 <2.0.0' }]), 'X'],
  ['a version column', 'Package,Version\na,>=1.0.0 <2.0.0\n', '1'],
  ['OSV records joined by cat', `${JSON.stringify(ONE, null, 2)}\n`.repeat(2), 'OSV-1'],
  ['one OSV record', JSON.stringify(ONE, null, 2), 'OSV-1'],
  [
    'an OSV array',
    JSON.stringify([ONE, { ...ONE, id: 'OSV-2', withdrawn: '2026-02-02T00:00:00Z' }]),
    'OSV-1',
  ],
  [
    'OSV lines',
    ndjson([osv({ package: { ecosystem: 'PyPI', name: 'a' }, versions: ['3.0'] }), ONE]),
    'OSV-1',
  ],
])('%s', async (_, advisories, id) => {
  expect(await rowsOf(advisories)).toEqual(WITHIN_ONE.map((version) => `${id}\ta\t${version}`));
});

test('a folder of OSV records', async () => {
  folder.write('osv/2026/one.json', JSON.stringify(ONE));
  folder.write('osv/two.json', JSON.stringify(osv({ versions: ['3.0.0'] }, { id: 'OSV-2' })));
  folder.write('osv/README.md', 'Not an advisory.');
  expect((await semsieve(['affected', `${folder.path}/osv`, dump, '-c'])).stdout).toBe('4\n');
});

test.each([
  [
    '0 is below every prerelease',
    events({ introduced: '0' }, { fixed: '1.0.0' }),
    ['0.0.0-a', '0.9.0', '1.0.0-rc.1'],
  ],
  [
    'last_affected is included',
    events({ introduced: '2.0.0-rc.1' }, { last_affected: '2.0.0' }),
    ['2.0.0-rc.1', '2.0.0'],
  ],
  [
    'events come in any order',
    events({ introduced: '3.0.0' }, { fixed: '1.0.0-a' }, { introduced: '0.9.0' }),
    ['0.9.0', '3.0.0'],
  ],
  ['one version', events({ last_affected: '1.0.0' }, { introduced: '1.0.0' }), ['1.0.0']],
  [
    'a fix that is undone at once',
    events({ introduced: '2.0.0-0' }, { introduced: '2.0.0' }, { fixed: '2.0.0' }),
    ['2.0.0-rc.1', '2.0.0', '3.0.0'],
  ],
  [
    'the highest limit counts',
    events({ introduced: '1.0.0' }, { limit: '2.0.0' }, { limit: '1.1.0' }),
    WITHIN_ONE,
  ],
  [
    'a limit of * is none',
    events({ introduced: '2.0.0' }, { limit: '*' }, { limit: '2.1.0' }),
    ['2.0.0', '3.0.0'],
  ],
  [
    'versions add to ranges',
    { ...events({ introduced: '3.0.0' }), versions: ['0.9.0', '3.0.0'] },
    ['0.9.0', '3.0.0'],
  ],
  [
    'commits are passed over',
    { ranges: [{ type: 'GIT', events: [{ introduced: 'f00' }] }], versions: ['0.9.0'] },
    ['0.9.0'],
  ],
  [
    'a long list of versions',
    { versions: Array.from({ length: 20_000 }, (_, minor) => `0.${minor}.0`) },
    ['0.9.0'],
  ],
])('OSV: %s', async (_, entry, versions) => {
  expect(await rowsOf(JSON.stringify(osv(entry)))).toEqual(versions.map((version) => `OSV-1\ta\t${version}`));
});

test('names are exact, whatever they are', async () => {
  expect(await rowsOf('{"__proto__":[{"id":1}],"A":[{"id":2}],"constructor":[{"id":3}]}')).toEqual([
    '1\t__proto__\t1.0.0',
    '2\tA\t1.0.0',
  ]);
});

test.each(
  [
    [
      'id,name,range\nY,other,>=1.0.0 and <2\n',
      ':2: advisory Y (other): invalid range: separate conditions with a space',
    ],
    ['id,name,range\nY,a,>= 1.0.0,high\n', ':2: this row has more cells than the header'],
    ['id,name,range\nY,a,"1.0, 1.1"\n', ':2: advisory Y (a): invalid range'],
    ['id,name,range\nY,a,">=1, <2, >=3, <4"\n', 'a comma means "and"'],
    ['id,name,range\nY,a,\n', ':2: advisory Y (a) has no range'],
    ['id,name,range\nY,,1\n', ':2: advisory Y names no package'],
    ['id,name,summary\nY,a,bad\n', ':2: advisory Y (a) has no range'],
    ['\n', 'this file is empty'],
    ['b\n', ':1: expected name@range'],
    [JSON.stringify(osv(events({ introduced: 'soon' }))), ':1: advisory OSV-1: "soon" is not a version'],
    [JSON.stringify(osv({ ranges: [{ type: 'GIT', events: [] }] })), 'advisory OSV-1: it gives no versions'],
    [JSON.stringify(osv(events({ fixed: '1.0.0' }))), 'no "introduced" event'],
    [JSON.stringify(ONE).slice(0, -9), 'cut off'],
    ['{"report":2}', 'expected OSV records'],
  ].map((each, index) => [index, ...each]),
)('unreadable advisory %i is an error that names it', async (_, advisories, message) => {
  expect(await affected(advisories)).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});

test('it is a gate', async () => {
  expect(await affected('a@3', '--fail-if', 'any')).toEqual({
    status: 1,
    stdout: 'id\tname\tversion\n1\ta\t3.0.0\n',
    stderr: '',
  });
  expect((await affected('a@4', '--fail-if', 'any')).status).toBe(0);
});

test('no advisories, or no names to match them to, never pass in silence', async () => {
  expect((await affected('{}')).stderr).toContain('holds no advisory');
  const advisories = folder.write('list.txt', 'a@*');
  expect(await semsieve(['affected', advisories], { input: '1.0.0\n' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no row has a package name'),
  });
  expect((await semsieve(['affected', advisories], { input: 'a@1.0.0\n2.0.0\n' })).stderr).toContain(
    '1 row with no package name',
  );
});

test('an advisory that can never match gets a warning', async () => {
  const { status, stderr } = await affected(
    'id,name,range\nX,a,>2.0.0 <1.0.0\nY,the a package,*\nZ,a,<0.0.0-0\n',
  );
  expect(status).toBe(0);
  expect(stderr).toMatch(
    /:2: advisory X \(a\): no version is within.*:3: advisory Y: "the a package" is not/s,
  );
});

test.each([
  ['/shop/node_modules/a:a@1.0.0\n', 'is not a package name'],
  ['└── a@1.0.0\n', 'is not a package name'],
  ['1,a,t,1.0.0\n', 'several columns could be the names'],
])('%j cannot pass the gate under a misread name', async (input, message) => {
  const result = await semsieve(['affected', folder.write('list.txt', 'a@*')], { input });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('a purl in the input is the package that it names', async () => {
  const result = await semsieve(['affected', folder.write('list.txt', 'a@*'), '-c'], {
    input: 'pkg:npm/a@1.0.0\n',
  });
  expect(result).toEqual({ status: 0, stdout: '1\n', stderr: '' });
});

test('an advisory on the package * is on every package', async () => {
  const records = [
    osvRecord('ALL', '*', { versions: ['1.0.0'] }),
    osvRecord('ALL', 'a', { versions: ['1.0.0', '3.0.0'] }),
  ];
  expect(await rowsOf(ndjson(records))).toEqual([
    'ALL\ta\t1.0.0',
    'ALL\ta\t3.0.0',
    'ALL\t__proto__\t1.0.0',
    'ALL\tA\t1.0.0',
  ]);
});

test('a zip archive may come on standard input', async () => {
  const input = await zipOf({ 'one.json': JSON.stringify(ONE) });
  expect(await semsieve(['affected', '-', dump, '-c'], { input })).toEqual({
    status: 0,
    stdout: '3\n',
    stderr: '',
  });
});

test.each([
  ['a package that the input lacks', 'b', [], 0],
  ['the same under --strict', 'b', ['--strict'], 2],
  ['a package that the input has', 'A', ['-q'], 2],
  ['no package', undefined, [], 2],
])('an unreadable OSV record on %s is named, and hides no hit', async (_, name, flags, status) => {
  const records = [osvRecord('ODD', name, { versions: ['soon'] }), ONE];
  expect(await affected(ndjson(records), '-c', ...flags)).toEqual({
    status,
    stdout: '3\n',
    stderr: expect.stringContaining(':1: advisory ODD: '),
  });
});

test.each([
  ['a title and a comment', 'Bad releases\n# so far\na@4.0.0\n', 0],
  ['a line that may be an entry', 'a@4.0.0\nb latest\n', 2],
  ['no records', 'name,range\n', 2],
])('under --strict, advisories with %s pass only if all was read', async (_, advisories, status) => {
  expect((await affected(advisories, '--strict', '--fail-if', 'any')).status).toBe(status);
});

test("flags name the advisories' own columns", async () => {
  const flags = [
    '--advisory-id-column',
    'nr',
    '--advisory-name-column',
    '2',
    '--advisory-range-column',
    'bad',
  ];
  expect((await affected('nr,what,version,bad\nW,a,1.0.0,3.0.0\n', '-o', 'lines', ...flags)).stdout).toBe(
    'W\ta\t3.0.0\n',
  );
});
