import { UsageError } from '../queries/arguments.js';
import { RangeSyntaxError } from '../range/refusal.js';
import { messageOf, printable, quoted } from '../source/errors.js';
import { Arguments, type Command } from './command.js';
import { affectedCommand } from './commands/affected.js';
import { auditCommand } from './commands/audit.js';
import { dependentsCommand } from './commands/dependents.js';
import { explainCommand } from './commands/explain.js';
import { fetchCommand } from './commands/fetch.js';
import { filterCommand } from './commands/filter.js';
import { indexCommand } from './commands/index.js';
import { inspectCommand } from './commands/inspect.js';
import { reachCommand } from './commands/reach.js';
import { resolveCommand } from './commands/resolve.js';
import { treeCommand } from './commands/tree.js';
import { commandHelp, mainHelp } from './help.js';
import { say, stdout } from './output.js';
import { readOwnVersion } from './version.js';

const COMMANDS: readonly Command[] = [
  filterCommand,
  auditCommand,
  affectedCommand,
  resolveCommand,
  dependentsCommand,
  reachCommand,
  treeCommand,
  fetchCommand,
  indexCommand,
  inspectCommand,
  explainCommand,
];
const EXIT_ERROR = 2;
/** How much of a long range is shown on each side of its fault. */
const EXCERPT_REACH = 60;

const findCommand = (name: string | undefined): Command | undefined =>
  COMMANDS.find((command) => command.name === name);

function print(text: string): number {
  stdout.write(text);
  return 0;
}

async function main([name, ...rest]: string[]): Promise<number> {
  if (name === '--version' || name === '-V') return print(`${readOwnVersion()}\n`);
  if (name === '--help' || name === '-h' || name === 'help') {
    const topic = findCommand(rest[0]);
    return print(topic ? commandHelp(topic) : mainHelp(COMMANDS));
  }
  const command = findCommand(name);
  if (command === undefined) {
    const problem = name === undefined ? 'missing COMMAND' : `unknown command ${quoted(name)}`;
    throw new UsageError(`${problem}; expected ${COMMANDS.map((each) => each.name).join(', ')}`);
  }
  const args = new Arguments(rest, { ...command.flags, help: { short: 'h', help: '' } });
  return args.options<{ help?: true }>().help ? print(commandHelp(command)) : command.run(args);
}

function formatExcerpt({ input, offset }: RangeSyntaxError): string {
  if (typeof input !== 'string') return '';
  const before = printable(input.slice(Math.max(offset - EXCERPT_REACH, 0), offset));
  return `\n  ${before}${printable(input.slice(offset, offset + EXCERPT_REACH))}\n  ${' '.repeat(before.length)}^`;
}

function describe(error: unknown, commandName: string | undefined): string {
  const message = printable(messageOf(error));
  if (error instanceof UsageError)
    return `${message}\nTry 'semsieve ${findCommand(commandName) ? `${commandName} ` : ''}--help'.`;
  const fault = error instanceof Error && error.cause instanceof RangeSyntaxError ? error.cause : error;
  return fault instanceof RangeSyntaxError ? message + formatExcerpt(fault) : message;
}

const argv = process.argv.slice(2);
// Until the job has ended well, any way out is an error.
process.exitCode = EXIT_ERROR;
main(argv)
  .catch((error: unknown) => {
    say(describe(error, argv[0]));
    return EXIT_ERROR;
  })
  // Every write has been taken by now, and an input that is still open must not keep the process.
  .then((code) => process.exit(code));
