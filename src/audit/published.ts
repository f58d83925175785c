// What registry data adds to an audit: more fixes, the ranges that a lockfile leaves out, and what a release brings in.

import { Kind } from '../kernel/rows.js';
import { getOrAdd } from '../npm/groups.js';
import { comparePoints } from '../range/order.js';
import { readPoint } from '../range/version.js';
import { ForwardEdges } from '../reach/forward-edges.js';
import { Graph } from '../reach/graph.js';
import { checkQuestion } from '../reach/question.js';
import { Trees } from '../reach/trees.js';
import type { Columns } from '../registry/columns.js';
import { listEdges } from '../registry/edge-walker.js';
import { listedRows } from '../registry/rows.js';
import type { Direct } from './exposure.js';
import type { Known, Records } from './fixes.js';

/** Where a manifest has a name in several lists, an earlier one here decides what is installed. */
const PRECEDENCE: readonly number[] = [Kind.optional, Kind.prod, Kind.peer, Kind.optionalPeer];

interface Listed extends Known {
  readonly row: number;
  /** When it was published, in milliseconds. It is -Infinity if that is not known. */
  readonly time: number;
}

export interface Need {
  readonly name: string;
  readonly spec: string;
  /** One of `Kind`. */
  readonly kind: number;
}

export class Published {
  readonly #columns: Columns;
  readonly #records: Records;
  readonly #listed = new Map<string, Listed[]>();
  /** The registry as npm sees it at each moment that was asked about. */
  readonly #edges = new Map<number, ForwardEdges>();
  #trees: Trees | undefined;
  readonly #upgrades = new Map<string, string | undefined>();

  constructor(columns: Columns, records: Records) {
    this.#columns = columns;
    this.#records = records;
  }

  get hasTimes(): boolean {
    return this.#columns.hasTimes;
  }

  /** Ascending. */
  list(name: string): readonly Listed[] {
    let listed = this.#listed.get(name);
    if (listed === undefined) {
      const id = this.#columns.find(name);
      listed = (id < 0 ? [] : [...listedRows(this.#columns, { first: id, end: id + 1 })]).flatMap((row) => {
        const text = this.#columns.versionOf(row);
        const point = readPoint(text);
        return point ? [{ text, point, row, time: this.#columns.timeOf(row) }] : [];
      });
      this.#listed.set(name, listed);
    }
    return listed;
  }

  #findRow(name: string, version: string): number | undefined {
    return this.list(name).find(({ text }) => text === version)?.row;
  }

  /** The spec with which a release asks for a dependency. */
  findSpec([name, version]: readonly [string, string], dependency: string): string | undefined {
    const columns = this.#columns;
    const row = this.#findRow(name, version);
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

  #edgesAt(moment: number): ForwardEdges {
    const options = { pick: 'npm', ...(moment < Infinity && { before: new Date(moment) }) } as const;
    return getOrAdd(
      this.#edges,
      moment,
      () => new ForwardEdges(new Graph(this.#columns, undefined, checkQuestion(options))),
    );
  }

  /** The version that npm takes for the spec, of those that were published by the moment. */
  pick(name: string, spec: string, moment: number): string | undefined {
    const [stretch] = this.#edgesAt(moment).ask(name, spec).stretches;
    return stretch && this.#columns.versionOf(stretch.rows[stretch.start]);
  }

  /** The dependencies that an install of the release follows, with its required peers. Undefined if they are not known. */
  needsOf(name: string, version: string): Need[] | undefined {
    const row = this.#columns.hasEdges ? this.#findRow(name, version) : undefined;
    if (row === undefined) return undefined;
    return this.#edgesAt(Infinity)
      .needsOf(row)
      .map(({ edge, kind }) => ({ name: edge.name, spec: edge.text, kind }));
  }

  /** Whether the release's fresh install is wholly in the data, and has no version that an advisory covers. */
  #isClean(name: string, { text, point }: Known): boolean {
    if (this.#records.covers(name, point)) return false;
    const columns = this.#columns;
    this.#trees ??= new Trees(new Graph(columns, undefined, checkQuestion()));
    const { branches, outside, unmatched } = this.#trees.walk({ edges: [{ name, spec: text }] });
    const isCovered = (row: number): boolean => {
      const found = readPoint(columns.versionOf(row));
      return found !== undefined && this.#records.covers(columns.nameOf(columns.packageOf(row)), found);
    };
    return outside.length + unmatched.length === 0 && ![...branches.keys()].some(isCovered);
  }

  /** The lowest release, from the locked one on, whose fresh install is clean. */
  findUpgrade({ name, version }: Direct): string | undefined {
    const key = `${name}@${version}`;
    const locked = readPoint(version);
    // With no edges in the data, every release would seem to need nothing.
    if (locked === undefined || !this.#columns.hasEdges) return undefined;
    const isUpgrade = (release: Known): boolean => {
      const order = comparePoints(release.point, locked);
      return (order === 0 || (order > 0 && release.point.prerelease === '')) && this.#isClean(name, release);
    };
    if (!this.#upgrades.has(key)) this.#upgrades.set(key, this.list(name).find(isUpgrade)?.text);
    return this.#upgrades.get(key);
  }
}
