// What registry data adds to an audit: more fixes, the ranges that a lockfile leaves out, and upgrades.

import { Kind } from '../kernel/rows.js';
import { comparePoints } from '../range/order.js';
import { contains, type VersionSet } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { Graph } from '../reach/graph.js';
import { checkQuestion } from '../reach/question.js';
import { Trees } from '../reach/trees.js';
import type { Columns } from '../registry/columns.js';
import { findCovered } from '../registry/covered.js';
import { listEdges } from '../registry/edge-walker.js';
import { listedRows } from '../registry/rows.js';
import type { Direct } from './exposure.js';
import type { Known } from './fixes.js';

/** Where a manifest has a name in several lists, an earlier one here decides what is installed. */
const PRECEDENCE: readonly number[] = [Kind.optional, Kind.prod, Kind.peer, Kind.optionalPeer];

interface Listed extends Known {
  readonly row: number;
}

export class Published {
  readonly #columns: Columns;
  readonly #listed = new Map<string, Listed[]>();
  #trees: Trees | undefined;
  /** The rows of each release's fresh install, or null if that is not wholly in the data. */
  readonly #installs = new Map<number, Uint32Array | null>();

  constructor(columns: Columns) {
    this.#columns = columns;
  }

  /** Ascending. */
  list(name: string): readonly Listed[] {
    let listed = this.#listed.get(name);
    if (listed === undefined) {
      const id = this.#columns.find(name);
      listed = (id < 0 ? [] : [...listedRows(this.#columns, { first: id, end: id + 1 })]).flatMap((row) => {
        const text = this.#columns.versionOf(row);
        const point = readPoint(text);
        return point ? [{ text, point, row }] : [];
      });
      this.#listed.set(name, listed);
    }
    return listed;
  }

  /** The spec with which a release asks for a dependency. */
  findSpec([name, version]: readonly [string, string], dependency: string): string | undefined {
    const columns = this.#columns;
    const row = this.list(name).find(({ text }) => text === version)?.row;
    const [edge] = (row === undefined ? [] : listEdges(columns, row))
      .filter(({ pair, kind }) => PRECEDENCE.includes(kind) && columns.declaredNameOf(pair) === dependency)
      .sort((a, b) => PRECEDENCE.indexOf(a.kind) - PRECEDENCE.indexOf(b.kind));
    return edge && columns.specTextOf(edge.pair);
  }

  findTagged(name: string, tag: string): string | undefined {
    const id = this.#columns.find(name);
    const row = id < 0 ? -1 : this.#columns.taggedRow(id, tag);
    return row < 0 ? undefined : this.#columns.versionOf(row);
  }

  #findInstall(name: string, { text, row }: Listed): Uint32Array | null {
    let install = this.#installs.get(row);
    if (install === undefined) {
      this.#trees ??= new Trees(new Graph(this.#columns, undefined, checkQuestion({ omit: ['peer'] })));
      const { branches, outside, unmatched } = this.#trees.walk({ edges: [{ name, spec: text }] });
      install = outside.length + unmatched.length === 0 ? Uint32Array.from(branches.keys()) : null;
      this.#installs.set(row, install);
    }
    return install;
  }

  /** The lowest release, from the locked one on, whose fresh install has none of these versions of the package. */
  findUpgrade(direct: Direct, name: string, versions: VersionSet): string | undefined {
    const locked = readPoint(direct.version);
    // With no edges in the data, every release would seem to need nothing.
    if (locked === undefined || !this.#columns.hasEdges) return undefined;
    const covered = new Set(findCovered(this.#columns, name, versions).flatMap(({ rows }) => rows));
    return this.list(direct.name).find((release) => {
      const order = comparePoints(release.point, locked);
      if (order < 0 || (order > 0 && release.point.prerelease !== '')) return false;
      if (direct.name === name && contains(versions, release.point)) return false;
      return this.#findInstall(direct.name, release)?.every((row) => !covered.has(row));
    })?.text;
  }
}
