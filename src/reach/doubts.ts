// Where an answer rests on what the data cannot say.

import { NO_TIME } from '../kernel/rows.js';
import { readSpec, type Spec } from '../npm/spec.js';
import { RowFlag } from '../registry/layout.js';
import type { Graph } from './graph.js';
import type { ProjectRoot } from './projects.js';

function isFollowed(graph: Graph, pair: number): boolean {
  const { columns } = graph;
  for (let run = columns.firstRun(pair); run < columns.firstRun(pair + 1); run++)
    if (graph.follows(run)) return true;
  return false;
}

/** The specs with which edges that are followed ask for the package. Under most picks, only its tags are of interest. */
function* listSpecs(graph: Graph, id: number): Generator<Spec> {
  const { columns, question } = graph;
  for (let pair = columns.firstPair(id), end = columns.firstPair(id + 1); pair < end; pair++) {
    const spec = columns.specOf(pair);
    if ((spec.kind === 'tag' || question.pick === 'npm') && isFollowed(graph, pair)) yield spec;
  }
}

/** If tags or deprecation bear on what the spec takes: the range whose highest match it would take without them. */
function withoutTags(spec: Spec, { question }: Graph): Spec | undefined {
  if (spec.kind === 'tag') return spec.text === 'latest' ? readSpec('*') : undefined;
  return spec.kind === 'range' && question.pick === 'npm' ? spec : undefined;
}

/**
 * The targets that some edge passes over only for today's `latest` or deprecation. Those need not be the ones
 * that held at a date, or while a target that the registry does not list was there.
 */
export function findHiddenTargets(graph: Graph, projects: readonly ProjectRoot[]): number[] {
  const { columns, releases, targets, question } = graph;
  const inDoubt = new Set(question.since === Infinity ? targets.overlay?.published : targets.rows);
  const all = new Set(inDoubt.size > 0 ? targets.rows : []);
  const hidden = new Set<number>();
  let highest: Graph | undefined;

  function check(id: number, spec: Spec): void {
    const range = withoutTags(spec, graph);
    if (range === undefined || graph.findChoices(id, spec).some(({ row }) => all.has(row))) return;
    highest ??= graph.under('highest');
    for (const { row } of highest.findChoices(id, range)) if (inDoubt.has(row)) hidden.add(row);
  }

  const ids = new Set(
    [...inDoubt].map((row) => releases.packageOf(row)).filter((id) => !releases.isAdded(id)),
  );
  for (const id of ids) for (const spec of listSpecs(graph, id)) check(id, spec);
  for (const { name, spec: text } of projects.flatMap(({ edges }) => edges)) {
    const spec = readSpec(text);
    const id = columns.find(('alias' in spec && spec.alias) || name);
    if (ids.has(id)) check(id, spec);
  }
  return [...hidden].sort((a, b) => a - b);
}

/** Whether the question has a date, and the data some version that has none. */
export function mayPickUndated({ columns, question }: Graph): boolean {
  return question.since !== Infinity && columns.totals.dated < columns.rowCount;
}

/** Whether it is a listed version with no time, which is there to be picked at every date. */
export function isUndated({ columns }: Graph, row: number): boolean {
  if (row >= columns.rowCount || columns.timeOf(row) !== NO_TIME) return false;
  return (columns.flagsOf(row) & RowFlag.listed) !== 0 && columns.isValid(row);
}

/** The names under which the walk has met edges with no spec, which it could not follow. */
export function listAskedWithoutSpec(graph: Graph): string[] {
  const pairs = [...graph.pairsWithoutSpec].filter((pair) => isFollowed(graph, pair));
  return [...new Set(pairs.map((pair) => graph.columns.declaredNameOf(pair)))];
}

/** Whether some edge names no package, so that it may be on any. */
export function hasNamelessEdge(graph: Graph): boolean {
  const { columns } = graph;
  const id = columns.find('');
  if (id < 0) return false;
  for (let pair = columns.firstPair(id); pair < columns.firstPair(id + 1); pair++)
    if (isFollowed(graph, pair)) return true;
  return false;
}

/** The versions with no time in the packages of the targets and of these rows. Each may be picked in place of one that was there. */
export function findUndatedAround(graph: Graph, rows: Uint32Array): number[] {
  const { releases, targets } = graph;
  const ids = new Set<number>();
  for (const list of [targets.rows, rows]) for (const row of list) ids.add(releases.packageOf(row));
  const undated: number[] = [];
  for (const id of ids) {
    for (let [row, end] = releases.rowsOf(id); row < end; row++) if (isUndated(graph, row)) undated.push(row);
  }
  return undated;
}
