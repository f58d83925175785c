// The one shape that every lockfile and SBOM is read into. Versions, edges, paths, and whether the file is
// whole are all functions of it.

import { Kind } from '../kernel/rows.js';
import { findBrokenList, listDeclared, type Precedence } from '../npm/manifest.js';
import { identify, isFolder, isFromElsewhere, type Release } from './address.js';

/** One installed copy of a package, or one of the project's own folders. */
export interface LockNode {
  name: string;
  version: string | undefined;
  /** What the file calls its entry. */
  readonly key: string;
  /** The project, a workspace or a linked folder: it has dependencies, but is no published version. */
  readonly isLocal: boolean;
  /** For a local one whose dependencies the file locks: its folder, from the project's, which is the empty path. */
  path: string | undefined;
  /** Where the file leaves in doubt which release this is: the others, which count too. */
  twins: readonly Release[] | undefined;
  /** Whether only dev dependencies lead to it, if the file says. */
  isDev: boolean | undefined;
  /** Where the file says that it is downloaded from, if it says. Some formats have a version or a spec here. */
  address: string | undefined;
  /** Whether its address is one of git, or of a file. */
  isFromElsewhere: boolean;
  /** Whether it comes inside another package's tarball, so that no range decides about it. */
  isBundled: boolean;
  /** The packages that it bundles, if the file does not show their versions; `all` if not their names either. */
  unseenBundle: readonly string[] | 'all' | undefined;
  /** The package whose own npm-shrinkwrap.json fixes its version. */
  shrinkwrappedBy: LockNode | undefined;
  /** Whether something may ask for it that has no edge in the graph. */
  hasUnknownAsker: boolean;
  /** Whether one of its lists of dependencies is no object. */
  hasBrokenList: boolean;
  edges: LockEdge[];
}

export interface LockEdge {
  /** As it was declared, which for an alias is not the name of `to`. */
  readonly name: string;
  /** Undefined if the file does not record it. A catalog or a patch gives the range that it stands for. */
  spec: string | undefined;
  /** Whether the spec was no string, and stands here as JSON. */
  readonly hasOddSpec?: boolean;
  /** One of `Kind`. Undefined if the file does not tell dev from prod. */
  kind: number | undefined;
  /** Whether another list of the same manifest has the name too, and wins. Such an edge is not linked by itself. */
  readonly isShadowed?: boolean;
  /** Whether it comes from Deno's imports, and so stands beside any that a package.json has under the same name. */
  readonly isImport?: boolean;
  to: LockNode | undefined;
  /** Other copies that a production install may give it, where its tree differs from the whole one. */
  alternatives?: readonly LockNode[];
  /** Whether the file lacks something if the edge leads nowhere. */
  isRequired: boolean;
}

export interface LockGraph {
  /** The project and its workspaces. They are among the nodes. */
  readonly roots: LockNode[];
  /** In the order of the file. */
  readonly nodes: LockNode[];
  /** What the file records of the dependencies of published packages. */
  readonly records: 'ranges' | 'picks' | 'nothing';
}

function makeNode(key: string, name: string, version: string | undefined, isLocal: boolean): LockNode {
  return {
    name,
    version,
    key,
    isLocal,
    path: undefined,
    twins: undefined,
    isDev: undefined,
    address: undefined,
    isFromElsewhere: false,
    isBundled: false,
    unseenBundle: undefined,
    shrinkwrappedBy: undefined,
    hasUnknownAsker: false,
    hasBrokenList: false,
    edges: [],
  };
}

/** What is no string stands as JSON would write it, and so makes a bad row or an invalid edge. */
const asText = (value: unknown): string | undefined =>
  typeof value === 'string' ? value : value === null ? undefined : JSON.stringify(value);

export function makeLocal(key: string, name: string, version: unknown, path?: string): LockNode {
  const node = makeNode(key, name, asText(version), true);
  node.path = path;
  return node;
}

/** An entry counts as what it installs from `address`, whatever it is called. */
export function makePackage(key: string, name: string, version: unknown, address?: unknown): LockNode {
  const node = makeNode(key, name, asText(version), false);
  if (typeof address !== 'string') return node;
  node.address = address;
  node.isFromElsewhere = isFromElsewhere(address);
  const releases = identify(node, address);
  if (releases === undefined) return node;
  ({ name: node.name, version: node.version } = releases[0]);
  if (releases.length > 1) node.twins = releases.slice(1);
  return node;
}

/** An edge that the file records as the copy that was picked for it. */
export function makePickedEdge(name: string, kind: number | undefined, to: LockNode | undefined): LockEdge {
  return { name, spec: undefined, kind, to, isRequired: true };
}

/** A folder or a package of JSR need have no entry. A name that starts with `//` is a comment. */
export const needsEntry = (name: string, spec: string): boolean =>
  name[0] !== '/' && (spec[0] === '^' || !(isFolder(spec) || /^(?:jsr:|~?\/)/.test(spec)));

/** Gives a node the edges that a manifest, or an entry of that shape, declares. They lead nowhere yet. */
export function declareEdges(
  node: LockNode,
  manifest: Record<string, unknown>,
  precedence: Precedence,
): void {
  const bundled = manifest.bundleDependencies ?? manifest.bundledDependencies;
  node.hasBrokenList = findBrokenList(manifest) !== undefined;
  node.edges = listDeclared(manifest, precedence).map(({ name, spec, kind, isShadowed }) => ({
    name,
    spec: typeof spec === 'string' ? spec : JSON.stringify(spec),
    hasOddSpec: typeof spec !== 'string',
    kind,
    isShadowed,
    to: undefined,
    isRequired:
      (kind === Kind.prod || kind === Kind.dev) &&
      !isShadowed &&
      typeof spec === 'string' &&
      needsEntry(name, spec) &&
      // npm records what a package bundles only if it has unpacked that package.
      (node.isLocal || !(Array.isArray(bundled) && bundled.includes(name))),
  }));
}

/** Each dev dependency, with each other edge that has its name. */
export const pairWithDev = ({ edges }: LockNode): (readonly [dev: LockEdge, other: LockEdge])[] =>
  edges.flatMap((dev) =>
    dev.kind === Kind.dev
      ? edges
          .filter((other) => other !== dev && other.name === dev.name)
          .map((other) => [dev, other] as const)
      : [],
  );

/** Each `name@version` that the project installs, once, with the first of its copies. */
export function visitReleases(
  { nodes }: LockGraph,
  visit: (release: Release, node: LockNode) => void,
  visitLocal?: (node: LockNode) => void,
): void {
  const firsts = new Map<string, string | undefined>();
  const later = new Set<string>();
  function visitOnce(release: Release, node: LockNode): void {
    const { name, version } = release;
    // Most names come once, and need no key to be built.
    if (!firsts.has(name)) firsts.set(name, version);
    else if (firsts.get(name) === version || later.size === later.add(`${name}@${version}`).size) return;
    visit(release, node);
  }
  for (const node of nodes) {
    if (node.isLocal) visitLocal?.(node);
    else visitOnce(node, node);
    if (node.twins) for (const twin of node.twins) visitOnce(twin, node);
  }
}
