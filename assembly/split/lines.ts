// One version a line, for `VersionTable.fromLines`: every line is a row, blank or not.

import { byteAt, CR, copyBytes, LF, lanesOf, setWord, wordAt } from '../bytes';

/** Where the last call stopped reading. */
let consumed: usize = 0;

export function linesConsumed(): usize {
  return consumed;
}

/**
 * Appends the lines that end before `end` to a block that has `rows` rows, up to `capacity`, and
 * returns its new count. The text is copied without its line breaks. The bytes after `end` are zero.
 */
export function appendLines(
  start: usize,
  end: usize,
  text: usize,
  offsets: usize,
  rows: u32,
  capacity: u32,
): u32 {
  let row = rows;
  let line = start;
  let top = text + wordAt(offsets, row);
  while (row < capacity) {
    let at = line;
    let breaks: u32 = 0;
    for (; at < end; at += 16) {
      const bytes = v128.load(at);
      breaks = i8x16.bitmask(v128.or(lanesOf(bytes, LF), lanesOf(bytes, CR)));
      if (breaks) break;
    }
    if (!breaks) break;
    at += ctz(breaks);
    top = inline.always(copyBytes(top, line, at));
    setWord(offsets, ++row, top - text);
    line = at + 1;
    if (byteAt(at) === CR && byteAt(line) === LF) line++;
  }
  consumed = line;
  return row;
}
