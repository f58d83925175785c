// Puts a question for the command: its rows go to standard output, its warnings to standard error, and its outcome
// becomes the exit code.

import type { AnswerPieces } from '../queries/rows/answer.js';
import { Run, type RunSettings } from '../queries/run.js';
import { counted, messageOf } from '../source/errors.js';
import { isWatched, say, stdout } from './output.js';
import { ProgressBar } from './progress.js';
import { onInterrupt } from './sources.js';

export class CommandRun extends Run {
  /** How many rows the answer has. */
  rows = 0;
  /** For the closing line: what its rows are called, or what to say in place of their count. */
  noun: string | undefined;
  outcome: string | undefined;
  /** In place of the whole closing line. It is said even where nobody watches. */
  summary: string | undefined;
  /** Whether the answer calls for exit code 1, in a command that has no `--fail-if`. */
  isFailing = false;
  readonly #bar: ProgressBar;

  private constructor(options: RunSettings, operands: readonly unknown[]) {
    const bar = new ProgressBar();
    const progress: RunSettings = {
      onProgress: (each) => bar.update(each),
      onPhase: (phase, done) => bar.showPhase(phase, done),
    };
    super({ ...options, ...(!options.quiet && progress), onInterrupt }, operands);
    this.#bar = bar;
  }

  /** Does the work, and gives the exit code. */
  static async of(
    options: RunSettings,
    operands: readonly unknown[],
    work: (run: CommandRun) => Promise<void>,
  ): Promise<number> {
    const run = new CommandRun(options, operands);
    try {
      await work(run);
    } catch (error) {
      run.#bar.stop();
      // A file that is read twice may have failed once already.
      for (const failure of run.failures) if (failure !== messageOf(error)) say(failure);
      throw error;
    } finally {
      run.close();
    }
    run.#bar.stop();
    return run.#finish();
  }

  /** The same for a question that gives rows. */
  static print(
    options: RunSettings,
    operands: readonly unknown[],
    noun: string | undefined,
    ask: (run: Run) => AnswerPieces,
  ): Promise<number> {
    return CommandRun.of(options, operands, async (run) => {
      run.noun = noun;
      for await (const { bytes, count } of ask(run)) if (!run.write(bytes, count)) break;
    });
  }

  /** Prints what stands for `rows` rows. Returns whether there is any point in going on. */
  write(data: Uint8Array | string, rows: number): boolean {
    const { count, strict, failIf } = this.options;
    this.rows += rows;
    if (!count && data.length > 0) {
      if (this.rows > 0) this.#bar.yieldToOutput();
      stdout.write(data);
    }
    // With the reader gone, a gate may still be waiting for its outcome.
    return !stdout.isClosed || strict === true || (this.rows === 0 && failIf !== undefined);
  }

  stopProgress(): void {
    this.#bar.stop();
  }

  #describe(): string {
    const { report, against } = this;
    const others = report.total('others');
    const found = this.outcome ?? (this.noun && `${this.noun}: ${this.rows}`);
    return [
      `read ${counted(report.total('rows'), 'row')} in ${counted(report.files.size, 'file')}`,
      against ? `, against ${against}` : '',
      others > 0 ? `, and left out ${others} of other ecosystems` : '',
      found ? `; ${found}` : '',
    ].join('');
  }

  #finish(): number {
    const { count, quiet, failIf } = this.options;
    if (count) stdout.write(`${this.rows}\n`);
    const isQuiet = quiet || stdout.isClosed;
    const isFound = this.isFailing || failIf === (this.rows > 0 ? 'any' : 'none');
    const { warnings, errors } = this.conclude(isFound);
    for (const warning of isQuiet ? [] : warnings) say(`warning: ${warning}`);
    for (const error of errors) say(error);
    if (!isQuiet && this.summary) say(this.summary);
    else if (!isQuiet && this.report.files.size > 0 && isWatched()) say(this.#describe());
    return errors.length > 0 ? 2 : Number(isFound);
  }
}
