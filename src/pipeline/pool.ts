import type { Tinypool } from 'tinypool';
import { messageOf } from '../source/errors.js';
import { copyStretch } from '../source/input.js';
import type { Chunk, Result } from './processor.js';
import type { Message, WorkerData } from './worker.js';

/** A chunk on its way. Its `result` never rejects unobserved. */
export interface Pending<Extra> {
  readonly result: Promise<Result<Extra>>;
  isDone: boolean;
  /** Says that the result, which lies in a shared buffer, is no longer needed. */
  release(): void;
}

/** Processes a chunk on this thread, and leaves the result in the buffer. */
export type RunHere<Extra> = (chunk: Chunk, buffer: Uint8Array) => Promise<Result<Extra>>;

/** A thread has its next chunks at hand when it finishes one, even while the main thread is busy. */
export const CHUNKS_PER_THREAD = 3;

/** Worker threads for one job. If one dies, every chunk fails, whether begun or not. */
export class Pool<Extra> {
  isReady = false;
  /** Settles when the threads have started, or have died trying. */
  readonly ready: Promise<unknown>;
  readonly #pool: Tinypool;
  readonly #bufferBytes: number;
  readonly #buffers: Uint8Array[] = [];
  readonly #waiting = new Set<(error: Error) => void>();
  #failure: Error | undefined;

  static async start<Extra>(
    workerData: WorkerData,
    threads: number,
    bufferBytes: number,
  ): Promise<Pool<Extra>> {
    const { Tinypool } = await import('tinypool');
    const pool = new Tinypool({
      // That file lists the jobs. The path also holds from the bundled command in dist/cli/.
      filename: new URL('../queries/worker.js', import.meta.url).href,
      workerData,
      minThreads: threads,
      maxThreads: threads,
      concurrentTasksPerWorker: CHUNKS_PER_THREAD,
      // A worker refuses the flags that say how to read `node --eval`.
      execArgv: process.execArgv.some((flag) => flag.startsWith('--input-type')) ? [] : undefined,
    });
    return new Pool(pool, bufferBytes);
  }

  private constructor(pool: Tinypool, bufferBytes: number) {
    this.#pool = pool;
    this.#bufferBytes = bufferBytes;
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

  #send(message: Message | undefined): Promise<Result<Extra>> {
    return new Promise((resolve, reject) => {
      this.#waiting.add(reject);
      const done = (result: Result<Extra>): void => {
        this.#waiting.delete(reject);
        resolve(result);
      };
      this.#pool.run(message).then(done, (error) => this.#fail(error));
    });
  }

  /** Undefined if the chunk cannot travel: its rows are here already, or its bytes do not fit the buffer. */
  #packed(chunk: Chunk, buffer: Uint8Array): Chunk | undefined {
    if ('part' in chunk) return 'rows' in chunk.part ? undefined : chunk;
    const { stretch } = chunk;
    if (!(stretch instanceof Uint8Array)) return chunk;
    if (stretch.length > buffer.length) return undefined;
    copyStretch(stretch, buffer);
    return { ...chunk, stretch: buffer.subarray(0, stretch.length) };
  }

  get hasRoom(): boolean {
    return this.#waiting.size < CHUNKS_PER_THREAD * this.#pool.threads.length;
  }

  /** Gives the chunk to a thread that has room for it. If none has, this thread takes its share. */
  async submit(chunk: Chunk, runHere: RunHere<Extra>): Promise<Pending<Extra>> {
    if (this.#failure) throw this.#failure;
    const buffer = this.#buffers.pop() ?? new Uint8Array(new SharedArrayBuffer(this.#bufferBytes));
    const release = (): void => void this.#buffers.push(buffer);
    const packed = this.hasRoom ? this.#packed(chunk, buffer) : undefined;
    if (packed === undefined)
      return { result: Promise.resolve(await runHere(chunk, buffer)), isDone: true, release };
    const pending = { result: this.#send({ chunk: packed, buffer }), isDone: false, release };
    const finish = (): void => {
      pending.isDone = true;
    };
    pending.result.then(finish, finish);
    return pending;
  }

  async close(): Promise<void> {
    // Tinypool waits for each thread to exit, which one that has already exited never does.
    const closed = this.#pool.destroy().catch(() => {});
    if (this.#failure === undefined) await closed;
  }
}
