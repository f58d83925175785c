// Rows travel from the thread that split them to the registry as a journal; layout.ts draws it.

import { byteAt, copyBytes } from '../bytes';
import { internText } from '../dictionary';
import {
  ENTRY_HEADER,
  FIELD_NAME,
  FIELD_TARGET,
  FIELD_VERSION,
  NOTE_FLAGS,
  NOTE_HEADER,
  NOTE_PACKAGE,
  ROW_CURRENT,
  ROW_DEPRECATED,
  ROW_TAG,
} from '../layout';
import { rowCount } from '../scan/column';
import { flagsOf, isEmptySpan, rowAt, sameSpans, spanEnd, spanStart } from '../split/batch';

function putNote(note: usize, flags: u32, span: usize): usize {
  store<u32>(note, spanEnd(span) - spanStart(span));
  store<u8>(note, flags, NOTE_FLAGS);
  return inline.always(copyBytes(note + NOTE_HEADER, spanStart(span), spanEnd(span)));
}

/** Writes the batch's rows that have a name, and returns the journal's end. */
export function writeJournal(start: usize): usize {
  let end = start;
  let name: usize = 0;
  for (let index: u32 = 0; index < rowCount; index++) {
    const row = rowAt(index);
    if (isEmptySpan(row + FIELD_NAME)) continue;
    if (!name || !sameSpans(name, row + FIELD_NAME)) end = putNote(end, NOTE_PACKAGE, row + FIELD_NAME);
    name = row + FIELD_NAME;
    const flags = flagsOf(row) & (ROW_TAG | ROW_CURRENT | ROW_DEPRECATED);
    if (flags & ROW_TAG) end = putNote(end, flags, row + FIELD_TARGET);
    end = putNote(end, flags, row + FIELD_VERSION);
  }
  return end;
}

/** Turns notes into entries from `out` on, and returns their end. Package p's versions are group 2p, its tags 2p + 1. */
export function absorbJournal(start: usize, end: usize, names: usize, out: usize): usize {
  let entry = out;
  let group: u32 = 0;
  for (let note = start; note < end; ) {
    const flags = byteAt(note + NOTE_FLAGS);
    const next = note + NOTE_HEADER + load<u32>(note);
    if (flags & NOTE_PACKAGE) {
      group = 2 * internText(names, note + NOTE_HEADER, next);
    } else {
      store<u32>(entry, flags & ROW_TAG ? group + 1 : group);
      entry = inline.always(copyBytes(entry + (ENTRY_HEADER - NOTE_HEADER), note, next));
    }
    note = next;
  }
  return entry;
}
