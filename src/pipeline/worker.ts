// What each thread of the pool does.

import { DumpError } from '../source/errors.js';
import { type Carried, movedTo, type Work } from './work.js';

/** What a thread is started with. */
export interface WorkerData {
  readonly name: string;
  readonly settings: unknown;
}

export interface Message<Task> {
  readonly task: Task;
  /** Shared memory that is used over and over: for a task's bytes on their way in, and its result's on the way out. */
  readonly buffer: Uint8Array;
}

/** An error loses its fields between threads, so a file's fault is sent as data. */
export type WorkerReply<Result> = { readonly result: Result } | Pick<DumpError, 'file' | 'line' | 'reason'>;

/** Gives the function that answers messages. With no message, it only shows that the thread is ready. */
export function serve(
  works: readonly Pick<Work<never, never, Carried>, 'name' | 'start'>[],
  { name, settings }: WorkerData,
): (message: Message<never> | undefined) => Promise<WorkerReply<Carried>> | undefined {
  const run = works.find((work) => work.name === name)?.start(settings as never);
  if (run === undefined) throw new TypeError(`no work is called ${name}`);
  const reply = async ({ task, buffer }: Message<never>): Promise<WorkerReply<Carried>> => {
    try {
      return { result: movedTo(buffer, await run(task)) };
    } catch (error) {
      if (!(error instanceof DumpError)) throw error;
      return { file: error.file, line: error.line, reason: error.reason };
    }
  };
  // A thread holds several tasks, and one must not start while another waits halfway.
  let last: Promise<WorkerReply<Carried>> | undefined;
  return (message) => {
    if (message === undefined) return undefined;
    last = Promise.resolve(last).then(() => reply(message));
    return last;
  };
}
