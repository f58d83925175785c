// Prints again what was printed for a code. `room` is the span of the output that is still free.

import { copyBytes, wordAt } from '../bytes';
import { MEMO_MASK, MEMO_SLOT_SIZE, MEMO_SLOTS } from '../layout';
import { spanEnd, spanStart } from './row';

function slotOf(memo: usize, code: u32): usize {
  return load<u32>(memo, MEMO_SLOTS) + (code & load<u32>(memo, MEMO_MASK)) * MEMO_SLOT_SIZE;
}

/** Copies the text to `to`, and remembers it there. */
export function keepText(memo: usize, code: u32, start: usize, end: usize, to: usize): void {
  const slot = inline.always(slotOf(memo, code));
  store<u32>(slot, code + 1);
  store<u32>(slot, to, 4);
  store<u32>(slot, inline.always(copyBytes(to, start, end)), 8);
}

/** The end of the copy, or 0 if the memo lacks the code or the text does not fit. */
function putCode(memo: usize, code: u32, at: usize, limit: usize): usize {
  const slot = inline.always(slotOf(memo, code));
  const start = spanStart(slot + 4);
  const end = spanEnd(slot + 4);
  if (load<u32>(slot) !== code + 1 || end - start > limit - at) return 0;
  return inline.always(copyBytes(at, start, end));
}

/** Returns whether it could. */
export function repeatCode(memo: usize, code: u32, room: usize): bool {
  const at = inline.always(putCode(memo, code, spanStart(room), spanEnd(room)));
  if (at) store<u32>(room, at);
  return at !== 0;
}

/**
 * The same for the codes from `first` up to `end`, of which each row has one for each of `width` memos.
 * Returns `end`, or the place of the first that it could not print.
 */
export function repeatCodes(memos: usize, width: u32, codes: usize, first: u32, end: u32, room: usize): u32 {
  const limit = spanEnd(room);
  let top = spanStart(room);
  let place = first;
  for (let column = first % width; place < end; place++) {
    const at = inline.always(putCode(wordAt(memos, column), wordAt(codes, place), top, limit));
    if (!at) break;
    top = at;
    column = select<u32>(0, column + 1, column + 1 === width);
  }
  store<u32>(room, top);
  return place;
}
