// `resolve` on the edges of the index that it picks from. A pick is made once for each pair, when that is first printed.

import type { Template } from '../kernel/printer.js';
import { NO_TIME } from '../kernel/rows.js';
import type { Cell } from '../output/writer.js';
import type { Output, Tasks } from '../pipeline/job.js';
import { BoundedMemo } from '../registry/bounded-memo.js';
import type { Columns } from '../registry/columns.js';
import { EdgeWalker } from '../registry/edges.js';
import { findLatestRow } from '../registry/latest.js';
import { FAILURES } from '../registry/pick.js';
import type { Picker } from '../registry/picker.js';
import { EdgePrinter } from './index-edges.js';

/** The output of a task is held whole, and a version may have hundreds of edges. */
const TASK_ROWS = 2 ** 12;
/** Printing a version's edges takes about as long as splitting this many bytes of text. */
const ROW_WEIGHT = 100;

/** The edges of these kinds that the rows from `first` up to `end` have. */
export interface RowTask {
  readonly first: number;
  readonly end: number;
  readonly kinds: number;
  readonly file: string;
  /**
   * What each pair comes to, shared so that no thread repeats another's pick: 0 until it is known, a failure, or else
   * 2 more than twice the version's rank, plus 1 if that has no time.
   */
  readonly picks: Int32Array;
}

export function cutTasks({ rowCount, pairCount }: Columns, kinds: number, file: string): Tasks {
  const picks = new Int32Array(new SharedArrayBuffer(4 * pairCount));
  const parts = Array.from({ length: Math.ceil(rowCount / TASK_ROWS) }, (_, at) => {
    const task: RowTask = {
      first: at * TASK_ROWS,
      end: Math.min((at + 1) * TASK_ROWS, rowCount),
      kinds,
      file,
      picks,
    };
    return { part: { task }, weight: ROW_WEIGHT * (task.end - task.first) };
  });
  return { parts, weight: ROW_WEIGHT * rowCount };
}

/** Gives a function that does a task, and tells how many of its picks at a date have no time. */
export function resolveOwnEdges(
  picker: Picker,
  template: Template,
  file: string,
  latest: boolean,
): (task: RowTask) => Output<number> {
  const { columns, before } = picker;
  const needs = new EdgeWalker(columns);
  let picks: Int32Array = new Int32Array();
  const failures = new BoundedMemo<number, number>();
  const findTarget = (name: number): number =>
    columns.isListed(name)
      ? name
      : (failures.get(name) ?? failures.keep(name, picker.find(columns.nameOf(name)), 0));
  function pick(pair: number): number {
    const row = picker.resolve(findTarget(columns.raw.pairNames.at(pair)), columns.specOf(pair));
    const isUndated = before !== Infinity && row >= 0 && columns.timeOf(row) === NO_TIME;
    picks[pair] = row < 0 ? row : 2 * columns.raw.rowRanks.at(row) + 2 + Number(isUndated);
    return picks[pair];
  }
  const printer = new EdgePrinter(columns, template, file, (writer, column) => {
    const writeOutcome = (version: Cell, status: string): void => {
      writer.write(column, version);
      writer.write(column + 1, status);
    };
    const writePick = writer.remember((rank) => writeOutcome(columns.versions.bytesOf(rank), 'resolved'));
    const writeFailure = writer.remember((code) => writeOutcome(undefined, FAILURES[code - 1]));
    return (pair) => {
      const outcome = picks[pair] || pick(pair);
      if (outcome < 0) writeFailure(-outcome);
      else writePick((outcome >> 1) - 1);
    };
  });

  let [id, wanted, undated] = [0, 0, 0];
  function visit(row: number, pair: number, kind: number): void {
    if (!(wanted & (1 << kind))) return;
    printer.add(id, row, pair, kind);
    if (before !== Infinity && picks[pair] > 0 && picks[pair] & 1) undated++;
  }
  return ({ first, end, ...task }) => {
    [wanted, undated, picks] = [task.kinds, 0, task.picks];
    for (id = columns.packageOf(first); columns.firstRow(id) < end; id++) {
      const only = latest ? findLatestRow(columns, id, before) : undefined;
      needs.beginPackage(id);
      for (let row = columns.firstRow(id), last = Math.min(columns.firstRow(id + 1), end); row < last; row++)
        needs.visit(row, row >= first && (only ?? row) === row && picker.isInTime(row) ? visit : undefined);
    }
    return printer.finish(undated);
  };
}
