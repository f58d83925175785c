// The tree of a version 1 lockfile, or of `npm ls --json`. Its keys are the names of folders.

import { join } from 'node:path';
import { Kind } from '../../kernel/rows.js';
import { NPM_PRECEDENCE } from '../../npm/manifest.js';
import { splitName } from '../../npm/spec.js';
import { quoted } from '../../source/errors.js';
import { entriesOf } from '../../source/json.js';
import type { Unread } from '../../source/unread.js';
import { isFolder, parseAlias } from '../address.js';
import { admits } from '../check.js';
import { type Recorded, requireEntry } from '../format.js';
import {
  declareEdges,
  type LockGraph,
  type LockNode,
  makeLocal,
  makePackage,
  makePickedEdge,
} from '../graph.js';
import { MANIFEST, type Manifests } from '../manifests.js';
import { normalisePath } from '../workspaces.js';
import type { Placed } from './npm-paths.js';
import { Placement } from './placement.js';

interface Nested {
  readonly folder: string;
  readonly entry: Record<string, unknown>;
  /** The index of the entry that holds it, or -1. */
  readonly holder: number;
}

/** Few projects have this many dependencies of which none has one of its own. */
const MANY_LEAVES = 8;

/** Each entry before those that it holds. */
function flatten(dependencies: unknown): Nested[] {
  const all: Nested[] = [];
  // A stack, since the tree may be deeper than the call stack.
  const left: Nested[] = [];
  const push = (members: unknown, holder: number): void => {
    for (const [folder, value] of entriesOf(members).reverse())
      left.push({ folder, entry: requireEntry(folder, value), holder });
  };
  push(dependencies, -1);
  for (let next = left.pop(); next; next = left.pop()) push(next.entry.dependencies, all.push(next) - 1);
  return all;
}

function readNode({ folder, entry }: Nested): LockNode {
  // A lockfile has the spec in place of the version, unless it is the registry's package of that name.
  const spec = String(entry.version);
  const address = typeof entry.resolved === 'string' ? entry.resolved : spec;
  const from = typeof entry.from === 'string' ? (splitName(entry.from)[1] ?? '') : '';
  const alias = parseAlias(spec);
  const name = (alias ?? parseAlias(from))?.name ?? (typeof entry.name === 'string' ? entry.name : folder);
  if (!isFolder(spec) && !isFolder(address))
    return makePackage(folder, name, alias ? alias.version : entry.version, address);
  const path = spec.startsWith('file:') ? normalisePath(spec.slice('file:'.length)) : undefined;
  return makeLocal(folder, name, entry.version, path);
}

/** The file does not have the project's own dependencies. */
export function readLockedTree(dependencies: unknown): Placed {
  const nested = flatten(dependencies);
  const top = new Placement();
  const placements: Placement[] = [];
  const nodes = nested.map((each) => {
    const { folder, entry, holder } = each;
    const node = readNode(each);
    node.isDev = entry.dev === true;
    node.isBundled = entry.bundled === true;
    declareEdges(node, { dependencies: entry.requires }, NPM_PRECEDENCE);
    if (entry.optional) for (const edge of node.edges) edge.isRequired = false;
    const placement = placements[holder] ?? top;
    placement.add(folder, node);
    placements.push(new Placement(placement));
    return node;
  });
  for (const [index, node] of nodes.entries()) placements[index].link(node);
  const locals = new Map(nodes.flatMap((node, index) => (node.isLocal ? [[node, placements[index]]] : [])));
  return { roots: [], nodes, records: 'ranges', find: (from, name) => (locals.get(from) ?? top).find(name) };
}

/** Each entry is an edge of the one that holds it. */
export function readListedTree(listing: Record<string, unknown>): Recorded {
  const nested = flatten(listing.dependencies);
  const root = makeLocal('', String(listing.name ?? ''), listing.version);
  const nodes = [root];
  const identify = ({ folder, entry }: Nested): string => `${folder}@${entry.version}`;
  const addressed = new Set(nested.filter(({ entry }) => 'resolved' in entry).map(identify));
  const firsts = new Map<string, LockNode>();
  const own = nested.map((each) => {
    const { entry } = each;
    // Where npm meets a package again it leaves out the address, so an alias would pass for its folder.
    const isRepeat = !('resolved' in entry || 'overridden' in entry) && addressed.has(identify(each));
    const isAbsent =
      Object.keys(entry).length === 0 || ((entry.missing || entry.peerMissing) && !entry.version);
    if (isRepeat || isAbsent) return undefined;
    const node = readNode(each);
    nodes.push(node);
    if (!firsts.has(identify(each))) firsts.set(identify(each), node);
    return node;
  });
  const targets = nested.map((each, index) => own[index] ?? firsts.get(identify(each)));
  for (const [index, { folder, entry, holder }] of nested.entries()) {
    const from = holder < 0 ? root : targets[holder];
    // An optional dependency that is not installed has no fields.
    if (Object.keys(entry).length > 0)
      from?.edges.push(makePickedEdge(folder, from.isLocal ? undefined : Kind.prod, targets[index]));
  }
  const isShallow =
    nested.length >= MANY_LEAVES &&
    nested.every(({ holder }) => holder < 0) &&
    'overridden' in nested[0].entry;
  const gaps = isShallow
    ? [{ reason: 'this tree is one level deep; `npm ls` lists the rest only with --all' }]
    : [];
  return { graph: { roots: [root], nodes, records: 'picks' }, gaps };
}

/** A listing stands in for a lockfile only if it is of the project beside it, and has all that the project asks for. */
export async function checkListing({ roots: [root] }: LockGraph, manifests: Manifests): Promise<Unread[]> {
  const manifest = (await manifests.read(MANIFEST)) ?? {};
  const project = makeLocal('', String(manifest.name ?? root.name), undefined);
  declareEdges(project, manifest, NPM_PRECEDENCE);
  const isOfAnother = root.name !== '' && root.name !== project.name;
  const missing = project.edges.find(
    ({ name, spec, isRequired }) =>
      isRequired &&
      (isOfAnother ||
        !root.edges.some(({ to, ...edge }) => edge.name === name && to && admits(name, spec, to))),
  );
  if (missing === undefined) return [];
  const fault = isOfAnother
    ? `is of ${quoted(root.name)}`
    : `lacks ${quoted(`${missing.name}@${missing.spec}`)}`;
  const reason = `this project has no lockfile, and the list of packages beside it ${fault}`;
  return [{ source: join(manifests.base, MANIFEST), reason, isUnlocked: true }];
}
