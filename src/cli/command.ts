// What a command is, and how its arguments are read. The parser is Node's own, since loading one from
// npm takes longer than filtering a small file.

import { parseArgs } from 'node:util';
import { toCamelCase } from '../output/templates.js';
import { readChoices, UsageError } from '../queries/arguments.js';
import type { RunSettings } from '../queries/run.js';
import { codeOf, messageOf } from '../source/errors.js';
import type { NamedSource } from '../source/source.js';
import { toInput } from './sources.js';

export interface Flag {
  readonly short?: string;
  /** What the flag takes, as help shows it. A flag that takes nothing is a switch. */
  readonly value?: string;
  readonly choices?: readonly string[];
  /** By default the last value counts. `words` may also have commas between them, and a `file` may be `-`. */
  readonly repeats?: 'values' | 'words' | 'files';
  readonly help: string;
}

export type Flags = Readonly<Record<string, Flag>>;

export interface Command {
  readonly name: string;
  /** As help shows them. */
  readonly operands: string;
  readonly summary: string;
  readonly flags: Flags;
  readonly examples: readonly string[];
  /** Gives the exit code. */
  run(args: Arguments): Promise<number>;
}

function toOption({ repeats, value }: Flag, values: string[]): unknown {
  if (repeats === 'words') return values.flatMap((list) => list.split(',').map((word) => word.trim()));
  if (repeats === 'files') return values.map(toInput);
  return repeats ? values : value ? values.at(-1) : true;
}

export class Arguments {
  readonly operands: readonly string[];
  readonly #options: Record<string, unknown> = {};

  constructor(args: string[], flags: Flags) {
    let given: Record<string, (string | boolean)[] | undefined>;
    const options = Object.fromEntries(
      Object.entries(flags).map(([name, { short, value }]) => [
        name,
        { type: value ? 'string' : 'boolean', multiple: true, ...(short && { short }) } as const,
      ]),
    );
    try {
      const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
      this.operands = positionals;
      given = values;
    } catch (error) {
      if (!codeOf(error)?.startsWith('ERR_PARSE_ARGS')) throw error;
      throw new UsageError(
        messageOf(error)
          .replace(
            /^Option '(.*?)' argument is ambiguous/,
            '$1 needs a value; write one that starts with - after =',
          )
          .split(/\.\s/)[0]
          .replace(/^\w/, (letter) => letter.toLowerCase()),
      );
    }
    for (const [name, values = []] of Object.entries(given)) {
      const option = toOption(flags[name], values.map(String));
      const { choices } = flags[name];
      if (choices) readChoices(name, option as string | string[], choices);
      this.#options[toCamelCase(name)] = option;
    }
  }

  /** The flags in camel case, as the library takes them. A question checks their values. */
  options<Options extends object>(): Options & RunSettings {
    return this.#options as Options & RunSettings;
  }

  /** The operands from `first` on, or with none standard input. */
  inputs(first: number): (string | NamedSource)[] {
    return (this.operands.length > first ? this.operands.slice(first) : ['-']).map(toInput);
  }

  /** The index that `--to` names. */
  requireDestination(): string {
    const { to } = this.options<{ to?: string }>();
    if (!to || to === '-') throw new UsageError('give the file to write, as in --to registry.sieve');
    return to;
  }

  /** The first operand, which the command cannot do without. */
  require(what: string): string {
    if (this.operands.length === 0) throw new UsageError(`missing ${what}`);
    return this.operands[0];
  }
}
