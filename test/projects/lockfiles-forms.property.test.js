import fc from 'fast-check';
import semver from 'semver';
import { expect, test } from 'vitest';
import { label, labelsOf, readDump } from '../support/dumps.js';
import { FORMS } from '../support/inventories.js';
import { packageSets } from '../support/inventory-reader.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';
import { holds } from '../support/property.js';

const folder = temporaryFolder();
const forms = fc.constantFrom(...Object.keys(FORMS));

test('every form gives the packages that were written', () =>
  holds(
    20,
    fc.asyncProperty(packageSets, async (packages) => {
      for (const [form, { write }] of Object.entries(FORMS))
        expect((await labelsOf(write(packages))).sort(), form).toEqual(packages.map(label).sort());
    }),
  ));

test('every form gives the same hits, as a file and in a folder', () => {
  let round = 0;
  return holds(
    3,
    fc.asyncProperty(packageSets, fc.constantFrom('*', '^1', '>=1.4.0 <3'), async (packages, range) => {
      const root = `round-${round++}`;
      const names = [...new Set(packages.map(({ name }) => name))];
      const advisories = folder.write(
        `${root}/bad.csv`,
        `id,name,range\n${names.map((name) => `X,${name},${range}\n`).join('')}`,
      );
      const inFolder = Object.entries(FORMS).filter(([, { file }]) => file);
      for (const [form, { file, write }] of inFolder)
        folder.write(`${root}/all/${form}/${file}`, write(packages));
      folder.write(`${root}/ls.json`, FORMS['npm ls'].write(packages));
      for (const { name, version, folder: installedAs } of packages)
        folder.write(`${root}/node_modules/${installedAs}/package.json`, JSON.stringify({ name, version }));
      const paths = inFolder.map(([form, { file }]) => `all/${form}/${file}`);
      const others = ['ls.json', 'node_modules'];
      const { status, stdout, stderr } = await semsieve(
        ['affected', advisories, 'all', ...paths, ...others, '-H', '--strict', '-o', 'lines'],
        { cwd: `${folder.path}/${root}` },
      );
      const hits = packages.filter(({ version }) =>
        semver.satisfies(version, range, { includePrerelease: true }),
      );
      const expected = [...paths, ...paths, ...others].flatMap((path) =>
        hits.map(({ name, version }) => [path, 'X', name, version].join('\t')),
      );
      expect([status, stderr, linesOf(stdout).sort()]).toEqual([0, '', expected.sort()]);
    }),
  );
});

/** The keys that lead to a package, or say what it is. */
const KEYS =
  /(?<="|\n|^| )(?:lockfileVersion|packages|dependencies|importers|snapshots|workspaces|npm|specifiers|version|resolved|resolution|node_modules|bomFormat|components|purl|spdxVersion|externalRefs|referenceLocator|@graph|software_packageUrl)(?=[":/ ])/g;

/**
 * Whether a file so damaged is a whole one of fewer packages. Nothing refers to an entry of `npm ls`,
 * or to one of a Yarn lockfile that only the project asks for, and a cut may take the reference with the entry.
 */
function hidesDamage(form, text, planted) {
  if (form === 'npm ls') return text.endsWith('}\n') && text.includes('dependenciesX');
  if (!/^(?:Yarn|pnpm)/.test(form)) return false;
  const isAskedFor = new RegExp(
    `\\n {4,}["']?${planted.folder.replaceAll('.', '\\.')}["']?:?\\s+\\S.*\\n`,
  ).test(text);
  // Yarn tells an entry that is lost from a workspace by its sorting after the last one.
  const names = [...text.matchAll(/^"?(@?[^\s@]+)@/gm)].map(([, name]) => `${name}@`);
  return !isAskedFor || (form.startsWith('Yarn') && !names.every((name) => name < `${planted.folder}@`));
}

const damages = fc.oneof(
  fc.nat().map((place) => (text) => text.slice(0, 1 + (place % (text.length - 1)))),
  fc.nat().map((place) => (text) => text.slice(0, text.indexOf('\n', place % text.length) + 1)),
  fc.nat().map((place) => (text) => {
    const keys = [...text.matchAll(KEYS)];
    const { index, 0: key } = keys[place % keys.length];
    return `${text.slice(0, index + key.length)}X${text.slice(index + key.length)}`;
  }),
);

test('damage never loses a package without a word, wherever the format can show it', () =>
  holds(
    400,
    fc.asyncProperty(forms, packageSets, damages, async (form, packages, damage) => {
      const text = damage(FORMS[form].write(packages));
      const { rows, warning } = await readDump(text).catch((error) => ({ warning: error.message }));
      if (warning !== undefined) return;
      // An alias that has lost the one field with its real name is an entry like any other.
      const isRead = (each) =>
        rows.some(
          ({ name, version }) =>
            version === each.version &&
            (name === each.name || (name === each.folder && /(?:resolved|purl)X/.test(text))),
        );
      const lost = packages.filter((each) => !isRead(each));
      expect(lost.filter((each) => !hidesDamage(form, text, each)).map(label), text).toEqual([]);
    }),
  ));

test.each(Object.keys(FORMS))('under --strict, %s that has lost its end does not exit 0', async (form) => {
  const planted = { name: 'wax', folder: 'wax', version: '1.0.0', needs: [] };
  const text = FORMS[form].write([
    { name: 'nib', folder: 'nib', version: '1.0.0', needs: [planted] },
    planted,
  ]);
  const input = text.slice(0, text.lastIndexOf('\n', text.search(/^"?wax@|\/wax[@/"]|[" ]wax@1/m)) + 1);
  const { status } = await semsieve(['affected', folder.write('bad.txt', 'wax@1.0.0\n'), '-', '--strict'], {
    input,
  });
  expect(status).toBe(2);
});
