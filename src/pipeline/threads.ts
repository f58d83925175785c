// Decides where chunks are processed: on this thread alone, or on a pool as well.

import { MEBIBYTE } from '../kernel/limits.js';
import { MAX_SEARCH } from './chunk-end.js';
import type { Job } from './job.js';
import type { BadRowRules, RunOptions } from './options.js';
import { CHUNKS_PER_THREAD, type Pending, Pool } from './pool.js';
import { type Chunk, movedTo, type PartChunk, Processor, type Result, type TextChunk } from './processor.js';

const CHUNK_BYTES = 4 * MEBIBYTE;
/**
 * Larger chunks pay only when a file is shared among threads. One thread splits a table faster in small ones, and an
 * inflater stands still between its steps until this thread is free.
 */
const SMALL_CHUNK_BYTES = 2 * MEBIBYTE;
/** For less than this much plain filtering, a third of a second's worth, starting threads costs more than they save. */
const THREADS_PAY_FROM = 512 * MEBIBYTE;
/** The share of the work that is left when the prefilter passes over the edges on other packages. */
const NARROWED_EFFORT = 1 / 8;
const MAX_DEFAULT_WORKERS = 8;

/** How far a dump has been read, in bytes of text or their like. */
export interface Extent {
  readonly position: number;
  /** How much there is, if that is known. */
  readonly total: number | undefined;
  /** Whether this thread must read or inflate it all, as it must a stream. */
  readonly isStream: boolean;
  /** Whether its edges refer to dictionaries of texts. */
  readonly isCoded?: boolean | undefined;
}

export class Threads<Settings, Extra> {
  readonly #chunkBytes: number;
  readonly #job: Job<Settings, Extra>;
  readonly #settings: Settings;
  readonly #workers: number | undefined;
  readonly #rules: BadRowRules;
  #processor: Processor<Settings, Extra> | undefined;
  #pool: Pool<Extra> | undefined;
  /** The bytes of the dumps that are done, since many shards are as much work as one large file. */
  #earlierBytes = 0;

  constructor(job: Job<Settings, Extra>, settings: Settings, options: RunOptions) {
    const { workers, onInvalid, isCheck, chunkBytes = CHUNK_BYTES } = options;
    if (workers !== undefined && (!Number.isInteger(workers) || workers < 1))
      throw new TypeError('workers must be a whole number from 1 up');
    this.#chunkBytes = chunkBytes;
    this.#job = job;
    this.#settings = settings;
    this.#workers = workers;
    this.#rules = { onInvalid, isCheck };
  }

  async #defaultWorkers({ position, total, isStream, isCoded }: Extent): Promise<number> {
    const needs = this.#job.needs(this.#settings);
    const effort = (needs.effort ?? 1) * (isCoded && needs.dependency !== undefined ? NARROWED_EFFORT : 1);
    if ((this.#earlierBytes + (total ?? position)) * effort < THREADS_PAY_FROM) return 1;
    const cores = (await import('node:os')).availableParallelism();
    if (!isStream) return Math.min(cores, MAX_DEFAULT_WORKERS);
    // A stream keeps one core busy with reading or inflating, and cannot feed many.
    return cores > 3 ? 3 : effort > 1 ? Math.min(cores, 2) : 1;
  }

  /** How many chunks may be under way at once. */
  async depthAt(extent: Extent): Promise<number> {
    const { position, total, isStream } = extent;
    // Whatever was asked for, an input of a chunk or two starts no thread.
    if ((total ?? position + this.#chunkBytes) <= 2 * this.#chunkBytes) return 1;
    const workers = this.#workers ?? (await this.#defaultWorkers(extent));
    if (workers === 1) return 1;
    const data = { job: this.#job.name, settings: this.#settings, rules: this.#rules };
    this.#pool ??= await Pool.start(data, workers - 1, this.#chunkBytes + MAX_SEARCH);
    // Threads take as long to start as this one takes for 100 MB, so it goes ahead with a file's first half.
    if (!this.#pool.isReady && !isStream && position < (total ?? 0) / 2) return 1;
    await this.#pool.ready;
    return workers * (CHUNKS_PER_THREAD + 1);
  }

  chunkBytesFor(threaded: boolean, isStream: boolean): number {
    return threaded && !isStream ? this.#chunkBytes : Math.min(this.#chunkBytes, SMALL_CHUNK_BYTES);
  }

  /** Whether to start another chunk before `next` is answered: to feed a thread, or rather than wait. */
  wantsMore(next: Pending<Extra> | undefined): boolean {
    return !next?.isDone || (this.#pool?.hasRoom ?? false);
  }

  noteDone(bytes: number): void {
    this.#earlierBytes += bytes;
  }

  get #here(): Processor<Settings, Extra> {
    this.#processor ??= new Processor(this.#job, this.#settings, this.#rules);
    return this.#processor;
  }

  runText(chunk: TextChunk): Result<Extra> {
    return this.#here.processText(chunk);
  }

  runPart(chunk: PartChunk): Promise<Result<Extra>> {
    return this.#here.processPart(chunk, (result) => result);
  }

  /** Only for when the depth is more than 1. */
  submit(chunk: Chunk): Promise<Pending<Extra>> {
    return (this.#pool as Pool<Extra>).submit(chunk, async (own, buffer) =>
      movedTo(buffer, 'part' in own ? await this.runPart(own) : this.runText(own)),
    );
  }

  async close(): Promise<void> {
    // The caller may keep an error whose stack holds this object, and a process can hold only so many kernels.
    this.#processor = undefined;
    await this.#pool?.close();
  }
}
