// What each thread of the pool does.

import type { Job } from './job.js';
import type { BadRowRules } from './options.js';
import { type Chunk, movedTo, Processor, type Result } from './processor.js';

/** What a thread is started with. */
export interface WorkerData {
  readonly job: string;
  readonly settings: unknown;
  readonly rules: BadRowRules;
}

export interface Message {
  readonly chunk: Chunk;
  /** Shared memory that is used over and over: for a chunk on its way in, and its output on the way out. */
  readonly buffer: Uint8Array;
}

/** Gives the function that answers messages. With no message, it only shows that the thread is ready. */
export function serve(
  jobs: readonly Job<never, unknown>[],
  { job: name, settings, rules }: WorkerData,
): (message: Message | undefined) => Result | Promise<Result> | undefined {
  const job = jobs.find((each) => each.name === name);
  if (job === undefined) throw new TypeError(`no job is called ${name}`);
  const processor = new Processor(job, settings as never, rules);
  return (message) => {
    if (message === undefined) return undefined;
    const { chunk, buffer } = message;
    if ('part' in chunk) return processor.processPart(chunk, (result) => movedTo(buffer, result));
    return movedTo(buffer, processor.processText(chunk));
  };
}
