// Finds the input's own columns in the rows that will be printed. layout.ts draws the table of cells that they go to.

import { BACKSLASH, byteAt, COMMA, CR, hasBit, LF, OPEN_BRACE, QUOTE, SPACE, wordAt } from '../bytes';
import { findText } from '../dictionary';
import {
  CELL_FORM,
  CELLS_KEYS,
  FIELD_RECORD,
  FORM_JSON,
  FORM_MEMBERS,
  FORM_TEXT,
  NOTE_IN_PACKUMENT,
  ROW_PLACE,
  TABLE_PADDED,
  TABLE_QUOTES,
  TABLE_STRAY_QUOTES,
} from '../layout';
import { cellIn, hasNote, rowIn, setSpan, spanEnd, spanStart } from '../rows/row';
import { beginBatch, endBatch } from './batch';
import { readQuotedCell, skipPadding, trimPadding } from './cell';
import {
  at,
  beginJson,
  isNull,
  keyPlace,
  nextMember,
  peek,
  readValue,
  skipKey,
  skipValue,
  takeText,
  textEnd,
  textStart,
} from './json-cursor';

const UNWANTED = memory.data(16, 8);

/** `slots` has a word for each of `width` columns: the slot that it fills, or 0. */
export function readTableCells(
  batch: usize,
  count: u32,
  rows: usize,
  bits: usize,
  cells: usize,
  delimiter: u32,
  options: u32,
  slots: usize,
  width: u32,
): void {
  beginBatch(batch);
  const strayQuotes = (options & TABLE_STRAY_QUOTES) !== 0;
  for (let index: u32 = 0; index < count; index++) {
    if (!hasBit(bits, index)) continue;
    const end = spanEnd(rowIn(rows, index) + FIELD_RECORD);
    let start = spanStart(rowIn(rows, index) + FIELD_RECORD);
    for (let column: u32 = 0; column < width && start <= end; column++) {
      const slot = wordAt(slots, column);
      const cell = slot ? cellIn(cells, index, slot) : UNWANTED;
      const first = skipPadding(start, delimiter);
      const isQuoted = options & TABLE_QUOTES && byteAt(first) === QUOTE;
      let stop = isQuoted ? readQuotedCell(first, end + 1, delimiter, strayQuotes, cell, slot !== 0) : 0;
      if (!stop) {
        for (stop = start; byteAt(stop) !== delimiter && byteAt(stop) !== LF && byteAt(stop) !== CR; ) stop++;
        setSpan(cell, start, stop);
        if (options & TABLE_PADDED) trimPadding(cell);
      }
      start = stop + 1;
    }
  }
}

/**
 * Fills the cells from each row's record or, in a package document, from its manifest. Slot 0 gets the whole object.
 * Returns where the first key opens that has no slot, or 0. The splitter passed over manifests unread, so this may halt.
 */
export function readJsonCells(batch: usize, count: u32, rows: usize, bits: usize, cells: usize): usize {
  beginBatch(batch);
  const keys = load<u32>(cells, CELLS_KEYS);
  let unknown: usize = 0;
  for (let index: u32 = 0; index < count; index++) {
    const row = rowIn(rows, index);
    if (!hasBit(bits, index) || !spanStart(row + FIELD_RECORD)) continue;
    const isManifest = hasNote(row, NOTE_IN_PACKUMENT);
    beginJson(
      isManifest ? load<u32>(row, ROW_PLACE) : spanStart(row + FIELD_RECORD),
      spanEnd(row + FIELD_RECORD),
    );
    if (isManifest) skipKey();
    if (peek() !== OPEN_BRACE) continue;
    const start = at;
    for (let more = nextMember(true); more; more = nextMember(false)) {
      const slot = findText(keys, textStart, textEnd) + 1;
      if (!slot && !unknown) unknown = keyPlace;
      if (!slot || isNull()) {
        skipValue(0);
        continue;
      }
      const cell = cellIn(cells, index, slot);
      store<u32>(cell, readValue(0) ? FORM_TEXT : FORM_JSON, CELL_FORM);
      takeText(cell);
    }
    setSpan(cellIn(cells, index, 0), start, at);
    store<u32>(cellIn(cells, index, 0), FORM_MEMBERS, CELL_FORM);
  }
  endBatch(0, 0);
  return unknown;
}

/** Writes a JSON text with no space between its tokens, so that it fits on a line. */
export function putCompact(to: usize, start: usize, end: usize): usize {
  let top = to;
  let inString = false;
  for (let from = start; from < end; from++) {
    const byte = byteAt(from);
    if (byte === QUOTE) inString = !inString;
    if (inString || byte > SPACE) store<u8>(top++, byte);
    if (byte === BACKSLASH) store<u8>(top++, byteAt(++from));
  }
  return top;
}

/** Writes each member of the object that has no slot, after a comma. */
export function putOtherMembers(to: usize, start: usize, end: usize, cells: usize): usize {
  let top = to;
  beginJson(start, end);
  for (let more = nextMember(true); more; more = nextMember(false)) {
    const key = keyPlace;
    const hasSlot = findText(load<u32>(cells, CELLS_KEYS), textStart, textEnd) >= 0;
    skipValue(0);
    if (hasSlot) continue;
    store<u8>(top, COMMA);
    top = putCompact(top + 1, key, at);
  }
  return top;
}
