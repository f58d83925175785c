// `resolve` on the edges of the index that it picks from. A pair's pick is made when that is first printed.

import type { Template } from '../../kernel/printer.js';
import { NO_TIME } from '../../kernel/rows.js';
import type { Cell } from '../../output/writer.js';
import type { Output, Tasks } from '../../pipeline/job.js';
import { BoundedMemo } from '../../registry/bounded-memo.js';
import type { Columns } from '../../registry/columns.js';
import { EdgeWalker } from '../../registry/edge-walker.js';
import { cutRows } from '../../registry/edges.js';
import { FAILURES } from '../../registry/pick.js';
import type { Picker } from '../../registry/picker.js';
import { EdgePrinter } from '../rows/index-edges.js';

/** The output of a task is held whole, and should fit the buffer in which it goes from thread to thread. */
const [TASK_ROWS, TASK_EDGES] = [2 ** 13, 2 ** 14];
/** Printing a version's edges takes about as long as splitting this many bytes of text. */
const ROW_WEIGHT = 100;

/** At most 32 MiB are kept of picks. A pair's number has 5 bits more. */
const [SLOT_BITS, TAG_BITS] = [23, 5];

/** The edges of these kinds that the rows from `first` up to `end` have. */
export interface RowTask {
  readonly first: number;
  readonly end: number;
  readonly kinds: number;
  readonly file: string;
  /** Shared, so that no thread repeats another's pick. A slot has an outcome above the high bits of its pair, or 0. */
  readonly picks: Int32Array;
}

export function cutTasks(columns: Columns, kinds: number, file: string): Tasks {
  const picks = new Int32Array(new SharedArrayBuffer(4 * Math.min(columns.pairCount, 2 ** SLOT_BITS)));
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
  /** A failure, or else 2 more than twice the version's rank, plus 1 if that has no time. */
  function findOutcome(pair: number): number {
    const slot = pair & ((1 << SLOT_BITS) - 1);
    const tag = pair >>> SLOT_BITS;
    const held = picks[slot];
    if (held !== 0 && (held & ((1 << TAG_BITS) - 1)) === tag) return held >> TAG_BITS;
    const row = picker.resolve(findTarget(columns.raw.pairNames.at(pair)), columns.specOf(pair));
    const isUndated = before !== Infinity && row >= 0 && columns.timeOf(row) === NO_TIME;
    const outcome = row < 0 ? row : 2 * columns.raw.rowRanks.at(row) + 2 + Number(isUndated);
    if (outcome < 1 << (31 - TAG_BITS)) picks[slot] = (outcome << TAG_BITS) | tag;
    return outcome;
  }
  const printer = new EdgePrinter(columns, template, file, (writer, column) => {
    const writeOutcome = (version: Cell, status: string): void => {
      writer.write(column, version);
      writer.write(column + 1, status);
    };
    const picked = writer.remember((rank) => writeOutcome(columns.versions.bytesOf(rank), 'resolved'));
    const failed = writer.remember((code) => writeOutcome(undefined, FAILURES[code - 1]));
    return (pair) => {
      const outcome = findOutcome(pair);
      if (outcome < 0) failed.write(-outcome);
      else picked.write((outcome >> 1) - 1);
    };
  });

  let undated = 0;
  function countUndated(_: number, pair: number): void {
    const outcome = findOutcome(pair);
    if (outcome > 0 && outcome & 1) undated++;
  }
  // Every task is of one index and has the same kinds.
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
