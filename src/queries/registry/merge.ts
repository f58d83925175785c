// Shares the merging of a registry among threads.

import type { Job, Output } from '../../pipeline/job.js';
import type { RunOptions } from '../../pipeline/options.js';
import { runTasks } from '../../pipeline/part-chunks.js';
import type { Allocate } from '../../registry/build/arrays.js';
import { Assembler } from '../../registry/build/assemble.js';
import { Merger, type Piece, type Plan, type Share } from '../../registry/build/merge.js';
import { LAYOUT } from '../../registry/layout.js';
import { Parcel, type Place, viewOf } from './packed-arrays.js';

/** Merging a word of the log takes about as long as filtering this many bytes of text. */
const WORD_WEIGHT = 50;
const TYPES = { ...LAYOUT, arrivals: Uint32Array };

/** Where the columns of a piece lie in the output's bytes. */
type Places = readonly (readonly [keyof Piece, Place])[];

export const mergeJob: Job<Plan, Places> = {
  name: 'merge',
  needs: () => ({ loose: true, names: 'present' }),
  start(plan) {
    const [merger, parcel] = [new Merger(plan), new Parcel()];
    const finish = (extra: Places = []): Output<Places> => ({ bytes: parcel.take(), count: 0, extra });
    return {
      runTask(share) {
        const piece = merger.merge(share as Share);
        return finish((Object.keys(piece) as (keyof Piece)[]).map((name) => [name, parcel.add(piece[name])]));
      },
      // It is given no rows.
      take() {},
      finish,
    };
  },
};

function toPiece({ bytes, extra }: Output<Places>): Piece {
  const columns = extra.map(([name, place]) => [name, viewOf<unknown>(TYPES[name], bytes, place)]);
  return Object.fromEntries(columns) as Piece;
}

/** With more than one worker, the plan must lie in shared memory. `onProgress` is told how much is done, from 0 to 1. */
export async function mergeOnThreads(
  plan: Plan,
  allocate: Allocate,
  options: RunOptions,
  onProgress: (done: number) => void,
): Promise<Assembler> {
  const assembler = new Assembler(plan, allocate);
  const parts = plan.shares.map((task) => ({ part: { task }, weight: WORD_WEIGHT * task.words }));
  const tasks = { parts, weight: WORD_WEIGHT * plan.log.end };
  let done = 0;
  for await (const output of runTasks(mergeJob, plan, tasks, options)) {
    assembler.add(toPiece(output));
    onProgress(++done / parts.length);
  }
  return assembler;
}
