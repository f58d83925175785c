// The rows that a question reports, out of all that its walk has reached.

import { EdgeCache } from './edge-cache.js';
import type { Graph } from './graph.js';
import { History } from './history.js';
import { ShortestPaths } from './moment.js';
import { NEVER, type Periods, union, within } from './periods.js';
import type { ProjectRoot } from './projects.js';
import { type FirstSteps, pathOfSteps, periodsOfSteps, RootSearch } from './root-search.js';

/** Gives each project a row. That must come before a walk, which makes room for every row. */
function addProjects({ releases }: Graph, projects: readonly ProjectRoot[]): Map<number, ProjectRoot> {
  return new Map(projects.map((project) => [releases.add(project.name, project.version), project]));
}

/** The roots are the projects, or else these targets. */
function searchRoots(
  graph: Graph,
  cache: EdgeCache,
  walk: ShortestPaths | History,
  projects: ReadonlyMap<number, ProjectRoot> | undefined,
  targets: readonly number[],
): FirstSteps {
  const search = new RootSearch(graph, cache.forwardOf(graph), (row) => walk.has(row));
  return projects ? search.fromProjects(projects) : search.fromTargets(targets);
}

function packagesOf({ releases }: Graph, rows: Uint32Array): Set<number> {
  const ids = new Set<number>();
  for (const row of rows) ids.add(releases.packageOf(row));
  return ids;
}

function joined(levels: readonly Uint32Array[]): Uint32Array {
  const rows = new Uint32Array(levels.reduce((count, level) => count + level.length, 0));
  let count = 0;
  for (const level of levels) {
    rows.set(level, count);
    count += level.length;
  }
  return rows;
}

/** The answer at one moment. With projects, it is about them alone, in their order. */
export class MomentAnswer {
  readonly graph: Graph;
  readonly routes: ShortestPaths;
  readonly count: number;
  /** By their rows, exposed or not. */
  readonly projects: ReadonlyMap<number, ProjectRoot> | undefined;
  /** The rows whose paths `routes` does not give. */
  readonly #roots: FirstSteps;
  /** The targets whose nearest target is of another package, with the next row on the way to it. */
  readonly #onward = new Map<number, number>();
  readonly #rows: Uint32Array;

  constructor(graph: Graph, projects?: readonly ProjectRoot[], cache = new EdgeCache()) {
    this.graph = graph;
    this.projects = projects && addProjects(graph, projects);
    this.routes = new ShortestPaths(graph, cache.reverseOf(graph), cache.marks);
    // Only a target whose shortest way leads back to its own package needs a search of its own.
    const circular: number[] = [];
    for (const [row, next] of projects ? [] : this.routes.onward) {
      const end = this.routes.pathOf(next).at(-1) as number;
      if (graph.releases.packageOf(end) === graph.releases.packageOf(row)) circular.push(row);
      else this.#onward.set(row, next);
    }
    this.#roots = searchRoots(graph, cache, this.routes, this.projects, circular);
    let rows = joined([
      Uint32Array.from(this.#roots.keys()),
      Uint32Array.from(this.#onward.keys()),
      ...(projects ? [] : this.routes.levels.slice(1)),
    ]);
    if (graph.question.latest && !projects) {
      const latest = new Set([...packagesOf(graph, rows)].map((id) => graph.findLatest(id)[0]?.row));
      rows = rows.filter((row) => latest.has(row));
    }
    this.count = rows.length;
    this.#rows = rows;
  }

  /** The path of a project or a target that is a row. Any other row's path is in `routes`. */
  rootPathOf(row: number): number[] | undefined {
    const next = this.#onward.get(row);
    if (next !== undefined) return [row, ...this.routes.pathOf(next)];
    const steps = this.#roots.get(row);
    return steps && pathOfSteps(steps);
  }

  pathOf(row: number): number[] {
    return this.rootPathOf(row) ?? this.routes.pathOf(row);
  }

  depthOf(row: number): number {
    return this.routes.depthOf(row) || this.pathOf(row).length - 1;
  }

  /** By name and then by version. */
  rows(): Uint32Array {
    return this.#rows.sort();
  }
}

/** The answer over a period. With projects, it is about them alone, in their order. */
export class PeriodAnswer {
  readonly graph: Graph;
  readonly #history: History;
  /** By their rows, exposed or not. */
  readonly projects: ReadonlyMap<number, ProjectRoot> | undefined;
  readonly #roots: FirstSteps;
  /** The periods of the rows for which those of `#history` are not the answer. */
  readonly #chosen = new Map<number, Periods>();
  readonly #rows: Uint32Array;

  constructor(graph: Graph, projects?: readonly ProjectRoot[], keepsPaths = false, cache = new EdgeCache()) {
    this.graph = graph;
    this.projects = projects && addProjects(graph, projects);
    this.#history = new History(graph, cache.reverseOf(graph), cache.marks, keepsPaths);
    this.#roots = searchRoots(graph, cache, this.#history, this.projects, [...this.#history.leading]);
    for (const row of this.projects?.keys() ?? graph.targets.rows)
      this.#chosen.set(row, periodsOfSteps(this.#roots.get(row) ?? []));
    const others = Uint32Array.from(projects ? [] : this.#history.rows).subarray(graph.targets.rows.length);
    this.#rows = joined([Uint32Array.from(this.#roots.keys()), others]).sort();
    if (projects || !graph.question.latest) return;

    const latest = new Map<number, Periods>();
    for (const id of packagesOf(graph, this.#rows)) {
      for (const { row, until } of graph.findLatest(id))
        latest.set(row, union(latest.get(row) ?? NEVER, within(this.periodsOf(row), -Infinity, until)));
    }
    this.#chosen = latest;
    this.#rows = Uint32Array.from(latest.keys()).sort();
  }

  /** By name and then by version. Some may have no period. */
  rows(): Uint32Array {
    return this.#rows;
  }

  periodsOf(row: number): Periods {
    return this.#chosen.get(row) ?? this.#history.periodsOf(row);
  }

  /** How many periods there are in all. */
  get count(): number {
    return this.#rows.reduce((count, row) => count + this.periodsOf(row).length / 2, 0);
  }

  /** A shortest path at a moment of one of the row's periods. Needs `keepsPaths`. */
  pathAt(moment: number, row: number): number[] {
    const steps = this.#roots.get(row);
    return steps ? pathOfSteps(steps, moment) : this.#history.pathAt(moment, row);
  }
}
