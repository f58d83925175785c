import { ReachTable } from '../../output/reach-rows.js';
import { renderPage } from '../../output/report/page.js';
import { summariseMoment, summarisePeriod } from '../../output/report/summary.js';
import type { TableFormat } from '../../output/templates.js';
import { MomentAnswer, PeriodAnswer } from '../../reach/answers.js';
import { findUndatedAround, mayPickUndated } from '../../reach/doubts.js';
import { EdgeCache } from '../../reach/edge-cache.js';
import { Graph } from '../../reach/graph.js';
import type { ProjectRoot } from '../../reach/projects.js';
import { requireTargets } from '../../reach/targets.js';
import { Trees } from '../../reach/trees.js';
import { counted } from '../../source/errors.js';
import { listOf, readChoices, UsageError } from '../arguments.js';
import type { ReachDumpOptions } from '../options.js';
import type { AnswerPieces } from '../rows/answer.js';
import { type Inputs, nameTarget, type Run, type TargetInput } from '../run.js';
import { readColumns, readQuestion } from './data.js';
import { splitById } from './each-advisory.js';
import { LooseEnds } from './loose-ends.js';
import { notesOnPicked, notesOnReached, notesOnTargets } from './notes.js';
import { readProjects } from './projects.js';

/** Walks the whole tree of each project, and tells the run where that was not possible. */
function followProjects(
  run: Run,
  graph: Graph,
  projects: readonly ProjectRoot[],
  listsAll?: boolean,
): LooseEnds {
  const trees = new Trees(graph);
  const ends = new LooseEnds(projects, listsAll);
  const picked = new Set<number>();
  for (const project of projects) {
    const tree = trees.walk(project);
    ends.add(project, tree);
    for (const row of tree.branches.keys()) picked.add(row);
  }
  run.report.add({ notes: notesOnPicked(graph, picked), unread: [] });
  run.report.add(ends.tell(run.options.isCheck));
  return ends;
}

export async function* reach(
  run: Run,
  target: TargetInput,
  sources: Inputs,
  options: ReachDumpOptions,
): AnswerPieces {
  const { output = 'tsv', count: onlyCounts } = run.options;
  const paths = listOf(options.project);
  if (options.withFile && paths.length === 0)
    throw new UsageError(
      '--with-file is not for reach without --project, since a row comes from no one file',
    );
  const question = readQuestion(options);
  const extras = readChoices(
    'with',
    options.with,
    question.isPeriod ? ['id', 'time', 'path'] : ['id', 'time'],
  );
  const isById = extras.includes('id');
  if (isById && output === 'html')
    throw new UsageError('--with id is not for -o html, which reports all the advisories as one');

  const { advisories } = await run.readAdvisories(target, options);
  const projects = paths.length > 0 ? await readProjects(paths, question, run) : undefined;
  const graph = new Graph(await readColumns(run, sources, options, question, 'reach'), advisories, question);
  if (!isById || advisories.length === 0) requireTargets(graph.targets);
  if (graph.firstNamedRow > 0) {
    const reason = 'some edges name no dependent, so they cannot be followed back';
    run.report.addUnread([{ source: undefined, reason }]);
  }
  run.against = counted(graph.targets.rows.length, 'target');
  run.report.add({ notes: notesOnTargets(graph, projects), unread: [] });
  const ends = projects && followProjects(run, graph, projects, options.listMissing);

  const cache = new EdgeCache();
  const undated = new Set<number>();
  const keepsPaths = !onlyCounts && (output === 'html' || extras.includes('path'));
  function ask(about: Graph): MomentAnswer | PeriodAnswer {
    const answer = question.isPeriod
      ? new PeriodAnswer(about, projects, keepsPaths, cache)
      : new MomentAnswer(about, projects, cache);
    if (!projects && mayPickUndated(about))
      for (const row of findUndatedAround(about, answer.rows())) undated.add(row);
    return answer;
  }
  function tellDoubts(found: number): void {
    if (!projects) run.report.add(notesOnReached(graph, undated));
    if (found > 0 || !run.options.isCheck || question.isPeriod || options.pick !== undefined) return;
    // The highest version is not always the one that npm takes, and a check must not pass on that difference.
    const asNpm = new Graph(graph.columns, advisories, { ...question, pick: 'npm' });
    if (new MomentAnswer(asNpm, projects, new EdgeCache()).count === 0) return;
    const reason =
      'npm would install a target, since it prefers `latest` and avoids deprecated versions; give --pick npm for the rows';
    run.report.addUnread([{ source: undefined, reason }]);
  }

  if (output === 'html' && !onlyCounts) {
    const answer = ask(graph);
    tellDoubts(answer.count);
    const { errors, warnings } = run.conclude(answer.count > 0);
    const page = renderPage({
      title: nameTarget(target),
      graph,
      projects: answer.projects,
      describeUnfinished: (project) => ends?.describe(project),
      summary: answer instanceof MomentAnswer ? summariseMoment(answer) : summarisePeriod(answer, projects),
      notes: [...errors, ...warnings],
    });
    yield { bytes: page, count: answer.count };
    return;
  }

  const table = onlyCounts
    ? undefined
    : new ReachTable(graph, output as TableFormat, extras, Boolean(options.withFile));
  if (table) yield { bytes: table.header, count: 0 };
  let count = 0;
  for (const [id, about] of isById ? splitById(graph, advisories, projects) : [[undefined, graph] as const]) {
    const answer = ask(about);
    count += answer.count;
    yield { bytes: '', count: answer.count };
    for (const bytes of table?.write(answer, id) ?? []) yield { bytes, count: 0 };
  }
  tellDoubts(count);
}
