// What the readers find, and an account of every record that gave no advisory.

import { type Advisory, compileAdvisory, EVERY_PACKAGE } from '../npm/advisory.js';
import { isPackageName } from '../npm/spec.js';
import { DumpError, inFile, lineAt, placeOf, printable, quoted, Unreadable } from '../source/errors.js';
import type { About, DescribedAdvisory } from './about.js';
import { findUnaccounted, type Used } from './mentions.js';
import { BareScopes } from './scopes.js';
import type { AdvisoryOptions, AdvisorySet, UnreadableAdvisory } from './types.js';

const MAX_TOLD = 5;
const EXCERPT_REACH = 36;
/** How many places `inspect` lists. */
const MAX_LISTED = 200;
/** Finding a line in JSON takes a search of the document, so a file full of faults gets only so many. */
const MAX_LINES_SOUGHT = 100;

/** Counts findings of one kind, and keeps the first few. */
class Examples {
  count = 0;
  readonly first: string[] = [];

  add(describe: () => string): void {
    if (this.count++ < MAX_LISTED) this.first.push(printable(describe()));
  }

  describe(heading: string): string[] {
    if (this.count === 0) return [];
    return [[`${heading}: ${this.count}`, ...this.first.slice(0, MAX_TOLD)].join('\n  ')];
  }
}

export class Collection {
  readonly options: AdvisoryOptions;
  readonly formats = new Set<string>();
  readonly scopes = new BareScopes();
  /** The flags that no column has answered to yet. */
  readonly unmatchedFlags: Set<Exclude<keyof AdvisoryOptions, 'describes'>>;
  /** Set by each reader: the line that it is at, or in JSON the first that has one of these texts. */
  findLine: (sought: readonly string[]) => number | undefined = () => undefined;
  /** Records that were understood, whether or not they gave an advisory. */
  understood = 0;
  /** The entries of the file so far. */
  rows = 0;
  file = '';
  /** Whether the text in hand is of no known format, and so needs the check. */
  isFree = false;
  /** The record that must still come if the file is whole. */
  awaits: string | undefined;
  #others = 0;
  #withdrawn = 0;
  #linesSought = 0;
  #firstFailure: DumpError | undefined;
  #isRecognised = false;
  /** For the check of the text in hand: what it gave, and what was set aside. */
  #used: Used[] = [];
  #excused: unknown[] = [];
  /** The doubt about a scope that a title names. */
  #scope: Unreadable | undefined;
  readonly #bareNames: [name: string, fault: DumpError][] = [];
  readonly #advisories: DescribedAdvisory[] = [];
  readonly #unreadable: UnreadableAdvisory[] = [];
  readonly #columns = new Set<string>();
  readonly #skipped = new Examples();
  readonly #unread = new Examples();
  readonly #doubts = new Examples();
  readonly #passedOver = new Examples();

  constructor(options: AdvisoryOptions) {
    this.options = options;
    this.unmatchedFlags = new Set(
      (['nameColumn', 'rangeColumn', 'idColumn'] as const).filter((flag) => options[flag] !== undefined),
    );
  }

  beginFile(name: string): void {
    this.scopes.settle(this.#advisories);
    this.file = name;
    this.rows = 0;
    this.awaits = this.#scope = undefined;
  }

  get size(): number {
    return this.#advisories.length;
  }

  /** The next row's number in its file, which serves as an id where there is none. */
  nextRow(): number {
    return ++this.rows;
  }

  atLine(line: number): void {
    this.findLine = () => line;
  }

  /** An error at the place being read, for the caller to throw or to `skip`. */
  fault(reason: string, ...sought: string[]): Unreadable {
    const isCheap = this.findLine.length === 0 || this.#linesSought++ < MAX_LINES_SOUGHT;
    return new Unreadable(reason, isCheap ? this.findLine(sought) : undefined);
  }

  /** Reads a text that starts on this line of its file, and then looks for what the reading has missed. */
  check(text: string, line: number, read: () => void): void {
    [this.isFree, this.#used, this.#excused] = [false, [], []];
    try {
      read();
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.skip(undefined, error);
      return;
    }
    if (!this.isFree) return;
    const excused = this.#excused.map((each) => (typeof each === 'string' ? each : JSON.stringify(each)));
    let shown = 0;
    for (const [index, { offset, version }] of findUnaccounted(text, this.#used, excused).entries()) {
      // The last excerpt shows this one too.
      if (offset + version.length <= shown) continue;
      const start = Math.max(offset - EXCERPT_REACH, text.lastIndexOf('\n', offset) + 1);
      const [excerpt] = text.slice(start, offset + EXCERPT_REACH).split(/[\r\n]/);
      shown = start + excerpt.length;
      const reason = `${quoted(excerpt.trim())} has a version that is in no entry; write it as name@version if it is bad, or else take it out`;
      this.warnOfUnread(
        new Unreadable(reason, index < MAX_LISTED ? line + lineAt(text, offset) - 1 : undefined),
      );
    }
  }

  /** Sets aside texts whose versions are known to be no entries, or have been warned of. */
  excuse(...texts: string[]): void {
    this.#excused.push(...texts);
  }

  /** Reads a record of a known format, which accounts for itself. */
  recognise(record: unknown, read: () => void): void {
    this.#isRecognised = true;
    try {
      read();
    } finally {
      this.#isRecognised = false;
    }
    this.#excused.push(record);
  }

  /** Throws if the range cannot be read. `isExact` says that the name is spelt as on npm, and is no slip. */
  add(id: string, name: string, range: string, about: About | undefined, isExact: boolean): void {
    let doubt: string | undefined;
    const advisory = compileAdvisory({ id, name, range }, () => {
      doubt ??= 'no version is within all its bounds; separate alternatives with ||';
    });
    if (!isExact && /^[A-Z][a-z-]+$/.test(name))
      doubt ??= `names are exact, and few on npm start with a capital; write ${name.toLowerCase()}, or pkg:npm/${name} if this one does`;
    if (doubt !== undefined) this.#doubt(advisory, doubt);
    if (this.#scope && !name.startsWith('@')) this.warnOfUnread(this.#scope);
    this.#scope = undefined;
    if (!this.#isRecognised) this.#used.push({ name, range });
    this.addChecked(advisory, about);
  }

  #doubt({ id, name, range = id }: Advisory, doubt: string): void {
    this.#doubts.add(
      () => `${placeOf(this.file, this.findLine([range, id, name]))}: advisory ${id}: ${doubt}`,
    );
  }

  addChecked(advisory: Advisory, about: About | undefined): void {
    const { name } = advisory;
    if (name !== EVERY_PACKAGE && (!isPackageName(name) || name.includes('*')))
      this.#doubt(advisory, `${quoted(name)} is not a package name`);
    this.#advisories.push(this.options.describes ? { ...advisory, about } : advisory);
    this.understood++;
  }

  /** Warns of something unread at the place being read. */
  warn(reason: string, ...sought: string[]): void {
    this.warnOfUnread(this.fault(reason, ...sought));
  }

  /** It gets a warning if the next name has no scope. */
  noteScope(name: string): void {
    this.#scope = this.fault(`${name} may be the scope of the names below it; write each as ${name}/name`);
  }

  /** An entry with no versions, unless the package has its versions elsewhere. */
  addBareName(name: string): void {
    const fault = this.fault(
      `expected name@range, not ${quoted(name)}; write name@* for every version`,
      name,
    );
    this.nextRow();
    this.#bareNames.push([name, inFile(this.file, fault)]);
  }

  addOther(): void {
    this.#others++;
    this.understood++;
  }

  addWithdrawn(): void {
    this.#withdrawn++;
    this.understood++;
  }

  /** Leaves out one record of a database, or one file of many, so that it does not hide the hits of the rest. */
  skip(name: string | undefined, error: unknown): void {
    const failure = inFile(this.file, error);
    this.#firstFailure ??= failure;
    this.#unreadable.push({ name: name === EVERY_PACKAGE ? undefined : name, message: failure.message });
    this.#skipped.add(() => failure.message);
  }

  /** Something that may hold advisories, and that `--strict` therefore does not let pass. */
  warnOfUnread({ message, line }: Unreadable): void {
    this.#firstFailure ??= new DumpError(this.file, line, message);
    this.#unread.add(() => `${placeOf(this.file, line)}: ${message}`);
  }

  /** A title, a comment or a member of a wrapper that plainly holds no advisory. */
  passOver(text: string, excused: readonly string[] = [text]): void {
    for (const each of excused) this.#excused.push(each);
    this.#passedOver.add(() => quoted(text));
  }

  noteColumns(...columns: (readonly { readonly heading: string }[])[]): void {
    if (this.rows > MAX_LISTED || this.#columns.size >= MAX_TOLD) return;
    const [name, range] = columns.map((some) =>
      some.map(({ heading }) => heading && quoted(heading)).join(' and '),
    );
    if (name || range)
      this.#columns.add([name && `name = ${name}`, range && `range = ${range}`].filter(Boolean).join(', '));
  }

  #details(): AdvisorySet['details'] {
    const details: AdvisorySet['details'] = [...this.#columns].map((text) => ['columns', text]);
    const { count, first } = this.#passedOver;
    if (count > 0)
      details.push([
        'passed over',
        `${count}: ${first.slice(0, MAX_TOLD).join(', ')}${count > MAX_TOLD ? ', …' : ''}`,
      ]);
    if (this.#withdrawn > 0) details.push(['withdrawn', String(this.#withdrawn)]);
    for (const [index, text] of [...this.#skipped.first, ...this.#unread.first].entries())
      details.push([index === 0 ? 'not read' : '', text]);
    return details;
  }

  /** Throws if there were records and none was understood. */
  finish(name: string): AdvisorySet {
    const known = new Set(
      this.#bareNames.length > 0 ? this.#advisories.map((advisory) => advisory.name) : [],
    );
    for (const [bare, fault] of this.#bareNames) {
      if (known.has(bare)) this.#unread.add(() => fault.message);
      else this.skip(bare, fault);
    }
    const [flag] =
      this.formats.has('table') || this.#columns.size > 0 || this.understood === 0 ? this.unmatchedFlags : [];
    if (flag !== undefined)
      throw new DumpError(name, undefined, `it has no column ${quoted(String(this.options[flag]))}`);
    if (this.understood === 0 && this.#firstFailure) throw this.#firstFailure;
    this.scopes.settle(this.#advisories);
    const notes: string[] = [];
    const unread = [
      ...this.#skipped.describe('advisories that cannot be read'),
      ...this.#unread.describe('places that may hold advisories and were not read'),
    ];
    unread.push(...this.#doubts.describe('advisories that may never match'));
    if (this.#advisories.length === 0)
      (this.understood === 0 ? unread : notes).push(
        `${printable(name)} holds no advisory for npm that is in force`,
      );
    return {
      advisories: this.#advisories,
      unread: unread.map((reason) => ({ source: undefined, reason })),
      notes,
      unreadable: this.#unreadable,
      format: [...this.formats].join(', ') || 'advisories',
      others: this.#others,
      details: this.#details(),
    };
  }
}
