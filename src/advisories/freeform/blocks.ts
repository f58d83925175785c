// Cuts a text into blocks: tables that have a header, and paragraphs of other lines.

import { splitWords } from '../../dumps/headings.js';
import { cutCells, isDecoration, Lines, SPACES } from '../../source/cells.js';
import { Unreadable } from '../../source/errors.js';
import { parseEntries } from '../entry.js';
import { classifyHeading } from '../headings.js';
import { startsAsVersions } from '../versions.js';
import { withoutMarkup } from './markup.js';

export interface TextLine {
  readonly number: number;
  readonly text: string;
  /** Whether it stands between code fences. */
  readonly isCode: boolean;
}

export interface TableRow extends TextLine {
  /** Or why the line cannot be cut into cells. */
  readonly cells: readonly string[] | Unreadable;
  /** Whether the file ends in it, before the row does. */
  readonly isCut: boolean;
}

export type TextBlock =
  | {
      readonly kind: 'table';
      readonly header: TextLine;
      readonly headings: readonly string[];
      readonly rows: TableRow[];
    }
  | { readonly kind: 'paragraph'; readonly lines: TextLine[] };

const DELIMITERS = ['\t', '|', ';', ',', SPACES];

export const BULLET = /^\s*(?:(?:[-*+•·▪◦>]|\d+[.)]|\[[ xX]\])\s+|\p{Extended_Pictographic}\ufe0f?\s*)+/u;

/** A `#` that numbers an item, or that heads a column, starts no comment. */
export const isComment = (text: string): boolean =>
  /^\s*(?:#(?!\d|[,;\t]| *\|)|\/\/|<!--(?!.*-->\s*\S))/.test(text);

/** The bars at the two ends of a drawn row stand before no cell and after none. */
const trimBars = (text: string): string => text.replace(/[│┃║]/g, '|').replace(/^\s*\|(.*?)\|?\s*$/, '$1');

/** The cells of a line that is in no table, by the delimiter that gives the most. */
export function cutLine(
  text: string,
  delimiters: readonly string[] = DELIMITERS,
): [cells: string[], delimiter: string] {
  const cuts = delimiters.map((delimiter): [string[], string] => [
    cutCells(delimiter === '|' ? trimBars(text) : text, delimiter).map(withoutMarkup),
    delimiter,
  ]);
  return (
    cuts.find(([cells, delimiter]) => cells.length > 1 && '\t|'.includes(delimiter)) ??
    cuts.sort((a, b) => b[0].length - a[0].length)[0]
  );
}

class BlockCutter {
  readonly blocks: TextBlock[] = [];
  readonly #lines: Lines;
  /** The headings that the flags name. */
  readonly #chosen: readonly string[];
  #delimiters = DELIMITERS;
  #isCode = false;
  #open: { readonly block: TextBlock; readonly delimiter?: string } | undefined;

  constructor(text: string, chosen: readonly string[]) {
    this.#lines = new Lines(text);
    this.#chosen = chosen;
    for (let line = this.#lines.next(); line !== undefined; line = this.#lines.next()) this.#take(line);
  }

  /** A header is no comment, and holds no versions. It has a rule below it, or two known headings, or one that is no package's name. */
  #readHeader(text: string): [headings: string[], delimiter: string] | undefined {
    if (isComment(text)) return undefined;
    const [cells, delimiter] = cutLine(text, this.#delimiters);
    const filled = cells.filter(Boolean);
    if (filled.some((cell) => startsAsVersions(cell) || /^\d+(?:\.\d+)?$/.test(cell) || parseEntries(cell)))
      return undefined;
    const next = this.#lines.peek((line) => line.trim() !== '') ?? '';
    if (delimiter === '|' && cells.length > 1 && /[-─]/.test(next) && /[|┼]/.test(next) && isDecoration(next))
      return this.#open?.delimiter === '|' && next.includes('┼') ? undefined : [cells, delimiter];
    if (text.includes(': ') || /^\s*[-*•] /.test(next)) return undefined;
    const known = filled.filter(
      (cell) => classifyHeading(cell) !== 'unknown' || this.#chosen.includes(splitWords(cell)),
    );
    const isUnder = cutLine(next, [delimiter])[0];
    const holdsEntry = (cell: string): boolean => startsAsVersions(cell) || parseEntries(cell) !== undefined;
    const headsRows =
      isUnder.length === cells.length &&
      (isUnder.some(holdsEntry) || (known.length > 0 && !text.includes(', ')));
    const isWorded =
      known.some((cell) => classifyHeading(cell) !== 'safe') ||
      filled.every((cell) => /^\p{Lu}\S*$/u.test(cell));
    const isNew = this.#open?.block.kind !== 'table';
    const isSure =
      known.length > 1 && known.some((cell) => ['package', 'name'].includes(classifyHeading(cell)) || isNew);
    return filled.length > 1 && (isSure || (isNew && headsRows && isWorded)) ? [cells, delimiter] : undefined;
  }

  #addRow(rows: TableRow[], line: TextLine, delimiter: string, width: number): void {
    let cells: TableRow['cells'];
    try {
      cells = cutCells(
        delimiter === '|' ? trimBars(line.text) : line.text,
        delimiter,
        this.#lines,
        width,
      ).map(withoutMarkup);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      cells = error;
    }
    const lacksEnd = Array.isArray(cells) && (cells.length < width || /^\s*\|.*[^|\s]\s*$/.test(line.text));
    rows.push({ ...line, cells, isCut: this.#lines.isLast && lacksEnd });
  }

  #take(text: string): void {
    if (/^\s*```\w*\s*$/.test(text)) this.#isCode = !this.#isCode;
    const line = { number: this.#lines.number, text, isCode: this.#isCode };
    const open = this.#open;
    const [, declared] = line.number === 1 ? (/^"?sep=(.)"?\s*$/.exec(text) ?? []) : [];
    if (declared !== undefined) this.#delimiters = [declared];
    // A row that was cut off after its first bar looks like a rule.
    const isStub = this.#lines.isLast && open?.delimiter === '|' && /^\|[^|]*$/.test(text);
    if (declared !== undefined || (isDecoration(text) && !isStub)) {
      // An empty row does not end a spreadsheet's table.
      if (text.trim() === '' && (open?.block.kind !== 'table' || open.delimiter === '|'))
        this.#open = undefined;
      return;
    }
    const header = this.#readHeader(text);
    const fits =
      open?.delimiter !== undefined &&
      (open.delimiter === '|' ? /[|│]/.test(text) : !/^\s*[-*•] /.test(text));
    if (header) {
      this.#open = {
        block: { kind: 'table', header: line, headings: header[0], rows: [] },
        delimiter: header[1],
      };
      this.blocks.push(this.#open.block);
    } else if (open?.block.kind === 'table' && fits && !isComment(text)) {
      this.#addRow(open.block.rows, line, open.delimiter as string, open.block.headings.length);
    } else if (open?.block.kind === 'paragraph') {
      open.block.lines.push(line);
    } else {
      const block: TextBlock = { kind: 'paragraph', lines: [line] };
      this.blocks.push(block);
      // A comment among a table's rows does not end it.
      if (open === undefined || open.delimiter === '|' || !isComment(text)) this.#open = { block };
    }
  }
}

export function cutBlocks(text: string, chosenHeadings: readonly string[]): TextBlock[] {
  return new BlockCutter(text, chosenHeadings.map(splitWords)).blocks;
}
