// Puts a question for the library: its rows become objects, its warnings go to the caller, and it throws where the
// command would exit 2.

import { readText } from '../kernel/text.js';
import { readObjects } from '../output/objects.js';
import { toCamelCase } from '../output/templates.js';
import type { DumpOptions, RowOptions } from './options.js';
import type { AnswerPieces } from './rows/answer.js';
import { Run, type RunSettings } from './run.js';

/** A flag in a message, unless it stands in a quotation from a file or in a command to run. */
const FLAG = /"(?:[^"\\]|\\.)*"|`[^`]*`|(?<=^|[\s(])--([a-z][a-z-]*)/g;

const nameOptions = (message: string): string =>
  message.replace(FLAG, (text, flag?: string) => (flag ? `\`${toCamelCase(flag)}\`` : text));

function reword(error: unknown): unknown {
  if (error instanceof Error && error.message !== nameOptions(error.message)) {
    error.stack &&= nameOptions(error.stack);
    error.message = nameOptions(error.message);
  }
  return error;
}

function conclude(run: Run, { onWarning }: DumpOptions, isFound: boolean): void {
  const { warnings, errors } = run.conclude(isFound);
  for (const message of warnings.map(nameOptions)) {
    if (onWarning) onWarning(message);
    else process.emitWarning(message, 'SemsieveWarning');
  }
  const message = errors.join('\n');
  if (errors.length > 0)
    throw run.firstError ? Object.assign(run.firstError, { message }) : new Error(message);
}

/** `operands` are the question's sources. `isFound` says whether its answer fails a check. */
export async function call<Result>(
  options: RunSettings,
  operands: readonly unknown[],
  ask: (run: Run) => Promise<Result>,
  isFound: (result: Result) => boolean = () => false,
): Promise<Result> {
  let run: Run | undefined;
  try {
    run = new Run(options, operands);
    const result = await ask(run);
    conclude(run, options, isFound(result));
    return result;
  } catch (error) {
    throw reword(error);
  } finally {
    run?.close();
  }
}

/** Leaving the loop early frees the threads and closes the sources. */
export async function* stream<Row>(
  options: RowOptions,
  operands: readonly unknown[],
  ask: (run: Run) => AnswerPieces,
): AsyncGenerator<Row[]> {
  let run: Run | undefined;
  let isFound = false;
  let keys: string[] = [];
  try {
    run = new Run({ ...options, output: 'objects', count: false }, operands);
    for await (const { bytes } of ask(run)) {
      if (bytes.length === 0) continue;
      if (typeof bytes === 'string') {
        keys = JSON.parse(bytes) as string[];
        continue;
      }
      isFound = true;
      yield readObjects(readText(bytes), keys) as Row[];
    }
    conclude(run, options, isFound);
  } catch (error) {
    throw reword(error);
  } finally {
    run?.close();
  }
}
