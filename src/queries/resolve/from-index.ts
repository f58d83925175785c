// `resolve` on the edges of the index that it picks from. A pair's pick is made when that is first printed.

import { MEBIBYTE } from '../../kernel/limits.js';
import type { Template } from '../../kernel/printer.js';
import { NO_TIME } from '../../kernel/rows.js';
import type { CellText } from '../../output/writer.js';
import type { ChunkOutput } from '../../pipeline/job.js';
import { mapInOrder } from '../../pipeline/map.js';
import type { RunOptions } from '../../pipeline/options.js';
import type { Work } from '../../pipeline/work.js';
import { BoundedMemo } from '../../registry/bounded-memo.js';
import type { Columns } from '../../registry/columns.js';
import { EdgeWalker } from '../../registry/edge-walker.js';
import { countEdges, cutRows } from '../../registry/edges.js';
import { FAILURES, type PickRule } from '../../registry/pick.js';
import { Picker } from '../../registry/picker.js';
import type { IndexFile } from '../../store/open.js';
import { openColumns } from '../../store/open.js';
import { counting } from '../rows/index-answers.js';
import { EdgePrinter } from '../rows/index-edges.js';

/** The output of a task is held whole, and should fit the buffer in which it goes from thread to thread. */
const [TASK_ROWS, TASK_EDGES] = [2 ** 13, 2 ** 14];
/** Printing a version's edges takes about as long as filtering this many bytes of text. */
const ROW_WEIGHT = 1000;

/** At most 32 MiB are kept of picks. A pair's number has 5 bits more. */
const [SLOT_BITS, TAG_BITS] = [23, 5];

/** An index's own edges come in its order, so a larger cache gains little, and every thread has one for each column. */
const CACHE_BYTES = 4 * MEBIBYTE;

interface IndexQuestion {
  readonly index: IndexFile;
  readonly kinds: number;
  readonly pick: PickRule;
  /** In milliseconds, or Infinity. */
  readonly before: number;
  readonly latest: boolean;
  readonly template: Template | undefined;
}

interface IndexSettings extends IndexQuestion {
  readonly template: Template;
  /** Shared, so that no thread repeats another's pick. A slot has an outcome above the high bits of its pair, or 0. */
  readonly picks: Int32Array;
}

/** The edges of the rows from the first up to the end. */
type RowTask = readonly [first: number, end: number];

/** Each output tells how many of its picks at a date have no time. */
function start({
  index,
  kinds,
  pick,
  before,
  latest,
  template,
  picks,
}: IndexSettings): (task: RowTask) => ChunkOutput<number> {
  const columns = openColumns(index, CACHE_BYTES);
  const picker = new Picker(columns, pick, before);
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
  const printer = new EdgePrinter(columns, template, index.name, (writer, column) => {
    const writeOutcome = (version: CellText, status: string): void => {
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
  const needs = new EdgeWalker(columns, { kinds, latest, before });
  return ([first, end]) => {
    undated = 0;
    for (needs.beginRows(first, end); needs.next(); ) {
      printer.add(needs);
      // At a date, the walker comes to one row at a time.
      if (before !== Infinity) needs.visit(needs.first, countUndated);
    }
    return printer.finish(undated);
  };
}

export const resolveIndexWork: Work<IndexSettings, RowTask, ChunkOutput<number>> = {
  name: 'resolve-index',
  start,
};

/** Every edge is a row whatever it comes to, so a count needs no picks. */
function countOwnEdges(columns: Columns, { kinds, latest, before }: IndexQuestion): number {
  if (!latest) return countEdges(columns, kinds, before);
  let count = 0;
  new EdgeWalker(columns, { kinds, latest, before }).beginRows(0, columns.rowCount).visitAll(() => count++);
  return count;
}

export function resolveInIndex(
  columns: Columns,
  question: IndexQuestion,
  options: RunOptions,
): Iterable<ChunkOutput<number>> | AsyncIterable<ChunkOutput<number>> {
  const { template } = question;
  if (template === undefined) return counting(countOwnEdges(columns, question), 0);
  const picks = new Int32Array(new SharedArrayBuffer(4 * Math.min(columns.pairCount, 2 ** SLOT_BITS)));
  const tasks = Array.from(cutRows(columns, TASK_ROWS, TASK_EDGES), (task) => ({
    task,
    weight: ROW_WEIGHT * (task[1] - task[0]),
  }));
  const weight = ROW_WEIGHT * columns.rowCount;
  return mapInOrder(resolveIndexWork, { ...question, template, picks }, { tasks, weight }, options);
}
