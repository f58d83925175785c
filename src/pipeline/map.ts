// An ordered map: does tasks on as many threads as pay, and gives their results in the order of the tasks.

import type { RunOptions } from './options.js';
import type { Pending } from './pool.js';
import { Threads } from './threads.js';
import type { Carried, Tasks, Work } from './work.js';

/** Each result comes with the weight of all the tasks up to its own. `effort` scales the weights. */
export async function* runInOrder<Task, Result extends Carried>(
  threads: Threads<Task, Result>,
  { tasks, weight: total }: Tasks<Task>,
  effort = 1,
): AsyncGenerator<{ result: Result; position: number }> {
  const queue: { pending: Pending<Result>; position: number }[] = [];
  let position = 0;

  async function* drain(leave: number): AsyncGenerator<{ result: Result; position: number }> {
    while (queue.length > leave || queue[0]?.pending.isDone) {
      yield { result: await queue[0].pending.result, position: queue[0].position };
      queue.shift()?.pending.release();
    }
  }

  try {
    for (const { task, weight } of tasks) {
      const depth = await threads.depthAt({ position, total, isStream: false, effort });
      position += weight;
      if (depth > 1) {
        queue.push({ pending: await threads.submit(task), position });
        // Lets the threads' answers in.
        await new Promise(setImmediate);
      }
      yield* drain(depth - 1);
      if (depth === 1) yield { result: await threads.runHere(task), position };
    }
    yield* drain(0);
  } finally {
    // A worker may still be reading a file that is about to be closed.
    await Promise.allSettled(queue.map(({ pending }) => pending.result));
  }
}

/** Leaving the loop early frees the threads. */
export async function* mapInOrder<Settings, Task, Result extends Carried>(
  work: Work<Settings, Task, Result>,
  settings: Settings,
  tasks: Tasks<Task>,
  options: RunOptions,
): AsyncGenerator<Result> {
  const threads = Threads.of(work, settings, options);
  try {
    for await (const { result } of runInOrder(threads, tasks)) {
      options.signal?.throwIfAborted();
      yield result;
      // Lets timers and signals in.
      await new Promise(setImmediate);
    }
  } finally {
    await threads.close();
  }
}
