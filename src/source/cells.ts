// Cuts a row of advisories into cells. They are few, so this needs none of the kernel's speed.

import { FAULTS, Unreadable } from './errors.js';

/** As a delimiter: two spaces or more, as in columns that are lined up. */
export const SPACES = '  ';

const BARS = /(?<!\\)\|/;
/** A row that is too wide has `||` in a range, and not an empty cell. */
const SINGLE_BARS = /(?<![\\|])\|(?!\|)/;

/** The lines of a text, and the one that is being read. */
export class Lines {
  readonly #lines: readonly string[];
  /** Counted from 1. */
  number = 0;

  constructor(text: string) {
    this.#lines = text.split(text.includes('\r') ? /\r\n?|\n/ : '\n');
  }

  next(): string | undefined {
    return this.#lines[this.number++];
  }

  /** Whether the file ends in this line, with no line break. */
  get isLast(): boolean {
    return this.number === this.#lines.length;
  }

  /** The next line that is wanted, without moving on. */
  peek(isWanted: (line: string) => boolean): string | undefined {
    let index = this.number;
    while (index < this.#lines.length && !isWanted(this.#lines[index])) index++;
    return this.#lines[index];
  }
}

/** Where the quote that opens a cell closes, or -1. */
function closingQuote(text: string, from: number): number {
  let close = text.indexOf('"', from);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close;
}

function cutQuoted(line: string, delimiter: string, rest: Lines | undefined): string[] {
  const cells: string[] = [];
  const firstLine = rest?.number;
  let text = line;
  for (let start = 0; start <= text.length; ) {
    let open = start;
    while (text[open] === ' ') open++;
    let close = text[open] === '"' ? closingQuote(text, open + 1) : -1;
    let above = '';
    while (text[open] === '"' && close < 0 && rest !== undefined) {
      above += `${text.slice(open + 1)}\n`;
      const more = rest.next();
      if (more === undefined) throw new Unreadable(FAULTS.openQuote, firstLine);
      [text, start, open] = [`"${more}`, 0, 0];
      close = closingQuote(text, 1);
    }
    const found = text.indexOf(delimiter, Math.max(close, start));
    const end = found < 0 ? text.length : found;
    if (close >= 0 && text.slice(close + 1, end).trim() === '') {
      cells.push((above + text.slice(open + 1, close)).replaceAll('""', '"'));
    } else if (above !== '' || (close >= 0 && rest !== undefined && delimiter !== '\t')) {
      throw new Unreadable(FAULTS.afterQuote, firstLine);
    } else {
      cells.push(text.slice(start, end));
    }
    start = end + 1;
  }
  return cells;
}

/**
 * Without quotes or padding. With `rest`, a quoted cell may go on over the next lines, and broken quoting
 * is an error; without, it is plain text.
 */
export function cutCells(
  line: string,
  delimiter: string,
  rest?: Lines,
  width = Number.POSITIVE_INFINITY,
): string[] {
  let cells: string[];
  if (delimiter === SPACES) {
    cells = line.trim().split(/\s{2,}/);
  } else if (delimiter === '|' && !/(?:^|\|) *"/.test(line)) {
    cells = line.split(BARS);
    if (cells.length > width) cells = line.split(SINGLE_BARS);
  } else {
    cells = line.includes('"') ? cutQuoted(line, delimiter, rest) : line.split(delimiter);
  }
  for (let index = 0; index < cells.length; index++) cells[index] = cells[index].trim();
  return cells;
}

/** Blank, or nothing but delimiters, a rule, the edge of a drawn table or a code fence. */
export function isDecoration(line: string): boolean {
  return /^[\s,;|:+=_*~.…"`•\u2500-\u257f-]*$|^\s*```\w*\s*$/.test(line);
}
