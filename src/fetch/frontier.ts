// Which packages are needed, as their documents come in.

import { Kind } from '../kernel/rows.js';
import { listDeclared, NPM_PRECEDENCE } from '../npm/manifest.js';
import { isPackageName, readSpec } from '../npm/spec.js';
import { comparePoints, type Point } from '../range/order.js';
import { contains, type VersionSet } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { entriesOf, isRecord } from '../source/json.js';
import type { Document } from './document.js';

/** A large company's projects lead to some tens of thousands. */
const MAX_PACKAGES = 200_000;
const FOLLOWED: readonly number[] = [Kind.prod, Kind.optional, Kind.peer];

/** Some versions of a package: a set of them, or those that a dist-tag may have pointed at, or both. */
export interface Want {
  readonly name: string;
  readonly versions?: VersionSet;
  readonly tag?: string | undefined;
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
  isFollowed: boolean;
}

interface Package {
  /** Until its document has come. */
  waiting: Want[] | undefined;
  tags: ReadonlyMap<string, unknown>;
  /** Those that no want has admitted yet. */
  unfollowed: { readonly point: Point; readonly needs: readonly Dependency[] }[];
}

export class Frontier {
  /** The names to ask for, each once, in the order in which they turned up. */
  readonly queue: string[] = [];
  readonly #packages = new Map<string, Package>();
  /** One for each name and spec, since most versions repeat those of others. */
  readonly #dependencies = new Map<string, Map<string, Dependency>>();
  readonly #workspaces: ReadonlySet<string>;
  readonly #follows: boolean;

  constructor(wants: Want[], workspaces: ReadonlySet<string>, follows: boolean) {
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
      known = { waiting: [], tags: new Map(), unfollowed: [] };
      this.#packages.set(name, known);
      this.queue.push(name);
    }
    return known;
  }

  #add(wants: Want[]): void {
    // An array's iterator also comes to what is added on the way.
    for (const want of wants) {
      const known = this.#find(want.name);
      if (known.waiting?.push(want)) continue;
      const tagged = want.tag === undefined ? undefined : readPoint(String(known.tags.get(want.tag)));
      known.unfollowed = known.unfollowed.filter(({ point, needs }) => {
        // At an earlier date, a tag stands for a lower version.
        const isWanted =
          (want.versions && contains(want.versions, point)) || (tagged && comparePoints(point, tagged) <= 0);
        for (const need of isWanted ? needs : []) {
          const next = need.isFollowed ? undefined : readWant(need.name, need.spec);
          need.isFollowed = true;
          if (next && !this.#workspaces.has(next.name)) wants.push(next);
        }
        return !isWanted;
      });
    }
  }

  #listNeeds(manifest: Record<string, unknown>): Dependency[] {
    const needs: Dependency[] = [];
    for (const { name, spec, kind } of listDeclared(
      { ...manifest, devDependencies: undefined },
      NPM_PRECEDENCE,
    )) {
      if (typeof spec !== 'string' || !FOLLOWED.includes(kind)) continue;
      const specs = this.#dependencies.get(name) ?? new Map<string, Dependency>();
      if (specs.size === 0) this.#dependencies.set(name, specs);
      const need = specs.get(spec) ?? { name, spec, isFollowed: false };
      specs.set(spec, need);
      if (!need.isFollowed) needs.push(need);
    }
    return needs;
  }

  receive(document: Document): void {
    if (!this.#follows) return;
    const known = this.#find(document.name);
    const { waiting = [] } = known;
    known.waiting = undefined;
    known.tags = new Map(entriesOf(document['dist-tags']));
    for (const [version, manifest] of entriesOf(document.versions)) {
      const needs = isRecord(manifest) ? this.#listNeeds(manifest) : [];
      const point = needs.length > 0 ? readPoint(version) : undefined;
      if (point) known.unfollowed.push({ point, needs });
    }
    this.#add(waiting);
  }
}
