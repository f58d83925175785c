// deno.lock. npm's packages are keyed as `name@1.2.3_peer@4.5.6`, in a place that differs by version:
//
//   2      npm.packages
//   3      packages.npm
//   4, 5   npm

import type { Opening } from '../../dumps/format.js';
import { Kind } from '../../kernel/rows.js';
import { PROD_PRECEDENCE } from '../../npm/manifest.js';
import { splitName } from '../../npm/spec.js';
import { Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord, parseJson } from '../../source/json.js';
import { checkHasNoPackages, type ProjectFormat, type Recorded, requireEntry } from '../format.js';
import { type LockEdge, type LockNode, makeLocal, makePackage, makePickedEdge } from '../graph.js';
import type { Manifests } from '../manifests.js';
import { normalisePath } from '../workspaces.js';

type Entry = Record<string, unknown>;

const NPM = 'npm:';
const LISTS = [
  ['dependencies', Kind.prod],
  ['optionalDependencies', Kind.optional],
  ['optionalPeers', Kind.optionalPeer],
] as const;
const MEMBERS = ['specifiers', 'jsr', 'npm', 'packages', 'redirects', 'remote', 'workspace'];

/** Version 1 is only a hash for each address. */
const isFirstVersion = (text: string): boolean =>
  /^\s*\{\s*"https?:\/\/[^"]*"\s*:\s*"[\da-f]{64}"/.test(text);

function detect(opening: Opening): boolean {
  const { text } = opening;
  if (isFirstVersion(text) || /^\{\r?\n\s*"version": "\d"\s*\}\s*$/.test(text)) return true;
  const members = opening.members();
  const holds = (key: string): boolean => members.get(key)?.startsWith('{') ?? false;
  if (/^\{\s*"(?:npm|jsr):/.test(members.get('specifiers') ?? '')) return true;
  return /^"\d+"/.test(members.get('version') ?? '') && !members.has('name') && MEMBERS.some(holds);
}

const listTexts = (list: unknown): string[] => (Array.isArray(list) ? list.map(String) : []);

function readNode(key: string, entry: Entry, links: unknown): LockNode {
  const [name, rest] = splitName(key);
  const version = rest?.split('_')[0];
  const isLocal = isRecord(links) && Object.hasOwn(links, `${NPM}${name}@${version}`);
  return isLocal ? makeLocal(key, name, version) : makePackage(key, name, version, entry.tarball);
}

/** Each declared name with the key that it leads to. From version 4 on, a name alone stands for its only entry. */
function listPicks(list: unknown): [name: string, key: string][] {
  if (isRecord(list)) return Object.entries(list).map(([name, key]) => [name, String(key)]);
  return listTexts(list).map((text) => {
    const [name, rest] = splitName(text);
    return [name, rest?.startsWith(NPM) ? rest.slice(NPM.length) : text];
  });
}

/** The packages, each under its key and under its name. */
function readPackages(entries: unknown, links: unknown): Map<string, LockNode> {
  const found = new Map<string, LockNode>();
  const read = entriesOf(entries).map(([key, value]) => {
    const entry = requireEntry(key, value);
    const node = readNode(key, entry, links);
    found.set(key, node).set(splitName(key)[0], node);
    return [node, entry] as const;
  });
  for (const [node, entry] of read) {
    node.edges = LISTS.flatMap(([list, kind]) =>
      listPicks(entry[list]).map(([name, key]) => ({
        ...makePickedEdge(name, kind, found.get(key)),
        isRequired: kind === Kind.prod,
      })),
    );
  }
  return found;
}

/** The package that each `npm:name@range` leads to, whether the project asks for it or a package of JSR. */
function readSpecifiers(
  specifiers: unknown,
  packages: Map<string, LockNode>,
  version: number,
): Map<string, LockNode | undefined> {
  const picks = entriesOf(specifiers).flatMap(([asked, value]) => {
    const specifier = version === 2 ? NPM + asked : asked;
    if (!specifier.startsWith(NPM)) return [];
    const [name] = splitName(specifier.slice(NPM.length));
    const key = version < 4 ? String(value).replace(NPM, '') : `${name}@${value}`;
    return [[specifier, packages.get(key)] as const];
  });
  return new Map(picks);
}

function makeEdge(specifier: string, kind: number | undefined, to: LockNode | undefined): LockEdge {
  const [name, range = '*'] = splitName(specifier.slice(NPM.length));
  return { ...makePickedEdge(name, kind, to), spec: range };
}

function readRoots(
  workspace: Entry,
  picks: Map<string, LockNode | undefined>,
  packages: Map<string, LockNode>,
): LockNode[] {
  const unclaimed = new Map(picks);
  const roots = [['', workspace] as const, ...entriesOf(workspace.members)].map(([path, value]) => {
    const { dependencies, packageJson } = requireEntry(path, value);
    const root = makeLocal(path, '', undefined, normalisePath(path));
    // The file does not tell the dev dependencies of a package.json from its others.
    for (const [list, kind] of [
      [dependencies, Kind.prod],
      [isRecord(packageJson) && packageJson.dependencies, undefined],
    ] as const) {
      for (const specifier of listTexts(list).filter((each) => each.startsWith(NPM))) {
        const edge = makeEdge(specifier, kind, picks.get(specifier));
        if (!picks.has(specifier)) edge.to = packages.get(edge.name);
        // The members of a workspace may ask for one another, and need no entries.
        if (!picks.has(specifier) && packages.size > 0 && 'members' in workspace) edge.isRequired = false;
        root.edges.push(edge);
        unclaimed.delete(specifier);
      }
    }
    return root;
  });
  // Code may import from npm without declaring it.
  for (const [specifier, to] of unclaimed) roots[0].edges.push(makeEdge(specifier, Kind.prod, to));
  return roots;
}

async function read(text: string, manifests: Manifests | undefined): Promise<Recorded> {
  const lock = parseJson(text);
  if (isFirstVersion(text))
    return { graph: { roots: [], nodes: [], records: 'picks' }, others: entriesOf(lock).length };
  const version = isRecord(lock) ? Number(lock.version) : Number.NaN;
  if (!isRecord(lock) || !(version >= 2 && version <= 5))
    throw new Unreadable('this is not a Deno lockfile of versions 1 to 5');
  const [outer, key] =
    version === 2 ? ['npm', 'packages'] : version === 3 ? ['packages', 'npm'] : ['', 'npm'];
  const holder = outer === '' ? lock : requireEntry(outer, lock[outer] ?? {});
  if (!isRecord(holder[key])) {
    const known = ['specifiers', 'jsr', 'redirects', 'remote', 'workspace'];
    checkHasNoPackages(holder, key, known);
    if (!(outer in lock)) checkHasNoPackages(lock, outer || key, known);
  }
  const workspace = isRecord(lock.workspace) ? lock.workspace : {};
  const packages = readPackages(holder[key], workspace.links);
  const roots = readRoots(workspace, readSpecifiers(holder.specifiers, packages, version), packages);
  const nodes = [...roots, ...entriesOf(holder[key]).flatMap(([id]) => packages.get(id) ?? [])];
  const recorded = {
    graph: { roots, nodes, records: 'picks' },
    others: entriesOf(holder.jsr).length + entriesOf(lock.remote).length,
  } as const;
  if (manifests === undefined) return recorded;
  if (isBesideAnother(manifests)) {
    for (const { edges } of roots) for (const edge of edges) edge.isRequired &&= edge.kind !== undefined;
    return recorded;
  }
  return { ...recorded, rules: { precedence: PROD_PRECEDENCE } };
}

/** Deno notes a package.json even if another tool installs from that, and then locks none of it. */
const isBesideAnother = (manifests: Manifests): boolean =>
  manifests.findLockfiles('').some((name) => name !== 'deno.lock');

async function findWorkspaces(manifests: Manifests): Promise<string[]> {
  if (isBesideAnother(manifests)) return [];
  const settings = (await manifests.read('deno.json')) ?? (await manifests.read('deno.jsonc'));
  return manifests.findWorkspaces(settings?.workspace);
}

export const denoLock: ProjectFormat = {
  name: 'deno-lock',
  files: ['deno.lock'],
  detect,
  findManager: () => 'deno',
  findWorkspaces,
  read,
};
