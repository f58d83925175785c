import { existsSync } from 'node:fs';
import { PassThrough } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { RangeSyntaxError } from 'semsieve';
import { filterDump, readRegistry } from 'semsieve/node';
import { expect, test } from 'vitest';
import { WRAPPERS } from '../support/dumps.js';
import { runScript, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const ROWS = 150_000;
const versionOf = (row) => (row % 40_000 === 39_999 ? 'bad' : `${row % 3}.${row % 50}.0`);
const rows = Array.from({ length: ROWS }, (_, row) => [`package-${row % 1000}`, versionOf(row)]);
const filler = 'x'.repeat(150);
const documents = rows.map(([name, version]) =>
  JSON.stringify({ name, readme: filler, versions: { [version]: {} } }),
);
const table = `name\tversion\tnotes\n${rows.map((cells) => `${cells.join('\t')}\t${filler}\n`).join('')}`;
const tablePath = folder.write('table.tsv', table);

test.each([
  ['TSV', table],
  ['gzipped TSV', gzipSync(table)],
  ['cut-off gzip', gzipSync(table).subarray(0, -999)],
  [
    'CSV with line breaks in most cells',
    `name,version,notes\n${rows.map((cells) => `${cells},"${filler}\nfake,1.1.1,\n"\n`).join('')}`,
  ],
  ['_all_docs', WRAPPERS._all_docs(documents)],
  ['an array on one line', WRAPPERS['an array on one line'](documents)],
  ['documents with a broken one', WRAPPERS['one a line'](documents.with(140_000, '{"name":"a"'))],
])('output, warnings and errors are the same for any --workers: %s', async (_, content) => {
  const path = folder.write('dump', content);
  for (const flags of [[], ['--max', '-o', 'ndjson'], ['--on-invalid', 'fail']]) {
    const alone = await semsieve(['filter', '^1.7', path, ...flags, '--workers', '1']);
    expect(alone.stderr).toMatch(/dump:\d+: /);
    const threaded = await semsieve(['filter', '^1.7', path, ...flags, '--workers', '3']);
    expect({ ...threaded, stdout: threaded.stdout === alone.stdout }).toEqual({ ...alone, stdout: true });
  }
});

/** The environment of a command whose worker threads first run this code. */
function withWorkersThat(code) {
  const preload = folder.write(
    'preload.cjs',
    `if (!require('node:worker_threads').isMainThread) { ${code} }`,
  );
  return { env: { ...process.env, NODE_OPTIONS: `--require ${JSON.stringify(preload)}` } };
}

test.each([
  ['exits at once', 'process.exit(3)'],
  ['throws at once', 'throw new Error("no luck")'],
  [
    'exits halfway',
    `const fs = require('node:fs'), read = fs.readSync; let calls = 0;
    fs.readSync = (...args) => (args[3] > 1e6 && ++calls === 2 ? process.exit(0) : read(...args));`,
  ],
])('a worker that %s fails the run', async (_, code) => {
  const { status, stdout, stderr } = await semsieve(
    ['filter', '*', tablePath, '-c', '--workers', '2'],
    withWorkersThat(code),
  );
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining('a worker thread died')]);
});

test('a small input starts no thread', async () => {
  const options = { ...withWorkersThat('process.exit(3)'), input: '1.0.0\n' };
  const small = folder.write('small.txt', '1.0.0\n');
  expect(await semsieve(['filter', '*', small, '-', '-c', '--workers', '8'], options)).toEqual({
    status: 0,
    stdout: '2\n',
    stderr: '',
  });
});

test.runIf(existsSync('/proc/self/fd'))('leaving the loop early frees the threads and the file', async () => {
  const path = folder.write('table.tsv.gz', gzipSync(table));
  const { stdout, stderr } = await runScript(`
    import { readdirSync } from 'node:fs';
    import { filterDump } from 'semsieve/node';
    const held = [];
    for (let round = 0; round < 4; round++) {
      for await (const rows of filterDump(${JSON.stringify([tablePath, path])}[round % 2], '*', { workers: 2 })) break;
      held.push([readdirSync('/proc/self/fd').length, readdirSync('/proc/self/task').length].join());
    }
    console.log(new Set(held.slice(1)).size);`);
  expect([stdout, stderr]).toEqual(['1\n', '']);
});

test('a signal stops a file between chunks', async () => {
  const controller = new AbortController();
  const options = { signal: controller.signal, onProgress: () => controller.abort() };
  await expect(readRegistry(tablePath, options)).rejects.toMatchObject({ name: 'AbortError' });
});

test('a live stream is answered as it arrives, and a signal ends the wait', async () => {
  const stream = new PassThrough();
  const controller = new AbortController();
  const batches = filterDump(stream, '*', { signal: controller.signal })[Symbol.asyncIterator]();
  stream.write('{"name":"a","version":"1.0.0"}\n{"name":"b","ver');
  expect((await batches.next()).value).toEqual([{ name: 'a', version: '1.0.0' }]);
  stream.write('sion":"2.0.0"}\n');
  expect((await batches.next()).value).toEqual([{ name: 'b', version: '2.0.0' }]);
  setTimeout(() => controller.abort(), 10);
  await expect(batches.next()).rejects.toMatchObject({ name: 'AbortError' });
  expect(stream.destroyed).toBe(true);
});

test('a stream is read no further than its consumer needs', async () => {
  const piece = Buffer.from('1.0.0\n'.repeat(10_000));
  let given = 0;
  async function* endless() {
    for (;;) {
      given += piece.length;
      yield piece;
    }
  }
  for await (const _ of filterDump(endless(), '*', { workers: 2 })) {
    await new Promise((resolve) => setTimeout(resolve, 200));
    if (given > 10e6) break;
  }
  expect(given).toBeLessThan(30e6);
});

test('progress ends at the size of the file', async () => {
  const reports = [];
  await readRegistry(tablePath, { onProgress: (progress) => reports.push(progress), onWarning: () => {} });
  expect(reports.length).toBeGreaterThan(1);
  expect(reports.at(-1)).toEqual({ bytes: table.length, totalBytes: table.length, rows: ROWS });
});

test('mistakes are named', async () => {
  expect(() => filterDump(tablePath, 'latest')).toThrow(RangeSyntaxError);
  await expect(readRegistry(`${folder.path}/none`)).rejects.toMatchObject({
    code: 'ENOENT',
    message: expect.stringContaining('none: no such file'),
  });
  await expect(readRegistry(tablePath, { workers: 0 })).rejects.toThrow('`workers` must be');
});

test('a line over 512 MiB is refused by name', async () => {
  const piece = Buffer.alloc(2 ** 20, 'a');
  async function* endless() {
    yield Buffer.from('a@1.0.0\n');
    for (;;) yield piece;
  }
  await expect(readRegistry(endless())).rejects.toThrow(
    '(stream):2: this line or document is over the limit of 512 MiB',
  );
});

test('a folder of lockfiles gives the same rows, warnings and errors for any --workers', async () => {
  const lock = (index) => ({
    lockfileVersion: 3,
    packages: {
      '': { dependencies: index === 30 ? { gone: '1' } : {} },
      'node_modules/pen': { version: index === 20 ? 'next' : `1.0.${index}` },
    },
  });
  for (let index = 0; index < 3000; index++) {
    const text = JSON.stringify(lock(index), null, 2);
    folder.write(`projects/${index}/package-lock.json`, index % 1000 === 999 ? text.slice(0, -9) : text);
  }
  const ask = (workers, options) =>
    semsieve(['filter', '*', `${folder.path}/projects`, '--workers', workers], options);
  const alone = await ask('1');
  expect(alone.stderr).toMatch(
    /30.package-lock.*gone.*20.package-lock.json:8: version "next".*999.package-lock.json:\d+: the file ends/s,
  );
  expect(await ask('3')).toEqual(alone);
  expect((await ask('2', withWorkersThat('process.exit(3)'))).stderr).toContain('a worker thread died');
});
