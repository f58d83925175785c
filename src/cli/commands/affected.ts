import { existsSync } from 'node:fs';
import type { Fields } from '../../output/templates.js';
import { affectedJob } from '../../queries/affected/job.js';
import { parseTarget } from '../../reach/targets.js';
import { counted, quoted } from '../../source/errors.js';
import { ADVISORY_FLAGS, readAdvisoryFlags } from '../advisory-flags.js';
import { type Arguments, type Command, UsageError } from '../command.js';
import { dumpFlags, readFormatFlags } from '../flags.js';
import { Run } from '../run.js';
import { nameOperand, nameSources } from '../sources.js';

const FIELDS: Fields = [
  ['id', 'advisory'],
  ['name', 'name'],
  ['version', 'version'],
];

async function affected(args: Arguments, run: Run): Promise<void> {
  const path = args.require('ADVISORIES');
  if (parseTarget(path) && !existsSync(path)) {
    throw new UsageError(
      `ADVISORIES is a file; for one range, try \`echo ${quoted(path)} | semsieve affected - FILE\``,
    );
  }
  const sources = nameSources(args.operands.slice(1), path);
  const { advisories, others } = await run.readAdvisories(nameOperand(path), readAdvisoryFlags(args));
  const dumps = run.open(await run.expand(sources), {
    ...readFormatFlags(args),
    subject: 'versions',
    needsNames: true,
    isGate: true,
  });
  await dumps.peek();
  run.against = counted(new Set(advisories.map(({ id }) => id)).size, 'advisory', 'advisories');
  if (others > 0) run.against += ` (and ${others} of other ecosystems, left out)`;
  run.noun = ['hit', 'hits'];
  const settings = {
    advisories,
    mentions: run.mentions,
    template: run.beginTable(FIELDS),
    withFile: run.withFile,
  };
  await run.pipe(affectedJob, settings, dumps, ({ extra }) => run.meet(extra));
}

export const affectedCommand: Command = {
  name: 'affected',
  operands: 'ADVISORIES [FILE...]',
  summary: 'the versions that each advisory covers',
  flags: { ...dumpFlags(), ...ADVISORY_FLAGS },
  examples: [
    'semsieve affected all.zip package-lock.json --fail-if any',
    'semsieve affected pasted.txt projects/',
    'semsieve affected advisories.csv packuments.ndjson.gz -o csv',
  ],
  run: (args) => Run.of(args, (run) => affected(args, run)),
};
