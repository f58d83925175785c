// CycloneDX in JSON. https://cyclonedx.org/docs/1.6/json/

import type { Opening } from '../../dumps/format.js';
import { withScope } from '../../npm/ecosystem.js';
import { Unreadable } from '../../source/errors.js';
import { isRecord } from '../../source/json.js';
import { checkHasNoPackages, type ProjectFormat } from '../format.js';
import {
  buildGraph,
  type Component,
  type Dependency,
  isWrapped,
  listRecords,
  parseSbom,
} from './component.js';

type Fields = Record<string, unknown>;

const OTHER_MEMBERS = `metadata services externalReferences dependencies compositions annotations formulation
  declarations definitions properties signature`;

const DEV_PROPERTY = 'cdx:npm:package:development';

const isXml = (text: string): boolean => /^\s*</.test(text);

function detect(opening: Opening): boolean {
  if (isXml(opening.text)) return /<(?:\w+:)?bom\s[^<>]*cyclonedx\.org/.test(opening.text);
  const members = opening.members();
  const components = members.get('components') ?? '';
  return (
    members.has('bomFormat') ||
    /^"[^"]*cyclonedx/.test(members.get('$schema') ?? '') ||
    (members.has('specVersion') && (members.has('serialNumber') || members.has('components'))) ||
    (!members.has('name') && components.startsWith('[') && /"(?:bom-ref|purl)"/.test(components)) ||
    isWrapped(opening, /"bomFormat"/)
  );
}

/** `components` and all that are nested in them, each before its own. */
function flatten(components: Fields[]): Fields[] {
  const all: Fields[] = [];
  const left = components.toReversed();
  for (let next = left.pop(); next; next = left.pop()) {
    all.push(next);
    for (const child of listRecords(next, 'components').toReversed()) left.push(child);
  }
  return all;
}

/** `marksDev` says that the generator marks each dev dependency, so that any other is known to be none. */
function readFields(fields: Fields, marksDev: boolean): Component {
  const properties = new Map(
    listRecords(fields, 'properties').map(({ name, value }) => [String(name), String(value)]),
  );
  const address = listRecords(fields, 'externalReferences').find(({ type }) => type === 'distribution')?.url;
  const path = properties.get('cdx:npm:package:path');
  const isNpm = [...properties.keys()].some((key) => key.startsWith('cdx:npm:'));
  const isPrivate =
    properties.get('cdx:npm:package:private') === 'true' && !properties.has('cdx:npm:package:bundled');
  return {
    ids: [fields['bom-ref'], fields.purl],
    isDev: marksDev ? properties.get(DEV_PROPERTY) === 'true' : undefined,
    name: withScope(String(fields.name ?? ''), String(fields.group ?? ''), isNpm ? 'npm' : 'unknown'),
    group: String(fields.group ?? ''),
    version: fields.version,
    purls: [fields.purl ?? fields['bom-ref']],
    address,
    kind: fields.type,
    ecosystem: properties.get('syft:package:type') ?? properties.get('aquasecurity:trivy:PkgType'),
    isLocal: address === undefined && (isPrivate || (path !== undefined && !path.includes('node_modules'))),
  };
}

function listDependencies(bom: Fields): Dependency[] {
  const services = new Set(listRecords(bom, 'services').map((each) => each['bom-ref']));
  return listRecords(bom, 'dependencies').flatMap(({ ref, dependsOn }) =>
    (Array.isArray(dependsOn) ? dependsOn.map(String) : []).map((to) => ({
      from: ref,
      to,
      isRequired: !services.has(to) && /^(?:pkg:npm\/|(?!pkg:)).+@\d/.test(to),
    })),
  );
}

export const cycloneDx: ProjectFormat = {
  name: 'cyclonedx',
  files: [],
  detect,
  read(text) {
    if (isXml(text)) {
      throw new Unreadable(
        'this is a CycloneDX SBOM in XML; write it as JSON, or try `cyclonedx convert --input-file FILE --output-format json | semsieve …`',
      );
    }
    const bom = parseSbom(text);
    if (!['bomFormat', 'specVersion', 'components'].some((key) => key in bom))
      throw new Unreadable('this is not a CycloneDX SBOM');
    if (!Array.isArray(bom.components)) checkHasNoPackages(bom, 'components', OTHER_MEMBERS.split(/\s+/));
    // The component of the metadata is the project itself.
    const project = isRecord(bom.metadata) && isRecord(bom.metadata.component) ? bom.metadata.component : {};
    const components = flatten([...listRecords(project, 'components'), ...listRecords(bom, 'components')]);
    const marksDev =
      text.includes(DEV_PROPERTY) ||
      /"(?:npm|cyclonedx-npm)"/.test(JSON.stringify(isRecord(bom.metadata) && bom.metadata.tools) ?? '');
    const root = { ...readFields(project, false), isLocal: true, isProject: true };
    return buildGraph([root, ...components.map((each) => readFields(each, marksDev))], listDependencies(bom));
  },
};
