// What a user must know about an answer of `reach`.

import { describeRange } from '../../npm/advisory.js';
import { MISSING_SPEC, type Spec } from '../../npm/spec.js';
import { contains } from '../../range/set.js';
import { readPoint } from '../../range/version.js';
import type { MomentAnswer, PeriodAnswer } from '../../reach/answers.js';
import {
  findHiddenTargets,
  findUndatedAround,
  hasNamelessEdge,
  isUndated,
  listAskedWithoutSpec,
  mayPickUndated,
} from '../../reach/doubts.js';
import type { Graph } from '../../reach/graph.js';
import type { ProjectRoot } from '../../reach/projects.js';
import { type LooseEnd, Trees } from '../../reach/trees.js';
import { clipped, counted, printable } from '../../source/errors.js';
import type { Unread } from '../../source/unread.js';

const MAX_EXAMPLES = 3;

function examples(count: number, textOf: (index: number) => string): string {
  const texts = Array.from({ length: Math.min(count, MAX_EXAMPLES) }, (_, index) => clipped(textOf(index)));
  return texts.join(', ') + (count > MAX_EXAMPLES ? ', …' : '');
}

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
  yield `${counted(rows.length, 'version')} ${where} (${list}) ${rows.length === 1 ? 'has' : 'have'} no publish time; such a version counts as published at every date`;
}

/** Whether a workspace of this version serves the spec, so that an install asks no registry. */
function isMetBy(version: string | undefined, spec: Spec): boolean {
  if (version === undefined || spec.kind !== 'range') return false;
  const point = readPoint(version);
  return /^\*?$/.test(spec.text) || (point !== undefined && contains(spec.versions, point));
}

/** What the trees of the projects pick, and where they end. */
function walkTrees(graph: Graph, projects: readonly ProjectRoot[]) {
  const trees = new Trees(graph);
  const picked = new Set<number>();
  const ends = projects.map((project) => {
    const { name, file, workspaces } = project;
    const { branches, outside, unmatched } = trees.walk(project);
    for (const row of branches.keys()) picked.add(row);
    const label = printable(file === undefined || file === name ? name : `${name} (${file})`);
    const lacking = outside.flatMap(({ edge: { name, text, spec }, isOwn }) => {
      if (spec.kind === 'range' || spec.kind === 'tag')
        return isMetBy(workspaces?.get(spec.alias ?? name), spec) ? [] : (spec.alias ?? name);
      // What a spec that cannot be read would install is as unknown as a missing package.
      const isUnread =
        spec === MISSING_SPEC || (isOwn && (spec.kind === 'invalid' || text.startsWith('catalog:')));
      return isUnread ? `${name}@${text}` : [];
    });
    return { label, outside, unmatched, lacking: [...new Set(lacking)].sort() };
  });
  return { picked, ends };
}

type Ends = ReturnType<typeof walkTrees>['ends'];

/** One message with a line for each project, since no project may go unnamed. */
function listProjects(
  heading: string,
  ends: Ends,
  describe: (end: Ends[number]) => string | false,
): string[] {
  const lines = ends.flatMap((end) => {
    const text = describe(end);
    return text ? [`${end.label}: ${printable(text)}`] : [];
  });
  return lines.length > 0 ? [[`${heading}: ${lines.length}`, ...lines].join('\n  ')] : [];
}

function describeEdges(ends: readonly LooseEnd[]): string | false {
  if (ends.length === 0) return false;
  const { name, text } = ends[0].edge;
  return `${counted(ends.length, 'edge')}, ${ends.length > 1 ? 'such as ' : ''}${clipped(`${name}@${text}`)}`;
}

/** A package that the data lacks is unchecked input. The rest is about the model, and `--strict` lets it pass. */
export function notesOn(
  graph: Graph,
  projects: readonly ProjectRoot[] = [],
  listsAll = false,
): { notes: string[]; unread: Unread[] } {
  const { picked, ends } = walkTrees(graph, projects);
  const undated = mayPickUndated(graph) ? [...picked].filter((row) => isUndated(graph, row)) : [];
  const notes = [
    ...[
      ...aboutTargets(graph),
      ...aboutTags(graph, projects),
      ...aboutUndated(graph, undated, 'picked for the projects'),
    ].map(printable),
    ...listProjects(
      'projects with git, file or workspace dependencies, which are not followed',
      ends,
      ({ outside, lacking }) => lacking.length === 0 && describeEdges(outside),
    ),
    ...listProjects('projects with ranges that match no version in the data', ends, ({ unmatched }) =>
      describeEdges(unmatched),
    ),
  ];
  const lacks = listProjects(
    'projects that need packages which the data lacks, so that the answer is a lower bound',
    ends,
    ({ lacking }) =>
      lacking.length > 0 &&
      `${counted(lacking.length, 'package')} (${listsAll ? lacking.join(', ') : examples(lacking.length, (index) => lacking[index])})`,
  );
  const advice = `\n  \`semsieve fetch\` gets those that a registry has (one named as a workspace only with --package)${listsAll ? '' : ', and --list-missing names them all'}`;
  return { notes, unread: lacks.map((reason) => ({ source: undefined, reason: reason + advice })) };
}

/** For an answer about the registry's own releases. `notesOn` says the same of projects. */
export function notesOnAnswer(answer: MomentAnswer | PeriodAnswer): { notes: string[]; unread: Unread[] } {
  const { graph } = answer;
  const undated = mayPickUndated(graph) ? findUndatedAround(graph, answer.rows()) : [];
  const asked = listAskedWithoutSpec(graph);
  const list = printable(examples(asked.length, (index) => asked[index]));
  const reasons = [
    asked.length > 0 && `some edges on ${list} have a range that is missing or no string`,
    hasNamelessEdge(graph) && 'some edges name no dependency',
  ];
  return {
    notes: [...aboutUndated(graph, undated, 'of the packages reached')].map(printable),
    unread: reasons.flatMap((what) =>
      what ? { source: undefined, reason: `${what}, so they cannot be followed` } : [],
    ),
  };
}
