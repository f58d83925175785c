// The fixtures come from DuckDB, pyarrow and Spark. Most hold the rows of packages.ndjson; see write.py there.

import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { filterDump, readRegistry } from 'semsieve/node';
import { describe, expect, test } from 'vitest';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';

const FIXTURES = 'test/fixtures/parquet';
const DOCUMENTS = join(FIXTURES, 'packages.ndjson');
const folder = temporaryFolder();
const fixture = (name) => join(FIXTURES, `${name}.parquet`);
const namesLike = (pattern) =>
  readdirSync(FIXTURES)
    .filter((file) => pattern.test(file))
    .map((file) => file.replace('.parquet', ''));

const documents = linesOf(readFileSync(DOCUMENTS, 'utf8')).map((line) => JSON.parse(line));
const ALL_VERSIONS = documents.flatMap(({ name, versions }) =>
  Object.keys(versions).map((version) => `${name}@${version}`),
);
const EVERY_VERSION = ['filter', '*', '-p'];
const EVERY_KIND = ['--include', 'dev,peer,optional'];

/** The rows of a run that has nothing to warn of. */
async function rowsOf(args, options) {
  const { status, stdout, stderr } = await semsieve(args, options);
  // Some versions of the fixtures have no time.
  expect([status, stderr.replace(/.*picks have no publish time.*\n/, '')]).toEqual([0, '']);
  return linesOf(stdout);
}

async function errorOf(args) {
  const { status, stderr } = await semsieve(args);
  expect(status).toBe(2);
  return stderr;
}

async function versionsIn(source) {
  const rows = [];
  for await (const batch of filterDump(source, '*', { includePrerelease: true, onInvalid: 'fail' }))
    rows.push(...batch.map(({ name, version }) => `${name}@${version}`));
  return rows;
}

describe('versions', () => {
  /** Whether each release is there at its time and a millisecond before, and what npm would pick. */
  function historyOf(registry) {
    const releases = documents.flatMap(({ name, time }) =>
      Object.entries(time).flatMap(([version, text]) =>
        [-1, 0].map((offset) => registry.resolve(name, version, { before: Date.parse(text) + offset })),
      ),
    );
    const picks = documents.flatMap(({ name }) =>
      ['^1', '^2', '^3'].map((range) => registry.resolve(name, range, { pick: 'npm' })),
    );
    return [...releases, ...picks];
  }

  test.each(namesLike(/^(versions|nested)-/))(
    '%s has the versions, times and deprecation of the documents',
    async (name) => {
      expect(await versionsIn(fixture(name))).toEqual(ALL_VERSIONS);
      expect(historyOf(await readRegistry(fixture(name)))).toEqual(historyOf(await readRegistry(DOCUMENTS)));
    },
  );

  test('a date is its first moment', async () => {
    const registry = await readRegistry(fixture('dates'));
    const at = (before) => registry.resolve('inkwell', '2.0.0', { before }).status;
    expect([at('2020-01-04T23:59:59.999Z'), at('2020-01-05')]).toEqual(['unsatisfied', 'resolved']);
  });

  test('a time that is no moment matters only where times are used', async () => {
    expect(await rowsOf([...EVERY_VERSION, fixture('infinity')])).toEqual(['inkwell@1.0.0']);
    const index = join(folder.path, 'infinity.sieve');
    expect(await errorOf(['index', fixture('infinity'), '--to', index])).toContain(
      'no row has a time that can be read',
    );
  });

  test('a null version is a bad row, placed by its number in the file', async () => {
    const { stdout, stderr } = await semsieve([...EVERY_VERSION, fixture('nulls')]);
    expect(stdout).toBe('inkwell@1.0.0\n2.0.0\n');
    expect(stderr).toContain('nulls.parquet:2: the row of "inkwell" has no version');
  });

  test("a struct's members are columns, and other ecosystems are left out", async () => {
    expect(await rowsOf([...EVERY_VERSION, fixture('ecosystems')])).toEqual(['inkwell@1.0.0']);
  });

  test('columns can be chosen by heading or by number', async () => {
    const flags = ['--name-column', 'system', '--version-column', '3'];
    expect((await rowsOf([...EVERY_VERSION, fixture('nested-duckdb'), ...flags]))[0]).toBe('NPM@1.0.0');
  });

  test('a file with no rows is empty input', async () => {
    expect(await rowsOf([...EVERY_VERSION, fixture('empty')])).toEqual([]);
    expect(await errorOf([...EVERY_VERSION, fixture('empty'), '--strict'])).toContain('empty.parquet');
  });
});

describe('edges', () => {
  const resolved = (edges, ...flags) => rowsOf(['resolve', DOCUMENTS, '--edges', edges, ...flags]);
  const expected = new Map();
  async function expectEdgesOfDocuments(name, ...flags) {
    if (!expected.has(String(flags))) expected.set(String(flags), await resolved(DOCUMENTS, ...flags));
    expect(expected.get(String(flags)).length).toBeGreaterThan(30);
    expect(await resolved(fixture(name), ...flags)).toEqual(expected.get(String(flags)));
  }

  test.each(namesLike(/^edges-/))('%s has the dependencies of the documents', (name) =>
    expectEdgesOfDocuments(name),
  );

  test.each(namesLike(/^nested-/))('%s has their edges of every kind', (name) =>
    expectEdgesOfDocuments(name, ...EVERY_KIND),
  );

  test('a dependency that is optional too stays an edge by default', () =>
    expectEdgesOfDocuments('nested-duckdb'));

  test('one nested file gives both the versions and the edges, at any date', async () => {
    const at = (file) => rowsOf(['resolve', file, '--before', '2020-01-30']);
    expect(await at(fixture('nested-arrow'))).toEqual(await at(DOCUMENTS));
  });

  test.each(['kinds', 'kinds-as-type'])(
    '%s: a flat table gives its dependencies, and the kinds that --include asks for',
    async (name) => {
      const ranges = async (...flags) =>
        (await rowsOf(['dependents', 'inkwell@1.0.0', fixture(name), '-o', 'ndjson', ...flags])).map(
          (row) => JSON.parse(row).range,
        );
      expect(await ranges()).toEqual(['^1']);
      expect(await ranges('--include', 'optional')).toEqual(['^1', '^1.0.0']);
      expect(await ranges('--include', 'dev')).toEqual(['^1', '^1.0']);
    },
  );

  test("a dependency's own Name and Requirement count, whatever else it holds", async () => {
    expect(await rowsOf(['dependents', 'inkwell@1.0.0', fixture('odd-members'), '-o', 'lines'])).toEqual([
      'quill-pen\t1.0.0\tinkwell\t^1',
    ]);
  });

  test('a list of anything else is an error, if it is wanted and has an item', async () => {
    const args = ['dependents', 'inkwell@1.0.0', fixture('untyped-lists'), '-c', '--include'];
    expect(await rowsOf([...args, 'optional'])).toEqual(['1']);
    expect(await errorOf([...args, 'dev'])).toContain(
      'column "DevDependencies" is not a list of {Name, Requirement}',
    );
  });

  test('an index of versions and edges is that of the nested file', async () => {
    const [flat, nested] = ['flat', 'nested'].map((name) => join(folder.path, `${name}.sieve`));
    await rowsOf(['index', fixture('versions-spark'), '--edges', fixture('edges-spark'), '--to', flat, '-q']);
    await rowsOf(['index', fixture('nested-spark-v2'), '--to', nested, '-q']);
    const at = async (file) => (await rowsOf(['resolve', file, '--before', '2020-01-30'])).sort();
    const rows = await at(DOCUMENTS);
    expect([await at(flat), await at(nested)]).toEqual([rows, rows]);
  });
});

describe('rows that share a few texts, each of which is judged once', () => {
  /** All that a run prints, with a CSV file's lines counted as Parquet's rows are. */
  async function outcomeOf(args, file) {
    const { status, stdout, stderr } = await semsieve([...args, join(FIXTURES, file), '-o', 'tsv']);
    return [status, stdout, stderr.replace(/\.csv:(\d+)/g, (_, line) => `.parquet:${line - 1}`)];
  }

  test.each([
    ['few-versions', ['filter', '^1']],
    ['few-versions', ['filter', '^1', '--loose', '--max']],
    ['few-versions', ['filter', '<3', '--invert', '--name', 'ink*']],
    ['few-versions', ['filter', '^1', '--on-invalid', 'fail']],
    ['few-edges', ['dependents', 'inkwell@1.0.0']],
  ])('%s gives the rows and warnings of its CSV for %j', async (name, args) => {
    const expected = await outcomeOf(args, `${name}.csv`);
    expect(expected.slice(1)).not.toContain('');
    expect(await outcomeOf(args, `${name}.parquet`)).toEqual(expected);
  });

  test('nested lists give the edges that accept the target, and none of other ecosystems', async () => {
    const [status, stdout, stderr] = await outcomeOf(['dependents', 'inkwell@1.0.0'], 'few-nested.parquet');
    const edges = ['inkwell\t^1', ...['inkwell', 'nib', 'pen'].map((name) => `${name}\tnpm:inkwell@1`)];
    const rows = ['1.0.0', '3.0.0'].flatMap((version) =>
      edges.map((edge) => `quill-pen\t${version}\t${edge}`),
    );
    expect([status, linesOf(stdout).slice(1)]).toEqual([0, rows]);
    expect(stderr).toMatch(/\b2 .*dist-tag/);
  });
});

describe('sources', () => {
  const bytes = readFileSync(fixture('versions-arrow-groups'));

  test('a pipe, in gzip or not', async () => {
    for (const input of [bytes, gzipSync(bytes)])
      expect(await rowsOf(EVERY_VERSION, { input })).toEqual(ALL_VERSIONS);
  });

  test("a folder of shards, beside Spark's markers", async () => {
    const shards = dirname(folder.write('shards/_SUCCESS', ''));
    folder.write('shards/.part-0.snappy.parquet.crc', 'crc\0\0\0\x02\0');
    folder.write('shards/part-0.snappy.parquet', bytes);
    folder.write('shards/part-1.snappy.parquet', readFileSync(fixture('versions-spark')));
    expect(await rowsOf([...EVERY_VERSION, shards])).toEqual([...ALL_VERSIONS, ...ALL_VERSIONS]);
  });

  test.each(['1', '2'])('a row group that is read in parts, on %s threads', async (workers) => {
    // Each of ten versions has 110,001 rows. The parts meet inside a page, at the end of 4.0.0.
    const count = (args, input) => rowsOf([...args, '-c', '--workers', workers], { input });
    expect(await count(['filter', '4 || 9', fixture('long')])).toEqual(['220002']);
    expect(await count(['filter', '5'], readFileSync(fixture('long')))).toEqual(['110001']);
    // DuckDB has put each column in one page. Version 7.0.0 is null in 1,172 of its 150,000 rows.
    const { stdout, stderr } = await semsieve([
      'filter',
      '2 || 7',
      fixture('one-page'),
      '-c',
      '--workers',
      workers,
    ]);
    expect([stdout, stderr]).toEqual(['298828\n', expect.stringContaining('skipped 1172 rows')]);
    for (const [version, edges] of [
      ['4.0.0', '110001'],
      ['5.0.0', '220002'],
    ])
      expect(await count(['dependents', `inkwell@${version}`, fixture('long-nested')])).toEqual([edges]);
  });
});

describe('errors', () => {
  test.each([
    ['lz4', 'this Parquet file is compressed with LZ4_RAW, which is not supported; try `duckdb'],
    ['number-versions', 'column "version" holds values of type DOUBLE, not text'],
    ['kinds', 'no version column among "Dependency Name", "Dependency Requirements"'],
  ])('%s is refused', async (name, message) => {
    await expect(versionsIn(fixture(name))).rejects.toThrow(`${name}.parquet: ${message}`);
  });

  test('--format parquet refuses another file', async () => {
    expect(await errorOf([...EVERY_VERSION, DOCUMENTS, '--format', 'parquet'])).toContain(
      'this is not a Parquet file',
    );
  });

  const read = (bytes) => versionsIn(Readable.from([bytes]));

  test('a file that is cut off is an error', async () => {
    const bytes = readFileSync(fixture('versions-duckdb'));
    for (const length of [4, 5, 8, 12, 600, bytes.length - 8, bytes.length - 1])
      await expect(read(bytes.subarray(0, length))).rejects.toThrow(
        'has no footer; was the download cut off?',
      );
  });

  /** What comes of changing one byte at a time: rows, or an error. */
  async function* damagesOf(name, step) {
    const bytes = readFileSync(fixture(name));
    for (let at = 4; at < bytes.length; at += step)
      yield await read(bytes.with(at, bytes[at] ^ (1 << (at % 8)))).catch((error) => error);
  }

  test('where pages have checksums, a changed byte gives an error or the right rows', async () => {
    const messages = [];
    for await (const outcome of damagesOf('versions-spark', 7)) {
      if (outcome.name === 'DumpError') messages.push(outcome.message);
      else expect(outcome).toEqual(ALL_VERSIONS);
    }
    expect(messages).toContain(
      '(stream): this Parquet file is damaged in column "Version": a page fails its checksum',
    );
  });

  test('a dictionary index that is out of range is an error, even in rows that cannot match', async () => {
    const bytes = readFileSync(fixture('few-versions'));
    const outcomeOf = async (damaged, range) => {
      const batches = filterDump(Readable.from([damaged]), range, { onWarning: () => {} });
      try {
        for await (const _ of batches);
      } catch (error) {
        return error.message;
      }
    };
    let found = 0;
    for (let at = 4; at < bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8); at++) {
      const damaged = bytes.with(at, 0xff);
      const ofAllRows = await outcomeOf(damaged, '*');
      if (!ofAllRows?.includes('refers to a value that is not there')) continue;
      found++;
      expect(await outcomeOf(damaged, '9')).toContain('damaged');
    }
    expect(found).toBeGreaterThan(0);
  });

  test.each(['versions-duckdb', 'versions-arrow-delta'])(
    'in %s, which has none, it never gives a crash or a wrong number of rows',
    async (name) => {
      for await (const outcome of damagesOf(name, 7)) {
        if (outcome instanceof Error) expect(outcome.name).toBe('DumpError');
        else expect(outcome.length).toBe(ALL_VERSIONS.length);
      }
    },
  );
});
