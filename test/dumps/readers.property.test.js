// The kernel's JSON and CSV passes against JSON.parse and csv-parse. Chunks of a few bytes put cuts
// inside escapes, quotes, UTF-8 characters and line breaks.

import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { readDump, WRAPPERS } from '../support/dumps.js';
import { holds } from '../support/property.js';

const TRICKY = [
  '"',
  '\\',
  '\\\\"',
  '{',
  '}',
  '[',
  ']',
  ',',
  ':',
  '\n',
  '\r\n',
  '\t',
  ';',
  'é',
  '漢',
  '😀',
  '"versions":{"9.9.9":{}}',
  'x'.repeat(57),
  ' ',
  'a',
];
const text = fc.array(fc.constantFrom(...TRICKY), { maxLength: 8 }).map((pieces) => pieces.join(''));
const name = text.map((middle) => `p${middle}q`);
const version = fc.oneof(
  {
    weight: 6,
    arbitrary: fc
      .tuple(fc.nat(12), fc.nat(120), fc.constantFrom('0', '3-rc.1', '7+b'))
      .map((parts) => parts.join('.')),
  },
  fc.constantFrom('1.2', 'next', '1.2.3"'),
);
const cutting = fc.record({
  chunkBytes: fc.oneof(fc.integer({ min: 1, max: 40 }), fc.integer({ min: 1, max: 2000 })),
  pieceBytes: fc.integer({ min: 1, max: 300 }),
});

const { clutter } = fc.letrec((self) => ({
  clutter: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(text, fc.double({ noNaN: true, noDefaultInfinity: true }), fc.constantFrom(null, true, false)),
    fc.array(self('clutter'), { maxLength: 3 }),
    fc.dictionary(
      fc.oneof(text, fc.constantFrom('name', 'version', 'versions', 'doc', 'rows')),
      self('clutter'),
      { maxKeys: 3 },
    ),
  ),
}));

/** An object of these fields and some clutter, in any order. */
function shuffled(fields) {
  return fc
    .tuple(fc.record(fields), fc.dictionary(fc.constantFrom('readme', 'users', 'x"y', 'Versions'), clutter))
    .map(([wanted, extra]) => Object.entries({ ...wanted, ...extra }))
    .chain((entries) => fc.shuffledSubarray(entries, { minLength: entries.length }))
    .map(Object.fromEntries);
}

const record = fc.oneof(
  shuffled({ name, versions: fc.dictionary(version, clutter, { maxKeys: 5 }) }),
  shuffled({ name, version }),
);

const SPELLINGS = [
  (value) => JSON.stringify(value),
  (value) => JSON.stringify(value, null, 2),
  (value) => JSON.stringify(value, null, '\t').replaceAll('\n', '\r\n'),
  // Escapes in keys, in versions, and for all that is not ASCII.
  (value) =>
    JSON.stringify(value).replace(/"(?:[^"\\]|\\.)*"/g, (string) =>
      string.replace(/[^ -~]|[vm1]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
    ),
];

const jsonDump = fc
  .tuple(
    fc.array(record, { maxLength: 6 }),
    fc.constantFrom(...SPELLINGS),
    fc.constantFrom(...Object.values(WRAPPERS)),
  )
  .map(([records, spell, wrap]) => {
    const texts = [{ name: 'first', version: '1.0.0' }, ...records].map(spell);
    const rows = texts
      .map((each) => JSON.parse(each))
      .flatMap((each) =>
        (each.versions ? Object.keys(each.versions) : [each.version]).map((key) => ({
          name: each.name,
          version: key,
        })),
      );
    return { content: wrap(texts), rows };
  });

const csvDump = fc
  .record({
    columns: fc.shuffledSubarray(['name', 'version', 'notes', 'more'], { minLength: 4 }),
    records: fc.array(fc.record({ name, version, notes: text, more: text }), { maxLength: 12 }),
    delimiter: fc.constantFrom(',', ';', '\t'),
    lineBreak: fc.constantFrom('\n', '\r\n', '\r'),
    quotesAll: fc.boolean(),
    endsInBreak: fc.boolean(),
  })
  .map(({ columns, records, delimiter, lineBreak, quotesAll, endsInBreak }) => {
    const quote = (cell) =>
      quotesAll || /["\r\n]/.test(cell) || cell.includes(delimiter)
        ? `"${cell.replaceAll('"', '""')}"`
        : cell;
    const all = [{ name: 'first', version: '1.0.0', notes: '', more: '' }, ...records];
    const lines = [columns, ...all.map((each) => columns.map((column) => each[column]))];
    const content =
      lines.map((cells) => cells.map(quote).join(delimiter)).join(lineBreak) + (endsInBreak ? lineBreak : '');
    const parsed = parse(content, { columns: true, delimiter, record_delimiter: lineBreak });
    return { content, rows: parsed.map((each) => ({ name: each.name, version: each.version })) };
  });

async function expectRows({ content, rows }, options) {
  const valid = rows.filter((row) => semver.valid(row.version));
  const read = await readDump(content, options);
  expect(read.rows).toEqual(valid);
  expect(Number(/skipped (\d+)/.exec(read.warning)?.[1] ?? 0)).toBe(rows.length - valid.length);
  expect(read.warning).toBe((await readDump(content)).warning);
}

test('JSON in any wrapper, cut anywhere, gives the rows of JSON.parse', async () => {
  await holds(400, fc.asyncProperty(jsonDump, cutting, expectRows));
});

test('CSV in any dialect, cut anywhere, gives the rows of csv-parse', async () => {
  await holds(400, fc.asyncProperty(csvDump, cutting, expectRows));
});

test('a long regular table with a few odd rows gives the rows of csv-parse', async () => {
  const oddities = [
    '',
    ',,',
    ' pad , 1.0.0 ,x',
    'short,1.0.0',
    'long,1.0.0,x,y',
    'a,b',
    'é,1.0.0,x',
    '"q",1.0.0,"x\ny,2.0.0,z"',
    ',1.0.0,',
  ];
  const check = (count, odd, lineBreak, options) => {
    const lines = Array.from(
      { length: count },
      (_, row) => `p${row},${row % 70}.${row % 9}.0,${'x'.repeat(row % 5)}`,
    );
    for (const [place, line] of odd) lines.splice(place % count, 0, line);
    const content = ['name,version,notes', ...lines].join(lineBreak);
    const parsed = parse(content, {
      from_line: 2,
      trim: true,
      relax_column_count: true,
      record_delimiter: lineBreak,
    });
    const rows = parsed
      .filter((cells) => cells.some(Boolean))
      .map((cells) => ({ name: cells[0], version: cells[1] }));
    return expectRows({ content, rows }, options);
  };
  const odd = fc.array(fc.tuple(fc.nat(), fc.constantFrom(...oddities)), { maxLength: 4 });
  const sizes = fc.record({ chunkBytes: fc.integer({ min: 200, max: 100_000 }) });
  await holds(
    100,
    fc.asyncProperty(fc.integer({ min: 1, max: 5000 }), odd, fc.constantFrom('\n', '\r\n'), sizes, check),
  );
});

test('worker threads give the same rows and warnings, however wrong the guesses at seams', async () => {
  const threaded = cutting.map((options) => ({
    ...options,
    chunkBytes: 1 + (options.chunkBytes % 40),
    workers: 2,
  }));
  await holds(20, fc.asyncProperty(fc.oneof(jsonDump, csvDump), threaded, expectRows));
});

test('gzip members may end anywhere', async () => {
  const check = ({ content, rows }, place, options) => {
    const bytes = Buffer.from(content);
    const members = [bytes.subarray(0, place % bytes.length), bytes.subarray(place % bytes.length)];
    return expectRows({ content: Buffer.concat(members.map((member) => gzipSync(member))), rows }, options);
  };
  await holds(40, fc.asyncProperty(fc.oneof(jsonDump, csvDump), fc.nat(), cutting, check));
});

/** The rows and warning, or the error, which must be one of ours. */
async function outcomeOf(bytes, options) {
  try {
    return await readDump(bytes, options);
  } catch (error) {
    expect(error.name, error.stack).toBe('DumpError');
    expect(error.cause).toBeUndefined();
    return error.message;
  }
}

test('damaged input gives one outcome wherever it is cut, and never a trap', async () => {
  const damage = fc.array(
    fc.tuple(fc.nat(), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('"\\{}[],:\n\r')))),
    { maxLength: 3 },
  );
  const check = async ({ content }, changes, keep, options) => {
    const bytes = Buffer.from(content);
    for (const [place, byte] of changes) bytes[place % bytes.length] = byte;
    const kept = keep === null ? bytes : bytes.subarray(0, keep % bytes.length);
    expect(await outcomeOf(kept, options)).toEqual(await outcomeOf(kept));
  };
  await holds(
    600,
    fc.asyncProperty(fc.oneof(jsonDump, csvDump), damage, fc.option(fc.nat(), { freq: 2 }), cutting, check),
  );
});

test('a JSON array that is cut off anywhere is an error', async () => {
  const check = async (records, place) => {
    const bytes = Buffer.from(JSON.stringify([{ version: '1.0.0' }, ...records]));
    await expect(readDump(bytes.subarray(0, 1 + (place % (bytes.length - 1))))).rejects.toThrow('cut off');
  };
  await holds(300, fc.asyncProperty(fc.array(record, { maxLength: 3 }), fc.nat(), check));
});
