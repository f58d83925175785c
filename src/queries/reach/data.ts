// The question and the registry data of `reach` and `tree`.

import { checkQuestion, type Question, type ReachOptions } from '../../reach/question.js';
import type { Columns } from '../../registry/columns.js';
import { messageOf, printable } from '../../source/errors.js';
import { listOf, readDate, readFormat, UsageError } from '../arguments.js';
import type { DumpOptions, Sources } from '../options.js';
import { loadRegistry } from '../registry/load.js';
import { findMentioned } from '../rows/mentioned.js';
import type { Inputs, Run } from '../run.js';

export function readQuestion(options: ReachOptions): Question {
  const dates = { before: readDate('before', options.before), since: readDate('since', options.since) };
  try {
    return checkQuestion({ ...options, ...dates, omit: listOf(options.omit) }, '--');
  } catch (error) {
    throw new UsageError(messageOf(error));
  }
}

/** The run must have read its advisories, since it is told here which of the packages that they mention are in the data. */
export async function readColumns(
  run: Run,
  sources: Inputs,
  options: DumpOptions & { readonly edges?: Sources },
  question: Question,
  command: 'reach' | 'tree',
): Promise<Columns> {
  const { columns } = await loadRegistry(run, {
    sources: await run.expand(sources),
    edges: await run.expand(options.edges, 'edges'),
    request: {
      ...readFormat(options),
      unknownRanges: 'pinned',
      subject: 'everything',
      times: question.since === Infinity ? 'lenient' : 'strict',
    },
  });
  const [lockfile] = [...run.report.files].find(([, { kind }]) => kind === 'project') ?? [];
  if (lockfile !== undefined) {
    run.report.note(
      `${printable(lockfile)}: ${command} resolves each range afresh, among the versions that it is given; for what a project has locked, use \`semsieve audit\``,
    );
  }
  if (!columns.hasEdges && columns.rowCount > 0)
    throw new Error(
      'the input holds no edges; give package documents, or a table of dependencies with --edges',
    );
  run.meet(findMentioned(columns, run.mentions));
  return columns;
}
