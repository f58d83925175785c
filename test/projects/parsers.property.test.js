// The quick parsers give just what their libraries give, or leave the file to them.

import { readdirSync, readFileSync } from 'node:fs';
import fc from 'fast-check';
import { FAILSAFE_SCHEMA, loadAll } from 'js-yaml';
import { expect, test } from 'vitest';
import { parsePlainLines, parseWithLibrary } from '../../dist/projects/lockfiles/yarn-syntax.js';
import { parsePlainYaml } from '../../dist/source/plain-yaml.js';
import { FORMS } from '../support/inventories.js';
import { packageSets } from '../support/inventory-reader.js';
import { holds } from '../support/property.js';

const readFixtures = (pattern) =>
  ['locks', 'shop']
    .flatMap((folder) =>
      readdirSync(`test/fixtures/${folder}`).map((file) => `test/fixtures/${folder}/${file}`),
    )
    .filter((path) => pattern.test(path))
    .map((path) => readFileSync(path, 'utf8'));

const STRAYS = [...'"\':,#@/_( {}[]\\\t\r-!&*|%é?>', '', ': ', ' #', '\n', ', ', '- ', 'null', '__proto__'];

const edits = fc.oneof(
  fc.constantFrom(
    () => [],
    (line) => [line, line],
    (line) => `  ${line}`,
    (line) => line.slice(2),
    (line) => ['# note', line],
    (line) => [line, ...['note: |-', '  a: b', '  # c'].map((each) => /^ */.exec(line)[0] + each)],
    (line) => line.replace(/\S.*/, '- item'),
  ),
  ...Array(3).fill(
    fc.tuple(fc.nat(), fc.constantFrom(...STRAYS), fc.nat(1)).map(([place, stray, lost]) => (line) => {
      const at = place % (line.length + 1);
      return line.slice(0, at) + stray + line.slice(at + lost);
    }),
  ),
);

test.each([
  [
    'YAML',
    /pnpm-\d|yarn-(?:4|berry)/,
    ['Yarn Berry', 'pnpm 5', 'pnpm 6', 'pnpm 9'],
    parsePlainYaml,
    (text) => loadAll(text, { schema: FAILSAFE_SCHEMA })[0],
  ],
  ['classic Yarn', /yarn-(?:1|classic)/, ['Yarn classic'], parsePlainLines, parseWithLibrary],
])('%s', async (_, fixtures, forms, quick, library) => {
  const real = readFixtures(fixtures);
  for (const text of real) expect(quick(text)).toEqual(await library(text));
  const texts = fc.oneof(
    fc.constantFrom(...real),
    fc.tuple(fc.constantFrom(...forms), packageSets).map(([form, packages]) => FORMS[form].write(packages)),
  );
  await holds(
    1500,
    fc.asyncProperty(texts, fc.nat(), edits, async (whole, place, edit) => {
      const lines = whole.trimEnd().split('\n');
      const text = `${lines.flatMap((line, index) => (index === place % lines.length ? edit(line) : line)).join('\n')}\n`;
      const parsed = quick(text);
      if (parsed !== undefined)
        expect(JSON.stringify(parsed), text).toBe(JSON.stringify(await library(text)));
    }),
  );
});
