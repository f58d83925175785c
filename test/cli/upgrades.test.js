// Questions about ranges and dates give the same rows from a dump and from its index.

import { readRegistry } from 'semsieve/node';
import { beforeAll, describe, expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const day = (number) => `2025-01-0${number}T00:00:00.000Z`;
const asks = (ink, more) => ({ dependencies: { ink }, ...more });
const dump = folder.write(
  'dump.ndjson',
  ndjson([
    packument(
      'easel',
      { '1.0.0': asks('^4.0.0'), '2.0.0': asks('>=4 <6'), '3.0.0-rc.1': asks('github:a/b') },
      { time: { '1.0.0': day(1), '2.0.0': day(5) } },
    ),
    packument(
      'ink',
      { '4.1.0': {}, '5.0.0': {} },
      { 'dist-tags': { latest: '5.0.0' }, time: { '4.1.0': day(1), '4.2.0': day(2), '5.0.0': day(3) } },
    ),
    packument(
      'pen',
      { '1.0.0': asks('4.1.0', { peerDependencies: { nib: '*' } }), '2.0.0': asks('^5.1.0') },
      { 'dist-tags': { latest: '1.0.0' }, time: { '1.0.0': day(2), '2.0.0': day(6) } },
    ),
  ]),
);
const index = `${folder.path}/dump.sieve`;
beforeAll(() => semsieve(['index', dump, '--to', index]));

describe.each([
  ['a dump', dump],
  ['an index', index],
])('%s', (_, file) => {
  const ask = async (...args) =>
    linesOf((await semsieve([...args, file, '-o', 'lines'])).stdout).map((line) =>
      line.replaceAll('\t', ' '),
    );
  const count = async (...args) => Number((await semsieve([...args, file, '-c'])).stdout);

  test.each([
    [
      ['dependents', 'ink@^5'],
      ['easel 2.0.0 ink >=4 <6', 'pen 2.0.0 ink ^5.1.0'],
    ],
    [
      ['dependents', 'ink@^5', '-v'],
      ['easel 1.0.0 ink ^4.0.0', 'pen 1.0.0 ink 4.1.0'],
    ],
    [
      ['dependents', 'ink@5.0.0', '-v', '--latest', '--with', 'time,kind'],
      [`pen 1.0.0 ink 4.1.0 ${day(2)} prod`],
    ],
    [
      ['resolve', '--latest', '--include', 'peer', '--with', 'kind'],
      [
        'easel 2.0.0 ink >=4 <6 5.0.0 resolved prod',
        'pen 1.0.0 ink 4.1.0 4.1.0 resolved prod',
        'pen 1.0.0 nib *  unknown-package peer',
      ],
    ],
    [
      ['resolve', '--latest', '--before', day(1), '--with', 'time'],
      [`easel 1.0.0 ink ^4.0.0 4.1.0 resolved ${day(1)}`],
    ],
    [
      ['filter', '*', '--before', day(2)],
      ['easel@1.0.0', 'ink@4.1.0', 'pen@1.0.0'],
    ],
    [
      ['filter', '>=3.0.0-0', '--with', 'time', '--max'],
      ['easel 3.0.0-rc.1 ', `ink 5.0.0 ${day(3)}`],
    ],
    [
      ['reach', 'ink@5.0.0', '--since', day(1), '--with', 'path,time'],
      [`easel 2.0.0 ${day(5)}  easel@2.0.0 > ink@5.0.0 ${day(5)}`],
    ],
    [['reach', 'ink@5.0.0', '--with', 'time'], [`easel 2.0.0 1 easel@2.0.0 > ink@5.0.0 ${day(5)}`]],
  ])('%j', async (args, rows) => {
    expect(await ask(...args)).toEqual(rows);
    expect(await count(...args)).toBe(rows.length);
  });

  test('-v counts the edges that have no range', async () => {
    expect((await semsieve(['dependents', 'ink@^5', '-v', file])).stderr).toContain('not listed: 1 more');
  });

  test('a Registry answers the same, and tells what it holds', async () => {
    const registry = await readRegistry(file, { edges: true });
    expect(registry.dependents('ink', '^5', { invert: true, latest: true })).toEqual([
      { dependent: 'pen', dependentVersion: '1.0.0', name: 'ink', range: '4.1.0' },
    ]);
    expect([...registry.names()]).toEqual(['easel', 'ink', 'pen']);
    expect(['v5.0.0', '4.2.0', '9.0.0', 'next'].map((version) => registry.time('ink', version))).toEqual([
      new Date(day(3)),
      new Date(day(2)),
      null,
      null,
    ]);
    expect([registry.tags('pen'), registry.tags('nib')]).toEqual([{ latest: '1.0.0' }, {}]);
    expect(registry.dependencies('pen', '1.0.0')).toEqual([
      { name: 'ink', range: '4.1.0', kind: 'prod' },
      { name: 'nib', range: '*', kind: 'peer' },
    ]);
    expect(() => registry.dependents('ink', '5 or so')).toThrow(TypeError);
  });
});

test('a table gives its rows with their kinds, and its times by their column', async () => {
  const edges =
    'dependent,dependent_version,name,range,kind\npen,1.0.0,ink,^4,dev\npen,2.0.0,ink,^4,runtime\n';
  const ask = async (input, ...args) => linesOf((await semsieve([...args, '-o', 'lines'], { input })).stdout);
  expect(await ask(edges, 'dependents', 'ink@4', '--with', 'kind', '--include', 'dev')).toEqual([
    'pen\t1.0.0\tink\t^4\tdev',
    'pen\t2.0.0\tink\t^4\tprod',
  ]);
  expect(await ask(edges, 'dependents', 'ink@4', '--latest')).toEqual(['pen\t2.0.0\tink\t^4']);
  expect(
    await ask(
      `name,version,published\nink,4.1.0,${day(1)}\nink,5.0.0,${day(3)}\n`,
      'filter',
      '*',
      '--before',
      day(2),
    ),
  ).toEqual(['ink@4.1.0']);
});

test('a date is an error where no version has a time', async () => {
  expect(await semsieve(['filter', '*', '--before', day(1)], { input: 'ink@1.0.0\n' })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no version has a publish time'),
  });
});
