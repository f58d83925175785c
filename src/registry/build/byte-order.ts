// Sorts texts by their bytes, with a three-way radix quicksort. A few bytes of each text are kept beside
// its number as its head, so that most steps read no text:
//
//   head   the next 6 bytes, the first highest, and zeros past the end · how many of them there are (3 bits)

import type { Texts } from '../../kernel/rows.js';

const HEAD_BYTES = 6;
const COUNTS = 8;

function readHead({ bytes, spans }: Texts, id: number, depth: number): number {
  const start = spans[2 * id] + depth;
  const count = Math.min(spans[2 * id + 1] - start, HEAD_BYTES);
  let head = 0;
  for (let at = 0; at < HEAD_BYTES; at++) head = 256 * head + (at < count ? bytes[start + at] : 0);
  return COUNTS * head + count;
}

/** Moves the heads below `limit` to the front, and returns their end. It has no branch to mispredict. */
function partition(heads: Float64Array, ids: Uint32Array, start: number, end: number, limit: number): number {
  let front = start;
  for (let at = start; at < end; at++) {
    const head = heads[at];
    const id = ids[at];
    heads[at] = heads[front];
    ids[at] = ids[front];
    heads[front] = head;
    ids[front] = id;
    front += +(head < limit);
  }
  return front;
}

/** Sorts the numbers of some texts in place. */
export function sortIdsByBytes(texts: Texts, ids: Uint32Array): void {
  const heads = new Float64Array(ids.length);
  // Stretches that are still to be sorted, as start, end and the depth from which their heads were read.
  const pending: number[] = [];
  const descend = (start: number, end: number, depth: number): void => {
    for (let at = start; at < end; at++) heads[at] = readHead(texts, ids[at], depth);
    pending.push(start, end, depth);
  };
  if (ids.length > 1) descend(0, ids.length, 0);
  while (pending.length > 0) {
    const depth = pending.pop() as number;
    const end = pending.pop() as number;
    const start = pending.pop() as number;
    // At random, so that no order of arrival is a slow one.
    const pivot = heads[start + Math.floor(Math.random() * (end - start))];
    const above = partition(heads, ids, start, end, pivot + 1);
    const below = partition(heads, ids, start, above, pivot);
    if (below - start > 1) pending.push(start, below, depth);
    if (end - above > 1) pending.push(above, end, depth);
    if (above - below > 1 && pivot % COUNTS === HEAD_BYTES) descend(below, above, depth + HEAD_BYTES);
  }
}
