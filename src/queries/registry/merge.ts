// Shares the merging of a registry among threads.

import { mapInOrder } from '../../pipeline/map.js';
import type { RunOptions } from '../../pipeline/options.js';
import type { Carried, Work } from '../../pipeline/work.js';
import type { Allocate } from '../../registry/build/arrays.js';
import { Assembler } from '../../registry/build/assemble.js';
import { type MergedShare, type MergeInput, Merger, type Share } from '../../registry/build/merge.js';
import { LAYOUT } from '../../registry/layout.js';
import { ArrayPacker, type ArrayPlace, viewOf } from './packed-arrays.js';

/** Merging a word of the log takes about as long as filtering this many bytes of text. */
const WORD_WEIGHT = 50;

/** A piece, with where each of its columns lies in the bytes. */
interface PackedPiece extends Carried {
  readonly places: readonly (readonly [keyof MergedShare, ArrayPlace])[];
}

export const mergeWork: Work<MergeInput, Share, PackedPiece> = {
  name: 'merge',
  start(plan) {
    const [merger, packer] = [new Merger(plan), new ArrayPacker()];
    return (share) => {
      const piece = merger.merge(share);
      const places = (Object.keys(piece) as (keyof MergedShare)[]).map(
        (name) => [name, packer.add(piece[name])] as const,
      );
      return { bytes: packer.take(), places };
    };
  },
};

function toPiece({ bytes, places }: PackedPiece): MergedShare {
  const columns = places.map(([name, place]) => [name, viewOf<unknown>(LAYOUT[name], bytes, place)]);
  return Object.fromEntries(columns) as MergedShare;
}

/** With more than one worker, the plan must lie in shared memory. `onProgress` is told how much is done, from 0 to 1. */
export async function mergeOnThreads(
  plan: MergeInput,
  allocate: Allocate,
  options: RunOptions,
  onProgress: (done: number) => void,
): Promise<Assembler> {
  const assembler = new Assembler(plan, allocate);
  const tasks = plan.shares.map((task) => ({ task, weight: WORD_WEIGHT * task.words }));
  let done = 0;
  for await (const piece of mapInOrder(
    mergeWork,
    plan,
    { tasks, weight: WORD_WEIGHT * plan.log.end },
    options,
  )) {
    assembler.add(toPiece(piece));
    onProgress(++done / tasks.length);
  }
  return assembler;
}
