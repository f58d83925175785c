import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { readRegistry, saveIndex } from 'semsieve/node';
import { expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { day } from '../support/indexes.js';
import { semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();

async function indexWith(name, text) {
  const path = join(folder.path, name);
  await saveIndex(Buffer.from(text), path);
  return path;
}

const versionsIn = async (path, name = 'pen') => (await readRegistry(path)).versions(name);

test('an addition that another overtakes fails, and leaves the other in place', async () => {
  const path = await indexWith('overtaken.sieve', 'pen@1.0.0\n');
  async function* slowly() {
    await saveIndex([path, Buffer.from('pen@2.0.0\n')], path);
    yield 'pen@3.0.0\n';
  }
  await expect(saveIndex([path, slowly()], path)).rejects.toThrow('another run was writing this index');
  expect(await versionsIn(path)).toEqual(['1.0.0', '2.0.0']);
  expect(readdirSync(folder.path).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('of additions at once, exactly those that exit 0 are in the index', async () => {
  const path = await indexWith('raced.sieve', 'pen@1.0.0\n');
  const added = ['2.0.0', '3.0.0', '4.0.0', '5.0.0'];
  const runs = await Promise.all(
    added.map((version) => semsieve(['index', path, '-', '--to', path], { input: `pen@${version}\n` })),
  );
  expect(await versionsIn(path)).toEqual(['1.0.0', ...added.filter((_, at) => runs[at].status === 0)]);
  for (const { stderr } of runs.filter(({ status }) => status !== 0))
    expect(stderr).toContain('run it again');
});

test('what a killed run has left blocks nothing', async () => {
  const path = await indexWith('killed.sieve', 'pen@1.0.0\n');
  for (const left of ['a1.tmp', 'b2.done.tmp']) folder.write(`killed.sieve.${left}`, '');
  await saveIndex([path, Buffer.from('pen@2.0.0\n')], path);
  expect(await versionsIn(path)).toEqual(['1.0.0', '2.0.0']);
});

const PEN = packument(
  'pen',
  { '1.0.0': {}, '1.1.0': { dependencies: { nib: '1' } } },
  { 'dist-tags': { next: '1.1.0' }, time: { '1.0.0': day(1), '1.1.0': day(5) } },
);
const BEFORE = ndjson([PEN, packument('nib', { '1.0.0': { dependencies: { pen: '1' } } })]);
const add = (path, document) => saveIndex([path, Buffer.from(ndjson([document]))], path);

test.each([
  { _id: 'pen', _rev: '2-a', _deleted: true },
  { seq: 9, id: 'pen', deleted: true, doc: { _id: 'pen', _deleted: true } },
  { ...PEN, _deleted: true },
  { name: 'pen', time: { created: day(1), unpublished: { time: day(9) } } },
  { name: 'pen', versions: {}, time: { '1.0.0': day(1), unpublished: { time: day(9) } } },
])('%j removes every version, keeps their times, and lets them come back', async (document) => {
  const path = await indexWith('gone.sieve', BEFORE);
  await add(path, document);
  const gone = await readRegistry(path);
  expect([gone.versions('pen'), gone.dependents('nib', '1.0.0')]).toEqual([[], []]);
  expect([4, 5].map((when) => [...gone.reach('pen@1.1.0', { before: day(when) })].length)).toEqual([0, 1]);

  await add(path, packument('pen', { '1.1.0': {} }));
  const back = await readRegistry(path);
  expect(back.versions('pen')).toEqual(['1.1.0']);
  expect(back.resolve('pen', '1', { before: day(4) }).status).toBe('unsatisfied');
  expect(back.resolve('pen', 'next').status).toBe('unknown-tag');
});

test.each([
  { _id: 'row-7', name: 'pen', version: '1.0.0', _deleted: true },
  { _id: '_design/pen', name: 'pen' },
  { name: 'pen', time: { unpublished: null } },
  { name: 'pen', versions: { '1.0.0': {} }, time: { unpublished: { time: day(9) } } },
])('%j removes nothing', async (document) => {
  const path = await indexWith('kept.sieve', BEFORE);
  await add(path, document);
  expect(await versionsIn(path)).toEqual(['1.0.0', '1.1.0']);
});
