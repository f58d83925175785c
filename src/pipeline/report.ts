// What a run has read, and what it has not.

import type { Dump } from '../inputs/dump.js';
import { DumpError, printable, quoted } from '../source/errors.js';
import { describeUnread, type Gap, type Unread } from '../source/unread.js';
import { type BadKind, type BadRow, BadRows, describeBadRow, noBadRows, totalOf } from './bad-rows.js';
import type { ChunkResult } from './processor.js';

export interface FileCounts {
  readonly kind: Dump['contents']['kind'];
  readonly rows: number;
  /** Rows of other ecosystems. */
  readonly others: number;
  readonly records: number;
  readonly bad: number;
}

export class ReadingReport {
  readonly badRows = new BadRows();
  /** A file that is read twice counts for its last pass. */
  readonly files = new Map<string, FileCounts>();
  /** By their words, since a file may be read twice. */
  readonly #unread = new Map<string, Unread>();
  readonly #notes = new Set<string>();

  addUnread(records: Iterable<Unread>): void {
    for (const record of records) this.#unread.set(describeUnread(record), record);
  }

  /** Something that the user should know, and that does not mean that input went unread. */
  note(message: string): void {
    this.#notes.add(message);
  }

  /** Takes over what another reader has to tell. */
  add({ unread, notes }: { readonly unread: Iterable<Unread>; readonly notes: Iterable<string> }): void {
    this.addUnread(unread);
    for (const message of notes) this.note(message);
  }

  get notes(): string[] {
    return [...this.#notes];
  }

  /** All that went unread, with the bad rows last. */
  get unread(): Unread[] {
    const { warning: reason, count } = this.badRows;
    return [
      ...this.#unread.values(),
      ...(reason === undefined ? [] : [{ source: undefined, reason, count }]),
    ];
  }

  /** The files that have no record at all. They fail `--strict` too, but are no warning. A lockfile with no packages is not one. */
  get empty(): Unread[] {
    return [...this.files]
      .filter(([, { records }]) => records === 0)
      .map(([source]) => ({ source, reason: 'this has no records, so nothing in it was checked' }));
  }

  /** All that fails `--strict`. */
  get unchecked(): Unread[] {
    return [...this.empty, ...this.unread];
  }

  /** What could hide a finding, if findings are only about the packages that are sought. */
  listHiding(isSought: (name: string) => boolean): Unread[] {
    const records = [...this.#unread.values()].filter(({ packages }) => packages?.some(isSought) ?? true);
    return [...this.empty, ...records, ...this.badRows.listHiding(isSought)];
  }

  total(what: 'rows' | 'others'): number {
    return [...this.files.values()].reduce((sum, counts) => sum + counts[what], 0);
  }
}

const MIN_TELLING_RECORDS = 100;
const MANIFEST_HINT =
  "this is a package.json, which has only the project's own version; give its lockfile to check what it installs";

/** Adds up one dump's results, and judges at its end whether it was understood. */
export class FileReport {
  rows = 0;
  carriers = 0;
  firstBad: { row: BadRow; line: number | undefined } | undefined;
  readonly #dump: Dump;
  readonly #report: ReadingReport;
  readonly #bad = noBadRows();
  readonly #views = new Set<string>();
  #others = 0;
  #records = 0;
  #manifests = 0;
  #answers = 0;

  constructor(dump: Dump, report: ReadingReport) {
    const { contents } = dump;
    this.#dump = dump;
    this.#report = report;
    if (contents.kind === 'project') this.#records = 1;
    // An index has been understood even if the question selects none of its rows.
    if (contents.kind === 'index' && contents.hasRows) this.#records = this.carriers = 1;
    this.#addGaps(contents.gaps ?? []);
    for (const note of contents.notes ?? []) this.#note(note);
  }

  #addGaps(gaps: readonly (Gap | Unread)[]): void {
    this.#report.addUnread(gaps.map((gap) => ({ source: this.#dump.name, ...gap })));
  }

  #note(message: string): void {
    this.#report.note(`${printable(this.#dump.name)}: ${message}`);
  }

  #findLine(row: BadRow, firstLine: number): number | undefined {
    const { contents } = this.#dump;
    if (contents.kind === 'project') return contents.findLine(row.version || row.name);
    return contents.kind === 'index' ? undefined : firstLine + row.line;
  }

  #addView(name: string): void {
    const { subject } = this.#dump.request;
    if (subject === 'edges' || subject === 'everything') {
      const reason =
        "this is what `npm view` prints, which has the dependencies of only one version in each item; for all of them, give the package's document";
      this.#addGaps([{ reason }]);
    } else if (this.#views.has(name) && subject === 'versions') {
      this.#note(
        `each item lists every version of ${quoted(name)} again, so rows are repeated; for just the matches, ask \`npm view NAME@RANGE name version --json\``,
      );
    }
    this.#views.add(name);
  }

  /** `line` is the one on which the result starts. */
  add(result: ChunkResult, line: number): void {
    const { name } = this.#dump;
    const lineOf = (row: BadRow): number | undefined => this.#findLine(row, line);
    const [example] = result.examples;
    if (example) this.firstBad ??= { row: example, line: lineOf(example) };
    this.#report.badRows.add(result.bad, result.examples, name, lineOf);
    for (const kind of Object.keys(this.#bad) as BadKind[]) this.#bad[kind] += result.bad[kind];
    this.#addGaps(result.gaps);
    for (const view of result.views) this.#addView(view);
    this.rows += result.rows;
    this.carriers += result.carriers;
    this.#others += result.others;
    this.#records += result.records;
    this.#manifests += result.manifests;
    this.#answers += result.count;
  }

  /** For a dump that a job has answered without going through its rows. */
  addUnseen(rows: number): void {
    this.rows += rows;
  }

  /** Throws if the dump has rows, and none of them could be read. `isGate` is for a job that checks what is installed. */
  finish(isGate: boolean): void {
    const { name, contents } = this.#dump;
    const { version, nameless, time } = this.#bad;
    // A few records of a file that other shards read too say nothing about the file.
    const isSliver =
      this.#dump.share !== undefined && contents.hasRows && this.#records < MIN_TELLING_RECORDS;
    if (isSliver) [this.#records, this.carriers] = [this.#records || 1, this.carriers || 1];
    const isManifest = this.#records === 1 && this.#manifests === 1 && !(isSliver && this.#dump.share?.from);
    this.#report.files.set(name, {
      kind: contents.kind,
      rows: this.rows,
      others: this.#others,
      records: this.#records,
      bad: totalOf(this.#bad),
    });
    const isUnread =
      version + nameless + time > 0 &&
      version + nameless + time + this.#bad.nesting === this.rows &&
      this.#answers === 0 &&
      this.#others === 0;
    // A lockfile whose only package comes from git is still understood.
    if (this.firstBad && isUnread && !isSliver && contents.kind !== 'project') {
      const lacking =
        time > version + nameless ? 'a time that can be read' : nameless > 0 ? 'a package name' : 'a version';
      const hint = isManifest ? MANIFEST_HINT : time > 0 ? 'see --time-column' : contents.hint;
      const reason = `no row has ${lacking}: ${describeBadRow(this.firstBad.row)}${hint ? `; ${hint}` : ''}`;
      throw new DumpError(name, this.firstBad.line, reason);
    }
    if (isManifest && (isGate || this.#dump.request.isKept)) this.#addGaps([{ reason: MANIFEST_HINT }]);
  }
}
