// The backward walk gives each release one answer, whoever installs it. Two kinds of root need an answer of their own:
//
// - a project, since its own copy of a package meets every peer dependency on that package;
// - a target, since it is a row only if it brings in a target of another package.
//
// So their trees are gathered forwards, as far as the backward walk found them exposed, and then walked back.

import { groupBy } from '../npm/groups.js';
import { readSpec } from '../npm/spec.js';
import { ForwardEdges } from './forward-edges.js';
import type { Choice, Graph } from './graph.js';
import { includes, NEVER, type Periods, union, unionAll, within, without } from './periods.js';
import { listOwnCopies, type Project } from './projects.js';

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
interface TreeEdge {
  readonly dependents: number[];
  /** The moments at which it is known to lead to a target. */
  periods: Periods;
}

interface TreeRow {
  readonly takers: { readonly edge: TreeEdge; readonly until: number }[];
  periods: Periods;
}

/** Adds moments to those of a row or an edge, and returns the ones that are new to it. */
function gain(node: TreeRow | TreeEdge, offer: Periods): Periods {
  const old = node.periods;
  node.periods = union(old, offer);
  return node.periods === old ? NEVER : without(node.periods, old);
}

export class RootSearch {
  readonly #graph: Graph;
  readonly #edges: ForwardEdges;
  readonly #isExposed: (row: number) => boolean;
  /** Each target's place in the order of names and versions, which the numbers of added rows do not follow. */
  readonly #targetPlaces: ReadonlyMap<number, number>;

  /** `isExposed` says whether the backward walk came to a row. */
  constructor(graph: Graph, isExposed: (row: number) => boolean) {
    this.#graph = graph;
    this.#edges = new ForwardEdges(graph);
    this.#isExposed = isExposed;
    this.#targetPlaces = new Map(Array.from(graph.targets.rows, (row, place) => [row, place]));
  }

  /** `projects` are by their rows. */
  fromProjects(projects: ReadonlyMap<number, Project>): FirstSteps {
    const found: FirstSteps = new Map();
    for (const [root, project] of projects) {
      const ownCopies = listOwnCopies(project.edges);
      const own = project.edges.map(([name, spec]) => this.#edges.follow(name, readSpec(spec)));
      const edgesOf = (row: number) => (row === root ? own : this.#choicesOf(row, ownCopies));
      this.#walkBack(
        this.#gather([root], edgesOf, (row) => this.#targetPlaces.has(row)),
        new Set([root]),
        found,
      );
    }
    return found;
  }

  /** The targets that bring in a target of another package. */
  fromTargets(): FirstSteps {
    const { releases, targets, question } = this.#graph;
    const found: FirstSteps = new Map();
    const byPackage = groupBy([...targets.rows], (row) => releases.packageOf(row));
    for (const [id, rows] of byPackage.size > 1 ? byPackage : []) {
      const roots = rows.filter((row) => releases.timeOf(row) <= question.before);
      const isEnd = (row: number): boolean => this.#targetPlaces.has(row) && releases.packageOf(row) !== id;
      this.#walkBack(
        this.#gather(roots, (row) => this.#choicesOf(row), isEnd),
        new Set(roots),
        found,
      );
    }
    return found;
  }

  #choicesOf(row: number, ownCopies?: ReadonlySet<string>): (Choice[] | undefined)[] {
    return this.#edges.pairsOf(row, ownCopies).map((pair) => this.#edges.choicesOf(pair));
  }

  /** The exposed part of the roots' trees, down to the rows that end a path. An edge is known by its list of choices. */
  #gather(
    roots: readonly number[],
    edgesOf: (row: number) => readonly (Choice[] | undefined)[],
    isEnd: (row: number) => boolean,
  ): { rows: Map<number, TreeRow>; ends: number[] } {
    const rows = new Map<number, TreeRow>(roots.map((row) => [row, { takers: [], periods: NEVER }]));
    const edges = new Map<Choice[], TreeEdge>();
    const ends: number[] = [];
    const addEdge = (choices: Choice[]): TreeEdge => {
      const edge = { dependents: [], periods: NEVER };
      edges.set(choices, edge);
      for (const { row, until } of choices) {
        if (!this.#isExposed(row)) continue;
        if (!rows.has(row)) rows.set(row, { takers: [], periods: NEVER });
        rows.get(row)?.takers.push({ edge, until });
      }
      return edge;
    };
    // A Map's iterator also comes to what is added on the way.
    for (const row of rows.keys()) {
      if (isEnd(row)) ends.push(row);
      else
        for (const choices of edgesOf(row))
          if (choices) (edges.get(choices) ?? addEdge(choices)).dependents.push(row);
    }
    return { rows, ends };
  }

  /** Goes a depth at a time, and within a depth by name and version, so that the first path to a moment is the one to report. */
  #walkBack(
    { rows, ends }: { rows: ReadonlyMap<number, TreeRow>; ends: number[] },
    roots: ReadonlySet<number>,
    found: FirstSteps,
  ): void {
    const { releases, question } = this.#graph;
    // A question with no date is about a moment after all others.
    const always = [Math.min(question.since, Number.MAX_VALUE), Infinity];
    const placeOf = (row: number): number => this.#targetPlaces.get(row) as number;
    const stepOf = (row: number, periods: Periods, next?: Step): Step => ({
      row,
      periods: within(periods, releases.timeOf(row), Infinity),
      next,
    });
    let level = ends.sort((a, b) => placeOf(a) - placeOf(b)).map((row) => stepOf(row, always));
    while (level.length > 0) {
      const above: Step[] = [];
      for (const next of level) {
        for (const { edge, until } of (rows.get(next.row) as TreeRow).takers) {
          const offer = gain(edge, within(next.periods, -Infinity, until));
          for (const row of offer.length > 0 ? edge.dependents : []) {
            const step = stepOf(row, gain(rows.get(row) as TreeRow, offer), next);
            if (step.periods.length === 0) continue;
            above.push(step);
            if (roots.has(row) && !found.get(row)?.push(step)) found.set(row, [step]);
          }
        }
      }
      level = above.sort((a, b) => a.row - b.row);
    }
  }
}
