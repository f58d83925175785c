import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import fc from 'fast-check';
import { compileRange, RangeMap, RangeSyntaxError, VersionTable } from 'semsieve';
import { expect, test } from 'vitest';
import { allows, policies, SETTINGS } from '../support/policies.js';
import { holds } from '../support/property.js';

function toUtf8(names) {
  const offsets = [0];
  for (const name of names) offsets.push(offsets.at(-1) + Buffer.byteLength(name));
  return { data: Buffer.from(names.join('')), offsets: Int32Array.from(offsets) };
}

test.each(SETTINGS)('a map gives the answers of semver under %j', (options) =>
  holds(
    300,
    fc.property(policies(options), ({ entries, rows }) => {
      const map = RangeMap.from(entries, options);
      const expected = rows.flatMap(([name, version], row) =>
        allows(entries, name, version, options) ? row : [],
      );
      const names = rows.map(([name]) => name);
      const table = VersionTable.from(
        rows.map(([, version]) => version),
        options,
      );
      expect(rows.flatMap(([name, version], row) => (map.test(name, version) ? row : []))).toEqual(expected);
      expect([...map.match(names, table)]).toEqual(expected);
      expect([...RangeMap.attach(map.share()).match(toUtf8(names), table)]).toEqual(expected);
    }),
  ),
);

test('a compiled range keeps its own options', () => {
  const map = RangeMap.from([
    ['pen', compileRange('^1', { includePrerelease: true })],
    ['ink', '^1'],
  ]);
  expect([map.test('pen', '1.1.0-rc.1'), map.test('ink', '1.1.0-rc.1')]).toEqual([true, false]);
});

test('thousands of exact nightlies are told apart, across the blocks of a table', () => {
  const versions = Array.from({ length: 150_000 }, (_, night) => `0.0.0-nightly.${night}`);
  const map = RangeMap.from(
    versions.filter((_, night) => night % 3 === 0).map((version) => ['pen', version]),
  );
  const matches = map.match(
    versions.map((_, night) => (night % 2 ? 'ink' : 'pen')),
    VersionTable.from(versions),
  );
  expect([matches.count, [...matches].every((night) => night % 6 === 0)]).toEqual([25_000, true]);
});

test('another thread attaches a shared map', async () => {
  const source = `const { workerData, parentPort } = require('node:worker_threads');
    const map = require('semsieve').RangeMap.attach(workerData);
    parentPort.postMessage([map.test('pen', '1.4.0'), map.test('pen', '2.0.0')]);`;
  const worker = new Worker(source, { eval: true, workerData: RangeMap.from([['pen', '^1']]).share() });
  expect(await once(worker, 'message')).toEqual([[true, false]]);
});

test('mistakes are named', () => {
  expect(() =>
    RangeMap.from([
      ['pen', '^1'],
      ['ink', '>=1, <2'],
    ]),
  ).toThrow(
    expect.objectContaining({ constructor: RangeSyntaxError, message: expect.stringMatching(/^ink: /) }),
  );
  expect(() => RangeMap.from({ pen: '^1' })).toThrow('Object.entries');
  expect(() => RangeMap.from(['pen@1'])).toThrow('[name, range]');
  expect(() => RangeMap.from([]).match(['pen'], VersionTable.from([]))).toThrow('1 names for 0 versions');
  expect(() => RangeMap.attach({})).toThrow('what share() returned');
});
