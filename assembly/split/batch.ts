// The batch of rows that a splitter fills, and how far it got.

import { AT, firstLanes, maskOf, sameBytes } from '../bytes';
import { FIELD_NAME, FIELD_VERSION, ROW_FLAGS, ROW_PLACE, ROW_SIZE, STOP_END } from '../layout';

let rows: usize = 0;
export let capacity: u32 = 0;
export let want: u32 = 0;
/**
 * Text that has escapes is written out this far after where it stands, in a second buffer as long
 * as the input. It never grows on the way, so no two texts meet.
 */
export let mirror: usize = 0;

/** The end of the last whole record, and the line breaks up to there. */
let consumed: usize = 0;
let lineCount: u32 = 0;
export let stop: u32 = STOP_END;
let stopPlace: usize = 0;

export function beginBatch(newRows: usize, newCapacity: u32, newWant: u32, newMirror: usize): void {
  rows = newRows;
  capacity = newCapacity;
  want = newWant;
  mirror = newMirror;
  stop = STOP_END;
}

/** Only the first reason to stop counts. */
export function halt(reason: u32, place: usize): void {
  if (stop !== STOP_END) return;
  stop = reason;
  stopPlace = place;
}

export function endBatch(count: u32, end: usize, lines: u32): u32 {
  consumed = end;
  lineCount = lines;
  return count;
}

export function batchLines(): u32 {
  return lineCount;
}

export function batchConsumed(): usize {
  return consumed;
}

export function batchStop(): u32 {
  return stop;
}

export function batchStopPlace(): usize {
  return stopPlace;
}

export function rowAt(index: u32): usize {
  return rows + index * ROW_SIZE;
}

export function clearRow(row: usize, flags: u32, place: usize): void {
  const zero = i8x16.splat(0);
  v128.store(row, zero);
  v128.store(row, zero, 16);
  v128.store(row, zero, 32);
  v128.store(row, zero, 48);
  store<u32>(row, flags, ROW_FLAGS);
  store<u32>(row, place, ROW_PLACE);
}

export function flagsOf(row: usize): u32 {
  return load<u32>(row, ROW_FLAGS);
}

export function spanStart(span: usize): usize {
  return load<u32>(span);
}

export function spanEnd(span: usize): usize {
  return load<u32>(span, 4);
}

export function isEmptySpan(span: usize): bool {
  return spanStart(span) === spanEnd(span);
}

export function sameSpans(a: usize, b: usize): bool {
  return inline.always(sameBytes(spanStart(a), spanEnd(a), spanStart(b), spanEnd(b)));
}

export function setSpan(span: usize, start: usize, end: usize): void {
  store<u32>(span, start);
  store<u32>(span, end, 4);
}

export function copySpan(to: usize, from: usize): void {
  store<u64>(to, load<u64>(from));
}

/** Splits a version field of `name@version` at its last `@`. The one that starts a scope does not count. */
export function splitNameAtVersion(row: usize): void {
  const start = spanStart(row + FIELD_VERSION);
  const end = spanEnd(row + FIELD_VERSION);
  let sign: usize = 0;
  for (let at = start + 1; at < end; at += 16) {
    const signs = maskOf(v128.load(at), AT) & firstLanes(end - at);
    sign = select<usize>(at + 31 - clz(signs), sign, signs !== 0);
  }
  if (!sign) return;
  setSpan(row + FIELD_NAME, start, sign);
  setSpan(row + FIELD_VERSION, sign + 1, end);
}
