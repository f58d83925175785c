// What the readers find, and an account of every record that gave no advisory.

import { type Advisory, compileAdvisory, EVERY_PACKAGE } from '../npm/advisory.js';
import { isPackageName } from '../npm/spec.js';
import { isNothing } from '../range/comparator.js';
import { isSatisfiable } from '../range/witness.js';
import { isPlainRange } from '../registry/plain-range.js';
import { DumpError, inFile, messageOf, placeOf, printable, quoted, Unreadable } from '../source/errors.js';
import type { Notice } from '../source/notice.js';
import { BareScopes } from './scopes.js';
import type { AdvisoryOptions, AdvisorySet, UnreadableAdvisory } from './types.js';

const MAX_TOLD = 5;
/** Finding a line in JSON takes a search of the document, so a file full of faults gets only so many. */
const MAX_LINES_SOUGHT = 100;

/** Counts findings of one kind, and keeps the first few. */
class Tally {
  count = 0;
  readonly first: string[] = [];

  add(describe: () => string): void {
    if (this.count++ < MAX_TOLD) this.first.push(printable(describe()));
  }

  notices(heading: string, isUnread: boolean): Notice[] {
    if (this.count === 0) return [];
    return [{ message: [`${heading}: ${this.count}`, ...this.first].join('\n  '), isUnread }];
  }
}

/** Why an advisory that can be read may still never match. Throws if its range cannot be read. */
function doubtAbout(advisory: Advisory): string | undefined {
  const { name, range } = advisory;
  const alternatives =
    name !== '' && isPlainRange(range) ? [] : compileAdvisory(advisory).parsed.alternatives;
  if (name !== EVERY_PACKAGE && (!isPackageName(name) || name.includes('*')))
    return `${quoted(name)} is not a package name`;
  // npm retracts an advisory by giving it a range of nothing.
  return alternatives.every((alternative) => alternative.some(isNothing) || isSatisfiable(alternative, true))
    ? undefined
    : 'no version is within all its bounds; separate alternatives with ||';
}

export class Collection {
  readonly options: AdvisoryOptions;
  readonly formats = new Set<string>();
  readonly scopes = new BareScopes();
  /** Set by each reader: the line that it is at, or in JSON the first that has one of these texts. */
  lineOf: (sought: readonly string[]) => number | undefined = () => undefined;
  /** Records that were understood, whether or not they gave an advisory. */
  understood = 0;
  /** The record that must still come if the file is whole. */
  awaits: string | undefined;
  #file = '';
  #rows = 0;
  #others = 0;
  #withdrawn = 0;
  #linesSought = 0;
  #firstFailure: DumpError | undefined;
  #hasDoubtfulRow = false;
  readonly #advisories: Advisory[] = [];
  readonly #unreadable: UnreadableAdvisory[] = [];
  readonly #columns = new Set<string>();
  readonly #skipped = new Tally();
  readonly #unread = new Tally();
  readonly #doubts = new Tally();
  readonly #passedOver = new Tally();

  constructor(options: AdvisoryOptions) {
    this.options = options;
  }

  beginFile(name: string): void {
    this.scopes.settle(this.#advisories);
    this.#file = name;
    this.#rows = 0;
    this.awaits = undefined;
  }

  get size(): number {
    return this.#advisories.length;
  }

  /** The next row's number in its file, which serves as an id where there is none. */
  nextRow(): number {
    return ++this.#rows;
  }

  #place(sought: readonly string[]): string {
    return placeOf(this.#file, this.lineOf(sought));
  }

  /** An error at the place being read, for the caller to throw or to `skip`. */
  fault(reason: string, ...sought: string[]): Unreadable {
    return new Unreadable(reason, this.#linesSought++ < MAX_LINES_SOUGHT ? this.lineOf(sought) : undefined);
  }

  /**
   * Throws `Unreadable`. `isTranscribed` says that a person may have written it, and so meant something else.
   * `isExact` says that its name is spelt as on npm all the same.
   */
  add(advisory: Advisory, isTranscribed = true, isExact = !isTranscribed): void {
    const { id, name, range } = advisory;
    let doubt: string | undefined;
    try {
      doubt = doubtAbout(advisory);
    } catch (error) {
      throw this.fault(messageOf(error), range, id, name);
    }
    if (!isExact && /^[A-Z][a-z-]+$/.test(name))
      doubt ??= `names are exact, and few on npm start with a capital; write ${name.toLowerCase()}, or pkg:npm/${name} if this one does`;
    if (doubt !== undefined) {
      this.#doubts.add(() => `${this.#place([range, id, name])}: advisory ${id}: ${doubt}`);
      this.#hasDoubtfulRow ||= isTranscribed;
    }
    this.addChecked(advisory);
  }

  addChecked(advisory: Advisory): void {
    this.#advisories.push(advisory);
    this.understood++;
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
    const failure = inFile(this.#file, error);
    this.#firstFailure ??= failure;
    this.#unreadable.push({ name: name === EVERY_PACKAGE ? undefined : name, message: failure.message });
    this.#skipped.add(() => failure.message);
  }

  /** Something that may hold advisories, and that `--strict` therefore does not let pass. */
  warnOfUnread({ message, line }: Unreadable): void {
    this.#firstFailure ??= new DumpError(this.#file, line, message);
    this.#unread.add(() => `${placeOf(this.#file, line)}: ${message}`);
  }

  /** A title, a comment or a member of a wrapper that plainly holds no advisory. */
  passOver(text: string): void {
    this.#passedOver.add(() => quoted(text));
  }

  noteColumns(description: string): void {
    if (this.#columns.size < MAX_TOLD) this.#columns.add(printable(description));
  }

  #details(): AdvisorySet['details'] {
    const details: AdvisorySet['details'] = [...this.#columns].map((text) => ['columns', text]);
    const { count, first } = this.#passedOver;
    if (count > 0)
      details.push(['passed over', `${count}: ${first.join(', ')}${count > MAX_TOLD ? ', …' : ''}`]);
    if (this.#withdrawn > 0) details.push(['withdrawn', String(this.#withdrawn)]);

    return details;
  }

  /** Throws if there were records and none was understood. */
  finish(name: string): AdvisorySet {
    if (this.understood === 0 && this.#firstFailure) throw this.#firstFailure;
    this.scopes.settle(this.#advisories);
    const notices = [
      ...this.#skipped.notices('advisories that cannot be read', true),
      ...this.#unread.notices('places that may hold advisories and were not read', true),
      ...this.#doubts.notices('advisories that may never match', this.#hasDoubtfulRow),
    ];
    if (this.#advisories.length === 0) {
      const message = `${printable(name)} holds no advisory for npm that is in force`;
      notices.push({ message, isUnread: this.understood === 0 });
    }
    return {
      advisories: this.#advisories,
      notices,
      unreadable: this.#unreadable,
      format: [...this.formats].join(', ') || 'advisories',
      others: this.#others,
      details: this.#details(),
    };
  }
}
