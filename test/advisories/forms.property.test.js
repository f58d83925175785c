import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { events, osvRecord, read, zipOf } from '../support/advisories.js';
import { ndjson } from '../support/dumps.js';
import { holds } from '../support/property.js';

/** Some are also headings, ecosystems or the keys of wrappers. */
const NAMES = [
  'reed',
  '@loft/vane',
  '02-oboe',
  'sax.js',
  'base64',
  'semver',
  'name',
  'go',
  'npm',
  'package',
  'info',
];
const VERSIONS = ['0.9.0', '1.0.0-rc.1', '1.0.0', '1.0.1', '1.0.10', '2.0.0', '10.2.3'];

const advisorySet = fc
  .uniqueArray(
    fc.record({
      name: fc.constantFrom(...NAMES),
      versions: fc.subarray(VERSIONS, { minLength: 1, maxLength: 3 }),
    }),
    { minLength: 1, maxLength: 5, selector: ({ name }) => name },
  )
  .map((rows) =>
    rows.map((row, index) => ({ ...row, id: `X-${index + 1}`, range: row.versions.join(' || ') })),
  );

const lines = (rows, write, head = []) => `${[...head, ...rows.flatMap(write)].join('\n')}\n`;
const pairs = (write) => (rows) =>
  lines(rows, ({ name, versions }) => versions.map((version) => write(name, version)));
const keyed = (rows, write) => Object.fromEntries(rows.map(write));
const osv = ({ id, name, versions }) =>
  osvRecord(id, name, {
    ...events({ introduced: versions[0] }, { last_affected: versions[0] }),
    versions: versions.slice(1),
  });
const old = ({ id, name, range }) => ({ id, module_name: name, vulnerable_versions: range });
const purl = (name, version) => `pkg:npm/${name.replace('@', '%40')}@${version}`;
const scoped = (name) => (name.includes('/') ? name.replace('/', ',') : `,${name}`);

const TABLES = {
  csv: (rows) =>
    lines(rows, ({ id, name, versions }) => `${id},${name},"${versions.join(', ')}",high`, [
      'id,package_name,package_versions,severity',
    ]),
  tsv: (rows) => lines(rows, ({ id, name, range }) => `${id}\t${name}\t${range}`, ['id\tname\trange']),
  brackets: (rows) =>
    lines(rows, ({ name, versions }) => `${name};npm;[${versions.join('],[')}]`, ['Package;Type;Versions']),
  scopes: (rows) =>
    lines(rows, ({ name, range }) => `npm,${scoped(name)},${range}`, [
      'Ecosystem,Namespace,Name,Version',
      'pypi,,reed,0.9.0',
    ]),
  markdown: (rows) =>
    lines(rows, ({ name, versions }) => `| \`${name}\` | ${versions.join(', ')} |`, [
      '| Package | Bad version(s) |',
      '|---|---|',
    ]),
};

const LISTS = {
  at: pairs((name, version) => `${name}@${version}`),
  colon: pairs((name, version) => `npm:${name}:${version}`),
  purls: pairs(purl),
  bullets: pairs((name, version) => `- \`${name}@${version}\``),
  spaces: (rows) =>
    lines(rows, ({ name, versions }, index) => `${index + 1}. ${name} ${versions.join(' ')}`, [
      'Bad releases',
      '',
    ]),
  parentheses: (rows) => lines(rows, ({ name, versions }) => `${name} (${versions.join(', ')})`),
};

const JSON_VALUES = {
  rows: (rows) => rows.map(({ name, versions }) => ({ name, versions })),
  wrapper: (rows) => ({ version: '1.0.0', advisories: rows.map(old) }),
  byId: (rows) => keyed(rows, ({ id, name, range }) => [id, { package: name, range }]),
  bulk: (rows) => keyed(rows, ({ id, name, range }) => [name, [{ id, vulnerable_versions: range }]]),
  osv: (rows) => rows.map(osv),
  audit: (rows) => ({
    auditReportVersion: 2,
    vulnerabilities: keyed(rows, ({ id, name, range }) => [
      name,
      { name, via: [{ source: id, name, range }], range },
    ]),
  }),
  oldAudit: (rows) => ({
    advisories: keyed(rows, (row) => [row.id, old(row)]),
    metadata: { vulnerabilities: {} },
  }),
  github: (rows) =>
    rows.map(({ id, name, versions }) => ({
      ghsa_id: id,
      vulnerabilities: versions.map((version) => ({
        package: { ecosystem: 'npm', name },
        vulnerable_version_range: `= ${version}`,
      })),
    })),
};

/** Their keys are data, so a renamed key is another package. */
const KEYED_BY_NAME = {
  byName: (rows) => JSON.stringify(keyed(rows, ({ name, versions }) => [name, versions])),
  rowsByName: (rows) => JSON.stringify(keyed(rows, ({ name, versions }) => [name, { versions }])),
};

const JSON_LINES = {
  osvLines: (rows) => ndjson(rows.map(osv)),
  backToBack: (rows) => rows.map((row) => JSON.stringify(osv(row), null, 1)).join(''),
  yarn: (rows) =>
    ndjson(
      rows.map(({ id, name, range }) => ({
        value: name,
        children: { ID: id, 'Vulnerable Versions': range },
      })),
    ),
};

const JSON_TEXTS = {
  ...keyed(Object.entries(JSON_VALUES), ([form, write]) => [
    form,
    (rows) => JSON.stringify(write(rows), null, 1),
  ]),
  classicYarn: (rows) =>
    ndjson([
      ...rows.map((row) => ({ type: 'auditAdvisory', data: { advisory: old(row) } })),
      { type: 'auditSummary', data: {} },
    ]),
};

const PACKED = {
  gzip: (rows) => gzipSync(TABLES.csv(rows)),
  zip: (rows) => zipOf(keyed(rows, (row) => [`${row.id}.json`, JSON.stringify(osv(row))])),
};

const FORMS = { ...TABLES, ...LISTS, ...JSON_TEXTS, ...KEYED_BY_NAME, ...JSON_LINES, ...PACKED };

function hitsOf(advisories) {
  const covers = ({ range }, version) =>
    semver.satisfies(version, range, { loose: true, includePrerelease: true });
  const hits = advisories.flatMap((each) =>
    VERSIONS.filter((version) => covers(each, version)).map((version) => `${each.name}@${version}`),
  );
  return [...new Set(hits)].sort();
}

test('one set of advisories gives the same hits in every form', () =>
  holds(
    30,
    fc.asyncProperty(advisorySet, async (rows) => {
      for (const [form, write] of Object.entries(FORMS)) {
        const { advisories, notices } = await read(await write(rows));
        expect({ form, hits: hitsOf(advisories), notices }).toEqual({
          form,
          hits: hitsOf(rows),
          notices: [],
        });
      }
    }),
  ));

/** `--strict` exits 2 on an error, and on a notice of something unread. */
async function expectNoSilentLoss(rows, damaged) {
  const set = await read(damaged).catch((error) => {
    expect(error.name).toBe('DumpError');
  });
  if (set === undefined || set.notices.length > 0) return;
  expect(hitsOf(set.advisories), String(damaged)).toEqual(expect.arrayContaining(hitsOf(rows)));
}

test('under --strict, a cut loses no hit in silence where the format has an end', () =>
  holds(
    60,
    fc.asyncProperty(advisorySet, fc.nat(), async (rows, place) => {
      for (const write of Object.values({ ...JSON_TEXTS, ...KEYED_BY_NAME, ...PACKED })) {
        const bytes = Buffer.from(await write(rows));
        await expectNoSilentLoss(rows, bytes.subarray(0, place % bytes.length));
      }
    }),
  ));

test('nor does a cut within the last record, where records have an end', () =>
  holds(
    60,
    fc.asyncProperty(advisorySet, fc.nat(), async (rows, place) => {
      for (const write of [...Object.values(JSON_LINES), TABLES.csv, TABLES.markdown]) {
        const [whole, start] = [write(rows), write(rows.slice(0, -1)).length + 1];
        await expectNoSilentLoss(rows, whole.slice(0, start + (place % (whole.length - start))));
      }
    }),
  ));

test('nor does a dropped header', () =>
  holds(
    60,
    fc.asyncProperty(advisorySet, async (rows) => {
      for (const write of Object.values(TABLES))
        await expectNoSilentLoss(rows, write(rows).replace(/.*\n/, ''));
    }),
  ));

test('nor does a renamed heading', () =>
  holds(
    60,
    fc.asyncProperty(advisorySet, fc.nat(), async (rows, place) => {
      for (const write of Object.values(TABLES)) {
        const text = write(rows);
        const headings = text.split('\n')[0].match(/\w+/g);
        await expectNoSilentLoss(rows, text.replace(headings[place % headings.length], 'other'));
      }
    }),
  ));

test('nor does a key that is renamed, once or everywhere', () =>
  holds(
    150,
    fc.asyncProperty(advisorySet, fc.nat(), fc.boolean(), async (rows, place, isEverywhere) => {
      for (const write of Object.values({ ...JSON_TEXTS, ...JSON_LINES })) {
        const text = write(rows);
        const isPackage = ([, key]) =>
          [JSON_TEXTS.bulk, JSON_TEXTS.audit].includes(write) && rows.some(({ name }) => name === key);
        const keys = [...text.matchAll(/"([^"]*)":/g)].filter((key) => !isPackage(key));
        const { 0: key, index } = keys[place % keys.length];
        const once = `${text.slice(0, index)}"other":${text.slice(index + key.length)}`;
        await expectNoSilentLoss(rows, isEverywhere ? text.replaceAll(key, '"other":') : once);
      }
    }),
  ));
