// deno.lock. npm's packages are keyed as `name@1.2.3_peer@4.5.6`, in a place that differs by version:
//
//   2      npm.packages
//   3      packages.npm
//   4, 5   npm

import type { Opening } from '../../dumps/format.js';
import { Kind } from '../../kernel/rows.js';
import { expandCatalogsIn } from '../../managers/catalogs.js';
import { deno, listImports, readDenoSettings } from '../../managers/deno.js';
import { parseNpmOverrides } from '../../managers/npm.js';
import { splitName } from '../../npm/spec.js';
import { quoted, Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord, parseJson } from '../../source/json.js';
import type { Gap } from '../../source/unread.js';
import { admits } from '../check.js';
import { checkHasNoPackages, type ProjectFormat, type Recorded, requireEntry } from '../format.js';
import {
  type LockEdge,
  type LockGraph,
  type LockNode,
  makeLocal,
  makePackage,
  makePickedEdge,
} from '../graph.js';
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
  return { ...makePickedEdge(name, kind, to), spec: range, isImport: kind === Kind.prod };
}

/** What the packages of JSR ask for. From version 4 on, a name alone stands for its only specifier. */
function listNeedsOfJsr(jsr: unknown): Set<string> {
  return new Set(entriesOf(jsr).flatMap(([, entry]) => listTexts(isRecord(entry) && entry.dependencies)));
}

/** `npm:name` or `jsr:name`. */
const withoutRange = (specifier: string): string =>
  specifier.slice(0, NPM.length) + splitName(specifier.slice(NPM.length))[0];

function readRoots(
  workspace: Entry,
  needsOfJsr: ReadonlySet<string>,
  picks: Map<string, LockNode | undefined>,
  packages: Map<string, LockNode>,
): LockNode[] {
  const isForJsr = (specifier: string): boolean =>
    needsOfJsr.has(specifier) || needsOfJsr.has(withoutRange(specifier));
  const claimed = new Set<string>();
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
        if (kind === Kind.prod || !isForJsr(specifier)) claimed.add(specifier);
      }
    }
    return root;
  });
  // Code may import from npm without declaring it, and so may a package of JSR.
  for (const [specifier, to] of picks) {
    // An older file does not say which specifiers come from a package.json.
    const isImport = 'packageJson' in workspace || isForJsr(specifier);
    if (!claimed.has(specifier)) roots[0].edges.push({ ...makeEdge(specifier, Kind.prod, to), isImport });
  }
  return roots;
}

/** Gives each of the project's folders an edge for each import that the file does not record for it. */
async function addImports(
  { roots, nodes }: LockGraph,
  known: ReadonlySet<string>,
  manifests: Manifests,
): Promise<Gap[]> {
  const unlocked: string[] = [];
  for (const path of new Set(['', ...(await findWorkspaces(manifests))])) {
    const root = roots.find((each) => each.path === path) ?? roots[0];
    for (const specifier of await listImports(manifests, path)) {
      if (!specifier.startsWith(NPM)) {
        if (!known.has(withoutRange(specifier))) unlocked.push(specifier);
        continue;
      }
      const edge = makeEdge(specifier, Kind.prod, undefined);
      const fits = (node: LockNode | undefined): boolean =>
        node?.name === edge.name && admits(edge.name, edge.spec, node);
      // The check of the graph judges a recorded import that has no entry.
      const isRecorded = ({ name, isImport, to }: LockEdge): boolean =>
        isImport === true && name === edge.name && (!to || fits(to));
      if (root.edges.some(isRecorded)) continue;
      edge.to = nodes.find(fits) ?? nodes.find(({ name }) => name === edge.name);
      root.edges.push(edge);
    }
  }
  if (unlocked.length === 0) return [];
  return [
    {
      reason: `the project imports ${quoted(unlocked[0])}, which has no entry and may need packages of npm; is the file out of date?`,
    },
  ];
}

async function read(text: string, manifests: Manifests | undefined): Promise<Recorded> {
  const lock = parseJson(text);
  if (isFirstVersion(text))
    return {
      graph: { roots: [], nodes: [], records: 'picks' },
      manager: 'deno',
      others: entriesOf(lock).length,
    };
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
  const roots = readRoots(
    workspace,
    listNeedsOfJsr(holder.jsr),
    readSpecifiers(holder.specifiers, packages, version),
    packages,
  );
  const nodes = [...roots, ...entriesOf(holder[key]).flatMap(([id]) => packages.get(id) ?? [])];
  const graph = { roots, nodes, records: 'picks' } as const;
  const settings = await manifests?.readSettings(deno);
  const overrides = parseNpmOverrides(isRecord(workspace.packageJson) && workspace.packageJson.overrides);
  const recorded = {
    graph,
    others: entriesOf(holder.jsr).length + entriesOf(lock.remote).length,
    manager: 'deno',
    recordedOverrides: expandCatalogsIn(overrides, settings?.catalogs ?? new Map()),
  } as const;
  if (manifests === undefined) return recorded;
  const known = [
    ...entriesOf(holder.specifiers).map(([specifier]) => specifier),
    ...listTexts(workspace.dependencies),
  ];
  const gaps = await addImports(graph, new Set(known.map(withoutRange)), manifests);
  if (isBesideAnother(manifests)) {
    for (const { edges } of roots) for (const edge of edges) edge.isRequired &&= edge.kind !== undefined;
    return { ...recorded, gaps };
  }
  // Deno installs neither the optional dependencies of a package.json nor its peers.
  const rules = { catalogs: settings?.catalogs, mustLock: () => false };
  return { ...recorded, gaps, overrides: settings?.overrides, rules };
}

/** Deno notes a package.json even if another tool installs from that, and then locks none of it. */
const isBesideAnother = (manifests: Manifests): boolean =>
  manifests.findLockfiles('').some((name) => name !== 'deno.lock');

async function findWorkspaces(manifests: Manifests): Promise<string[]> {
  const members = (await readDenoSettings(manifests))?.workspace;
  return manifests.findWorkspaces(members ?? (isBesideAnother(manifests) ? [] : undefined));
}

export const denoLock: ProjectFormat = {
  name: 'deno-lock',
  files: ['deno.lock'],
  detect,
  findWorkspaces,
  read,
};
