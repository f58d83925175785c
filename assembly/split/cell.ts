// The cells of a table that need more than a span: quoted, padded, or guarded against spreadsheets.

import { APOSTROPHE, byteAt, CR, EQUALS, LF, maskOf, QUOTE, SPACE, startsFormula, TAB } from '../bytes';
import { FAULT_AFTER_QUOTE, FAULT_OPEN_QUOTE, FAULT_ROWS_IN_QUOTES } from '../layout';
import { setSpan, spanEnd, spanStart } from '../rows/row';
import { parseVersion, whitespaceAt } from '../version/parse';
import { halt, mirror } from './batch';

/** The no-break space of Windows-1252. */
const NO_BREAK_SPACE: u32 = 0xa0;

export function skipPadding(start: usize, delimiter: u32): usize {
  let at = start;
  while ((byteAt(at) === SPACE || byteAt(at) === TAB) && byteAt(at) !== delimiter) at++;
  return at;
}

function findQuote(start: usize, end: usize): usize {
  for (let at = start; at < end; at += 16) {
    const quotes = maskOf(v128.load(at), QUOTE);
    if (quotes) return at + ctz(quotes);
  }
  return end;
}

function undoubleQuotes(span: usize): void {
  const start = spanStart(span);
  let to = start + mirror;
  for (let at = start; at < spanEnd(span); at++) {
    store<u8>(to++, byteAt(at));
    if (byteAt(at) === QUOTE) at++;
  }
  setSpan(span, start + mirror, to);
}

/** Whether the text has a line break, and a version that is a cell by itself, as rows between two stray quotes do. */
function holdsRows(start: usize, end: usize, delimiter: u32): bool {
  let hasBreak = false;
  let hasVersion = false;
  let cell: usize = 0;
  for (let at = start; at < end; at++) {
    const isBreak = byteAt(at) === LF || byteAt(at) === CR;
    if (!isBreak && byteAt(at) !== delimiter) continue;
    if (cell && (!isBreak || byteAt(cell - 1) === delimiter) && parseVersion(cell, at, true))
      hasVersion = true;
    if (isBreak) hasBreak = true;
    cell = at + 1;
  }
  return hasBreak && hasVersion;
}

/**
 * Reads the cell that opens at `quote` into `span`, and returns the delimiter or line break after it.
 * Returns 0 if it has halted the batch, or if `strayQuotes` lets the quote be plain text.
 */
export function readQuotedCell(
  quote: usize,
  end: usize,
  delimiter: u32,
  strayQuotes: bool,
  span: usize,
  wanted: bool,
): usize {
  let close = findQuote(quote + 1, end);
  let doubled = false;
  while (close < end && byteAt(close + 1) === QUOTE) {
    doubled = true;
    close = findQuote(close + 2, end);
  }
  const after = skipPadding(close + 1, delimiter);
  if (after >= end) {
    halt(FAULT_OPEN_QUOTE, quote);
    return 0;
  }
  if (byteAt(after) !== delimiter && byteAt(after) !== LF && byteAt(after) !== CR) {
    if (!strayQuotes) halt(FAULT_AFTER_QUOTE, quote);
    return 0;
  }
  if (strayQuotes && holdsRows(quote + 1, close, delimiter)) {
    halt(FAULT_ROWS_IN_QUOTES, quote);
    return 0;
  }
  setSpan(span, quote + 1, close);
  if (wanted && doubled) undoubleQuotes(span);
  return after;
}

/** Takes off what keeps a spreadsheet from running a cell: `'=1.2.3`, `'@scope/x`, `="1.10"`. */
export function unguard(span: usize): void {
  const start = spanStart(span);
  const end = spanEnd(span);
  if (end - start < 2) return;
  if (byteAt(start) === APOSTROPHE && startsFormula(byteAt(start + 1))) {
    setSpan(span, start + 1, end);
  } else if (
    end - start > 2 &&
    byteAt(start) === EQUALS &&
    byteAt(start + 1) === QUOTE &&
    byteAt(end - 1) === QUOTE
  ) {
    setSpan(span, start + 2, end - 1);
  }
}

function paddingAt(at: usize, end: usize): usize {
  return at < end && byteAt(at) === NO_BREAK_SPACE ? 1 : whitespaceAt(at, end);
}

function paddingBefore(start: usize, end: usize): usize {
  for (let width: usize = 1; width <= min<usize>(3, end - start); width++) {
    if (whitespaceAt(end - width, end) === width) return width;
  }
  return <usize>(end - start > 1 && byteAt(end - 1) === NO_BREAK_SPACE && byteAt(end - 2) < 0x80);
}

/** Returns whether there was any padding. */
export function trimPadding(span: usize): bool {
  let start = spanStart(span);
  let end = spanEnd(span);
  const length = end - start;
  for (let width = paddingAt(start, end); width; width = paddingAt(start, end)) start += width;
  for (let width = paddingBefore(start, end); width; width = paddingBefore(start, end)) end -= width;
  setSpan(span, start, end);
  return end - start < length;
}

export function isBlank(start: usize, end: usize, delimiter: u32): bool {
  for (let at = start; at < end; ) {
    const width = byteAt(at) === delimiter || byteAt(at) === QUOTE ? 1 : paddingAt(at, end);
    if (!width) return false;
    at += width;
  }
  return true;
}
