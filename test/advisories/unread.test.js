// Which packages the unread parts of a file could hide a finding about.

import { expect, test } from 'vitest';
import { readTarget } from '../../dist/advisories/target.js';
import { pairsOf, read } from '../support/advisories.js';

/** Whether a check would fail for a project that has this package. */
const couldHide = ({ unread }, name) =>
  unread.some(
    ({ packages }) => !packages || packages.includes(name) || packages.includes(name.split('/')[0]),
  );
const beside = (text) => read(`- reed 1.0.1\n\n${text}\n`);
const REED = { name: 'reed', versions: ['1.0.1'] };

test.each([
  ['So is nib 3.0.1.', 'nib'],
  ['So is NIB v3.0.1.', 'nib'],
  ['So is nib 3.0.', 'nib'],
  ['So is nib 1.0.1.', 'nib'],
  ['So is through 2.3.8.', 'through'],
  ['It reached nib before version 3.0.1 as well.', 'nib'],
  ['Version 3.0.1 of nib is bad.', 'nib'],
  ['All versions of ink and nib are bad.', 'nib'],
  ['We later saw nib, ink (all versions).', 'nib'],
  ['The worm also reached `once`.', 'once'],
  ['The worm reached Quill-Pen last night.', 'quill-pen'],
  ['The worm reached @desk/ink last night.', '@desk/ink'],
  ['Avoid everything under @desk for now.', '@desk/ink'],
  ['Avoid @desk/* for now.', '@desk/ink'],
  ['Also affected: nib, url and ink', 'url'],
  ['See https://www.npmjs.com/package/nib for more.', 'nib'],
  ['It is in nib-3.0.1.tgz too.', 'nib'],
  ['## Nib\n\nVersion 3.0.1 is bad.', 'nib'],
  ['Version 1.0.2 is bad too.', 'reed'],
  ['Later builds of `reed` are bad too.', 'reed'],
  ['We think that reed 1.0.1 and later are bad.', 'reed'],
  ['The second wave of the worm was first seen in nib\n3.0.1, on Monday.', 'nib'],
  ['| Thing | State |\n|-|-|\n| nib | taken over |', 'nib'],
  ['<!-- new --> nib@3.0.1', 'nib'],
  ['#1 nib@3.0.1', 'nib'],
  ['Quill-Pen@1.4.0', 'quill-pen'],
  ['@desk/*@1.0.0', '@desk/ink'],
  ['quill-*@1.0.0', 'quill-pen'],
  ['nib 1.2.0 (affected from 1.2 on)', 'nib'],
  ['nib 1.2.0 (from 2025-09-08 on)', 'nib'],
])('%j could hide a finding about %s', async (text, name) => {
  expect(couldHide(await beside(text), name)).toBe(true);
});

test.each([
  'The worm, which, once installed, sends a request, is a supply-chain attack.',
  'It was published in 1.4.0, which ran once.',
  'The worm is a script that steals tokens from the machine, which\nit sends on in a request, and it does so only\nonce.',
  'Versions 2.0.0 through 2.1.0 of nib are bad.',
  'We first saw the worm in `reed`, on Monday.',
  'We first saw reed 1.0.1 on Monday.',
  '- **Dropper**: a ~3.7 MB script',
  '```sh\nnpm ls reed\n```',
  '| Type | Indicator |\n|-|-|\n| url | https://drop.example/debug |\n| ip | 192.0.2.73 |',
])('%j hides nothing from a project with ordinary packages', async (text) => {
  const set = await beside(text);
  const names = ['which', 'once', 'request', 'through', 'debug', 'url', 'ip', 'send'];
  expect(
    [...names, ...(/1\.4\.0|MB/.test(text) ? [] : ['reed'])].filter((name) => couldHide(set, name)),
  ).toEqual([]);
});

test.each([
  ['name,range,description\nreed,1.0.1,Came in with nib 3.0.1\n', 'nib'],
  ['name,range,note\nreed,1.0.1,also in quill-pen\n', 'quill-pen'],
  ['name,range,fixed\nreed,1.0.1,nib@3.0.1\n', 'nib'],
  [{ packages: [REED], latest_additions: ['nib@3.0.1'] }, 'nib'],
  [{ packages: [REED], description: 'It spread to nib 3.0.1.' }, 'nib'],
  [{ packages: [{ ...REED, files: [{ name: 'nib', version: '3.0.1' }] }] }, 'nib'],
  [[{ name: 'nib', version: '3.0.1', related: [REED] }], 'nib'],
  [{ reed: [{ versions: ['1.0.1'] }], 'latest-version': [{ versions: ['5.1.0'] }] }, 'latest-version'],
  [{ reed: [{ versions: ['1.0.1'] }], url: [{ versions: ['0.11.0'] }] }, 'url'],
  [{ reed: ['1.0.1'], nib: { reason: 'malware' } }, 'nib'],
  [`{"packages": ["nib@3.0.1"], "packages": ["reed@1.0.1"]}`, 'nib'],
])('no heading or key lets %j lose %s in silence', async (content, name) => {
  const set = await read(content);
  expect(couldHide(set, name) || set.advisories.some((each) => each.name === name)).toBe(true);
});

test.each(['url-parse', 'file-type', 'ip', 'md5', 'image-size', 'bower', 'go'])(
  'the name %s is no kind of indicator, and no ecosystem',
  async (name) => {
    for (const content of [
      { [name]: [{ versions: ['1.0.0'], attack: 'ssrf' }] },
      `${name},1.0.0,wiz\n`,
      `name,version,type\n${name},1.0.0,file stealer\n`,
    ])
      expect((await read(content)).advisories).toContainEqual(
        expect.objectContaining({ name, range: '1.0.0' }),
      );
  },
);

test('a map of fixes may give other versions of the listed packages, and of no others', async () => {
  const { unread } = await read({ packages: [REED], remediation: { pins: { reed: '1.0.0', nib: '3.0.1' } } });
  expect(['reed', 'nib'].map((name) => couldHide({ unread }, name))).toEqual([false, true]);
});

test('a comment is never a header', async () => {
  expect(
    await pairsOf('reed:1.0.0\n\n# (2 npm packages / 1,204 versions, and modules)\n\nvane:2.0.0\n'),
  ).toEqual(['reed@1.0.0', 'vane@2.0.0']);
});

test.each([
  'Packages,Severity\n"@",high\n',
  'Name,Affected versions\nWorm,"@"\n',
  'Type,Indicator\nnpm,"@"\n',
])('a cell of %j may hold several entries', async (table) => {
  for (const joint of [', ', ' ', '; ', ' / ', ' and ', '\n'])
    expect(
      await pairsOf(table.replace('@', ['reed@1.0.1', '@loft/vane@<2', '02-oboe@3.0.0'].join(joint))),
    ).toEqual(['reed@1.0.1', '@loft/vane@<2', '02-oboe@3.0.0']);
});

test('half of a range is never used', async () => {
  expect(await read('vane 2.0.0\nreed >=1.0.0 and before 2\n')).toMatchObject({
    advisories: [{ name: 'vane' }],
    unreadable: [{ name: 'reed', message: expect.stringContaining('"and before 2"') }],
  });
});

test('each unread place has a record with its line', async () => {
  const rows = Array.from({ length: 300 }, (_, index) => ({ name: `p${index}`, versions: 'various' }));
  const { unread } = await read(`[\n${[REED, ...rows].map((row) => JSON.stringify(row)).join(',\n')}\n]`);
  expect(unread).toEqual(
    rows.map(({ name }, index) => ({
      source: 'list',
      line: index + 3,
      reason: expect.stringContaining('various'),
      packages: [name],
    })),
  );
});

test('a TARGET gets the checks of a line', async () => {
  expect((await readTarget('reed@1.0.0 1.0.1')).advisories).toMatchObject([
    { id: 'reed@1.0.0 1.0.1', range: '1.0.0||1.0.1' },
  ]);
  expect((await readTarget('@desk/*@*')).unread).toMatchObject([{ packages: ['@desk'] }]);
  expect((await readTarget('Reed@1')).unread).toMatchObject([{ packages: ['reed'] }]);
  expect((await readTarget('pkg:npm/Reed@1')).unread).toEqual([]);
  expect((await readTarget([{ id: 'X', name: 'reed', range: '>2 <1' }])).unread).toMatchObject([
    { packages: ['reed'] },
  ]);
  expect(couldHide(await readTarget([]), 'reed')).toBe(true);
  await expect(readTarget('reed@>>1')).rejects.toMatchObject({ name: 'RangeSyntaxError' });
});
