// An answer of `reach` as rows. There may be millions.

import { MomentAnswer, type PeriodAnswer } from '../reach/answers.js';
import { BoundedMemo } from '../registry/bounded-memo.js';
import { layOutTable, type TableFormat } from './templates.js';
import { RowWriter } from './writer.js';

type Answer = MomentAnswer | PeriodAnswer;
type Heading = 'file' | 'name' | 'version' | 'depth' | 'path' | 'from' | 'until' | 'time';

/** Writes one cell of a row, which over a period has a start and an end. */
type Step = (row: number, from: number, until: number) => void;

function writePath(answer: Answer, write: (path: string) => void): Step {
  const { releases } = answer.graph;
  const format = (path: readonly number[]): string => path.map((step) => releases.labelOf(step)).join(' > ');
  if (!(answer instanceof MomentAnswer)) return (row, from) => write(format(answer.pathAt(from, row)));
  // Many paths differ only in their first step.
  const rests = new BoundedMemo<number, string>();
  return (row) => {
    const rootPath = answer.rootPathOf(row);
    if (rootPath) return write(format(rootPath));
    const next = answer.routes.nextOf(row);
    const known = rests.get(next);
    const rest = known ?? format(answer.routes.pathOf(next));
    write(`${releases.labelOf(row)} > ${known ?? rests.keep(next, rest, rest.length)}`);
  };
}

function makeStep(answer: Answer, writer: RowWriter, heading: Heading, column: number): Step {
  const { releases, columns } = answer.graph;
  if (heading === 'path') return writePath(answer, (path) => writer.write(column, path));
  if (heading === 'file') return (row) => writer.write(column, answer.projects?.get(row)?.file);
  if (heading === 'depth') {
    const { write } = writer.code(column, String);
    return (row) => write((answer as MomentAnswer).depthOf(row));
  }
  if (heading === 'name' || heading === 'version') {
    const isName = heading === 'name';
    const { write } = writer.code(
      column,
      (code) => (isName ? columns.names : columns.versions).at(code) || undefined,
    );
    return (row) => {
      if (row < columns.rowCount) write(isName ? releases.packageOf(row) : columns.raw.rowRanks.at(row));
      else writer.write(column, (isName ? releases.nameOf(row) : releases.versionOf(row)) || undefined);
    };
  }
  const texts = new BoundedMemo<number, string>();
  return (row, from, until) => {
    const time = heading === 'from' ? from : heading === 'until' ? until : releases.timeOf(row);
    writer.write(
      column,
      Number.isFinite(time)
        ? (texts.get(time) ?? texts.keep(time, new Date(time).toISOString(), 0))
        : undefined,
    );
  };
}

export function* formatReach(
  answer: Answer,
  format: TableFormat,
  extras: readonly Heading[],
  withFile: boolean,
): Generator<string | Uint8Array> {
  const own: Heading[] = answer instanceof MomentAnswer ? ['depth', 'path'] : ['from', 'until'];
  const headings: Heading[] = [
    ...(withFile ? (['file'] as const) : []),
    'name',
    'version',
    ...own,
    ...extras,
  ];
  const table = layOutTable(
    headings.map((heading) => [heading, heading]),
    format,
    ['depth'],
  );
  const writer = new RowWriter(table);
  const steps = headings.map((heading, column) => makeStep(answer, writer, heading, column));
  const always = [0, 0];
  yield table.header;
  yield* writer.writeEach(answer.rows(), (row) => {
    const periods = answer instanceof MomentAnswer ? always : answer.periodsOf(row);
    for (let at = 0; at < periods.length; at += 2)
      for (const step of steps) step(row, periods[at], periods[at + 1]);
  });
}
