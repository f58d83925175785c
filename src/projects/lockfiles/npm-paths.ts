// The `packages` of an npm lockfile, which are keyed by where they are installed.

import { Kind } from '../../kernel/rows.js';
import { NPM_PRECEDENCE } from '../../npm/manifest.js';
import { isFolder, parseRegistryTarball } from '../address.js';
import { type ManifestRules, requireEntry } from '../format.js';
import {
  declareEdges,
  type LockEdge,
  type LockGraph,
  type LockNode,
  makeLocal,
  makePackage,
} from '../graph.js';
import { compilePatterns, listPatterns } from '../workspaces.js';
import { Placements } from './placement.js';

const MODULES = 'node_modules/';

export type Placed = LockGraph & Pick<ManifestRules, 'find'>;

/** The path of the package or folder whose `node_modules` holds this one, and its name there. */
function splitPath(path: string): [holder: string | undefined, folder: string] {
  const inner = path.lastIndexOf(`/${MODULES}`);
  if (inner >= 0) return [path.slice(0, inner), path.slice(inner + 1 + MODULES.length)];
  return path.startsWith(MODULES)
    ? ['', path.slice(MODULES.length)]
    : [undefined, path.slice(path.lastIndexOf('/') + 1)];
}

function readEntry(
  path: string,
  entry: Record<string, unknown>,
  folder: string,
  isInstalled: boolean,
): LockNode {
  // `name` is there when it is not the folder's, as for an alias.
  const name = typeof entry.name === 'string' ? entry.name : folder;
  const address = String(entry.resolved);
  const isLocal = isInstalled ? isFolder(address) : parseRegistryTarball(address) === undefined;
  // npm installs nothing for a folder outside the project, nor for what nothing asks for.
  const isLocked = !(entry.extraneous || path.startsWith('..'));
  const node = isLocal
    ? makeLocal(path, name, entry.version, isLocked && !isInstalled ? path : undefined)
    : makePackage(path, name, entry.version, entry.resolved);
  node.isDev = entry.dev === true;
  // What the project itself bundles is installed as usual.
  node.isBundled = entry.inBundle === true && entry.resolved === undefined;
  declareEdges(node, entry, NPM_PRECEDENCE);
  if (!isLocked) for (const edge of node.edges) edge.isRequired = false;
  return node;
}

/** npm records what a package bundles only if it has unpacked that package. */
function findUnseenBundle(
  node: LockNode,
  { bundleDependencies: bundled }: Record<string, unknown>,
): string[] | undefined {
  if (node.isLocal || !Array.isArray(bundled)) return undefined;
  // A copy further up belongs to another package.
  const isSeen = ({ name, to }: LockEdge): boolean =>
    node.isBundled || to?.key === `${node.key}/${MODULES}${name}`;
  const unseen = node.edges.filter(
    (edge) => bundled.includes(edge.name) && !edge.isShadowed && !isSeen(edge),
  );
  return unseen.length > 0 ? unseen.map(({ name }) => name) : undefined;
}

/** The project itself has the empty path, and takes the name `project` if it has none. */
export async function readPaths(entries: Record<string, unknown>, project: string): Promise<Placed> {
  const isWorkspace = await compilePatterns(listPatterns(requireEntry('', entries[''] ?? {}).workspaces));
  const placements = new Placements();
  const nodes: LockNode[] = [];
  const roots: LockNode[] = [];
  const links: [holder: string, folder: string, target: string][] = [];
  const shrinkwrapped: LockNode[] = [];
  for (const path of Object.keys(entries)) {
    const entry = requireEntry(path, entries[path]);
    const [holder, folder] = splitPath(path);
    if (entry.link === true) {
      links.push([holder ?? '', folder, String(entry.resolved)]);
      continue;
    }
    // So npm writes an optional package that it did not install.
    if (entry.optional === true && entry.version === undefined && entry.resolved === undefined) continue;
    const node = readEntry(path, entry, folder || project, holder !== undefined);
    nodes.push(node);
    if (entry.hasShrinkwrap === true && !node.isLocal) shrinkwrapped.push(node);
    if (holder !== undefined) placements.at(holder).add(folder, node);
    if (node.path !== undefined && (path === '' || isWorkspace(path))) roots.push(node);
    else for (const edge of node.edges) if (edge.kind === Kind.dev) edge.isRequired = false;
  }
  const byPath = new Map(links.length > 0 ? nodes.map((node) => [node.key, node]) : []);
  for (const [holder, folder, target] of links) {
    const node =
      byPath.get(target) ?? (target.includes(MODULES) ? undefined : makeLocal(target, folder, undefined));
    if (node) placements.at(holder).add(folder, node);
  }
  for (const node of nodes) {
    if (node.edges.length > 0) placements.at(node.key).link(node);
    node.unseenBundle = findUnseenBundle(node, requireEntry(node.key, entries[node.key]));
    node.shrinkwrappedBy = shrinkwrapped.find(({ key }) => node.key.startsWith(`${key}/`));
  }
  return { roots, nodes, records: 'ranges', find: (from, name) => placements.at(from.key).find(name) };
}
