// Passes that pick out rows of a batch: those that need a closer look, the bad ones, the ones to drop.

import { AT, byteAt, CASE_BIT, flipBit, hasBit, SLASH } from '../bytes';
import {
  FIELD_DEPENDENCY,
  FIELD_NAME,
  FIELD_PURL,
  FIELD_SPEC,
  FIELD_TIME,
  FIELD_VERSION,
  NOTE_DROPPED,
  NOTE_QUALIFIED,
  ROW_KIND,
  ROW_MILLISECONDS,
  ROW_NOTES,
  ROW_SIZE,
  TYPE_BAD_EDGES,
  TYPE_EDGE,
  TYPE_VERSION,
} from '../layout';
import { encodeVersion } from '../version/encode';
import { INVALID_KEY } from '../version/key';
import {
  addBits,
  hasNote,
  isEmptySpan,
  isOddLabel,
  isPurl,
  labelOf,
  mayAskFor,
  qualify,
  rowIn,
  sameSpans,
  setSpan,
  spanEnd,
  spanStart,
  typeOf,
} from './row';
import { parseTime } from './time';

/** The bytes `null` and `\N`. */
const NULL_WORD: u32 = 0x6c6c756e;
const SQL_NULL: u16 = 0x4e5c;
/** Bit i says whether byte i may stand in a package's name, scope aside: letters, digits and `!'()*-._~`. */
const NAME_BYTES_LOW: u64 = 0x03ff678200000000;
const NAME_BYTES_HIGH: u64 = 0x47fffffe87fffffe;

/** A purl that was taken for a name, or for `name@version`, becomes the row's purl. */
function moveToPurl(row: usize, field: u32): void {
  const isSplit = field === FIELD_NAME && spanStart(row + FIELD_VERSION) === spanEnd(row + FIELD_NAME) + 1;
  const isWhole = field === FIELD_VERSION || (isSplit && byteAt(spanEnd(row + FIELD_NAME)) === AT);
  qualify(row);
  setSpan(row + FIELD_PURL, spanStart(row + field), spanEnd(row + (isWhole ? FIELD_VERSION : field)));
  setSpan(row + FIELD_NAME, 0, 0);
  if (isWhole) setSpan(row + FIELD_VERSION, 0, 0);
}

/**
 * Looks for rows that cannot be taken as they stand. Returns 1 if some have qualifiers, plus 2 if
 * some name has a `>`, as a bundled copy's does.
 */
export function findQualified(rows: usize, count: u32): u32 {
  let found: u32 = 0;
  for (let row = rows; row < rowIn(rows, count); row += ROW_SIZE) {
    const label = labelOf(row);
    if (isPurl(label)) moveToPurl(row, label - row);
    else if (inline.always(isOddLabel(label))) found |= 2;
    found |= <u32>hasNote(row, NOTE_QUALIFIED);
  }
  return found;
}

function isNullCell(start: usize, end: usize): bool {
  if (end - start === 4) return (load<u32>(start) | (CASE_BIT * 0x01010101)) === NULL_WORD;
  return start === end || (end - start === 2 && load<u16>(start) === SQL_NULL);
}

/** Gives each row its milliseconds; with `keep`, a row that has no time in text keeps those that it has. Counts the NaNs. */
export function readTimes(rows: usize, count: u32, keep: bool): u32 {
  let unread: u32 = 0;
  for (let row = rows; row < rowIn(rows, count); row += ROW_SIZE) {
    const start = spanStart(row + FIELD_TIME);
    const end = spanEnd(row + FIELD_TIME);
    const known = keep ? load<f64>(row, ROW_MILLISECONDS) : -Infinity;
    const time = isNullCell(start, end) ? known : parseTime(start, end);
    store<f64>(row, time, ROW_MILLISECONDS);
    unread += <u32>Number.isNaN(time);
  }
  return unread;
}

/** Drops the rows whose type is not in one mask, and the edges whose kind is not in another. */
export function dropUnwanted(rows: usize, count: u32, types: u32, kinds: u32): void {
  for (let row = rows; row < rowIn(rows, count); row += ROW_SIZE) {
    const isKept =
      (types >> typeOf(row)) & 1 && (typeOf(row) !== TYPE_EDGE || (kinds >> byteAt(row + ROW_KIND)) & 1);
    if (!isKept) addBits(row + ROW_NOTES, NOTE_DROPPED);
  }
}

/** Drops what a registry has no place for: faults, and rows with no name unless they are edges. */
export function dropUnnamed(rows: usize, count: u32): void {
  for (let row = rows; row < rowIn(rows, count); row += ROW_SIZE) {
    const isKept =
      typeOf(row) === TYPE_EDGE || (typeOf(row) < <u32>TYPE_BAD_EDGES && !isEmptySpan(row + FIELD_NAME));
    if (!isKept) addBits(row + ROW_NOTES, NOTE_DROPPED);
  }
}

/** Takes out the dropped rows, and returns how many are left. */
export function closeGaps(rows: usize, count: u32): u32 {
  let kept: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    if (hasNote(rowIn(rows, index), NOTE_DROPPED)) continue;
    if (kept < index) memory.copy(rowIn(rows, kept), rowIn(rows, index), ROW_SIZE);
    kept++;
  }
  return kept;
}

/** Whether no package could have this name, as with paths, URLs and the lines of a drawn tree. */
function isOddName(name: usize): bool {
  let slashes = <i32>(!isEmptySpan(name) && byteAt(spanStart(name)) === AT);
  for (let at = spanStart(name) + slashes; at < spanEnd(name); at++) {
    const byte = byteAt(at);
    const allowed = byte < 64 ? NAME_BYTES_LOW : byte < 128 ? NAME_BYTES_HIGH : 0;
    if (byte === SLASH ? !slashes-- : !((allowed >> (byte & 63)) & 1)) return true;
  }
  return slashes > 0;
}

export function hasVersion(rows: usize, index: u32, loose: bool): bool {
  const version = rowIn(rows, index) + FIELD_VERSION;
  return encodeVersion(spanStart(version), spanEnd(version), loose) !== INVALID_KEY;
}

/**
 * Marks the bad rows: versions that are invalid or lack a name that is needed, and rows that stand
 * for a fault. If `isMarked`, the invalid versions are marked already. Returns how many rows are
 * neither bad, nor a version, nor an edge.
 */
export function markBadRows(
  rows: usize,
  count: u32,
  bits: usize,
  isMarked: bool,
  needsNames: bool,
  checksNames: bool,
): u32 {
  let isOdd = false;
  let others: u32 = 0;
  for (let index: u32 = 0; index < count; index++) {
    const type = typeOf(rowIn(rows, index));
    const name = rowIn(rows, index) + FIELD_NAME;
    if (checksNames && (!index || !sameSpans(name, name - ROW_SIZE))) isOdd = isOddName(name);
    const isBad =
      type === TYPE_VERSION
        ? (isMarked ? hasBit(bits, index) : !hasVersion(rows, index, true)) ||
          isOdd ||
          (needsNames && isEmptySpan(name))
        : type >= <u32>TYPE_BAD_EDGES;
    if (isBad !== hasBit(bits, index)) flipBit(bits, index);
    others += <u32>(type > <u32>TYPE_EDGE && !isBad);
  }
  return others;
}

/** Marks the edges. With a name, only those that may ask for it: under that name, or through an alias. */
export function markEdges(rows: usize, count: u32, bits: usize, name: usize, nameEnd: usize): void {
  for (let first: u32 = 0; first < count; first += 32) {
    let word: u32 = 0;
    for (let index = first; index < min(first + 32, count); index++) {
      const row = rowIn(rows, index);
      const asked = row + FIELD_DEPENDENCY;
      const fits =
        !name ||
        inline.always(
          mayAskFor(name, nameEnd, spanStart(asked), spanEnd(asked), spanStart(row + FIELD_SPEC)),
        );
      word |= (<u32>(fits && typeOf(row) === TYPE_EDGE)) << (index & 31);
    }
    store<u32>(bits + (first >> 3), word);
  }
}
