import type { Dump } from '../../inputs/dump.js';
import { EDGES_ADVICE, loadRegistry } from '../../jobs/load.js';
import { resolveJob } from '../../jobs/resolve.js';
import { EDGE_FIELDS, type Fields } from '../../output/templates.js';
import { PICKS, type Pick, pickOf } from '../../registry/pick.js';
import { requireTimes } from '../../registry/time.js';
import { isRecord } from '../../source/json.js';
import type { Arguments, Command } from '../command.js';
import {
  dateOf,
  dumpFlags,
  formatOptionsOf,
  INCLUDE_FLAG,
  includedKindsOf,
  TIME_COLUMN_FLAG,
} from '../flags.js';
import { Run } from '../run.js';
import { rereadable, sourceOf, sourcesOf } from '../sources.js';

const FIELDS: Fields = [...EDGE_FIELDS, ['resolved', 'resolved'], ['status', 'status']];

const MAX_MANIFEST_BYTES = 2 ** 20;

/** Whether the dump is one package.json, and not a list of them. */
function isManifest({ contents, opened }: Dump): boolean {
  if (contents.kind !== 'text' || !opened?.input.ended || opened.input.available > MAX_MANIFEST_BYTES)
    return false;
  try {
    const value: unknown = JSON.parse(opened.input.peek(opened.start, opened.input.available).toString());
    // A row of edges, a document and a wrapper of either have one of these.
    return isRecord(value) && !['range', 'versions', 'rows', 'results'].some((key) => key in value);
  } catch {
    return false;
  }
}

async function resolve(args: Arguments, run: Run): Promise<void> {
  const edgePaths = args.all('edges');
  const ofEdges = { subject: 'edges', kinds: includedKindsOf(args) } as const;
  const before = dateOf(args, 'before');
  const times = before === undefined ? undefined : 'strict';
  const format = formatOptionsOf(args);
  const given = sourcesOf(
    args.operands,
    edgePaths.find((path) => path === '-'),
  );
  // With no edges of their own, the dumps are read twice: for their versions, and then for their edges.
  const sources = run.expand(edgePaths.length > 0 ? given : await rereadable(given));
  const edges =
    edgePaths.length > 0
      ? run.open(run.expand(edgePaths.map(sourceOf)), {
          ...ofEdges,
          advice: EDGES_ADVICE,
        })
      : run.open(sources, {
          ...format,
          ...ofEdges,
          versionColumn: undefined,
          before: sources.length === 1 ? before : undefined,
          advice: 'give the dependencies with --edges',
        });
  // Opened first, so that a mistake there shows before the long wait.
  const firstOther = await edges.peek(
    (dump) => before === undefined || edgePaths.length === 0 || !isManifest(dump),
  );
  const { columns, data } = await loadRegistry(
    { sources, request: { ...format, subject: 'releases', times }, shared: true, onProgress: run.showPhase },
    run.options,
    run.report,
  );
  if (before !== undefined) requireTimes(columns);
  run.noun = ['edge', 'edges'];
  const settings = {
    registry: data,
    isOneIndex: edgePaths.length === 0 && !('arrays' in data),
    areProjects: firstOther === undefined,
    dropsUnlisted: edgePaths.length === 0 && run.report.badRows.hasTimes,
    pick: pickOf({ pick: args.get<Pick>('pick') }),
    before: before ?? Infinity,
    template: run.beginTable(FIELDS),
    withFile: run.withFile,
  };
  await run.pipe(resolveJob, settings, edges);
}

export const resolveCommand: Command = {
  name: 'resolve',
  operands: '[FILE...] [--edges FILE]',
  summary: 'the version that each dependency picks',
  flags: {
    edges: {
      value: 'FILE',
      help: "the dependencies, as name and range; by default the package documents' own",
    },
    pick: {
      value: 'RULE',
      choices: PICKS,
      help: 'highest by default; npm is what npm install takes, but engines are not considered:',
    },
    before: { value: 'DATE', help: 'the registry as it stood then, as in npm install --before' },
    ...INCLUDE_FLAG,
    ...TIME_COLUMN_FLAG,
    ...dumpFlags(),
  },
  examples: [
    'semsieve resolve versions.tsv.gz --edges edges.tsv.gz',
    'semsieve resolve packuments.ndjson --pick npm --include dev,peer',
    'semsieve resolve registry.sieve --edges package.json --before 2025-01-01',
  ],
  run: (args) => Run.of(args, (run) => resolve(args, run)),
};
