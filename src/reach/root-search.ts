// The backward walk gives each release one answer, whoever installs it. Two kinds of root need an answer of their own:
//
// - a project, since it may have overrides, and its own copy of a package meets every peer dependency on that package;
// - a target, since it is a row only if it brings in a target of another package.
//
// So their trees are gathered forwards, as far as the backward walk found them exposed, and then walked back.

import { groupBy } from '../npm/groups.js';
import type { ForwardEdges } from './forward-edges.js';
import type { Graph } from './graph.js';
import { type Copy, type Demand, Install, type Link } from './install.js';
import { includes, NEVER, type Periods, union, unionAll, within, without } from './periods.js';
import type { ProjectRoot } from './projects.js';

/** At these moments, a shortest path from `row` to a target goes on through `next`. A target has no `next`. */
export interface Step {
  readonly row: number;
  readonly periods: Periods;
  readonly next: Step | undefined;
}

/** For each root that is exposed, its first steps. No two of them share a moment. */
export type FirstSteps = Map<number, Step[]>;

export const periodsOfSteps = (steps: readonly Step[]): Periods =>
  unionAll(steps.map(({ periods }) => periods));

/** From the root to its target: at one of its moments, or at the only one that the question has. */
export function pathOfSteps(steps: readonly Step[], moment?: number): number[] {
  const path: number[] = [];
  const first = steps.find(({ periods }) => moment === undefined || includes(periods, moment));
  for (let step = first; step !== undefined; step = step.next) path.push(step.row);
  return path;
}

/** An edge of a tree, once for all the rows that have it. */
interface GatheredEdge {
  readonly dependents: GatheredRow[];
  /** The moments at which it is known to lead to a target. */
  periods: Periods;
}

interface GatheredRow {
  readonly row: number;
  readonly isRoot: boolean;
  readonly takers: { readonly edge: GatheredEdge; readonly until: number }[];
  periods: Periods;
}

const makeRow = (row: number, isRoot: boolean): GatheredRow => ({ row, isRoot, takers: [], periods: NEVER });

/** Adds moments to those of a row or an edge, and returns the ones that are new to it. */
function gain(node: GatheredRow | GatheredEdge, offer: Periods): Periods {
  const old = node.periods;
  node.periods = union(old, offer);
  return node.periods === old ? NEVER : without(node.periods, old);
}

/** The part of an install that may lead to a target, with its edges turned round. */
class Gathering {
  readonly #install: Install;
  readonly #mayLead: (row: number) => boolean;
  readonly #rows = new Map<Copy, GatheredRow>();
  readonly #edges = new Map<Link, GatheredEdge>();

  constructor(install: Install, mayLead: (row: number) => boolean) {
    this.#install = install;
    this.#mayLead = mayLead;
  }

  addRoot(row: number, demands: readonly Demand[]): void {
    this.#connect(makeRow(row, true), demands);
  }

  addRootCopy(copy: Copy): void {
    this.#rows.set(copy, makeRow(copy.row, true));
  }

  /** Gathers all that lies between the roots and the rows that end a path, and gives those rows. */
  findEnds(isEnd: (row: number) => boolean): GatheredRow[] {
    const ends: GatheredRow[] = [];
    // A Map's iterator also comes to what is added on the way.
    for (const [copy, node] of this.#rows) {
      if (isEnd(copy.row)) ends.push(node);
      else this.#connect(node, this.#install.demandsOf(copy));
    }
    return ends;
  }

  #connect(node: GatheredRow, demands: readonly Demand[]): void {
    for (const { link } of demands) (this.#edges.get(link) ?? this.#addEdge(link)).dependents.push(node);
  }

  #addEdge(link: Link): GatheredEdge {
    const edge: GatheredEdge = { dependents: [], periods: NEVER };
    this.#edges.set(link, edge);
    for (const { rows, start, end, until } of link.edge.stretches) {
      for (let at = start; at < end; at++) {
        if (!this.#mayLead(rows[at])) continue;
        const copy = this.#install.copyOf(link, rows[at]);
        if (!this.#rows.has(copy)) this.#rows.set(copy, makeRow(copy.row, false));
        this.#rows.get(copy)?.takers.push({ edge, until });
      }
    }
    return edge;
  }
}

export class RootSearch {
  readonly #graph: Graph;
  readonly #edges: ForwardEdges;
  readonly #isExposed: (row: number) => boolean;
  /** Each target's place in the order of names and versions, which the numbers of added rows do not follow. */
  #places: ReadonlyMap<number, number> | undefined;

  /** `isExposed` says whether the backward walk came to a row. */
  constructor(graph: Graph, edges: ForwardEdges, isExposed: (row: number) => boolean) {
    this.#graph = graph;
    this.#edges = edges;
    this.#isExposed = isExposed;
  }

  get #targetPlaces(): ReadonlyMap<number, number> {
    this.#places ??= new Map(Array.from(this.#graph.targets.rows, (row, place) => [row, place]));
    return this.#places;
  }

  /** `projects` are by their rows. */
  fromProjects(projects: ReadonlyMap<number, ProjectRoot>): FirstSteps {
    const found: FirstSteps = new Map();
    for (const [root, project] of projects) {
      const install = new Install(this.#edges, project);
      // An override may lead to a target from a release that is not exposed by itself.
      const mayLead = project.rules?.overrides.length ? () => true : this.#isExposed;
      const gathering = new Gathering(install, mayLead);
      gathering.addRoot(root, install.demands);
      this.#walkBack(
        gathering.findEnds((row) => this.#targetPlaces.has(row)),
        found,
      );
    }
    return found;
  }

  /** Of these targets, those that bring in a target of another package. */
  fromTargets(roots: readonly number[]): FirstSteps {
    const { releases, targets, question } = this.#graph;
    const found: FirstSteps = new Map();
    // Targets are in the order of their packages.
    if (
      roots.length === 0 ||
      releases.packageOf(targets.rows[0]) === releases.packageOf(targets.rows[targets.rows.length - 1])
    )
      return found;
    const install = new Install(this.#edges, { edges: [] });
    for (const [id, rows] of groupBy(roots, (row) => releases.packageOf(row))) {
      const gathering = new Gathering(install, this.#isExposed);
      for (const row of rows)
        if (releases.timeOf(row) <= question.before) gathering.addRootCopy(install.startAt(row));
      const isEnd = (row: number): boolean => this.#targetPlaces.has(row) && releases.packageOf(row) !== id;
      this.#walkBack(gathering.findEnds(isEnd), found);
    }
    return found;
  }

  /** Goes a depth at a time, and within a depth by name and version, so that the first path to a moment is the one to report. */
  #walkBack(ends: GatheredRow[], found: FirstSteps): void {
    const { releases, question } = this.#graph;
    // A question with no date is about a moment after all others.
    const always = [Math.min(question.since, Number.MAX_VALUE), Infinity];
    const placeOf = ({ row }: GatheredRow): number => this.#targetPlaces.get(row) as number;
    const stepOf = (node: GatheredRow, periods: Periods, next?: Step): Step & { node: GatheredRow } => ({
      node,
      row: node.row,
      periods: within(periods, releases.timeOf(node.row), Infinity),
      next,
    });
    let level = ends.sort((a, b) => placeOf(a) - placeOf(b)).map((node) => stepOf(node, always));
    while (level.length > 0) {
      const above: typeof level = [];
      for (const next of level) {
        for (const { edge, until } of next.node.takers) {
          const offer = gain(edge, within(next.periods, -Infinity, until));
          for (const node of offer.length > 0 ? edge.dependents : []) {
            const step = stepOf(node, gain(node, offer), next);
            if (step.periods.length === 0) continue;
            above.push(step);
            if (node.isRoot && !found.get(node.row)?.push(step)) found.set(node.row, [step]);
          }
        }
      }
      level = above.sort((a, b) => a.row - b.row);
    }
  }
}
