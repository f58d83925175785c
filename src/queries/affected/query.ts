import type { Fields } from '../../output/templates.js';
import { readFormat, readShard } from '../arguments.js';
import type { AffectedOptions } from '../options.js';
import { joinAdvisories } from '../rows/advisory-join.js';
import { type AnswerPieces, beginTable } from '../rows/answer.js';
import type { Inputs, Run, TargetInput } from '../run.js';
import { affectedJob } from './job.js';

const FIELDS: Fields = [
  ['id', 'advisory'],
  ['name', 'name'],
  ['version', 'version'],
];

export async function* affected(
  run: Run,
  target: TargetInput,
  sources: Inputs,
  options: AffectedOptions,
): AnswerPieces {
  const { advisories } = await run.readAdvisories(target, options);
  const request = { ...readFormat(options), subject: 'versions', needsNames: true, isGate: true } as const;
  const dumps = run.open(await run.expand(sources), request, { shard: readShard(options) });
  await dumps.peek();
  const template = yield* beginTable(run, FIELDS);
  const settings = {
    advisories,
    covered: joinAdvisories(advisories),
    mentions: run.mentions,
    template,
    withFile: run.withFile,
  };
  for await (const output of run.pipe(affectedJob, settings, dumps)) {
    run.meet(output.extra);
    yield output;
  }
}
