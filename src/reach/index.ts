// `reach` as the library gives it.

import { type Advisory, type AdvisoryLike, compileAdvisory } from '../npm/advisory.js';
import type { Columns } from '../registry/columns.js';
import { requireEdges } from '../registry/edges.js';
import { MomentAnswer, PeriodAnswer } from './answers.js';
import { Graph } from './graph.js';
import { checkQuestion, type ReachOptions } from './question.js';
import { parseTarget, requireTargets } from './targets.js';

/** `NAME@RANGE`, or advisories. */
export type ReachTarget = string | Iterable<AdvisoryLike>;

export interface ReachedRelease {
  name: string;
  version: string;
  /** 1 for a direct dependent. */
  depth: number;
  /** A shortest one, as `name@version`, from this release to a target. */
  readonly path: string[];
}

export interface ExposedPeriod {
  name: string;
  version: string;
  from: Date;
  /** The first moment after the period, or null if it lasts to the end. */
  until: Date | null;
}

/** All the paths of a chain take room by the square of its length, so a longer one is made when it is read. */
const MAX_EAGER_DEPTH = 64;

function* releasesOf(answer: MomentAnswer): Generator<ReachedRelease> {
  const { releases } = answer.graph;
  const { routes } = answer;
  const labelsOf = (path: number[]): string[] => path.map((step) => releases.labelOf(step));
  let rest = { next: -1, labels: [] as string[] };
  for (const row of answer.rows()) {
    const [name, version, depth] = [releases.nameOf(row), releases.versionOf(row), answer.depthOf(row)];
    if (depth > MAX_EAGER_DEPTH) {
      yield {
        name,
        version,
        depth,
        get path() {
          return labelsOf(answer.pathOf(row));
        },
      };
      continue;
    }
    const rootPath = answer.rootPathOf(row);
    if (rootPath) {
      yield { name, version, depth, path: labelsOf(rootPath) };
      continue;
    }
    const next = routes.nextOf(row);
    if (next !== rest.next) rest = { next, labels: labelsOf(routes.pathOf(next)) };
    yield { name, version, depth, path: [releases.labelOf(row), ...rest.labels] };
  }
}

function* periodsOf(answer: PeriodAnswer): Generator<ExposedPeriod> {
  const { releases } = answer.graph;
  for (const row of answer.rows()) {
    const periods = answer.periodsOf(row);
    for (let at = 0; at < periods.length; at += 2) {
      const until = periods[at + 1] === Infinity ? null : new Date(periods[at + 1]);
      yield {
        name: releases.nameOf(row),
        version: releases.versionOf(row),
        from: new Date(periods[at]),
        until,
      };
    }
  }
}

function advisoriesOf(target: ReachTarget): Iterable<Advisory> {
  if (typeof target !== 'string') return Array.from(target, (advisory) => compileAdvisory(advisory));
  const advisory = parseTarget(target);
  if (advisory === undefined)
    throw new TypeError(`a target is NAME@RANGE, such as debug@4.4.2, not ${JSON.stringify(target)}`);
  return [compileAdvisory(advisory)];
}

/** The walk is done at once, and the rows are made as they are read, which may be more than once. */
export function reach(
  columns: Columns,
  target: ReachTarget,
  options?: ReachOptions,
): Iterable<ReachedRelease | ExposedPeriod> {
  const question = checkQuestion(options);
  requireEdges(columns);
  const graph = new Graph(columns, advisoriesOf(target), question);
  requireTargets(graph.targets);
  const answer = question.isPeriod ? new PeriodAnswer(graph) : new MomentAnswer(graph);
  return {
    [Symbol.iterator]: () => (answer instanceof PeriodAnswer ? periodsOf(answer) : releasesOf(answer)),
  };
}
