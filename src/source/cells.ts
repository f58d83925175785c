// Cuts a row into cells, where rows are few: advisories, accepted findings, and the first rows of a dump.
// The kernel cuts the rest of a dump.

import { FAULTS, Unreadable } from './errors.js';

/** As a delimiter: two spaces or more, as in columns that are lined up. */
export const SPACES = '  ';

const BARS = /(?<!\\)\|/;
/** A row that is too wide has `||` in a range, and not an empty cell. */
const SINGLE_BARS = /(?<![\\|])\|(?!\|)/;

const LINE_BREAK = /\r\n?|\n/g;

/** The lines of a text, and the one that is being read. */
export class Lines {
  readonly #text: string;
  /** Counted from 1. */
  number = 0;
  /** Where the next line starts. */
  end: number;

  constructor(text: string, start = 0) {
    this.#text = text;
    this.end = start;
  }

  next(): string | undefined {
    if (this.isLast) return undefined;
    LINE_BREAK.lastIndex = this.end;
    const found = LINE_BREAK.exec(this.#text);
    const line = this.#text.slice(this.end, found?.index);
    this.end = found ? LINE_BREAK.lastIndex : this.#text.length + 1;
    this.number++;
    return line;
  }

  /** Whether the text ends in this line, with no line break. */
  get isLast(): boolean {
    return this.end > this.#text.length;
  }

  /** The next line that is wanted, without moving on. */
  peek(isWanted: (line: string) => boolean): string | undefined {
    const ahead = new Lines(this.#text, this.end);
    let line = ahead.next();
    while (line !== undefined && !isWanted(line)) line = ahead.next();
    return line;
  }
}

/** Where the quote that opens a cell closes, or -1. */
function closingQuote(text: string, from: number): number {
  let close = text.indexOf('"', from);
  while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
  return close;
}

/**
 * The cells of a row of CSV, without their quotes. With `rest`, a quoted cell may go on over the next lines, and
 * `onFault` hears of broken quoting. A row with such a fault is only its first line, and the broken cell is plain text.
 */
export function cutRow(
  line: string,
  delimiter: string,
  rest?: Lines,
  onFault?: (reason: string) => void,
): string[] {
  if (!line.includes('"')) return line.split(delimiter);
  const cells: string[] = [];
  const place = { number: rest?.number, end: rest?.end };
  const giveUp = (reason: string): string[] => {
    if (rest) Object.assign(rest, place);
    onFault?.(reason);
    return cutRow(line, delimiter);
  };
  let text = line;
  for (let start = 0; start <= text.length; ) {
    let open = start;
    while (text[open] <= ' ' && text[open] !== delimiter) open++;
    let close = text[open] === '"' ? closingQuote(text, open + 1) : -1;
    let above = '';
    while (text[open] === '"' && close < 0 && rest !== undefined) {
      above += `${text.slice(open + 1)}\n`;
      const more = rest.next();
      if (more === undefined) return giveUp(FAULTS.openQuote);
      [text, start, open] = [`"${more}`, 0, 0];
      close = closingQuote(text, 1);
    }
    const found = text.indexOf(delimiter, Math.max(close, start));
    const end = found < 0 ? text.length : found;
    if (close >= 0 && text.slice(close + 1, end).trim() === '') {
      cells.push((above + text.slice(open + 1, close)).replaceAll('""', '"'));
    } else if (above !== '' || (close >= 0 && rest !== undefined && delimiter !== '\t')) {
      return giveUp(FAULTS.afterQuote);
    } else {
      cells.push(text.slice(start, end));
    }
    start = end + 1;
  }
  return cells;
}

/** As `cutRow`, but for drawn tables too, and without padding. With `rest`, broken quoting is an error. */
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
    cells = cutRow(line, delimiter, rest, (reason) => {
      throw new Unreadable(reason, rest?.number);
    });
  }
  for (let index = 0; index < cells.length; index++) cells[index] = cells[index].trim();
  return cells;
}

/** Blank, or nothing but delimiters, a rule, the edge of a drawn table or a code fence. */
export function isDecoration(line: string): boolean {
  return /^[\s,;|:+=_*~.…"`•\u2500-\u257f-]*$|^\s*```\w*\s*$/.test(line);
}
