import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { readRegistry, saveIndex } from 'semsieve/node';
import { expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { DOCUMENTS, day } from '../support/indexes.js';
import { linesOf, run, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const QUIET = { onWarning: () => {} };

/** Never make this file again: people have files like it. A new format gets a fixture of its own. */
const FORMAT_1 = 'test/store/fixtures/format-1.sieve';

test('an index in format 1 opens, and gives the answers that it always gave', async () => {
  const registry = await readRegistry(FORMAT_1, QUIET);
  expect(registry.versions('lib')).toEqual(['0.1.0beta', '1.0.0', '1.1.0', '1.2.0', '2.0.0-a']);
  expect(registry.resolve('lib', '>1.1.0', { pick: 'npm' }).resolved).toBe('1.2.0');
  expect(registry.resolve('lib', 'next', { before: day(2) }).resolved).toBe('1.0.0');
  expect(registry.dependents('lib', '1.1.0', { include: ['optional', 'peer'] })).toEqual(
    [
      ['1.0.0', 'lib', '^1'],
      ['1.0.1', 'lib', '>=1'],
      ['1.0.1', 'lib', '^1'],
      ['1.0.1', 'maybe', 'npm:lib@1'],
      ['2.0.0', 'lib', '~1.1'],
    ].map(([dependentVersion, name, range]) => ({ dependent: '@desk/app', dependentVersion, name, range })),
  );
  expect((await semsieve(['inspect', FORMAT_1])).status).toBe(0);
});

test('saveIndex writes that very file', async () => {
  const path = join(folder.path, 'saved.sieve');
  await saveIndex([Buffer.from(DOCUMENTS)], path, QUIET);
  expect(readFileSync(path)).toEqual(readFileSync(FORMAT_1));
});

test('the page on the format is enough to read one', () => {
  const bytes = readFileSync(FORMAT_1);
  const page = readFileSync('docs/index-format.md', 'utf8');
  const columns = {};
  let at = Number(/header \((\d+) bytes\)/.exec(page)[1]);
  for (const [index, [, name, bits]] of [...page.matchAll(/\| `(\w+)` \| [uf](\d+) \|/g)].entries()) {
    columns[name] = bytes.subarray(at, at + (bytes.readDoubleLE(16 + 8 * index) * bits) / 8);
    at += columns[name].length;
  }
  const pages = Object.values(columns).filter(({ length }) => length > 0);
  expect(Buffer.from(Uint32Array.from(pages, (bytes, number) => crc32(bytes, number)).buffer)).toEqual(
    bytes.subarray(at),
  );
  expect(columns.nameBytes.toString('utf8', 0, columns.nameStarts.readUInt32LE(4))).toBe('@desk/app');
});

test('a newer format is refused by its number', async () => {
  const newer = folder.write('newer.sieve', readFileSync(FORMAT_1).fill(2, 8, 9));
  expect(await semsieve(['filter', '*', newer])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/newer\.sieve: this index is in format 2.*upgrade semsieve/),
  });
});

test('an appendix that a later release has added is passed over', async () => {
  const bytes = Buffer.concat([readFileSync(FORMAT_1), Buffer.from('more')]);
  await expect(readRegistry(bytes)).rejects.toThrow('there is more after its end');
  bytes.writeDoubleLE(4, 360);
  bytes.writeUInt32LE(crc32(bytes.subarray(16, 368)), 12);
  expect((await readRegistry(bytes, QUIET)).resolve('lib', '1').resolved).toBe('1.2.0');
});

test('a dump keeps its edges only when asked to', async () => {
  const source = Buffer.from(DOCUMENTS);
  const without = await readRegistry(source, QUIET);
  expect(() => without.dependents('lib', '1.0.0')).toThrow('edges: true');
  expect((await readRegistry(source, { ...QUIET, edges: true })).dependents('lib', '1.0.0')).toHaveLength(3);
  const edges = Buffer.from('name,range\nlib,1\n');
  expect((await readRegistry(source, { ...QUIET, edges })).dependents('lib', '1.0.0')).toHaveLength(4);
});

test('a time that cannot be read is a bad row in readRegistry, as it is in an index', async () => {
  const warnings = [];
  const dump = Buffer.from('name,version,time\na,1.0.0,soon\na,1.1.0,2020-01-01\n');
  const registry = await readRegistry(dump, { onWarning: (message) => warnings.push(message) });
  expect([registry.versions('a'), warnings]).toEqual([
    ['1.1.0'],
    [expect.stringContaining(':2: the time "soon"')],
  ]);
});

test('a dependency that 20,000 versions share, and a package larger than any page', async () => {
  const versions = Array.from({ length: 20_000 }, (_, night) => `1.0.0-nightly.${night}`);
  const manifests = versions.map((version) => [
    version,
    { dependencies: { lib: '1', self: `npm:big@${version}` } },
  ]);
  const path = join(folder.path, 'big.sieve');
  await saveIndex(Buffer.from(ndjson([packument('big', Object.fromEntries(manifests.toReversed()))])), path);
  const registry = await readRegistry(path);
  expect(registry.versions('big')).toEqual(versions);
  expect(registry.dependents('lib', '1.0.0').map(({ dependentVersion }) => dependentVersion)).toEqual(
    versions,
  );
  expect(registry.dependents('big', versions[12_345])).toEqual([
    {
      dependent: 'big',
      dependentVersion: versions[12_345],
      name: 'self',
      range: `npm:big@${versions[12_345]}`,
    },
  ]);
});

test('threads that share out a large index print its edges in order, each once', async () => {
  const documents = Array.from({ length: 30 }, (_, id) => {
    const versions = Array.from({ length: 3000 }, (_, patch) => [
      `1.0.${patch}`,
      { dependencies: { p10: '1', p11: `<1.0.${1 + (patch >> 6)}` } },
    ]);
    return { name: `p${10 + id}`, versions: Object.fromEntries(versions) };
  });
  const dump = folder.write('large.ndjson', ndjson(documents));
  const path = join(folder.path, 'large.sieve');
  await saveIndex(dump, path);
  const [fromIndex, fromDump] = await Promise.all([
    semsieve(['resolve', path, '--workers', '2']),
    semsieve(['resolve', dump, '--workers', '1']),
  ]);
  expect([fromIndex.status, linesOf(fromIndex.stdout).length]).toEqual([0, 180_001]);
  expect(fromIndex.stdout === fromDump.stdout).toBe(true);
});

test('an index that threads merged in many shares is the same, and each package has its own rows', async () => {
  const documents = Array.from({ length: 40 }, (_, id) => {
    const versions = [...Array.from({ length: 3000 }, (_, patch) => `${id}.0.${patch}`), `v${id}.1.0beta`];
    const dependencies = Object.fromEntries(['a', 'b', 'c', 'd', 'e'].map((name) => [name, `^${id}`]));
    return {
      name: `p${id}`,
      'dist-tags': { latest: versions[id] },
      versions: Object.fromEntries(versions.map((version) => [version, { dependencies }])),
      time: Object.fromEntries(versions.map((version) => [version, day(1 + (id % 28))])),
    };
  });
  const dump = folder.write('shares.ndjson', ndjson(documents));
  const paths = [1, 3].map((workers) => join(folder.path, `shares-${workers}.sieve`));
  await saveIndex(dump, paths[0], { workers: 1 });
  await saveIndex(dump, paths[1], { workers: 3 });
  expect(readFileSync(paths[0]).equals(readFileSync(paths[1]))).toBe(true);
  const registry = await readRegistry(paths[1]);
  for (const [id, { name, 'dist-tags': tags }] of documents.entries()) {
    expect(registry.tags(name)).toEqual(tags);
    expect(registry.versions(name).length).toBe(3001);
    expect(registry.time(name, tags.latest)).toEqual(new Date(day(1 + (id % 28))));
    expect(registry.dependencies(name, tags.latest).map(({ range }) => range)).toEqual(
      Array(5).fill(`^${id}`),
    );
  }
  expect(registry.dependents('a', '39.0.0').length).toBe(3001);
  // Each package's loose version is a bad row.
  const { stderr } = await semsieve(['filter', '99', paths[1]]);
  expect(stderr).toMatch(/\b40 rows/);
});

test('a package that spans many tasks has the edges of its dump, under every rule', async () => {
  const times = Array.from({ length: 20_000 }, (_, patch) => [`1.0.${patch}`, day(1 + (patch % 3))]);
  const manifestAt = (patch) => ({
    // One run is longer than a run may be, and two of one package overlap.
    dependencies: { lib: '1', ...(patch % 700 < 500 && { other: `npm:lib@<1.0.${1 + (patch >> 9)}` }) },
    devDependencies: patch % 5 === 0 ? { lib: '*' } : {},
  });
  const documents = ['big', 'lib'].map((name) => ({
    name,
    'dist-tags': { latest: '1.0.12345' },
    versions: Object.fromEntries(times.map(([version], patch) => [version, manifestAt(patch)])),
    time: Object.fromEntries(times),
  }));
  const dump = folder.write('long.ndjson', ndjson(documents));
  const path = join(folder.path, 'long.sieve');
  await saveIndex(dump, path);
  const questions = [
    ['resolve', '--include', 'dev', '--with', 'kind,time'],
    ['resolve', '--before', day(2)],
    ['resolve', '--latest'],
    ['dependents', 'lib@1.0.3', '--include', 'dev', '--with', 'kind'],
    ['dependents', 'lib@1.0.3', '--latest'],
  ];
  for (const question of questions) {
    const answers = await Promise.all([path, dump].map((source) => semsieve([...question, source, '-q'])));
    const [fromIndex, fromDump] = answers.map(({ stdout }) => linesOf(stdout).sort());
    expect(answers.map(({ status }) => status)).toEqual([0, 0]);
    expect(fromIndex.length).toBeGreaterThan(2);
    expect(fromIndex.join() === fromDump.join(), question.join(' ')).toBe(true);
  }
});

/** Too large to be read at once, so a registry on it holds a descriptor. */
async function saveWideIndex(name) {
  const path = join(folder.path, name);
  const documents = Array.from({ length: 20_000 }, (_, id) =>
    packument(`${'long-'.repeat(10)}${id}`, { '1.0.0': { dependencies: { lib: '1' } } }),
  );
  await saveIndex(Buffer.from(ndjson([...documents, packument('lib', { '1.0.0': {} })])), path);
  return path;
}

test.skipIf(process.platform === 'win32')('closed registries hold no descriptors', async () => {
  const script = `import { readRegistry } from 'semsieve/node';
    const kept = [];
    for (let turn = 0; turn < 300; turn++) {
      kept.push(await readRegistry(${JSON.stringify(await saveWideIndex('loop.sieve'))}));
      kept[turn][turn % 2 ? 'close' : Symbol.dispose]();
    }`;
  const command = 'ulimit -n 160; exec "$0" --input-type=module --eval "$1"';
  expect(await run('sh', ['-c', command, process.execPath, script])).toMatchObject({ status: 0, stderr: '' });
});

test("a closed registry answers nothing, and leaves its descriptor's next owner alone", async () => {
  const path = await saveWideIndex('closed.sieve');
  const closed = await readRegistry(path);
  const begun = closed.reach('lib@1.0.0');
  closed.resolve('lib', '1');
  closed.close();
  const next = await readRegistry(path);
  closed.close();
  expect(() => closed.resolve('lib', '1')).toThrow('this registry is closed');
  expect(() => closed.versions('lib')).toThrow('this registry is closed');
  expect(() => [...begun]).toThrow('this index is closed');
  expect(next.versions('lib')).toEqual(['1.0.0']);
});

test('closing a registry that holds no index does nothing', async () => {
  const registry = await readRegistry(Buffer.from('lib@1.0.0\n'));
  registry.close();
  expect(registry.versions('lib')).toEqual(['1.0.0']);
});
