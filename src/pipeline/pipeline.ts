// Runs one job over dumps, one after another.

import type { InParts } from '../dumps/format.js';
import type { Dump } from '../inputs/dump.js';
import type { Dumps } from '../inputs/dumps.js';
import { LimitError } from '../kernel/limits.js';
import type { Rows } from '../kernel/rows.js';
import { DumpError, inFile, Unreadable } from '../source/errors.js';
import { FileInput } from '../source/input.js';
import { describeBadRow } from './bad-rows.js';
import type { SomeParts } from './cuts.js';
import { takeShare } from './cuts.js';
import type { ChunkOutput, IndexAnswer, Job, Needs } from './job.js';
import { runInOrder } from './map.js';
import type { RunOptions } from './options.js';
import type { Pending } from './pool.js';
import { type Chunk, type ChunkResult, planReading, type Reading, toWork } from './processor.js';
import { FileReport, type ReadingReport } from './report.js';
import { type PlacedResult, runText } from './text-chunks.js';
import { Threads } from './threads.js';
import type { Tasks } from './work.js';

/** An output, and the dump that it came from. */
export interface DumpOutput<Extra> extends ChunkOutput<Extra> {
  readonly dump: Dump;
}

/** The share of the work that is left when the prefilter passes over the edges on other packages. */
const NARROWED_EFFORT = 1 / 8;

/** The result of a dump of one part, which has been started already. */
async function* resultOf<Extra>(pending: Pending<ChunkResult<Extra>>): AsyncGenerator<PlacedResult<Extra>> {
  yield { result: await pending.result, line: 1, position: 0 };
  pending.release();
}

function* partsOf(chunks: Iterable<Rows> = []): InParts['parts'] {
  for (const rows of chunks) yield { part: { rows }, weight: 0 };
}

class Pipeline<Settings, Extra> {
  readonly #job: Job<Settings, Extra>;
  readonly #settings: Settings;
  readonly #options: RunOptions;
  readonly #report: ReadingReport;
  readonly #threads: Threads<Chunk, ChunkResult<Extra>>;
  readonly #needs: Needs;
  readonly #started = new Map<Dump, Pending<ChunkResult<Extra>>>();
  #firstForEdges: string | undefined;
  #hasEdges = false;

  constructor(job: Job<Settings, Extra>, settings: Settings, options: RunOptions, report: ReadingReport) {
    const { onInvalid, isCheck } = options;
    this.#job = job;
    this.#settings = settings;
    this.#options = options;
    this.#report = report;
    this.#needs = job.needs(settings);
    this.#threads = Threads.of(toWork(job), [settings, { onInvalid, isCheck }], options);
  }

  async *#runParts(
    { parts, weight, isCoded, rowsBefore = 0 }: SomeParts,
    reading: Reading,
  ): AsyncGenerator<PlacedResult<Extra>> {
    const { effort = 1, dependency } = this.#needs;
    function* listTasks(): Tasks<Chunk>['tasks'] {
      for (const { part, weight } of parts) yield { task: { reading, part }, weight };
    }
    const share = isCoded && dependency !== undefined ? NARROWED_EFFORT : 1;
    let line = rowsBefore + 1;
    for await (const { result, position } of runInOrder(
      this.#threads,
      { tasks: listTasks(), weight },
      effort * share,
    )) {
      yield { result, line, position };
      line += result.lines;
    }
  }

  #startResults(dump: Dump, fromIndex: IndexAnswer<Extra> | undefined): AsyncGenerator<PlacedResult<Extra>> {
    const { contents, share } = dump;
    const reading = planReading(dump);
    const started = this.#started.get(dump);
    if (started) return resultOf(started);
    if (fromIndex) return this.#runParts({ parts: partsOf(fromIndex.rest), weight: 0 }, reading);
    if (contents.kind !== 'text')
      return this.#runParts(share ? takeShare(contents, share) : contents, reading);
    return runText(dump, contents, reading, this.#threads, this.#needs.effort ?? 1);
  }

  async *#answersOf(dump: Dump, file: FileReport): AsyncGenerator<DumpOutput<Extra>> {
    const { signal, onProgress, onInvalid } = this.#options;
    const { name, contents, opened } = dump;
    const fromIndex = this.#job.fromIndex?.(this.#settings, dump);
    for (const output of fromIndex?.outputs ?? []) yield { ...output, dump };
    let done = 0;
    for await (const { result, line, position } of this.#startResults(dump, fromIndex)) {
      signal?.throwIfAborted();
      file.add(result, line);
      yield { bytes: result.bytes, count: result.count, extra: result.extra, dump };
      if (result.refusal) throw new DumpError(name, result.refusal.line, result.refusal.reason);
      if (file.firstBad && onInvalid === 'fail')
        throw new DumpError(name, file.firstBad.line, describeBadRow(file.firstBad.row));
      const total = contents.kind !== 'text' ? contents.weight : (opened?.input.available ?? 0);
      const bytes =
        contents.kind !== 'text'
          ? Math.round(((opened?.size ?? 0) * position) / (total || 1))
          : (opened?.sourceBytes(position) ?? 0);
      onProgress?.({ bytes, totalBytes: opened?.size, rows: file.rows });
      done = position;
      // Reading a file never waits, so timers and signals need to be given their turn.
      if (position < total) await new Promise(setImmediate);
    }
    this.#threads.noteDone(done);
    if (fromIndex) file.addUnseen(fromIndex.rows - file.rows);
  }

  /** Gives what the job makes of the dump, in order, and closes the dump. */
  async *run(dump: Dump): AsyncGenerator<DumpOutput<Extra>> {
    const { signal } = this.#options;
    const input = dump.opened?.input;
    const file = new FileReport(dump, this.#report);
    // Ends a wait for a stream that has gone quiet. A file is never waited for.
    const interrupt = (): void => (input instanceof FileInput ? undefined : input?.close());
    signal?.addEventListener('abort', interrupt);
    try {
      signal?.throwIfAborted();
      yield* this.#answersOf(dump, file);
      signal?.throwIfAborted();
    } catch (error) {
      signal?.throwIfAborted();
      throw error instanceof Unreadable || error instanceof LimitError ? inFile(dump.name, error) : error;
    } finally {
      signal?.removeEventListener('abort', interrupt);
      input?.close();
      this.#started.delete(dump);
    }
    file.finish(this.#needs.names === 'valid');
    if (dump.request.subject === 'edges' && dump.contents.hasRows) {
      this.#hasEdges ||= file.carriers > 0;
      this.#firstForEdges ??= dump.name;
    }
  }

  /**
   * A folder's lockfiles are each too small to share between threads, so whole ones are started before
   * their turn. Returns how many dumps may be waiting for theirs.
   */
  async startEarly(dump: Dump, done: number, count: number): Promise<number> {
    const { contents } = dump;
    if (contents.kind !== 'project') return 0;
    const [{ part }] = contents.parts;
    if ('rows' in part) return 0;
    const depth = await this.#threads.depthAt({
      position: done * contents.weight,
      total: count * contents.weight,
      isStream: false,
      effort: this.#needs.effort ?? 1,
    });
    if (depth === 1) return 0;
    this.#started.set(dump, await this.#threads.submit({ reading: planReading(dump), part }));
    return depth - 1;
  }

  /** One manifest may have no dependencies. If no file could have any, they are the wrong files. */
  expectEdges(): void {
    if (this.#firstForEdges === undefined || this.#hasEdges) return;
    const reason = 'this lists no dependencies: it needs package documents, or rows with name and range';
    throw new DumpError(this.#firstForEdges, undefined, reason);
  }

  close(): Promise<void> {
    return this.#threads.close();
  }
}

/** Leaving the loop early frees the threads and the open dump. */
export async function* runPipeline<Settings, Extra>(
  job: Job<Settings, Extra>,
  settings: Settings,
  dumps: Dumps,
  options: RunOptions,
  report: ReadingReport,
): AsyncGenerator<DumpOutput<Extra>> {
  const pipeline = new Pipeline(job, settings, options, report);
  const waiting: Dump[] = [];
  async function* runAllBut(most: number): AsyncGenerator<DumpOutput<Extra>> {
    for (const dump of waiting.splice(0, Math.max(waiting.length - most, 0))) {
      try {
        yield* pipeline.run(dump);
      } catch (error) {
        dumps.fail(error);
      }
    }
  }
  let done = 0;
  let last: Dump | undefined;
  try {
    for await (last of dumps) {
      waiting.push(last);
      const most = await pipeline.startEarly(last, done++, dumps.count);
      // Lets timers, signals and the threads' answers in.
      if (done < dumps.count) await new Promise(setImmediate);
      yield* runAllBut(most);
    }
    yield* runAllBut(0);
    pipeline.expectEdges();
  } finally {
    last?.opened?.input.close();
    await pipeline.close();
  }
}
