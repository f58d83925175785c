// CycloneDX in JSON. https://cyclonedx.org/docs/1.6/json/

import { withScope } from '../../npm/ecosystem.js';
import { Unreadable } from '../../source/errors.js';
import { isRecord } from '../../source/json.js';
import type { InventoryFormat, Opening } from '../inventory.js';
import { checkHasNoPackages, noticeOfMissing } from '../lockfiles/damage.js';
import { refuseEdges } from '../lockfiles/locked.js';
import { type Component, inventoryOf, isWrapped, listOf, parseSbom } from './component.js';

type Fields = Record<string, unknown>;

const OTHER_MEMBERS = `metadata services externalReferences dependencies compositions annotations formulation
  declarations definitions properties signature`;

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
    for (const child of listOf(next, 'components').toReversed()) left.push(child);
  }
  return all;
}

function componentOf(fields: Fields): Component {
  const properties = new Map(
    listOf(fields, 'properties').map(({ name, value }) => [String(name), String(value)]),
  );
  const address = listOf(fields, 'externalReferences').find(({ type }) => type === 'distribution')?.url;
  const path = properties.get('cdx:npm:package:path');
  const isNpm = [...properties.keys()].some((key) => key.startsWith('cdx:npm:'));
  const isPrivate =
    properties.get('cdx:npm:package:private') === 'true' && !properties.has('cdx:npm:package:bundled');
  return {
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

/** The packages that the graph of dependencies has and the lists lack. */
function missingOf(bom: Fields, listed: readonly Fields[]): string[] {
  const known = new Set(
    [...listed, ...listOf(bom, 'services')].flatMap((each) => [each['bom-ref'], each.purl]),
  );
  return listOf(bom, 'dependencies')
    .flatMap(({ dependsOn }) => (Array.isArray(dependsOn) ? dependsOn.map(String) : []))
    .filter((reference) => !known.has(reference) && /^(?:pkg:npm\/|(?!pkg:)).+@\d/.test(reference));
}

export const cycloneDx: InventoryFormat = {
  name: 'cyclonedx',
  detect,
  read(text, forEdges) {
    if (isXml(text)) {
      throw new Unreadable(
        'this is a CycloneDX SBOM in XML; write it as JSON, or try `cyclonedx convert --input-file FILE --output-format json | semsieve …`',
      );
    }
    const bom = parseSbom(text);
    if (forEdges) refuseEdges('an SBOM');
    if (!['bomFormat', 'specVersion', 'components'].some((key) => key in bom))
      throw new Unreadable('this is not a CycloneDX SBOM');
    if (!Array.isArray(bom.components)) checkHasNoPackages(bom, 'components', OTHER_MEMBERS.split(/\s+/));
    // The component of the metadata is the project itself.
    const project = isRecord(bom.metadata) && isRecord(bom.metadata.component) ? bom.metadata.component : {};
    const components = flatten([...listOf(project, 'components'), ...listOf(bom, 'components')]);
    const notices = noticeOfMissing(missingOf(bom, [project, ...components]));
    return { ...inventoryOf(components.map(componentOf)), notices };
  },
};
