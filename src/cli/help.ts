import type { Command } from './command.js';

const OPERANDS = {
  ADVISORIES:
    "ADVISORIES is a file or a folder: a list of name@range or of compromised packages as it was pasted, a table,\nOSV records or OSV's all.zip, the output of npm audit --json, or GitHub's advisories.",
  TARGET: 'TARGET is NAME@RANGE, or a file of advisories in any form that affected reads.',
};

function columns(rows: readonly (readonly [string, string])[]): string {
  const width = Math.max(...rows.map(([left]) => left.length));
  return rows
    .map(
      ([left, right]) => `  ${left.padEnd(width)}  ${right.replaceAll('\n', `\n${' '.repeat(width + 4)}`)}\n`,
    )
    .join('');
}

const formatExamples = (examples: readonly string[]): string =>
  `\nExamples:\n${examples.map((line) => `  ${line}\n`).join('')}`;

export function commandHelp({ name, operands, summary, flags, examples }: Command): string {
  const rows = Object.entries(flags).map(([flag, { short, value, choices, help }]): [string, string] => [
    `${short ? `-${short},` : '   '} --${flag}${value ? ` ${value}` : ''}`,
    choices ? `${help}\n${choices.join(', ')}` : help,
  ]);
  const notes = Object.entries(OPERANDS).flatMap(([operand, note]) =>
    operands.includes(operand) ? `\n${note}\n` : [],
  );
  return `Usage: semsieve ${name} ${operands} [options]\n\n${'to' in flags ? 'Writes' : 'Prints'} ${summary}.\n${notes.join('')}\nOptions:\n${columns(rows)}${formatExamples(examples)}`;
}

export function mainHelp(commands: readonly Command[]): string {
  return `Usage: semsieve COMMAND [options]

npm's semver ranges, matched against whole registry dumps.

Commands:
${columns(commands.map(({ name, operands, summary }) => [`${name} ${operands}`, summary]))}
A FILE may be a list, CSV, TSV, JSON, Parquet, package documents, a lockfile, an SBOM or an index,
gzipped or not, or a folder of them. With no FILE, or with -, standard input is read.
${OPERANDS.ADVISORIES}
${OPERANDS.TARGET}
Exit codes: 0 the job ran, 1 the outcome that --fail-if names or a finding of audit, 2 an error.

Options:
${columns([
  ['-h, --help', "show this help; after a command, that command's"],
  ['-V, --version', 'show the version'],
])}${formatExamples(commands.map(({ examples }) => examples[0]))}`;
}
