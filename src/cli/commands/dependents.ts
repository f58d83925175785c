import { isPackageName, readWanted, splitName } from '../../npm/spec.js';
import { EDGE_FIELDS } from '../../output/templates.js';
import { dependentsJob } from '../../queries/dependents/job.js';
import { loadRegistry } from '../../queries/registry/load.js';
import { requireTimes } from '../../registry/time.js';
import { quoted } from '../../source/errors.js';
import { type Arguments, type Command, UsageError } from '../command.js';
import {
  dumpFlags,
  INCLUDE_FLAG,
  LATEST_FLAG,
  readFormatFlags,
  readIncludedKinds,
  readWithFlag,
  withFlag,
} from '../flags.js';
import { Run } from '../run.js';
import { nameSources, rereadable } from '../sources.js';

async function dependents(args: Arguments, run: Run): Promise<void> {
  const target = args.require('NAME@RANGE');
  const [name, range = ''] = splitName(target);
  const versions = readWanted(range);
  if (versions === undefined) {
    const example = isPackageName(name) ? `'${name}@*'` : 'ms@^2';
    throw new UsageError(
      `expected a name and a version or a range, such as ms@2.1.3 or ${example}, not ${quoted(target)}`,
    );
  }
  const extras = readWithFlag(args, ['kind', 'time']);
  const [invert, latest, withKind, withTime] = [
    args.has('invert'),
    args.has('latest'),
    extras.includes('kind'),
    extras.includes('time'),
  ];
  const format = readFormatFlags(args);
  // What only a registry knows of a dependent takes a pass of its own.
  const needsRegistry = latest || withTime;
  const given = nameSources(args.operands.slice(1));
  const sources = await run.expand(needsRegistry ? await rereadable(given) : given);
  const dumps = run.open(sources, {
    ...format,
    subject: 'edges',
    kinds: readIncludedKinds(args),
    showsKinds: withKind,
  });
  await dumps.peek();
  const request = {
    ...format,
    subject: 'everything',
    times: withTime ? 'strict' : undefined,
    unknownRanges: 'ignored',
  } as const;
  const loaded = needsRegistry
    ? await loadRegistry(
        { sources, request, shared: true, onProgress: run.showPhase },
        run.options,
        run.report,
      )
    : undefined;
  if (loaded && withTime) requireTimes(loaded.columns);
  const template = run.beginTable([...EDGE_FIELDS, ...extras.map((field) => [field, field] as const)]);
  const settings = {
    name,
    versions,
    invert,
    latest,
    withKind,
    withTime,
    registry: loaded?.data,
    template,
    withFile: run.withFile,
  };
  let unknown = 0;
  let isAsked = false;
  let lacksSpec = false;
  let lacksName = false;
  await run.pipe(dependentsJob, settings, dumps, ({ extra }) => {
    unknown += extra.unknown;
    isAsked ||= extra.isAsked;
    lacksSpec ||= extra.lacksSpec;
    lacksName ||= extra.lacksName;
  });
  if (lacksSpec) {
    const reason = `some edges on ${quoted(name)} have a range that is missing or no string, so they are not listed`;
    run.report.addUnread([{ source: undefined, reason }]);
  }
  if (lacksName) {
    const reason = `some edges name no dependency, so they are not listed, although they may be on ${quoted(name)}`;
    run.report.addUnread([{ source: undefined, reason }]);
  }
  // Otherwise a slip in the name would read as "nobody blocks it".
  if (invert && !isAsked) run.report.note(`no edge here asks for ${quoted(name)}`);
  const how = invert
    ? 'with no range: by a dist-tag, or from outside the registry'
    : 'by a dist-tag, which may point at such a version';
  if (unknown > 0) run.report.note(`not listed: ${unknown} more that ask for ${quoted(name)} ${how}`);
}

export const dependentsCommand: Command = {
  name: 'dependents',
  operands: 'NAME@RANGE [FILE...]',
  summary: 'the dependencies that accept this version, or one of this range',
  flags: {
    invert: { short: 'v', help: 'those on the package that accept none: who blocks an upgrade' },
    ...LATEST_FLAG,
    ...INCLUDE_FLAG,
    ...withFlag('kind', 'time'),
    ...dumpFlags(),
  },
  examples: [
    'semsieve dependents left-pad@1.3.0 packuments.ndjson.gz',
    "semsieve dependents 'chalk@^5' registry.sieve -v --latest",
    'semsieve dependents @types/node@20.1.0 edges.csv -c',
  ],
  run: (args) => Run.of(args, (run) => dependents(args, run)),
};
