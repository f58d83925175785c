import type { TreeOptions } from '../../queries/options.js';
import { tree } from '../../queries/tree/query.js';
import type { Command, Flags } from '../command.js';
import { ADVISORY_FLAGS, dumpFlags } from '../flags.js';
import { CommandRun } from '../run.js';
import { MODEL_FLAGS } from './reach.js';

function flags(): Flags {
  const { 'with-file': _, ...shared } = dumpFlags();
  return {
    ...MODEL_FLAGS,
    omit: {
      value: 'KINDS',
      repeats: 'words',
      choices: ['dev', 'peer'],
      help: 'leave out these kinds of dependency, with commas:',
    },
    deny: {
      value: 'ADVISORIES',
      repeats: 'files',
      help: 'resolve as if the versions in these advisories did not exist; repeatable',
    },
    with: { value: 'FIELDS', repeats: 'words', help: 'one more field, at the end: time' },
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
