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
  setWord,
  splat,
  startsFormula,
  TAB,
  wordAt,
  ZERO,
} from '../bytes';
import {
  CELL_FORM,
  ESCAPE_CSV,
  ESCAPE_JSON,
  FIELD_RECORD,
  FORM_JSON,
  FORM_MEMBERS,
  NOTE_VERBATIM,
  ROW_SIZE,
  SEGMENT_ABSENT,
  SEGMENT_AFTER,
  SEGMENT_BEFORE,
  SEGMENT_FIELD,
  SEGMENT_SIZE,
  TEMPLATE_COUNT,
  TEMPLATE_ESCAPING,
  TEMPLATE_HEADER,
  TEMPLATE_LEAD,
  TEMPLATE_PRINTED_END,
} from '../layout';
import { putCompact, putOtherMembers } from '../split/own-cells';
import { cellIn, hasNote, rowIn, spanEnd, spanStart } from './row';

const SEMICOLON: u32 = 0x3b;
const DEL: u32 = 0x7f;
/** In UTF-8, the controls from U+0080 to U+009F are this byte and then their own number. */
const HIGH_CONTROL_LEAD: u32 = 0xc2;
/** The longest escape is JSON's `\u001f`. */
const MAX_GROWTH: u64 = 6;
/** Room for quotes, and for what a segment's own text has more than when its field is absent. */
const SEGMENT_ROOM: u64 = 64;

// For the length of one `printRows`.
let escaping: u32 = 0;
let top: usize = 0;
let cells: usize = 0;

function put(at: usize, byte: u32): usize {
  store<u8>(at, byte);
  return at + 1;
}

function putSpan(at: usize, span: usize): usize {
  return inline.always(copyBytes(at, spanStart(span), spanEnd(span)));
}

/** Whether the text has a byte that the format may treat specially. */
function hasSpecial(start: usize, end: usize): bool {
  for (let at = start; at < end; at += 16) {
    const bytes = v128.load(at);
    const separators = v128.or(lanesOf(bytes, COMMA), lanesOf(bytes, SEMICOLON));
    const quoting = v128.or(lanesOf(bytes, QUOTE), lanesOf(bytes, BACKSLASH));
    // Read as signed, a byte plus one is at most a space for the low controls, DEL and all that is not ASCII.
    const controls =
      escaping === ESCAPE_CSV
        ? i8x16.le_u(bytes, splat(SPACE - 1))
        : i8x16.le_s(i8x16.add(bytes, splat(1)), splat(SPACE));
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

function putHexDigit(at: usize, digit: u32): usize {
  return put(at, digit + (digit < 10 ? ZERO : 0x61 - 10));
}

/** No control character is left as it is, since the text may reach a terminal by way of a pipe or a log. */
function putBackslashed(to: usize, start: usize, end: usize): usize {
  let at = to;
  for (let from = start; from < end; from++) {
    const byte = byteAt(from);
    const isHighControl = byte === HIGH_CONTROL_LEAD && from + 1 < end && (byteAt(from + 1) & 0xe0) === 0x80;
    if (escapeLetter(byte)) {
      at = put(put(at, BACKSLASH), escapeLetter(byte));
    } else if (byte < SPACE || byte === DEL || isHighControl) {
      const code = isHighControl ? byteAt(++from) : byte;
      store<u32>(at, 0x3030755c); // \u00
      at = putHexDigit(putHexDigit(at + 4, code >> 4), code & 0xf);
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

/** One text as a cell. Returns its end, for which there must be room for six times the text, and 64 bytes more. */
export function escapeText(start: usize, end: usize, format: u32, out: usize): usize {
  escaping = format;
  return putField(out, start, end);
}

/** False if the row may not fit. */
function printRecord(record: usize, limit: usize): bool {
  if (spanEnd(record) - spanStart(record) + 2 > limit - top) return false;
  let at = inline.always(putSpan(top, record));
  if (byteAt(spanEnd(record)) === CR && byteAt(spanEnd(record) + 1) === LF) at = put(at, CR);
  top = put(at, LF);
  return true;
}

/** In JSON a value keeps its type. Elsewhere it is text, but a negative number is no formula. */
function putCell(at: usize, cell: usize): usize {
  const start = spanStart(cell);
  const end = spanEnd(cell);
  const form = load<u32>(cell, CELL_FORM);
  if (form === FORM_MEMBERS) return putOtherMembers(at, start, end, cells);
  if (form === FORM_JSON && (escaping === ESCAPE_JSON || startsFormula(byteAt(start))))
    return putCompact(at, start, end);
  return escaping === ESCAPE_JSON
    ? put(putField(put(at, QUOTE), start, end), QUOTE)
    : putField(at, start, end);
}

function printSegments(rows: usize, index: u32, first: usize, end: usize, limit: usize): bool {
  let at = top;
  for (let segment = first; segment < end; segment += SEGMENT_SIZE) {
    const offset = load<u32>(segment, SEGMENT_FIELD);
    const isCell = offset >= <u32>ROW_SIZE;
    const field = isCell ? cellIn(cells, index, offset - ROW_SIZE) : rowIn(rows, index) + offset;
    const room = SEGMENT_ROOM + spanEnd(segment + SEGMENT_ABSENT) - spanStart(segment + SEGMENT_ABSENT);
    if (<u64>(spanEnd(field) - spanStart(field)) * MAX_GROWTH + room > <u64>(limit - at)) return false;
    if (spanStart(field)) {
      at = inline.always(putSpan(at, segment + SEGMENT_BEFORE));
      at = isCell ? putCell(at, field) : putField(at, spanStart(field), spanEnd(field));
      at = inline.always(putSpan(at, segment + SEGMENT_AFTER));
    } else {
      at = putSpan(at, segment + SEGMENT_ABSENT);
    }
  }
  top = at;
  return true;
}

/**
 * Prints the marked rows from `first` up to `end`, or with no `bits` all of them, from `out` on.
 * Returns `end`, or the first row that may not fit below `limit`. With `lengths`, notes there how
 * many bytes each row took.
 */
export function printRows(
  rows: usize,
  template: usize,
  bits: usize,
  first: u32,
  end: u32,
  out: usize,
  limit: usize,
  lengths: usize,
  ownCells: usize,
): u32 {
  const segments = template + TEMPLATE_HEADER;
  const segmentsEnd = segments + load<u32>(template, TEMPLATE_COUNT) * SEGMENT_SIZE;
  const lead = load<i32>(template, TEMPLATE_LEAD);
  escaping = load<u32>(template, TEMPLATE_ESCAPING);
  top = out;
  cells = ownCells;
  store<u32>(template, out, TEMPLATE_PRINTED_END);
  for (let from = first; from < end; from = (from | 31) + 1) {
    for (let left = (bits ? wordAt(bits, from >> 5) : u32.MAX_VALUE) >> (from & 31); left; left &= left - 1) {
      const index = from + ctz(left);
      if (index >= end) break;
      const row = rowIn(rows, index);
      const start = top;
      const fits =
        lead >= 0 && hasNote(row, NOTE_VERBATIM)
          ? (!lead || printSegments(rows, index, segments, segments + lead * SEGMENT_SIZE, limit)) &&
            inline.always(printRecord(row + FIELD_RECORD, limit))
          : printSegments(rows, index, segments, segmentsEnd, limit);
      if (!fits) return index;
      store<u32>(template, top, TEMPLATE_PRINTED_END);
      if (lengths) setWord(lengths, index, top - start);
    }
  }
  return end;
}
