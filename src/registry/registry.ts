import { type Packages, PackagesBuilder } from '../kernel/packages.js';
import { type Advisory, compileAdvisory } from './advisory.js';
import { pickOf, type Resolution, type ResolveOptions, resolveSpec } from './pick.js';
import { isPackageName, readSpec, type Spec } from './spec.js';

export interface Edge {
  readonly name: string;
  readonly range: string;
}

export interface AffectedVersion {
  id: string;
  name: string;
  version: string;
}

/** The resolutions of one package's edges, by range. */
type Answers = Map<string, Resolution>;

/** Keeps what is remembered during one call well within what a Map can hold. */
const MAX_REMEMBERED = 2 ** 20;

/** Versions grouped by package name, read loosely as npm reads them. Immutable. */
export class Registry {
  /** @internal */
  readonly packages: Packages;

  /** @internal */
  constructor(packages: Packages) {
    this.packages = packages;
  }

  /** The rows may come in any order, and more than once. */
  static from(rows: Iterable<readonly [name: string, version: string]>): Registry {
    const builder = new PackagesBuilder();
    builder.addRows(rows);
    return new Registry(builder.finish());
  }

  /** The version that a dependency on `name` with this spec takes. */
  resolve(name: string, spec: string, options?: ResolveOptions): Resolution {
    return resolveSpec(this.packages, name, readSpec(spec), pickOf(options));
  }

  /** One resolution for each edge, in order. Each distinct range is compiled once, and each pair answered once. */
  resolveAll(edges: Iterable<Edge>, options?: ResolveOptions): Resolution[] {
    const pick = pickOf(options);
    const { packages } = this;
    const specs = new Map<string, Spec>();
    const byName = new Map<string, Answers>();
    // What a range comes to does not depend on which package it is that is missing.
    const ofMissing: Answers = new Map();
    let remembered = 0;

    function answersFor(name: string): Answers {
      const isMissing = typeof name === 'string' && packages.find(name) < 0 && isPackageName(name);
      const answers: Answers = isMissing ? ofMissing : new Map();
      byName.set(name, answers);
      return answers;
    }

    function answer({ name, range }: Edge, answers: Answers): Resolution {
      if (++remembered % MAX_REMEMBERED === 0) for (const known of [specs, byName, ofMissing]) known.clear();
      const spec = specs.get(range) ?? readSpec(range);
      const resolution = resolveSpec(packages, name, spec, pick);
      specs.set(range, spec);
      answers.set(range, resolution);
      return resolution;
    }

    const list = Array.isArray(edges) ? (edges as Edge[]) : [...edges];
    const resolutions = new Array<Resolution>(list.length);
    for (let index = 0; index < list.length; index++) {
      const edge = list[index];
      const answers = byName.get(edge.name) ?? answersFor(edge.name);
      resolutions[index] = answers.get(edge.range) ?? answer(edge, answers);
    }
    return resolutions;
  }

  /** The versions that each advisory covers, in the advisories' order. Throws if a range cannot be read whole. */
  affected(advisories: Iterable<Advisory>): AffectedVersion[] {
    const found: AffectedVersion[] = [];
    // One advisory may come as several rows whose ranges overlap.
    const reported = new Map<string, Set<string>>();
    for (const advisory of advisories) {
      const { id, name } = advisory;
      const range = compileAdvisory(advisory);
      const packageId = this.packages.find(name);
      if (packageId < 0) continue;
      const key = `${packageId} ${id}`;
      const versions = reported.get(key) ?? new Set();
      reported.set(key, versions);
      for (const version of this.packages.matches(packageId, range.words)) {
        if (!versions.has(version)) found.push({ id, name, version });
        versions.add(version);
      }
    }
    return found;
  }
}
