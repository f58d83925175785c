import fc from 'fast-check';
import { VersionTable } from 'semsieve';
import { expect, test } from 'vitest';
import { related } from '../support/arbitraries.js';
import { SETTINGS, validRange } from '../support/oracle.js';
import { holds } from '../support/property.js';

const BLOCK = 65_536;
const around = (...edges) =>
  fc.tuple(fc.constantFrom(...edges), fc.integer({ min: -1, max: 1 })).map(([edge, by]) => edge + by);

function tableCases(length, rangeCount) {
  const drawn = related(({ version, range }) =>
    fc.tuple(
      fc.array(version, { minLength: 7, maxLength: 29 }),
      fc.array(range, { minLength: rangeCount, maxLength: rangeCount }),
    ),
  );
  return fc.tuple(drawn, length, fc.constantFrom(...SETTINGS)).map(([[few, ranges], rows, options]) => ({
    few,
    rows,
    options,
    ranges: ranges.filter((range) => validRange(range, options) !== null),
  }));
}

/** A long table answers for each row what a short one, which other tests hold to `semver`, answers. */
function expectLengthNotToMatter({ few, rows, ranges, options }) {
  const short = VersionTable.from(few, options);
  const versions = Array.from({ length: rows }, (_, row) => few[row % few.length]);
  const table = VersionTable.from(versions, options);
  const attached = VersionTable.attach(VersionTable.from(versions, options).share());
  for (const range of ranges) {
    const matches = short.match(range, options);
    const expected = Buffer.from(
      Uint32Array.from(versions.keys()).filter((row) => matches.has(row % few.length)).buffer,
    );
    for (const each of [table, attached]) {
      expect(Buffer.from(each.match(range, options).indices().buffer).equals(expected)).toBe(true);
      expect(each.count(range, options)).toBe(expected.length / 4);
      if (rows >= few.length)
        expect(each.maxSatisfying(range, options)).toBe(short.maxSatisfying(range, options));
    }
  }
}

test('lengths around every vector and word boundary give the same answers', () => {
  holds(200, fc.property(tableCases(around(1, 4, 8, 16, 32, 48, 64, 128, 2048), 3), expectLengthNotToMatter));
});

test('lengths around block boundaries give the same answers', () => {
  holds(12, fc.property(tableCases(around(BLOCK, 2 * BLOCK, BLOCK + 32), 3), expectLengthNotToMatter));
});

test('countEach is count for each, with few ranges and with enough to sort the keys', () => {
  const check = ({ few, rows, ranges, options }) => {
    const table = VersionTable.from(
      Array.from({ length: rows }, (_, row) => few[row % few.length]),
      options,
    );
    for (const some of [ranges.slice(0, 5), [...ranges, ...ranges, ...ranges]]) {
      const counts = some.map((range) => table.count(range, options));
      expect([...table.countEach(some, options)]).toEqual(counts);
    }
  };
  holds(40, fc.property(tableCases(around(1, 33, 500, BLOCK), 60), check));
});

test('fromLines and fromUtf8 hold what from holds', () => {
  const check = ({ few, rows, ranges, options }, lineBreak) => {
    const versions = Array.from({ length: rows }, (_, row) =>
      few[row % few.length].replace(/[\r\n\ufeff]/g, ''),
    );
    const offsets = new Int32Array(rows + 1);
    for (let row = 0; row < rows; row++) offsets[row + 1] = offsets[row] + Buffer.byteLength(versions[row]);
    const expected = VersionTable.from(versions, options);
    for (const table of [
      VersionTable.fromLines(Buffer.from(versions.map((version) => version + lineBreak).join('')), options),
      VersionTable.fromUtf8(Buffer.from(versions.join('')), offsets, options),
    ]) {
      expect(table.length).toBe(rows);
      expect(versions.findIndex((version, row) => table.at(row) !== version)).toBe(-1);
      expect(Buffer.from(table.invalid.bits).equals(expected.invalid.bits)).toBe(true);
      expect(table.countEach(ranges, options)).toEqual(expected.countEach(ranges, options));
    }
  };
  holds(40, fc.property(tableCases(around(1, 30, BLOCK), 3), fc.constantFrom('\n', '\r\n', '\r'), check));
});

test('at gives back any string, with a lone surrogate replaced as in UTF-8', () => {
  const unit = fc.nat(0xffff).map((code) => String.fromCharCode(code));
  const text = fc.oneof(
    fc.string({ unit }),
    fc.string({ unit: 'binary' }),
    fc.string({ unit, minLength: 20 }),
  );
  const check = (texts) => {
    const table = VersionTable.from(texts);
    expect(texts.map((_, row) => table.at(row))).toEqual(texts.map((each) => each.toWellFormed()));
  };
  holds(300, fc.property(fc.array(text), check));
});
