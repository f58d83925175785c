import { expect, test } from 'vitest';
import { layOutTable } from '../../dist/output/templates.js';
import { RowWriter } from '../../dist/output/writer.js';

const makeWriter = (format) =>
  new RowWriter(
    layOutTable(
      ['left', 'right'].map((heading) => [heading, heading]),
      format,
    ),
  );

test('coded rows are right when codes share a slot, and when the memos grow and are forgotten', () => {
  const writer = makeWriter('tsv');
  const [left, right] = [(code) => `${code}`.repeat(code % 40), (code) => `é${code}`];
  const columns = [writer.code(0, left), writer.code(1, right)];
  // Some 60 MB of distinct texts, beside a few that all want one slot.
  for (let block = 0; block < 100; block++) {
    const rows = Array.from({ length: 5000 }, (_, at) => [block * 5000 + (at % 4900), (at % 3) * 2 ** 20]);
    writer.writeRows(columns, Uint32Array.from(rows.flat()));
    const expected = rows.map(([a, b]) => `${left(a)}\t${right(b)}\n`).join('');
    expect(Buffer.from(writer.take()).toString() === expected).toBe(true);
  }
});

test('a code is looked up once, however often it is written', () => {
  const writer = makeWriter('ndjson');
  const asked = [];
  const lookUp = (code) => {
    asked.push(code);
    return code === 0 ? undefined : 'a"b';
  };
  writer.writeRows([writer.code(0, lookUp), writer.code(1, lookUp)], Uint32Array.of(0, 7, 0, 7, 5, 7));
  const lines = Buffer.from(writer.take()).toString().trim().split('\n');
  expect(lines.map((line) => Object.values(JSON.parse(line)))).toEqual([
    [null, 'a"b'],
    [null, 'a"b'],
    ['a"b', 'a"b'],
  ]);
  expect(asked).toEqual([0, 7, 5]);
});

test('a text too large to remember is written each time', () => {
  const writer = makeWriter('tsv');
  const huge = 'x'.repeat(40e6);
  writer.writeRows([writer.code(0, () => huge), writer.code(1, String)], Uint32Array.of(0, 1, 0, 1));
  expect(Buffer.from(writer.take()).toString() === `${huge}\t1\n${huge}\t1\n`).toBe(true);
});
