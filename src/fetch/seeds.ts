// The packages that a fetch starts from: those that projects declare or lock, and those that are named.

import { isPackageName, readSpec, readWanted, splitName } from '../npm/spec.js';
import type { LockGraph, LockNode } from '../projects/graph.js';
import { successor } from '../range/order.js';
import { EVERY_VERSION, fromSpan, unite, type VersionSet } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { readWant, type Want } from './frontier.js';

/** In the keys of lockfiles that record no specs. */
const NOT_FROM_REGISTRY = /:\/\/|(?:^|@)(?:git(?:\+\w+|hub)?|file|link):|^github\.com\//;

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

export class Seeds {
  /** Declared or locked names that no package could have. */
  readonly badNames = new Set<string>();
  /** Known to be on a registry, whatever they are called. */
  readonly #certain = new Map<string, Want>();
  readonly #declared = new Map<string, Want>();
  readonly #locals = new Set<string>();

  addNamed(want: Want): void {
    this.#certain.set(String(this.#certain.size), want);
  }

  addWorkspace(name: string): void {
    this.#locals.add(name);
  }

  addDeclared(name: string, spec: string): void {
    const key = `${name}@${spec}`;
    if (this.#declared.has(key) || name.startsWith('//')) return;
    const want = readWant(name, spec);
    if (want === undefined && readSpec(spec).kind === 'not-registry' && !spec.startsWith('catalog:')) return;
    // A range that cannot be read may mean any version.
    if (isPackageName(want?.name ?? name)) this.#declared.set(key, want ?? { name, versions: EVERY_VERSION });
    else this.badNames.add(name);
  }

  addGraph({ roots, nodes }: LockGraph): void {
    const directs = new Set(roots.flatMap(({ edges }) => edges.map(({ to }) => to)));
    const isAskedOfRegistry = new Map<LockNode, boolean>();
    for (const node of nodes) {
      if (node.isLocal && node.path !== '') this.addWorkspace(node.name);
      for (const { name, spec, to, isShadowed } of node.edges) {
        if (node.isLocal && spec !== undefined && !isShadowed && !to?.isLocal) this.addDeclared(name, spec);
        if (to?.isLocal) this.addWorkspace(to.name);
        else if (to && !isAskedOfRegistry.get(to))
          isAskedOfRegistry.set(to, spec === undefined || readSpec(spec).kind !== 'not-registry');
      }
    }
    for (const node of nodes) {
      if (
        node.isLocal ||
        node.isFromElsewhere ||
        isAskedOfRegistry.get(node) === false ||
        NOT_FROM_REGISTRY.test(node.key.replace(/^pkg:.*/, ''))
      )
        continue;
      const versions = findVersions(node, directs.has(node));
      if (!isPackageName(node.name)) this.badNames.add(node.name);
      else
        this.#certain.set(`${node.name}@${node.version} ${directs.has(node)}`, { name: node.name, versions });
    }
  }

  /** A workspace's name is not asked for, unless some project has that package from a registry as well. */
  finish(): { wants: Want[]; workspaces: Set<string> } {
    const workspaces = new Set(this.#locals);
    for (const { name } of this.#certain.values()) workspaces.delete(name);
    const declared = [...this.#declared.values()].filter(({ name }) => !workspaces.has(name));
    return { wants: [...this.#certain.values(), ...declared], workspaces };
  }
}
