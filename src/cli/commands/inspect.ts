import type { InspectOptions } from '../../queries/inspect/query.js';
import { inspect } from '../../queries/inspect/query.js';
import type { Command } from '../command.js';
import { ADVISORY_FLAGS, READING_FLAGS, TIME_COLUMN_FLAG } from '../flags.js';
import { CommandRun } from '../run.js';

export const inspectCommand: Command = {
  name: 'inspect',
  operands: 'FILE...',
  summary: 'how each file is read: format, columns, counts, first rows',
  flags: {
    advisories: { help: 'read tables and lists as advisories; JSON and zip archives of them are recognised' },
    ...ADVISORY_FLAGS,
    ...TIME_COLUMN_FLAG,
    ...READING_FLAGS,
  },
  examples: ['semsieve inspect export.csv projects/', 'semsieve inspect --advisories pasted.txt'],
  run(args) {
    const [sources, options] = [args.inputs(0), args.options<InspectOptions>()];
    return CommandRun.print(options, sources, undefined, (run) => inspect(run, sources, options));
  },
};
