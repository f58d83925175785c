// What the readers find, and an account of every record that gave no advisory.

import { normalize } from 'node:path';
import { type Advisory, compileAdvisory, EVERY_PACKAGE } from '../npm/advisory.js';
import { isPackageName } from '../npm/spec.js';
import { DumpError, inFile, quoted, Unreadable } from '../source/errors.js';
import { describeUnread, type Unread } from '../source/unread.js';
import type { AdvisoryDetails, DescribedAdvisory } from './about.js';
import { checkPassage, type Passage, ReadingOutcome } from './check.js';
import { listPackages, toMention } from './mentions.js';
import { COLUMN_OPTIONS, type ColumnOption } from './options.js';
import { BareScopes } from './scopes.js';
import type { AdvisoryOptions, AdvisorySet, UnreadableAdvisory } from './types.js';

/** How many titles and choices of columns `inspect` shows. */
const MAX_SHOWN = 5;
/** How many unread places `inspect` lists, and how many rows it looks at for their columns. */
const MAX_LISTED = 200;
/** Further places are only counted, and could then hide a finding about any package. */
const MAX_UNREAD = 100_000;

/** `JSONStream` is spelt with care. `Lodash`, `Left-Pad` and `CHALK` are more likely slips. */
const hasStrayCapital = (name: string): boolean =>
  /[A-Z]/.test(name) && !/[a-z][A-Z]|[A-Z]{2}[a-z]/.test(name);

/** The packages that an entry under this name may be about. Undefined for a glob that could match any. */
function listMeant(name: string): string[] | undefined {
  const mention = toMention(name);
  if (mention.includes('*')) return undefined;
  return isPackageName(mention) ? [mention] : listPackages(mention);
}

export class AdvisoryCollector {
  readonly options: AdvisoryOptions;
  readonly formats = new Set<string>();
  readonly scopes = new BareScopes();
  /** The options that no column has answered to yet. */
  readonly unmatchedOptions: Set<ColumnOption>;
  /** What came of the text in hand. */
  outcome = new ReadingOutcome();
  /** The line that is being read, or in JSON a way to find the line that has some texts. */
  place: number | undefined | ((sought: readonly string[]) => number);
  /** Records that were understood, whether or not they gave an advisory. */
  understood = 0;
  /** The entries of the file so far. */
  rows = 0;
  file = '';
  /** The record that must still come if the file is whole. */
  awaits: string | undefined;
  #others = 0;
  #withdrawn = 0;
  #unreadCount = 0;
  #firstFailure: DumpError | undefined;
  readonly #bareNames: [name: string, fault: DumpError][] = [];
  readonly #advisories: DescribedAdvisory[] = [];
  readonly #unreadable: UnreadableAdvisory[] = [];
  readonly #unread: Unread[] = [];
  readonly #columns = new Set<string>();
  readonly #passedOver = { count: 0, first: [] as string[] };

  constructor(options: AdvisoryOptions) {
    this.options = options;
    this.unmatchedOptions = new Set(COLUMN_OPTIONS.filter((option) => options[option] !== undefined));
  }

  beginFile(name: string): void {
    this.scopes.settle(this.#advisories);
    this.file = name;
    this.rows = 0;
    this.awaits = this.place = undefined;
  }

  get size(): number {
    return this.#advisories.length;
  }

  /** Counts a row, and gives the id that it has if it gives none: its number in its file. */
  nextRow(): string {
    this.rows++;
    return this.options.idsNameFile ? `${normalize(this.file)}#${this.rows}` : String(this.rows);
  }

  #findLine(sought: readonly string[]): number | undefined {
    return typeof this.place === 'function' ? this.place(sought) : this.place;
  }

  /** An error at the place being read, for the caller to throw or to `skip`. */
  fault(reason: string, ...sought: string[]): Unreadable {
    return new Unreadable(reason, this.#findLine(sought));
  }

  /** Runs a reader on one text, and then reports the passages of it that the reading does not account for. */
  readChecked(read: () => void, cut: (outcome: ReadingOutcome) => Iterable<Passage>): void {
    const outcome = new ReadingOutcome();
    this.outcome = outcome;
    try {
      read();
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      this.skip([], error);
      return;
    }
    for (const passage of cut(outcome)) {
      const packages = checkPassage(passage, outcome);
      if (packages === undefined) continue;
      const { text, subjects, kind } = passage;
      const line = passage.line ?? this.#findLine([text, ...subjects]);
      const isTold =
        packages.length > 0
          ? packages.every((name) => outcome.reported.has(name))
          : outcome.reportedLines.has(line ?? 0);
      if (isTold) continue;
      const under = kind === 'value' && subjects.length > 0 ? `, under ${quoted(subjects.join(', '))},` : '';
      const reason = `${quoted(text)}${under} may name a package or a version that is in no entry; write it as name@version if it is bad, or else take it out`;
      this.#addUnread({ source: this.file, line, reason, packages });
    }
  }

  /** Tells the check that an entry with these names was read at this place. */
  noteEntry(names: readonly string[], ranges: readonly string[], isNpm: boolean): void {
    this.outcome.addEntry(names, ranges, typeof this.place === 'number' ? this.place : undefined, isNpm);
  }

  /** Throws if the range cannot be read. `isExact` says that the name is spelt as on npm, and is no slip. */
  add(id: string, name: string, range: string, about: AdvisoryDetails | undefined, isExact: boolean): void {
    let doubt: string | undefined;
    const advisory = compileAdvisory({ id, name, range }, () => {
      doubt ??= `no version is within all the bounds of ${quoted(range)}; separate alternatives with ||`;
    });
    if (doubt !== undefined) {
      this.warn(`advisory ${id} (${name}): ${doubt}`, listMeant(name), name, range);
    } else if (!isExact && hasStrayCapital(name) && isPackageName(name)) {
      const reason = `advisory ${id} (${name}): names are exact, and few on npm have a capital; write ${name.toLowerCase()}, or pkg:npm/${name} if this one does`;
      this.#report(this.file, this.#findLine([name, range]), reason, listMeant(name), name);
    }
    this.addCompiled(advisory, about);
  }

  addCompiled(advisory: Advisory, about: AdvisoryDetails | undefined): void {
    const { id, name } = advisory;
    if (name !== EVERY_PACKAGE && (!isPackageName(name) || name.includes('*')))
      this.warn(`advisory ${id}: ${quoted(name)} is not a package name`, listMeant(name), name);
    this.#advisories.push(this.options.describes ? { ...advisory, about } : advisory);
    this.understood++;
  }

  /** An entry with no versions, unless the package has its versions elsewhere. */
  addBareName(name: string): void {
    const fault = this.fault(
      `expected name@range, not ${quoted(name)}; write name@* for every version`,
      name,
    );
    this.nextRow();
    this.outcome.reported.add(toMention(name));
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

  #addUnread(record: Unread): void {
    this.#firstFailure ??= new DumpError(record.source ?? this.file, record.line, record.reason);
    if (this.#unreadCount++ < MAX_UNREAD) this.#unread.push(record);
  }

  #report(
    source: string,
    line: number | undefined,
    reason: string,
    packages: readonly string[] | undefined,
    spelling?: string,
  ): void {
    const mentions = packages && [...new Set(packages.map(toMention))];
    for (const name of mentions ?? []) this.outcome.reported.add(name);
    if (line !== undefined) this.outcome.reportedLines.add(line);
    this.#addUnread({
      source,
      line,
      reason,
      ...(mentions && { packages: mentions }),
      ...(spelling && { spelling }),
    });
  }

  /** Reports unread text at the place being read. Without `packages`, it could hide a finding about any. */
  warn(reason: string, packages: readonly string[] | undefined, ...sought: string[]): void {
    this.#report(this.file, this.#findLine(sought), reason, packages);
  }

  /** Leaves out one entry, or one file of many, so that it hides no other. With no `names`, its package is unknown. */
  skip(names: readonly string[], error: unknown): void {
    const failure = inFile(this.file, error);
    this.#firstFailure ??= failure;
    const isKnown = names.length > 0 && names.every((name) => !toMention(name).includes('*'));
    for (const name of isKnown ? names : [undefined])
      this.#unreadable.push({ name, message: failure.message });
    this.#report(
      failure.file,
      failure.line,
      failure.reason,
      isKnown ? names.flatMap((name) => listMeant(name) ?? []) : undefined,
    );
  }

  /** Notes for `inspect` a title, a comment or a member of a wrapper that gave no entry. The check still sees it. */
  passOver(text: string): void {
    if (this.#passedOver.count++ < MAX_SHOWN) this.#passedOver.first.push(quoted(text));
  }

  noteColumns(...columns: (readonly { readonly heading: string }[])[]): void {
    if (this.rows > MAX_LISTED || this.#columns.size >= MAX_SHOWN) return;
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
      details.push(['passed over', `${count}: ${first.join(', ')}${count > MAX_SHOWN ? ', …' : ''}`]);
    if (this.#withdrawn > 0) details.push(['withdrawn', String(this.#withdrawn)]);
    for (const [index, record] of this.#unread.slice(0, MAX_LISTED).entries())
      details.push([index === 0 ? 'not read' : '', describeUnread(record)]);
    return details;
  }

  /** Throws if there were records and none was understood. */
  finish(source: string): AdvisorySet {
    const known = new Set(this.#bareNames.length > 0 ? this.#advisories.map(({ name }) => name) : []);
    for (const [name, fault] of this.#bareNames) {
      if (known.has(name)) this.#report(fault.file, fault.line, fault.reason, [name]);
      else this.skip([name], fault);
    }
    const [option] =
      this.formats.has('table') || this.#columns.size > 0 || this.understood === 0
        ? this.unmatchedOptions
        : [];
    if (option !== undefined)
      throw new DumpError(source, undefined, `it has no column ${quoted(String(this.options[option]))}`);
    if (this.understood === 0 && this.#firstFailure) throw this.#firstFailure;
    this.scopes.settle(this.#advisories);
    const unread = [...this.#unread];
    const count = this.#unreadCount - unread.length;
    if (count > 0) unread.push({ source, reason: `${count} more places were not read`, count });
    if (this.#advisories.length === 0)
      unread.push({ source, reason: 'this holds no advisory for npm that is in force' });
    return {
      advisories: this.#advisories,
      unread,
      unreadable: this.#unreadable,
      format: [...this.formats].join(', ') || 'advisories',
      others: this.#others,
      details: this.#details(),
    };
  }
}
