import type { Advisory } from '../../npm/advisory.js';
import { formatTree, type RootedBranch } from '../../output/reach-rows.js';
import type { TableFormat } from '../../output/templates.js';
import { ForwardEdges } from '../../reach/forward-edges.js';
import { Graph } from '../../reach/graph.js';
import type { ProjectRoot } from '../../reach/projects.js';
import type { LooseEnd } from '../../reach/trees.js';
import { type Loss, type Tree, Trees } from '../../reach/trees.js';
import type { Columns } from '../../registry/columns.js';
import { findCovered } from '../../registry/covered.js';
import { clipped, printable } from '../../source/errors.js';
import { nameSource } from '../../source/source.js';
import { readChoices, UsageError } from '../arguments.js';
import type { TreeOptions } from '../options.js';
import { readColumns, readQuestion } from '../reach/data.js';
import { LooseEnds, labelOfProject } from '../reach/loose-ends.js';
import { notesOnPicked } from '../reach/notes.js';
import { readProjects } from '../reach/projects.js';
import type { AnswerPieces } from '../rows/answer.js';
import type { Inputs, Run } from '../run.js';
import { linkWorkspaces, parseRequest } from './root.js';

/** How many steps of the way to a denied version an error shows at each end. */
const LOSS_END = 4;

function findDenied(columns: Columns, advisories: readonly Advisory[]): (row: number) => boolean {
  const isDenied = new Uint8Array(columns.rowCount);
  for (const { name, versions } of advisories)
    for (const { rows } of findCovered(columns, name, versions)) for (const row of rows) isDenied[row] = 1;
  return (row) => isDenied[row] === 1;
}

function describeLoss({ releases }: Graph, loss: Loss): string {
  const [asked, last] = [loss[0], loss[loss.length - 1]].map(({ edge }) =>
    clipped(`${edge.name}@${edge.text}`),
  );
  if (loss.length === 1) return `--deny leaves no version of ${asked}`;
  const path = loss.slice(0, -1).map(({ row }) => clipped(releases.labelOf(row)));
  if (path.length > 2 * LOSS_END) path.splice(LOSS_END, path.length - 2 * LOSS_END, '…');
  return `no version of ${asked} is left; ${path.join(' > ')} needs ${last}, and --deny leaves no version of that`;
}

/** The root's required dependencies that would have a version if it were not for the date. */
function listTooNew({ columns, question }: Graph, unmatched: readonly LooseEnd[]): LooseEnd[] {
  const vital = unmatched.filter(({ isVital }) => isVital);
  if (vital.length === 0) return [];
  const today = new ForwardEdges(new Graph(columns, undefined, { ...question, before: Infinity }));
  return vital.filter(({ edge }) => today.ask(edge.name, edge.text).stretches.length > 0);
}

/** Why the root cannot be installed. A project's range that no date would match is only a loose end, as it is in `reach`. */
function listFaults(
  graph: Graph,
  root: ProjectRoot,
  { branches, outside, unmatched, losses }: Tree,
): string[] {
  const isDated = graph.question.before !== Infinity;
  if (!root.isBare || branches.size + losses.length > 0) {
    const late = isDated ? listTooNew(graph, unmatched) : [];
    return [
      ...late.map(
        ({ edge }) => `every version of ${clipped(`${edge.name}@${edge.text}`)} is newer than --before`,
      ),
      ...losses.map((loss) => describeLoss(graph, loss) + (isDated ? ' by the date of --before' : '')),
    ];
  }
  if (outside.length > 0) return ['the data does not have this package'];
  return [`no version in the data matches it${isDated ? ' by --before' : ''}`];
}

export async function* tree(
  run: Run,
  given: string | URL,
  sources: Inputs,
  options: TreeOptions,
): AnswerPieces {
  if (typeof given !== 'string' && !(given instanceof URL))
    throw new UsageError('the root must be NAME@RANGE, or the path of a package.json or of a folder');
  if (options.withFile)
    throw new UsageError('--with-file is not for tree, since a row comes from no one file');
  const omit = readChoices('omit', options.omit, ['dev', 'peer']);
  const question = readQuestion({
    pick: options.pick,
    before: options.before,
    omit: omit.filter((kind) => kind === 'peer'),
  });
  const extras = readChoices('with', options.with, ['time']);
  const { name: text } = nameSource(given);
  const request = parseRequest(text);

  const denied = await run.readDenied(options);
  const roots = request
    ? [request]
    : linkWorkspaces(await readProjects([text], question, run, omit.includes('dev')));
  const columns = await readColumns(run, sources, options, question, 'tree');
  const graph = new Graph(columns, undefined, question);
  if (graph.firstNamedRow > 0)
    run.report.addUnread([
      { source: undefined, reason: 'some edges name no dependent, so they cannot be followed' },
    ]);

  const trees = new Trees(graph, denied && findDenied(columns, denied));
  const ends = new LooseEnds(roots, options.listMissing);
  const rows = new Map<number, RootedBranch>();
  let installed = 0;
  for (const root of roots) {
    const walked = trees.walk(root);
    const faults = listFaults(graph, root, walked);
    for (const fault of faults) run.fail(printable(`${labelOfProject(root)} cannot be installed: ${fault}`));
    if (faults.length > 0) continue;
    installed++;
    ends.add(root, walked);
    for (const [row, branch] of walked.branches)
      if (branch.depth < (rows.get(row)?.branch.depth ?? Infinity)) rows.set(row, { root, branch });
  }
  run.report.add({ notes: notesOnPicked(graph, rows.keys()), unread: [] });
  run.report.add(ends.tell(run.options.isCheck));
  yield { bytes: '', count: rows.size };
  if (run.options.count || installed === 0) return;
  const format = (run.options.output ?? 'tsv') as TableFormat;
  for (const bytes of formatTree(graph.releases, rows, format, extras)) yield { bytes, count: 0 };
}
