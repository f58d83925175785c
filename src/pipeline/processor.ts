// The work on one chunk, the same on the main thread and on a worker.

import { Filler } from '../dumps/filler.js';
import type { Part } from '../dumps/format.js';
import type { OwnColumn } from '../dumps/own-columns.js';
import { NO_PARTITION_FIELDS, type PartitionFields, partitionText } from '../dumps/partitions.js';
import { type Findings, Qualifier } from '../dumps/qualifier.js';
import { deriveWants, type Request } from '../dumps/request.js';
import { settleUnreadTimes } from '../dumps/times.js';
import type { Dump } from '../inputs/dump.js';
import { rowsOfPart } from '../inputs/formats.js';
import { Batch } from '../kernel/batch.js';
import type { Dialect } from '../kernel/dialect.js';
import { Dictionary } from '../kernel/dictionary.js';
import { Loader } from '../kernel/loader.js';
import type { Wants } from '../kernel/rows.js';
import { type SplitOutcome, Splitter } from '../kernel/splitter.js';
import { DumpError, FAULTS, Unreadable } from '../source/errors.js';
import { copyStretch, type InputStretch } from '../source/input.js';
import type { Gap, Unread } from '../source/unread.js';
import {
  type BadCounts,
  type BadRow,
  classifyBadRow,
  MAX_EXAMPLES,
  makeBadRow,
  noBadRows,
  packageOf,
} from './bad-rows.js';
import type { CellReader, ChunkOutput, Handler, Job, Needs } from './job.js';
import type { BadRowRules } from './options.js';
import { Prefilter } from './prefilter.js';
import type { Work } from './work.js';

/** How all chunks of one dump are read. */
export interface Reading {
  readonly file: string;
  readonly wants: Wants;
  readonly times: Request['times'];
  readonly hasBareScopes: boolean;
  readonly fromPartitions: PartitionFields;
  readonly ownColumns: readonly OwnColumn[];
}

export function planReading({ name, request, contents }: Dump): Reading {
  const hasBareScopes = request.nameColumn === undefined && !contents.hasNoScopes;
  const { fromPartitions = NO_PARTITION_FIELDS, ownColumns = [] } = contents;
  return {
    file: name,
    wants: deriveWants(request),
    times: request.times,
    hasBareScopes,
    fromPartitions,
    ownColumns,
  };
}

export interface TextChunk {
  readonly reading: Reading;
  readonly dialect: Dialect;
  readonly stretch: InputStretch;
  /** Where in the JSON the chunk is taken to start. */
  readonly context: number;
  readonly isLast: boolean;
}

export interface PartChunk {
  readonly reading: Reading;
  readonly part: Part;
}

export type Chunk = TextChunk | PartChunk;

/** What came of a chunk. Its `lines` are rows, if the chunk is a part. */
export type ChunkResult<Extra = unknown> = SplitOutcome & ChunkCounts & ChunkOutput<Extra>;

interface ChunkCounts extends Findings {
  /** Versions, edges and bad rows. */
  rows: number;
  readonly bad: BadCounts;
  readonly examples: BadRow[];
  /** Why the job could not go on. It counts only if the chunk did start where it was taken to. */
  refusal?: { readonly reason: string; readonly line: number | undefined };
  readonly gaps: (Gap | Unread)[];
}

function emptyCounts(): ChunkCounts {
  return { rows: 0, others: 0, views: [], gaps: [], bad: noBadRows(), examples: [] };
}

/** Throws on whatever is no fault of a file. An index names itself, since a job may read one beside its dump. */
function toRefusal(error: unknown, { file }: Reading): ChunkCounts['refusal'] {
  if (error instanceof Unreadable) return { reason: error.message, line: error.line };
  if (!(error instanceof DumpError)) throw error;
  return error.file === file
    ? { reason: error.reason, line: error.line }
    : { reason: error.message, line: undefined };
}

class Processor<Settings, Extra> {
  readonly #batch = new Batch();
  readonly #splitter: Splitter;
  readonly #loader = new Loader(this.#batch);
  readonly #filler = new Filler(this.#batch);
  readonly #qualifier = new Qualifier(this.#batch);
  readonly #file = new Dictionary(this.#batch.kernel);
  readonly #handler: Handler<Extra>;
  readonly #needs: Needs;
  readonly #prefilter: Prefilter;
  readonly #rules: BadRowRules;
  /** In a check, the packages of the chunk's examples. */
  readonly #badPackages = new Set<string>();

  constructor(job: Job<Settings, Extra>, settings: Settings, rules: BadRowRules) {
    this.#handler = job.start(settings, this.#batch);
    this.#needs = job.needs(settings);
    this.#splitter = new Splitter(this.#batch, this.#needs.dependency);
    this.#prefilter = new Prefilter(this.#batch, this.#loader, this.#qualifier, this.#handler, this.#needs);
    this.#rules = rules;
  }

  /** Leaves in the batch what the job is to see. */
  #prepare(
    { wants, times, file, hasBareScopes, fromPartitions }: Reading,
    isLoaded: boolean,
    counts: ChunkCounts,
  ): void {
    const batch = this.#batch;
    this.#filler.fill(fromPartitions);
    if (this.#qualifier.apply(wants, counts, hasBareScopes)) batch.closeGaps();
    if (wants.times && batch.readTimes(isLoaded) > 0) {
      settleUnreadTimes(batch, times === 'strict');
      batch.closeGaps();
    }
    if (!this.#needs.file) return;
    this.#file.clear();
    batch.setFields('file', this.#file, this.#file.intern(file));
  }

  /** Counts the batch's bad rows, and returns the first, or -1. */
  #countBadRows(wants: Wants, counts: ChunkCounts, lineOf: (row: number) => number): number {
    const batch = this.#batch;
    const { loose, names } = this.#needs;
    const keys = wants.details || wants.edges ? undefined : loose ? 'loose' : 'strict';
    counts.rows += batch.count - batch.marks.bad(names, keys, wants.versions);
    let first = -1;
    batch.marks.forEach((row) => {
      const kind = classifyBadRow(batch, row, loose);
      if (first < 0) first = row;
      counts.bad[kind]++;
      const hasRoom = counts.examples.length < MAX_EXAMPLES;
      if (!hasRoom && !this.#rules.isCheck) return;
      if (counts.examples.length === 0) this.#badPackages.clear();
      const example = makeBadRow(batch, row, kind, 0);
      if (hasRoom || !this.#badPackages.has(packageOf(example)))
        counts.examples.push({ ...example, line: lineOf(row) });
      this.#badPackages.add(packageOf(example));
    });
    return first;
  }

  /** Returns whether to go on. */
  #take(
    reading: Reading,
    isLoaded: boolean,
    counts: ChunkCounts,
    lineOf: (row: number) => number,
    readCells: CellReader,
  ): boolean {
    const batch = this.#batch;
    this.#prepare(reading, isLoaded, counts);
    let end = this.#countBadRows(reading.wants, counts, lineOf);
    const stops = end >= 0 && this.#rules.onInvalid === 'fail';
    if (stops) {
      // Half a document is not written.
      while (end > 0 && batch.isInPackument(end) && batch.recordOf(end - 1) === batch.recordOf(end)) end--;
      batch.count = end;
    }
    try {
      this.#handler.take((cells) => {
        cells.clear();
        for (const { heading, text } of reading.ownColumns)
          if (text !== undefined) cells.fill(heading, () => text);
        return readCells(cells);
      });
    } catch (error) {
      counts.refusal = toRefusal(error, reading);
    }
    return !stops && counts.refusal === undefined;
  }

  processText({ reading, dialect, stretch, context, isLast }: TextChunk): ChunkResult<Extra> {
    const splitter = this.#splitter;
    const counts = emptyCounts();
    splitter.load(stretch.length, (room) => copyStretch(stretch, room));
    const readCells: CellReader = (cells) => {
      const slots = new Uint32Array(Math.max(0, ...reading.ownColumns.map(({ index = -1 }) => index + 1)));
      for (const { heading, index } of reading.ownColumns)
        if (index !== undefined) slots[index] = cells.slotOf(heading);
      const { otherKey, fault } = splitter.readCells(dialect, cells, slots);
      if (fault) throw new Unreadable(`in a manifest, ${FAULTS[fault]}`);
      return otherKey;
    };
    const take = (): boolean =>
      this.#take(reading, false, counts, (row) => splitter.linesBefore(row), readCells);
    const outcome = splitter.split(dialect, reading.wants, context, isLast, take);
    return { ...outcome, ...counts, rows: counts.rows + outcome.passed, ...this.#handler.finish() };
  }

  async processPart({ reading, part }: PartChunk): Promise<ChunkResult<Extra>> {
    const counts = emptyCounts();
    // The prefilter sees only the part's own columns, and a partition's kind may make every row bad.
    const mayNarrow = partitionText(reading.fromPartitions, 'kind', 'optional', 'purl') === undefined;
    let lines = 0;
    try {
      for (const all of await rowsOfPart(part)) {
        for (const gap of all.gaps ?? []) counts.gaps.push(gap);
        counts.others += all.others ?? 0;
        const { kept: rows, passed } = mayNarrow
          ? this.#prefilter.narrow(all, reading.wants)
          : { kept: all, passed: 0 };
        counts.rows += passed;
        const first = all.records ? 0 : lines;
        const lineOf = (row: number): number => {
          const number = this.#loader.numberOf(row);
          return first + (rows.records?.[number] ?? number);
        };
        const readCells: CellReader = (cells) => {
          for (const [heading, cellOf] of all.cells ?? []) cells.fill(heading, (row) => cellOf(lineOf(row)));
          return undefined;
        };
        const goesOn = this.#loader.load(rows, () => {
          if (rows.types) this.#batch.keepWanted(reading.wants);
          return this.#take(reading, true, counts, lineOf, readCells);
        });
        lines = all.records ? all.records[all.count - 1] + 1 : lines + all.count;
        if (!goesOn) break;
      }
    } catch (error) {
      counts.refusal = toRefusal(error, reading);
    }
    const outcome = { consumed: 0, lines, context: 0, fault: undefined, faultLine: 0 };
    return {
      ...outcome,
      records: lines,
      carriers: 1,
      manifests: 0,
      passed: 0,
      ...counts,
      ...this.#handler.finish(),
    };
  }
}

/** A job as work for threads. */
export function toWork<Settings, Extra>(
  job: Job<Settings, Extra>,
): Work<readonly [Settings, BadRowRules], Chunk, ChunkResult<Extra>> {
  return {
    name: job.name,
    start([settings, rules]) {
      const processor = new Processor(job, settings, rules);
      return (chunk) => ('part' in chunk ? processor.processPart(chunk) : processor.processText(chunk));
    },
    // Rows that are here already stay here, and so do bytes that do not fit the buffer.
    pack(chunk, buffer) {
      if ('part' in chunk) return 'rows' in chunk.part ? undefined : chunk;
      const { stretch } = chunk;
      if (!(stretch instanceof Uint8Array)) return chunk;
      if (stretch.length > buffer.length) return undefined;
      copyStretch(stretch, buffer);
      return { ...chunk, stretch: buffer.subarray(0, stretch.length) };
    },
  };
}
