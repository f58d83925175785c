import { expect, test } from 'vitest';
import { installedBy, inventoryOf, SHOP, shopFile } from '../support/inventory-reader.js';

const bomOf = (components, more) => ({ bomFormat: 'CycloneDX', specVersion: '1.6', components, ...more });
const spdxOf = (packages, more) => ({ spdxVersion: 'SPDX-2.3', packages, ...more });
const referring = (referenceLocator, referenceType = 'purl') => ({
  externalRefs: [{ referenceType, referenceLocator }],
});

// These tools write a workspace just as they write a package whose address the lockfile lacks.
test.each([
  ['npm-cyclonedx.json', ['local@0.2.0', 'tool@0.1.0']],
  ['cyclonedx-npm.json', ['local@0.2.0', 'tool@0.1.0']],
  ['npm-spdx.json', ['tool@0.1.0']],
])('%s gives what is installed, and not the project', async (file, besides) => {
  expect((await installedBy(shopFile(file))).sort()).toEqual([...SHOP, ...besides].sort());
});

test.each(
  [
    [
      { name: 'old-pen', version: '9', purl: 'pkg:npm/%40desk/pen@1.0.0%2B7?vcs_url=a@b' },
      ['@desk/pen@1.0.0+7'],
    ],
    [{ name: 'pen', version: '1.0.0', purl: 'pkg:npm/@desk/pen' }, ['@desk/pen@1.0.0']],
    [{ name: 'old-pen', version: 'npm:pen@1.0.0', purl: 'pkg:npm/old-pen@npm:pen@1.0.0' }, ['pen@1.0.0']],
    [{ name: 'pen', purl: 'pkg:npm/pen@1.0.0_nib@2.0.0' }, ['pen@1.0.0']],
    [{ name: 'pen', version: '1.0.0-rc.1(nib@2.0.0)' }, ['pen@1.0.0-rc.1']],
    [{ group: '@desk', name: 'pen', purl: 'pkg:npm/%2540desk/pen@1.0.0' }, ['@desk/pen@1.0.0']],
    [{ name: 'pen', purl: 'pkg:Yarn/pen@1.0.0' }, ['pen@1.0.0']],
    [{ name: 'x', 'bom-ref': 'pkg:npm/pen@1.0.0' }, ['pen@1.0.0']],
    [{ type: 'library', group: '@desk', name: 'pen', version: '1.0.0' }, ['@desk/pen@1.0.0']],
    [{ name: 'pen', version: '1.0.0', purl: 'pkg:pypi/pen@1.0.0' }, [], 1],
    [{ name: 'pen', version: '1.0.0', properties: [{ name: 'syft:package:type', value: 'python' }] }, [], 1],
    [{ name: 'pen', version: '1.0.0', purl: 'pkg:github/desk/pen@v1' }, ['pen@1.0.0']],
    [{ type: 'library', name: 'pen', purl: 'pkg:generic/pen@1.0.0' }, ['pen@1.0.0']],
    [{ type: 'application', name: 'node', version: '22.1.0', purl: 'pkg:generic/node@22.1.0' }, [], 1],
    [{ name: 'ssl', version: '2024-03', purl: 'pkg:generic/ssl' }, [], 1],
    [{ name: 'cache', version: '4.1.0', purl: 'pkg:github/actions/cache@4.1.0' }, [], 1],
    [{ name: 'PenJS', purl: 'pkg:npm/penjs@1.0.0' }, ['PenJS@1.0.0', 'penjs@1.0.0']],
    [{ group: 'desk', name: 'pen', version: '1.0.0' }, ['@desk/pen@1.0.0', 'pen@1.0.0']],
    [{ type: 'operating-system', name: 'alpine', version: '3.20.0' }, [], 1],
    [
      { type: 'application', name: 'package-lock.json', components: [{ purl: 'pkg:npm/pen@1.0.0' }] },
      ['pen@1.0.0'],
      1,
    ],
    [
      { purl: 'pkg:npm/pen@1.0.0', properties: [{ name: 'cdx:npm:package:path', value: 'packages/pen' }] },
      [],
    ],
    [{ purl: 'pkg:npm/pen@1.0.0', properties: [{ name: 'cdx:npm:package:private', value: 'true' }] }, []],
    [{ purl: 'pkg:npm/pen@1.0.0', externalReferences: [{ type: 'distribution', url: 'file:../pen' }] }, []],
  ].map(([component, labels, others = 0]) => [component, labels, others]),
)('CycloneDX: %j', async (component, labels, others) => {
  expect(await inventoryOf(bomOf([component]))).toEqual({ labels, others, notices: [] });
});

test("the project's own components count, and the tools that made the file do not", async () => {
  const metadata = {
    tools: { components: [{ purl: 'pkg:npm/maker@1.0.0' }] },
    component: { purl: 'pkg:npm/shop@1.0.0', components: [{ purl: 'pkg:npm/pen@1.0.0' }] },
  };
  expect(await installedBy(bomOf(undefined, { metadata }))).toEqual(['pen@1.0.0']);
});

test('components may be nested deeper than the call stack', async () => {
  const nested = `${'[{"purl":"pkg:npm/a@1.0.0","components":'.repeat(3000)}[{"purl":"pkg:npm/b@1.0.0"}]${'}]'.repeat(3000)}`;
  expect(await installedBy(`{"bomFormat":"CycloneDX","components":${nested}}`)).toEqual([
    'a@1.0.0',
    'b@1.0.0',
  ]);
});

test.each([
  [{ name: 'npm:@desk/pen', versionInfo: '1.0.0' }, ['@desk/pen@1.0.0']],
  [{ name: 'pip:pen', versionInfo: '1.0.0' }, []],
  [{ name: 'Pen', ...referring('@desk/pen@1.0.0', 'npm') }, ['@desk/pen@1.0.0']],
  [{ name: 'pen', versionInfo: '1.0.0', ...referring('org.desk:pen:1.0.0', 'maven-central') }, []],
  [
    { name: 'pen', versionInfo: '1.0.0', ...referring('cpe:2.3:a:pen:pen:1.0.0', 'cpe23Type') },
    ['pen@1.0.0'],
  ],
  [{ name: 'old', downloadLocation: 'https://registry.example/pen/-/pen-1.0.0.tgz' }, ['pen@1.0.0']],
  // A range is left to be counted as a bad row.
  [{ name: 'pen', versionInfo: '^1.0.0', ...referring('pkg:npm/pen') }, ['pen@^1.0.0']],
])('SPDX: %j', async (each, labels) => {
  expect(await installedBy(spdxOf([each]))).toEqual(labels);
});

test('a described package is the project only if others hang from it', async () => {
  const packages = ['a', 'b'].map((name) => ({ SPDXID: name, ...referring(`pkg:npm/${name}@1.0.0`) }));
  const relationships = [{ spdxElementId: 'a', relationshipType: 'DEPENDS_ON', relatedSpdxElement: 'b' }];
  expect(await installedBy(spdxOf(packages, { documentDescribes: ['a'] }))).toEqual(['a@1.0.0', 'b@1.0.0']);
  expect(await installedBy(spdxOf(packages, { documentDescribes: ['b'], relationships }))).toHaveLength(2);
  expect(await installedBy(spdxOf(packages, { documentDescribes: ['a'], relationships }))).toEqual([
    'b@1.0.0',
  ]);
});

test('the project may be DESCRIBED_BY the document', async () => {
  const relationships = [
    { spdxElementId: 'a', relationshipType: 'DESCRIBED_BY', relatedSpdxElement: 'SPDXRef-DOCUMENT' },
  ];
  expect(
    await installedBy(spdxOf([{ SPDXID: 'a', name: 'shop', versionInfo: 'main' }], { relationships })),
  ).toEqual([]);
});

test("a graph may name a component with pnpm's peers, but not one that is not listed", async () => {
  const bom = (id) =>
    bomOf([{ purl: 'pkg:npm/pen@1.0.0' }], { dependencies: [{ ref: 'shop', dependsOn: [id] }] });
  expect(await installedBy(bom('pkg:npm/pen@1.0.0(nib@2.0.0)'))).toEqual(['pen@1.0.0']);
  await expect(installedBy(bom('pkg:npm/nib@2.0.0'))).rejects.toThrow('which has no entry');
});

test('the mark of the format may come late, or inside a wrapper', async () => {
  const document = spdxOf([referring('pkg:npm/pen@1.0.0')]);
  const files = Array(2000).fill({ fileName: './lib/index.js', SPDXID: 'SPDXRef-File' });
  const bom = bomOf([{ purl: 'pkg:npm/pen@1.0.0' }]);
  for (const file of [{ files, ...document }, { sbom: document }, { _type: 'statement', predicate: bom }])
    expect(await installedBy(file)).toEqual(['pen@1.0.0']);
});

test('an SBOM with no packages is clean', async () => {
  for (const file of [bomOf([]), bomOf(undefined, { metadata: { tools: [] } }), spdxOf(undefined)])
    expect(await installedBy(file)).toEqual([]);
});

test.each([
  [
    '<?xml version="1.0"?>\n<bom xmlns="http://cyclonedx.org/schema/bom/1.6"></bom>',
    'CycloneDX SBOM in XML; write it as JSON',
  ],
  ['<rdf:RDF xmlns:spdx="http://spdx.org/rdf/terms#"></rdf:RDF>', 'SPDX SBOM in XML; write it as JSON'],
  ['## Document\nSPDXVersion: SPDX-2.3\nPackageName: pen\n', 'SPDX SBOM in tag-value form'],
  ['SPDXID: SPDXRef-DOCUMENT\npackages:\n  - name: pen\n', 'SPDX SBOM in YAML'],
  [bomOf(undefined, { vulnerabilities: [{ id: 'INK-1' }] }), 'has no "components"'],
  [bomOf([{ name: 'a', components: ['pen@1.0.0'] }]), '"components" is not a list of objects'],
  [spdxOf({ pen: '1.0.0' }), '"packages" is not a list'],
])('%j is refused', async (content, message) => {
  await expect(installedBy(content)).rejects.toThrow(message);
});
