import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FORMS } from '../support/inventories.js';
import { formatOf, inventoryOf, packageSets } from '../support/inventory-reader.js';
import { holds } from '../support/property.js';

const WITH_SHORTCUT = Object.keys(FORMS).filter((form) => /^(?:npm \d|Yarn|pnpm)/.test(form));
const REAL = ['locks', 'shop']
  .flatMap((folder) => readdirSync(`test/fixtures/${folder}`).map((file) => [folder, file]))
  .filter(([, file]) => /^(?:p?npm-\d|yarn)/.test(file))
  .map(([folder, file]) => readFileSync(`test/fixtures/${folder}/${file}`, 'utf8'));

const texts = fc.oneof(
  fc.constantFrom(...REAL),
  fc
    .tuple(fc.constantFrom(...WITH_SHORTCUT), packageSets)
    .map(([form, packages]) => FORMS[form].write(packages)),
);

const STRAYS = [...'"\':,#@/_( {}[]\\\t-!&*|%é', '', ': ', ' #', '\n'];
const FIELDS = [
  'name: x',
  'version: 9.0.0',
  '"name": "x",',
  '"link": true,',
  'resolution: {directory: x}',
  'semsieve-run-0: {}',
];

const edits = fc.oneof(
  fc.constant((line) => line),
  fc.constant(() => []),
  fc.constant((line) => `  ${line}`),
  fc.constant((line) => line.slice(2)),
  fc.constantFrom(...FIELDS).map((field) => (line) => [line, /^ */.exec(line)[0] + field]),
  ...Array(3).fill(
    fc.tuple(fc.nat(), fc.constantFrom(...STRAYS), fc.nat(1)).map(([place, stray, lost]) => (line) => {
      const at = place % (line.length + 1);
      return line.slice(0, at) + stray + line.slice(at + lost);
    }),
  ),
);

const outcomeOf = (text, format) => inventoryOf(text, format).catch((error) => ({ error: error.message }));

test('the shortcut reads what the library parser alone reads', () =>
  holds(
    500,
    fc.asyncProperty(texts, fc.nat(), edits, async (whole, place, edit) => {
      const lines = whole.trimEnd().split('\n');
      const text = `${lines.flatMap((line, index) => (index === place % lines.length ? edit(line) : line)).join('\n')}\n`;
      const format = formatOf(whole);
      // No usual entry has a space at the end of a line, and it means nothing to the parsers.
      const [quick, plain] = [
        await outcomeOf(text, format),
        await outcomeOf(text.replaceAll('\n', ' \n'), format),
      ];
      // A key that comes twice is an error in YAML, and the shortcut reads both.
      fc.pre(!plain.error?.includes('duplicated'));
      // The shortcut leaves the tree of a version 2 file unread.
      fc.pre(
        !(
          plain.error &&
          /"lockfileVersion": 2/.test(whole) &&
          place % lines.length >= lines.indexOf('  "dependencies": {')
        ),
      );
      if (plain.error) expect(quick, text).toHaveProperty('error');
      else expect(quick, text).toEqual(plain);
    }),
  ));
