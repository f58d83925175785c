// A large lockfile is not parsed again if only entries of other packages have changed. That must never hide a finding.

import fc from 'fast-check';
import { audit } from 'semsieve/node';
import { expect, test } from 'vitest';
import { cutEntries, makeLocksTheSame } from '../../dist/audit/history/entries.js';
import { FORMS } from '../support/inventories.js';
import { inventoryOf } from '../support/inventory-reader.js';
import { holds } from '../support/property.js';
import { day, writeRepository } from '../support/repositories.js';
import { treeWriter } from '../support/tree.js';
import { project } from './projects.js';

const writeTree = treeWriter();
const LARGE = ['npm 1', 'npm 2', 'npm 3', 'Yarn classic', 'Yarn Berry', 'pnpm 5', 'pnpm 6', 'pnpm 9', 'Bun'];

/** The project needs one package, which needs 400 others. Those at the given places have other fields. */
function lock(form, changes = {}) {
  const packages = Array.from({ length: 400 }, (_, place) => {
    const name = `filler-${place}`;
    return { name, folder: changes[place]?.name ?? name, version: '1.0.0', needs: [], ...changes[place] };
  });
  for (const [place, each] of packages.entries()) if (place > 0) packages[place - 1].needs.push(each);
  return FORMS[form].write(packages);
}

function isSkipped(form, before, after, names = ['pen', '@desk/ink']) {
  const [a, b] = [before, after].map((text) => cutEntries(FORMS[form].file, Buffer.from(text)));
  return a !== undefined && b !== undefined && makeLocksTheSame(names)(a, b);
}

test.each(LARGE)('in %s, only a change to other packages is skipped', (form) => {
  const [before, after] = [lock(form), lock(form, { 200: { version: '1.0.1' } })];
  expect(isSkipped(form, before, after)).toBe(true);
  expect(isSkipped(form, before, after, ['*'])).toBe(false);
  expect(isSkipped(form, before, after.slice(0, -300))).toBe(false);
  for (const entry of [{ name: 'pen' }, { name: '@desk/ink' }, { name: 'pen', folder: 'filler-200' }]) {
    const sought = lock(form, { 200: entry });
    expect([isSkipped(form, before, sought), isSkipped(form, sought, before)]).toEqual([false, false]);
    expect(isSkipped(form, sought, lock(form, { 200: { ...entry, version: '1.0.1' } }))).toBe(false);
  }
});

test.each(['    ', '\t'])('a lockfile that is indented with %j is skipped too', (indent) => {
  const [before, after] = [{}, { 200: { version: '1.0.1' } }].map((changes) =>
    JSON.stringify(JSON.parse(lock('npm 3', changes)), null, indent),
  );
  expect(isSkipped('npm 3', before, after)).toBe(true);
});

test.each([
  ['an escape in a name', '"name": "p\\u0065n", "version": "1.0.0"'],
  ['an address', '"resolved": "https://r.example/pen/-/pen-1.0.0.tgz"'],
  ['an escape in an address', '"resolved": "https://r.example/p%65n/-/p%65n-1.0.0.tgz"'],
  ['a bundle', '"bundleDependencies": ["nib"]'],
  ['broken syntax', '"version" "1.0.0"'],
  ['a merge conflict', '\n<<<<<<< HEAD\n"version": "1.0.0"'],
])('%s is not skipped', (_, members) => {
  const before = lock('npm 3');
  expect(isSkipped('npm 3', before, before.replace('"node_modules/filler-200": {', `$& ${members},`))).toBe(
    false,
  );
});

test('nor is an alias of YAML, or an entry that hid another with the same key', () => {
  const yaml = lock('pnpm 9').replace('lockfileVersion', 'x: &other pen\n$&');
  expect(isSkipped('pnpm 9', yaml, yaml.replace(/^ {2}filler-200@1.0.0:\n/m, '$&    name: *other\n'))).toBe(
    false,
  );
  const before = lock('npm 3', { 100: { name: 'pen', folder: 'quill' } });
  const hiding = before.replace('    "node_modules/filler-200": {', '    "node_modules/quill": {},\n$&');
  expect(isSkipped('npm 3', hiding, before)).toBe(false);
});

test('whatever edit is skipped leaves the same versions of the sought packages', {
  timeout: 120_000,
}, async () => {
  const changes = { 200: { name: 'pen' }, 203: { name: 'pen', folder: 'quill', version: '2.0.0' } };
  const texts = Object.fromEntries(LARGE.map((form) => [form, lock(form, changes)]));
  const edits = [
    () => [],
    (line) => [line, line],
    (line) => [line.replace(/\d\.0\.0/, '3.0.0')],
    (line) => [line.replace(/filler-\d+/, 'pen')],
    (line) => [line.replace(/filler-\d+/, 'quill')],
    (line) => [line.replace(/^ {2}/, '')],
    (line) => [`  ${line}`],
  ];
  const listPens = async (text) => (await inventoryOf(text)).labels.filter((row) => /^pen@/.test(row)).sort();
  let skipped = 0;
  await holds(
    300,
    fc.asyncProperty(
      fc.constantFrom(...LARGE),
      fc.nat(),
      fc.integer({ min: -30, max: 30 }),
      fc.constantFrom(...edits),
      async (form, mention, offset, edit) => {
        const lines = texts[form].split('\n');
        const mentions = [...lines.keys()].filter((index) => /\bpen\b/.test(lines[index]));
        const place = Math.min(mentions[mention % mentions.length] + offset, lines.length - 1);
        const after = lines.toSpliced(place, 1, ...edit(lines[place])).join('\n');
        if (after === texts[form] || !isSkipped(form, texts[form], after)) return;
        // A revision that cannot be parsed counts as its parent does in any case.
        const pens = await listPens(after).catch(() => undefined);
        if (pens === undefined) return;
        skipped++;
        expect(pens).toEqual(await listPens(texts[form]));
      },
    ),
  );
  expect(skipped).toBeGreaterThan(10);
});

test.each(['npm 3', 'Yarn classic', 'pnpm 9'])(
  'a history of large %s lockfiles has its rows and its cut',
  async (form) => {
    const { file } = FORMS[form];
    const revise = (step, pen) =>
      lock(form, { 100: { version: `1.0.${step}` }, 200: { name: 'pen', version: pen } });
    const texts = ['2.0.0', '2.0.0', '1.0.0', '1.0.0', '1.0.0', '2.0.0', '2.0.0'].map((pen, step) =>
      revise(step, pen),
    );
    const cut = texts[6].slice(0, texts[6].lastIndexOf('\n', texts[6].length - 900) + 1);
    const root = writeTree({});
    writeRepository(
      root,
      [...texts, cut, revise(7, '2.0.0')].map((text) => ({ files: { [file]: text } })),
    );
    const warnings = [];
    const rows = await audit('pen@1.0.0', root, { history: true, onWarning: (each) => warnings.push(each) });
    expect(rows).toMatchObject([{ from: day(3), until: day(6), branches: [] }]);
    expect(warnings).toEqual([expect.stringContaining('cut off')]);
  },
);

test('a lockfile that is out of date counts as unchecked only at HEAD', async () => {
  const [current, root] = [project(['pen@2.0.0']), writeTree({})];
  const outdated = { ...current, 'package.json': project(['pen@3.0.0'])['package.json'] };
  writeRepository(root, [{ files: outdated }, { files: current }]);
  expect(await audit('pen@1.0.0', root, { history: true })).toEqual([]);
  const other = writeTree({});
  writeRepository(other, [{ files: current }, { files: outdated }]);
  await expect(audit('pen@1.0.0', other, { history: true })).rejects.toThrow('the next install will differ');
});
