import type { Command } from './command.js';

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows
    .map(
      ([left, right]) => `  ${left.padEnd(width)}  ${right.replaceAll('\n', `\n${' '.repeat(width + 4)}`)}\n`,
    )
    .join('');
}

const examplesOf = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((line) => `  ${line}\n`).join('')}`;

export function commandHelp({ name, operands, summary, flags, examples }: Command): string {
  const rows = Object.entries(flags).map(([flag, { short, value, choices, help }]): [string, string] => [
    `${short ? `-${short},` : '   '} --${flag}${value ? ` ${value}` : ''}`,
    choices ? `${help}\n${choices.join(', ')}` : help,
  ]);
  return `Usage: semsieve ${name} ${operands} [options]\n\nPrints ${summary}.\n\nOptions:\n${columns(rows)}${examplesOf(examples)}`;
}

export function mainHelp(commands: readonly Command[]): string {
  return `Usage: semsieve COMMAND [options]

npm's semver ranges, matched against whole registry dumps.

Commands:
${columns(commands.map(({ name, operands, summary }) => [`${name} ${operands}`, summary]))}
A FILE may be a list, CSV, TSV, JSON, package documents or a lockfile, gzipped or not.
With no FILE, or with -, standard input is read.
Exit codes: 0 the job ran, 1 the outcome that --fail-if names, 2 an error.

Options:
${columns([
  ['-h, --help', "show this help; after a command, that command's"],
  ['-V, --version', 'show the version'],
])}${examplesOf(commands.map(({ examples }) => examples[0]))}`;
}
