// Prints the rows of a batch through a template.

import {
  APOSTROPHE,
  BACKSLASH,
  byteAt,
  COMMA,
  CR,
  copyBytes,
  firstLanes,
  LF,
  lanesOf,
  QUOTE,
  SPACE,
  splat,
  startsFormula,
  TAB,
  wordAt,
  ZERO,
} from '../bytes';
import {
  ESCAPE_CSV,
  ESCAPE_JSON,
  FIELD_RECORD,
  PIECE_ABSENT,
  PIECE_AFTER,
  PIECE_BEFORE,
  PIECE_FIELD,
  PIECE_SIZE,
  ROW_VERBATIM,
} from '../layout';
import { flagsOf, rowAt, spanEnd, spanStart } from '../split/batch';

const SEMICOLON: u32 = 0x3b;
/** The longest escape is JSON's `\u001f`. */
const MAX_GROWTH: u64 = 6;
/** Room for a piece's own text and CSV's quotes. */
const PIECE_ROOM: u64 = 64;

let template: usize = 0;
let templateEnd: usize = 0;
let escaping: u32 = 0;
/** Whether a row that is a line of its own is printed as it was. */
let verbatim: bool = false;
let top: usize = 0;

export function configurePrinter(newTemplate: usize, pieces: u32, newEscaping: u32, newVerbatim: bool): void {
  template = newTemplate;
  templateEnd = newTemplate + pieces * PIECE_SIZE;
  escaping = newEscaping;
  verbatim = newVerbatim;
}

export function printedEnd(): usize {
  return top;
}

function put(at: usize, byte: u32): usize {
  store<u8>(at, byte);
  return at + 1;
}

function putSpan(at: usize, span: usize): usize {
  return inline.always(copyBytes(at, spanStart(span), spanEnd(span)));
}

/** Whether the text has a byte that any of the formats treats specially. */
function hasSpecial(start: usize, end: usize): bool {
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const separators = v128.or(lanesOf(bytes, COMMA), lanesOf(bytes, SEMICOLON));
    const quoting = v128.or(lanesOf(bytes, QUOTE), lanesOf(bytes, BACKSLASH));
    const controls = i8x16.le_u(bytes, splat(SPACE - 1));
    if (i8x16.bitmask(v128.or(controls, v128.or(separators, quoting))) & firstLanes(end - at)) return true;
  }
  return false;
}

/** The letter that stands for this byte after a backslash, or 0. */
function escapeLetter(byte: u32): u32 {
  if (byte === TAB) return 0x74;
  if (byte === LF) return 0x6e;
  if (byte === CR) return 0x72;
  return byte === BACKSLASH || (byte === QUOTE && escaping === ESCAPE_JSON) ? byte : 0;
}

function putBackslashed(to: usize, start: usize, end: usize): usize {
  let at = to;
  for (let from = start; from < end; from++) {
    const byte = byteAt(from);
    if (escapeLetter(byte)) {
      at = put(put(at, BACKSLASH), escapeLetter(byte));
    } else if (byte < SPACE && escaping === ESCAPE_JSON) {
      store<u32>(at, 0x3030755c); // \u00
      at = put(put(at + 4, ZERO + (byte >> 4)), (byte & 0xf) + ((byte & 0xf) < 10 ? ZERO : 0x61 - 10));
    } else {
      at = put(at, byte);
    }
  }
  return at;
}

/** An apostrophe makes a spreadsheet take a cell as text. */
function putCsvCell(to: usize, start: usize, end: usize, quoted: bool): usize {
  let at = quoted ? put(to, QUOTE) : to;
  let first = start;
  while (first < end && byteAt(first) === SPACE) first++;
  if (first < end && startsFormula(byteAt(first))) at = put(at, APOSTROPHE);
  for (let from = start; from < end; from++) {
    if (byteAt(from) === QUOTE) at = put(at, QUOTE);
    at = put(at, byteAt(from));
  }
  return quoted ? put(at, QUOTE) : at;
}

function putField(at: usize, start: usize, end: usize): usize {
  const special = inline.always(hasSpecial(start, end));
  if (escaping === ESCAPE_CSV) return putCsvCell(at, start, end, special);
  return special ? putBackslashed(at, start, end) : inline.always(copyBytes(at, start, end));
}

/** False if the row may not fit. */
function printRecord(record: usize, limit: usize): bool {
  if (spanEnd(record) - spanStart(record) + 2 > limit - top) return false;
  let at = inline.always(putSpan(top, record));
  if (byteAt(spanEnd(record)) === CR && byteAt(spanEnd(record) + 1) === LF) at = put(at, CR);
  top = put(at, LF);
  return true;
}

function printPieces(row: usize, limit: usize): bool {
  let at = top;
  for (let piece = template; piece < templateEnd; piece += PIECE_SIZE) {
    const field = row + load<u32>(piece, PIECE_FIELD);
    if (<u64>(spanEnd(field) - spanStart(field)) * MAX_GROWTH + PIECE_ROOM > <u64>(limit - at)) return false;
    if (spanStart(field)) {
      at = inline.always(putSpan(at, piece + PIECE_BEFORE));
      at = putField(at, spanStart(field), spanEnd(field));
      at = inline.always(putSpan(at, piece + PIECE_AFTER));
    } else {
      at = putSpan(at, piece + PIECE_ABSENT);
    }
  }
  top = at;
  return true;
}

/**
 * Prints the marked rows from `first` up to `end`, or with no `bits` all of them, from `out` on.
 * Returns `end`, or the first row that may not fit below `limit`.
 */
export function printRows(bits: usize, first: u32, end: u32, out: usize, limit: usize): u32 {
  top = out;
  for (let from = first; from < end; from = (from | 31) + 1) {
    for (let left = (bits ? wordAt(bits, from >> 5) : u32.MAX_VALUE) >> (from & 31); left; left &= left - 1) {
      const index = from + ctz(left);
      if (index >= end) break;
      const row = rowAt(index);
      const fits =
        verbatim && flagsOf(row) & ROW_VERBATIM
          ? inline.always(printRecord(row + FIELD_RECORD, limit))
          : printPieces(row, limit);
      if (!fits) return index;
    }
  }
  return end;
}
