import { existsSync } from 'node:fs';
import { readAdvisories } from '../../advisories/index.js';
import type { AdvisorySet } from '../../advisories/types.js';
import { loadRegistry } from '../../jobs/load.js';
import { compileAdvisory } from '../../npm/advisory.js';
import { isPackageName, splitName } from '../../npm/spec.js';
import { pageOf } from '../../output/report/page.js';
import { summaryOfMoment, summaryOfPeriod } from '../../output/report/summary.js';
import type { Columns } from '../../registry/columns.js';
import { MomentAnswer, PeriodAnswer } from '../../registry/reach/answers.js';
import { Graph } from '../../registry/reach/graph.js';
import type { Project } from '../../registry/reach/projects.js';
import { type Question, questionOf, REACH_PICKS, type ReachPick } from '../../registry/reach/question.js';
import { advisoryOf } from '../../registry/reach/targets.js';
import { counted, messageOf, quoted } from '../../source/errors.js';
import type { NamedSource } from '../../source/source.js';
import { ADVISORY_FLAGS, advisoryOptionsOf } from '../advisory-flags.js';
import { type Arguments, type Command, type Flags, UsageError } from '../command.js';
import { dateOf, dumpFlags, formatOptionsOf, includeOf, TIME_COLUMN_FLAG } from '../flags.js';
import { notesOn } from '../reach/notes.js';
import { printMoment, printPeriods } from '../reach/print.js';
import { readProjects } from '../reach/projects.js';
import type { TableFormat } from '../reach/styles.js';
import { Run } from '../run.js';
import { sourcesOf } from '../sources.js';
import { failIfUnchecked } from '../unchecked.js';

function questionOfFlags(args: Arguments): Question {
  const options = {
    pick: args.get<ReachPick>('pick'),
    before: dateOf(args, 'before'),
    since: dateOf(args, 'since'),
    latest: args.has('latest'),
    include: includeOf(args) as 'peer'[],
  };
  try {
    return questionOf(options, '--');
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

async function readTarget(
  target: string,
  source: NamedSource,
  args: Arguments,
): Promise<Omit<AdvisorySet, 'format' | 'details'>> {
  const advisory = advisoryOf(target);
  const isFile = target === '-' || existsSync(target);
  if (advisory && isFile) {
    throw new UsageError(
      `${quoted(target)} is both NAME@RANGE and a file; write ./${target} for the file, or '${advisory.name}@ ${advisory.range}' for the range`,
    );
  }
  if (advisory) {
    compileAdvisory(advisory);
    return { advisories: [advisory], notices: [], unreadable: [], others: 0 };
  }
  const [name] = splitName(target);
  if (!isFile && isPackageName(name))
    throw new UsageError(
      `${quoted(target)} is no file of advisories, and as a package it needs a range, as in '${name}@*'`,
    );
  return readAdvisories(source, advisoryOptionsOf(args));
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
      sources: run.expand(sources),
      edges: run.expand(edges),
      // With no date, times are still where a document keeps its removed versions.
      request: { ...formatOptionsOf(args), subject: 'everything', times: isDated ? 'strict' : 'lenient' },
      onProgress: run.showPhase,
    },
    run.options,
    run.report,
  );
  if (!columns.hasEdges && columns.rowCount > 0)
    throw new Error(
      'the input holds no edges; give package documents, or a table of dependencies with --edges',
    );
  return columns;
}

function reportOf(
  title: string,
  answer: MomentAnswer | PeriodAnswer,
  run: Run,
  projects?: Project[],
): string {
  return pageOf({
    title,
    graph: answer.graph,
    isOfProjects: projects !== undefined,
    summary: answer instanceof MomentAnswer ? summaryOfMoment(answer) : summaryOfPeriod(answer, projects),
    notes: [...run.failures, ...run.report.notices.map(({ message }) => message)],
  });
}

async function reach(args: Arguments, run: Run): Promise<void> {
  const target = args.require('TARGET');
  if (args.has('with-file'))
    throw new UsageError('--with-file is not for reach, whose rows come from no one file');
  const question = questionOfFlags(args);
  const output = args.get<TableFormat | 'html'>('output') ?? 'tsv';
  const files = args.operands.length > 1 ? args.operands.slice(1) : ['-'];
  const [targetSource, ...inputs] = sourcesOf([target, ...files, ...args.all('edges')]);
  const [sources, edges] = [inputs.slice(0, files.length), inputs.slice(files.length)];

  const { advisories, notices, unreadable } = await readTarget(target, targetSource, args);
  for (const notice of notices) run.report.notice(notice);
  const withPeers = includeOf(args).includes('peer');
  const projects = args.has('project') ? await readProjects(args.all('project'), withPeers, run) : undefined;
  const columns = await readColumns(args, run, sources, edges);
  failIfUnchecked(run, unreadable, (name) => columns.find(name) >= 0);

  const graph = new Graph(columns, advisories, question);
  if (graph.firstNamedRow > 0) {
    const message = 'some edges name no dependent, so they cannot be followed back';
    run.report.notice({ message, isUnread: true });
  }
  for (const note of notesOn(graph, projects)) run.warn(note);
  const answer = question.isPeriod
    ? new PeriodAnswer(graph, projects, run.prints && output === 'html')
    : new MomentAnswer(graph, projects);
  run.against = counted(graph.targets.rows.length, 'target');
  run.noun = question.isPeriod
    ? ['period', 'periods']
    : projects
      ? ['project', 'projects']
      : ['release', 'releases'];
  run.write('', answer.count);
  run.bar.stop();
  if (!run.prints) return;
  if (output === 'html') run.write(reportOf(target, answer, run, projects), 0);
  else if (answer instanceof MomentAnswer) printMoment(run, output, answer);
  else printPeriods(run, output, answer);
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
    include: { value: 'peer', help: 'follow required peer dependencies too' },
    edges: { value: 'FILE', help: "dependencies, besides the package documents' own" },
    ...TIME_COLUMN_FLAG,
    ...shared,
    'with-file': { ...shared['with-file'], help: 'refused, since a row comes from no one file' },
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
