// pnpm-lock.yaml. The keys of `packages` differ by version:
//
//   5   /@scope/name/1.2.3_peer@4.5.6
//   6   /@scope/name@1.2.3(peer@4.5.6)
//   9   @scope/name@1.2.3                 and `snapshots` has each copy, with its peers in its key

import { posix } from 'node:path';
import type { Opening } from '../../dumps/format.js';
import { Kind } from '../../kernel/rows.js';
import { expandCatalog, expandCatalogsIn, readCatalogs } from '../../managers/catalogs.js';
import { PNPM_SETTINGS, parsePnpmOverrides, pnpm } from '../../managers/pnpm.js';
import { addToGroup } from '../../npm/groups.js';
import { isMarkedOptional } from '../../npm/manifest.js';
import { Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord } from '../../source/json.js';
import { parseYaml } from '../../source/syntax.js';
import { isFolder } from '../address.js';
import { checkHasNoPackages, type ProjectFormat, type Recorded, requireEntry } from '../format.js';
import { type LockNode, makeLocal, makePackage, makePickedEdge } from '../graph.js';
import type { Manifests } from '../manifests.js';
import { compilePatterns, listPatterns, normalisePath } from '../workspaces.js';

type Entry = Record<string, unknown>;

const KEY = /^((?:@[^/]+\/)?[^/@]+)(?:@([^(]*)|\/([^_(]*))/;

/** Versions 5.1 and 5.2 sort their keys, so `lockfileVersion` may come after the opening. */
const SIGNATURE =
  /^["']?lockfileVersion["']?:|^(?:importers|packages|(?:d|devD|optionalD)ependencies):[ \t]*[\r\n]+ +\S.*:/m;

/** The last two lock pnpm's own plugins, and pnpm itself. */
const LISTS = [
  ['dependencies', Kind.prod],
  ['devDependencies', Kind.dev],
  ['optionalDependencies', Kind.optional],
  ['configDependencies', Kind.dev],
  ['packageManagerDependencies', Kind.dev],
] as const;

/** Node, Deno and Bun themselves, which are not npm's packages of those names. */
const RUNTIME = /(?:^|@)runtime:/;

/** Without the peers and patches in brackets at its end. A scope may have brackets too. */
function withoutPeers(key: string): string {
  const bracket = key.indexOf('(', key.startsWith('@') ? key.indexOf('/') : 0);
  return bracket < 0 ? key : key.slice(0, bracket);
}

function readNode(key: string, entry: Entry, lockfileVersion: number): LockNode {
  // Before version 7, a package from another registry has its host before the first slash.
  const path = lockfileVersion < 7 || key.startsWith('/') ? key.slice(key.indexOf('/') + 1) : key;
  const [, inKey = key, afterSign, afterSlash] = KEY.exec(path) ?? [];
  const spec = afterSign ?? afterSlash ?? '';
  const { directory, tarball } = isRecord(entry.resolution) ? entry.resolution : ({} as Entry);
  // A package from git or a tarball has its name and version as fields.
  const name = typeof entry.name === 'string' ? entry.name : inKey;
  // One from a named registry has that name before its version.
  const version = entry.version ?? spec.replace(/^(?!file:)[a-z][\w.-]*:(?=\d)/i, '');
  if (directory !== undefined) return makeLocal(key, name, version, normalisePath(String(directory)));
  if (tarball === undefined && isFolder(spec)) return makeLocal(key, name, version);
  const node = makePackage(key, name, version, tarball);
  node.isFromElsewhere ||= isRecord(entry.resolution) && entry.resolution.type === 'git';
  const bundled = entry.bundledDependencies;
  if (Array.isArray(bundled) && bundled.length > 0) node.unseenBundle = bundled.map(String);
  else if (String(bundled) === 'true') node.unseenBundle = 'all';
  return node;
}

/** Each release of pnpm adds settings, so only a member with packages in it is suspect. */
function holdsEntries(member: unknown): boolean {
  return entriesOf(member).some(([, entry]) => isRecord(entry) && isRecord(entry.resolution));
}

/** Throws unless the document is a lockfile of a known version. */
function readVersion(lock: Entry): number {
  // One is called `5.4-inlineSpecifiers`.
  const lockfileVersion = Number.parseFloat(String(lock.lockfileVersion));
  if (!(lockfileVersion >= 5 && lockfileVersion < 10))
    throw new Unreadable('this is not a pnpm lockfile of version 5, 6 or 9');
  if ('importers' in lock) requireEntry('importers', lock.importers);
  if (lock.packages) requireEntry('packages', lock.packages);
  else
    checkHasNoPackages(
      lock,
      'packages',
      Object.keys(lock).filter((key) => !holdsEntries(lock[key])),
    );
  return lockfileVersion;
}

/** Gathers the documents of one file. */
class Reader {
  readonly roots = new Map<string, LockNode>();
  readonly packages: LockNode[] = [];
  others = 0;
  /** The copies of the document in hand, by their keys. */
  #copies = new Map<string, LockNode>();

  #findRoot(path: string): LockNode {
    const root = this.roots.get(path) ?? makeLocal(path, '', undefined, path);
    this.roots.set(path, root);
    return root;
  }

  /** `picked` is a version, or for an alias or a tarball a whole key. */
  #find(from: LockNode, name: string, picked: string): LockNode | undefined {
    if (picked.startsWith('link:')) {
      const path = normalisePath(
        posix.join(from.key === from.path ? from.key : '', picked.slice('link:'.length)),
      );
      return this.roots.get(path) ?? makeLocal(picked, name, undefined);
    }
    const copies = this.#copies;
    return (
      copies.get(`${name}@${picked}`) ??
      copies.get(`/${name}@${picked}`) ??
      copies.get(`/${name}/${picked}`) ??
      copies.get(picked)
    );
  }

  /** `holder` has the picks, and `entry` the ranges of peers. A project has its own ranges beside its picks. */
  #addEdges(node: LockNode, holder: Entry, entry: Entry): void {
    const peers = isRecord(entry.peerDependencies) ? entry.peerDependencies : undefined;
    const specifiers = isRecord(holder.specifiers) ? holder.specifiers : undefined;
    for (const [list, listKind] of LISTS) {
      if (holder[list] === undefined) continue;
      for (const [name, value] of entriesOf(holder[list])) {
        const picked = String(isRecord(value) ? value.version : value);
        const isPeer = peers !== undefined && Object.hasOwn(peers, name);
        const peerKind = isMarkedOptional(entry.peerDependenciesMeta, name) ? Kind.optionalPeer : Kind.peer;
        const edge = makePickedEdge(name, isPeer ? peerKind : listKind, this.#find(node, name, picked));
        const spec = isPeer ? peers[name] : isRecord(value) ? value.specifier : specifiers?.[name];
        if (typeof spec === 'string') edge.spec = spec;
        if (edge.to === undefined && RUNTIME.test(picked)) edge.isRequired = false;
        node.edges.push(edge);
      }
    }
    const linked = new Set(specifiers && node.edges.map(({ name }) => name));
    for (const [name, spec] of entriesOf(specifiers))
      if (!linked.has(name))
        node.edges.push({ ...makePickedEdge(name, undefined, undefined), spec: String(spec) });
  }

  read(lock: Entry): void {
    const lockfileVersion = readVersion(lock);
    const hasSnapshots = lockfileVersion >= 9 || 'snapshots' in lock;
    const entries = new Map(entriesOf(lock.packages).map(([key, value]) => [key, requireEntry(key, value)]));
    const copies = new Map<string, [key: string, holder: unknown][]>(
      [...entries.keys()].map((key) => [key, []]),
    );
    for (const copy of hasSnapshots ? entriesOf(lock.snapshots) : entries) {
      const key = hasSnapshots ? withoutPeers(copy[0]) : copy[0];
      addToGroup(copies, key, copy);
    }
    this.#copies = new Map();
    const holders: [LockNode, unknown, Entry][] = [];
    for (const [key, own] of copies) {
      if (RUNTIME.test(key)) {
        this.others++;
        continue;
      }
      const entry = entries.get(key) ?? {};
      // An entry whose snapshot is lost still counts, but no edge finds it.
      if (own.length === 0) this.packages.push(readNode(key, entry, lockfileVersion));
      for (const [copyKey, holder] of own) {
        const node = readNode(key, entry, lockfileVersion);
        this.packages.push(node);
        this.#copies.set(copyKey, node);
        holders.push([node, holder, entry]);
      }
    }
    for (const [path, importer] of entriesOf(lock.importers ?? { '.': lock }))
      holders.push([this.#findRoot(normalisePath(path)), importer, {}]);
    for (const [node, holder, entry] of holders) if (isRecord(holder)) this.#addEdges(node, holder, entry);
  }
}

/** What `pnpm list --json` prints: a list of projects, or one of them. */
function isListing(opening: Opening): boolean {
  const start = opening.text.split('"versions"', 1)[0];
  const hasTree = /"(?:d|[a-z]+D)ependencies"\s*:\s*\{\s*"[^"]*"\s*:\s*\{\s*"from"/.test(start);
  if (!/^\s*\[\s*\{/.test(start)) return hasTree && opening.members().has('path');
  const plainMembers = String.raw`^\s*\[\s*\{(?:\s*"[^"]*"\s*:\s*(?:"(?:[^"\\]|\\.)*"|\w+)\s*,)*\s*`;
  const marks = String.raw`"lockfileVersion"|"dependencies"\s*:\s*\{\s*"[^"]*"\s*:\s*\{|"path"\s*:\s*"[^"]*"\s*,\s*"private"`;
  return hasTree || new RegExp(`${plainMembers}(?:${marks})`).test(start);
}

const isJson = (text: string): boolean => /^\s*[{[]/.test(text);

async function read(text: string, manifests: Manifests | undefined): Promise<Recorded> {
  if (isJson(text) && !/^\s*\{\s*["']?lockfileVersion/.test(text))
    throw new Unreadable(
      'this is a list of dependency trees, as `pnpm ls --json` prints; give the lockfile instead',
      1,
    );
  // From pnpm 11 on, a first document may lock pnpm's own plugins, and the second may be empty.
  const documents = (await parseYaml(text))
    .filter(Boolean)
    .map((document) => (isRecord(document) ? document : {}));
  const reader = new Reader();
  for (const lock of documents.length > 0 ? documents : [{}]) reader.read(lock);
  const roots = [...reader.roots.values()];
  const settings = await manifests?.readSettings(pnpm);
  const catalogs = new Map([...readCatalogs(...documents), ...(settings?.catalogs ?? [])]);
  for (const { edges } of roots)
    for (const edge of edges) edge.spec = expandCatalog(catalogs, edge.name, edge.spec);
  const lock: Entry = Object.assign({}, ...documents);
  const recordedOverrides = expandCatalogsIn(parsePnpmOverrides(lock.overrides), catalogs);
  const isIgnored = await compilePatterns(listPatterns(lock.ignoredOptionalDependencies));
  const installsPeers = isRecord(lock.settings) && String(lock.settings.autoInstallPeers) === 'true';
  return {
    graph: { roots, nodes: [...roots, ...reader.packages], records: 'picks' },
    others: reader.others,
    manager: 'pnpm',
    // A pnpmfile is a program, and may add overrides.
    overrides: settings?.overrides && [
      ...(lock.pnpmfileChecksum ? recordedOverrides : []),
      ...settings.overrides,
    ],
    recordedOverrides,
    rules: {
      catalogs,
      mustLock: ({ name, kind }) =>
        kind === Kind.optional ? !isIgnored(name) : kind === Kind.peer && installsPeers,
    },
  };
}

export const pnpmLock: ProjectFormat = {
  name: 'pnpm-lock',
  files: ['pnpm-lock.yaml'],
  detect: (opening) => (isJson(opening.text) ? isListing(opening) : SIGNATURE.test(opening.text)),
  findWorkspaces: async (manifests) =>
    manifests.findWorkspaces((await manifests.read(PNPM_SETTINGS))?.packages ?? []),
  read,
};
