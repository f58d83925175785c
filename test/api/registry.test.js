import fc from 'fast-check';
import { compileRange, RangeSyntaxError, Registry } from 'semsieve';
import { readRegistry } from 'semsieve/node';
import { expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { holds } from '../support/property.js';
import { documents, registryOf } from '../support/registries.js';

const registry = Registry.from([
  ['a', '1.0.0'],
  ['__proto__', '2.0.0'],
  ['a', '1.1.0beta'],
  ['é', '3.0.0'],
  ['a', 'nope'],
  ['a', '1.0.0'],
]);

test.each([
  ['a', '^1', '1.0.0', 'resolved'],
  ['a', '>=1.1.0-a', '1.1.0beta', 'resolved'],
  ['__proto__', '', '2.0.0', 'resolved'],
  ['é', '*', '3.0.0', 'resolved'],
  ['a', '^2', null, 'unsatisfied'],
  ['A', '*', null, 'unknown-package'],
  ['toString', '*', null, 'unknown-package'],
  ['a', 'latest', null, 'unknown-tag'],
  ['absent', 'workspace:^', null, 'not-registry'],
  ['absent', '^^1', null, 'invalid'],
  ['no name', '*', null, 'invalid'],
  ['a', undefined, null, 'invalid'],
])('%s@%s', (name, range, resolved, status) => {
  expect(registry.resolve(name, range)).toEqual({ resolved, status });
  expect(registry.resolveAll([{ name, range }])).toEqual([{ resolved, status }]);
});

test('an unknown pick is refused', () => {
  expect(() => registry.resolve('a', '*', { pick: 'newest' })).toThrow('pick must be');
});

test('affected lists each version once for each advisory, prereleases included', () => {
  const advisories = [
    { id: 'X', name: 'a', range: '>= 1.0.0, < 2.0.0' },
    { id: 'X', name: 'a', range: '1' },
  ];
  expect(registry.affected(advisories)).toEqual(
    ['1.0.0', '1.1.0beta'].map((version) => ({ id: 'X', name: 'a', version })),
  );
});

test('affected throws on a range that it cannot read whole, even for a package that is not there', () => {
  const call = () => registry.affected([{ id: 'X', name: 'absent', range: '>=1 oops' }]);
  expect(call).toThrow(RangeSyntaxError);
  expect(call).toThrow('advisory X');
});

test('a later revision of a document has the last word on tags and deprecation', async () => {
  const revisions = [
    packument('a', { '1.0.0': {}, '1.1.0': {} }, { 'dist-tags': { latest: '1.1.0', next: '1.0.0' } }),
    packument(
      'a',
      { '1.0.0': {}, '1.1.0': { deprecated: 'broken' } },
      { 'dist-tags': { latest: '1.1.0', next: '1.1.0' } },
    ),
  ];
  const revised = await readRegistry(Buffer.from(ndjson(revisions)));
  expect(['^1', 'next'].map((spec) => revised.resolve('a', spec, { pick: 'npm' }).resolved)).toEqual([
    '1.0.0',
    '1.1.0',
  ]);
});

test('many packages, with their rows interleaved', () => {
  const rows = Array.from({ length: 300_000 }, (_, row) => [
    `p${row % 50_000}`,
    `${Math.floor(row / 50_000)}.${row % 50_000}.0`,
  ]);
  const edges = Array.from({ length: 50_000 }, (_, index) => ({ name: `p${index}`, range: '<4' }));
  expect(
    Registry.from(rows)
      .resolveAll(edges)
      .findIndex(({ resolved }, index) => resolved !== `3.${index}.0`),
  ).toBe(-1);
});

test('as in an index, a later document removes a version and drops a tag', async () => {
  const revisions = [
    packument('a', { '1.0.0': {}, '1.1.0': {} }, { 'dist-tags': { old: '1.0.0' } }),
    packument('a', { '1.0.0': {} }, { 'dist-tags': {}, time: { '1.1.0': '2020-01-02' } }),
  ];
  const both = await readRegistry(Buffer.from(ndjson(revisions)));
  expect(['*', 'old'].map((spec) => both.resolve('a', spec).resolved)).toEqual(['1.0.0', null]);
});

test('documents as objects give the registry that their file gives', () =>
  holds(
    30,
    fc.asyncProperty(documents, async (all) => {
      const describe = (registry) =>
        [...registry.names()].map((name) => [
          name,
          registry.tags(name),
          registry.latest(name),
          registry.resolve(name, '*', { pick: 'npm' }),
          registry
            .versions(name)
            .map((version) => [version, registry.time(name, version), registry.dependencies(name, version)]),
        ]);
      expect(describe(Registry.fromDocuments(all))).toEqual(describe(await registryOf(all)));
    }),
  ));

test('what is no package document is refused', () => {
  expect(() => Registry.fromDocuments([{ name: 'ink', version: '1.0.0' }])).toThrow('a name and versions');
  expect(() => Registry.fromDocuments([packument('ink', { '1.0.0': { dependencies: 'pen' } })])).toThrow(
    'ink@1.0.0',
  );
});

test('a registry tells latest, optional peers and aliases, and takes compiled ranges', () => {
  const peers = {
    peerDependencies: { ink: '1', nib: '1' },
    peerDependenciesMeta: { nib: { optional: true } },
  };
  const registry = Registry.fromDocuments([
    packument('ink', { '1.0.0': {}, '1.1.0': {}, '1.2.0-rc.1': {} }, { 'dist-tags': { latest: '1.0.0' } }),
    packument('pen', { '1.0.0': peers, '2.0.0-rc.1': {} }, { 'dist-tags': {} }),
  ]);
  expect(['ink', 'pen', 'nib'].map((name) => registry.latest(name))).toEqual(['1.0.0', '1.0.0', null]);
  expect(registry.dependencies('pen', '1.0.0')).toEqual([
    { name: 'ink', range: '1', kind: 'peer' },
    { name: 'nib', range: '1', kind: 'peer', optional: true },
  ]);
  const ranges = ['^1', compileRange('^1', { includePrerelease: true }), compileRange('^1'), 'npm:pen@1'];
  const expected = [
    ...['1.1.0', '1.2.0-rc.1', '1.1.0'].map((resolved) => ({ resolved, status: 'resolved' })),
    { resolved: '1.0.0', status: 'resolved', name: 'pen' },
  ];
  expect(ranges.map((range) => registry.resolve('ink', range))).toEqual(expected);
  expect(registry.resolveAll(ranges.map((range) => ({ name: 'ink', range })))).toEqual(expected);
});
