// What CycloneDX and SPDX share: a list of components, of any ecosystem.

import type { Opening } from '../../dumps/format.js';
import { classifyEcosystem, withScope } from '../../npm/ecosystem.js';
import { isPlaceType, type Purl, readPurl } from '../../npm/purl.js';
import { isPackageName } from '../../npm/spec.js';
import { spellingsOf } from '../../npm/spellings.js';
import { quoted, Unreadable } from '../../source/errors.js';
import { isRecord, parseJson } from '../../source/json.js';
import { isFolder, isValid, parseAlias, type Release } from '../address.js';
import type { Recorded } from '../format.js';
import { type LockNode, makeLocal, makePackage, makePickedEdge } from '../graph.js';

export interface Component {
  /** What the file's dependencies may call it, the usual one first. */
  readonly ids: readonly unknown[];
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
  /** Whether it is the project that the file describes. */
  readonly isProject?: boolean;
  readonly isDev?: boolean | undefined;
}

/** That one component depends on another, by their ids. */
export interface Dependency {
  readonly from: unknown;
  readonly to: string;
  /** One of `Kind`, if the file tells. */
  readonly kind?: number | undefined;
  /** Whether the file lacks a package if no component has that id. */
  readonly isRequired: boolean;
}

/** GitHub's API, in-toto attestations and Docker put an SBOM under one of these. */
const WRAPPERS = ['sbom', 'predicate', 'SPDX'];

/** Whether a component that has only these package URLs may still be npm's. A GitHub action is not. */
function mayBeNpm(purls: readonly Purl[], name: string, version: unknown): boolean {
  return (
    purls.every((purl) => isPlaceType(purl.type) && !/^actions\/|-actions?(?:\/|$)/.test(purl.name)) &&
    isPackageName(name) &&
    isValid(version)
  );
}

/** pnpm's peers, which generators leave after a version or an id: `1.4.0(easel@1.0.0)` or `1.4.0_easel@1.0.0`. */
const withoutPeers = (text: string): string => text.replace(/(?<=(?:^|@)\d+\.\d+\.\d[\da-z.+-]*)[(_].*/i, '');

/** Generators copy what a lockfile has in the place of a version. The first that holds one counts. */
function chooseVersion(texts: readonly unknown[]): Partial<Release> | undefined {
  const releases = texts.map((text) => {
    const alias = typeof text === 'string' ? parseAlias(text) : undefined;
    const version = alias?.version ?? text;
    return { name: alias?.name, version: typeof version === 'string' ? withoutPeers(version) : undefined };
  });
  return releases.find(({ version }) => isValid(version));
}

/** Whether it is no package of npm. One that does not say is taken for npm's, so that it is checked. */
function isForeign(
  { name, kind, ecosystem = '' }: Component,
  purls: readonly Purl[],
  version: unknown,
): boolean {
  if (purls.some(({ type }) => type === 'npm')) return false;
  const isLibrary = kind === undefined || /^(?:library|framework)$/i.test(String(kind));
  const isProgram = /^application$/i.test(String(kind)) && Boolean(version);
  const isKept = purls.length > 0 ? isLibrary && mayBeNpm(purls, name, version) : isLibrary || isProgram;
  return !isKept || classifyEcosystem(ecosystem) === 'other';
}

/** Undefined if it is of another ecosystem. */
function readComponent(component: Component, key: string): LockNode | undefined {
  const { name, group = '', version: stated, address } = component;
  const purls = component.purls.flatMap((text) => (typeof text === 'string' && readPurl(text)) || []);
  const purl = purls.find(({ type }) => type === 'npm');
  const versions = [purl?.version, stated, purls[0]?.version].filter(
    (each) => each !== undefined && each !== null,
  );
  const release = chooseVersion(versions);
  const version = release?.version ?? versions[0];
  if (component.isLocal || isFolder(String(address)) || isFolder(String(stated)))
    return makeLocal(key, name, version);
  if (isForeign(component, purls, version)) return undefined;
  // A group with a dot is Maven's. Any other may be a scope or not, so both names count.
  const own = new Set([group.includes('.') ? name : withScope(name, group, 'npm'), name]);
  // A package URL comes first, unless its generator has garbled it.
  const isSound = purl !== undefined && (isPackageName(purl.name) || !isPackageName(name));
  const names = release?.name ? [release.name] : isSound ? spellingsOf(name, purl.name) : own;
  const [node, ...twins] = [...names].map((each) => makePackage(key, each, version, address));
  if (twins.length > 0)
    node.twins = [...(node.twins ?? []), ...twins.flatMap((twin) => [twin, ...(twin.twins ?? [])])];
  node.isDev = component.isDev;
  return node;
}

export function buildGraph(components: readonly Component[], dependencies: readonly Dependency[]): Recorded {
  const byId = new Map<unknown, LockNode>();
  const roots: LockNode[] = [];
  let others = 0;
  const nodes = components.map((component) => {
    const key = String(component.ids.find((id) => id !== undefined) ?? component.name);
    const read = readComponent(component, key);
    if (read === undefined) others++;
    // A component of another ecosystem is no release, but may stand between the project and its packages.
    const node = read ?? makeLocal(key, component.name, undefined);
    for (const id of component.ids) if (id !== undefined && !byId.has(id)) byId.set(id, node);
    if (component.isProject) roots.push(node);
    return node;
  });
  const find = (id: unknown): LockNode | undefined => byId.get(id) ?? byId.get(withoutPeers(String(id)));
  // What depends on something is not always listed itself.
  const unlisted = makeLocal('', '', undefined);
  for (const { from, to, kind, isRequired } of dependencies) {
    const target = find(to);
    (find(from) ?? unlisted).edges.push({ ...makePickedEdge(target?.name ?? to, kind, target), isRequired });
  }
  if (unlisted.edges.length > 0) nodes.push(unlisted);
  return { graph: { roots, nodes, records: dependencies.length > 0 ? 'picks' : 'nothing' }, others };
}

/** The objects of a list that may be absent. */
export function listRecords(holder: Record<string, unknown>, key: string): Record<string, unknown>[] {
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
