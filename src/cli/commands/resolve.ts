import type { Dump } from '../../inputs/dump.js';
import { EDGE_FIELDS, type Fields } from '../../output/templates.js';
import { EDGES_ADVICE, loadRegistry } from '../../queries/registry/load.js';
import { resolveJob } from '../../queries/resolve/job.js';
import { checkPick, PICKS, type Pick } from '../../registry/pick.js';
import { requireTimes } from '../../registry/time.js';
import { counted } from '../../source/errors.js';
import { isRecord } from '../../source/json.js';
import type { Arguments, Command } from '../command.js';
import {
  dumpFlags,
  INCLUDE_FLAG,
  LATEST_FLAG,
  readDateFlag,
  readFormatFlags,
  readIncludedKinds,
  readWithFlag,
  TIME_COLUMN_FLAG,
  withFlag,
} from '../flags.js';
import { Run } from '../run.js';
import { nameOperand, nameSources, rereadable } from '../sources.js';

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
  const extras = readWithFlag(args, ['kind', 'time']);
  const [withKind, withTime] = [extras.includes('kind'), extras.includes('time')];
  const ofEdges = { subject: 'edges', kinds: readIncludedKinds(args), showsKinds: withKind } as const;
  const before = readDateFlag(args, 'before');
  const times = before === undefined && !withTime ? undefined : 'strict';
  const format = readFormatFlags(args);
  const given = nameSources(
    args.operands,
    edgePaths.find((path) => path === '-'),
  );
  // With no edges of their own, the dumps are read twice: for their versions, and then for their edges.
  const sources = await run.expand(edgePaths.length > 0 ? given : await rereadable(given));
  const edges =
    edgePaths.length > 0
      ? run.open(await run.expand(edgePaths.map(nameOperand), 'edges'), {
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
  const projectFiles: string[] = [];
  await edges.peek((dump) => {
    if (before === undefined || edgePaths.length === 0) return true;
    if (isManifest(dump)) projectFiles.push(dump.name);
    return false;
  });
  const { columns, data } = await loadRegistry(
    { sources, request: { ...format, subject: 'releases', times }, shared: true, onProgress: run.showPhase },
    run.options,
    run.report,
  );
  if (times) requireTimes(columns);
  run.noun = ['edge', 'edges'];
  const settings = {
    registry: data,
    isOneIndex: edgePaths.length === 0 && !('arrays' in data),
    projectFiles,
    dropsUnlisted: edgePaths.length === 0 && run.report.badRows.hasTimes,
    pick: checkPick({ pick: args.get<Pick>('pick') }),
    before: before ?? Infinity,
    template: run.beginTable([...FIELDS, ...extras.map((field) => [field, field] as const)]),
    latest: args.has('latest'),
    withKind,
    withTime,
    withFile: run.withFile,
  };
  let undated = 0;
  await run.pipe(resolveJob, settings, edges, ({ extra }) => {
    undated += extra;
  });
  if (undated > 0)
    run.report.note(
      `${counted(undated, 'pick has', 'picks have')} no publish time; such a version counts as published at every date`,
    );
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
    ...LATEST_FLAG,
    ...INCLUDE_FLAG,
    ...withFlag('kind', 'time'),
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
