import { Utf8, vectorFromArray } from 'apache-arrow';
import { compileRange, filter, RangeTable, satisfies, VersionTable } from 'semsieve';
import { expect, test } from 'vitest';
import { runScript } from '../support/process.js';

test('invalid rows keep their place and never match', () => {
  const rows = ['1.0.0', '', null, 'x'.repeat(100_000), '1.0.0\n2.0.0', 7, '\ud800', '2.0.0'];
  const table = VersionTable.from(rows);
  expect([...table.match('*')]).toEqual([0, 7]);
  expect([...table.invalid]).toEqual([1, 2, 3, 4, 5, 6]);
  expect(filter(rows, '*')).toEqual(['1.0.0', '2.0.0']);
  expect([table.at(6), table.at(8), table.at(-1), table.at(0.5)]).toEqual([
    '\ufffd',
    undefined,
    undefined,
    undefined,
  ]);
});

test('the first among equals is the highest and the lowest', () => {
  const table = VersionTable.from([' v1.0.0+b ', ...Array(70_000).fill('1.0.0')]);
  expect([table.maxSatisfying('1'), table.minSatisfying('1'), table.maxSatisfying('2')]).toEqual([
    ' v1.0.0+b ',
    ' v1.0.0+b ',
    null,
  ]);
});

test('a table parses ranges with its own loose unless told otherwise', () => {
  const table = VersionTable.from(['=1.0.0', '1.1.0-a'], { loose: true });
  expect(table.count('^01', { includePrerelease: true })).toBe(2);
  expect(() => table.count('^01', { loose: false })).toThrow('zero');
});

test('a compiled range keeps its own options', () => {
  const range = compileRange('*', { includePrerelease: true });
  expect(VersionTable.from(['1.0.0-a']).count(range, { includePrerelease: false })).toBe(1);
  expect(satisfies('1.0.0-a', range)).toBe(true);
});

test('an iterator may use the library while a table is built from it', () => {
  function* evens() {
    for (let minor = 0; minor < 70_000; minor++)
      if (filter([`1.${minor % 2}.0`], '~1.0').length) yield `1.${minor}.0`;
  }
  expect(VersionTable.from(evens()).count('<1.10')).toBe(5);
});

test('fromLines keeps blank lines as rows, and needs no last line break', () => {
  const table = VersionTable.fromLines(Buffer.from(`\ufeff1.0.0\r\n\n${'9'.repeat(300_000)}\r2.0.0`));
  expect([table.length, table.at(0), table.at(1), table.at(3)]).toEqual([4, '1.0.0', '', '2.0.0']);
  expect(VersionTable.fromLines(new Uint8Array()).length).toBe(0);
  expect(() => VersionTable.fromLines(Buffer.from('\ufeff1.0.0', 'utf16le'))).toThrow('UTF-16');
});

test('fromUtf8 refuses offsets that are no spans of the data', () => {
  const data = Buffer.from('1.0.02.0.0');
  expect(VersionTable.fromUtf8(data, Int32Array.of(5, 10)).at(0)).toBe('2.0.0');
  for (const offsets of [
    [0, 11],
    [5, 4],
    [-1, 5],
  ]) {
    expect(() => VersionTable.fromUtf8(data, Int32Array.from(offsets))).toThrow('row 0 runs from');
  }
});

test("fromUtf8 takes Arrow's own offsets, which are padded with zeros", () => {
  const [{ values, valueOffsets }] = vectorFromArray(['1.0.0', null, '2.0.0', ''], new Utf8()).data;
  expect(valueOffsets.length).toBeGreaterThan(5);
  const table = VersionTable.fromUtf8(values, valueOffsets);
  expect([table.length, [...table.match('*')]]).toEqual([4, [0, 2]]);
  expect(() => VersionTable.fromUtf8(values, Int32Array.of(0, 5, 0, 10, 0))).toThrow(
    'row 1 runs from 5 to 0',
  );
});

test('selections combine, and never reach past the last row', () => {
  const table = VersionTable.from(['1.0.0', '2.0.0', 'no', '3.0.0']);
  const [low, high] = [table.match('<3'), table.match('>1')];
  expect([[...low.and(high)], [...low.or(high)], [...low.not()]]).toEqual([[1], [0, 1, 3], [2, 3]]);
  expect([low.not().count, low.not().bits, low.not().has(4)]).toEqual([2, Uint8Array.of(0b1100), false]);
  expect(() => low.and(VersionTable.from([]).invalid)).toThrow('4 and 0 rows');
});

test('a range table keeps invalid rows in place', () => {
  const table = RangeTable.from(['^1', 'latest', '2', '^1', '']);
  expect([table.length, [...table.invalid], [...table.match('1.2.0')], table.match('one').count]).toEqual([
    5,
    [1],
    [0, 3, 4],
    0,
  ]);
});

test('sharing twice gives the same memory', () => {
  const table = VersionTable.from(['1.0.0']);
  expect(table.share().buffers[0]).toBe(table.share().buffers[0]);
  expect(() => VersionTable.attach({})).toThrow('share()');
});

test('attach refuses a length that is not that of the table', () => {
  for (const rows of [0, 3, 65_536, 65_540]) {
    const shared = VersionTable.from(Array(rows).fill('0.0.0')).share();
    expect(VersionTable.attach({ ...shared }).count('*')).toBe(rows);
    for (const length of [rows - 1, rows + 1, rows + 0.5, 1, 40, 131_072, String(rows), undefined])
      expect(() => VersionTable.attach({ ...shared, length })).toThrow('what share() returned, unchanged');
  }
});

test('a range table takes compiled ranges, which keep includePrerelease', () => {
  const table = RangeTable.from([compileRange('^1', { includePrerelease: true }), '^1']);
  expect([table.invalid.count, [...table.match('1.2.0-rc.1')]]).toEqual([0, [0]]);
});

test('a range table of over 64 MiB makes no new memory to match', async () => {
  const { stdout } = await runScript(`
    import { compileRange, RangeTable, satisfies } from 'semsieve';
    const range = Array(20_000).fill('1').join('||');
    const words = compileRange(range).packed.length;
    const table = RangeTable.from(Array.from({ length: 2 ** 24 / words + 1 }, (_, row) => range + '||' + row));
    const ask = () => [table.match('7.0.0').count, satisfies('1.0.0', '1')];
    ask();
    WebAssembly.Memory = undefined;
    console.log(JSON.stringify([ask(), ask()]));`);
  expect(stdout).toBe('[[1,true],[1,true]]\n');
});

test('100,000 small tables can be alive at once', () => {
  const tables = Array.from({ length: 100_000 }, (_, index) => VersionTable.from([`1.${index}.0`, '2.0.0']));
  expect(tables.reduce((sum, table) => sum + table.count('<1.500'), 0)).toBe(500);
});

test('dropped tables give their memory back', async () => {
  const { stdout } = await runScript(`
    import { VersionTable } from 'semsieve';
    const lines = Buffer.from('1.22.333\\n'.repeat(250_000));
    let peak = 0;
    for (let round = 0; round < 300; round++) {
      VersionTable.fromLines(lines).count('1');
      peak = Math.max(peak, process.memoryUsage.rss());
    }
    console.log(peak);`);
  // Kept, the 300 tables would take 1,200 MB.
  expect(Number(stdout)).toBeGreaterThan(0);
  expect(Number(stdout)).toBeLessThan(500e6);
});
