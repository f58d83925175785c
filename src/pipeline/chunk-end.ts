import { MEBIBYTE } from '../kernel/limits.js';
import { CR, LF } from '../kernel/text.js';
import type { Input } from '../source/input.js';

const FIRST_WINDOW = 2 ** 12;
const MAX_WINDOW = 2 ** 16;
/** How far past its size a chunk may grow in search of a boundary. */
export const MAX_SEARCH = 6 * MEBIBYTE;

export interface ChunkEnd {
  readonly end: number;
  /** Whether a record is likely to start there. */
  readonly isBoundary: boolean;
}

/** No chunk ends inside a CRLF, or after a CR that may yet become one. */
function outsideLineBreak(input: Input, end: number): number {
  const [before, after] = input.peek(end - 1, end + 1);
  if (before !== CR) return end;
  return after === LF ? end + 1 : after === undefined && !input.ended ? end - 1 : end;
}

/**
 * Ends a chunk at the first boundary that makes it `size` bytes or more. Failing that it ends anywhere:
 * the splitter says how much of it was whole records. If the input is slow, the chunk ends with what
 * there is, which may be nothing unless `waits`.
 */
export async function findChunkEnd(
  input: Input,
  start: number,
  size: number,
  marker: Buffer,
  waits: boolean,
): Promise<ChunkEnd> {
  let at = start + size;
  const limit = at + Math.min(3 * size, MAX_SEARCH);
  for (let window = Math.min(size, FIRST_WINDOW); at < limit; window = Math.min(2 * window, MAX_WINDOW)) {
    const wanted = at + window + marker.length;
    await input.fill(wanted, waits ? start + 2 : 0);
    const found = at < input.available ? input.peek(at, wanted - 1).indexOf(marker) : -1;
    if (found >= 0) return { end: outsideLineBreak(input, at + found + 1), isBoundary: true };
    at += window;
    if (input.available < wanted) break;
  }
  const end =
    input.ended && input.available - at <= marker.length ? input.available : Math.min(at, input.available);
  return { end: end > start ? outsideLineBreak(input, end) : start, isBoundary: false };
}
