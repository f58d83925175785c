import { Kind } from '../../kernel/rows.js';
import { formatReach } from '../../output/reach-rows.js';
import { renderPage } from '../../output/report/page.js';
import { summariseMoment, summarisePeriod } from '../../output/report/summary.js';
import type { TableFormat } from '../../output/templates.js';
import { notesOn, notesOnAnswer } from '../../queries/reach/notes.js';
import { readProjects } from '../../queries/reach/projects.js';
import { loadRegistry } from '../../queries/registry/load.js';
import { findMentioned } from '../../queries/rows/mentioned.js';
import { MomentAnswer, PeriodAnswer } from '../../reach/answers.js';
import { Graph } from '../../reach/graph.js';
import type { Project } from '../../reach/projects.js';
import {
  checkQuestion,
  type Question,
  REACH_PICKS,
  type ReachOptions,
  type ReachPick,
} from '../../reach/question.js';
import type { Columns } from '../../registry/columns.js';
import { counted, messageOf, printable } from '../../source/errors.js';
import type { NamedSource } from '../../source/source.js';
import { ADVISORY_FLAGS } from '../advisory-flags.js';
import { type Arguments, type Command, type Flags, UsageError } from '../command.js';
import {
  dumpFlags,
  readDateFlag,
  readFormatFlags,
  readIncludeFlag,
  readWithFlag,
  TIME_COLUMN_FLAG,
} from '../flags.js';
import { Run } from '../run.js';
import { nameSources } from '../sources.js';
import { readTarget } from '../target.js';

function readQuestionFlags(args: Arguments): Question {
  const options: ReachOptions = {
    pick: args.get<ReachPick>('pick'),
    before: readDateFlag(args, 'before'),
    since: readDateFlag(args, 'since'),
    latest: args.has('latest'),
    omit: args.all('omit') as 'peer'[],
    include: readIncludeFlag(args) as 'peer'[],
  };
  try {
    return checkQuestion(options, '--');
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

async function readColumns(
  args: Arguments,
  run: Run,
  sources: NamedSource[],
  edges: NamedSource[],
): Promise<Columns> {
  const isDated = args.has('before') || args.has('since');
  const { columns } = await loadRegistry(
    {
      sources: await run.expand(sources),
      edges: await run.expand(edges, 'edges'),
      // With no date, times are still where a document keeps its removed versions.
      request: {
        ...readFormatFlags(args),
        unknownRanges: 'pinned',
        subject: 'everything',
        times: isDated ? 'strict' : 'lenient',
      },
      onProgress: run.showPhase,
    },
    run.options,
    run.report,
  );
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

function renderReport(
  title: string,
  answer: MomentAnswer | PeriodAnswer,
  run: Run,
  projects?: Project[],
): string {
  const { errors, warnings } = run.conclude(answer.count > 0);
  return renderPage({
    title,
    graph: answer.graph,
    projects: answer.projects,
    summary: answer instanceof MomentAnswer ? summariseMoment(answer) : summarisePeriod(answer, projects),
    notes: [...errors, ...warnings],
  });
}

async function reach(args: Arguments, run: Run): Promise<void> {
  const target = args.require('TARGET');
  if (args.has('with-file') && !args.has('project'))
    throw new UsageError(
      '--with-file is not for reach without --project, since a row comes from no one file',
    );
  const question = readQuestionFlags(args);
  const output = args.get<TableFormat | 'html'>('output') ?? 'tsv';
  const extras = readWithFlag(args, question.isPeriod ? ['time', 'path'] : ['time']);
  const files = args.operands.length > 1 ? args.operands.slice(1) : ['-'];
  const [targetSource, ...inputs] = nameSources([target, ...files, ...args.all('edges')]);
  const [sources, edges] = [inputs.slice(0, files.length), inputs.slice(files.length)];

  const { advisories } = await readTarget(targetSource, args, run);
  const withPeers = (question.kinds & (1 << Kind.peer)) !== 0;
  const projects = args.has('project') ? await readProjects(args.all('project'), withPeers, run) : undefined;
  const columns = await readColumns(args, run, sources, edges);
  run.meet(findMentioned(columns, run.mentions));

  const graph = new Graph(columns, advisories, question);
  if (graph.firstNamedRow > 0) {
    const reason = 'some edges name no dependent, so they cannot be followed back';
    run.report.addUnread([{ source: undefined, reason }]);
  }
  run.report.add(notesOn(graph, projects, args.has('list-missing')));
  const answer = question.isPeriod
    ? new PeriodAnswer(graph, projects, run.prints && (output === 'html' || extras.includes('path')))
    : new MomentAnswer(graph, projects);
  if (!projects) run.report.add(notesOnAnswer(answer));
  run.against = counted(graph.targets.rows.length, 'target');
  run.noun = question.isPeriod
    ? ['period', 'periods']
    : projects
      ? ['project', 'projects']
      : ['release', 'releases'];
  run.write('', answer.count);
  run.bar.stop();
  if (!run.prints) return;
  if (output === 'html') run.write(renderReport(target, answer, run, projects), 0);
  else run.writeAll(formatReach(answer, output, extras, args.has('with-file')));
}

function flags(): Flags {
  const shared = dumpFlags('html');
  return {
    pick: {
      value: 'RULE',
      choices: REACH_PICKS,
      help: 'what each range takes, highest by default; any is all that it admits:',
    },
    before: { value: 'DATE', help: 'the registry as it stood at this moment; ISO 8601, UTC by default' },
    since: { value: 'DATE', help: 'each period of exposure from this moment to --before, or to the end' },
    latest: { help: "report only each package's latest" },
    project: { value: 'PATH', help: 'report only this package.json, or those under this folder; repeatable' },
    omit: { value: 'KIND', choices: ['peer'], help: 'do not follow required dependencies of this kind:' },
    include: { value: 'peer', help: 'follow them in spite of --omit, as in npm' },
    edges: { value: 'FILE', help: "dependencies, besides the package documents' own" },
    with: { value: 'FIELDS', help: 'more fields, at the end, with commas: time, and with --since, path' },
    ...TIME_COLUMN_FLAG,
    ...shared,
    'with-file': { ...shared['with-file'], help: "with --project, print each project's file first" },
    'list-missing': { help: 'with --project, name every package that the data lacks' },
    ...ADVISORY_FLAGS,
  };
}

export const reachCommand: Command = {
  name: 'reach',
  operands: 'TARGET [FILE...] [--edges FILE]',
  summary: 'the releases whose install brings TARGET in, at any depth',
  flags: flags(),
  examples: [
    'semsieve reach debug@4.4.2 registry.sieve --before 2025-09-08T14:00:00Z',
    'semsieve reach advisories.csv registry.sieve --project . --fail-if any',
    "semsieve reach 'minimist@<1.2.6' registry.sieve --since 2020-01-01 -o html > report.html",
  ],
  run: (args) => Run.of(args, (run) => reach(args, run)),
};
