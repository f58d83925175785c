// What the planner needs of a project. It is flat, plain data, since it is made on whichever thread reads the project.

import { dirname, resolve } from 'node:path';
import { Kind } from '../../kernel/rows.js';
import { MANAGERS } from '../../managers/all.js';
import type { SettingsFiles } from '../../managers/commands.js';
import type { ManagerName } from '../../managers/manager.js';
import { DEPENDENCY_LISTS } from '../../npm/manifest.js';
import type { Override, ParentChain } from '../../npm/override.js';
import { readSpec } from '../../npm/spec.js';
import { unwrapSpec } from '../../projects/address.js';
import type { LockEdge, LockNode } from '../../projects/graph.js';
import { MANIFEST } from '../../projects/manifests.js';
import { ParentChains } from '../../projects/parents.js';
import type { Project } from '../../projects/read.js';
import { isRecord } from '../../source/json.js';

/** Where the range of a direct dependency is written: in these lists of a folder's manifest, or in a catalog. */
export type Declaration =
  { readonly folder: string; readonly lists: readonly string[] } | { readonly catalog: string };

export interface OutlineEdge {
  readonly name: string;
  readonly spec: string | undefined;
  readonly isPeer: boolean;
  /** Its place among the nodes. */
  readonly to: number;
  /** Whether no range decides about the copy: it is bundled, shrinkwrapped, a folder, or from git or a file. */
  readonly isFixed: boolean;
  /** The ways to it that the project's overrides may tell apart. */
  readonly chains: readonly ParentChain[];
  /** Missing unless it is a direct dependency whose range a command can replace. */
  readonly declaration: Declaration | undefined;
}

export interface OutlineNode
  extends Pick<LockNode, 'name' | 'version' | 'path' | 'isLocal' | 'hasUnknownAsker'> {
  /** Whether it is the project or a workspace. */
  readonly isRoot: boolean;
  readonly edges: readonly OutlineEdge[];
}

export interface Outline {
  readonly manager: ManagerName;
  readonly files: SettingsFiles;
  readonly overrides: readonly Override[];
  readonly nodes: readonly OutlineNode[];
}

/** A project that gets no plan, with the reason as a sentence. */
export interface Unplannable {
  readonly manager: ManagerName | undefined;
  readonly obstacle: string;
}

function findDeclaration(
  folder: string,
  manifest: Record<string, unknown>,
  name: string,
): Declaration | undefined {
  const found = DEPENDENCY_LISTS.flatMap(([list, kind]) => {
    const specs = manifest[list];
    const spec = kind !== Kind.peer && isRecord(specs) ? specs[name] : undefined;
    return typeof spec === 'string' ? [{ list, spec }] : [];
  });
  const catalog = /^catalog:([\w.-]*)$/.exec(found[0]?.spec ?? '')?.[1];
  if (catalog !== undefined) return { catalog: catalog || 'default' };
  const isPlain = found.length > 0 && found.every(({ spec }) => readSpec(spec).kind === 'range');
  return isPlain ? { folder, lists: found.map(({ list }) => list) } : undefined;
}

export async function outlineProject(file: string, project: Project): Promise<Outline | Unplannable> {
  const { graph, manager, manifests, overrides, gaps } = project;
  const refuse = (obstacle: string): Unplannable => ({ manager, obstacle });
  if (manager === undefined) return refuse("A plan needs the project's lockfile.");
  const { editing } = MANAGERS[manager];
  if (editing === undefined) return refuse('No commands are known to work for this package manager.');
  if (
    !overrides ||
    !(await manifests?.read(MANIFEST)) ||
    !manifests ||
    resolve(manifests.base) !== resolve(dirname(file))
  )
    return refuse("A plan needs the lockfile under its usual name, beside the project's package.json.");
  if (gaps.length > 0)
    return refuse(
      'The lockfile does not account for the whole project, so an install cannot be foreseen. See the warning about it.',
    );

  const files: Record<string, SettingsFiles[string]> = {};
  for (const name of editing.settingsFiles) files[name] = await manifests.read(name);
  const own = new Map<LockNode, Record<string, unknown>>();
  for (const root of graph.roots) own.set(root, (await manifests.read(root.path ?? '', MANIFEST)) ?? {});
  const places = new Map(graph.nodes.map((node, place) => [node, place]));
  const parents = new ParentChains(graph, overrides);

  function outlineEdge(from: LockNode, { name, spec, kind, to }: LockEdge): OutlineEdge | [] {
    const place = to && places.get(to);
    if (to === undefined || place === undefined) return [];
    const manifest = own.get(from);
    // pnpm locks its own plugins as dependencies that no manifest has, and its commands refuse them.
    const isUndeclared =
      manifest && !DEPENDENCY_LISTS.some(([list]) => isRecord(manifest[list]) && name in manifest[list]);
    return {
      name,
      spec: spec && unwrapSpec(spec),
      isPeer: kind === Kind.peer || kind === Kind.optionalPeer,
      to: place,
      isFixed:
        isUndeclared || to.isBundled || to.shrinkwrappedBy !== undefined || to.isLocal || to.isFromElsewhere,
      chains: parents.list(from, name),
      declaration: manifest && findDeclaration(from.path ?? '', manifest, name),
    };
  }
  const nodes = graph.nodes.map((node) => {
    const { name, version, path, isLocal, hasUnknownAsker } = node;
    const edges = node.edges.flatMap((edge) => outlineEdge(node, edge));
    return { name, version, path, isLocal, hasUnknownAsker, isRoot: own.has(node), edges };
  });
  return { manager, files, overrides, nodes };
}
