import type { TreeOptions } from '../../queries/options.js';
import { tree } from '../../queries/tree/query.js';
import { REACH_PICKS } from '../../reach/question.js';
import type { Command, Flags } from '../command.js';
import { ADVISORY_FLAGS, dumpFlags, TIME_COLUMN_FLAG } from '../flags.js';
import { CommandRun } from '../run.js';

function flags(): Flags {
  const { 'with-file': _, ...shared } = dumpFlags();
  return {
    pick: {
      value: 'RULE',
      choices: REACH_PICKS,
      help: 'what each range takes, highest by default; any is all that it admits:',
    },
    before: { value: 'DATE', help: 'the registry as it stood at this moment; ISO 8601, UTC by default' },
    omit: {
      value: 'KINDS',
      repeats: 'words',
      choices: ['dev', 'peer'],
      help: 'leave out these kinds of dependency, with commas:',
    },
    deny: {
      value: 'ADVISORIES',
      repeats: 'files',
      help: 'resolve as if the versions that these cover did not exist; repeatable',
    },
    edges: { value: 'FILE', repeats: 'files', help: "dependencies, besides the package documents' own" },
    with: { value: 'FIELDS', repeats: 'words', help: 'one more field, at the end: time' },
    ...TIME_COLUMN_FLAG,
    ...shared,
    'list-missing': { help: 'name every package that the tree needs and the data lacks' },
    ...ADVISORY_FLAGS,
  };
}

export const treeCommand: Command = {
  name: 'tree',
  operands: 'ROOT [FILE...] [--edges FILE]',
  summary: 'the releases that a fresh install of ROOT brings in',
  flags: flags(),
  examples: [
    "semsieve tree 'express@^4' registry.sieve --before 2025-09-08",
    'semsieve tree package.json registry.sieve --omit dev',
    'semsieve tree projects registry.sieve --pick any --deny advisories.csv',
  ],
  run(args) {
    const [root, sources] = [args.require('ROOT'), args.inputs(1)];
    const options = args.options<TreeOptions>();
    return CommandRun.print(options, [root, sources], 'releases', (run) => tree(run, root, sources, options));
  },
};
