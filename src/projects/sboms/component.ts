// What CycloneDX and SPDX share: a list of components, of any ecosystem.

import { ecosystemOf, withScope } from '../../npm/ecosystem.js';
import { isPlaceType, type Purl, readPurl } from '../../npm/purl.js';
import { isPackageName } from '../../npm/spec.js';
import { spellingsOf } from '../../npm/spellings.js';
import { readVersion } from '../../range/version.js';
import { quoted, Unreadable } from '../../source/errors.js';
import { isRecord, parseJson } from '../../source/json.js';
import type { Inventory, Opening } from '../inventory.js';
import { isFolder, type Locked } from '../lockfiles/locked.js';
import { installedFrom } from '../lockfiles/tarball.js';

export interface Component {
  readonly name: string;
  /** A scope, a vendor or a repository's owner, where the file does not show which. */
  readonly group?: string;
  readonly version: unknown;
  /** Texts that may be its package URL, the likeliest first. */
  readonly purls: readonly unknown[];
  /** Where it is downloaded from. */
  readonly address: unknown;
  /** `library`, `file`, `container` and so on, in either format's spelling. */
  readonly kind: unknown;
  /** What the file calls its ecosystem, apart from any package URL. */
  readonly ecosystem?: string;
  readonly isLocal: boolean;
}

/** GitHub's API, in-toto attestations and Docker put an SBOM under one of these. */
const WRAPPERS = ['sbom', 'predicate', 'SPDX'];

/** Whether a component that has only these package URLs may still be npm's. A GitHub action is not. */
function mayBeNpm(purls: readonly Purl[], name: string, version: unknown): boolean {
  return (
    purls.every((purl) => isPlaceType(purl.type) && !/^actions\/|-actions?(?:\/|$)/.test(purl.name)) &&
    isPackageName(name) &&
    readVersion(String(version)) !== undefined
  );
}

/** Undefined if it is no npm package. One that does not say is taken for npm's, so that it is checked. */
function readComponent({
  name,
  group = '',
  version: stated,
  purls,
  address,
  kind,
  ecosystem = '',
  isLocal,
}: Component): Locked[] | undefined {
  const read = purls.flatMap((text) => (typeof text === 'string' && readPurl(text)) || []);
  const purl = read.find(({ type }) => type === 'npm');
  const version = purl?.version ?? stated ?? read[0]?.version;
  if (purl === undefined) {
    const isLibrary = kind === undefined || /^(?:library|framework)$/i.test(String(kind));
    const isProgram = /^application$/i.test(String(kind)) && Boolean(version);
    const isKept = read.length > 0 ? isLibrary && mayBeNpm(read, name, version) : isLibrary || isProgram;
    if (!isKept || ecosystemOf(ecosystem) === 'other') return undefined;
  }
  const locked = {
    version,
    isLocal: isLocal || isFolder(String(address)) || isFolder(String(stated)),
  };
  // A group with a dot is Maven's. Any other may be a scope or not, so both names count.
  const scoped = group.includes('.') ? name : withScope(name, group, 'npm');
  const names = purl ? spellingsOf(name, purl.name) : [...new Set([scoped, name])];
  return names.flatMap((each) => installedFrom({ ...locked, name: each }, address));
}

export function inventoryOf(components: readonly Component[]): Inventory {
  const read = components.map(readComponent);
  const others = read.filter((packages, index) => packages === undefined && !components[index].isLocal);
  return { packages: read.flatMap((packages) => packages ?? []), others: others.length };
}

/** The objects of a list that may be absent. */
export function listOf(holder: Record<string, unknown>, key: string): Record<string, unknown>[] {
  const list = holder[key] ?? [];
  if (Array.isArray(list) && list.every(isRecord)) return list;
  throw new Unreadable(`${quoted(key)} is not a list of objects`);
}

/** Whether the file opens an object in a wrapper, with `mark` in it. */
export function isWrapped(opening: Opening, mark: RegExp): boolean {
  return WRAPPERS.some((key) => {
    const text = opening.members().get(key);
    return text?.startsWith('{') && mark.test(text);
  });
}

export function parseSbom(text: string): Record<string, unknown> {
  const file = parseJson(text);
  if (!isRecord(file)) throw new Unreadable('this is not an SBOM');
  return WRAPPERS.map((key) => file[key]).find(isRecord) ?? file;
}
