// Advisories as text: a table, a list, or a page that has some of each between titles.

import { quoted, Unreadable } from '../source/errors.js';
import { isComment, isDecoration, Lines } from './cells.js';
import type { Collection } from './collection.js';
import { describeColumns, isHeading } from './columns.js';
import { bareLine, entriesOf, loneNameOf, rowWithId } from './list.js';
import { addPlainRow, addRow, type Row } from './row.js';
import { DELIMITERS, readTable, tableAt } from './table.js';
import { isCapitalisedName, mayBeEntry, mentionsRelease, passOverComment, passOverTitle } from './titles.js';
import { startsAsVersions } from './versions.js';

const PLAIN_ENTRY = /^(@?[\w./-]+)@(.+)$/;

function complaintAbout(text: string): string {
  const expected = `expected name@range, not ${quoted(text)}`;
  if (loneNameOf(text) !== undefined) return `${expected}; write name@* for every version`;
  if (/^[^\s,;|]*[,;|\t]| [|\t]/.test(text))
    return `${expected}; a table needs a header with name and range, or --advisory-name-column N and --advisory-range-column N`;
  return `${expected}; write the name exactly as on npm, or start the line with # if it is a comment`;
}

class TextReader {
  readonly #lines: Lines;
  readonly #found: Collection;
  /** Lines that cannot be read. They are errors in a list, and warnings in the prose around a table. */
  readonly #faults: Unreadable[] = [];
  #delimiters: readonly string[] = DELIMITERS;
  #hasTable = false;
  #hasEntries = false;
  #lastEntryLine = -1;
  #firstTitle: Unreadable | undefined;
  /** A name that stood alone on a line, and the fault that it is until versions follow it. */
  #above: { name: string; fault: Unreadable | undefined } | undefined;

  constructor(text: string, found: Collection) {
    this.#lines = new Lines(text);
    this.#found = found;
    found.lineOf = () => this.#lines.number;
  }

  #fault(text: string): Unreadable {
    return new Unreadable(complaintAbout(text), this.#lines.number);
  }

  #forgetName(): void {
    if (this.#above?.fault) this.#faults.push(this.#above.fault);
    this.#above = undefined;
  }

  /** A title of one word has a gap above it and something below. */
  #isStrayName(text: string): boolean {
    if (!this.#hasEntries || !isCapitalisedName(text)) return false;
    const lines = this.#lines;
    return (
      lines.number === this.#lastEntryLine + 1 || lines.peek((line) => !isDecoration(line)) === undefined
    );
  }

  /** A line with no entry. It is a title only if it has no version, and does not start as a name or a row does. */
  #readProse(line: string, text: string): void {
    const name = loneNameOf(text);
    const isRow = this.#hasEntries && /^[^\s,;|]*[,;|\t](?! [a-z])/i.test(text);
    if (name !== undefined && (this.#hasEntries || !isHeading(name))) {
      this.#above = { name, fault: this.#fault(text) };
    } else if (mentionsRelease(text) || isRow || /^\S*@/.test(text)) {
      this.#faults.push(this.#fault(text));
    } else if (
      this.#isStrayName(text) ||
      mayBeEntry(text, this.#hasEntries, /^\s*(?:[-*+•]|\d+[.)])\s/.test(line))
    ) {
      this.#found.warnOfUnread(this.#fault(text));
    } else {
      this.#firstTitle ??= this.#fault(text);
      passOverTitle(text, this.#lines, this.#found);
    }
  }

  #readListLine(line: string): void {
    const row = rowWithId(line);
    const text = bareLine(line);
    if (this.#above !== undefined && row === undefined && startsAsVersions(text)) {
      this.#above.fault = undefined;
      this.#add([{ name: this.#above.name, versions: [text] }]);
      return;
    }
    this.#forgetName();
    const rows = row ? [row] : entriesOf(text);
    if (rows !== undefined) this.#add(rows);
    else if (text !== '') this.#readProse(line, text);
  }

  #add(rows: readonly Row[]): void {
    try {
      for (const row of rows) addRow(row, this.#found);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.#faults.push(error);
    }
    this.#hasEntries = true;
    this.#lastEntryLine = this.#lines.number;
    this.#found.formats.add('list');
  }

  /** Reads from this line on, and gives the next that is still to be read. */
  #readFrom(line: string): string | undefined {
    const [lines, found] = [this.#lines, this.#found];
    const plain = PLAIN_ENTRY.exec(line);
    if (
      plain &&
      this.#hasEntries &&
      this.#above === undefined &&
      addPlainRow('', plain[1], plain[2], found)
    ) {
      this.#lastEntryLine = lines.number;
      return lines.next();
    }
    const declared = /^"?sep=(.)/i.exec(line);
    if (declared) this.#delimiters = [declared[1]];
    if (declared || isDecoration(line)) return lines.next();
    const table = tableAt(line, lines, this.#delimiters, found.options);
    if (table === undefined) {
      if (isComment(line)) passOverComment(line, lines, found);
      else this.#readListLine(line);
      return lines.next();
    }
    this.#forgetName();
    if (table.lack === undefined) {
      this.#hasTable = true;
      found.formats.add('table');
      found.noteColumns(describeColumns(table.columns, table.headings));
    }
    return readTable(table, table.isHeaderless ? line : lines.next(), lines, found, this.#faults);
  }

  read(): void {
    try {
      for (let line = this.#lines.next(); line !== undefined; ) line = this.#readFrom(line);
    } catch (error) {
      throw error instanceof Unreadable
        ? new Unreadable(error.message, error.line ?? this.#lines.number)
        : error;
    }
    this.#forgetName();
    if (this.#hasTable) {
      for (const fault of this.#faults) this.#found.warnOfUnread(fault);
      return;
    }
    const fault = this.#faults[0] ?? (this.#hasEntries ? undefined : this.#firstTitle);
    if (fault !== undefined) throw fault;
    if (Object.values(this.#found.options).some((chosen) => chosen !== undefined))
      throw new Unreadable(
        'no header has the columns that were chosen; with no header, give the numbers of both the name and the range',
      );
  }
}

export function readTextAdvisories(text: string, found: Collection): void {
  new TextReader(text, found).read();
}
