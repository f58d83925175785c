// SPDX in JSON: version 2, with its `packages`, and version 3, with its `@graph`. https://spdx.dev/use/specifications/

import { ecosystemOf } from '../../npm/ecosystem.js';
import { Unreadable } from '../../source/errors.js';
import type { InventoryFormat, Opening } from '../inventory.js';
import { checkHasNoPackages } from '../lockfiles/damage.js';
import { refuseEdges } from '../lockfiles/locked.js';
import { type Component, inventoryOf, isWrapped, listOf, parseSbom } from './component.js';

type Fields = Record<string, unknown>;

const OTHER_MEMBERS = `creationInfo documentDescribes externalDocumentRefs files snippets relationships annotations
  hasExtractedLicensingInfos revieweds`;

/** The name of the syntax, for an SPDX document that is not JSON. */
function otherSyntaxOf(text: string): string | undefined {
  if (/^\s*[{[]/.test(text)) return undefined;
  if (/^\s*</.test(text)) return /spdx\.org\/rdf|<spdxVersion>|<SPDXID>/.test(text) ? 'XML' : undefined;
  if (/^SPDXVersion: *SPDX-/m.test(text)) return 'tag-value form';
  return /^(?:spdxVersion|SPDXID): *["']?SPDX/m.test(text) ? 'YAML' : undefined;
}

function detect(opening: Opening): boolean {
  if (otherSyntaxOf(opening.text)) return true;
  const members = opening.members();
  // Some tools write the version last, after a long list of files.
  const listsElements = (key: string): boolean => /^\[[\s\S]*"SPDXID"/.test(members.get(key) ?? '');
  return (
    members.has('spdxVersion') ||
    /^"SPDXRef-DOCUMENT"/.test(members.get('SPDXID') ?? '') ||
    /^[[\s]*"https?:\/\/spdx\.org\/rdf\/3/.test(members.get('@context') ?? '') ||
    listsElements('files') ||
    listsElements('packages') ||
    isWrapped(opening, /"(?:spdxVersion|SPDXID)"/)
  );
}

/** The project itself: the one package that the document describes, if the others hang from it. */
function projectOf(document: Fields): unknown {
  const relationships = listOf(document, 'relationships');
  const isDescribing = ({ relationshipType }: Fields): boolean => relationshipType === 'DESCRIBES';
  const described = new Set([
    ...(Array.isArray(document.documentDescribes) ? document.documentDescribes : []),
    ...relationships.filter(isDescribing).map(({ relatedSpdxElement }) => relatedSpdxElement),
  ]);
  const [id] = described;
  // `A DEPENDS_ON B` is also written `B DEPENDENCY_OF A`.
  const isTied = ({ relationshipType, spdxElementId, relatedSpdxElement }: Fields): boolean =>
    id === (/_(?:OF|FOR|BY)$/.test(String(relationshipType)) ? relatedSpdxElement : spdxElementId);
  const hasNoReference = (each: Fields): boolean => each.SPDXID === id && each.externalRefs === undefined;
  const isProject = relationships.some(isTied) || listOf(document, 'packages').some(hasNoReference);
  return described.size === 1 && isProject ? id : undefined;
}

function packagesOf(document: Fields): Component[] {
  const project = projectOf(document);
  const isByNpm = JSON.stringify(document.creationInfo ?? '').includes('Tool: npm/cli');
  return listOf(document, 'packages').map((fields) => {
    const references = listOf(fields, 'externalRefs');
    const purlOf = ({ referenceType: type, referenceLocator: locator }: Fields): unknown =>
      /^(?:npm|maven-central|nuget|bower)$/.test(String(type)) ? `pkg:${type}/${locator}` : locator;
    // GitHub has written names as `npm:pen` and `pip:pen`.
    const [, ecosystem = '', rest] = /^(\w+):(.*)/.exec(String(fields.name)) ?? [];
    const path = fields.packageFileName;
    return {
      name: ecosystemOf(ecosystem) === 'npm' ? rest : String(fields.name ?? ''),
      version: fields.versionInfo,
      purls: [...references.map(purlOf), fields.downloadLocation],
      address: fields.downloadLocation,
      kind: fields.primaryPackagePurpose,
      ecosystem,
      isLocal:
        (project !== undefined && fields.SPDXID === project) ||
        (isByNpm && typeof path === 'string' && !path.includes('node_modules')),
    };
  });
}

function elementsOf(document: Fields): Component[] {
  const graph = listOf(document, '@graph');
  const roots = graph.flatMap(({ rootElement }) =>
    Array.isArray(rootElement) && rootElement.length === 1 ? rootElement : [],
  );
  return graph
    .filter(
      (fields) => (fields.type ?? fields['@type']) === 'software_Package' || 'software_packageUrl' in fields,
    )
    .map((fields) => ({
      name: String(fields.name ?? ''),
      version: fields.software_packageVersion,
      purls: [
        fields.software_packageUrl,
        ...listOf(fields, 'externalIdentifier').map(({ identifier }) => identifier),
      ],
      address: fields.software_downloadLocation,
      kind: fields.software_primaryPurpose,
      isLocal: roots.includes(fields.spdxId) && graph.some(({ from }) => from === fields.spdxId),
    }));
}

export const spdx: InventoryFormat = {
  name: 'spdx',
  detect,
  read(text, forEdges) {
    const syntax = otherSyntaxOf(text);
    if (syntax) {
      throw new Unreadable(
        `this is an SPDX SBOM in ${syntax}; write it as JSON, or convert it with \`pyspdxtools -i FILE -o sbom.spdx.json\``,
      );
    }
    const document = parseSbom(text);
    if (forEdges) refuseEdges('an SBOM');
    if ('@graph' in document) return inventoryOf(elementsOf(document));
    if (!['spdxVersion', 'SPDXID', 'packages'].some((key) => key in document))
      throw new Unreadable('this is not an SPDX SBOM');
    if (!Array.isArray(document.packages))
      checkHasNoPackages(document, 'packages', OTHER_MEMBERS.split(/\s+/));
    return inventoryOf(packagesOf(document));
  },
};
