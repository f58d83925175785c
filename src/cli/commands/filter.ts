import { filter } from '../../queries/filter/query.js';
import type { FilterOptions } from '../../queries/options.js';
import { compileRange } from '../../range/range.js';
import type { Command } from '../command.js';
import { ADVISORY_FLAGS, dumpFlags, MATCH_FLAGS, SHARD_FLAG, TIME_COLUMN_FLAG } from '../flags.js';
import { CommandRun } from '../run.js';

export const filterCommand: Command = {
  name: 'filter',
  operands: 'RANGE [FILE...]',
  summary: "the rows whose version satisfies RANGE, or its own package's range in --ranges",
  flags: {
    ranges: {
      value: 'FILE',
      repeats: 'files',
      help: 'in place of RANGE, a file with a range for each package',
    },
    deny: {
      value: 'ADVISORIES',
      repeats: 'files',
      help: 'leave out the versions that these advisories cover; repeatable',
    },
    ...MATCH_FLAGS,
    invert: { short: 'v', help: 'print the valid versions that do not satisfy the range' },
    name: { value: 'GLOB', repeats: 'values', help: 'only packages whose name matches; repeatable' },
    max: { help: 'only the highest match of each package' },
    min: { help: 'only the lowest match of each package' },
    sort: { help: 'sort all rows from the lowest version to the highest' },
    before: { value: 'DATE', help: 'only versions that were published by then' },
    with: {
      value: 'COLUMNS',
      repeats: 'words',
      help: "more fields: time, the input's own columns, or '*' for all",
    },
    ...TIME_COLUMN_FLAG,
    ...SHARD_FLAG,
    ...dumpFlags('packuments'),
    ...ADVISORY_FLAGS,
  },
  examples: [
    'semsieve filter --ranges policy.csv --deny all.zip versions.parquet',
    "semsieve filter '^1.2.3' versions.tsv.gz",
    "semsieve filter '>=7' --name '@babel/*' --max packuments.ndjson",
    "npm view react versions --json | semsieve filter '^18' -c",
  ],
  run(args) {
    const options = args.options<FilterOptions>();
    const range = options.ranges ? undefined : compileRange(args.require('RANGE'), options);
    const sources = args.inputs(range ? 1 : 0);
    return CommandRun.print(options, sources, 'matches', (run) => filter(run, sources, range, options));
  },
};
