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
      help: "the dependencies, as name and range; by default the package documents' own",
    },
    pick: {
      value: 'RULE',
      choices: PICKS,
      help: 'highest by default; npm is what npm install takes, but engines are not considered:',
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
