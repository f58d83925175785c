// Columns for the ecosystem, the scope, a purl and the kind of dependency.

import { expect, test } from 'vitest';
import { labelsOf, ndjson, packument } from '../support/dumps.js';
import { linesOf, semsieve } from '../support/process.js';

const csvOf = (rows) =>
  [Object.keys(rows[0]), ...rows.map(Object.values)].map((cells) => `${cells}\n`).join('');
const inBothForms = (rows) => [csvOf(rows), ndjson(rows)];
const pen = (more) => ({ name: 'pen', version: '1.0.0', ...more });

test.each([
  [[pen({ Ecosystem: 'npm' }), pen({ Ecosystem: 'PyPI' }), pen({ Ecosystem: 'Debian:12' })], ['pen@1.0.0']],
  [[pen({ System: 'CARGO' }), pen({ System: 'NPM' })], ['pen@1.0.0']],
  [
    [pen({ platform: 'linux' }), pen({ platform: 'debian' }), pen({ platform: '' })],
    ['pen@1.0.0', 'pen@1.0.0', 'pen@1.0.0'],
  ],
  [
    [pen({ group: 'prod' }), pen({ group: '@desk' }), pen({ group: '' })],
    ['pen@1.0.0', '@desk/pen@1.0.0', 'pen@1.0.0'],
  ],
  [
    [pen({ namespace: 'desk', type: 'npm' }), pen({ namespace: 'desk', type: 'library' })],
    ['@desk/pen@1.0.0', 'pen@1.0.0'],
  ],
  [[pen({ scope: 'runtime', ecosystem: 'npm' })], ['pen@1.0.0']],
  [[pen({ name: '@desk/pen', scope: '@desk' })], ['@desk/pen@1.0.0']],
  [[{ purl: 'pkg:npm/%40desk/pen@1.0.0%2Bb?x=y@z' }, { purl: 'pkg:gem/pen@1.0.0' }], ['@desk/pen@1.0.0+b']],
  [
    [
      pen({ name: 'Pen', purl: 'pkg:npm/%40desk/pen@1.0.0' }),
      pen({ purl: '' }),
      pen({ purl: 'pkg:github/o/pen@1' }),
    ],
    ['@desk/Pen@1.0.0', 'pen@1.0.0', 'pen@1.0.0'],
  ],
  [[pen({ name: 'pkg:npm/%40desk/pen' }), pen({ name: 'pkg:pypi/pen' })], ['@desk/pen@1.0.0']],
  [[pen({ name: 'easel>2.0.0>pen' }), pen()], ['pen@1.0.0']],
])('%j', async (rows, labels) => {
  for (const content of inBothForms(rows)) expect(await labelsOf(content)).toEqual(labels);
});

test('a list may mix purls with name@version', async () => {
  const items = ['nib@1.0.0', 'pkg:npm/@desk/pen@1.0.0?vcs_url=git@example', 'pkg:golang/a/b@v1.0.0'];
  for (const content of [items.join('\n'), items.toReversed().join('\n'), JSON.stringify(items)]) {
    expect((await labelsOf(content)).sort()).toEqual(['@desk/pen@1.0.0', 'nib@1.0.0']);
  }
});

test("a manifest's type and scope are no qualifiers", async () => {
  expect(await labelsOf(ndjson([pen({ type: 'python', scope: '@x', dependencies: { a: '1' } })]))).toEqual([
    'pen@1.0.0',
  ]);
});

const dependents = async (input, ...flags) => {
  const { stdout, stderr } = await semsieve(['dependents', 'nib@1.0.0', '-o', 'lines', ...flags], { input });
  return [...linesOf(stdout).map((line) => line.split('\t')[3]), ...(stderr ? [stderr] : [])];
};

test('a table gives its dependencies, and the kinds that --include asks for', async () => {
  const edge = (range, kind, optional = false) => ({
    name: 'nib',
    range,
    'Dependency Kind': kind,
    'Optional Dependency': optional,
  });
  const rows = [
    edge('1', 'runtime'),
    edge('1.0', 'Development'),
    edge('1.x', 'peerDependencies'),
    edge('^1', 'runtime', true),
  ];
  for (const input of inBothForms(rows)) {
    expect(await dependents(input)).toEqual(['1']);
    expect(await dependents(input, '--include', 'dev')).toEqual(['1', '1.0']);
    expect(await dependents(input, '--include', 'peer,optional')).toEqual(['1', '1.x', '^1']);
  }
  expect(await dependents('name,range,type\nnib,1,prod\nnib,^1,dev\n', '--include', 'peer')).toEqual(['1']);
  expect(await dependents('name,range,kind\nnib,1,prod\nnib,^1,maybe\n', '--include', 'peer')).toEqual([
    '1',
    expect.stringContaining('(stdin):3: the kind "maybe"'),
  ]);
});

test('a name in both dependencies and optionalDependencies is one edge', async () => {
  const lists = (optional) => [
    ndjson([
      packument('easel', {
        '1.0.0': { optionalDependencies: { nib: optional }, dependencies: { nib: '1' } },
      }),
    ]),
    ndjson([
      {
        Name: 'easel',
        Version: '1.0.0',
        Dependencies: [{ Name: 'nib', Requirement: '1' }],
        OptionalDependencies: [{ Name: 'nib', Requirement: optional }],
      },
    ]),
  ];
  for (const input of lists('^1')) {
    expect(await dependents(input)).toEqual(['1']);
    expect(await dependents(input, '--include', 'optional')).toEqual(['^1']);
  }
  for (const input of lists('npm:other@1'))
    expect(await dependents(input, '--include', 'optional')).toEqual([]);
});

test('a scope belongs to the column called name', async () => {
  const ask = async (input) =>
    (await semsieve(['dependents', '@desk/nib@1.0.0', '-o', 'lines'], { input })).stdout;
  for (const input of inBothForms([{ scope: '@desk', name: 'nib', range: '1' }]))
    expect(await ask(input)).toBe('\t\t@desk/nib\t1\n');
  for (const input of inBothForms([{ scope: '@a', name: 'b', dependency: '@desk/nib', range: '1' }])) {
    expect(await ask(input)).toBe('@a/b\t\t@desk/nib\t1\n');
  }
});
