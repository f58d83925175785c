import { buildRegistry } from '../../queries/registry/load.js';
import { counted } from '../../source/errors.js';
import { type Arguments, type Command, UsageError } from '../command.js';
import { READING_FLAGS, readFormatFlags, TIME_COLUMN_FLAG } from '../flags.js';
import { Run } from '../run.js';
import { nameOperand, nameSources, onInterrupt } from '../sources.js';

async function index(args: Arguments, run: Run): Promise<void> {
  const path = args.get('to');
  if (!path || path === '-') throw new UsageError('give the file to write, as in --to registry.sieve');
  const edgePaths = args.all('edges');
  const sources = nameSources(
    args.operands,
    edgePaths.find((each) => each === '-'),
  );
  const { checkDestination, writeIndex } = await import('../../store/write.js');
  const destination = checkDestination(path);
  const contents = await buildRegistry(
    {
      sources: await run.expand(sources),
      edges: await run.expand(edgePaths.map(nameOperand), 'edges'),
      request: { ...readFormatFlags(args), subject: 'everything', times: 'strict' },
      onProgress: run.showPhase,
    },
    run.options,
    run.report,
  );
  run.noun = undefined;
  if (run.conclude(false).errors.length > 0) {
    run.fail('no index was written');
    return;
  }
  if (contents.arrays.rowRanks.length === 0) run.report.note('the input has no rows, so the index is empty');
  await writeIndex(contents, destination, {
    onProgress: (done) => run.showPhase('writing', done),
    onInterrupt,
  });
  const { packages, versions, edges } = contents.totals;
  const edgeCount = edges.reduce((sum, count) => sum + count);
  run.outcome = `indexed ${counted(packages, 'package')}, ${counted(versions, 'version')} and ${counted(edgeCount, 'edge')}`;
}

export const indexCommand: Command = {
  name: 'index',
  operands: '[FILE...] [--edges FILE] --to INDEX',
  summary: 'one file that every command answers from at once',
  flags: {
    to: { value: 'INDEX', help: 'the file to write; to add to an index, give it as a FILE too' },
    edges: { value: 'FILE', help: "dependencies, besides the package documents' own" },
    ...TIME_COLUMN_FLAG,
    ...READING_FLAGS,
  },
  examples: [
    'semsieve index packuments.ndjson.gz --to registry.sieve',
    'semsieve index versions.tsv --edges edges.tsv --to registry.sieve',
    'semsieve index registry.sieve newer.ndjson --to registry.sieve',
  ],
  run: (args) => Run.of(args, (run) => index(args, run)),
};
