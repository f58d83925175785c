import { Kind } from '../../kernel/rows.js';
import { formatReach } from '../../output/reach-rows.js';
import { renderPage } from '../../output/report/page.js';
import { summariseMoment, summarisePeriod } from '../../output/report/summary.js';
import type { TableFormat } from '../../output/templates.js';
import { MomentAnswer, PeriodAnswer } from '../../reach/answers.js';
import { Graph } from '../../reach/graph.js';
import { checkQuestion, type Question } from '../../reach/question.js';
import type { Columns } from '../../registry/columns.js';
import { counted, messageOf, printable } from '../../source/errors.js';
import { listOf, readChoices, readDate, readFormat, UsageError } from '../arguments.js';
import type { ReachDumpOptions } from '../options.js';
import { loadRegistry } from '../registry/load.js';
import type { AnswerPieces } from '../rows/answer.js';
import { findMentioned } from '../rows/mentioned.js';
import { type Inputs, nameTarget, type Run, type TargetInput } from '../run.js';
import { notesOn, notesOnAnswer } from './notes.js';
import { readProjects } from './projects.js';

function readQuestion(options: ReachDumpOptions): Question {
  const dates = { before: readDate('before', options.before), since: readDate('since', options.since) };
  try {
    return checkQuestion({ ...options, ...dates, omit: listOf(options.omit) }, '--');
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

async function readColumns(
  run: Run,
  sources: Inputs,
  options: ReachDumpOptions,
  isDated: boolean,
): Promise<Columns> {
  const { columns } = await loadRegistry(run, {
    sources: await run.expand(sources),
    edges: await run.expand(options.edges, 'edges'),
    // With no date, times are still where a document keeps its removed versions.
    request: {
      ...readFormat(options),
      unknownRanges: 'pinned',
      subject: 'everything',
      times: isDated ? 'strict' : 'lenient',
    },
  });
  const [lockfile] = [...run.report.files].find(([, { kind }]) => kind === 'project') ?? [];
  if (lockfile !== undefined) {
    run.report.note(
      `${printable(lockfile)}: reach resolves each range afresh, among the versions that it is given; for what a project has locked, use \`semsieve audit\``,
    );
  }
  if (!columns.hasEdges && columns.rowCount > 0)
    throw new Error(
      'the input holds no edges; give package documents, or a table of dependencies with --edges',
    );
  return columns;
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
  const extras = readChoices('with', options.with, question.isPeriod ? ['time', 'path'] : ['time']);

  const { advisories } = await run.readAdvisories(target, options);
  const withPeers = (question.kinds & (1 << Kind.peer)) !== 0;
  const projects = paths.length > 0 ? await readProjects(paths, withPeers, run) : undefined;
  const columns = await readColumns(run, sources, options, question.since !== Infinity);
  run.meet(findMentioned(columns, run.mentions));

  const graph = new Graph(columns, advisories, question);
  if (graph.firstNamedRow > 0) {
    const reason = 'some edges name no dependent, so they cannot be followed back';
    run.report.addUnread([{ source: undefined, reason }]);
  }
  run.report.add(notesOn(graph, projects, options.listMissing));
  const answer = question.isPeriod
    ? new PeriodAnswer(graph, projects, !onlyCounts && (output === 'html' || extras.includes('path')))
    : new MomentAnswer(graph, projects);
  if (!projects) run.report.add(notesOnAnswer(answer));
  run.against = counted(graph.targets.rows.length, 'target');
  yield { bytes: '', count: answer.count };
  if (onlyCounts) return;
  if (output !== 'html') {
    for (const bytes of formatReach(answer, output as TableFormat, extras, Boolean(options.withFile)))
      yield { bytes, count: 0 };
    return;
  }
  const { errors, warnings } = run.conclude(answer.count > 0);
  const summary =
    answer instanceof MomentAnswer ? summariseMoment(answer) : summarisePeriod(answer, projects);
  const page = {
    title: nameTarget(target),
    graph,
    projects: answer.projects,
    summary,
    notes: [...errors, ...warnings],
  };
  yield { bytes: renderPage(page), count: 0 };
}
