import type { ReachDumpOptions } from '../../queries/options.js';
import { reach } from '../../queries/reach/query.js';
import { REACH_PICKS } from '../../reach/question.js';
import type { Command, Flags } from '../command.js';
import { ADVISORY_FLAGS, dumpFlags, TIME_COLUMN_FLAG } from '../flags.js';
import { CommandRun } from '../run.js';
import { toInput } from '../sources.js';

/** `tree` has these too. */
export const MODEL_FLAGS: Flags = {
  pick: {
    value: 'RULE',
    choices: REACH_PICKS,
    help: 'which match each range takes, highest by default; any takes them all:',
  },
  before: { value: 'DATE', help: 'the registry as it stood at this moment; ISO 8601, UTC by default' },
  edges: {
    value: 'FILE',
    repeats: 'files',
    help: 'a table of more dependencies, besides those in the package documents',
  },
  ...TIME_COLUMN_FLAG,
};

function flags(): Flags {
  const shared = dumpFlags('html');
  return {
    ...MODEL_FLAGS,
    since: { value: 'DATE', help: 'print the periods in which each release was exposed, from this date on' },
    latest: { help: "only each package's latest release; with --since, each has its own periods" },
    project: {
      value: 'PATH',
      repeats: 'values',
      help: 'report only this package.json, or those under this folder; repeatable',
    },
    omit: {
      value: 'KIND',
      repeats: 'words',
      choices: ['peer'],
      help: 'do not follow required dependencies of this kind:',
    },
    include: {
      value: 'peer',
      repeats: 'words',
      help: 'follow peer dependencies even with --omit peer, as npm does',
    },
    with: {
      value: 'FIELDS',
      repeats: 'words',
      help: 'more fields, with commas: id (rows for each advisory), time, and with --since, path',
    },
    ...shared,
    'with-file': { ...shared['with-file'], help: "with --project, print each project's file first" },
    'list-missing': { help: 'with --project, name every package that the data lacks' },
    ...ADVISORY_FLAGS,
  };
}

export const reachCommand: Command = {
  name: 'reach',
  operands: 'TARGET [FILE...] [--edges FILE]',
  summary: 'the releases whose install brings TARGET in, at any depth',
  flags: flags(),
  examples: [
    'semsieve reach debug@4.4.2 registry.sieve --before 2025-09-08T14:00:00Z',
    'semsieve reach advisories.csv registry.sieve --project . --fail-if any',
    "semsieve reach 'minimist@<1.2.6' registry.sieve --since 2020-01-01 -o html > report.html",
  ],
  run(args) {
    const [target, sources] = [toInput(args.require('TARGET')), args.inputs(1)];
    const options = args.options<ReachDumpOptions>();
    const noun = options.since ? 'periods' : options.project ? 'projects' : 'releases';
    return CommandRun.print(options, [target, sources], noun, (run) => reach(run, target, sources, options));
  },
};
