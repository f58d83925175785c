// What every question does around its own work: it opens the inputs, and keeps account of what went unread.

import { isAdvisories, readTarget } from '../advisories/target.js';
import type { AdvisoryOptions, AdvisorySet } from '../advisories/types.js';
import { FORMATS } from '../dumps/options.js';
import type { Request } from '../dumps/request.js';
import type { DumpsOptions } from '../inputs/dumps.js';
import { Dumps, expandFolders } from '../inputs/dumps.js';
import type { Advisory } from '../npm/advisory.js';
import { EVERY_PACKAGE } from '../npm/advisory.js';
import type { TableFormat } from '../output/templates.js';
import type { Job } from '../pipeline/job.js';
import type { DumpOutput } from '../pipeline/pipeline.js';
import { runPipeline } from '../pipeline/pipeline.js';
import { ReadingReport } from '../pipeline/report.js';
import { type DeclaredProject, readDeclared } from '../projects/folders/declared.js';
import type { FolderSource } from '../projects/source.js';
import { counted, DumpError, quoted } from '../source/errors.js';
import { refuseExcludesOutside } from '../source/exclude.js';
import type { NamedSource } from '../source/source.js';
import { nameSource } from '../source/source.js';
import type { Source } from '../source/types.js';
import { listMentions, type Unread } from '../source/unread.js';
import { listOf, readChoices, readCount, UsageError } from './arguments.js';
import type { AdvisoryColumns, FilterOptions, RowOptions, Target } from './options.js';
import { judgeRun, type Outcome } from './outcome.js';

/** The command also has standard input, which needs a name. */
type Input = Source | NamedSource;
export type Inputs = Input | readonly Input[];
export type TargetInput = Target | NamedSource;

export const nameInputs = (inputs: Inputs | undefined): NamedSource[] => listOf(inputs).map(nameSource);

/** A list may hold several targets, or be one: the advisories themselves. */
function listTargets(targets: TargetInput | readonly TargetInput[] | undefined): TargetInput[] {
  const isOne = Array.isArray(targets) && typeof targets[0] === 'object' && 'range' in targets[0];
  return isOne ? [targets as TargetInput] : listOf(targets);
}

/** What a report calls its target. */
export const nameTarget = (target: TargetInput): string =>
  isAdvisories(target) ? 'advisories' : nameSource(target).name;

/** A question's options, with what only the command or the library sets. */
export interface RunSettings extends RowOptions {
  /** `objects` is JSON for the library. Each question knows which of the formats it has. */
  readonly output?: TableFormat | 'packuments' | 'html' | 'text' | 'sarif';
  /** Whether rows are only counted. */
  readonly count?: boolean;
  readonly quiet?: boolean;
  /** Told of each phase of the work after reading, and how much of it is done, from 0 to 1. */
  readonly onPhase?: (phase: string, done: number) => void;
  /** Given a function that removes a temporary file, for a process that is about to end. */
  readonly onInterrupt?: (remove: () => void) => void;
}

const MAX_WORKERS = 256;
/** The options that may name files or folders. */
const PATH_OPTIONS = ['edges', 'project', 'data', 'accept', 'advisories', 'packages', 'ranges', 'deny'];

export class Run {
  readonly options: RunSettings;
  readonly report = new ReadingReport();
  /** What the input was checked against, in words. */
  against: string | undefined;
  /** Whether a row of the answer could be about this package. By default, whether an advisory names it. */
  isSought: ((name: string) => boolean) | undefined;
  /** Every path that the question was given, in any role. */
  readonly #paths: readonly string[];
  readonly #exclude: readonly string[];
  readonly #cleanUps: (() => void)[] = [];
  #hasProjects = false;
  readonly #failures = new Map<string, DumpError | undefined>();
  readonly #advisories: AdvisorySet[] = [];
  /** The packages of the input that `mentions` names. */
  readonly #met = new Set<string>();

  /** `operands` are the sources that the question is given besides those in its options. */
  constructor(options: RunSettings, operands: readonly unknown[] = []) {
    if (options.strict && options.allowUnchecked)
      throw new UsageError('give --strict or --allow-unchecked, not both');
    readChoices('on-invalid', options.onInvalid, ['warn', 'fail']);
    readChoices('format', options.format, FORMATS);
    const [failIf] = readChoices('fail-if', options.failIf, ['any', 'none']);
    const workers = readCount('workers', options.workers, MAX_WORKERS);
    this.options = { isCheck: failIf === 'any', ...options, workers };
    const named = Object.entries(options).flatMap(([option, value]) =>
      PATH_OPTIONS.includes(option) ? value : [],
    );
    this.#paths = [...operands.flat(), ...named].flatMap((each) =>
      each instanceof URL ? nameSource(each).name : typeof each === 'string' ? each : [],
    );
    this.#exclude = listOf(options.exclude);
    refuseExcludesOutside(this.#exclude, this.#paths);
  }

  /** Whether rows name their file. A folder of projects turns it on. */
  get withFile(): boolean {
    return Boolean(this.options.withFile) || this.#hasProjects;
  }

  onClose(cleanUp: () => void): void {
    this.#cleanUps.push(cleanUp);
  }

  /** Closes what is still open, however the run has ended. */
  close(): void {
    for (const cleanUp of this.#cleanUps.splice(0).reverse()) cleanUp();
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
  async expand(given: Inputs | undefined, role?: 'edges'): Promise<FolderSource[]> {
    const options = { except: this.#paths, exclude: this.#exclude, role };
    const named = nameInputs(given);
    // As with an empty folder, a pattern that matched no file must not pass for an all-clear.
    if (this.options.isCheck && role === undefined && named.length === 0)
      this.report.addUnread([{ source: undefined, reason: 'the list of sources is empty' }]);
    const { sources, isProjects, unread } = await expandFolders(named, options);
    this.report.addUnread(unread);
    this.#hasProjects ||= isProjects;
    return sources;
  }

  /** The package.json at a path, or those under it. */
  async readDeclared(path: string): Promise<DeclaredProject[]> {
    const unread: Unread[] = [];
    const onFailure = (error: DumpError): void => this.failWith(error);
    const projects = await readDeclared(path, { exclude: this.#exclude, unread, onFailure });
    this.report.addUnread(unread);
    return projects;
  }

  /** Among many files, one that cannot be read does not hide the rows of the others. */
  open(
    sources: readonly FolderSource[],
    request: Request,
    more: Pick<DumpsOptions, 'onOpen' | 'shard'> = {},
  ): Dumps {
    const { onInvalid, signal } = this.options;
    const onFailure = onInvalid === 'fail' ? undefined : (error: DumpError): void => this.failWith(error);
    const dumps = new Dumps(sources, request, { signal, onFailure, ...more });
    this.onClose(() => dumps.close());
    return dumps;
  }

  pipe<Settings, Extra>(
    job: Job<Settings, Extra>,
    settings: Settings,
    dumps: Dumps,
  ): AsyncGenerator<DumpOutput<Extra>> {
    return runPipeline(job, settings, dumps, this.options, this.report);
  }

  /** Reads advisories that the input is checked against. The question must then tell `meet` of the packages in `mentions`. */
  async readAdvisories(
    target: TargetInput,
    columns: AdvisoryColumns & Pick<AdvisoryOptions, 'idsNameFile'>,
    describes = false,
  ): Promise<AdvisorySet> {
    const set = await readTarget(target, {
      nameColumn: columns.advisoryNameColumn?.toString(),
      rangeColumn: columns.advisoryRangeColumn?.toString(),
      idColumn: columns.advisoryIdColumn?.toString(),
      idsNameFile: columns.idsNameFile,
      describes,
    });
    this.#advisories.push(set);
    const ids = new Set(this.#advisories.flatMap(({ advisories }) => advisories.map(({ id }) => id)));
    this.against = counted(ids.size, 'advisory', 'advisories');
    if (set.others > 0) this.against += ` (and ${set.others} of other ecosystems, left out)`;
    return set;
  }

  /** All the advisories of `--deny`, or undefined if it was not given. */
  async readDenied(options: Pick<FilterOptions, 'deny'> & AdvisoryColumns): Promise<Advisory[] | undefined> {
    const lists: Advisory[][] = [];
    for (const target of listTargets(options.deny))
      lists.push((await this.readAdvisories(target, options)).advisories);
    return lists.length > 0 ? lists.flat() : undefined;
  }

  /** The packages and scopes about which a part of the advisories that matters to this run went unread. */
  get mentions(): string[] {
    return this.#advisories.flatMap(({ unread, unreadable }) =>
      this.options.isCheck
        ? unread.flatMap(({ packages = [] }) => packages)
        : [...unreadable.map(({ name }) => name), ...unread.map(({ spelling }) => spelling)].flatMap(
            (name) => name?.toLowerCase() ?? [],
          ),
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
      .filter(({ spelling }) => spelling === undefined || !this.#met.has(spelling))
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
      hiding: [...advisories.hiding, ...report.listHiding(this.isSought ?? this.#makeIsSought())],
      checked: [...report.files.keys()],
      roots: this.#paths,
    };
    return judgeRun(account, this.options, isFound);
  }
}
