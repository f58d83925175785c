// Moves one field of every row of a batch in or out.

import { byteAt, copyBytes, setWord, wordAt } from '../bytes';
import { findText, internText } from '../dictionary';
import { ROW_MILLISECONDS, ROW_SIZE, ROW_TYPE } from '../layout';
import { firstRows } from '../scan/scan';
import { clearRow, flagsOf, hasSpan, qualify, rowIn, sameSpans, setSpan, spanEnd, spanStart } from './row';

/** The field's total length. */
export function fieldBytes(rows: usize, count: u32, field: u32): f64 {
  let total: u64 = 0;
  for (let span = rows + field; span < rowIn(rows, count); span += ROW_SIZE)
    total += spanEnd(span) - spanStart(span);
  return <f64>total;
}

export function hasEmptyField(rows: usize, count: u32, field: u32): bool {
  const end = rowIn(rows, count);
  for (let span = rows + field; span < end; span += ROW_SIZE)
    if (spanStart(span) === spanEnd(span)) return true;
  return false;
}

/**
 * Writes the id in the dictionary of each marked row, or with no `bits` of each row. A row with no
 * such field gets -1, and so does new text unless `add`.
 */
export function lookUpField(
  rows: usize,
  count: u32,
  field: u32,
  bits: usize,
  dictionary: usize,
  add: bool,
  ids: usize,
): void {
  let id: i32 = -1;
  let last: usize = 0;
  for (let first: u32 = 0; first < count; first += 32) {
    for (let left = bits ? wordAt(bits, first >> 5) : firstRows(count - first); left; left &= left - 1) {
      const span = rowIn(rows, first + ctz(left)) + field;
      // A package's rows mostly lie together.
      if (hasSpan(span) && (!last || !inline.always(sameSpans(span, last)))) {
        id = add
          ? internText(dictionary, spanStart(span), spanEnd(span))
          : findText(dictionary, spanStart(span), spanEnd(span));
        last = span;
      }
      setWord(ids, first + ctz(left), hasSpan(span) ? id : -1);
    }
  }
}

export function copyFlags(rows: usize, count: u32, types: usize, kinds: usize, traits: usize): void {
  for (let index: u32 = 0; index < count; index++) {
    const flags = load<u32>(rowIn(rows, index), ROW_TYPE);
    store<u8>(types + index, flags);
    store<u8>(kinds + index, flags >> 8);
    store<u8>(traits + index, flags >> 16);
  }
}

/** Sets each row's field to the text with its id, or takes it away for -1. The spans count from `text`. */
export function fillField(rows: usize, count: u32, field: u32, text: usize, spans: usize, ids: usize): void {
  for (let index: u32 = 0; index < count; index++) {
    const id = wordAt(ids, index);
    const span = rowIn(rows, index) + field;
    if (<i32>id < 0) setSpan(span, 0, 0);
    else setSpan(span, text + wordAt(spans, 2 * id), text + wordAt(spans, 2 * id + 1));
  }
}

/** Copies the field of the marked rows end to end, notes where each ends, and returns the end of all. */
export function gatherField(
  rows: usize,
  count: u32,
  field: u32,
  bits: usize,
  out: usize,
  ends: usize,
): usize {
  let top = out;
  let found: u32 = 0;
  for (let first: u32 = 0; first < count; first += 32) {
    for (let left = wordAt(bits, first >> 5); left; left &= left - 1) {
      const span = rowIn(rows, first + ctz(left)) + field;
      top = inline.always(copyBytes(top, spanStart(span), spanEnd(span)));
      setWord(ends, found++, top - out);
    }
  }
  return top;
}

/** Starts rows from columns, any of which may be 0. A row's place is its number, counted from `first`. */
export function startRows(
  rows: usize,
  count: u32,
  first: u32,
  types: usize,
  kinds: usize,
  traits: usize,
  times: usize,
): void {
  for (let index: u32 = 0; index < count; index++) {
    const row = rowIn(rows, index);
    const at = first + index;
    const flags = flagsOf(
      types ? byteAt(types + at) : 0,
      kinds ? byteAt(kinds + at) : 0,
      traits ? byteAt(traits + at) : 0,
      0,
    );
    inline.always(clearRow(row, flags, at));
    store<f64>(row, times ? load<f64>(times + (at << 3)) : -Infinity, ROW_MILLISECONDS);
  }
}

export function qualifyRows(rows: usize, count: u32): void {
  for (let row = rows; row < rowIn(rows, count); row += ROW_SIZE) inline.always(qualify(row));
}
