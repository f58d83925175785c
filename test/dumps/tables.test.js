import { expect, test } from 'vitest';
import { labelsOf, readDump } from '../support/dumps.js';

const ROWS = ['left@1.0.0', '@scope/right@2.0.0-rc.1'];

test.each([
  ['name@version lines', 'left@1.0.0\n@scope/right@2.0.0-rc.1\n'],
  ['padded lines and blank ones', '\n  left@1.0.0\t\n \n@scope/right@2.0.0-rc.1'],
  ['quoted lines', '"left@1.0.0"\n"@scope/right@2.0.0-rc.1"\n'],
  [
    'columns in any order and case',
    'Downloads;NUMBER;Package Name\n5;1.0.0;left\n6;2.0.0-rc.1;@scope/right\n',
  ],
  [
    'a package column beside a name column',
    'name,package,version\nAda,left,1.0.0\nBo,@scope/right,2.0.0-rc.1\n',
  ],
  ['no header', 'left\t1.0.0\n@scope/right\t2.0.0-rc.1\n'],
  ['no header, and more columns', '7,2020-01-01,left,1.0.0,MIT\n8,2020-01-02,@scope/right,2.0.0-rc.1,ISC\n'],
  ['a title above the header', 'Export, by name\n\nname,version\nleft,1.0.0\n@scope/right,2.0.0-rc.1\n'],
  ['a sep= line', 'sep=:\nname:version\nleft:1.0.0\n@scope/right:2.0.0-rc.1\n'],
  ['a header marked as a comment', '#name\tversion\nleft\t1.0.0\n@scope/right\t2.0.0-rc.1\n'],
  ['empty rows', ',,\nname,version,x\n,,\nleft,1.0.0,\n"","",""\n\n@scope/right,2.0.0-rc.1,\n'],
  ['padding', ' name , version \n left\u00a0, "1.0.0" \n\t@scope/right ,  2.0.0-rc.1\n'],
  [
    'line breaks inside quotes',
    '"the\nnotes",name,version\n"a,b\nfake,9.9.9",left,1.0.0\n"""",@scope/right,2.0.0-rc.1',
  ],
  [
    'quotes that are only text in TSV',
    'notes\tname\tversion\n"Fast" thing\tleft\t1.0.0\n5" disk\t@scope/right\t2.0.0-rc.1\n',
  ],
  ['guards against formulas', `name,version\nleft,="1.0.0"\n'@scope/right,"=""2.0.0-rc.1"""\n`],
  ['a stray zero byte', 'name,version,notes\nleft,1.0.0,x\0\n@scope/right,2.0.0-rc.1,\n'],
  ['a title with a version', 'Tool version,2.1.0\n\nName,Version\nleft,1.0.0\n@scope/right,2.0.0-rc.1\n'],
  [
    'a title with a dotted date',
    'Stand;12.11.2024\nName;Lizenz;Version\nleft;MIT;1.0.0\n@scope/right;MIT;2.0.0-rc.1\n',
  ],
  [
    'a title that ends in name@version',
    'Report for shop@1.0.0\nname,version\nleft,1.0.0\n@scope/right,2.0.0-rc.1\n',
  ],
  ['a title with a heading in it', 'Version,1.0\n\nName,Version\nleft,1.0.0\n@scope/right,2.0.0-rc.1\n'],
  ['many comment lines', `${'# note\n'.repeat(200)}name,version\nleft,1.0.0\n@scope/right,2.0.0-rc.1\n`],
  [
    'a project beside the name',
    'Project Name,Name,Installed Version\nshop,left,1.0.0\nshop,@scope/right,2.0.0-rc.1\n',
  ],
  [
    'a dependency beside the name',
    'name,dependency,version\nshop,left,1.0.0\nshop,@scope/right,2.0.0-rc.1\n',
  ],
  ['no header, and a licence before the version', 'left,MIT,1.0.0\n@scope/right,MIT,2.0.0-rc.1\n'],
  ['no header, and a name@version column', 'left@1.0.0\tMIT\n@scope/right@2.0.0-rc.1\tMIT\n'],
  ['pipes', 'name|version\nleft|1.0.0\n@scope/right|2.0.0-rc.1\n'],
])('%s', async (_, content) => {
  for (const lineBreak of ['\n', '\r\n', '\r'])
    expect(await labelsOf(content.replaceAll('\n', lineBreak))).toEqual(ROWS);
});

test('packages may be called name and version', async () => {
  expect(await labelsOf('version,1.0.0\nname,2.0.0\n')).toEqual(['version@1.0.0', 'name@2.0.0']);
});

test('rows above a header that fit it are data', async () => {
  expect((await readDump('a,1.0.0\nname,version\nb,2.0.0\n')).rows.map(({ name }) => name)).toEqual([
    'a',
    'b',
  ]);
});

test('column flags take a heading or a number', async () => {
  const table = 'who,old,new\nleft,1.0.0,1.1.0\n';
  expect(await labelsOf(table, { nameColumn: 'WHO', versionColumn: 'new' })).toEqual(['left@1.1.0']);
  expect(await labelsOf('left,1.0.0,1.1.0\n', { versionColumn: 3 })).toEqual(['left@1.1.0']);
  expect(await labelsOf('name,old,new\nleft,1.0.0,1.1.0\n', { versionColumn: '2' })).toEqual(['left@1.0.0']);
  await expect(labelsOf(table, { versionColumn: 'newer' })).rejects.toThrow('no column "newer"');
});

test('nothing to read is no error', async () => {
  for (const content of ['', '\n\n', '\ufeff', 'name\tversion\n', 'version', '[]'])
    expect(await labelsOf(content)).toEqual([]);
});

test.each([
  ['name,size\nleft,1.0.0\n', '(stream):1: no version column among "name", "size"'],
  ['left,1.0.0,2.0.0\n', 'several columns hold versions'],
  ['name,version,Version\nleft,1.0.0,2.0.0\n', 'two columns are headed'],
  ['name,version\nleft,1.0.0\nright,"2.0.0\nmore,3.0.0\n', '(stream):3: a quote opens here and never closes'],
  ['name,version\n"le"ft,1.0.0\n', '(stream):2: a quoted cell goes on after its closing quote'],
  ['name,version\nleft,one\nright,two\n', '(stream):2: no row has a version'],
  ['Dear reader,\nthis is a letter.\n', 'no row has a version'],
  ['<!DOCTYPE html><title>404</title>', 'HTML'],
])('broken table %#', async (content, message) => {
  await expect(labelsOf(content)).rejects.toThrow(message);
});

test('bad rows are counted and placed, with lines inside quotes counted too', async () => {
  const { rows, warning } = await readDump(
    'Title\nname,version,notes\na,1.0.0,"x\r\ny"\nb,1.0\nc,=1.0.0\nd\n',
  );
  expect(rows).toEqual([{ name: 'a', version: '1.0.0' }]);
  expect(warning.split('\n')).toEqual([
    'skipped 3 rows with invalid versions; `loose` would accept 1',
    '  (stream):5: version "1.0" of "b" is not valid',
    '  (stream):6: version "=1.0.0" of "c" is not valid; `loose` would accept it',
    '  (stream):7: the row of "d" has no version',
  ]);
});
