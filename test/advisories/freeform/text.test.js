import { expect, test } from 'vitest';
import { pairsOf, read } from '../../support/advisories.js';

const PAIRS = ['reed@1.0.1', 'reed@1.0.2', '@loft/vane@2.0.0'];
const table = (heading, cell = '"1.0.1, 1.0.2"') => `Package,${heading}\nreed,${cell}\n@loft/vane,2.0.0\n`;

test.each([
  'package_versions',
  'Malicious Version',
  'Version(s) affected',
  'Known compromised versions',
  'vuln_vers',
  'Version Numbers',
  'Affected releases',
  'Affected',
])('%j plainly means the versions', async (heading) => {
  expect(await pairsOf(table(heading))).toEqual(PAIRS);
});

test.each(['Banned', 'Haitalliset', 'Version count'])(
  'the values under %j show that they are the versions',
  async (heading) => {
    expect(await pairsOf(table(heading))).toEqual(PAIRS);
  },
);

test.each(['Fixed version', 'Unaffected versions', 'Safe versions', 'Introduced', 'Last affected version'])(
  '%j are not the bad ones',
  async (heading) => {
    await expect(read(table(heading))).rejects.toThrow(
      /list:2: .*(?:has no range|both bounds of a range in one cell)/,
    );
  },
);

test.each([
  '1.0.1 1.0.2',
  '1.0.1;1.0.2',
  '1.0.1 | 1.0.2',
  '1.0.1/1.0.2',
  '1.0.1 and 1.0.2',
  '1.0.1,1.0.2',
  '"1.0.1\n1.0.2"',
  '"[1.0.1], [1.0.2]"',
  `"['1.0.1', '1.0.2']"`,
  '"[""1.0.1"",""1.0.2""]"',
  '"(v1.0.1, v1.0.2)"',
  '"= 1.0.1, = 1.0.2"',
  '`1.0.1`<br>`1.0.2`',
  '"1.0.1 (removed), 1.0.2"',
])('whole versions in the cell %j are a list', async (cell) => {
  expect(await pairsOf(table('Versions', cell))).toEqual(PAIRS);
});

test.each([
  ['1.0.1 to 1.0.5', '1.0.1 - 1.0.5'],
  ['1.0.1 – 1.0.5', '1.0.1 - 1.0.5'],
  ['≤ 1.0.5', '<= 1.0.5'],
  ['All versions', '*'],
  ['=1.0.1-1.0.5', '1.0.1-1.0.5'],
])('%j is the range %j', async (cell, range) => {
  expect(await pairsOf(`name\trange\nreed\t${cell}\n`)).toEqual([`reed@${range}`]);
});

test.each([
  ['1.0.1-1.0.5', 'write 1.0.1 - 1.0.5, or =1.0.1-1.0.5'],
  ['[1.0.0, 2.0.0)', 'or >=1.2.3 <2.0.0 for an interval'],
  ['(,2.0.0]', 'for an interval'],
  ['2.6, 4.3', 'separate versions or ranges with ||'],
  ['<2.6.9, 4.3.1', 'separate versions or ranges with ||'],
  ['<2.6.9; 4.x', 'separate versions or ranges with ||'],
  ['<2.6.9, <4.3.1', 'could mean "and" or "or"; separate alternatives with ||'],
  ['1.0.0, <2.0.0', 'could mean "and" or "or"'],
  ['01.05.2006', 'a spreadsheet took for a date'],
  ['1.0.1+', 'write >=1.2.3 for a version and all later ones'],
])('%j has two readings, or none, and is refused with advice that is right', async (cell, advice) => {
  await expect(read(`name\trange\nreed\t${cell}\n`)).rejects.toThrow(advice);
});

test.each([
  ['name:version', '# bad\nreed:1.0.1\nreed:1.0.2\nnpm:@loft/vane:2.0.0\nmaven:org.loft:vane:2.0.0\n'],
  ['name version', 'reed 1.0.1 1.0.2\n@loft/vane version 2.0.0\n'],
  ['brackets', 'reed (1.0.1, 1.0.2)\n\n-\n\n@loft/vane (2.0.0)'],
  ['bold names', 'Updated 24.11.2025\n\n**Affected:**\n- **reed:** 1.0.1, 1.0.2\n- **@loft/vane:** 2.0.0\n'],
  ['numbers', 'Worm 2.0 packages\n1. `reed@1.0.1`\n2) `reed@1.0.2`\nSecond wave:\n3. @loft/vane - 2.0.0\n'],
  [
    'remarks',
    '• reed@1.0.1 (2.6m downloads)\n* reed@1.0.2 # removed\n❌ @loft/vane@2.0.0 — malware, 2025-09-08\n',
  ],
  ['one line', '```text\nreed@1.0.1, @1.0.2, @loft/vane@2.0.0\n```\n'],
  ['quotes', '"reed@1.0.1",\n"reed==1.0.2",\n"@loft/vane": ["2.0.0"]\n'],
  ['versions below their name', 'Package\n\nVersions\n\nreed\n\n1.0.1, 1.0.2\n\n@loft/vane:\n  - 2.0.0\n'],
  ['a title with a comma', 'Bad packages, as of May\n\n- reed (1.0.1, 1.0.2)\n- @loft/vane@2.0.0\n'],
  ['hyphens', 'reed-1.0.1\nreed (version 1.0.2)\n@loft/vane-2.0.0\n'],
  [
    'a drawn table',
    '│ Package │ Version │\n├───┼───┤\n│ reed (npm) │ 1.0.1 1.0.2 │\n│ reed (pip) │ 1.0 │\n│ @loft/vane │ 2.0.0 │\n',
  ],
  [
    'two pairs side by side',
    '| Name | Bad | Name | Bad |\n|-|-|-|-|\n| reed | 1.0.1, 1.0.2 | @loft/vane | 2.0.0 |\n',
  ],
  [
    'mixed indicators',
    'type,indicator\nipv4,192.0.2.73\nnpm package,"reed@1.0.1, @1.0.2"\ndomain,drop.example\nnpm package,@loft/vane@2.0.0\n',
  ],
  [
    'a table of something else',
    'reed 1.0.1 1.0.2\n@loft/vane 2.0.0\n\n| Indicator | Type |\n|-|-|\n| drop.example | host |\n',
  ],
  ['prose that repeats an entry', 'We found reed 1.0.2 first.\n\n- reed 1.0.1 1.0.2\n- @loft/vane 2.0.0\n'],
  [
    'labels',
    'Package: reed\nAffected versions: 1.0.1, 1.0.2\nFixed: 1.0.3\n\nPackage: @loft/vane\nVersion: 2.0.0\n',
  ],
  [
    'YAML',
    '# as of 3.0.0\nbad:\n  - name: reed\n    versions: [1.0.1, 1.0.2]\n  - name: "@loft/vane"\n    version: 2.0.0\n',
  ],
  ['purls', 'pkg:npm/reed@1.0.1\npkg:npm/reed@1.0.2\npkg:pypi/vane@2.0\npkg:npm/%40loft/vane@2.0.0\n'],
  ['no header', 'reed,"1.0.1, 1.0.2"\nnpm,@loft/vane,2.0.0\npypi,vane,2.0.0\n'],
  ['no header and no quotes', 'reed,1.0.1,1.0.2\n@loft/vane|2.0.0\n'],
  [
    'a Markdown table',
    '## Bad\n\n| # | Package | Versions |\n|--:|:--|---|\n| 1 | [reed](https://example.com/reed) | 1.0.1 || 1.0.2 |\n| 2 | `@loft/vane` | \\[2.0.0\\] |\n\nStay safe.\n',
  ],
  [
    'two tables and a list',
    'Package | Version\n---|---\nreed | 1.0.1\n\nLater:\n\nVersion | Name\n---|---\n1.0.2 | reed\n\n- @loft/vane@2.0.0\n',
  ],
  [
    'lined-up columns',
    'Package      Affected       Fixed\nreed         1.0.1, 1.0.2   1.0.3\n@loft/vane   2.0.0          2.0.1\n',
  ],
  ['two files joined', 'name,version\nreed,1.0.1\nreed,1.0.2\nversion,name\n2.0.0,@loft/vane\n'],
  [
    'a spreadsheet',
    `sep=;\r\nBad packages;\r\n;\r\nName;Version\r\nreed;="1.0.1"\r\nreed;1.0.2\r\n'@loft/vane;2.0.0\r\n;\r\n`,
  ],
  ['a comment that looks like a header', '# name,range\n# old\nreed,1.0.1||1.0.2\n@loft/vane,2.0.0\n'],
  ['name@version in a column', 'Package,Severity\nreed@1.0.1,high\nreed@1.0.2,high\n@loft/vane@2.0.0,low\n'],
  [
    'a purl column',
    'purl,versions\npkg:npm/reed,1.0.1 1.0.2\npkg:gem/vane,2.0.0\npkg:npm/%40loft/vane@2.0.0,\n',
  ],
  [
    'ecosystems and scopes',
    'type,namespace,name,version\nnpm package,,reed,1.0.1\nmalware,prod,reed,1.0.2\ndocker image,,vane,all tags but one\nnpm,loft,vane,2.0.0\n',
  ],
  [
    'a kind of dependency as the scope',
    'ecosystem,scope,name,version\nnpm,runtime,reed,1.0.1 1.0.2\nnpm,dev,@loft/vane,2.0.0\n',
  ],
  [
    "the advisory's own name",
    'Name,Affected package,Versions\nWorm,reed,1.0.1 1.0.2\nWorm,@loft/vane,2.0.0\n',
  ],
])('%s', async (_, text) => {
  expect(await pairsOf(text)).toEqual(PAIRS);
});

test('spans may stand in a list of versions', async () => {
  expect(await pairsOf('reed 1.0.0 to 1.0.2, 1.0.5\n')).toEqual(['reed@1.0.0 - 1.0.2', 'reed@1.0.5']);
});

test('a row whose versions were left blank is named, and hides no other', async () => {
  expect(await read('Package,Version\nvane,\nreed,1.0.1\n')).toMatchObject({
    advisories: [{ id: '2', name: 'reed', range: '1.0.1' }],
    unreadable: [
      { name: 'vane', message: 'list:2: advisory 1 (vane) has no range; write * for every version' },
    ],
  });
});

test('a name that starts with a capital passes --strict only in a purl', async () => {
  await expect(pairsOf('Package,Version\nReed,1.0.1\n')).rejects.toThrow('write reed, or pkg:npm/Reed');
  expect(await pairsOf('Package,Version\npkg:npm/Reed,1.0.1\n')).toEqual(['Reed@1.0.1']);
});

test.each([
  [[['reed', 'loft']], {}, ['@loft/reed']],
  [
    [
      ['reed', 'loft'],
      ['vane', 'nan'],
      ['ink', 'unscoped'],
    ],
    {},
    ['@loft/reed', 'vane', 'ink'],
  ],
  [[['reed', 'RedTeam']], {}, ['reed']],
  [
    [
      ['reed', 'web'],
      ['vane', 'prod'],
      ['ink', '@loft'],
    ],
    {},
    ['reed', 'vane', '@loft/ink'],
  ],
  [
    [
      ['reed', 'web'],
      ['@loft/vane', 'web'],
    ],
    {},
    ['reed', '@loft/vane'],
  ],
  [
    [
      ['reed', 'web'],
      ['vane', '@loft'],
    ],
    { nameColumn: 'name' },
    ['reed', '@loft/vane'],
  ],
])('the names and groups %j, with %j, are %j', async (rows, options, names) => {
  const csv = `name,group,ecosystem,version\n${rows.map((row) => `${row},npm,1.0.0\n`).join('')}`;
  const json = rows.map(([name, group]) => ({ name, group, ecosystem: 'npm', version: '1.0.0' }));
  for (const file of [csv, json])
    expect(await pairsOf(file, options)).toEqual(names.map((name) => `${name}@1.0.0`));
});

test.each([
  ['reed,1.0.1,pkg:github/loft/reed', ['reed@1.0.1']],
  ['reed,,pkg:generic/reed@1.0.1', ['reed@1.0.1']],
  ['loft/checkout,1.0.1,pkg:github/loft/checkout\nvane,2.0.0,', ['vane@2.0.0']],
  ['ReedJS,1.0.1,pkg:npm/reedjs', ['ReedJS@1.0.1', 'reedjs@1.0.1']],
  ['Reed,1.0.1,pkg:npm/reed', ['reed@1.0.1']],
])('a name beside a purl: %s', async (row, pairs) => {
  expect(await pairsOf(`name,version,purl\n${row}\n`)).toEqual(pairs);
});

test.each([
  'Package,Version,,\nreed,1.0.1,1.0.2,\n',
  'Package,Version,,Note\nreed,1.0.1,1.0.2,x\n',
  'Package,Bad version,Other bad versions,Fixed version\nreed,1.0.1,1.0.2,1.0.3\n',
  'Package,Versions,Version\nreed,1.0.1,1.0.2\n',
  'Package,Version,Version 2,Version 3\nreed,1.0.1,1.0.2,n/a\n',
  'Package,Affected versions,Version\nreed,1.0.1 1.0.2,3.0.0\n',
  '[{"name":"reed","versions":["1.0.1"],"version":"1.0.2"}]',
  '```json\n{"reed": ["1.0.1", "1.0.2"]}\n```\n',
])('%j gives every bad version, and no other', async (text) => {
  expect(await pairsOf(text)).toEqual(['reed@1.0.1', 'reed@1.0.2']);
});

test.each([
  'Worm 2.0 IOCs',
  'Worm 2.0',
  'Report v1.2.0, 8 September',
  '## Advisory version 1.2.0',
  '## Worm 2.0',
  '# reed@1.0.1',
])('%j is a title or a comment', async (title) => {
  for (const rest of ['Package,Version\nvane,2.0.0\n', '\n- vane 2.0.0\n\nNotes\n\nStay safe.\n'])
    expect(await pairsOf(`${title}\n${rest}`)).toEqual(['vane@2.0.0']);
});

test('a title may name the scope that the entries below it have', async () => {
  expect(await pairsOf('Scope @loft:\n- @loft/vane 2.0.0\n')).toEqual(['@loft/vane@2.0.0']);
});

test('several names may share their versions', async () => {
  expect(await pairsOf('reed, @loft/vane: 2.0.0\n')).toEqual(['reed@2.0.0', '@loft/vane@2.0.0']);
});

test('a package may be called as a heading or an ecosystem is', async () => {
  const pairs = ['semver@1.0.0', 'name@*', 'go@1.0.0', 'npm@1.0.0'];
  expect(await pairsOf('semver,1.0.0\nname,*\ngo:1.0.0\nnpm 1.0.0\n')).toEqual(pairs);
});

test('columns are chosen by heading or by number', async () => {
  const rows = 'W-1,reed,2.0.0,1.0.1\n';
  const expected = [{ id: 'W-1', name: 'reed', range: '1.0.1' }];
  const byHeading = { idColumn: 'Nr', nameColumn: 'paket', rangeColumn: 'Böse' };
  const byNumber = { idColumn: '1', nameColumn: '2', rangeColumn: '4' };
  expect((await read(`Nr,Paket,Version,Böse\n${rows}`, byHeading)).advisories).toEqual(expected);
  expect((await read(`Nr,Paket,Version,Böse\n${rows}`, byNumber)).advisories).toEqual(expected);
  expect((await read(rows, byNumber)).advisories).toEqual(expected);
  await expect(read(`id,name,version,x\n${rows}`, { rangeColumn: 'bad' })).rejects.toThrow('no column "bad"');
  expect(await pairsOf('reed,1.0.0,1.0.1\n', { rangeColumn: '2' })).toEqual(['reed@1.0.0']);
});

test.each(['(and later)', 'or newer', 'and earlier', '(fixed in 1.0.2)', '-> 1.0.2'])(
  'after %j the version counts, and its package is unchecked',
  async (remark) => {
    expect(await read(`reed 1.0.1 ${remark}\n`)).toMatchObject({
      advisories: [{ name: 'reed', range: '1.0.1' }],
      unreadable: [{ name: 'reed', message: expect.stringContaining('keep only the versions that are bad') }],
    });
  },
);

test.each([
  ['reed\nvane@2.0.0\n', 'reed', ':1: expected name@range, not "reed"; write name@*'],
  ['vane@2.0.0\nAlso reed 1.0.1 is bad\n', 'reed', ':2: expected name@range'],
  ['vane@2.0.0\nReed 1.0.1\n', 'reed', 'write the name exactly as on npm'],
  ['name,range\nreed,"1.0.1\nvane,2.0.0\n', undefined, ':2: a quote opens here'],
  ['name,range\nvane,2.0.0\nreed\n', 'reed', ':3: advisory 2 (reed) has no range'],
  ['name,range\nreed,various\nvane,2.0.0\n', 'reed', ':2: advisory 1 (reed): invalid range'],
  ['name,range,id\nreed,1.0.0,1.0.1,7\nvane,2.0.0,Y\n', 'reed', ':2: this row has more cells'],
  ['|name|range|\n|-|-|\n|vane|2.0.0|\n\n|name|safe|\n|---|---|\n|reed|1.0.0|\n', 'reed', 'has no range'],
])('the bad entry of %j hides no other', async (text, name, message) => {
  expect(await read(text)).toMatchObject({
    advisories: [{ name: 'vane', range: '2.0.0' }],
    unreadable: [{ name, message: expect.stringContaining(message) }],
  });
});

test('columns are counted from the first cell of a Markdown table', async () => {
  const text = '| Paketti | Haitalliset | Korjattu |\n|---|---|---|\n| reed | 1.0.1 | 1.5.0 |\n';
  await expect(read(text)).rejects.toThrow('--advisory-range-column chooses it');
  for (const rangeColumn of ['2', 'Haitalliset'])
    expect(await pairsOf(text, { rangeColumn })).toEqual(['reed@1.0.1']);
});

test('a flag never leaves another column of bad versions unread in silence', async () => {
  const text = 'Package,Bad versions,Malicious versions\nreed,1.0.1,1.0.2\n';
  expect(await pairsOf(text)).toEqual(['reed@1.0.1', 'reed@1.0.2']);
  await expect(pairsOf(text, { rangeColumn: '2' })).rejects.toThrow(
    '"Malicious versions" may hold bad versions',
  );
});

test.each([
  ['reed\t1.0.1\t1.0.2\n', 'may hold bad versions'],
  ['name,range\nreed,"1.0.1" 1.0.2\n', ':2: a quoted cell goes on'],
  ['name,introduced,fixed\nreed,1.0.0,1.2.0\n', 'both bounds of a range in one cell'],
  ['404: Not Found', ':1: "404: Not Found"'],
  ['<!DOCTYPE html>\n<p>', 'HTML or XML'],
])('%j is an error', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test.each([
  ['Also reed 1.0.1 is bad.\n\nname,range\nvane,1.0.1\n', 'a version that is in no entry'],
  ['vane@2.0.0\nAlso affected: reed, ink\n', 'list:2: expected name@range'],
  ['vane@2.0.0\n\nAlso affected: reed, ink\n', 'list:3: "Also affected'],
  ['vane 2.0.0 (and beyond)\n', 'the remark "(and beyond)" was not understood'],
  ['name,range,note\nvane,2.0.0,and all later versions\n', 'may name more versions'],
  ['vane@2.0.0\n\nSafe releases:\n- vane@1.0.0\n', 'under "Safe releases:" was taken as bad'],
  ['ink2-well,malware,7.0.2\n', 'could each be the package, so both count'],
  ['vane@2.0.0\nreed latest\n', 'list:2: expected name@range'],
  ['name,range,source\nvane,2.0.0,x\nreed,1.0.1', 'list:3: the last row has fewer cells'],
  ['- vane@2.0.0\n- Reed all versions\n', 'list:2: expected name@range'],
  ['reed,latest\nvane,2.0.0\n', 'list:1: expected name@range'],
  ['Reed - all versions\nvane@2.0.0\n', 'list:1: "Reed - all versions"'],
  ['vane@2.0.0\nReed (all versions)\n', 'list:2: expected name@range'],
  ['vane@2.0.0\nReed 1.4\n', 'list:2: expected name@range'],
  ['vane@2.0.0\nReed\nink@1.0.0\n', 'list:2: expected name@range'],
  ['vane@2.0.0\n\nReed\n', 'list:3: expected name@range'],
  ['Reed 1.0.1 is bad\nname,range\nvane,2.0.0\n', 'list:1: "Reed 1.0.1 is bad" may name'],
  ['## reed 1.0.1\n- vane 2.0.0\n', 'list:1: "## reed 1.0.1" may name'],
  ['name,range\nvane,2.0.0\n### `reed@1.0.1`\n', 'list:3: "### `reed@1.0.1`" may name'],
  ['Scope @loft:\n- vane 2.0.0\n', '@loft'],
  ['## @loft\n- vane 2.0.0\n', '@loft'],
  ['@loft/*@2.0.0\n', '"@loft/*" is not a package name'],
  ['reed@>2 <1 || 3\n', 'no version is within all the bounds'],
  ['name,range\n', 'holds no advisory'],
])('%j is read with a warning that --strict does not let pass', async (text, message) => {
  expect((await read(text)).notices).toEqual([{ message: expect.stringContaining(message) }]);
});

test('what was passed over is counted', async () => {
  expect(await read('Bad releases\nEcosystem,Name,Version\nnpm,reed,1.0.1\npypi,reed,1.0\n')).toMatchObject({
    format: 'table',
    others: 1,
    details: [
      ['columns', 'name = "Name", range = "Version"'],
      ['passed over', '1: "Bad releases"'],
    ],
  });
});
