import fc from 'fast-check';
import { Registry } from 'semsieve';
import { readRegistry } from 'semsieve/node';
import { expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { holds } from '../support/property.js';

const byBytes = (a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b));
const name = fc
  .array(fc.constantFrom('a', 'b', '\0', 'é', '😀', 'abcdef'), { minLength: 1, maxLength: 6 })
  .map((parts) => parts.join(''));

test('names are in the order of their bytes, whatever they start with and wherever they end', () =>
  holds(
    100,
    fc.property(fc.array(name, { maxLength: 60 }), (names) => {
      const registry = Registry.from(names.map((each) => [each, '1.0.0']));
      expect([...registry.names()]).toEqual([...new Set(names)].sort(byBytes));
    }),
  ));

test('texts stay whole while their tables are outgrown many times', () => {
  const versions = Array.from({ length: 100_000 }, (_, index) => `1.0.0-nightly.${index}`);
  const registry = Registry.from(versions.toReversed().map((version) => ['a', version]));
  expect(registry.versions('a').join()).toBe(versions.join());
});

test('in a manifest with thousands of dependencies, each has its own kind', async () => {
  const every = (step, value) =>
    Object.fromEntries(Array.from({ length: 6000 / step }, (_, index) => [`p${index * step}`, value]));
  const manifest = {
    dependencies: every(2, '1'),
    optionalDependencies: every(3, '2'),
    peerDependencies: every(4, '3'),
    peerDependenciesMeta: every(5, { optional: true }),
  };
  const dump = Buffer.from(ndjson([packument('app', { '1.0.0': manifest })]));
  const registry = await readRegistry(dump, { edges: true });
  const counts = {};
  for (const { kind } of registry.dependencies('app', '1.0.0')) counts[kind] = (counts[kind] ?? 0) + 1;
  expect(counts).toEqual({ prod: 2000, optional: 2000, peer: 1500 });
});
