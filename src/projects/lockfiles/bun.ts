// bun.lock: JSON with trailing commas. Each package is keyed by where it is installed, and is a list
// that starts with what it installs:
//
//   "folder": ["name@1.2.3", "address", { "dependencies": {…} }, "sha512-…"]

import type { Opening } from '../../dumps/format.js';
import { Kind } from '../../kernel/rows.js';
import { bun, parseBunOverrides } from '../../managers/bun.js';
import { expandCatalog, expandCatalogsIn, readCatalogs } from '../../managers/catalogs.js';
import { groupBy } from '../../npm/groups.js';
import { PROD_PRECEDENCE } from '../../npm/manifest.js';
import type { Override } from '../../npm/override.js';
import { splitName } from '../../npm/spec.js';
import { quoted, Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord } from '../../source/json.js';
import { parseJsonc } from '../../source/syntax.js';
import { isFolder } from '../address.js';
import { admits } from '../check.js';
import { checkHasNoPackages, type ProjectFormat, type Recorded, requireEntry } from '../format.js';
import { declareEdges, type LockEdge, type LockNode, makeLocal, makePackage, pairWithDev } from '../graph.js';
import type { Manifests } from '../manifests.js';
import { normalisePath } from '../workspaces.js';
import { type Placement, Placements } from './placement.js';

const OTHER_MEMBERS = [
  'workspaces',
  'trustedDependencies',
  'patchedDependencies',
  'overrides',
  'catalog',
  'catalogs',
];

function detect({ text }: Opening): boolean {
  const start = String.raw`^\s*(?:\/\/.*[\r\n]\s*)*\{(?:\s*\/\/.*[\r\n]|\s*"\w+"\s*:\s*\d+\s*,)*\s*`;
  const marks = String.raw`"workspaces"\s*:\s*\{\s*(?:""|\})|"configVersion"|"packages"\s*:\s*\{\s*"[^"]*"\s*:\s*\[\s*"[^"]+@`;
  return new RegExp(`${start}(?:${marks})`).test(text);
}

async function parse(text: string): Promise<unknown> {
  try {
    // Bun ends the line after each trailing comma, and no string holds a line break.
    return JSON.parse(text.replace(/,(?=\r?\n[ \t\r\n]*[\]}])/g, ''));
  } catch {
    return parseJsonc(text);
  }
}

function withEdges(node: LockNode, entry: Record<string, unknown>): LockNode {
  const optionalPeers = Array.isArray(entry.optionalPeers) ? entry.optionalPeers : [];
  const peerDependenciesMeta = Object.fromEntries(optionalPeers.map((name) => [name, { optional: true }]));
  declareEdges(node, { ...entry, peerDependenciesMeta }, PROD_PRECEDENCE);
  return node;
}

function readWorkspace(path: string, value: unknown): LockNode {
  const entry = requireEntry(path, value);
  return withEdges(makeLocal(path, String(entry.name ?? path), entry.version, path), entry);
}

function readPackage(key: string, name: string, spec: string, entry: readonly unknown[]): LockNode {
  const path = spec.startsWith('file:') ? normalisePath(spec.slice('file:'.length)) : undefined;
  const address = typeof entry[1] === 'string' && entry[1] !== '' ? entry[1] : spec;
  const node = isFolder(spec) ? makeLocal(key, name, spec, path) : makePackage(key, name, spec, address);
  const fields = entry.find(isRecord) ?? {};
  withEdges(node, fields).isBundled = fields.bundled === true;
  // A folder's dev dependencies are recorded, and not installed.
  for (const edge of node.edges) if (edge.kind === Kind.dev) edge.isRequired = false;
  return node;
}

/**
 * For a bundled package and all that it needs, Bun records what it would have picked from the registry. The
 * copies that are installed are those in the tarball.
 */
function findUnseenBundle({ edges, isBundled }: LockNode): string[] | undefined {
  if (isBundled || !edges.some(({ to }) => to?.isBundled)) return undefined;
  const inside = new Set(edges.flatMap(({ to }) => (to?.isBundled ? to : [])));
  for (const node of inside)
    for (const { to, kind } of node.edges)
      if (to && (kind === Kind.prod || kind === Kind.optional)) inside.add(to);
  return [...new Set([...inside].map(({ name }) => name))];
}

/** Bun installs a dev dependency in production if it is a peer too. */
function joinWithDev(dev: LockEdge, other: LockEdge): void {
  if (other.isShadowed) other.to = dev.to;
}

/** Bun lays out the tree anew for production, and a peer may then get any locked version that it admits. */
function addAlternatives(nodes: readonly LockNode[]): void {
  const byName = groupBy(nodes, ({ name }) => name);
  for (const { edges } of nodes)
    for (const edge of edges) {
      const { name, spec, kind, to } = edge;
      if (kind === Kind.peer && to)
        edge.alternatives =
          byName.get(name)?.filter((copy) => copy.version !== to.version && admits(name, spec, copy)) ?? [];
    }
}

async function read(text: string, manifests: Manifests | undefined): Promise<Recorded> {
  const lock = await parse(text);
  if (!isRecord(lock) || !('lockfileVersion' in lock)) throw new Unreadable('this is not a Bun lockfile');
  if (!isRecord(lock.packages)) checkHasNoPackages(lock, 'packages', OTHER_MEMBERS);
  const workspaces = new Map(
    entriesOf(lock.workspaces).map(([path, entry]) => [path, readWorkspace(path, entry)]),
  );
  const roots = [...workspaces.values()];
  const nodes = [...roots];
  const placements = new Placements();
  for (const [key, entry] of entriesOf(lock.packages)) {
    if (!Array.isArray(entry) || typeof entry[0] !== 'string')
      throw new Unreadable(`the entry ${quoted(key)} is not a list that starts with a package`);
    const [name, spec = ''] = splitName(entry[0]);
    const [, path] = /^(?:workspace|root):(.*)/.exec(spec) ?? [];
    const node =
      path === undefined ? readPackage(key, name, spec, entry) : workspaces.get(normalisePath(path));
    if (node && path === undefined) nodes.push(node);
    const [, holder = '', folder = key] = /^(?:(.*?)\/)??((?:@[^/]*\/)?[^/]*)$/.exec(key) ?? [];
    if (node) placements.at(holder).add(folder, node);
  }
  // A workspace is installed under its name.
  const place = (node: LockNode): Placement =>
    placements.at(node.key === node.path && node.path !== '' ? node.name : node.key);
  for (const node of nodes) place(node).link(node);
  addAlternatives(nodes);
  for (const pair of roots.flatMap(pairWithDev)) joinWithDev(...pair);
  for (const node of nodes) if (!node.isLocal) node.unseenBundle = findUnseenBundle(node);

  const settings = await manifests?.readSettings(bun);
  const catalogs = new Map([...readCatalogs(lock), ...(settings?.catalogs ?? [])]);
  for (const { edges } of roots)
    for (const edge of edges) edge.spec = expandCatalog(catalogs, edge.name, edge.spec);
  // The releases of Bun that write versions 0 and 1 ignore an override with a parent or a range.
  const isKnown = ({ parents, target }: Override): boolean =>
    Number(lock.lockfileVersion) >= 2 || (parents.length === 0 && target.range === undefined);
  return {
    graph: { roots, nodes, records: 'ranges' },
    manager: 'bun',
    overrides: settings?.overrides?.filter(isKnown),
    recordedOverrides: expandCatalogsIn(parseBunOverrides(lock.overrides), readCatalogs(lock)).filter(
      isKnown,
    ),
    rules: {
      catalogs,
      find: (from, name) => place(from).find(name),
      isPlaced: true,
      joinWithDev,
      mustLock: ({ kind }) => kind === Kind.optional || kind === Kind.peer,
    },
  };
}

export const bunLock: ProjectFormat = {
  name: 'bun-lock',
  files: ['bun.lock'],
  detect,
  findWorkspaces: (manifests) => manifests.findWorkspaces(),
  read,
};
