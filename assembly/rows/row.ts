// One row, and the spans in it. layout.ts draws it.

import { AT, byteAt, CASE_BIT, firstLanes, GREATER_THAN, maskOf, SPACE, sameBytes } from '../bytes';
import {
  CELL_SIZE,
  CELLS_HEADER,
  CELLS_WIDTH,
  FIELD_ECOSYSTEM,
  FIELD_NAME,
  FIELD_VERSION,
  NOTE_QUALIFIED,
  ROW_NOTES,
  ROW_PLACE,
  ROW_SIZE,
  ROW_TYPE,
} from '../layout';

/** The bytes `pkg:` and `npm:`. */
const PURL_PREFIX: u32 = 0x3a676b70;
const ALIAS_PREFIX: u32 = 0x3a6d706e;

export function rowIn(rows: usize, index: u32): usize {
  return rows + index * ROW_SIZE;
}

export function cellIn(cells: usize, index: u32, slot: u32): usize {
  return cells + CELLS_HEADER + (index * load<u32>(cells, CELLS_WIDTH) + slot) * CELL_SIZE;
}

export function flagsOf(type: u32, kind: u32, traits: u32, notes: u32): u32 {
  return type | (kind << 8) | (traits << 16) | (notes << 24);
}

function clearLine(line: usize): void {
  const zero = i8x16.splat(0);
  v128.store(line, zero);
  v128.store(line, zero, 16);
  v128.store(line, zero, 32);
  v128.store(line, zero, 48);
}

export function clearRow(row: usize, flags: u32, place: usize): void {
  inline.always(clearLine(row));
  store<u32>(row, flags, ROW_TYPE);
  store<u32>(row, place, ROW_PLACE);
}

export function typeOf(row: usize): u32 {
  return byteAt(row + ROW_TYPE);
}

export function hasNote(row: usize, note: u32): bool {
  return (byteAt(row + ROW_NOTES) & note) !== 0;
}

/** Adds bits to the row's traits or notes. */
export function addBits(byte: usize, bits: u32): void {
  store<u8>(byte, byteAt(byte) | bits);
}

/** Makes the row's qualifiers good to read and write. */
export function qualify(row: usize): void {
  if (hasNote(row, NOTE_QUALIFIED)) return;
  inline.always(clearLine(row + FIELD_ECOSYSTEM));
  addBits(row + ROW_NOTES, NOTE_QUALIFIED);
}

export function spanStart(span: usize): usize {
  return load<u32>(span);
}

export function spanEnd(span: usize): usize {
  return load<u32>(span, 4);
}

export function hasSpan(span: usize): bool {
  return spanStart(span) !== 0;
}

export function isEmptySpan(span: usize): bool {
  return spanStart(span) === spanEnd(span);
}

export function sameSpans(a: usize, b: usize): bool {
  return (
    load<u64>(a) === load<u64>(b) ||
    inline.always(sameBytes(spanStart(a), spanEnd(a), spanStart(b), spanEnd(b)))
  );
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

/** The span that says which package a row is about: its name or, failing that, its version. */
export function labelOf(row: usize): usize {
  return row + (hasSpan(row + FIELD_NAME) ? FIELD_NAME : FIELD_VERSION);
}

export function isPurl(span: usize): bool {
  return load<u32>(spanStart(span)) === PURL_PREFIX && spanEnd(span) - spanStart(span) > 4;
}

/** Whether it is a purl, or has a `>` as the name of a bundled copy does. */
export function isOddLabel(span: usize): bool {
  const end = spanEnd(span);
  for (let at = spanStart(span); at < end; at += 16) {
    if (maskOf(v128.load(at), GREATER_THAN) & firstLanes(end - at)) return true;
  }
  return isPurl(span);
}

/** Whether an edge may ask for the package: under that name, or through an alias. */
export function mayAskFor(
  name: usize,
  nameEnd: usize,
  declared: usize,
  declaredEnd: usize,
  spec: usize,
): bool {
  // Read as signed, padding in any encoding is at most a space.
  if ((load<u32>(spec) | (CASE_BIT * 0x010101)) === ALIAS_PREFIX || load<i8>(spec) <= <i8>SPACE) return true;
  // An edge with no name may be on any package.
  if (declaredEnd === declared) return true;
  return declaredEnd - declared === nameEnd - name && sameBytes(declared, declaredEnd, name, nameEnd);
}
