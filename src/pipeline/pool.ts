import { existsSync } from 'node:fs';
import type { Tinypool } from 'tinypool';
import { DumpError, messageOf } from '../source/errors.js';
import type { Message, WorkerData, WorkerReply } from './worker.js';

/** A task on its way. Its `result` never rejects unobserved. */
export interface Pending<Result> {
  readonly result: Promise<Result>;
  isDone: boolean;
  /** Says that the result, which lies in a shared buffer, is no longer needed. */
  release(): void;
}

/** A thread has its next tasks at hand when it finishes one, even while the main thread is busy. */
export const TASKS_PER_THREAD = 3;

/** The file that lists every kind of work. The path also holds from the bundled command in dist/cli/. */
function findWorker(): URL {
  const url = import.meta.url && new URL('../queries/worker.js', import.meta.url);
  if (url && existsSync(url)) return url;
  throw new Error(
    'semsieve/node cannot find the file that its worker threads run, which happens when it is bundled; mark semsieve as external in the bundler, or pass workers: 1',
  );
}

/** Worker threads for one kind of work. If one dies, every task fails, whether begun or not. */
export class Pool<Task, Result> {
  isReady = false;
  /** Settles when the threads have started, or have died trying. */
  readonly ready: Promise<unknown>;
  readonly #pool: Tinypool;
  readonly #waiting = new Set<(error: Error) => void>();
  #failure: Error | undefined;

  static async start<Task, Result>(workerData: WorkerData, threads: number): Promise<Pool<Task, Result>> {
    const filename = findWorker().href;
    const { Tinypool } = await import('tinypool');
    const pool = new Tinypool({
      filename,
      workerData,
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: TASKS_PER_THREAD,
      // A worker refuses the flags that say how to read `node --eval`.
      execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
    });
    return new Pool(pool);
  }

  private constructor(pool: Tinypool) {
    this.#pool = pool;
    pool.on('error', (error) => this.#fail(error));
    // Tinypool does not notice a thread that exits without an error.
    for (const thread of pool.threads)
      thread.once('exit', (code) => this.#fail(`it exited with code ${code}`));
    this.ready = Promise.allSettled(pool.threads.map(() => this.#send(undefined))).then(() => {
      this.isReady = true;
    });
  }

  #fail(cause: unknown): void {
    this.#failure ??= new Error(`a worker thread died: ${messageOf(cause)}`, { cause });
    for (const reject of this.#waiting) reject(this.#failure);
  }

  #send(message: Message<Task> | undefined): Promise<WorkerReply<Result>> {
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      const done = (reply: WorkerReply<Result>): void => {
        this.#waiting.delete(reject);
        resolve(reply);
      };
      this.#pool.run(message).then(done, (error) => this.#fail(error));
    });
  }

  /** Throws if a thread has died. */
  get hasRoom(): boolean {
    if (this.#failure) throw this.#failure;
    return this.#waiting.size < TASKS_PER_THREAD * this.#pool.threads.length;
  }

  async run(message: Message<Task>): Promise<Result> {
    const reply = await this.#send(message);
    if ('result' in reply) return reply.result;
    throw new DumpError(reply.file, reply.line, reply.reason);
  }

  async close(): Promise<void> {
    // Tinypool waits for each thread to exit, which one that has already exited never does.
    const closed = this.#pool.destroy().catch(() => {});
    if (this.#failure === undefined) await closed;
  }
}
