// Splits CSV, TSV and plain lines, which are a table of one column.

import { APOSTROPHE, byteAt, CR, countLines, EQUALS, LF, lanesOf, QUOTE, SPACE, splat } from '../bytes';
import {
  FAULT_CUT_OFF,
  FAULT_TOO_WIDE,
  FIELD_RECORD,
  FIELD_SPEC,
  NOTE_VERBATIM,
  ROW_TRAITS,
  STOP_END,
  STOP_FULL,
  TABLE_EDGES,
  TABLE_FIXED_WIDTH,
  TABLE_NAME_AT_VERSION,
  TABLE_PADDED,
  TABLE_QUALIFIED,
  TABLE_QUOTES,
  TABLE_STRAY_QUOTES,
  TRAIT_ODD_SPEC,
  TYPE_EDGE,
  TYPE_VERSION,
} from '../layout';
import { clearRow, flagsOf, hasSpan, qualify, setSpan, splitNameAtVersion } from '../rows/row';
import { beginBatch, capacity, endBatch, halt, noteIrregular, rowAt, stop } from './batch';
import { isBlank, readQuotedCell, skipPadding, trimPadding, unguard } from './cell';
import { noteOddLabels, PIECE_BYTES, pieceEnd, splitPlainRows } from './plain-rows';

// What `splitTable` was given.
let delimiter: u32 = LF;
let options: u32 = 0;
/** A byte for each of `width` columns: the field that it fills, or 0. */
let columns: usize = 0;
let width: u32 = 0;
let flags: u32 = 0;

function stopsOf16(at: usize, delimiters: v128): u32 {
  const bytes = v128.load(at);
  return i8x16.bitmask(v128.or(i8x16.eq(bytes, delimiters), v128.or(lanesOf(bytes, LF), lanesOf(bytes, CR))));
}

/** Bit i says whether a cell could end at `at + i`. */
function stopsOf32(at: usize, delimiters: v128): u32 {
  return inline.always(stopsOf16(at, delimiters)) | (inline.always(stopsOf16(at + 16, delimiters)) << 16);
}

/** Read as signed, whitespace in any encoding is at most a space, and both quotes are just above. */
function mayNeedTidying(start: usize, end: usize): bool {
  return load<i8>(start) <= <i8>APOSTROPHE || byteAt(start) === EQUALS || load<i8>(end - 1) <= <i8>SPACE;
}

/** Returns whether the cell was padded. Spaces in a spec are kept for now: ` * ` is not `*` to npm. */
function tidy(row: usize, field: u32): bool {
  const padded = field !== FIELD_SPEC && trimPadding(row + field);
  if (options & TABLE_QUOTES) unguard(row + field);
  return padded;
}

/** Fills a row from the record at `line`, and returns the line break that ends it, or 0. */
function splitRecord(row: usize, line: usize, end: usize, delimiters: v128): usize {
  let cell = line;
  let window = line;
  let stops = inline.always(stopsOf32(window, delimiters));
  let padded = (options & TABLE_PADDED) !== 0;
  let bareSpec = false;
  let at: usize;
  let column: u32 = 0;
  do {
    // A cell that is not wanted is written over the record's own span, which is set last.
    const field = column < width ? byteAt(columns + column) : <u32>FIELD_RECORD;
    at = 0;
    if (byteAt(cell) <= QUOTE && options & TABLE_QUOTES && byteAt(skipPadding(cell, delimiter)) === QUOTE) {
      at = readQuotedCell(
        skipPadding(cell, delimiter),
        end,
        delimiter,
        (options & TABLE_STRAY_QUOTES) !== 0,
        row + field,
        field !== 0,
      );
      if (stop !== STOP_END) return 0;
      if (at && field) unguard(row + field);
    }
    if (at) {
      window = at + 1;
      stops = inline.always(stopsOf32(window, delimiters));
    } else {
      while (!stops) {
        window += 32;
        if (window >= end) return 0;
        stops = inline.always(stopsOf32(window, delimiters));
      }
      at = window + ctz(stops);
      stops &= stops - 1;
      setSpan(row + field, cell, at);
      if (field && inline.always(mayNeedTidying(cell, at))) {
        if (tidy(row, field)) padded = true;
        if (field === FIELD_SPEC) bareSpec = true;
      }
    }
    if (++column > width && options & TABLE_FIXED_WIDTH && !isBlank(cell, at, delimiter)) {
      halt(FAULT_TOO_WIDE, line);
      return 0;
    }
    cell = at + 1;
  } while (byteAt(at) !== LF && byteAt(at) !== CR);
  if (bareSpec && padded) trimPadding(row + FIELD_SPEC);
  return at;
}

let count: u32 = 0;

/** Splits records one by one until one ends at or after `until`, and returns where the next starts. */
function splitRecords(start: usize, until: usize, end: usize): usize {
  const delimiters = splat(delimiter);
  const first = count;
  let line = start;
  while (line < until && count < capacity) {
    const row = rowAt(count);
    inline.always(clearRow(row, flags, line));
    if (options & TABLE_QUALIFIED) qualify(row);
    const lineEnd = inline.always(splitRecord(row, line, end, delimiters));
    if (!lineEnd) {
      halt(FAULT_CUT_OFF, line);
      break;
    }
    setSpan(row + FIELD_RECORD, line, lineEnd);
    // A row that stops short of its range does not ask for any version, as an empty range would.
    if (options & TABLE_EDGES && !hasSpan(row + FIELD_SPEC)) store<u8>(row, TRAIT_ODD_SPEC, ROW_TRAITS);
    if (!isBlank(line, lineEnd, delimiter)) count++;
    line = lineEnd + 1;
    if (byteAt(lineEnd) === CR && byteAt(line) === LF) line++;
  }
  noteOddLabels(first, count);
  return line;
}

/**
 * Splits whole records from `start` on, and returns how many rows they gave. The bytes after `end`
 * are zero. With LF for a delimiter, a line is one cell.
 */
export function splitTable(
  batch: usize,
  start: usize,
  end: usize,
  newDelimiter: u32,
  newOptions: u32,
  newColumns: usize,
  newWidth: u32,
): u32 {
  beginBatch(batch);
  delimiter = newDelimiter;
  options = newOptions;
  columns = newColumns;
  width = newWidth;
  flags = flagsOf(options & TABLE_EDGES ? TYPE_EDGE : TYPE_VERSION, 0, 0, NOTE_VERBATIM);
  let line = start;
  let lines: u32 = 0;
  // After each piece that is not regular, twice as much is split one by one before the next try.
  let stretch = PIECE_BYTES;
  count = 0;
  while (line < end && count < capacity && stop === STOP_END) {
    const piece = line;
    line = pieceEnd(piece, end);
    const rows =
      line > piece
        ? splitPlainRows(
            piece,
            line,
            count,
            delimiter,
            columns,
            width,
            flags,
            (options & TABLE_QUALIFIED) !== 0,
          )
        : 0;
    count += rows;
    if (!rows) line = splitRecords(piece, piece + min(stretch, end - piece), end);
    lines += rows ? rows : countLines(piece, line);
    stretch = rows ? PIECE_BYTES : min(stretch << 1, end - start);
  }
  if (line < end) halt(STOP_FULL, line);
  if (options & TABLE_NAME_AT_VERSION) {
    for (let index: u32 = 0; index < count; index++) inline.always(splitNameAtVersion(rowAt(index)));
  }
  if (options & TABLE_QUALIFIED) noteIrregular();
  endBatch(line, lines);
  return count;
}
