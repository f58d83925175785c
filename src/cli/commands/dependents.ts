import { dependentsJob } from '../../jobs/dependents.js';
import { isVersion } from '../../kernel/version.js';
import { splitName } from '../../npm/spec.js';
import { EDGE_FIELDS } from '../../output/templates.js';
import { quoted } from '../../source/errors.js';
import { type Arguments, type Command, UsageError } from '../command.js';
import { dumpFlags, formatOptionsOf, INCLUDE_FLAG, includedKindsOf } from '../flags.js';
import { Run } from '../run.js';
import { sourcesOf } from '../sources.js';

async function dependents(args: Arguments, run: Run): Promise<void> {
  const release = args.require('NAME@VERSION');
  const [name, version = ''] = splitName(release);
  if (!isVersion(version, true))
    throw new UsageError(`expected a name and one whole version, such as ms@2.1.3, not ${quoted(release)}`);
  const request = { ...formatOptionsOf(args), subject: 'edges', kinds: includedKindsOf(args) } as const;
  const dumps = run.open(run.expand(sourcesOf(args.operands.slice(1))), request);
  await dumps.peek();
  const settings = { name, version, template: run.beginTable(EDGE_FIELDS), withFile: run.withFile };
  let byTag = 0;
  await run.pipe(dependentsJob, settings, dumps, ({ extra }) => {
    byTag += extra;
  });
  if (byTag > 0)
    run.warn(
      `not listed: ${byTag} more that ask for ${quoted(name)} by a dist-tag, which may point at this version`,
    );
}

export const dependentsCommand: Command = {
  name: 'dependents',
  operands: 'NAME@VERSION [FILE...]',
  summary: 'the dependencies that accept this version',
  flags: { ...INCLUDE_FLAG, ...dumpFlags() },
  examples: [
    'semsieve dependents left-pad@1.3.0 packuments.ndjson.gz',
    'semsieve dependents @types/node@20.1.0 edges.csv -c',
  ],
  run: (args) => Run.of(args, (run) => dependents(args, run)),
};
