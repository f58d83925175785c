// Passes over one field of every row in a batch.

import { AT, byteAt, COLON, flipBit, hasBit, SLASH, SPACE, setWord } from '../bytes';
import { findText, internText } from '../dictionary';
import { FIELD_NAME, FIELD_VERSION, ROW_SIZE, ROW_TAG } from '../layout';
import { rowCount } from '../scan/column';
import { flagsOf, isEmptySpan, rowAt, sameSpans, spanEnd, spanStart } from '../split/batch';
import { parseVersion } from '../version/parse';

/** The field's total length. */
export function fieldBytes(field: u32): f64 {
  let total: u64 = 0;
  for (let index: u32 = 0; index < rowCount; index++) {
    total += spanEnd(rowAt(index) + field) - spanStart(rowAt(index) + field);
  }
  return <f64>total;
}

/** Writes each row's id in the dictionary. Text that is not there is added if `add`, or else gets -1. */
export function lookUpField(dictionary: usize, field: u32, add: bool, ids: usize): void {
  let id: i32 = -1;
  for (let index: u32 = 0; index < rowCount; index++) {
    const span = rowAt(index) + field;
    // A package's rows mostly lie together.
    if (!index || !sameSpans(span, rowAt(index - 1) + field)) {
      id = add
        ? internText(dictionary, spanStart(span), spanEnd(span))
        : findText(dictionary, spanStart(span), spanEnd(span));
    }
    setWord(ids, index, id);
  }
}

/** Whether the name has a space, a colon or a slash that ends no scope, as paths, URLs and drawn trees do. */
function hasOddName(index: u32): bool {
  const name = rowAt(index) + FIELD_NAME;
  let slashes = <i32>(byteAt(spanStart(name)) === AT);
  for (let at = spanStart(name); at < spanEnd(name); at++) {
    if (byteAt(at) <= SPACE || byteAt(at) === COLON || (byteAt(at) === SLASH && !slashes--)) return true;
  }
  return false;
}

/** Makes a bitmap of the invalid rows one of a join's bad rows: those with no name too, but no dist-tag. */
export function markBadForJoin(bits: usize, oddNames: bool): void {
  let isOdd = false;
  for (let index: u32 = 0; index < rowCount; index++) {
    const name = rowAt(index) + FIELD_NAME;
    if (oddNames && (!index || !sameSpans(name, name - ROW_SIZE))) isOdd = hasOddName(index);
    const bad = !(flagsOf(rowAt(index)) & ROW_TAG) && (hasBit(bits, index) || isOdd || isEmptySpan(name));
    if (bad !== hasBit(bits, index)) flipBit(bits, index);
  }
}

export function isLooseVersion(index: u32): bool {
  return parseVersion(spanStart(rowAt(index) + FIELD_VERSION), spanEnd(rowAt(index) + FIELD_VERSION), true);
}
