// One set of rows in every form of a dump. Lockfiles, SBOMs and advisories have tests of their own like these.

import fc from 'fast-check';
import { DumpError, filterDump } from 'semsieve/node';
import { expect, test } from 'vitest';
import { label, labelsOf, ndjson, packument, WRAPPERS } from '../support/dumps.js';
import { holds } from '../support/property.js';

const word = fc.constantFrom('pen', 'nib', 'semver', 'name', 'version', 'type', 'left.pad', 'x-ray');
const row = fc.record({
  scope: fc.constantFrom('', '', 'desk', 'npm'),
  base: word,
  version: fc
    .tuple(fc.nat(12), fc.nat(99), fc.constantFrom('0', '7', '1-rc.1', '2+b.5'))
    .map((parts) => parts.join('.')),
});
const nameOf = ({ scope, base }) => (scope ? `@${scope}/${base}` : base);
const purlOf = ({ scope, base, version }) =>
  `pkg:npm/${scope && `%40${scope}/`}${base}@${encodeURIComponent(version)}`;
const lines = (texts) => texts.map((text) => `${text}\n`).join('');
const table = (delimiter, header, cellsOf) => (rows) =>
  lines([header, ...rows.flatMap(cellsOf)].map((cells) => cells.join(delimiter)));
const documents = (rows) =>
  rows.map((each) =>
    JSON.stringify(
      packument(nameOf(each), { [each.version]: {} }, { 'dist-tags': { latest: each.version } }),
    ),
  );
const objects = (rows) => rows.map((each) => ({ _id: 'k', name: nameOf(each), version: each.version }));

const TEXT_FORMS = {
  lines: (rows) => lines(rows.map((each) => `${nameOf(each)}@${each.version}`)),
  purls: (rows) => lines(rows.map(purlOf)),
  TSV: table('\t', ['name', 'version'], (each) => [[nameOf(each), each.version]]),
  'many ecosystems': table(',', ['Platform', 'Project Name', 'Number'], (each) => [
    ['Pypi', each.base, '1.0'],
    ['NPM', nameOf(each), each.version],
  ]),
  'a scope column': table(';', ['Ecosystem', 'Namespace', 'Name', 'Version'], (each) => [
    ['npm', each.scope, each.base, each.version],
  ]),
  'a purl column': table(',', ['licence', 'purl'], (each) => [['MIT', purlOf(each)]]),
};

/** These show a cut, since they have an end mark. */
const CLOSED_FORMS = {
  'an array of rows': (rows) => JSON.stringify(objects(rows), null, 1),
  'an array of documents': (rows) => WRAPPERS['an array on one line'](documents(rows)),
  _all_docs: (rows) => WRAPPERS._all_docs(documents(rows)),
};

const JSON_FORMS = {
  ...CLOSED_FORMS,
  rows: (rows) => ndjson(objects(rows)),
  documents: (rows) => lines(documents(rows)),
  'rows with a group': (rows) =>
    ndjson(rows.map(({ scope, base, version }) => ({ group: scope && `@${scope}`, name: base, version }))),
  "deps.dev's rows": (rows) =>
    ndjson(
      rows.map((each) => ({ System: 'NPM', Name: nameOf(each), Version: each.version, Dependencies: [] })),
    ),
};

const FORMS = { ...TEXT_FORMS, ...JSON_FORMS };
const rows = fc.array(row, { minLength: 1, maxLength: 12 });

test('every form gives the same rows', () =>
  holds(
    25,
    fc.asyncProperty(rows, async (list) => {
      const labels = list.map((each) => `${nameOf(each)}@${each.version}`);
      for (const [form, write] of Object.entries(FORMS))
        expect([form, await labelsOf(write(list))]).toEqual([form, labels]);
    }),
  ));

const PLANTED = { scope: 'desk', base: 'planted', version: '6.6.6' };

/** Whether a strict gate would pass a text without seeing the planted row: no error, no warning, some rows, all with names. */
async function slipsThrough(text) {
  let isSaid = false;
  const onWarning = () => {
    isSaid = true;
  };
  const found = [];
  try {
    for await (const batch of filterDump(Buffer.from(text), '*', { includePrerelease: true, onWarning }))
      found.push(...batch);
  } catch (error) {
    if (!(error instanceof DumpError)) throw error;
    return false;
  }
  return (
    !isSaid &&
    found.length > 0 &&
    found.every(({ name }) => name) &&
    !found.map(label).includes('@desk/planted@6.6.6')
  );
}

const planted = fc
  .tuple(rows, fc.nat())
  .map(([list, at]) => list.toSpliced(at % (list.length + 1), 0, PLANTED));
const formOf = (forms) => fc.constantFrom(...Object.keys(forms));

test('a cut never loses a row in silence, where the format has an end mark', () =>
  holds(
    200,
    fc.asyncProperty(planted, formOf(CLOSED_FORMS), fc.nat(), async (list, form, at) => {
      const text = FORMS[form](list);
      expect(await slipsThrough(text.slice(0, at % text.length))).toBe(false);
    }),
  ));

test('nor does a dropped header', () =>
  holds(
    100,
    fc.asyncProperty(planted, fc.constantFrom('TSV', 'a purl column'), async (list, form) => {
      expect(await slipsThrough(FORMS[form](list).replace(/.*\n/, ''))).toBe(false);
    }),
  ));

test('nor does a renamed key', () =>
  holds(
    300,
    fc.asyncProperty(planted, formOf(JSON_FORMS), fc.nat(), async (list, form, at) => {
      const text = FORMS[form](list);
      const keys = [...text.matchAll(/"(?:versions?|Version|Name|rows|doc)":/g)];
      const { index } = keys[at % keys.length];
      expect(await slipsThrough(`${text.slice(0, index)}"x${text.slice(index + 1)}`)).toBe(false);
    }),
  ));
