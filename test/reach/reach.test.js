import { Registry } from 'semsieve';
import { describe, expect, test } from 'vitest';
import { label, packument } from '../support/dumps.js';
import { registryOf } from '../support/registries.js';

const day = (number) => new Date(Date.UTC(2025, 0, number));
const needs = (dependencies) => ({ dependencies });
const dated = (days) => ({
  time: Object.fromEntries(
    Object.entries(days).map(([version, number]) => [version, day(number).toISOString()]),
  ),
});

async function pathsOf(documents, target, options) {
  return Array.from((await registryOf(documents)).reach(target, options), ({ path }) => path.join(' > '));
}

const INK = packument(
  'ink',
  { '1.0.0': {}, '1.1.0': {}, '1.2.0': {} },
  dated({ '1.0.0': 1, '1.1.0': 10, '1.2.0': 20 }),
);
const PEN = packument('pen', { '1.0.0': needs({ ink: '^1.0.0' }) }, dated({ '1.0.0': 5 }));
const EASEL = packument('easel', { '1.0.0': needs({ pen: '1' }) }, dated({ '1.0.0': 15 }));

describe('at one moment', () => {
  test('a row has its depth and a path, the target is no row, and the rows can be read again', async () => {
    const rows = (await registryOf([INK, PEN, EASEL])).reach('ink@1.2.0');
    const expected = [
      { name: 'easel', version: '1.0.0', depth: 2, path: ['easel@1.0.0', 'pen@1.0.0', 'ink@1.2.0'] },
      { name: 'pen', version: '1.0.0', depth: 1, path: ['pen@1.0.0', 'ink@1.2.0'] },
    ];
    expect([[...rows], [...rows]]).toEqual([expected, expected]);
  });

  test('`before` is inclusive, and hides later versions as picks and as dependents', async () => {
    const at = (before) => pathsOf([INK, PEN, EASEL], 'ink@1.1.0', { before });
    expect(await at(day(10) - 1)).toEqual([]);
    expect(await at(day(10))).toEqual(['pen@1.0.0 > ink@1.1.0']);
    expect(await at('2025-01-15')).toHaveLength(2);
    expect(await at(day(20))).toEqual([]);
  });

  test('of several shortest paths, the first by name and version is given', async () => {
    const both = packument('pad', { '1.0.0': needs({ pen: '1', nib: '*' }) });
    const nib = packument('nib', { '1.0.0': needs({ ink: '*' }), '2.0.0': needs({ ink: '*' }) });
    expect(await pathsOf([both, PEN, nib, INK], 'ink@>1.0.0', { pick: 'any' })).toContain(
      'pad@1.0.0 > nib@1.0.0 > ink@1.1.0',
    );
  });

  test('an optional dependency takes the place of a plain one, and peers count if they are required and not omitted', async () => {
    const pad = packument('pad', {
      '1.0.0': { ...needs({ ink: '1.2.0' }), optionalDependencies: { ink: '1.0.0' } },
      '2.0.0': { ...needs({ ink: '1.0.0' }), optionalDependencies: { ink: '1.2.0' } },
      '3.0.0': { peerDependencies: { ink: '1' } },
      '4.0.0': { peerDependencies: { ink: '1' }, peerDependenciesMeta: { ink: { optional: true } } },
      '5.0.0': { devDependencies: { ink: '1' } },
    });
    const registry = await registryOf([INK, pad]);
    expect([...registry.reach('ink@1.2.0', { omit: ['peer'] })].map(label)).toEqual(['pad@2.0.0']);
    for (const options of [{}, { include: ['peer'] }, { include: ['peer'], omit: ['peer'] }])
      expect([...registry.reach('ink@1.2.0', options)].map(label)).toEqual(['pad@2.0.0', 'pad@3.0.0']);
  });

  test('a removed version is picked only if it is a target', async () => {
    const ink = { ...INK, time: { ...INK.time, '1.3.0': day(25).toISOString() } };
    expect(await pathsOf([ink, PEN], 'ink@1.2.0')).toEqual(['pen@1.0.0 > ink@1.2.0']);
    expect(await pathsOf([ink, PEN], 'ink@>1.2.0')).toEqual(['pen@1.0.0 > ink@1.3.0']);
    expect(await pathsOf([ink, PEN], 'ink@>1.2.0', { before: day(24) })).toEqual([]);
  });

  test.for(['ink@1.9.0', 'ink@=v1.9.0', 'ink@>=1.9.0 <=1.9.0'])(
    '%s, which the data lacks, has always been there',
    async (target) => {
      expect(await pathsOf([INK, PEN], target, { before: day(5) })).toEqual(['pen@1.0.0 > ink@1.9.0']);
      expect(await pathsOf([PEN], target)).toEqual(['pen@1.0.0 > ink@1.9.0']);
    },
  );

  test('an advisory for every package makes targets in each', async () => {
    const paths = await pathsOf([INK, PEN, EASEL], [{ id: 'A', name: '*', range: '>=1.2.0' }]);
    expect(paths).toHaveLength(2);
  });
});

test('a period ends when a higher match is published, and under `any` it never ends', async () => {
  const registry = await registryOf([INK, PEN, EASEL]);
  expect([...registry.reach('ink@1.1.0', { since: day(12) })]).toEqual([
    { name: 'easel', version: '1.0.0', from: day(15), until: day(20) },
    { name: 'pen', version: '1.0.0', from: day(12), until: day(20) },
  ]);
  const untils = (options) => Array.from(registry.reach('ink@1.1.0', options), ({ until }) => until);
  expect(untils({ since: day(1), pick: 'any' })).toEqual([null, null]);
  expect(untils({ since: day(1), before: day(19) })).toEqual([null, null]);
});

describe('at scale', () => {
  test('a chain of 100,000 packages is followed to its end', async () => {
    const length = 100_000;
    const link = (_, index) => ({
      name: `p${index + 1}`,
      versions: { '1.0.0': needs({ [`p${index}`]: '1' }) },
    });
    const registry = await registryOf([INK, ...Array.from({ length }, link)]);
    const last = [...registry.reach('p0@1.0.0')].find(({ name }) => name === `p${length}`);
    expect([last.depth, last.path.length, last.path.at(-1)]).toEqual([length, length + 1, 'p0@1.0.0']);
    expect([...registry.reach('p0@1.0.0', { since: 0 })]).toHaveLength(length);
  });

  test('20,000 nightlies, each under a caret of its own, need no link for each match', async () => {
    const nightlies = Array.from({ length: 20_000 }, (_, index) => `0.0.0-nightly.${index}`);
    const each = (make) =>
      Object.fromEntries(nightlies.map((version, index) => [version, make(version, index)]));
    const time = each((_, index) => new Date(index * 1000).toISOString());
    const registry = await registryOf([
      { name: 'core', versions: each(() => needs({ ink: '1.0.0' })), time },
      { name: 'plugin', versions: each((version) => needs({ core: `^${version}` })), time },
    ]);
    for (const options of [{ pick: 'any' }, { since: 0 }, { since: 0, pick: 'any' }])
      expect([...registry.reach('ink@1.0.0', options)]).toHaveLength(2 * nightlies.length);
  });
});

test.for([
  ['ink', {}, 'a target is NAME@RANGE'],
  ['ink@^9', {}, 'ink@^9 names no version in the data'],
  ['ink@latest', {}, 'invalid range'],
  [[], {}, 'no target'],
  ['ink@1', { pick: 'best' }, 'pick must be'],
  ['ink@1', { omit: ['dev'] }, 'omit takes only peer'],
  ['ink@1', { include: ['dev'] }, 'include takes only peer'],
  ['ink@1', { before: 'soon' }, 'before must be'],
  ['ink@1', { since: day(1), pick: 'npm' }, 'since needs the pick highest or any'],
  ['ink@1', { since: day(2), before: day(1) }, 'since is later than before'],
])('%j with %j is refused at the call', async ([target, options, message]) => {
  const registry = await registryOf([INK, PEN]);
  expect(() => registry.reach(target, options)).toThrow(message);
});

test('a registry with no edges is refused, and one with no times is for a date', async () => {
  expect(() => Registry.from([['ink', '1.0.0']]).reach('ink@1')).toThrow('holds no edges');
  const registry = await registryOf([{ ...PEN, time: undefined }]);
  expect(() => registry.reach('ink@1.0.0', { since: 0 })).toThrow('no version has a publish time');
});
