import type { IndexOptions } from '../../queries/options.js';
import { saveIndex } from '../../queries/registry/save.js';
import { counted } from '../../source/errors.js';
import type { Command } from '../command.js';
import { READING_FLAGS, TIME_COLUMN_FLAG } from '../flags.js';
import { CommandRun } from '../run.js';

export const indexCommand: Command = {
  name: 'index',
  operands: '[FILE...] [--edges FILE] --to INDEX',
  summary: 'an index of the input, which every command can read much faster',
  flags: {
    to: { value: 'INDEX', help: 'the file to write; to add to an index, give it as a FILE too' },
    edges: {
      value: 'FILE',
      repeats: 'files',
      help: 'a table of more dependencies, besides those in the package documents',
    },
    ...TIME_COLUMN_FLAG,
    ...READING_FLAGS,
  },
  examples: [
    'semsieve index packuments.ndjson.gz --to registry.sieve',
    'semsieve index versions.tsv --edges edges.tsv --to registry.sieve',
    'semsieve index registry.sieve newer.ndjson --to registry.sieve',
  ],
  run(args) {
    const [sources, options] = [args.inputs(0), args.options<IndexOptions>()];
    const path = args.requireDestination();
    return CommandRun.of(options, sources, async (run) => {
      const index = await saveIndex(run, sources, path, options);
      if (index === undefined) return;
      const { packages, versions, edges } = index.totals;
      const edgeCount = edges.reduce((sum, count) => sum + count);
      run.outcome = `indexed ${counted(packages, 'package')}, ${counted(versions, 'version')} and ${counted(edgeCount, 'edge')}`;
    });
  },
};
