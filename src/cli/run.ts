// What every command that reads dumps does around its job: progress, counting, warnings, the exit code.

import type { Request } from '../dumps/request.js';
import type { Dump } from '../inputs/dump.js';
import { Dumps, expandFolders } from '../inputs/dumps.js';
import type { FolderSource } from '../inputs/folder.js';
import type { Template } from '../kernel/printer.js';
import { type Fields, jsonTemplate, tableHeader, tableTemplate } from '../output/templates.js';
import type { Job } from '../pipeline/job.js';
import type { RunOptions } from '../pipeline/options.js';
import { type Answer, runPipeline } from '../pipeline/pipeline.js';
import { Report } from '../pipeline/report.js';
import { DumpError, messageOf } from '../source/errors.js';
import type { NamedSource } from '../source/source.js';
import { closingLine, complaintsOf } from './closing.js';
import type { Arguments } from './command.js';
import { workersOf } from './flags.js';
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
  readonly #args: Arguments;
  readonly #failures = new Set<string>();
  #count = 0;

  private constructor(args: Arguments) {
    this.#args = args;
    this.prints = !args.has('count');
    this.withFile = args.has('with-file');
    this.options = {
      workers: workersOf(args),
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
    const { warnings, errors } = complaintsOf(this.report, args.has('strict'), args.has('fail-if'));
    for (const warning of isQuiet ? [] : warnings) say(`warning: ${warning}`);
    for (const error of errors) say(error);
    if (!isQuiet && isWatched())
      say(
        closingLine(
          this.report,
          this.against,
          this.outcome ?? (this.noun && `${this.noun[1]}: ${this.#count}`),
        ),
      );
    if (errors.length > 0 || this.#failures.size > 0) return 2;
    return args.get('fail-if') === (this.#count > 0 ? 'any' : 'none') ? 1 : 0;
  }

  /** Shows a phase of the work that comes after reading, and how much of it is done, from 0 to 1. */
  readonly showPhase = (phase: string, done: number): void => {
    if (this.options.onProgress) this.bar.showPhase(phase, done);
  };

  /** Something that the user should know, and that does not mean that input went unread. It is said at the end. */
  warn(message: string): void {
    this.report.notice({ message, isUnread: false });
  }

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
  expand(given: readonly NamedSource[]): FolderSource[] {
    const { sources, isProjects, notices } = expandFolders(given, this.#args.operands);
    for (const notice of notices) this.report.notice(notice);
    this.withFile ||= isProjects;
    return sources;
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
    const output = this.#args.get('output') ?? 'tsv';
    if (output === 'ndjson') return jsonTemplate(fields);
    const format = output === 'csv' ? 'csv' : 'tsv';
    if (output !== 'lines') this.write(tableHeader(fields, format), 0);
    return tableTemplate(fields, format);
  }
}
