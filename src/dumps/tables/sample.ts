// Cuts the first rows of a table into cells, only to find its header and columns. The kernel reads the data.

import { CR, LF, readText } from '../../kernel/text.js';
import { lineAt, Unreadable } from '../../source/errors.js';
import type { Head } from '../format.js';

const QUOTE = 0x22;

/** As a delimiter, a line break makes each line one cell. */
export const NONE = '\n';

export interface SampleRow {
  /** Without quotes or padding. */
  readonly cells: string[];
  readonly start: number;
  /** After the line break. */
  readonly end: number;
}

function readCell(bytes: Buffer, start: number, end: number): string {
  const text = readText(bytes, start, end).trim();
  return /^=?".*"$/s.test(text)
    ? text
        .slice(text.indexOf('"') + 1, -1)
        .replaceAll('""', '"')
        .trim()
    : text;
}

/** Where a quote that starts a cell closes. One that never does is plain text. */
function closingQuote(bytes: Buffer, open: number): number {
  let close = bytes.indexOf(QUOTE, open + 1);
  while (close >= 0 && bytes[close + 1] === QUOTE) close = bytes.indexOf(QUOTE, close + 2);
  return close < 0 ? open : close;
}

/** Undefined if the head does not hold a whole row here. */
export function sampleRow(
  { bytes, isWhole }: Pick<Head, 'bytes' | 'isWhole'>,
  start: number,
  delimiter: string,
): SampleRow | undefined {
  const cells: string[] = [];
  const separator = delimiter.charCodeAt(0);
  let cell = start;
  let isFresh = true;
  let at = start;
  for (; at < bytes.length && bytes[at] !== LF && bytes[at] !== CR; at++) {
    if (bytes[at] === separator) {
      cells.push(readCell(bytes, cell, at));
      cell = at + 1;
    } else if (bytes[at] === QUOTE && isFresh) {
      at = closingQuote(bytes, at);
    }
    isFresh = at < cell || (isFresh && bytes[at] <= 0x20);
  }
  const mayGoOn = at === bytes.length || (at === bytes.length - 1 && bytes[at] === CR);
  if (start >= bytes.length || (mayGoOn && !isWhole)) return undefined;
  cells.push(readCell(bytes, cell, at));
  return {
    cells,
    start,
    end: Math.min(at + (bytes[at] === CR && bytes[at + 1] === LF ? 2 : 1), bytes.length),
  };
}

export function isBlank({ cells }: SampleRow): boolean {
  return cells.every((cell) => cell === '');
}

/** Up to `most` rows that are not blank. */
export function sampleRows(head: Head, start: number, delimiter: string, most: number): SampleRow[] {
  const rows: SampleRow[] = [];
  for (
    let row = sampleRow(head, start, delimiter);
    row && rows.length < most;
    row = sampleRow(head, row.end, delimiter)
  ) {
    if (!isBlank(row)) rows.push(row);
  }
  return rows;
}

export function lineOf(head: Head, position: number): number {
  return lineAt(head.bytes.toString('latin1', 0, position), position);
}

/** Puts the line of a position to any complaint from `work`. */
export function atLine<T>(head: Head, position: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Unreadable ? new Unreadable(error.message, lineOf(head, position)) : error;
  }
}
