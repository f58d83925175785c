import { affected } from '../../queries/affected/query.js';
import type { AffectedOptions } from '../../queries/options.js';
import type { Command } from '../command.js';
import { ADVISORY_FLAGS, dumpFlags, SHARD_FLAG } from '../flags.js';
import { CommandRun } from '../run.js';
import { toInput } from '../sources.js';

export const affectedCommand: Command = {
  name: 'affected',
  operands: 'ADVISORIES [FILE...]',
  summary: 'the versions that each advisory covers',
  flags: { ...SHARD_FLAG, ...dumpFlags(), ...ADVISORY_FLAGS },
  examples: [
    'semsieve affected all.zip package-lock.json --fail-if any',
    'semsieve affected pasted.txt projects/',
    'semsieve affected advisories.csv packuments.ndjson.gz -o csv',
  ],
  run(args) {
    const [target, sources] = [toInput(args.require('ADVISORIES')), args.inputs(1)];
    const options = args.options<AffectedOptions>();
    return CommandRun.print(options, [target, sources], 'hits', (run) =>
      affected(run, target, sources, options),
    );
  },
};
