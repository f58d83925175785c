import { dependents } from '../../queries/dependents/query.js';
import type { DependentsDumpOptions } from '../../queries/options.js';
import type { Command } from '../command.js';
import { dumpFlags, EDGE_FLAGS, SHARD_FLAG } from '../flags.js';
import { CommandRun } from '../run.js';

export const dependentsCommand: Command = {
  name: 'dependents',
  operands: 'NAME@RANGE [FILE...]',
  summary: 'the dependencies that accept this version, or one of this range',
  flags: {
    invert: { short: 'v', help: 'print the dependencies that accept none of it, and so block an upgrade' },
    ...EDGE_FLAGS,
    ...SHARD_FLAG,
    ...dumpFlags(),
  },
  examples: [
    'semsieve dependents left-pad@1.3.0 packuments.ndjson.gz',
    "semsieve dependents 'chalk@^5' registry.sieve -v --latest",
    'semsieve dependents @types/node@20.1.0 edges.csv -c',
  ],
  run(args) {
    const [target, sources] = [args.require('NAME@RANGE'), args.inputs(1)];
    const options = args.options<DependentsDumpOptions>();
    return CommandRun.print(options, sources, 'matches', (run) => dependents(run, target, sources, options));
  },
};
