import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { COMMAND, linesOf, run, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const TABLE =
  'name,version,notes\r\na,1.0.0,"x, y"\r\n@s/b,1.5.0,\r\na,2.0.0,\r\na,1.2.0-rc.1,\r\na,1.1.0,last';

async function filter(input, ...args) {
  const { status, stdout, stderr } = await semsieve(['filter', ...args], { input });
  expect([status, stderr]).toEqual([0, '']);
  return stdout;
}

test('rows are printed as they were, under their header', async () => {
  expect(await filter(TABLE, '^1')).toBe(
    'name,version,notes\r\na,1.0.0,"x, y"\r\n@s/b,1.5.0,\r\na,1.1.0,last\n',
  );
  expect(await filter(' v1.0.0 \r2.0.0\r', '^1')).toBe(' v1.0.0 \n');
  expect(await filter('{"version": "1.0.0", "n": 1.50}\n', '^1')).toBe('{"version": "1.0.0", "n": 1.50}\n');
});

test('nested rows are printed as name@version', async () => {
  expect(await filter(ndjson([packument('a', { '1.0.0': {} })]), '^1')).toBe('a@1.0.0\n');
  expect(await filter('[{"name":"a","version":"1.0.0"},"1.1.0"]', '^1')).toBe('a@1.0.0\n1.1.0\n');
});

test.each([
  [['-p'], ['a@1.0.0', '@s/b@1.5.0', 'a@1.2.0-rc.1', 'a@1.1.0']],
  [['-v'], ['a@2.0.0', 'a@1.2.0-rc.1']],
  [['--max'], ['@s/b@1.5.0', 'a@1.1.0']],
  [['--min'], ['a@1.0.0', '@s/b@1.5.0']],
  [['-pv', '--max'], ['a@2.0.0']],
  [['--name', '@s/*'], ['@s/b@1.5.0']],
  [
    ['--name', '?'],
    ['a@1.0.0', 'a@1.1.0'],
  ],
  [['--name', '{x,*[!a]}'], ['@s/b@1.5.0']],
  [['--name', '[a-c]', '--name', '*/b', '--max', '-c'], ['2']],
])('%j', async (flags, lines) => {
  expect(linesOf(await filter(TABLE, '^1', '-o', 'lines', ...flags))).toEqual(lines);
});

test('-v leaves out invalid rows, and -l takes sloppy ones', async () => {
  expect(await filter('1.0.0\nnope\n=2.0.0\n3.0.0\n', '^1', '-vq')).toBe('3.0.0\n');
  expect(await filter('1.0.0\n=2.0.0\n', '^02', '-l')).toBe('=2.0.0\n');
});

test('--max looks across files, and the first among equals stays', async () => {
  const files = [
    folder.write('one.tsv', 'name\tversion\na\t1.0.0+x\nb\t1.0.0\n'),
    folder.write('two.tsv', 'name\tversion\na\t1.0.0+y\nb\t1.0.1\n'),
  ];
  expect(await filter('', '*', ...files, '--max')).toBe('name\tversion\na\t1.0.0+x\nb\t1.0.1\n');
});

test('a header is printed again only if it changes', async () => {
  const [one, two] = [
    folder.write('a.csv', 'name,version\na,1.0.0\n'),
    folder.write('b.csv', 'version,name\n1.0.0,b\n'),
  ];
  expect(await filter('', '*', one, one, two)).toBe(
    'name,version\na,1.0.0\na,1.0.0\nversion,name\n1.0.0,b\n',
  );
});

test('there is a name column if any file has names', async () => {
  const [bare, named] = [folder.write('bare.txt', '1.0.0\n'), folder.write('named.txt', 'a@1.0.0\n')];
  expect(await filter('', '*', bare, '-o', 'tsv')).toBe('version\n1.0.0\n');
  expect(await filter('', '*', bare, named, '-o', 'tsv')).toBe('name\tversion\n\t1.0.0\na\t1.0.0\n');
  expect(await filter('', '*', bare, named, '-o', 'ndjson')).toBe(
    '{"version":"1.0.0"}\n{"name":"a","version":"1.0.0"}\n',
  );
});

test('text stays text in every output', async () => {
  const names = ['@s/a', '=1+1', ' -2', 'tab\there', 'line\nbreak', 'q"uo,te\\', '\u001b[2Jé'];
  const rows = names.map((name) => ({ name, version: '1.0.0' }));
  const as = (output) => filter(ndjson(rows), '*', '-o', output);
  expect(linesOf(await as('ndjson')).map((line) => JSON.parse(line))).toEqual(rows);
  expect(parse(await as('csv'), { columns: true }).map(({ name }) => name)).toEqual([
    "'@s/a",
    "'=1+1",
    "' -2",
    ...names.slice(3),
  ]);
  expect(linesOf(await as('tsv')).slice(4, 7)).toEqual([
    'tab\\there\t1.0.0',
    'line\\nbreak\t1.0.0',
    'q"uo,te\\\\\t1.0.0',
  ]);
  expect(linesOf(await as('lines'))).toHaveLength(names.length);
});

test('Windows-1252 comes out as UTF-8', async () => {
  expect(await filter(Buffer.from('name;version;Gr\xf6\xdfe\nx;1.0.0;\x80\n', 'latin1'), '*')).toBe(
    'name;version;Größe\nx;1.0.0;€\n',
  );
});

test('a row in Windows-1252 does not spoil the UTF-8 of the others', async () => {
  const table = Buffer.concat([
    Buffer.from('name,version,by\nx,1.0.0,Zoë\n'),
    Buffer.from('y,1.0.0,Zoë\n', 'latin1'),
  ]);
  expect(await filter(table, '*')).toBe('name,version,by\nx,1.0.0,Zoë\ny,1.0.0,Zoë\n');
});

test('-o packuments keeps a valid document and the bytes of all other fields', async () => {
  const document = String.raw`{
    "dist-tags": {"latest": "2.0.0", "old": "1.0.0", "next": "3.0.0-a"},
    "big": 12345678901234567890, "name": "\u0061", "__proto__": 1.50,
    "versions": {"1.1.0": {"x": " \n "}, "1.0.0": {}, "2.0.0": {}, "3.0.0-a": {}},
    "time": {"created": "c", "0.9.0": "t", "1.0.0": "t", "1.1.0": "t", "2.0.0": "t"}
  }`;
  const input = `[${document},${JSON.stringify(packument('none', { '5.0.0': {} }))}]`;
  expect(await filter(input, '^1', '-o', 'packuments')).toBe(
    `${String.raw`{"dist-tags": {"latest": "1.1.0","old": "1.0.0"},"big": 12345678901234567890,"name": "\u0061","__proto__": 1.50,"versions": {"1.1.0": {"x": " \n "},"1.0.0": {}},"time": {"created": "c","1.0.0": "t","1.1.0": "t"}}`}\n`,
  );
  expect(Object.keys(JSON.parse(await filter(input, '<3', '-o', 'packuments', '--min')).versions)).toEqual([
    '1.0.0',
  ]);
});

test.each([
  [['^1', '--fail-if', 'any'], 1],
  [['^9', '--fail-if', 'any'], 0],
  [['^1', '--fail-if', 'none'], 0],
  [['^9', '--fail-if', 'none'], 1],
  [['^9'], 0],
])('%j exits %i', async (args, status) => {
  expect((await semsieve(['filter', ...args], { input: TABLE })).status).toBe(status);
});

test('--on-invalid fail prints the rows before the first bad one, and stops', async () => {
  expect(
    await semsieve(['filter', '*', '--on-invalid', 'fail'], { input: 'a@1.0.0\nb@1.0\nc@1.0.0\n' }),
  ).toEqual({
    status: 2,
    stdout: 'a@1.0.0\n',
    stderr: 'semsieve: (stdin):2: version "1.0" of "b" is not valid\n',
  });
});

test.each([
  [['*', '--name', 'a'], '1.0.0\n', '--name needs package names'],
  [['*', '-o', 'packuments'], TABLE, 'needs package documents'],
  [['*', '--max', '--min'], '', 'not both'],
])('%j is refused', async (args, input, message) => {
  expect(await semsieve(['filter', ...args], { input })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(message),
  });
});

test('--sort orders by version alone, over all the input, and keeps equals in their order', async () => {
  const other = folder.write('other.csv', 'version,name\n1.1.0+x,c\n0.1.0,d\n');
  expect(linesOf(await filter(TABLE, '*', '-', other, '-p', '--sort', '-o', 'lines'))).toEqual(
    'd@0.1.0 a@1.0.0 a@1.1.0 c@1.1.0+x a@1.2.0-rc.1 @s/b@1.5.0 a@2.0.0'.split(' '),
  );
  expect(await filter(TABLE, '^1', '--sort', '--max')).toBe(
    'name,version,notes\r\na,1.1.0,last\n@s/b,1.5.0,\r\n',
  );
  expect(await filter('name,version\na,1.0.0\n', '*', '-', other, '--sort')).toBe(
    'version,name\n0.1.0,d\nname,version\na,1.0.0\nversion,name\n1.1.0+x,c\n',
  );
});

test.each([
  [[], 'file\tname,version\nx,y.csv\ta,1.0.0\n'],
  [['--max'], 'file\tname,version\nx,y.csv\ta,1.0.0\n'],
  [['-o', 'lines'], 'x,y.csv\ta@1.0.0\n'],
  [['-o', 'csv'], 'file,name,version\n"x,y.csv",a,1.0.0\n'],
  [['-o', 'ndjson'], '{"file":"x,y.csv","name":"a","version":"1.0.0"}\n'],
])('-H %j puts the file first', async (flags, stdout) => {
  folder.write('x,y.csv', 'name,version\na,1.0.0\n');
  expect(await semsieve(['filter', '*', 'x,y.csv', '-H', ...flags], { cwd: folder.path })).toEqual({
    status: 0,
    stdout,
    stderr: '',
  });
});

test('-H is refused for package documents', async () => {
  expect(await semsieve(['filter', '*', '-H', '-o', 'packuments'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--with-file'),
  });
});

test.skipIf(process.platform === 'win32')(
  'there may be more files than a process can hold open',
  async () => {
    const files = Array.from({ length: 300 }, (_, index) => folder.write(`many/${index}.txt`, '1.0.0\n'));
    const script = ['-c', 'ulimit -n 256; exec "$@"', 'sh', process.execPath, COMMAND];
    expect(await run('sh', [...script, 'filter', '1', ...files, '-o', 'csv'])).toEqual({
      status: 0,
      stdout: `version\n${'1.0.0\n'.repeat(300)}`,
      stderr: '',
    });
  },
);

test.each([
  ['1 || 3.0.0-rc.1', '1.0.0+a-b'],
  ['3.0.0-rc.1', '3.0.0-rc.1'],
])('where %s drops latest, it moves to %s', async (range, latest) => {
  const versions = { '1.0.0+a-b': {}, '2.0.0': {}, '3.0.0-rc.1': {} };
  const input = ndjson([packument('nib', versions, { 'dist-tags': { latest: '2.0.0' } })]);
  expect(JSON.parse(await filter(input, range, '-o', 'packuments'))['dist-tags']).toEqual({ latest });
});
