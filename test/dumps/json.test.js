import { readRegistry } from 'semsieve/node';
import { expect, test } from 'vitest';
import { labelsOf, ndjson, packument, readDump, WRAPPERS } from '../support/dumps.js';
import { semsieve } from '../support/process.js';

const DOCUMENTS = [
  packument(
    'left',
    { '1.0.0': { versions: { '9.9.9': {} } }, '1.1.0': {} },
    { readme: '"versions":{"8.8.8":{}} \\' },
  ),
  { _id: '_design/app', _rev: '1-a', views: {} },
  { _id: 'gone', _rev: '2-b', _deleted: true, versions: { '7.7.7': {} } },
  { name: 'unpublished', time: { unpublished: { versions: ['6.6.6'] } } },
  { versions: { '2.0.0': {} }, maintainers: [{ name: 'someone' }], version: '5.5.5', name: '@scope/right' },
  { _id: 'only-id', versions: { '3.0.0': null } },
];

test.each(Object.entries(WRAPPERS))('package documents: %s', async (_, wrap) => {
  for (const indent of [0, 2]) {
    const labels = await labelsOf(wrap(DOCUMENTS.map((document) => JSON.stringify(document, null, indent))));
    expect(labels).toEqual(['left@1.0.0', 'left@1.1.0', '@scope/right@2.0.0', 'only-id@3.0.0']);
  }
});

test.each([
  ['a list from npm view', '[\n  "1.0.0",\n  "2.0.0"\n]\n', ['1.0.0', '2.0.0']],
  ['the one version that npm view prints bare', '"1.0.0"\n', ['1.0.0']],
  ['all of npm view', '{"name":"a","versions":["1.0.0","2.0.0"],"version":"2.0.0"}', ['a@1.0.0', 'a@2.0.0']],
  ['a manifest', '{"name":"a","version":"1.0.0","dependencies":{"b":"^1"}}', ['a@1.0.0']],
  [
    'other usual keys',
    ndjson([
      { packageName: 'a', Version: '1.0.0' },
      { PACKAGE: 'b', number: '2.0.0' },
    ]),
    ['a@1.0.0', 'b@2.0.0'],
  ],
  ['escaped keys', String.raw`{"n\u0061me":"\u0040s\/a","\u0076ersions":{"\u0031.0.0":{}}}`, ['@s/a@1.0.0']],
  ['a repeated key', '{"name":"a","versions":{"1.0.0":{}},"versions":{"2.0.0":{}},"name":"b"}', ['b@2.0.0']],
  [
    'the reply of a query',
    '{"command":"SELECT","rowCount":1,"rows":[{"name":"a","version":"1.0.0"}]}',
    ['a@1.0.0'],
  ],
  ['the reply of _find', '{"docs":[{"name":"a","versions":{"1.0.0":{}}}],"bookmark":"x"}', ['a@1.0.0']],
  ['a row that has a list called results', '{"results":[],"name":"a","version":"1.0.0"}', ['a@1.0.0']],
  ['deleted rows', '{"rows":[{"id":"a","value":{"deleted":true},"doc":null}],"total_rows":1}', []],
  [
    'pages of _all_docs joined',
    WRAPPERS._all_docs(['{"name":"a","versions":{"1.0.0":{}}}']).repeat(2),
    ['a@1.0.0', 'a@1.0.0'],
  ],
  [
    'files joined with their byte-order marks',
    '\ufeff{"version":"1.0.0"}\n\ufeff{"version":"2.0.0"}\n',
    ['1.0.0', '2.0.0'],
  ],
])('%s', async (_, content, labels) => {
  expect(await labelsOf(content)).toEqual(labels);
});

test('column flags name keys', async () => {
  const row = '{"name":"x","version":"9.9.9","p":"a","v":"1.0.0"}';
  expect(await labelsOf(row, { nameColumn: 'p', versionColumn: 'v' })).toEqual(['a@1.0.0']);
});

test('a document may have more versions than a batch has rows', async () => {
  const versions = Array.from({ length: 20_000 }, (_, minor) => `1.${minor}.0`);
  const big = packument('big', Object.fromEntries(versions.map((version) => [version, {}])));
  const labels = await labelsOf(ndjson([DOCUMENTS[4], big, DOCUMENTS[4]]));
  expect(labels.slice(1, -1)).toEqual(versions.map((version) => `big@${version}`));
});

test('rows whose version is missing or no string are counted', async () => {
  const { warning } = await readDump(
    ndjson([{ version: '1.0.0' }, { name: 'a' }, { name: 'b', version: 2 }, null]),
  );
  expect(warning).toMatch(
    /skipped 3 .*:2: the row of "a" has no version.*:3: version "2" of "b".*:4: version "null"/s,
  );
});

const good = '{"name":"a","versions":{"1.0.0":{}}}\n';
const nested = (depth) => `{"version":"1.0.0","x":${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}}`;

test.each(
  [
    [`${good}{"name":"b","versions":{"1.0`, ':2: the file ends inside a JSON document'],
    [`[\n${good},`, ':3: the file ends inside a JSON document'],
    [`${good}{"name":"b","time":{"cre\n${good}`, ':2: a raw line break or control character'],
    [
      `${good}{"name":"b","time":{"a":[1\n${good}`,
      ':2: the next JSON document starts before this one has ended',
    ],
    [`${good}{"name":"b","time":{"a":"\0\0"}}`.padStart(700), ':2: a raw line break or control character'],
    [`${good}\n{"name":"b" "versions":{}}`, ':3: this is not valid JSON'],
    [`[${good},]`, ':2: this is not valid JSON'],
    [`${good}{"name":"\\x"}`, ':2: a JSON string has a backslash'],
    [`// exported today\n${good}`, ':1: this is not valid JSON'],
    ['{"time":"2026-01-01","deleted":false,"name":"a","installed":"1.0.0"}', 'no row has a version'],
    ['[{"name":"a","version":"1.0.0","dependencies":{"b":{"version":"1.0.0"}}}]', 'give the lockfile'],
    [nested(1001), 'limit of 1000 levels'],
    ['['.repeat(1e6), 'limit of 1000 levels'],
    [`{"rows":[${good}],"error":"timeout"}`, ':2: CouchDB reported an error'],
    [
      '{"total_rows":1,"rows":[{"id":"a","key":"a","value":{}}]}',
      'semsieve fetch --packages FILE --to INDEX',
    ],
  ].map(([content, message], index) => [index, content, message]),
)('broken JSON %i', async (_, content, message) => {
  await expect(labelsOf(content)).rejects.toThrow(message);
});

test('1,000 levels are within the limit', async () => {
  expect(await labelsOf(nested(1000))).toEqual(['1.0.0']);
});

test('versions that are listed as objects have their times and edges, and heed the platform', async () => {
  const input = JSON.stringify([
    {
      versions: [
        { published_at: '2021-03-04T00:00:00Z', number: '1.0.0', repository_sources: ['NPM'] },
        { version: '1.1.0', number: 7, dependencies: { paint: '^1' } },
      ],
      name: 'brush',
      platform: 'NPM',
    },
    { name: 'brush', platform: 'Pypi', versions: [{ number: '1.2.0' }] },
  ]);
  expect(await labelsOf(input)).toEqual(['brush@1.0.0', 'brush@1.1.0']);
  const registry = await readRegistry(Buffer.from(input), { edges: true });
  expect(registry.versions('brush')).toEqual(['1.0.0', '1.1.0']);
  expect(registry.time('brush', '1.0.0')).toEqual(new Date('2021-03-04'));
  expect(registry.dependencies('brush', '1.1.0')).toMatchObject([{ name: 'paint', range: '^1' }]);
  expect((await semsieve(['dependents', 'paint@1', '-o', 'lines'], { input })).stdout).toBe(
    'brush\t1.1.0\tpaint\t^1\n',
  );
});

test('a listed object with no version is a bad row', async () => {
  const input = '{"name":"brush","versions":[{"number":"1.0.0"},{"label":"1.1.0"}]}';
  expect(await semsieve(['filter', '1', '--strict'], { input })).toMatchObject({
    status: 2,
    stdout: 'brush@1.0.0\n',
  });
});
