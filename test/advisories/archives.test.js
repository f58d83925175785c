import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { readAdvisories } from '../../dist/advisories/index.js';
import { osvRecord, pairsOf, read, zipOf } from '../support/advisories.js';
import { temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const record = (name, more) => JSON.stringify(osvRecord(`X-${name}`, name, { versions: ['1.0.0'], ...more }));
const readPath = (path) => readAdvisories({ name: path, source: path });
const namesIn = ({ advisories }) => advisories.map(({ name }) => name);

const DIRECTORY_ENTRY = 'PK\x01\x02';
const UNPACKED_SIZE = 24;

test.each([{ compress: true }, { compress: false }, { forceZip64Format: true }])(
  'a zip archive made with %o',
  async (options) => {
    const names = Array.from({ length: 40 }, (_, index) => `p${index}`);
    // Together they are larger than what is read of an archive at once, and so is the last alone.
    const files = names.map((name, index) => [
      `npm/${name}.json`,
      record(name, { note: 'x'.repeat(index < 39 ? 20_000 : 400_000) }),
    ]);
    const zip = await zipOf(
      { ...Object.fromEntries(files), '__MACOSX/._p0.json': '\0\0', 'README.md': 'Hello' },
      options,
    );
    const set = await readPath(folder.write('all.zip', zip));
    expect(set.unread).toEqual([]);
    expect(namesIn(set)).toEqual(names);
  },
);

test('an archive or a folder gives its tables and lists', async () => {
  const files = {
    'a.csv': 'name,version\nreed,1.0.0\n',
    'b.txt': '\ufeffvane@2.0.0',
    'LICENSE.txt': 'Version 2.0.0 of it',
  };
  expect(await pairsOf(await zipOf(files))).toEqual(['reed@1.0.0', 'vane@2.0.0']);
  for (const [name, text] of Object.entries(files)) folder.write(`lists/${name}`, text);
  expect(namesIn(await readPath(`${folder.path}/lists`))).toEqual(['reed', 'vane']);
});

test('in a folder, every file is read or accounted for', async () => {
  folder.write('osv/reed.json/1.json', record('reed'));
  folder.write('osv/cut.json', record('oboe').slice(0, 50));
  folder.write('osv/more.csv', 'oboe,1.0.0');
  folder.write('osv/vane.json.gz', gzipSync(record('vane')));
  folder.write('osv/wave/2.md', '- ink@1.0.0');
  folder.write('osv/sheet.ods', 'PK');
  folder.write('osv/logo.png', 'PNG');
  folder.write('osv/.git/x.json', '{');
  const set = await readPath(`${folder.path}/osv`);
  expect(namesIn(set)).toEqual(['oboe', 'vane', 'reed', 'ink']);
  expect(set.unreadable).toEqual([{ name: undefined, message: expect.stringContaining('cut.json:1: ') }]);
  expect(set.unread.map(({ source, packages }) => [source.split('/').at(-1), packages])).toEqual([
    ['cut.json', undefined],
    ['sheet.ods', undefined],
  ]);
});

test('a damaged file in an archive hides no other', async () => {
  const zip = await zipOf({ 'a.json': record('reed'), 'b.json': record('vane') }, { compress: false });
  zip.write('9', zip.indexOf('1.0.0'));
  const set = await read(zip);
  expect(namesIn(set)).toEqual(['vane']);
  expect(set.unreadable).toEqual([
    { name: undefined, message: expect.stringMatching(/^list\/a.json: .*checksum/) },
  ]);
});

async function declaring(size, content) {
  const zip = await zipOf({ 'a.json': content });
  zip.writeUInt32LE(size, zip.indexOf(DIRECTORY_ENTRY, 0, 'latin1') + UNPACKED_SIZE);
  return zip;
}

test.each([
  [
    'a bomb',
    () => zipOf({ 'a.json': `[${'{},'.repeat(2 ** 20)}{}]` }),
    'more than the limit of 100 times its size',
  ],
  ['a huge file', () => declaring(2 ** 31, '{}'), 'a.json unpacks to more than the limit of 128 MiB'],
  [
    'a bomb that lies about its size',
    () => declaring(100, ' '.repeat(2 ** 22)),
    'the zip archive is corrupt',
  ],
  ['a bomb within', () => zipOf({ 'a.json': gzipSync('{}') }), 'gzip inside a zip archive'],
  [
    'a cut',
    async () => (await zipOf({ 'a.json': record('reed') })).subarray(0, -30),
    'was the download cut off?',
  ],
  ['a workbook', () => zipOf({ 'xl/workbook.xml': '<a/>' }), 'save the sheet as CSV'],
  ['no files', () => zipOf({}), 'holds no .json or .yaml file'],
  [
    'more files than it declares',
    async () => {
      const zip = await zipOf({ 'a.json': record('reed'), 'b.json': record('vane') });
      zip.writeUInt16LE(1, zip.length - 12);
      return zip;
    },
    'more files than it declares',
  ],
])('an archive with %s is refused', async (_, make, message) => {
  await expect(read(await make())).rejects.toThrow(message);
});
