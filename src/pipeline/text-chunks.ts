// Runs the chunks of a text, here or on the pool, and gives their results in order.
//
// Where a record starts cannot be known without reading all that comes before it: a line break may
// lie inside quotes, or inside a document. So chunks end at likely boundaries, and are run side by side on
// that guess. A result counts only if the chunk before it ended on a whole record, in the context
// that was assumed. Otherwise it is thrown away, and the chunk runs again from the true start.

import type { TextContents } from '../dumps/format.js';
import type { Dump } from '../inputs/dump.js';
import { Context } from '../kernel/dialect.js';
import { MAX_RECORD_BYTES } from '../kernel/limits.js';
import { DumpError, FAULTS, inFile, RECORD_TOO_LONG } from '../source/errors.js';
import { FileInput } from '../source/input.js';
import type { Opened } from '../source/source.js';
import { findChunkEnd } from './chunk-end.js';
import { findCut } from './cuts.js';
import type { Pending } from './pool.js';
import type { Chunk, ChunkResult, Reading, TextChunk } from './processor.js';
import type { Extent, Threads } from './threads.js';

/** A result, with the line on which it starts if it has bad rows, and the position where it ends. */
export interface PlacedResult<Extra> {
  readonly result: ChunkResult<Extra>;
  readonly line: number;
  readonly position: number;
}

interface Queued<Extra> {
  readonly start: number;
  readonly end: number;
  readonly context: number;
  readonly isLast: boolean;
  readonly pending: Pending<ChunkResult<Extra>> | undefined;
}

/** When guesses fail this much more often than they hold, threads only waste work. */
const MAX_NET_MISSES = 8;

const CANNOT_CUT =
  'the next shard would start inside this record, so the shards are not the whole answer; run without --shard';

export async function* runText<Extra>(
  { share, ...dump }: Dump,
  contents: TextContents,
  reading: Reading,
  threads: Threads<Chunk, ChunkResult<Extra>>,
  effort: number,
): AsyncGenerator<PlacedResult<Extra>> {
  const opened = dump.opened as Opened;
  const first = await findCut(opened, contents, share?.from ?? 0);
  const cut = share && share.to < share.size ? await findCut(opened, contents, share.to) : undefined;
  // The next shard's first cut, unless the file ends before there is one.
  const last = cut && cut.limit < opened.input.available ? cut : undefined;
  const input = last ? (opened.input as FileInput).upTo(last.limit) : opened.input;
  if (share?.from && first.position === input.available) return;
  const { file } = reading;
  const marker = Buffer.from(contents.boundary.marker, 'latin1');
  const queue: Queued<Extra>[] = [];
  // All before `position` is answered; all before `queued.end` is answered or queued.
  let { position, context } = first;
  // Lines are counted from the first cut.
  let line = 0;
  let firstLine: number | undefined;
  const place = async (offset: number): Promise<number> => {
    firstLine ??= await first.findLine();
    return firstLine + offset;
  };
  let queued = { end: position, isBoundary: false };
  let netMisses = 0;
  // How much of a record the last run left. It is next tried with twice that, which keeps the work linear.
  let unfinished = 0;

  const isStream = !(input instanceof FileInput);
  const extent = (): Extent => ({
    position,
    total: input.ended ? input.available : undefined,
    isStream,
    effort,
  });
  const isOver = (): boolean => input.ended && queued.end === input.available;
  const makeChunk = (start: number, end: number, startContext: number, isLast: boolean): TextChunk => ({
    stretch: input.stretch(start, end),
    dialect: contents.dialect,
    reading,
    context: startContext,
    isLast: isLast && !last && input.failure === undefined,
  });

  /** False if nothing has arrived to be queued. */
  async function enqueue(threaded: boolean): Promise<boolean> {
    const isNext = queue.length === 0;
    const chunkBytes = threads.chunkBytesFor(threaded, isStream);
    const size = Math.max(chunkBytes, isNext ? Math.min(unfinished, MAX_RECORD_BYTES + 1 - unfinished) : 0);
    const start = isNext ? position : queued.end;
    const next = await findChunkEnd(input, queued.end, size, marker, isNext);
    if (!isNext && next.end === queued.end && !input.ended) return false;
    const isWorthSending = threaded && (isNext || queued.isBoundary);
    queued = next;
    const entry = {
      start,
      end: queued.end,
      context: isNext ? context : contents.boundary.context,
      isLast: isOver(),
    };
    const isAlone = isNext && entry.isLast;
    const pending =
      isWorthSending && !isAlone
        ? await threads.submit(makeChunk(start, entry.end, entry.context, entry.isLast))
        : undefined;
    queue.push({ ...entry, pending });
    return true;
  }

  try {
    for (;;) {
      const depth = netMisses < MAX_NET_MISSES ? await threads.depthAt(extent()) : 1;
      while (queue.length < depth && !queue.at(-1)?.isLast && threads.wantsMore(queue[0]?.pending)) {
        if (!(await enqueue(depth > 1))) break;
        // Lets the threads' answers in.
        if (depth > 1) await new Promise(setImmediate);
      }
      const { end, isLast, pending, ...assumed } = queue.shift() as Queued<Extra>;
      const held = assumed.start === position && assumed.context === context;
      const guessed = await pending?.result;
      if (pending) netMisses = Math.max(netMisses + (held ? -1 : 1), 0);
      if (!held && queue.length > 0 && end - position < Math.min(2 * unfinished, MAX_RECORD_BYTES)) {
        pending?.release();
        continue;
      }
      const result =
        guessed && held ? guessed : await threads.runHere(makeChunk(position, end, context, isLast));
      const startLine = line;
      position += result.consumed;
      context = result.context;
      line += result.lines;
      unfinished = end - position;
      yield { result, line: result.examples.length > 0 ? await place(startLine) : 0, position };
      pending?.release();
      input.release(position);

      const isUnfinished = result.fault === 'cutOff' || result.fault === 'openQuote';
      if (isLast && input.failure !== undefined) throw inFile(file, input.failure, await place(line));
      if (result.fault && ((isLast && !last) || !isUnfinished)) {
        throw new DumpError(
          file,
          await place(result.fault === 'cutOff' ? line : startLine + result.faultLine),
          FAULTS[result.fault],
        );
      }
      if (unfinished > MAX_RECORD_BYTES) throw new DumpError(file, await place(line), RECORD_TOO_LONG);
      if (isLast && last && (position !== last.position || context !== last.context))
        throw new DumpError(file, await place(line), CANNOT_CUT);
      if (isLast && !last && context !== Context.top)
        throw new DumpError(file, await place(line), FAULTS.cutOff);
      if (isLast) return;
    }
  } finally {
    // A worker may still be reading the file, which is about to be closed.
    await Promise.allSettled(queue.map(({ pending }) => pending?.result));
  }
}
