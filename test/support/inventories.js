// Writes one set of packages as each tool would. A package is `{ name, version, folder, needs }`:
// `folder` is the name that it is installed under, which no other has, and `needs` lists later packages.

import { createHash } from 'node:crypto';

const json = (value) => `${JSON.stringify(value, null, 2)}\n`;
const idOf = ({ name, version }) => `${name}@${version}`;
const isAlias = ({ name, folder }) => name !== folder;
const specOf = (each) => `${isAlias(each) ? `npm:${each.name}@` : ''}^${each.version}`;
const integrityOf = (each) => `sha512-${createHash('sha512').update(idOf(each)).digest('base64')}`;
const purlOf = (each) => `pkg:npm/${idOf(each).replace(/^@/, '%40')}`;
const tarballOf = ({ name, version }) =>
  `https://registry.example/${name}/-/${name.replace(/.*\//, '')}-${version}.tgz`;

const keyed = (list, keyOf, read) => Object.fromEntries(list.map((each) => [keyOf(each), read(each)]));
const byFolder = (list, read) => (list.length > 0 ? keyed(list, ({ folder }) => folder, read) : undefined);
const sorted = (list, keyOf) => list.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
const lines = (...parts) =>
  parts
    .flat(3)
    .filter((line) => typeof line === 'string')
    .map((line) => `${line}\n`)
    .join('');

/** The project depends on the packages that no other needs. */
function directOf(packages) {
  const needed = new Set(packages.flatMap(({ needs }) => needs));
  return packages.filter((each) => !needed.has(each));
}

export const manifestOf = (packages) => ({
  name: 'shop',
  version: '1.0.0',
  dependencies: byFolder(directOf(packages), specOf),
});

const npm = (lockfileVersion) => (packages) => {
  const fetched = (each) => ({ resolved: tarballOf(each), integrity: integrityOf(each) });
  const paths = keyed(
    packages,
    ({ folder }) => `node_modules/${folder}`,
    (each) => ({
      name: isAlias(each) ? each.name : undefined,
      version: each.version,
      ...fetched(each),
      license: 'MIT',
      dependencies: byFolder(each.needs, specOf),
      engines: { node: '>=18' },
    }),
  );
  const tree = byFolder(packages, (each) => ({
    version: isAlias(each) ? `npm:${idOf(each)}` : each.version,
    ...fetched(each),
    requires: byFolder(each.needs, specOf),
  }));
  return json({
    name: 'shop',
    version: '1.0.0',
    lockfileVersion,
    requires: true,
    packages: lockfileVersion > 1 ? { '': manifestOf(packages), ...paths } : undefined,
    dependencies: lockfileVersion < 3 ? tree : undefined,
  });
};

function npmLs(packages) {
  const seen = new Set();
  const treeOf = (list) =>
    byFolder(list, (each) => {
      const { version, needs } = each;
      if (seen.has(each)) return { version };
      seen.add(each);
      return { version, resolved: tarballOf(each), overridden: false, dependencies: treeOf(needs) };
    });
  return json({ version: '1.0.0', name: 'shop', dependencies: treeOf(directOf(packages)) });
}

function yarnClassic(packages) {
  const quoted = (text) => (/^[^a-z]|:|^true|^false/i.test(text) ? `"${text}"` : text);
  const patternOf = (each) => `${each.folder}@${specOf(each)}`;
  return lines(
    '# yarn lockfile v1',
    '',
    sorted(packages, patternOf).map((each) => [
      '',
      `${quoted(patternOf(each))}:`,
      `  version "${each.version}"`,
      `  resolved "${tarballOf(each)}#${'0a'.repeat(20)}"`,
      `  integrity ${integrityOf(each)}`,
      each.needs.length > 0 && '  dependencies:',
      each.needs.map((need) => `    ${quoted(need.folder)} "${specOf(need)}"`),
    ]),
  );
}

const yamlKey = (text) => (text.startsWith('@') ? `'${text}'` : text);

function yarnBerry(packages) {
  const rangeOf = (each) => specOf(each).replace(/^(npm:)?/, 'npm:');
  const entry = (pattern, version, resolution, needs, last) => [
    '',
    `"${pattern}":`,
    `  version: ${version}`,
    `  resolution: "${resolution}"`,
    needs.length > 0 && '  dependencies:',
    needs.map((need) => `    ${yamlKey(need.folder)}: "${rangeOf(need)}"`),
    last,
  ];
  const entries = packages.map((each) =>
    entry(`${each.folder}@${rangeOf(each)}`, each.version, `${each.name}@npm:${each.version}`, each.needs, [
      `  checksum: 10c0/${'0a'.repeat(64)}`,
      '  languageName: node',
      '  linkType: hard',
    ]),
  );
  const project = entry('shop@workspace:.', '0.0.0-use.local', 'shop@workspace:.', directOf(packages), [
    '  linkType: soft',
  ]);
  return lines(
    '__metadata:',
    '  version: 8',
    sorted([...entries, project], (each) => each[1]),
  );
}

const pnpm = (major) => (packages) => {
  const keyOf = (each) => ({ 5: `/${each.name}/${each.version}`, 6: `/${idOf(each)}`, 9: idOf(each) })[major];
  const pickOf = (each) => yamlKey(isAlias(each) ? keyOf(each) : each.version);
  const listOf = (list, heading, read) =>
    list.length > 0
      ? [`    ${heading}:`, ...list.map((each) => `      ${yamlKey(each.folder)}:${read(each)}`)]
      : [];
  const picks = (list) => listOf(list, 'dependencies', (each) => ` ${pickOf(each)}`);
  const direct = directOf(packages);
  const withSpecifier = (each) => `\n        specifier: ${specOf(each)}\n        version: ${pickOf(each)}`;
  const inOrder = sorted(packages, keyOf);
  return lines(
    `lockfileVersion: ${major === 5 ? '5.4' : `'${major}.0'`}\n\nimporters:\n\n  .:`,
    major === 5
      ? [listOf(direct, 'specifiers', (each) => ` ${specOf(each)}`), picks(direct)]
      : listOf(direct, 'dependencies', withSpecifier),
    '\npackages:',
    inOrder.map((each) => [
      `\n  ${yamlKey(keyOf(each))}:`,
      `    resolution: {integrity: ${integrityOf(each)}}`,
      "    engines: {node: ^18.2 || >=20, npm: '>=9'}",
      major < 9 && [...picks(each.needs), '    dev: false'],
    ]),
    major === 9 && '\nsnapshots:',
    major === 9 &&
      inOrder.map((each) => [
        `\n  ${yamlKey(keyOf(each))}:${each.needs.length > 0 ? '' : ' {}'}`,
        picks(each.needs),
      ]),
  );
};

function bun(packages) {
  const entryOf = (each) => [
    idOf(each),
    '',
    { dependencies: byFolder(each.needs, specOf) },
    integrityOf(each),
  ];
  return lines(
    '{\n  "lockfileVersion": 1,\n  "workspaces": {',
    `    "": ${JSON.stringify(manifestOf(packages))},\n  },\n  "packages": {`,
    packages.map((each) => `    "${each.folder}": ${JSON.stringify(entryOf(each))},\n`),
    '  }\n}',
  );
}

const deno = (version) => (packages) => {
  const entries = keyed(packages, idOf, (each) => ({
    integrity: integrityOf(each),
    dependencies:
      version < 4
        ? byFolder(each.needs, idOf)
        : each.needs.map((need) => `${isAlias(need) ? `${need.folder}@npm:` : ''}${idOf(need)}`),
  }));
  const specifiers = (prefix, pickOf) => keyed(directOf(packages), (each) => prefix + idOf(each), pickOf);
  const lists = {
    2: { npm: { specifiers: specifiers('', idOf), packages: entries } },
    3: { packages: { specifiers: specifiers('npm:', (each) => `npm:${idOf(each)}`), npm: entries } },
    5: { specifiers: specifiers('npm:', (each) => each.version), npm: entries },
  };
  return json({ version: String(version), ...lists[version] });
};

function cycloneDx(packages) {
  const seen = new Set();
  const componentsOf = (list) =>
    list.flatMap((each) => {
      if (seen.has(each)) return [];
      seen.add(each);
      const { folder: name, version, needs } = each;
      const components = needs.length > 0 ? componentsOf(needs) : undefined;
      return { 'bom-ref': idOf(each), type: 'library', name, version, purl: purlOf(each), components };
    });
  const dependencies = packages.map((each) => ({ ref: idOf(each), dependsOn: each.needs.map(idOf) }));
  return json({
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    version: 1,
    components: componentsOf(packages),
    dependencies,
  });
}

const spdx2 = (packages) =>
  json({
    spdxVersion: 'SPDX-2.3',
    SPDXID: 'SPDXRef-DOCUMENT',
    name: 'shop',
    packages: packages.map((each, index) => ({
      name: each.name,
      SPDXID: `SPDXRef-${index}`,
      versionInfo: each.version,
      externalRefs: [{ referenceType: 'purl', referenceLocator: purlOf(each) }],
    })),
  });

const spdx3 = (packages) =>
  json({
    '@context': 'https://spdx.org/rdf/3.0.1/spdx-context.jsonld',
    '@graph': packages.map((each) => ({
      type: 'software_Package',
      name: each.name,
      software_packageVersion: each.version,
      software_packageUrl: purlOf(each),
    })),
  });

/** `file` is the usual name, if a folder of projects would give it. */
export const FORMS = {
  'npm 1': { file: 'package-lock.json', write: npm(1) },
  'npm 2': { file: 'npm-shrinkwrap.json', write: npm(2) },
  'npm 3': { file: 'package-lock.json', write: npm(3) },
  'npm ls': { write: npmLs },
  'Yarn classic': { file: 'yarn.lock', write: yarnClassic },
  'Yarn Berry': { file: 'yarn.lock', write: yarnBerry },
  'pnpm 5': { file: 'pnpm-lock.yaml', write: pnpm(5) },
  'pnpm 6': { file: 'pnpm-lock.yaml', write: pnpm(6) },
  'pnpm 9': { file: 'pnpm-lock.yaml', write: pnpm(9) },
  Bun: { file: 'bun.lock', write: bun },
  'Deno 2': { file: 'deno.lock', write: deno(2) },
  'Deno 3': { file: 'deno.lock', write: deno(3) },
  'Deno 5': { file: 'deno.lock', write: deno(5) },
  CycloneDX: { file: 'bom.json', write: cycloneDx },
  'SPDX 2': { file: 'shop.spdx.json', write: spdx2 },
  'SPDX 3': { file: 'shop.spdx.json', write: spdx3 },
};
