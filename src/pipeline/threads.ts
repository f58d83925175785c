// Decides where tasks are done: on this thread alone, or on a pool as well.

import { MEBIBYTE } from '../kernel/limits.js';
import { MAX_SEARCH } from './chunk-end.js';
import type { RunOptions } from './options.js';
import { type Pending, Pool, TASKS_PER_THREAD } from './pool.js';
import { type Carried, movedTo, type Work } from './work.js';

const CHUNK_BYTES = 4 * MEBIBYTE;
/**
 * Larger chunks pay only when a file is shared among threads. One thread splits a table faster in small ones, and an
 * inflater stands still between its steps until this thread is free.
 */
const SMALL_CHUNK_BYTES = 2 * MEBIBYTE;
/** For less than this much plain filtering, a third of a second's worth, starting threads costs more than they save. */
const THREADS_PAY_FROM = 512 * MEBIBYTE;
const MAX_DEFAULT_WORKERS = 8;

/** How far the work has come, in bytes of text or their like. */
export interface Extent {
  readonly position: number;
  /** How much there is, if that is known. */
  readonly total: number | undefined;
  /** Whether this thread must read or inflate it all, as it must a stream. */
  readonly isStream: boolean;
  /** How many times as long as a plain filter each of those bytes takes. */
  readonly effort: number;
}

export class Threads<Task, Result extends Carried> {
  readonly #work: Work<unknown, Task, Result>;
  readonly #settings: unknown;
  readonly #workers: number | undefined;
  readonly #chunkBytes: number;
  readonly #buffers: Uint8Array[] = [];
  #here: ((task: Task) => Result | Promise<Result>) | undefined;
  #pool: Pool<Task, Result> | undefined;
  /** The bytes of the dumps that are done, since many shards are as much work as one large file. */
  #earlierBytes = 0;

  static of<Settings, Task, Result extends Carried>(
    work: Work<Settings, Task, Result>,
    settings: Settings,
    options: RunOptions,
  ): Threads<Task, Result> {
    return new Threads(work, settings, options);
  }

  private constructor(work: Work<unknown, Task, Result>, settings: unknown, options: RunOptions) {
    this.#work = work;
    this.#settings = settings;
    this.#workers = options.workers;
    this.#chunkBytes = options.chunkBytes ?? CHUNK_BYTES;
  }

  async #defaultWorkers({ position, total, isStream, effort }: Extent): Promise<number> {
    if ((this.#earlierBytes + (total ?? position)) * effort < THREADS_PAY_FROM) return 1;
    const cores = (await import('node:os')).availableParallelism();
    if (!isStream) return Math.min(cores, MAX_DEFAULT_WORKERS);
    // A stream keeps one core busy with reading or inflating, and cannot feed many.
    return cores > 3 ? 3 : effort > 1 ? Math.min(cores, 2) : 1;
  }

  /** How many tasks may be under way at once. */
  async depthAt(extent: Extent): Promise<number> {
    const { position, total, isStream } = extent;
    // Whatever was asked for, an input of a chunk or two starts no thread.
    if ((total ?? position + this.#chunkBytes) <= 2 * this.#chunkBytes) return 1;
    const workers = this.#workers ?? (await this.#defaultWorkers(extent));
    if (workers === 1) return 1;
    this.#pool ??= await Pool.start({ name: this.#work.name, settings: this.#settings }, workers - 1);
    // Threads take as long to start as this one takes for 100 MB, so it goes ahead with a file's first half.
    if (!this.#pool.isReady && !isStream && position < (total ?? 0) / 2) return 1;
    await this.#pool.ready;
    return workers * (TASKS_PER_THREAD + 1);
  }

  chunkBytesFor(threaded: boolean, isStream: boolean): number {
    return threaded && !isStream ? this.#chunkBytes : Math.min(this.#chunkBytes, SMALL_CHUNK_BYTES);
  }

  /** Whether to start another task before `next` is answered: to feed a thread, or rather than wait. */
  wantsMore(next: Pending<Result> | undefined): boolean {
    return !next?.isDone || (this.#pool?.hasRoom ?? false);
  }

  noteDone(bytes: number): void {
    this.#earlierBytes += bytes;
  }

  /** The result's bytes last until the next task is done here. */
  runHere(task: Task): Result | Promise<Result> {
    this.#here ??= this.#work.start(this.#settings);
    return this.#here(task);
  }

  /** Gives the task to a thread that has room for it. If none has, this thread takes its share. */
  async submit(task: Task): Promise<Pending<Result>> {
    const buffer =
      this.#buffers.pop() ?? new Uint8Array(new SharedArrayBuffer(this.#chunkBytes + MAX_SEARCH));
    const release = (): void => void this.#buffers.push(buffer);
    const { pack = () => task } = this.#work;
    const packed = this.#pool?.hasRoom ? pack(task, buffer) : undefined;
    if (this.#pool === undefined || packed === undefined)
      return { result: Promise.resolve(movedTo(buffer, await this.runHere(task))), isDone: true, release };
    const pending = { result: this.#pool.run({ task: packed, buffer }), isDone: false, release };
    const finish = (): void => {
      pending.isDone = true;
    };
    pending.result.then(finish, finish);
    return pending;
  }

  async close(): Promise<void> {
    // The caller may keep an error whose stack holds this object, and a process can hold only so many kernels.
    this.#here = undefined;
    await this.#pool?.close();
  }
}
