import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { filterDump } from '../../dist/node.js';
import { ndjson } from '../support/dumps.js';
import { linesOf, ROOT, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const filter = (input, ...args) => semsieve(['filter', '^1', ...args], { input });
const objectsOf = ({ stdout }) => linesOf(stdout).map((line) => JSON.parse(line));
const fixture = (name) => join(ROOT, 'test/fixtures/parquet', name);

describe('a table', () => {
  const table =
    'Package,Weekly Downloads,version,note\r\npen,-5,1.0.0,"a ""b"",\nc"\r\npen,6,2.0.0,x\r\nink,7,1.1.0\r\n';

  test.each([
    ['tsv', 'name\tversion\tnote\tweekly_downloads\npen\t1.0.0\ta "b",\\nc\t-5\nink\t1.1.0\t\t7\n'],
    ['lines', 'pen\t1.0.0\ta "b",\\nc\t-5\nink\t1.1.0\t\t7\n'],
    ['csv', 'name,version,note,weekly_downloads\npen,1.0.0,"a ""b"",\nc",\'-5\nink,1.1.0,,7\n'],
    [
      'ndjson',
      ndjson([
        { name: 'pen', version: '1.0.0', note: 'a "b",\nc', weekly_downloads: '-5' },
        { name: 'ink', version: '1.1.0', note: null, weekly_downloads: '7' },
      ]),
    ],
  ])('gives its columns as %s', async (output, stdout) => {
    expect(await filter(table, '--with', 'note,weekly_downloads', '-o', output)).toEqual({
      status: 0,
      stdout,
      stderr: '',
    });
  });

  test('gives them all, and keeps them through --sort and --max', async () => {
    const header = 'name\tversion\tWeekly Downloads\tnote';
    expect(linesOf((await filter(table, '--with', '*', '--sort')).stdout)).toEqual([
      header,
      'pen\t1.0.0\t-5\ta "b",\\nc',
      'ink\t1.1.0\t7\t',
    ]);
    const best = await filter(
      'name,version,n\npen,1.0.0,a\npen,1.2.0,b\npen,1.1.0,c\n',
      '--with',
      'n',
      '--max',
    );
    expect(best.stdout).toBe('name\tversion\tn\npen\t1.2.0\tb\n');
  });

  test('names its columns when one is missing, before any row', async () => {
    const { status, stdout, stderr } = await filter(table, '--with', 'licence');
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain(
      '"licence", but the columns are "Package", "Weekly Downloads", "version", "note"',
    );
  });

  test('does not cut a cell at a delimiter that lacks quotes', async () => {
    const { status, stderr } = await filter(
      'name,version,note\nink,1.0.0,a,\npen,1.0.0,b, c\n',
      '--with',
      'note',
    );
    expect([status, stderr]).toEqual([
      2,
      expect.stringContaining(':3: this row has more cells than the header'),
    ]);
  });

  test('loses no column to a heading that is taken, missing or a formula', async () => {
    const input = 'package,version,name,,n,n,=1+1\npen,1.0.0,Pen,a,b,c,d\n';
    expect((await filter(input, '--with', '*', '--name-column', 'package', '-o', 'csv')).stdout).toBe(
      "name,version,name_1,4,n,n_1,'=1+1\npen,1.0.0,Pen,a,b,c,d\n",
    );
    expect((await filter('pen\t1.0.0\t12\n', '--with', '3')).stdout).toBe(
      'name\tversion\t3\npen\t1.0.0\t12\n',
    );
  });

  test('in a folder has the columns of every shard, and of its partitions', async () => {
    folder.write('shards/year=2025/a.csv', 'name,version,a\npen,1.0.0,1\n');
    folder.write('shards/year=2026/b.csv', 'b,version,name\n2,1.1.0,ink\n');
    expect((await filter('', join(folder.path, 'shards'), '--with', '*')).stdout).toBe(
      'name\tversion\ta\tyear\tb\npen\t1.0.0\t1\t2025\t\nink\t1.1.0\t\t2026\t2\n',
    );
  });
});

describe('JSON', () => {
  const rows = [
    { name: 'pen', version: '1.0.0', size: -3, tags: ['a b', { c: 'd"\\' }], note: 'é\n', ok: true },
    { name: 'pen', version: '2.0.0', size: 4 },
    { size: null, name: 'ink', version: '1.1.0' },
  ];

  test.each([
    ['lines', ndjson(rows)],
    ['an indented array', JSON.stringify(rows, null, 2)],
  ])('in %s keeps its types', async (_, input) => {
    expect(objectsOf(await filter(input, '--with', '*', '-o', 'ndjson'))).toEqual([rows[0], rows[2]]);
    expect(objectsOf(await filter(input, '--with', 'tags,size', '-o', 'ndjson'))).toEqual([
      { name: 'pen', version: '1.0.0', tags: rows[0].tags, size: -3 },
      { name: 'ink', version: '1.1.0', tags: null, size: null },
    ]);
    expect((await filter(input, '--with', 'size,note,ok', '-o', 'csv')).stdout).toBe(
      'name,version,size,note,ok\npen,1.0.0,-3,"é\n",true\nink,1.1.0,,,\n',
    );
  });

  test('keeps a key that comes late, or says that it cannot', async () => {
    const late = { name: 'nib', version: '1.0.0', extra: 1 };
    const input = ndjson([...Array(200).fill(rows[1]), late]);
    expect(objectsOf(await filter(input, '--with', '*', '-o', 'ndjson'))).toEqual([late]);
    const { status, stderr } = await filter(input, '--with', '*', '--strict');
    expect([status, stderr]).toEqual([2, expect.stringContaining('the key "extra" has no column')]);
  });

  test('warns of a key that no row has', async () => {
    expect((await filter(ndjson(rows), '--with', 'sise')).stderr).toContain(
      '"sise", but no row of the answer has it',
    );
  });

  test("gives a document's rows the keys of their own manifests", async () => {
    const versions = { '1.0.0': { name: 'pen', version: '1.0.0', license: 'MIT' }, '1.1.0': {} };
    const input = ndjson([
      { name: 'pen', license: 'ISC', versions, time: { '1.0.0': '2025-01-01T00:00:00Z' } },
    ]);
    expect((await filter(input, '--with', 'time,*')).stdout).toBe(
      'name\tversion\ttime\tlicense\npen\t1.0.0\t2025-01-01T00:00:00.000Z\tMIT\npen\t1.1.0\t\t\n',
    );
    const broken = await filter(input.replace('"MIT"', 'MIT'), '--with', 'license');
    expect([broken.status, broken.stderr]).toEqual([2, expect.stringContaining('in a manifest')]);
  });
});

describe('Parquet', () => {
  test('keeps its types', async () => {
    const { stdout } = await filter('', fixture('own-columns.parquet'), '--with', '*', '-o', 'ndjson');
    expect(linesOf(stdout)).toEqual([
      '{"name":"pen","version":"1.0.0","id":9007199254740993,"score":-1.5,"signed":true,"price":12.34,"day":"2025-09-08","seen":"2025-09-08T13:12:39.123456Z","tags":["a","b\\""],"dist":{"size":7},"note":"é"}',
      '{"name":"ink","version":"1.1.0","id":null,"score":"NaN","signed":null,"price":null,"day":null,"seen":null,"tags":null,"dist":null,"note":null}',
    ]);
  });

  test.each(['long.parquet', 'versions-arrow-groups.parquet', 'versions-spark.parquet'])(
    'gives each row of %s its own cell',
    async (name) => {
      const args = [
        'filter',
        '1.0.x',
        fixture(name),
        '--with',
        'VERSION,NAME',
        '-o',
        'ndjson',
        '-q',
        '--workers',
        '2',
      ];
      const rows = objectsOf(await semsieve(args));
      expect(rows.length).toBeGreaterThan(0);
      expect(rows.filter((row) => row.VERSION !== row.version || row.NAME !== row.name)).toEqual([]);
    },
  );
});

test('a lockfile has no columns to give', async () => {
  const { status, stderr } = await filter(
    '',
    join(ROOT, 'examples/data/projects/api/package-lock.json'),
    '--with',
    'size',
  );
  expect([status, stderr]).toEqual([2, expect.stringContaining('no columns of its own')]);
});

test('the library keeps the headings as they are', async () => {
  const path = folder.write('counted.csv', 'name,version,weekly_downloads\npen,1.0.0,5\n');
  const batches = [];
  for await (const rows of filterDump(path, '^1', { with: ['weekly_downloads'] })) batches.push(rows);
  expect(batches).toEqual([[{ name: 'pen', version: '1.0.0', weekly_downloads: '5' }]]);
});
