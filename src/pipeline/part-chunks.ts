// Runs the parts of a dump that its format reads itself, here or on the pool, and gives their results in order.

import type { InParts, Part, Task } from '../dumps/format.js';
import { NO_PARTITION_FIELDS } from '../dumps/partitions.js';
import { deriveWants } from '../dumps/request.js';
import type { Job, Output, Tasks } from './job.js';
import type { RunOptions } from './options.js';
import type { Pending } from './pool.js';
import type { Reading } from './processor.js';
import type { Placed } from './text-chunks.js';
import { Threads } from './threads.js';

export async function* runParts<Extra>(
  { parts, weight: total, isCoded }: Pick<InParts<Part | Task>, 'parts' | 'weight' | 'isCoded'>,
  reading: Reading,
  threads: Threads<unknown, Extra>,
): AsyncGenerator<Placed<Extra>> {
  const queue: { pending: Pending<Extra>; position: number }[] = [];
  let position = 0;
  let line = 1;

  async function* drain(leave: number): AsyncGenerator<Placed<Extra>> {
    while (queue.length > leave || queue[0]?.pending.isDone) {
      const result = await queue[0].pending.result;
      yield { result, line, position: queue[0].position };
      line += result.lines;
      queue.shift()?.pending.release();
    }
  }

  try {
    for (const { part, weight } of parts) {
      const depth = 'rows' in part ? 1 : await threads.depthAt({ position, total, isStream: false, isCoded });
      position += weight;
      if (depth > 1) {
        queue.push({ pending: await threads.submit({ reading, part }), position });
        // Lets the threads' answers in.
        await new Promise(setImmediate);
        yield* drain(depth - 1);
        continue;
      }
      yield* drain(0);
      const result = await threads.runPart({ reading, part });
      yield { result, line, position };
      line += result.lines;
    }
    yield* drain(0);
  } finally {
    // A worker may still be reading the file, which is about to be closed.
    await Promise.allSettled(queue.map(({ pending }) => pending.result));
  }
}

/** The same for a dump of one part, which has been started already. */
export async function* resultOf<Extra>(pending: Pending<Extra>): AsyncGenerator<Placed<Extra>> {
  yield { result: await pending.result, line: 1, position: 0 };
  pending.release();
}

/** Runs tasks that belong to no dump. */
export async function* runTasks<Settings, Extra>(
  job: Job<Settings, Extra>,
  settings: Settings,
  tasks: Tasks,
  options: RunOptions,
): AsyncGenerator<Output<Extra>> {
  const wants = deriveWants({ subject: 'versions' });
  const reading = {
    file: '',
    wants,
    times: undefined,
    hasBareScopes: false,
    fromPartitions: NO_PARTITION_FIELDS,
  };
  const threads = new Threads(job, settings, options);
  try {
    for await (const { result } of runParts(tasks, reading, threads)) {
      options.signal?.throwIfAborted();
      if (result.refusal) throw new Error(result.refusal.reason);
      yield result.output;
      // Lets timers and signals in.
      await new Promise(setImmediate);
    }
  } finally {
    await threads.close();
  }
}
