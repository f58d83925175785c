import { chmodSync, existsSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { DOCUMENTS, day, indexOf } from '../support/indexes.js';
import { COMMAND, linesOf, run, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const documents = folder.write('documents.ndjson', DOCUMENTS);
const advisories = folder.write('advisories.csv', 'id,name,range\nA,lib,<1.2\nB,@desk/app,2\nC,absent,*\n');
const index = await indexOf(folder, 'registry.sieve', [documents]);

const rowsOf = async (...args) => linesOf((await semsieve([...args, '-o', 'lines'])).stdout);

test.concurrent.each([
  ['filter', '*'],
  ['filter', '*', '-c'],
  ['filter', '>=0.0.0-0', '--loose', '--include-prerelease', '-o', 'ndjson'],
  ['filter', '>=0.0.0-0', '--loose', '--include-prerelease', '-c', '--strict'],
  ['filter', '1', '--name', 'lib', '-o', 'csv'],
  ['filter', '1', '--name', '@desk/*', '--name', 'absent', '-c'],
  ['filter', '1', '--max'],
  ['filter', '1', '--invert'],
  ['filter', '1', '--invert', '-c'],
  ['affected', advisories, '--fail-if', 'any'],
  ['dependents', 'lib@1.1.0'],
  ['dependents', 'lib@1.1.0', '-c', '--include', 'peer'],
  ['dependents', 'lib@1.0.0', '--include', 'dev,peer,optional', '-o', 'ndjson'],
  ['resolve', '-o', 'ndjson'],
  ['resolve', '-c', '--include', 'dev,optional'],
  ['resolve', '--pick', 'npm', '--before', day(6), '--include', 'dev,peer,optional'],
  ['resolve', '--before', day(6), '-c'],
  ['resolve', '--before', day(1)],
  ['resolve', '-c', '--strict'],
  ['reach', 'lib@1.2.0', '--strict'],
])('an index answers as its dump does: %s %s %s %s', async (...args) => {
  const [fromIndex, fromDump] = await Promise.all(
    [index, documents].map(async (file) => {
      const { status, stdout, stderr } = await semsieve([...args, file]);
      return { status, rows: linesOf(stdout).sort(), warns: stderr !== '' };
    }),
  );
  expect(fromIndex).toEqual(fromDump);
  expect(fromIndex.rows).not.toEqual([]);
});

test('rows come once each, by name and then by version', async () => {
  const twice = await indexOf(folder, 'twice.sieve', [documents, documents]);
  expect(await rowsOf('filter', '1', twice)).toEqual([
    ...['@desk/app@1.0.0', '@desk/app@1.0.1'],
    ...['lib@1.0.0', 'lib@1.1.0', 'lib@1.2.0'],
  ]);
  expect(readFileSync(twice)).toEqual(readFileSync(index));
});

test('an index is known by its content, also in a pipe and under gzip', async () => {
  const bytes = readFileSync(index);
  for (const input of [bytes, gzipSync(bytes)])
    expect((await semsieve(['resolve', '-c'], { input })).stdout).toBe('7\n');
});

test('-o packuments is refused', async () => {
  expect(await semsieve(['filter', '1', index, '-o', 'packuments'])).toMatchObject({ status: 2, stdout: '' });
});

test('inspect tells the counts, the dates and the format', async () => {
  const { status, stdout } = await semsieve(['inspect', index]);
  expect(status).toBe(0);
  for (const fact of [/index.*format 1/, /packages +2/, /9 versions, 11 edges/, /removed +1/, day(1), day(8)])
    expect(stdout).toMatch(fact);
  expect((await semsieve(['inspect', index, '--strict'])).stderr).toContain('"nope" of "lib" is not valid');
});

test('the bytes do not depend on workers or chunks', async () => {
  const many = Array.from({ length: 3000 }, (_, id) =>
    packument(
      `p${(id * 7) % 2000}`,
      { [`1.${id % 9}.0`]: { dependencies: { [`p${id % 50}`]: `^1.${id % 7}` }, readme: 'x'.repeat(8000) } },
      { time: { [`1.${id % 9}.0`]: day(1 + (id % 28)) } },
    ),
  );
  const file = folder.write('many.ndjson', ndjson(many));
  const built = await Promise.all([
    indexOf(folder, 'one.sieve', [file, '--workers', '1']),
    indexOf(folder, 'three.sieve', [file, '--workers', '3']),
    indexOf(folder, 'piped.sieve', [], { input: ndjson(many) }),
  ]);
  expect(new Set(built.map((path) => readFileSync(path, 'hex'))).size).toBe(1);
});

describe('tables', () => {
  const versions = folder.write(
    'versions.csv',
    `name,version,published_at\nlib,1.0.0,${day(1)}\napp,1.0.0,\n`,
  );
  const edges = folder.write(
    'edges.csv',
    'dependent,dependent_version,name,range,kind\napp,1.0.0,lib,^1,runtime\napp,1.0.0,lib,1.0.0,dev\nunlisted,3.0.0,lib,*,runtime\n',
  );

  test('an edge keeps its kind, and its dependent need not be listed', async () => {
    const tables = await indexOf(folder, 'tables.sieve', [versions, '--edges', edges]);
    expect(await rowsOf('filter', '*', tables)).toEqual(['app@1.0.0', 'lib@1.0.0']);
    expect(await rowsOf('dependents', 'lib@1.0.0', tables)).toEqual([
      'app\t1.0.0\tlib\t^1',
      'unlisted\t3.0.0\tlib\t*',
    ]);
    expect(await rowsOf('dependents', 'lib@1.0.0', tables, '--include', 'dev')).toHaveLength(3);
  });

  test('an edge with no dependent has none in the index either', async () => {
    const bare = await indexOf(folder, 'bare.sieve', [versions, '--edges', '-'], {
      input: 'name,range\nlib,1\n',
    });
    const { stdout } = await semsieve(['resolve', bare, '-o', 'ndjson']);
    expect(JSON.parse(stdout)).toMatchObject({ dependent: null, dependent_version: null, resolved: '1.0.0' });
  });

  test('an index with no edges does not pass for one in which nothing depends on anything', async () => {
    const plain = await indexOf(folder, 'plain.sieve', [versions]);
    for (const args of [['dependents', 'lib@1.0.0'], ['resolve']]) {
      expect(await semsieve([...args, plain])).toMatchObject({
        status: 2,
        stderr: expect.stringContaining('no edges'),
      });
    }
    expect(await rowsOf('resolve', plain, '--edges', edges, '--include', 'dev,peer,optional')).toHaveLength(
      3,
    );
  });

  test('a time that cannot be read is a bad row, and under --strict nothing is written', async () => {
    const path = join(folder.path, 'strict.sieve');
    const input = 'name,version,time\na,1.0.0,03/04/2020\na,1.0.1,2020-04-03\n';
    const { status, stderr } = await semsieve(['index', '--to', path, '--strict'], { input });
    expect([status, existsSync(path)]).toEqual([2, false]);
    expect(stderr).toMatch(/\(stdin\):2.*03\/04\/2020/);
  });
});

test('an index remembers that rows went unread, also when it is added to', async () => {
  const input = 'name,version,time\nlib,1.0.0,2020-01-01\nlib,1.1.0,junk\n';
  const first = await indexOf(folder, 'unread.sieve', [], { input });
  const grown = await indexOf(folder, 'unread-too.sieve', [first, '-'], { input });
  for (const [args, words] of [
    [['affected', advisories, first], '1 row or file went unread'],
    [['filter', '1', '-c', grown], '2 rows or files went unread'],
    [['resolve', grown, '--edges', documents], '2 rows or files went unread'],
  ]) {
    expect(await semsieve([...args, '--strict'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(words),
    });
  }
});

describe('adding to an index', () => {
  const later = folder.write(
    'later.ndjson',
    ndjson([
      packument(
        'lib',
        { '1.1.1': {}, '1.2.0': {}, '1.3.0': {} },
        { 'dist-tags': { latest: '1.2.0' }, time: { '1.1.0': day(3), '1.3.0': day(9) } },
      ),
      packument('@desk/app', { '1.0.0': { dependencies: { lib: 'next' } } }, { time: { '2.0.0': day(8) } }),
    ]),
  );

  test('versions add up, the later document has the last word, and no time is erased', async () => {
    const path = folder.write('growing.sieve', readFileSync(index));
    await indexOf(folder, 'growing.sieve', [path, later]);
    expect(await rowsOf('filter', '1', path, '--name', 'lib')).toEqual(
      ['1.0.0', '1.1.1', '1.2.0', '1.3.0'].map((version) => `lib@${version}`),
    );
    expect((await rowsOf('resolve', path, '--pick', 'npm')).filter((row) => row.includes('\tlib\t'))).toEqual(
      ['@desk/app\t1.0.0\tlib\tnext\t\tunknown-tag', '@desk/app\t1.0.1\tlib\t^1\t1.2.0\tresolved'],
    );
    const { stdout } = await semsieve(['resolve', path, '--edges', '-', '--before', day(4)], {
      input: 'name,range\nlib,1\n',
    });
    expect(stdout).toContain('1.1.1\tresolved');
  });

  test('an index of an index is the same file', async () => {
    expect(readFileSync(await indexOf(folder, 'copy.sieve', [index]))).toEqual(readFileSync(index));
  });

  test('a link and the permissions stay', async () => {
    const path = folder.write('private.sieve', readFileSync(index));
    chmodSync(path, 0o600);
    symlinkSync(path, join(folder.path, 'link.sieve'));
    const link = await indexOf(folder, 'link.sieve', [path, later]);
    expect([lstatSync(link).isSymbolicLink(), statSync(path).mode & 0o777]).toEqual([true, 0o600]);
    expect(readFileSync(path)).not.toEqual(readFileSync(index));
  });
});

describe('what was there stays', () => {
  test.each([
    ['a dump', DOCUMENTS],
    ['an empty file', ''],
  ])('--to does not replace %s', async (name, content) => {
    const path = folder.write(name, content);
    const { status, stderr } = await semsieve(['index', documents, '--to', path]);
    expect([status, readFileSync(path, 'utf8')]).toEqual([2, content]);
    expect(stderr).toContain('this is not an index');
  });

  test.each([
    ['bad input', '', DOCUMENTS.slice(0, -20)],
    ['no input', '', ''],
    [
      'a write that fails',
      'trap "" XFSZ; ulimit -f 1;',
      DOCUMENTS + ndjson([packument('x'.repeat(2000), { '1.0.0': {} })]),
    ],
  ])('%s leaves the old index, and nothing beside it', async (name, limit, input) => {
    const path = folder.write(`${name}/old.sieve`, readFileSync(index));
    const args = ['-c', `${limit} exec "$@"`, 'bash', process.execPath, COMMAND, 'index', '--to', path];
    expect((await run('bash', args, { input })).status).toBe(2);
    expect(readFileSync(path)).toEqual(readFileSync(index));
    expect(readdirSync(join(folder.path, name))).toEqual(['old.sieve']);
  });
});
