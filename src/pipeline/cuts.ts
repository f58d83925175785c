// Where a file is cut between shards. Each shard finds its two cuts by itself, so the same place must always give the same cut.
//
// A text is cut at the next likely boundary. Where that could lie inside a record, the text before it is split to make sure.
// Either way, the shard before the cut checks that its last record ends there.

import type { InParts, TextContents } from '../dumps/format.js';
import type { ByteShare } from '../inputs/shares.js';
import { Batch } from '../kernel/batch.js';
import { Context } from '../kernel/dialect.js';
import { MAX_RECORD_BYTES, MEBIBYTE } from '../kernel/limits.js';
import { ONLY_VERSIONS } from '../kernel/rows.js';
import { Splitter } from '../kernel/splitter.js';
import { copyStretch } from '../source/input.js';
import type { Opened } from '../source/source.js';
import { findChunkEnd } from './chunk-end.js';

export interface Cut {
  /** Where the next record starts, and the splitter's context there. */
  readonly position: number;
  readonly context: number;
  /** How far the text must be read for the splitter to come to `position`. */
  readonly limit: number;
  /** It may take a pass over all that comes before, so it is only for messages. */
  findLine(): Promise<number>;
}

const STEP_BYTES = 2 * MEBIBYTE;

/** Splits the text from its start, and gives the end of the last record before `limit`. */
async function walk({ input, start }: Opened, contents: TextContents, limit: number): Promise<Cut> {
  const splitter = new Splitter(new Batch());
  const marker = Buffer.from(contents.boundary.marker, 'latin1');
  let [position, line] = [start + contents.skip, contents.skippedLines + 1];
  let context: number = Context.top;
  for (let end = position; end < limit && end - position <= MAX_RECORD_BYTES; ) {
    end = Math.min(
      (await findChunkEnd(input, end, Math.max(STEP_BYTES, end - position), marker, true)).end,
      limit,
    );
    const stretch = input.stretch(position, end);
    splitter.load(stretch.length, (room) => copyStretch(stretch, room));
    const outcome = splitter.split(contents.dialect, ONLY_VERSIONS, context, false, () => true);
    [position, line, context] = [position + outcome.consumed, line + outcome.lines, outcome.context];
    // The shard that starts here will meet the fault, and report it.
    if (outcome.fault && outcome.fault !== 'cutOff' && outcome.fault !== 'openQuote') break;
  }
  return { position, context, limit, findLine: async () => line };
}

/** Whether the bytes before a likely boundary leave no doubt of it. In a table, no line of them may leave a quote open. */
function isSurelyBoundary(before: Buffer, { dialect, boundary }: TextContents): boolean {
  // No brace follows another inside a value.
  if (dialect.kind === 'json')
    return boundary.context === Context.top && /\}\s*$/.test(before.subarray(-64).toString());
  if (!dialect.hasQuotes || !before.includes('"')) return true;
  const lines = before.toString('latin1').split(boundary.marker);
  return lines.slice(before.length < STEP_BYTES ? 0 : 1).every((line) => line.split('"').length % 2 === 1);
}

/** The first cut after `place`. */
export async function findCut(opened: Opened, contents: TextContents, place: number): Promise<Cut> {
  const { input, start } = opened;
  const first = start + contents.skip;
  if (place <= first)
    return {
      position: first,
      context: Context.top,
      limit: first,
      findLine: async () => contents.skippedLines + 1,
    };
  const marker = Buffer.from(contents.boundary.marker, 'latin1');
  let found = { end: place, isBoundary: false };
  while (!found.isBoundary && found.end < input.available)
    found = await findChunkEnd(input, found.end - STEP_BYTES, STEP_BYTES, marker, true);
  const { end } = found;
  if (
    end < input.available &&
    !isSurelyBoundary(input.peek(Math.max(end - STEP_BYTES, first), end), contents)
  )
    return walk(opened, contents, end);
  const findLine = async (): Promise<number> => (await walk(opened, contents, end)).findLine();
  return { position: end, context: contents.boundary.context, limit: end, findLine };
}

export interface SomeParts extends Pick<InParts, 'parts' | 'weight' | 'isCoded'> {
  readonly rowsBefore?: number;
}

/** The parts that start in the share, if each takes of the file's bytes what it has of the weight. */
export function takeShare(contents: InParts, { from, to, size }: ByteShare): SomeParts {
  let [done, rowsBefore] = [0, 0];
  const parts = [...contents.parts].filter(({ weight, rows = 0 }) => {
    const start = Math.floor((size * done) / contents.weight);
    done += weight;
    if (start < from) rowsBefore += rows;
    return start >= from && start < to;
  });
  const weight = parts.reduce((sum, part) => sum + part.weight, 0);
  return { parts, weight, isCoded: contents.isCoded, rowsBefore };
}
