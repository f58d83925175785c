// Cuts the first rows of a table into cells, only to find its header and columns. The kernel reads the data.

import { readText } from '../../kernel/text.js';
import { cutRow, Lines } from '../../source/cells.js';
import { lineAt, Unreadable } from '../../source/errors.js';
import type { Head } from '../format.js';

/** As a delimiter, a line break makes each line one cell. */
export const NONE = '\n';

export interface SampleRow {
  /** Without quotes or padding. */
  readonly cells: string[];
  readonly start: number;
  /** After the line break. */
  readonly end: number;
}

/** The row is cut as Latin-1, so that its places are those of bytes. `="1.2.3"` is a spreadsheet's guard. */
function readCell(latin1: string): string {
  const text = readText(Buffer.from(latin1, 'latin1')).trim();
  return text.replace(/^=?"(.*)"$/s, '$1').trim();
}

/** Undefined if the head does not hold a whole row here. */
export function sampleRow({ text, isWhole }: Head, start: number, delimiter: string): SampleRow | undefined {
  if (start >= text.length) return undefined;
  const lines = new Lines(text, start);
  const cells = cutRow(lines.next() ?? '', delimiter, lines).map(readCell);
  const mayGoOn = lines.isLast || (lines.end === text.length && text.endsWith('\r'));
  return mayGoOn && !isWhole ? undefined : { cells, start, end: Math.min(lines.end, text.length) };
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
  return lineAt(head.text, position);
}

/** Puts the line of a position to any complaint from `work`. */
export function atLine<T>(head: Head, position: number, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw error instanceof Unreadable ? new Unreadable(error.message, lineOf(head, position)) : error;
  }
}
