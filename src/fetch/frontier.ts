// Which packages are needed, as their documents come in.

import { Kind } from '../kernel/rows.js';
import { getOrAdd } from '../npm/groups.js';
import { listDeclared, NPM_PRECEDENCE } from '../npm/manifest.js';
import { isPackageName, readSpec } from '../npm/spec.js';
import { comparePoints, type Point } from '../range/order.js';
import { contains, type VersionSet } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { entriesOf, isRecord } from '../source/json.js';
import type { Document } from './document.js';
import type { Router } from './router.js';
import { Routes } from './routes.js';

/** A large company's projects lead to some tens of thousands. */
const MAX_PACKAGES = 200_000;
const FOLLOWED: readonly number[] = [Kind.prod, Kind.optional, Kind.peer];

/** Some versions of a package: a set of them, or those that a dist-tag may have pointed at, or both. */
export interface Want {
  readonly name: string;
  readonly versions?: VersionSet;
  readonly tag?: string | undefined;
  /** The version that a lockfile has, which the document should have too. */
  readonly locked?: string | undefined;
}

/** A want of one project. Whatever it leads to is asked for where that project would ask. */
export interface RoutedWant extends Want {
  readonly router: Router;
}

/** Undefined unless the dependency is on a registry's package. */
export function readWant(declared: string, text: string): Want | undefined {
  const spec = readSpec(text);
  const name = spec.alias ?? declared;
  if (!isPackageName(name)) return undefined;
  if (spec.kind === 'tag') return { name, tag: spec.text };
  // For "any version" npm takes the latest, even if that is a prerelease.
  return spec.kind === 'range'
    ? { name, versions: spec.versions, tag: /^\*?$/.test(spec.text) ? 'latest' : undefined }
    : undefined;
}

interface Dependency {
  readonly name: string;
  readonly spec: string;
  readonly followedFor: Set<Router>;
}

interface Release {
  readonly point: Point;
  readonly needs: readonly Dependency[];
}

interface Package {
  /** Until its document has come. */
  waiting: RoutedWant[] | undefined;
  tags: ReadonlyMap<string, unknown>;
  readonly locked: Set<string>;
  /** Those that have dependencies. */
  readonly releases: Release[];
  /** For each router, the releases that none of its wants has admitted yet. */
  readonly unfollowed: Map<Router, Release[]>;
}

export class FetchFrontier {
  /** The names to ask for, each once, in the order in which they turned up. */
  readonly queue: string[] = [];
  readonly routes = new Routes();
  readonly #packages = new Map<string, Package>();
  /** One for each name and spec, since most versions repeat those of others. */
  readonly #dependencies = new Map<string, Map<string, Dependency>>();
  readonly #workspaces: ReadonlySet<string>;
  readonly #follows: boolean;

  constructor(wants: RoutedWant[], workspaces: ReadonlySet<string>, follows: boolean) {
    this.#workspaces = workspaces;
    this.#follows = follows;
    this.#add([...wants]);
  }

  get size(): number {
    return this.#packages.size;
  }

  #find(name: string): Package {
    let known = this.#packages.get(name);
    if (known === undefined) {
      if (this.size === MAX_PACKAGES)
        throw new Error('this leads to more than the limit of 200,000 packages; try --no-follow');
      known = { waiting: [], tags: new Map(), locked: new Set(), releases: [], unfollowed: new Map() };
      this.#packages.set(name, known);
      this.queue.push(name);
    }
    return known;
  }

  #add(wants: RoutedWant[]): void {
    // An array's iterator also comes to what is added on the way.
    for (const want of wants) {
      const known = this.#find(want.name);
      const { router } = want;
      this.routes.add(want.name, router);
      if (want.locked !== undefined) known.locked.add(want.locked);
      // A document from one project's registry must not lead to requests at another's.
      if (known.waiting?.push(want) || this.routes.find(want.name) === undefined) continue;
      const tagged = want.tag === undefined ? undefined : readPoint(String(known.tags.get(want.tag)));
      const unfollowed = (known.unfollowed.get(router) ?? known.releases).filter(({ point, needs }) => {
        // At an earlier date, a tag stands for a lower version.
        const isWanted =
          (want.versions && contains(want.versions, point)) || (tagged && comparePoints(point, tagged) <= 0);
        for (const need of isWanted ? needs : []) {
          const next = need.followedFor.has(router) ? undefined : readWant(need.name, need.spec);
          need.followedFor.add(router);
          if (next && !this.#workspaces.has(next.name)) wants.push({ ...next, router });
        }
        return !isWanted;
      });
      known.unfollowed.set(router, unfollowed);
    }
  }

  /** No install asks for a bundled package, and one inside a private package may never have been published. */
  #listNeeds(manifest: Record<string, unknown>, isPrivate: boolean): Dependency[] {
    const bundled = isPrivate && (manifest.bundleDependencies ?? manifest.bundledDependencies);
    const needs: Dependency[] = [];
    for (const { name, spec, kind } of listDeclared(
      { ...manifest, devDependencies: undefined },
      NPM_PRECEDENCE,
    )) {
      if (typeof spec !== 'string' || !FOLLOWED.includes(kind)) continue;
      if (Array.isArray(bundled) ? bundled.includes(name) : bundled === true && kind !== Kind.peer) continue;
      const specs = getOrAdd(this.#dependencies, name, () => new Map<string, Dependency>());
      needs.push(getOrAdd(specs, spec, () => ({ name, spec, followedFor: new Set<Router>() })));
    }
    return needs;
  }

  listLocked(name: string): Iterable<string> {
    return this.#find(name).locked;
  }

  receive(document: Document): void {
    if (!this.#follows) return;
    const known = this.#find(document.name);
    const { waiting = [] } = known;
    known.waiting = undefined;
    known.tags = new Map(entriesOf(document['dist-tags']));
    const isPrivate = !this.routes.find(document.name)?.isDefault;
    for (const [version, manifest] of entriesOf(document.versions)) {
      const needs = isRecord(manifest) ? this.#listNeeds(manifest, isPrivate) : [];
      const point = needs.length > 0 ? readPoint(version) : undefined;
      if (point) known.releases.push({ point, needs });
    }
    this.#add(waiting);
  }
}
