// What every question does around its own work: it opens the inputs, and keeps account of what went unread.

import { readTarget, type Target } from '../advisories/target.js';
import type { AdvisoryOptions, AdvisorySet } from '../advisories/types.js';
import type { Request } from '../dumps/request.js';
import type { Dump } from '../inputs/dump.js';
import { Dumps, expandFolders } from '../inputs/dumps.js';
import { EVERY_PACKAGE } from '../npm/advisory.js';
import type { RunOptions } from '../pipeline/options.js';
import { Report } from '../pipeline/report.js';
import { type DeclaredProject, readDeclared } from '../projects/folders/declared.js';
import type { FolderSource } from '../projects/source.js';
import { DumpError, quoted } from '../source/errors.js';
import { refuseExcludesOutside } from '../source/exclude.js';
import type { NamedSource } from '../source/source.js';
import { listMentions, type Unread } from '../source/unread.js';
import { judgeRun, type Outcome, type Strictness } from './outcome.js';

export interface RunSettings extends RunOptions, Strictness {
  readonly exclude: readonly string[];
  /** Every path that the question was given, in any role. */
  readonly paths: readonly string[];
  /** Told of each phase of the work after reading, and how much of it is done, from 0 to 1. */
  readonly onPhase?: ((phase: string, done: number) => void) | undefined;
}

export class Run {
  readonly options: RunSettings;
  readonly report = new Report();
  /** Whether a folder of projects was among the inputs. */
  hasProjects = false;
  readonly #failures = new Map<string, DumpError | undefined>();
  readonly #advisories: AdvisorySet[] = [];
  /** The packages of the input that `mentions` names. */
  readonly #met = new Set<string>();

  constructor(options: RunSettings) {
    if (options.strict && options.allowUnchecked)
      throw new TypeError('give --strict or --allow-unchecked, not both');
    refuseExcludesOutside(options.exclude, options.paths);
    this.options = options;
  }

  readonly showPhase = (phase: string, done: number): void => this.options.onPhase?.(phase, done);

  /** The run goes on, but ends as an error with this message. */
  fail(message: string): void {
    this.#failures.set(message, undefined);
  }

  /** The same for a file that cannot be read. Any other error is thrown on. */
  failWith(error: unknown): void {
    if (!(error instanceof DumpError)) throw error;
    this.#failures.set(error.message, error);
  }

  get failures(): string[] {
    return [...this.#failures.keys()];
  }

  /** The first file that could not be read. */
  get firstError(): DumpError | undefined {
    return [...this.#failures.values()].find(Boolean);
  }

  /** Puts each folder's files in its place. */
  async expand(given: readonly NamedSource[], role?: 'edges'): Promise<FolderSource[]> {
    const { paths: except, exclude } = this.options;
    const { sources, isProjects, unread } = await expandFolders(given, { except, exclude, role });
    this.report.addUnread(unread);
    this.hasProjects ||= isProjects;
    return sources;
  }

  /** The package.json at a path, or those under it. */
  async readDeclared(path: string): Promise<DeclaredProject[]> {
    const unread: Unread[] = [];
    const onFailure = (error: DumpError): void => this.failWith(error);
    const projects = await readDeclared(path, { exclude: this.options.exclude, unread, onFailure });
    this.report.addUnread(unread);
    return projects;
  }

  /** Among many files, one that cannot be read does not hide the rows of the others. */
  open(sources: readonly FolderSource[], request: Request, onOpen?: (dump: Dump) => void): Dumps {
    const { onInvalid, signal } = this.options;
    const onFailure = onInvalid === 'fail' ? undefined : (error: DumpError): void => this.failWith(error);
    return new Dumps(sources, request, { signal, onOpen, onFailure });
  }

  /** Reads advisories that the input is checked against. The question must then tell `meet` of the packages in `mentions`. */
  async readAdvisories(target: Target | NamedSource, options: AdvisoryOptions): Promise<AdvisorySet> {
    const set = await readTarget(target, options);
    this.#advisories.push(set);
    for (const note of set.notes) this.report.note(note);
    return set;
  }

  /** The packages and scopes about which a part of the advisories that matters to this run went unread. */
  get mentions(): string[] {
    return this.#advisories.flatMap(({ unread, unreadable }) =>
      this.options.isCheck
        ? unread.flatMap(({ packages = [] }) => packages)
        : unreadable.flatMap(({ name }) => name?.toLowerCase() ?? []),
    );
  }

  meet(names: Iterable<string>): void {
    for (const name of names) this.#met.add(name);
  }

  /** Each unread part of the advisories, and those that mention a package of the input or could be about any. */
  #judgeAdvisories(): { unread: Unread[]; hiding: Unread[] } {
    const met = new Map(
      [...this.#met].flatMap((name) => listMentions(name).map((mention) => [mention, name])),
    );
    const hiding: Unread[] = [];
    const unread = this.#advisories
      .flatMap((set) => set.unread)
      .map((record) => {
        const name = met.get(record.packages?.find((mention) => met.has(mention)) ?? '');
        const told = name ? { ...record, reason: `${record.reason}; the input has ${quoted(name)}` } : record;
        if (name || record.packages === undefined) hiding.push(told);
        return told;
      });
    return { unread, hiding };
  }

  /** Outside a check too, an entry that was left out is an error if it could have had a hit. */
  #listLostEntries(): string[] {
    if (this.options.isCheck || this.options.allowUnchecked) return [];
    return this.#advisories
      .flatMap((set) => set.unreadable)
      .filter(({ name }) => name === undefined || this.#met.has(name))
      .map(({ name, message }) => (name ? `${message}; the input has ${quoted(name)}` : message));
  }

  /** Whether a finding could be about this package. */
  #makeIsSought(): (name: string) => boolean {
    let names: Set<string> | undefined;
    return (name) => {
      names ??= new Set(
        this.#advisories.flatMap((set) => set.advisories.map((each) => each.name.toLowerCase())),
      );
      return this.#advisories.length === 0 || names.has(EVERY_PACKAGE) || names.has(name.toLowerCase());
    };
  }

  /** `isFound` says that the answer itself fails a check. */
  conclude(isFound: boolean): Outcome {
    const { report } = this;
    const advisories = this.#judgeAdvisories();
    const account = {
      failures: [...this.failures, ...this.#listLostEntries()],
      notes: report.notes,
      empty: report.empty,
      unread: [...advisories.unread, ...report.unread],
      hiding: [...advisories.hiding, ...report.listHiding(this.#makeIsSought())],
      checked: [...report.files.keys()],
      roots: this.options.paths,
    };
    return judgeRun(account, this.options, isFound);
  }
}
