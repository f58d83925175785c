// What a run has read, and what it has not.

import type { Dump } from '../inputs/dump.js';
import { DumpError, printable, quoted } from '../source/errors.js';
import type { Notice } from '../source/notice.js';
import { type BadKind, type BadRow, BadRows, describeBadRow, noBadRows, totalOf } from './bad-rows.js';
import type { Result } from './processor.js';

export class Report {
  readonly badRows = new BadRows();
  /** The rows read from each file, and those of other ecosystems. A file that is read twice counts for its last pass. */
  readonly files = new Map<string, { rows: number; others: number; records: number; bad: number }>();
  readonly #notices = new Map<string, Notice>();

  /** One that has been given before is not kept again. */
  notice(notice: Notice): void {
    this.#notices.set(notice.message, notice);
  }

  /** Every warning, with the one about bad rows last. */
  get notices(): Notice[] {
    const message = this.badRows.warning;
    return [...this.#notices.values(), ...(message === undefined ? [] : [{ message, isUnread: true }])];
  }

  /** The files that have no record at all. A lockfile with no packages is not one. */
  get emptyFiles(): string[] {
    return [...this.files].filter(([, { records }]) => records === 0).map(([file]) => file);
  }

  total(what: 'rows' | 'others'): number {
    return [...this.files.values()].reduce((sum, counts) => sum + counts[what], 0);
  }
}

const MANIFEST_HINT =
  "this is a package.json, which has only the project's own version; give its lockfile to check what it installs";

/** Adds up one dump's results, and judges at its end whether it was understood. */
export class FileReport {
  rows = 0;
  carriers = 0;
  firstBad: { row: BadRow; line: number | undefined } | undefined;
  readonly #dump: Dump;
  readonly #report: Report;
  readonly #bad = noBadRows();
  readonly #views = new Set<string>();
  #others = 0;
  #records = 0;
  #manifests = 0;
  #answers = 0;

  constructor(dump: Dump, report: Report) {
    const { contents } = dump;
    this.#dump = dump;
    this.#report = report;
    if (contents.kind === 'parts') this.#others = contents.others ?? 0;
    if (contents.kind === 'parts' && contents.isInventory) this.#records = 1;
    // An index has been understood even if the question selects none of its rows.
    if (contents.kind === 'parts' && contents.index && contents.hasRows) this.#records = this.carriers = 1;
    for (const notice of contents.notices ?? []) this.#notice(notice.message, notice.isUnread);
  }

  #notice(message: string, isUnread: boolean): void {
    this.#report.notice({ message: `${printable(this.#dump.name)}: ${message}`, isUnread });
  }

  #addView(name: string): void {
    const { subject } = this.#dump.request;
    if (subject === 'edges' || subject === 'everything') {
      this.#notice(
        "this is what `npm view` prints, which has the dependencies of only one version in each item; for all of them, give the package's document",
        true,
      );
    } else if (this.#views.has(name) && subject === 'versions') {
      this.#notice(
        `each item lists every version of ${quoted(name)} again, so rows are repeated; for just the matches, ask \`npm view NAME@RANGE name version --json\``,
        false,
      );
    }
    this.#views.add(name);
  }

  /** `line` is the one on which the result starts. */
  add(result: Result, line: number): void {
    const { contents, name } = this.#dump;
    const lineOf = (row: BadRow): number | undefined =>
      contents.kind === 'parts' && contents.lineOf
        ? contents.lineOf(row.version || row.name)
        : line + row.line;
    const [example] = result.examples;
    if (example) this.firstBad ??= { row: example, line: lineOf(example) };
    this.#report.badRows.add(result.bad, result.examples, name, lineOf);
    for (const kind of Object.keys(this.#bad) as BadKind[]) this.#bad[kind] += result.bad[kind];
    for (const notice of result.notices) this.#notice(notice.message, notice.isUnread);
    for (const view of result.views) this.#addView(view);
    this.rows += result.rows;
    this.carriers += result.carriers;
    this.#others += result.others;
    this.#records += result.records;
    this.#manifests += result.manifests;
    this.#answers += result.output.count;
  }

  /** For a dump that a job has answered without going through its rows. */
  addUnseen(rows: number): void {
    this.rows += rows;
  }

  /** Throws if the dump has rows, and none of them could be read. `isGate` is for a job that checks what is installed. */
  finish(isGate: boolean): void {
    const { name, contents } = this.#dump;
    const { version, nameless, time } = this.#bad;
    const isManifest = this.#records === 1 && this.#manifests === 1;
    this.#report.files.set(name, {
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
    if (this.firstBad && isUnread && !(contents.kind === 'parts' && contents.isInventory)) {
      const lacking =
        time > version + nameless ? 'a time that can be read' : nameless > 0 ? 'a package name' : 'a version';
      const hint = isManifest ? MANIFEST_HINT : time > 0 ? 'see --time-column' : contents.hint;
      const reason = `no row has ${lacking}: ${describeBadRow(this.firstBad.row)}${hint ? `; ${hint}` : ''}`;
      throw new DumpError(name, this.firstBad.line, reason);
    }
    if (isGate && isManifest) this.#notice(MANIFEST_HINT, true);
  }
}
