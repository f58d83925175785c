// Work that any thread can do. Settings, tasks and results are plain data, which is copied from thread to thread.

import { copyStretch } from '../source/input.js';

/** A result's bytes travel in shared memory that is used over and over, so they last only until the next result. */
export interface Carried {
  readonly bytes: Uint8Array;
}

export interface Work<Settings, Task, Result extends Carried> {
  /** Under this name a worker finds it. */
  readonly name: string;
  /** Called once on each thread. The function that it gives is called for one task at a time. */
  start(settings: Settings): (task: Task) => Result | Promise<Result>;
  /** Puts a task's own bytes in the shared buffer. Undefined if the task cannot travel. */
  pack?(task: Task, buffer: Uint8Array): Task | undefined;
}

/** A weight is how many bytes of text would take as long to filter. It decides whether threads pay. */
export interface Tasks<Task> {
  readonly tasks: Iterable<{ readonly task: Task; readonly weight: number }>;
  readonly weight: number;
}

export const NO_BYTES = new Uint8Array(0);

/** Moves a result's bytes out of the memory that the next task will use. */
export function movedTo<Result extends Carried>(buffer: Uint8Array, result: Result): Result {
  const { bytes } = result;
  const moved =
    bytes.length <= buffer.length ? buffer.subarray(0, bytes.length) : new Uint8Array(bytes.length);
  copyStretch(bytes, moved);
  return { ...result, bytes: moved };
}
