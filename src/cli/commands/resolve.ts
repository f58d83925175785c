import type { ResolveDumpOptions } from '../../queries/options.js';
import { resolve } from '../../queries/resolve/query.js';
import { PICKS } from '../../registry/pick.js';
import type { Command } from '../command.js';
import { dumpFlags, EDGE_FLAGS, SHARD_FLAG, TIME_COLUMN_FLAG } from '../flags.js';
import { CommandRun } from '../run.js';

export const resolveCommand: Command = {
  name: 'resolve',
  operands: '[FILE...] [--edges FILE]',
  summary: 'the version that each dependency picks',
  flags: {
    edges: {
      value: 'FILE',
      repeats: 'files',
      help: 'a table of dependencies to resolve; by default, those in the package documents',
    },
    pick: {
      value: 'RULE',
      choices: PICKS,
      help: 'which match to take, highest by default; npm takes what npm install would:',
    },
    before: { value: 'DATE', help: 'the registry as it stood then, as in npm install --before' },
    ...EDGE_FLAGS,
    ...TIME_COLUMN_FLAG,
    ...SHARD_FLAG,
    ...dumpFlags(),
  },
  examples: [
    'semsieve resolve versions.tsv.gz --edges edges.tsv.gz',
    'semsieve resolve packuments.ndjson --pick npm --include dev,peer',
    'semsieve resolve registry.sieve --edges package.json --before 2025-01-01',
  ],
  run(args) {
    const [sources, options] = [args.inputs(0), args.options<ResolveDumpOptions>()];
    return CommandRun.print(options, sources, 'edges', (run) => resolve(run, sources, options));
  },
};
