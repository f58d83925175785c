import type { Tinypool } from 'tinypool';
import { messageOf } from '../dump/errors.js';
import { copyChunk } from '../dump/input.js';
import type { Reading } from '../kernel/splitter.js';
import type { Assignment, Result, Task } from './processor.js';
import type { Errand } from './worker.js';

/** A task on its way. Its `result` never rejects unobserved. */
export interface Pending {
  readonly result: Promise<Result>;
  /** Says that the result, which lies in shared memory, is no longer needed. */
  release(): void;
}

/** Worker threads for one assignment. If one dies, every task fails, whether begun or not. */
export class Pool {
  readonly #pool: Tinypool;
  readonly #trayBytes: number;
  readonly #trays: Uint8Array[] = [];
  readonly #waiting = new Set<(error: Error) => void>();
  #reading: Reading | undefined;
  #readingId = 0;
  #failure: Error | undefined;

  static async start(assignment: Assignment, threads: number, trayBytes: number): Promise<Pool> {
    const { Tinypool } = await import('tinypool');
    const pool = new Tinypool({
      // By way of the parent folder, so that it also holds from the bundled command in dist/cli/.
      filename: new URL('../pipeline/worker.js', import.meta.url).href,
      workerData: assignment,
      minThreads: threads,
      maxThreads: threads,
      // A thread has its next chunk at hand when it finishes one.
      concurrentTasksPerWorker: 2,
      // A worker refuses the flags that say how to read `node --eval`.
      execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
    });
    return new Pool(pool, trayBytes);
  }

  private constructor(pool: Tinypool, trayBytes: number) {
    this.#pool = pool;
    this.#trayBytes = trayBytes;
    this.#pool.on('error', (error) => this.#fail(error));
    // Tinypool does not notice a thread that exits without an error.
    for (const thread of this.#pool.threads)
      thread.once('exit', (code) => this.#fail(`it exited with code ${code}`));
  }

  #fail(cause: unknown): void {
    this.#failure ??= new Error(`a worker thread died: ${messageOf(cause)}`, { cause });
    for (const reject of this.#waiting) reject(this.#failure);
  }

  /** Undefined if the chunk is too large to be handed over. */
  submit(task: Task): Pending | undefined {
    const { chunk } = task;
    if (chunk instanceof Uint8Array && chunk.length > this.#trayBytes) return undefined;
    if (task.reading !== this.#reading) this.#readingId++;
    this.#reading = task.reading;
    const tray = this.#trays.pop() ?? new Uint8Array(new SharedArrayBuffer(this.#trayBytes));
    if (chunk instanceof Uint8Array) copyChunk(chunk, tray);
    const sent = chunk instanceof Uint8Array ? { ...task, chunk: tray.subarray(0, chunk.length) } : task;
    const errand: Errand = { task: sent, readingId: this.#readingId, tray };
    const result = new Promise<Result>((resolve, reject) => {
      if (this.#failure) throw this.#failure;
      this.#waiting.add(reject);
      this.#pool
        .run(errand)
        .then(resolve, (error) => this.#fail(error))
        .finally(() => this.#waiting.delete(reject));
    });
    result.catch(() => {});
    return { result, release: () => this.#trays.push(tray) };
  }

  async close(): Promise<void> {
    // Tinypool waits for each thread to exit, which one that has already exited never does.
    const closed = this.#pool.destroy().catch(() => {});
    if (this.#failure === undefined) await closed;
  }
}
