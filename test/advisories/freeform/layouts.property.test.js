// Known entries in generated layouts, with headings, keys and remarks that the reader has never seen. It must
// give just those entries, or fail --strict.

import fc from 'fast-check';
import { dump } from 'js-yaml';
import semver from 'semver';
import { expect, test } from 'vitest';
import { read } from '../../support/advisories.js';
import { holds } from '../../support/property.js';

const NAMES = [
  'reed',
  '@loft/vane',
  'ink2-well',
  'url',
  'semver',
  'safe-buffer',
  'bad-words',
  'info',
  'x.js',
  '02-oboe',
  'color',
  'type',
];
const VERSIONS = ['0.9.0', '1.0.0-rc.1', '1.0.0', '1.0.1', '2.0.0', '10.2.3'];
const FIX = '11.0.0';

const entries = fc.uniqueArray(
  fc.record({
    name: fc.constantFrom(...NAMES),
    versions: fc.subarray(VERSIONS, { minLength: 1, maxLength: 3 }),
  }),
  {
    minLength: 1,
    maxLength: 5,
    selector: ({ name }) => name,
  },
);

const invented = fc.stringMatching(/^[A-Zkq][aeiou][kqxz][aeiou]{2}(?:[ _][kqxz][aeiou]{2})?$/);
const word = (...known) => fc.oneof(fc.constantFrom(...known), invented);
const layouts = fc.record({
  name: word('Package', 'name', 'module_name'),
  versions: word('Versions', 'affected_versions', 'Bad'),
  list: word('packages', 'advisories'),
  extras: fc.uniqueArray(
    fc.oneof(
      fc.tuple(
        invented,
        fc.constantFrom(
          'Seen twice',
          '2025-09-08',
          'wiz',
          '192.0.2.73',
          'ab'.repeat(20),
          '',
          'GHSA-aaaa-bbbb-cccc',
        ),
      ),
      fc.constantFrom(
        ['Fixed in', FIX],
        ['severity', 'high'],
        ['Ecosystem', 'npm'],
        ['title', `Leak before ${FIX}`],
      ),
    ),
    { maxLength: 3, selector: ([key]) => key.toLowerCase() },
  ),
  turn: fc.nat(),
  joint: fc.constantFrom(', ', ' ', ' / ', '; ', ' and '),
  separator: fc.constantFrom('@', ': ', ' ', ' - ', '=='),
  bullet: fc.constantFrom('', '- ', '1. '),
  title: fc.oneof(
    fc.constant([]),
    invented.map((text) => [`## ${text}`, '']),
  ),
});

function tabulate(rows, { name, versions, extras, turn, joint }) {
  const rotate = (cells) => cells.map((_, index) => cells[(index + turn) % cells.length]);
  return [
    rotate([name, versions, ...extras.map(([key]) => key)]),
    ...rows.map((row) => rotate([row.name, row.versions.join(joint), ...extras.map(([, value]) => value)])),
  ];
}

const records = (rows, { name, versions, extras }) =>
  rows.map((row) => ({ [name]: row.name, [versions]: row.versions, ...Object.fromEntries(extras) }));
const keyed = (rows, write) => Object.fromEntries(rows.map((row) => [row.name, write(row)]));
const text = (...lines) => `${lines.flat().join('\n')}\n`;
const list = (rows, { separator, bullet, joint }) =>
  rows.map((row) => bullet + row.name + separator + row.versions.join(joint));

const WRITERS = {
  csv: (rows, layout) =>
    text(
      tabulate(rows, layout).map((cells) =>
        cells.map((cell) => (/[,;]/.test(cell) ? `"${cell}"` : cell)).join(),
      ),
    ),
  tsv: (rows, layout) =>
    text(
      layout.title,
      tabulate(rows, layout).map((cells) => cells.join('\t')),
    ),
  markdown(rows, layout) {
    const [header, ...rest] = tabulate(rows, layout);
    return text(
      layout.title,
      [header, header.map(() => '---'), ...rest].map((cells) => `| ${cells.join(' | ')} |`),
    );
  },
  list: (rows, layout) => text(layout.title, list(rows, layout)),
  rows: (rows, layout) => JSON.stringify({ [layout.list]: records(rows, layout) }),
  yaml: (rows, layout) => dump({ [layout.list]: records(rows, layout) }),
  byName: (rows, layout) => JSON.stringify({ [layout.list]: keyed(rows, (row) => row.versions) }),
  recordsByName: (rows, layout) =>
    JSON.stringify(
      keyed(rows, (row) => ({ [layout.versions]: row.versions, ...Object.fromEntries(layout.extras) })),
    ),
};

/** Undefined if the file fails --strict. */
async function readHits(content) {
  const set = await read(content).catch((error) => void expect(error.name).toBe('DumpError'));
  if (set === undefined || set.unread.length > 0) return undefined;
  const covered = ({ name, range }) =>
    [...VERSIONS, FIX]
      .filter((version) => semver.satisfies(version, range, { includePrerelease: true }))
      .map((version) => `${name}@${version}`);
  return [...new Set(set.advisories.flatMap(covered))].sort();
}

const labelsOf = (rows) =>
  rows.flatMap(({ name, versions }) => versions.map((version) => `${name}@${version}`)).sort();

test.each(Object.keys(WRITERS))('%s gives its entries, or fails --strict', async (form) => {
  let [runs, clean] = [0, 0];
  await holds(
    300,
    fc.asyncProperty(entries, layouts, async (rows, layout) => {
      const keys = [layout.name, layout.versions, ...layout.extras.map(([key]) => key)];
      fc.pre(new Set(keys.map((key) => key.toLowerCase())).size === keys.length);
      const content = WRITERS[form](rows, layout);
      const hits = await readHits(content);
      runs++;
      if (hits === undefined) return;
      clean++;
      expect(hits, content).toEqual(labelsOf(rows));
    }),
  );
  // A reader that refused everything would pass too.
  expect(clean / runs).toBeGreaterThan(0.5);
});

test('an unknown remark or line among the entries is never a clean pass', () =>
  holds(
    300,
    fc.asyncProperty(
      entries,
      layouts,
      invented,
      fc.nat(),
      fc.nat(3),
      async (rows, layout, words, place, form) => {
        const lines = list(rows, layout);
        const at = place % lines.length;
        lines[at] += [` (${words})`, ` ${words}`, ` — ${words}`, `\n${words} reed`][form];
        expect(await readHits(text(lines)), text(lines)).toBeUndefined();
      },
    ),
  ));
