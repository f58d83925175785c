import { expect, test } from 'vitest';
import { events, osvRecord } from '../support/advisories.js';
import { semsieve } from '../support/process.js';
import { treeWriter } from '../support/tree.js';

const treeOf = treeWriter();
const manifest = { name: 'app', dependencies: { ink: '^1.0.0' } };
const FILES = {
  'package.json': manifest,
  'package-lock.json': {
    lockfileVersion: 3,
    packages: { '': manifest, 'node_modules/ink': { version: '1.0.0' } },
  },
  'bad.txt': 'ink@1.0.0\n',
  'osv.json': {
    ...osvRecord('X-1', 'ink', events({ introduced: '0' }, { fixed: '1.0.1' })),
    aliases: ['CVE-1'],
    database_specific: { severity: 'MODERATE' },
  },
};

const accepting = (table, target = 'osv.json') =>
  semsieve(['audit', target, 'package-lock.json', '-c', '--accept', 'ok'], {
    cwd: treeOf({ ...FILES, ok: table }),
  });

test.each(
  ['tsv', 'csv', 'ndjson'].flatMap((format) => ['osv.json', 'bad.txt'].map((target) => [format, target])),
)('its own %s about %s is a table of accepted findings', async (format, target) => {
  const { stdout } = await semsieve(['audit', target, 'package-lock.json', '-o', format], {
    cwd: treeOf(FILES),
  });
  expect(await accepting(stdout, target)).toEqual({ status: 0, stdout: '0\n', stderr: '' });
});

test.each([
  '# reviewed\ncve-1\n',
  'Accepted findings\nX-1\n',
  '| Advisory ID | Package | Expiry date |\n|---|---|---|\n| X-1 | ink | 2999-01-01 |\n',
  '[{"id": "X-1", "version": "^1"}]',
  'id,Remarks\nX-1,unused\n',
  'sep=;\r\nid;reason\r\nX-1;unused\r\n',
  'Accepted as of 2026-12-01,,\n,,\nid,owner,approved by\nX-1,web,security\n',
  'id,scope,severity\nX-1,prod,medium\n',
  'id,severity\nX-1,High\n',
  ...[
    '25 Dec 2999',
    '"Dec 25, 2999"',
    '3-Sept-2999',
    '1st May 2999',
    '25/12/2999',
    '12/25/2999',
    '2999/1/2',
  ].map((date) => `id,until\nX-1,${date}\n`),
])('%j accepts the finding', async (table) => {
  expect(await accepting(table)).toEqual({ status: 0, stdout: '0\n', stderr: '' });
});

test.each([
  ['id;until\nX-1;2020-01-01\n', 1, ':2: the acceptance of X-1 expired on 2020-01-01'],
  ['id,fix by\nX-1,31 January 2020\n', 1, 'expired on 31 January 2020'],
  ['[\n"X-9",\n{"id": "X-1", "until": "2020-01-01"}\n]', 1, ':3: the acceptance of X-1 expired'],
  [
    '| id | why |\n|-|-|\n| X-9 | old |\n\n## For now\n\n| id | until |\n|-|-|\n| X-1 | 2020-01-01 |\n',
    1,
    'expired',
  ],
  ['id,version\nX-1,1.0.1\n', 1, ':2: the acceptance of X-1 matches no finding'],
  ['id,file\nX-1,other/package-lock.json\n', 1, 'matches no finding'],
  ['id,scope\nX-1,dev\n', 1, 'matches no finding'],
  ['id,severity\nX-1,low\n', 1, 'matches no finding'],
  ['id,until\nX-1,next spring\n', 2, '"next spring" is not a date'],
  ['id,until\nX-1,01/02/2999\n', 2, 'not a date with only one reading'],
  ['id,until\nX-1,31 Feb 2999\n', 2, 'not a date'],
  ['id,scope\nX-1,tests\n', 2, '"tests" is not dev or prod'],
  ['id,end date\nX-1,2020-01-01\n', 2, 'the column "end date" is not understood'],
  ['id,team,reason\nX-1,,unused\n', 2, 'the column "team" is not understood'],
  ['id,path\nX-1,old/package-lock.json\n', 2, 'the column "path" is not understood'],
  ['id,name\n,ink\n', 2, ':2: this row accepts nothing: this row has no id'],
  ['id,name\nX-1,ink,2020-01-01\n', 2, 'more cells than the header'],
  ['X-1,ink\n', 2, 'needs a header with id'],
])('%j accepts nothing, and the run exits %i', async (table, status, message) => {
  expect(await accepting(table)).toEqual({ status, stdout: '1\n', stderr: expect.stringContaining(message) });
});

test('the number of an entry in a list accepts only together with a name', async () => {
  expect(await accepting('id\n1\n', 'bad.txt')).toMatchObject({ status: 2, stdout: '1\n' });
  expect(await accepting('id,name\n1,ink\n', 'bad.txt')).toMatchObject({ status: 0, stdout: '0\n' });
});

test('a severity accepts no finding that is unrated', async () => {
  expect(await accepting('id,name,severity\n1,ink,high\n', 'bad.txt')).toMatchObject({ status: 1 });
});
