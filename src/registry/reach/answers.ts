// The rows that a question reports, out of all that its walk has reached.

import type { Graph } from './graph.js';
import { History } from './history.js';
import { Routes } from './moment.js';
import { NEVER, type Periods, union } from './periods.js';
import { findProjectChoices, type Project } from './projects.js';

/** Gives each project a row. That must come before a walk, which makes room for every row. */
function addProjects({ releases }: Graph, projects: readonly Project[]): Map<number, Project> {
  return new Map(projects.map((project) => [releases.add(project.name, project.version), project]));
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
  readonly routes: Routes;
  readonly count: number;
  /** By their rows, exposed or not. */
  readonly projects: ReadonlyMap<number, Project> | undefined;
  readonly #rows: Uint32Array;

  constructor(graph: Graph, projects?: readonly Project[]) {
    const added = projects && addProjects(graph, projects);
    const routes = new Routes(graph);
    let rows = joined(routes.levels.slice(1));
    if (added) {
      const taken = (project: Project): number[] => findProjectChoices(graph, project).map(({ row }) => row);
      const reached = [...added].filter(([row, project]) => routes.join(row, taken(project)));
      rows = Uint32Array.from(reached, ([row]) => row);
    } else if (graph.question.latest) {
      const latest = new Set([...packagesOf(graph, rows)].map((id) => graph.findLatest(id)[0]?.row));
      rows = rows.filter((row) => latest.has(row));
    }
    this.graph = graph;
    this.projects = added;
    this.routes = routes;
    this.count = rows.length;
    this.#rows = rows;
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
  readonly projects: ReadonlyMap<number, Project> | undefined;
  /** If only some rows are reported, their periods. */
  readonly #chosen: Map<number, Periods> | undefined;
  readonly #rows: Uint32Array;

  constructor(graph: Graph, projects?: readonly Project[], keepsPaths = false) {
    this.graph = graph;
    this.projects = projects && addProjects(graph, projects);
    const history = new History(graph, keepsPaths);
    this.#history = history;
    this.#rows = Uint32Array.from(history.rows).subarray(graph.targets.rows.length).sort();
    if (this.projects === undefined && !graph.question.latest) return;

    const chosen = new Map<number, Periods>();
    for (const [row, project] of this.projects ?? [])
      chosen.set(row, history.periodsThrough(findProjectChoices(graph, project)));
    for (const id of this.projects ? [] : packagesOf(graph, this.#rows)) {
      for (const { row, until } of graph.findLatest(id))
        chosen.set(row, union(chosen.get(row) ?? NEVER, history.periodsOf(row, until)));
    }
    for (const row of graph.targets.rows) chosen.delete(row);
    this.#chosen = chosen;
    this.#rows = Uint32Array.from(chosen.keys()).sort();
  }

  /** By name and then by version. Some may have no period. */
  rows(): Uint32Array {
    return this.#rows;
  }

  periodsOf(row: number): Periods {
    return this.#chosen?.get(row) ?? this.#history.periodsOf(row);
  }

  /** How many periods there are in all. */
  get count(): number {
    return this.#rows.reduce((count, row) => count + this.periodsOf(row).length / 2, 0);
  }

  /** At a moment of one of the row's periods. Needs `keepsPaths`. */
  depthAt(moment: number, row: number): number {
    return this.projects ? this.pathAt(moment, row).length - 1 : this.#history.depthAt(moment, row);
  }

  /** A shortest path at a moment of one of the row's periods. Needs `keepsPaths`. */
  pathAt(moment: number, row: number): number[] {
    const project = this.projects?.get(row);
    return this.#history.pathAt(moment, row, project && findProjectChoices(this.graph, project));
  }
}
