// SPDX in JSON: version 2, with its `packages`, and version 3, with its `@graph`. https://spdx.dev/use/specifications/

import type { Opening } from '../../dumps/format.js';
import { Kind } from '../../kernel/rows.js';
import { classifyEcosystem } from '../../npm/ecosystem.js';
import { Unreadable } from '../../source/errors.js';
import { checkHasNoPackages, type ProjectFormat, type Recorded } from '../format.js';
import {
  buildGraph,
  type Component,
  type Dependency,
  isWrapped,
  listRecords,
  parseSbom,
} from './component.js';

type Fields = Record<string, unknown>;

const OTHER_MEMBERS = `creationInfo documentDescribes externalDocumentRefs files snippets relationships annotations
  hasExtractedLicensingInfos revieweds`;

/** The name of the syntax, for an SPDX document that is not JSON. */
function detectOtherSyntax(text: string): string | undefined {
  if (/^\s*[{[]/.test(text)) return undefined;
  if (/^\s*</.test(text)) return /spdx\.org\/rdf|<spdxVersion>|<SPDXID>/.test(text) ? 'XML' : undefined;
  if (/^SPDXVersion: *SPDX-/m.test(text)) return 'tag-value form';
  return /^(?:spdxVersion|SPDXID): *["']?SPDX/m.test(text) ? 'YAML' : undefined;
}

function detect(opening: Opening): boolean {
  if (detectOtherSyntax(opening.text)) return true;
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

interface Relation {
  readonly from: unknown;
  readonly type: string;
  readonly to: string;
}

/** `A DEPENDS_ON B` is also written `B DEPENDENCY_OF A`. Here each goes from the greater to its part. */
function listRelations(document: Fields): Relation[] {
  return listRecords(document, 'relationships').map(
    ({ relationshipType, spdxElementId, relatedSpdxElement }) => {
      const type = String(relationshipType);
      const [from, to] = /_(?:OF|FOR|BY)$/.test(type)
        ? [relatedSpdxElement, spdxElementId]
        : [spdxElementId, relatedSpdxElement];
      return { from, type, to: String(to) };
    },
  );
}

/** The project itself: the one package that the document describes, if the others hang from it. */
function findProject(document: Fields, relations: readonly Relation[]): unknown {
  const described = new Set([
    ...(Array.isArray(document.documentDescribes) ? document.documentDescribes : []),
    ...relations.filter(({ type }) => type.startsWith('DESCRIBE')).map(({ to }) => to),
  ]);
  const [id] = described;
  const hasNoReference = (each: Fields): boolean => each.SPDXID === id && each.externalRefs === undefined;
  const isProject =
    relations.some(({ from }) => from === id) || listRecords(document, 'packages').some(hasNoReference);
  return described.size === 1 && isProject ? id : undefined;
}

/** The relations that are dependencies. A plain one is prod only in a file that marks the others. */
const DEPENDENCIES = [
  [/^(?:DEV|BUILD|TEST)_DEPENDENCY_OF$/, Kind.dev],
  [/^OPTIONAL_DEPENDENCY_OF$/, Kind.optional],
  [/^RUNTIME_DEPENDENCY_OF$/, Kind.prod],
  [/^(?:HAS_PREREQUISITE|PREREQUISITE_FOR|PROVIDED_DEPENDENCY_OF)$/, Kind.peer],
  [/^(?:DEPENDS_ON|DEPENDENCY_OF)$/, undefined],
] as const;

function listDependencies(document: Fields, relations: readonly Relation[], isByNpm: boolean): Dependency[] {
  const plain = isByNpm || relations.some(({ type }) => type === 'DEV_DEPENDENCY_OF') ? Kind.prod : undefined;
  const files = new Set(listRecords(document, 'files').map(({ SPDXID }) => SPDXID));
  return relations.flatMap(({ from, type, to }) => {
    const found = DEPENDENCIES.find(([pattern]) => pattern.test(type));
    return found
      ? { from, to, kind: found[1] ?? plain, isRequired: to.startsWith('SPDXRef-') && !files.has(to) }
      : [];
  });
}

function readPackages(document: Fields): Recorded {
  const relations = listRelations(document);
  const project = findProject(document, relations);
  const isByNpm = JSON.stringify(document.creationInfo ?? '').includes('Tool: npm/cli');
  const components = listRecords(document, 'packages').map((fields): Component => {
    const isProject = project !== undefined && fields.SPDXID === project;
    const references = listRecords(fields, 'externalRefs');
    const makePurl = ({ referenceType: type, referenceLocator: locator }: Fields): unknown =>
      /^(?:npm|maven-central|nuget|bower)$/.test(String(type)) ? `pkg:${type}/${locator}` : locator;
    // GitHub has written names as `npm:pen` and `pip:pen`.
    const [, ecosystem = '', rest] = /^(\w+):(.*)/.exec(String(fields.name)) ?? [];
    const path = fields.packageFileName;
    return {
      ids: [fields.SPDXID],
      name: classifyEcosystem(ecosystem) === 'npm' ? rest : String(fields.name ?? ''),
      version: fields.versionInfo,
      purls: [...references.map(makePurl), fields.downloadLocation],
      address: fields.downloadLocation,
      kind: fields.primaryPackagePurpose,
      ecosystem,
      isProject,
      isLocal: isProject || (isByNpm && typeof path === 'string' && !path.includes('node_modules')),
    };
  });
  return buildGraph(components, listDependencies(document, relations, isByNpm));
}

/** Any other scope, such as `other`, does not say whether production has the package. */
const LIFECYCLE_KINDS = new Map<unknown, number>([
  ['runtime', Kind.prod],
  ...['build', 'design', 'development', 'test'].map((scope) => [scope, Kind.dev] as const),
]);

function readElements(document: Fields): Recorded {
  const graph = listRecords(document, '@graph');
  const roots = graph.flatMap(({ rootElement }) =>
    Array.isArray(rootElement) && rootElement.length === 1 ? rootElement : [],
  );
  const isProject = ({ spdxId }: Fields): boolean =>
    roots.includes(spdxId) && graph.some(({ from }) => from === spdxId);
  const components = graph
    .filter(
      (fields) => (fields.type ?? fields['@type']) === 'software_Package' || 'software_packageUrl' in fields,
    )
    .map((fields) => ({
      ids: [fields.spdxId],
      name: String(fields.name ?? ''),
      version: fields.software_packageVersion,
      purls: [
        fields.software_packageUrl,
        ...listRecords(fields, 'externalIdentifier').map(({ identifier }) => identifier),
      ],
      address: fields.software_downloadLocation,
      kind: fields.software_primaryPurpose,
      isLocal: isProject(fields),
      isProject: isProject(fields),
    }));
  const dependencies = graph.flatMap(({ relationshipType, scope, from, to }) => {
    if (relationshipType !== 'dependsOn' && relationshipType !== 'hasOptionalDependency') return [];
    const kind = LIFECYCLE_KINDS.get(scope);
    // An element may be in another document.
    return [to].flat().map((id) => ({ from, to: String(id), kind, isRequired: false }));
  });
  return buildGraph(components, dependencies);
}

export const spdx: ProjectFormat = {
  name: 'spdx',
  files: [],
  detect,
  read(text) {
    const syntax = detectOtherSyntax(text);
    if (syntax) {
      throw new Unreadable(
        `this is an SPDX SBOM in ${syntax}; write it as JSON, or convert it with \`pyspdxtools -i FILE -o sbom.spdx.json\``,
      );
    }
    const document = parseSbom(text);
    if ('@graph' in document) return readElements(document);
    if (!['spdxVersion', 'SPDXID', 'packages'].some((key) => key in document))
      throw new Unreadable('this is not an SPDX SBOM');
    if (!Array.isArray(document.packages))
      checkHasNoPackages(document, 'packages', OTHER_MEMBERS.split(/\s+/));
    return readPackages(document);
  },
};
