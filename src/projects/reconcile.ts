// A lockfile may lack its project's own dependencies, or their kinds, or be older than they are. So where a
// manifest is at hand, it says what its folder asks for, and the lockfile says what that leads to.

import { basename, resolve } from 'node:path';
import { Kind } from '../kernel/rows.js';
import { expandCatalog } from '../managers/catalogs.js';
import type { Precedence } from '../npm/manifest.js';
import { parseAlias, unwrapSpec } from './address.js';
import { admits } from './check.js';
import type { ManifestRules } from './format.js';
import {
  declareEdges,
  type LockEdge,
  type LockGraph,
  type LockNode,
  makeLocal,
  needsEntry,
  pairWithDev,
} from './graph.js';
import { MANIFEST, type Manifests } from './manifests.js';

interface Rules extends ManifestRules {
  readonly precedence: Precedence;
  /** Their paths. */
  readonly workspaces: readonly string[];
}

/** Gives each of the project's folders that has a manifest a node, and returns those. */
async function placeManifests(
  { roots, nodes }: LockGraph,
  manifests: Manifests,
  { workspaces, ignoresInnerLockfiles }: Rules,
): Promise<Map<LockNode, Record<string, unknown>>> {
  const byPath = new Map(
    nodes.filter(({ path }) => path !== undefined).map((node) => [node.path as string, node]),
  );
  const rootPaths = new Set(['', ...workspaces]);
  const known = new Set(roots);
  const placed = new Map<LockNode, Record<string, unknown>>();
  const added: LockNode[] = [];
  for (const path of new Set([...rootPaths, ...byPath.keys()])) {
    const manifest = await manifests.read(path, MANIFEST);
    if (manifest === undefined) continue;
    // A workspace that the file does not know may have a lockfile of its own.
    const isUnknown = path !== '' && !byPath.has(path);
    if (isUnknown && !ignoresInnerLockfiles && manifests.findLockfiles(path).length > 0) continue;
    const node = byPath.get(path) ?? makeLocal(path, '', undefined, path);
    if (!byPath.has(path)) added.push(node);
    if (rootPaths.has(path) && !known.has(node)) roots.push(node);
    if (typeof manifest.name === 'string' && manifest.name !== '') node.name = manifest.name;
    node.name ||= basename(resolve(manifests.base, path));
    if (typeof manifest.version === 'string') node.version ??= manifest.version;
    placed.set(node, manifest);
  }
  nodes.unshift(...added);
  return placed;
}

/** The first that the edge admits, or else the first. */
const choose = (edge: LockEdge, copies: readonly LockNode[]): LockNode | undefined =>
  copies.find((copy) => admits(edge.name, edge.spec, copy)) ?? copies[0];

export async function reconcile(graph: LockGraph, manifests: Manifests, rules: Rules): Promise<void> {
  const { precedence, catalogs = new Map(), find, isPlaced } = rules;
  const placed = await placeManifests(graph, manifests, rules);
  if (placed.size === 0) return;
  const roots = new Set(graph.roots);
  const members = new Map(graph.roots.map((root) => [root.name, root]));

  function link(node: LockNode, edge: LockEdge, recorded: readonly LockEdge[]): void {
    const written = expandCatalog(catalogs, edge.name, edge.spec);
    edge.spec = written && unwrapSpec(written);
    if (roots.has(node) && rules.mustLock(edge)) edge.isRequired = needsEntry(edge.name, edge.spec ?? '');
    const real = parseAlias(edge.spec ?? '')?.name ?? edge.name;
    const same = recorded.filter(
      ({ name, isShadowed }) => !isShadowed && (name === edge.name || name === real),
    );
    edge.to =
      find?.(node, edge.name, written ?? '') ??
      choose(
        edge,
        same.flatMap(({ to }) => to ?? []),
      ) ??
      members.get(real);
    // The reader knows which of its edges need no entry, such as one on a runtime.
    if (same.length > 0) edge.isRequired = same.some(({ isRequired }) => isRequired);
    else if (edge.kind === Kind.dev && !roots.has(node)) edge.isRequired = false;
    else if (edge.to === undefined && edge.isRequired && !isPlaced)
      edge.to = choose(
        edge,
        graph.nodes.filter(({ name }) => name === real),
      );
  }

  for (const [node, manifest] of placed) {
    const recorded = node.edges;
    declareEdges(node, manifest, precedence);
    for (const edge of node.edges) if (!edge.isShadowed) link(node, edge, recorded);
    if (rules.joinWithDev && roots.has(node))
      for (const pair of pairWithDev(node)) rules.joinWithDev(...pair, node);
    // What the file locks beyond the manifest is installed until the file is written again.
    const names = new Set(node.edges.flatMap(({ name, to }) => [name, to?.name]));
    for (const edge of recorded) if (edge.isImport || !names.has(edge.name)) node.edges.push(edge);
  }

  // Classic Yarn has no entries for workspaces, although packages may ask for them.
  for (const { edges } of graph.nodes)
    for (const edge of edges) if (edge.isRequired && !edge.to && !isPlaced) edge.to = members.get(edge.name);

  const loose = [...placed.keys()].flatMap(({ edges }) =>
    edges.filter(({ to, isRequired }) => isRequired && !to),
  );
  const siblings = loose.length > 0 ? await manifests.findSiblings() : undefined;
  for (const edge of loose) if (siblings?.has(edge.name)) edge.isRequired = false;
}
