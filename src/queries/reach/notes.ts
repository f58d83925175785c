// What a user must know about an answer of `reach`.

import { describeRange } from '../../npm/advisory.js';
import {
  findHiddenTargets,
  hasNamelessEdge,
  isUndated,
  listAskedWithoutSpec,
  mayPickUndated,
} from '../../reach/doubts.js';
import type { Graph } from '../../reach/graph.js';
import type { ProjectRoot } from '../../reach/projects.js';
import { UNDATED } from '../../registry/time.js';
import { clipped, counted, printable } from '../../source/errors.js';
import type { Unread } from '../../source/unread.js';
import { examples } from './examples.js';

function* aboutTargets({ targets, releases, question }: Graph): Generator<string> {
  const { rows, removed, missing, unmatched } = targets;
  if (removed.length > 0) {
    const list = examples(removed.length, (index) => releases.labelOf(removed[index]));
    const subject = removed.length === 1 ? `${list} was` : `${removed.length} targets (${list}) were`;
    yield `${subject} removed from the registry, and the data does not say when; a removed target counts as published from its time on, so --before must be a moment at which it was still there`;
  }
  if (missing.length > 0) {
    const list = examples(missing.length, (index) => missing[index]);
    const subject = missing.length === 1 ? `${list} is` : `${missing.length} targets (${list}) are`;
    const dated = question.since === Infinity ? '' : ', and so as published at every date';
    const stranger = rows.find((row) => releases.isAdded(releases.packageOf(row)));
    const doubt =
      stranger === undefined
        ? ''
        : `; no package or edge there is named ${clipped(releases.nameOf(stranger))}`;
    yield `${subject} not in the data; such a target counts as a version with no time${dated}${doubt}`;
  }
  if (unmatched.length > 0) {
    const list = examples(
      unmatched.length,
      (index) => `${unmatched[index].name}@${describeRange(unmatched[index])}`,
    );
    yield `${unmatched.length} ${unmatched.length === 1 ? 'advisory names' : 'advisories name'} no version in the data: ${list}`;
  }
  const first = rows.reduce((earliest, row) => Math.min(earliest, releases.timeOf(row)), Infinity);
  if (rows.length > 0 && first > question.before)
    yield `no target was published by --before; the first came at ${new Date(first).toISOString()}`;
}

function* aboutTags(graph: Graph, projects: readonly ProjectRoot[]): Generator<string> {
  const hidden = findHiddenTargets(graph, projects);
  if (hidden.length === 0) return;
  const list = examples(hidden.length, (index) => graph.releases.labelOf(hidden[index]));
  const subject = hidden.length === 1 ? list : `${hidden.length} targets (${list})`;
  const advice = graph.question.pick === 'npm' ? '; compare --pick highest' : '';
  yield `today's dist-tags or deprecation hide ${subject} from some edges, and the data does not say what they were at the time, so releases may be missing from the answer${advice}`;
}

function* aboutUndated({ releases }: Graph, rows: readonly number[], where: string): Generator<string> {
  if (rows.length === 0) return;
  const list = examples(rows.length, (index) => releases.labelOf(rows[index]));
  yield `${counted(rows.length, 'version')} ${where} (${list}) ${rows.length === 1 ? 'has' : 'have'} ${UNDATED}`;
}

export function notesOnTargets(graph: Graph, projects: readonly ProjectRoot[] = []): string[] {
  return [...aboutTargets(graph), ...aboutTags(graph, projects)].map(printable);
}

/** For the rows that the trees of projects hold. */
export function notesOnPicked(graph: Graph, picked: Iterable<number>): string[] {
  const undated = mayPickUndated(graph) ? [...picked].filter((row) => isUndated(graph, row)) : [];
  return [...aboutUndated(graph, undated, 'picked for the projects')].map(printable);
}

/** For an answer about the registry's own releases. `undated` is what `findUndatedAround` has found. */
export function notesOnReached(
  graph: Graph,
  undated: Iterable<number>,
): { notes: string[]; unread: Unread[] } {
  const asked = listAskedWithoutSpec(graph);
  const list = printable(examples(asked.length, (index) => asked[index]));
  const reasons = [
    asked.length > 0 && `some edges on ${list} have a range that is missing or no string`,
    hasNamelessEdge(graph) && 'some edges name no dependency',
  ];
  return {
    notes: [...aboutUndated(graph, [...undated], 'of the packages reached')].map(printable),
    unread: reasons.flatMap((what) =>
      what ? { source: undefined, reason: `${what}, so they cannot be followed` } : [],
    ),
  };
}
