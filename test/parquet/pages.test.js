import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { PackedColumn, unpack } from '../../dist/kernel/ids.js';
import { ColumnReader, TEXTS } from '../../dist/parquet/column.js';
import { parseChunk, readFooter } from '../../dist/parquet/footer.js';
import { runsIn, splitRuns } from '../../dist/parquet/runs.js';
import { joinTexts, textAt } from '../../dist/parquet/texts.js';

const FIXTURES = 'test/fixtures/parquet';

describe('a column', () => {
  /** Each row's text, or its list of them. */
  function take(reader, count) {
    const { values, ids, starts } = reader.take(count);
    const texts = Array.from(unpack(ids), (id) => (id < 0 ? null : textAt(joinTexts(values), id)));
    if (starts.length === 0) return texts;
    return Array.from({ length: count }, (_, row) => texts.slice(starts[row], starts[row + 1]));
  }

  test.each(readdirSync(FIXTURES).filter((name) => /^(versions|edges|nested)-.*parquet$/.test(name)))(
    'of %s gives the same rows in steps, and after skipping some',
    async (name) => {
      const file = readFileSync(`${FIXTURES}/${name}`);
      const { leaves, groups } = await readFooter(file);
      const rows = Number(groups[0].num_rows);
      for (const leaf of leaves.filter(({ element }) => element.type === 'BYTE_ARRAY')) {
        const open = () => ColumnReader.open(parseChunk(file, groups[0], leaf), TEXTS);
        const whole = take(await open(), rows);
        for (const step of [1, 3, 11]) {
          const reader = await open();
          for (let row = 0; row + 2 * step <= rows; row += 2 * step) {
            reader.skip(step);
            expect(take(reader, step)).toEqual(whole.slice(row + step, row + 2 * step));
          }
        }
      }
    },
  );
});

describe('runs', () => {
  /** Five times the first number, and then the others packed. */
  function encode([first, ...packed], width) {
    const bytesOf = (bits, length) =>
      Array.from({ length }, (_, at) => Number((bits >> BigInt(8 * at)) & 255n));
    const bits = packed.reduceRight((sum, number) => (sum << BigInt(width)) | BigInt(number), 0n);
    const groups = packed.length / 8;
    const repeated = bytesOf(BigInt(first), Math.ceil(width / 8));
    return Uint8Array.of(5 << 1, ...repeated, (groups << 1) | 1, ...bytesOf(bits, groups * width));
  }

  test.each(Array.from({ length: 32 }, (_, width) => width))(
    'of %i bits can be cut anywhere, and picked from',
    (width) => {
      const numbers = Array.from({ length: 25 }, (_, index) => ((index + 1) * 2654435761) % 2 ** width);
      const all = [...Array(4).fill(numbers[0]), ...numbers];
      const runs = runsIn(encode(numbers, width), width, 2 ** width, all.length, 'a test');
      const rows = [0, 4, 5, 5, 13, 28];
      for (let cut = 0; cut <= all.length; cut++) {
        const column = new PackedColumn(undefined, splitRuns(runs, cut));
        expect([...column.idsAt(Int32Array.from(rows))]).toEqual(rows.map((row) => all[row]));
        expect([...column.ids]).toEqual(all);
      }
    },
  );

  test('a number that is missing or over the limit is damage', () => {
    const bytes = encode([0, 1, 1, 1, 1, 1, 1, 1, 6], 3);
    for (const runs of [
      runsIn(bytes, 3, 6, 13, 'a test'),
      runsIn(bytes.subarray(0, -1), 3, 8, 13, 'a test'),
    ]) {
      expect(() => unpack([runs])).toThrow('damaged in a test');
      expect(() => new PackedColumn(undefined, [runs]).idsAt(Int32Array.of(12))).toThrow('damaged in a test');
    }
  });
});
