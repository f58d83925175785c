// `resolve` on the edges of the index that it picks from. A pick is made once for each pair, when that is first printed.

import type { Template } from '../kernel/printer.js';
import { NO_TIME } from '../kernel/rows.js';
import type { Cell } from '../output/writer.js';
import type { Output, Tasks } from '../pipeline/job.js';
import { BoundedMemo } from '../registry/bounded-memo.js';
import type { Columns } from '../registry/columns.js';
import { EdgeWalker } from '../registry/edge-walker.js';
import { cutRows } from '../registry/edges.js';
import { FAILURES } from '../registry/pick.js';
import type { Picker } from '../registry/picker.js';
import { EdgePrinter } from './index-edges.js';

/** The output of a task is held whole, and should fit the buffer in which it goes from thread to thread. */
const [TASK_ROWS, TASK_EDGES] = [2 ** 13, 2 ** 14];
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

export function cutTasks(columns: Columns, kinds: number, file: string): Tasks {
  const picks = new Int32Array(new SharedArrayBuffer(4 * columns.pairCount));
  const parts = Array.from(cutRows(columns, TASK_ROWS, TASK_EDGES), ([first, end]) => {
    const task: RowTask = { first, end, kinds, file, picks };
    return { part: { task }, weight: ROW_WEIGHT * (end - first) };
  });
  return { parts, weight: ROW_WEIGHT * columns.rowCount };
}

/** Gives a function that does a task, and tells how many of its picks at a date have no time. */
export function resolveOwnEdges(
  picker: Picker,
  template: Template,
  file: string,
  latest: boolean,
): (task: RowTask) => Output<number> {
  const { columns, before } = picker;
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
    const picked = writer.remember((rank) => writeOutcome(columns.versions.bytesOf(rank), 'resolved'));
    const failed = writer.remember((code) => writeOutcome(undefined, FAILURES[code - 1]));
    return (pair) => {
      const outcome = picks[pair] || pick(pair);
      if (outcome < 0) failed.write(-outcome);
      else picked.write((outcome >> 1) - 1);
    };
  });

  let undated = 0;
  function countUndated(_: number, pair: number): void {
    if ((picks[pair] || pick(pair)) > 0 && picks[pair] & 1) undated++;
  }
  let needs: EdgeWalker | undefined;
  return (task) => {
    [undated, picks] = [0, task.picks];
    needs ??= new EdgeWalker(columns, { kinds: task.kinds, latest, before });
    for (needs.beginRows(task.first, task.end); needs.next(); ) {
      printer.add(needs);
      // At a date, the walker comes to one row at a time.
      if (before !== Infinity) needs.visit(needs.first, countUndated);
    }
    return printer.finish(undated);
  };
}
