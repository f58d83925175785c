// The packages that a fetch starts from: those that projects declare or lock, and those that are named.

import { addToGroup, getOrAdd } from '../npm/groups.js';
import { isPackageName, readSpec, readWanted, splitName } from '../npm/spec.js';
import type { LockGraph, LockNode } from '../projects/graph.js';
import { successor } from '../range/order.js';
import { EVERY_VERSION, fromSpan, unite, type VersionSet } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { quoted } from '../source/errors.js';
import type { Unread } from '../source/unread.js';
import { type RoutedWant, readWant, type Want } from './frontier.js';
import { findProject } from './places.js';
import type { Router } from './router.js';
import type { Routers } from './routers.js';

/** In the keys of lockfiles that record no specs. */
const NOT_FROM_REGISTRY = /:\/\/|(?:^|@)(?:git(?:\+\w+|hub)?|file|link):|^github\.com\//;

/** pnpm's key for a package from a registry that its spec names, as in `ink@work:1.0.0`. */
const FROM_NAMED_REGISTRY = /.@(?!npm:)[a-z][\w.-]*:\d+\.\d+\.\d/;

/** `NAME` for every version, or `NAME@RANGE`, or `NAME@TAG`. */
export function parseNamed(text: string): Want | undefined {
  const [name, spec] = splitName(text);
  if (!isPackageName(name) || /^[-*]/.test(name)) return undefined;
  if (spec === undefined) return { name, versions: EVERY_VERSION };
  const want = readWant(name, spec);
  return want?.name === name && (!want.versions || readWanted(spec)) ? want : undefined;
}

/** A direct dependency counts with every release from the locked one on, which is where an upgrade is looked for. */
function findVersions({ version = '' }: LockNode, isDirect: boolean): VersionSet {
  const point = readPoint(version);
  if (point === undefined) return EVERY_VERSION;
  const locked = fromSpan(point, successor(point));
  return isDirect ? unite([locked, { ...fromSpan(point, undefined), prereleases: [] }]) : locked;
}

/** Those of one folder. */
class ProjectSeeds {
  /** Declared or locked names that no package could have. */
  readonly badNames = new Set<string>();
  /** Known to be on a registry, whatever they are called. */
  readonly certain = new Set<Want>();
  readonly declared = new Set<Want>();
  readonly locals = new Set<string>();
  /** All projects share their wants, by `name@spec` or `name version`, since most have many in common. */
  readonly #known: Map<string, Want>;

  constructor(known: Map<string, Want>) {
    this.#known = known;
  }

  addDeclared(name: string, spec: string): void {
    const key = `${name}@${spec}`;
    if (name.startsWith('//')) return;
    const want = this.#known.get(key) ?? readWant(name, spec);
    if (want === undefined && readSpec(spec).kind === 'not-registry' && !spec.startsWith('catalog:')) return;
    // A range that cannot be read may mean any version.
    if (isPackageName(want?.name ?? name))
      this.declared.add(getOrAdd(this.#known, key, () => want ?? { name, versions: EVERY_VERSION }));
    else this.badNames.add(name);
  }

  addGraph({ roots, nodes }: LockGraph): void {
    const directs = new Set(roots.flatMap(({ edges }) => edges.map(({ to }) => to)));
    const isAskedOfRegistry = new Map<LockNode, boolean>();
    for (const node of nodes) {
      if (node.isLocal && node.path !== '') this.locals.add(node.name);
      for (const { name, spec, to, isShadowed } of node.edges) {
        if (node.isLocal && spec !== undefined && !isShadowed && !to?.isLocal) this.addDeclared(name, spec);
        if (to?.isLocal) this.locals.add(to.name);
        else if (to && !isAskedOfRegistry.get(to))
          isAskedOfRegistry.set(to, spec === undefined || readSpec(spec).kind !== 'not-registry');
      }
    }
    for (const node of nodes) {
      if (
        node.isLocal ||
        node.isFromElsewhere ||
        node.isBundled ||
        FROM_NAMED_REGISTRY.test(node.key) ||
        isAskedOfRegistry.get(node) === false ||
        NOT_FROM_REGISTRY.test(node.key.replace(/^pkg:.*/, ''))
      )
        continue;
      const { name, version = '' } = node;
      const isDirect = directs.has(node);
      const make = (): Want => ({
        name,
        versions: findVersions(node, isDirect),
        locked: readPoint(version) && version,
      });
      if (isPackageName(name))
        this.certain.add(getOrAdd(this.#known, `${name} ${version} ${isDirect}`, make));
      else this.badNames.add(name);
    }
  }
}

export class Seeds {
  /** Those that were given by name, or in lists. */
  readonly named: (readonly Want[])[] = [];
  readonly #known = new Map<string, Want>();
  readonly #projects = new Map<string, ProjectSeeds>();

  /** `folder` is an absolute path. */
  at(folder: string): ProjectSeeds {
    return getOrAdd(this.#projects, folder, () => new ProjectSeeds(this.#known));
  }

  get unread(): Unread[] {
    return [...this.#projects.values()]
      .flatMap(({ badNames }) => [...badNames])
      .map((name) => ({
        source: undefined,
        reason: `a project needs ${quoted(name)}, which is no package name`,
      }));
  }

  /** A workspace's name is not asked for, unless it is named, or some project has that package from a registry as well. */
  async route(routers: Routers): Promise<{ wants: RoutedWant[]; workspaces: Set<string> }> {
    const projects = [...this.#projects.values()];
    const named = this.named.flat();
    const workspaces = new Set(projects.flatMap(({ locals }) => [...locals]));
    for (const certain of [named, ...projects.map(({ certain }) => certain)])
      for (const { name } of certain) workspaces.delete(name);

    const byRouter = new Map<Router, Set<Want>>();
    for (const [folder, { certain, declared, locals }] of this.#projects) {
      const own = getOrAdd(byRouter, await routers.find(folder), () => new Set());
      for (const want of certain) own.add(want);
      for (const want of declared) if (!workspaces.has(want.name) && !locals.has(want.name)) own.add(want);
    }
    const wants = [...byRouter].flatMap(([router, own]) => [...own].map((want) => ({ ...want, router })));
    if (named.length === 0) return { wants, workspaces };

    // A named package is asked for as the projects that know it would ask, and else as the only project or the current one would.
    const current = await routers.find(findProject(process.cwd()));
    const all = [...new Set([...byRouter.keys(), current])];
    const askers = new Map<string, Router[]>();
    for (const { name, router } of wants) addToGroup(askers, name, router);
    for (const want of named) {
      const knowing = askers.get(want.name) ?? all.filter((router) => router.claims(want.name));
      const others = byRouter.size === 1 ? byRouter.keys() : [current];
      for (const router of new Set(knowing.length > 0 ? knowing : others)) wants.push({ ...want, router });
    }
    return { wants, workspaces };
  }
}
