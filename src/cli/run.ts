// What every command that reads dumps does around its job: progress, counting, warnings, the exit code.

import type { Dumps } from '../inputs/dumps.js';
import type { Template } from '../kernel/printer.js';
import { type Fields, layOutTable, type TableFormat } from '../output/templates.js';
import type { Job } from '../pipeline/job.js';
import { type Answer, runPipeline } from '../pipeline/pipeline.js';
import { Run as QueryRun } from '../queries/run.js';
import { messageOf } from '../source/errors.js';
import { closingLine } from './closing.js';
import type { Arguments } from './command.js';
import { readWorkersFlag } from './flags.js';
import { isWatched, say, stdout } from './output.js';
import { ProgressBar } from './progress.js';

export class Run extends QueryRun {
  readonly bar: ProgressBar;
  /** Whether rows are printed, and not just counted. */
  readonly prints: boolean;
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
  #count = 0;

  private constructor(args: Arguments, isCheck: boolean) {
    const bar = new ProgressBar();
    const isQuiet = args.has('quiet');
    const given = [
      ...args.operands,
      ...['data', 'accept', 'edges', 'project'].flatMap((flag) => args.all(flag)),
    ];
    super({
      workers: readWorkersFlag(args),
      onInvalid: args.get<'warn' | 'fail'>('on-invalid'),
      onProgress: isQuiet ? undefined : (progress) => bar.update(progress),
      onPhase: isQuiet ? undefined : (phase, done) => bar.showPhase(phase, done),
      isCheck,
      strict: args.has('strict'),
      allowUnchecked: args.has('allow-unchecked'),
      listUnchecked: args.has('list-unchecked'),
      exclude: args.all('exclude'),
      paths: args.operands.length > 1 ? given : [...given, '.'],
    });
    this.bar = bar;
    this.#args = args;
    this.prints = !args.has('count');
  }

  /** Whether rows name their file. A folder of projects turns it on. */
  get withFile(): boolean {
    return this.#args.has('with-file') || this.hasProjects;
  }

  /** Does the work, and gives the exit code. */
  static async of(
    args: Arguments,
    work: (run: Run) => Promise<void>,
    isCheck = args.get('fail-if') === 'any',
  ): Promise<number> {
    const run = new Run(args, isCheck);
    try {
      await work(run);
    } catch (error) {
      run.bar.stop();
      // A file that is read twice may have failed once already.
      for (const failure of run.failures) if (failure !== messageOf(error)) say(failure);
      throw error;
    }
    run.bar.stop();
    return run.#finish();
  }

  #finish(): number {
    const args = this.#args;
    if (!this.prints) stdout.write(`${this.#count}\n`);
    const isQuiet = args.has('quiet') || stdout.isClosed;
    const isFound = this.isFailing || args.get('fail-if') === (this.#count > 0 ? 'any' : 'none');
    const { warnings, errors } = this.conclude(isFound);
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
    return errors.length > 0 ? 2 : Number(isFound);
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
