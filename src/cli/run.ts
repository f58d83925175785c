// What every command that reads dumps does around its job: progress, counting, warnings, the exit code.

import type { Request } from '../dumps/request.js';
import type { Dump } from '../inputs/dump.js';
import { Dumps, expandFolders } from '../inputs/dumps.js';
import type { Template } from '../kernel/printer.js';
import { type Fields, layOutTable, type TableFormat } from '../output/templates.js';
import type { Job } from '../pipeline/job.js';
import type { RunOptions } from '../pipeline/options.js';
import { type Answer, runPipeline } from '../pipeline/pipeline.js';
import { Report } from '../pipeline/report.js';
import { type DeclaredProject, readDeclared } from '../projects/folders/declared.js';
import type { FolderSource } from '../projects/source.js';
import { DumpError, messageOf } from '../source/errors.js';
import type { NamedSource } from '../source/source.js';
import type { Unread } from '../source/unread.js';
import { closingLine, listComplaints } from './closing.js';
import type { Arguments } from './command.js';
import { readWorkersFlag } from './flags.js';
import { isWatched, say, stdout } from './output.js';
import { ProgressBar } from './progress.js';

export class Run {
  readonly options: RunOptions;
  readonly report = new Report();
  readonly bar = new ProgressBar();
  /** Whether rows are printed, and not just counted. */
  readonly prints: boolean;
  /** Whether rows name their file. A folder of projects turns it on. */
  withFile: boolean;
  /** For the closing line: what the rows were checked against, and what a row of the answer is called. */
  against: string | undefined;
  noun: readonly [one: string, many: string] | undefined = ['match', 'matches'];
  /** In place of the count of rows. */
  outcome: string | undefined;
  /** In place of the whole closing line. It is said even where nobody watches. */
  summary: string | undefined;
  /** Whether the answer calls for exit code 1, in a command that has no `--fail-if`. */
  isFailing = false;
  readonly #args: Arguments;
  readonly #failures = new Set<string>();
  #count = 0;

  private constructor(args: Arguments) {
    this.#args = args;
    this.prints = !args.has('count');
    this.withFile = args.has('with-file');
    this.options = {
      workers: readWorkersFlag(args),
      onInvalid: args.get<'warn' | 'fail'>('on-invalid'),
      onProgress: args.has('quiet') ? undefined : (progress) => this.bar.update(progress),
    };
  }

  /** Does the work, and gives the exit code. */
  static async of(args: Arguments, work: (run: Run) => Promise<void>): Promise<number> {
    const run = new Run(args);
    try {
      await work(run);
    } catch (error) {
      // A file that is read twice may have failed once already.
      run.#failures.delete(messageOf(error));
      throw error;
    } finally {
      run.bar.stop();
      for (const failure of run.#failures) say(failure);
    }
    return run.#finish();
  }

  #finish(): number {
    const args = this.#args;
    if (!this.prints) stdout.write(`${this.#count}\n`);
    const isQuiet = args.has('quiet') || stdout.isClosed;
    const { warnings, errors } = listComplaints(this.report, args.has('strict'), args.has('fail-if'));
    for (const warning of isQuiet ? [] : warnings) say(`warning: ${warning}`);
    for (const error of errors) say(error);
    if (!isQuiet && this.summary) say(this.summary);
    else if (!isQuiet && this.report.files.size > 0 && isWatched())
      say(
        closingLine(
          this.report,
          this.against,
          this.outcome ?? (this.noun && `${this.noun[1]}: ${this.#count}`),
        ),
      );
    if (errors.length > 0 || this.#failures.size > 0) return 2;
    return this.isFailing || args.get('fail-if') === (this.#count > 0 ? 'any' : 'none') ? 1 : 0;
  }

  /** Shows a phase of the work that comes after reading, and how much of it is done, from 0 to 1. */
  readonly showPhase = (phase: string, done: number): void => {
    if (this.options.onProgress) this.bar.showPhase(phase, done);
  };

  /** The run goes on, but ends with this message and exit code 2. */
  fail(message: string): void {
    this.#failures.add(message);
  }

  get failures(): string[] {
    return [...this.#failures];
  }

  /** The same for a file that cannot be read. Any other error is thrown on. */
  failWith(error: unknown): void {
    if (!(error instanceof DumpError)) throw error;
    this.fail(error.message);
  }

  /** Puts each folder's files in its place. */
  async expand(given: readonly NamedSource[], role?: 'edges'): Promise<FolderSource[]> {
    const args = this.#args;
    const except = [...args.operands, ...args.all('data'), ...args.all('accept')];
    const { sources, isProjects, unread } = await expandFolders(given, {
      except,
      exclude: args.all('exclude'),
      role,
    });
    this.report.addUnread(unread);
    this.withFile ||= isProjects;
    return sources;
  }

  /** The package.json at a path, or those under it. */
  async readDeclared(path: string): Promise<DeclaredProject[]> {
    const unread: Unread[] = [];
    const onFailure = (error: DumpError): void => this.failWith(error);
    const projects = await readDeclared(path, { exclude: this.#args.all('exclude'), unread, onFailure });
    this.report.addUnread(unread);
    return projects;
  }

  /** Among many files, one that cannot be read does not hide the rows of the others. */
  open(sources: readonly FolderSource[], request: Request, onOpen?: (dump: Dump) => void): Dumps {
    const goesOn = this.options.onInvalid !== 'fail';
    return new Dumps(sources, request, {
      onOpen,
      onFailure: goesOn ? (error) => this.failWith(error) : undefined,
    });
  }

  /** Prints what stands for `rows` rows; a header stands for none. Returns whether there is any point in going on. */
  write(data: Uint8Array | string, rows: number): boolean {
    this.#count += rows;
    if (this.prints && data.length > 0) {
      if (rows > 0) this.bar.yieldToOutput();
      stdout.write(data);
    }
    // With the reader gone, a gate may still be waiting for its outcome.
    const isWaiting = this.#args.has('strict') || (this.#count === 0 && this.#args.has('fail-if'));
    return !stdout.isClosed || isWaiting;
  }

  /** Prints what stands for rows that have been counted already, and stops when nobody reads it. */
  writeAll(pieces: Iterable<Uint8Array | string>): void {
    for (const piece of pieces) if (!this.write(piece, 0)) return;
  }

  /** Runs a job and prints its rows. `before` sees each answer first. */
  async pipe<Settings, Extra>(
    job: Job<Settings, Extra>,
    settings: Settings,
    dumps: Dumps,
    before?: (answer: Answer<Extra>) => void,
  ): Promise<void> {
    for await (const answer of runPipeline(job, settings, dumps, this.options, this.report)) {
      before?.(answer);
      if (!this.write(answer.bytes, answer.count)) break;
    }
  }

  /** Prints a table's header, and gives the template for its rows. `lines` is TSV with no header. */
  beginTable(ownFields: Fields): Template | undefined {
    if (!this.prints) return undefined;
    const fields: Fields = this.withFile ? [['file', 'file'], ...ownFields] : ownFields;
    const table = layOutTable(fields, this.#args.get<TableFormat>('output') ?? 'tsv');
    this.write(table.header, 0);
    return table;
  }
}
