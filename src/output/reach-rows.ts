// The answers of `reach` and `tree` as rows. There may be millions.

import { MomentAnswer, type PeriodAnswer } from '../reach/answers.js';
import type { Graph } from '../reach/graph.js';
import type { ProjectRoot } from '../reach/projects.js';
import { formatLabel, type Releases } from '../reach/releases.js';
import { type Branch, pathOfBranch } from '../reach/trees.js';
import { BoundedMemo } from '../registry/bounded-memo.js';
import type { Columns } from '../registry/columns.js';
import { layOutTable, type TableFormat } from './templates.js';
import { RowWriter } from './writer.js';

type Answer = MomentAnswer | PeriodAnswer;
type Heading = 'file' | 'name' | 'version' | 'depth' | 'path' | 'from' | 'until' | 'time' | 'id';

/** What the cells of one answer's rows hold. */
interface Cells {
  readonly releases: Releases;
  readonly id?: string | undefined;
  fileOf?(row: number): string | undefined;
  depthOf(row: number): number;
  pathOf(row: number, from: number): string;
}

/** Writes one cell of a row, which over a period has a start and an end. */
type Step = (cells: Cells, row: number, from: number, until: number) => void;

const formatPath = (releases: Releases, path: readonly number[]): string =>
  path.map((step) => releases.labelOf(step)).join(' > ');

function makeStep(columns: Columns, writer: RowWriter, heading: Heading, column: number): Step {
  if (heading === 'path') return (cells, row, from) => writer.write(column, cells.pathOf(row, from));
  if (heading === 'file') return (cells, row) => writer.write(column, cells.fileOf?.(row));
  if (heading === 'id') return ({ id }) => writer.write(column, id);
  if (heading === 'depth') {
    const { write } = writer.code(column, String);
    return (cells, row) => write(cells.depthOf(row));
  }
  if (heading === 'name' || heading === 'version') {
    const isName = heading === 'name';
    const { write } = writer.code(
      column,
      (code) => (isName ? columns.names : columns.versions).at(code) || undefined,
    );
    return ({ releases }, row) => {
      if (row < columns.rowCount) write(isName ? releases.packageOf(row) : columns.raw.rowRanks.at(row));
      else writer.write(column, (isName ? releases.nameOf(row) : releases.versionOf(row)) || undefined);
    };
  }
  const texts = new BoundedMemo<number, string>();
  return ({ releases }, row, from, until) => {
    const time = heading === 'from' ? from : heading === 'until' ? until : releases.timeOf(row);
    writer.write(
      column,
      Number.isFinite(time)
        ? (texts.get(time) ?? texts.keep(time, new Date(time).toISOString(), 0))
        : undefined,
    );
  };
}

function layOut(columns: Columns, headings: readonly Heading[], format: TableFormat) {
  const table = layOutTable(
    headings.map((heading) => [heading, heading]),
    format,
    ['depth'],
  );
  const writer = new RowWriter(table);
  const steps = headings.map((heading, column) => makeStep(columns, writer, heading, column));
  return { header: table.header, writer, steps };
}

function makePathOf(answer: Answer): Cells['pathOf'] {
  const { releases } = answer.graph;
  if (!(answer instanceof MomentAnswer)) return (row, from) => formatPath(releases, answer.pathAt(from, row));
  // Many paths differ only in their first step.
  const rests = new BoundedMemo<number, string>();
  return (row) => {
    const rootPath = answer.rootPathOf(row);
    if (rootPath) return formatPath(releases, rootPath);
    const next = answer.routes.nextOf(row);
    const known = rests.get(next);
    const rest = known ?? formatPath(releases, answer.routes.pathOf(next));
    return `${releases.labelOf(row)} > ${known ?? rests.keep(next, rest, rest.length)}`;
  };
}

/** One table for all the answers to a question, of which there is one for each advisory under `--with id`. */
export class ReachTable {
  readonly header: string;
  readonly #writer: RowWriter;
  readonly #steps: readonly Step[];

  constructor(
    { columns, question }: Graph,
    format: TableFormat,
    extras: readonly Heading[],
    withFile: boolean,
  ) {
    const first: Heading[] = withFile ? ['file'] : [];
    const own: Heading[] = question.isPeriod ? ['from', 'until'] : ['depth', 'path'];
    const { header, writer, steps } = layOut(
      columns,
      [...first, 'name', 'version', ...own, ...extras],
      format,
    );
    this.header = header;
    this.#writer = writer;
    this.#steps = steps;
  }

  write(answer: Answer, id: string | undefined): Generator<Uint8Array> {
    const cells: Cells = {
      releases: answer.graph.releases,
      id,
      fileOf: (row) => answer.projects?.get(row)?.file,
      depthOf: (row) => (answer as MomentAnswer).depthOf(row),
      pathOf: makePathOf(answer),
    };
    const always = [0, 0];
    return this.#writer.writeEach(answer.rows(), (row) => {
      const periods = answer instanceof MomentAnswer ? always : answer.periodsOf(row);
      for (let at = 0; at < periods.length; at += 2)
        for (const step of this.#steps) step(cells, row, periods[at], periods[at + 1]);
    });
  }
}

/** A release, by its way from the nearest root. */
export interface RootedBranch {
  readonly root: ProjectRoot;
  readonly branch: Branch;
}

/** A path starts with its project. A bare request is no step of it, so what that picks has depth 0. */
export function* formatTree(
  releases: Releases,
  rows: ReadonlyMap<number, RootedBranch>,
  format: TableFormat,
  extras: readonly Heading[],
): Generator<string | Uint8Array> {
  const { header, writer, steps } = layOut(
    releases.columns,
    ['name', 'version', 'depth', 'path', ...extras],
    format,
  );
  const starts = new BoundedMemo<Branch, string>();
  const cells: Cells = {
    releases,
    depthOf(row) {
      const { root, branch } = rows.get(row) as RootedBranch;
      return root.isBare ? branch.depth - 1 : branch.depth;
    },
    pathOf(row) {
      const { root, branch } = rows.get(row) as RootedBranch;
      const { parent } = branch;
      const project = root.isBare ? '' : `${formatLabel(root.name, root.version)} > `;
      if (parent === undefined) return project + releases.labelOf(row);
      const known = starts.get(parent);
      const start = known ?? project + formatPath(releases, pathOfBranch(parent));
      return `${known ?? starts.keep(parent, start, start.length)} > ${releases.labelOf(row)}`;
    },
  };
  yield header;
  yield* writer.writeEach(Uint32Array.from(rows.keys()).sort(), (row) => {
    for (const step of steps) step(cells, row, 0, 0);
  });
}
