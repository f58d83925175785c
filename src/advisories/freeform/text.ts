// Reads the blocks of a text: each row of a table and each line is an entry, a warning, or left for the check.

import { splitWords } from '../../dumps/headings.js';
import { classifyEcosystem } from '../../npm/ecosystem.js';
import { FAULTS, quoted, Unreadable } from '../../source/errors.js';
import type { AdvisoryCollector } from '../collector.js';
import { addEntry, isName, type ListEntry, parseEntries } from '../entry.js';
import { classifyHeading, findStance, saysMalware } from '../headings.js';
import { listPackages, listWords, mentionsVersion } from '../mentions.js';
import { startsAsVersions } from '../versions.js';
import {
  BULLET,
  cutBlocks,
  cutLine,
  isComment,
  type TableRow,
  type TextBlock,
  type TextLine,
} from './blocks.js';
import { assignRoles, type HeadedCell, type HeadedColumn, isOtherThing } from './columns.js';
import { withoutMarkup } from './markup.js';
import { cutText } from './passages.js';
import { type RowContext, readRow } from './row.js';

/** A column with no heading goes on with the versions before it. */
function makeCells(columns: readonly HeadedColumn[], texts: readonly string[]): HeadedCell[] {
  const cells: HeadedCell[] = [];
  for (const [index, column] of columns.entries()) {
    const before = cells.at(-1);
    const goesOn = column.heading === '' && before?.heading && ['bad', 'version'].includes(before.role);
    cells.push({ ...(goesOn ? before : column), texts: texts[index] ? [texts[index]] : [] });
  }
  return cells;
}

/** A list of versions in the last column may have lost its quotes. */
const isTooWide = (cells: readonly string[], width: number): boolean =>
  cells.slice(width).some(Boolean) &&
  !cells.slice(width - 1).every((cell) => cell === '' || startsAsVersions(cell));

/** Where the heading of the names comes again, a second table stands beside the first. */
function findSideBySide(columns: readonly HeadedColumn[]): number[] {
  const words = columns.map(({ heading, role }) =>
    ['package', 'name', 'unknown'].includes(role) ? splitWords(heading) : '',
  );
  const repeated = words.find((each, index) => each !== '' && words.indexOf(each, index + 2) > 0);
  const starts = [...words.keys()].filter((index) => words[index] === repeated);
  return [0, ...starts.slice(1).map((start) => start - starts[0]), columns.length];
}

class TextReader {
  readonly #found: AdvisoryCollector;
  /** The last title, which may say that what stands under it is good, or is malware. */
  #title = '';
  /** A name on a line of its own, whose versions may follow. */
  #named: { readonly name: string; readonly line: number; hasVersions: boolean } | undefined;

  constructor(found: AdvisoryCollector) {
    this.#found = found;
  }

  get #context(): RowContext {
    return { about: { isMalware: saysMalware(this.#title) } };
  }

  /** A line among the entries. One with a version is an entry that was left out. */
  #refuseLine(text: string): void {
    const reason = `expected name@range, not ${quoted(text)}; write the name exactly as on npm, or start the line with # if it is no entry`;
    if (mentionsVersion(text)) this.#found.skip(listPackages(text), this.#found.fault(reason));
    else this.#found.warn(reason, listPackages(text));
  }

  #doubtTitle(): void {
    if (findStance(this.#title) !== 'safe') return;
    this.#found.warn(
      `what stands under ${quoted(this.#title)} was taken as bad; take it out if it is not, or else that title`,
      [],
    );
    this.#title = '';
  }

  #readTableRow(
    { text, cells, isCut }: TableRow,
    columns: readonly HeadedColumn[],
    bounds: readonly number[],
  ): void {
    if (cells instanceof Unreadable || isTooWide(cells, columns.length)) {
      const reason = cells instanceof Unreadable ? cells.message : FAULTS.tooWide;
      // A quote that never closes may be where the file was cut off.
      this.#found.skip(
        cells instanceof Unreadable ? [] : listWords(text),
        this.#found.fault(`${reason}: ${quoted(text)}`),
      );
      return;
    }
    if (isCut)
      this.#found.warn(
        'the last row has fewer cells than the header, or no end; was the file cut off?',
        undefined,
      );
    const last = cells
      .slice(columns.length - 1)
      .filter(Boolean)
      .join(', ');
    const all = makeCells(columns, [...cells.slice(0, columns.length - 1), ...(last ? [last] : [])]);
    const parts = bounds.slice(1).map((end, index) => all.slice(bounds[index], end));
    const filled = parts.filter((part) => part.some(({ texts }) => texts.length > 0));
    for (const part of filled) readRow(part, this.#context, this.#found);
  }

  readTable({ header, headings, rows }: TextBlock & { kind: 'table' }): void {
    const found = this.#found;
    this.settleName();
    const columns = assignRoles(headings, found, true);
    const bounds = findSideBySide(columns);
    const understood = found.understood;
    for (const row of rows) {
      found.place = row.number;
      this.#readTableRow(row, columns, bounds);
    }
    found.place = header.number;
    if (found.understood === understood) {
      found.passOver(header.text);
    } else {
      found.formats.add('table');
      this.#doubtTitle();
    }
  }

  /** A name that no versions have followed. */
  settleName(): void {
    const named = this.#named;
    this.#named = undefined;
    if (named === undefined || named.hasVersions) return;
    this.#found.place = named.line;
    this.#found.addBareName(named.name);
  }

  #add(entries: readonly ListEntry[]): void {
    this.#found.formats.add('list');
    this.#doubtTitle();
    for (const entry of entries) addEntry({ ...this.#context, ...entry }, this.#found);
  }

  /** A name and its versions may stand on lines of their own, each perhaps after a label. */
  #readPart(text: string, number: number): boolean {
    const [, label = '', value = text] = /^([\p{L} ()]+): *(\S.*)/u.exec(text) ?? [];
    const role = label === '' ? undefined : classifyHeading(label);
    const named = this.#named;
    if (named && startsAsVersions(value) && (role === undefined || role === 'bad' || role === 'version')) {
      named.hasVersions = true;
      this.#add([{ names: [named.name], versions: [value] }]);
      return true;
    }
    if (
      named &&
      label !== label.toLowerCase() &&
      role !== undefined &&
      !['unknown', 'package', 'name', 'bad'].includes(role)
    ) {
      this.#found.passOver(text);
      return true;
    }
    const name = value.replace(/:$/, '').replace(/^"(.*)",?$/, '$1');
    if (
      !isName(name) ||
      parseEntries(name) ||
      /^[A-Z][a-z]*\.?$/.test(name) ||
      !(role === undefined || role === 'package' || role === 'name')
    )
      return false;
    if (text.endsWith(':') && classifyHeading(name) !== 'unknown') return false;
    this.settleName();
    this.#found.place = number;
    this.#named = { name, line: number, hasVersions: false };
    return true;
  }

  /** By the grammar of a line, or else as a row with no header. */
  #readEntries(text: string, { text: raw, number }: TextLine): boolean {
    const found = this.#found;
    const [texts, delimiter] = cutLine(raw.replace(BULLET, ''));
    const columns = assignRoles(
      texts.map(() => ''),
      found,
      texts.length > 1,
    );
    const isChosen = columns.some((column) => column.isChosen);
    if (!isChosen && this.#readPart(text, number)) return true;
    this.settleName();
    found.place = number;
    const isRow =
      texts.length > 2 &&
      !texts.slice(1).every((each) => each === '' || startsAsVersions(each)) &&
      !/, /.test(raw.replace(/"[^"]*"/g, '')) &&
      delimiter.trim() !== '';
    const entries = isChosen || (isRow && !texts[0].includes('@', 1)) ? undefined : parseEntries(text);
    if (entries) this.#add(entries);
    if (entries) return true;
    // With no header, a word such as `go` or `bower` is an ecosystem only where it comes before a name.
    const [first, second = ''] = texts;
    if (
      !isChosen &&
      classifyEcosystem(first) !== 'unknown' &&
      /^[@a-z]/.test(second) &&
      !isOtherThing(second) &&
      !startsAsVersions(second)
    )
      columns[0] = { heading: '', role: 'ecosystem' };
    const cells = makeCells(columns, texts);
    const isProse =
      !isChosen && texts.some((each) => /\p{L} \p{L}/u.test(each)) && delimiter === ',' && raw.includes(', ');
    return (
      texts.length > 1 &&
      !isProse &&
      (isChosen || texts.some(startsAsVersions)) &&
      readRow(cells, this.#context, found)
    );
  }

  readParagraph(lines: readonly TextLine[], isLast: boolean): void {
    const found = this.#found;
    /** Lines that are no entries. Whether they stand among entries is known only at the paragraph's end. */
    const others: { line: TextLine; text: string; follows: boolean }[] = [];
    const hadEntries = found.rows > 0;
    let hasEntries = false;
    for (const line of lines) {
      found.place = line.number;
      const heading = /^\s*#{2,} +(.*)/.exec(line.text)?.[1];
      const text = withoutMarkup((heading ?? line.text).trim().replace(BULLET, ''));
      if (heading === undefined && isComment(line.text)) {
        if (saysMalware(text)) this.#title ||= 'malware';
        found.passOver(line.text);
      } else if (heading === undefined && this.#readEntries(text, line)) {
        hasEntries = true;
      } else {
        const isTitle =
          heading !== undefined ||
          (text.endsWith(':') && !mentionsVersion(text)) ||
          /^\s*\*\*[^*]+\*\*\s*$/.test(line.text);
        if (isTitle) {
          this.#title = text;
          found.passOver(text);
        } else others.push({ line, text, follows: hasEntries });
      }
    }
    for (const { line, text, follows } of others) {
      found.place = line.number;
      const isAmong = hasEntries && (follows || hadEntries || BULLET.test(line.text));
      const mayBeEntry = hasEntries ? /^[@a-z\d]/.test(text) : isLast && hadEntries && /^[\w-]+$/.test(text);
      if (isAmong || mayBeEntry) this.#refuseLine(text);
      else found.passOver(text);
    }
  }
}

export function readBlocks(text: string, found: AdvisoryCollector): void {
  const { nameColumn, rangeColumn } = found.options;
  const reader = new TextReader(found);
  const blocks = cutBlocks(text, [nameColumn ?? [], rangeColumn ?? []].flat());
  const read = (): void => {
    for (const block of blocks) {
      if (block.kind === 'table') reader.readTable(block);
      else reader.readParagraph(block.lines, block === blocks.at(-1));
    }
    reader.settleName();
  };
  found.readChecked(read, (outcome) => cutText(blocks, outcome, rangeColumn));
}
