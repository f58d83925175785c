import { isPackageName, readWanted, splitName } from '../../npm/spec.js';
import { requireTimes } from '../../registry/time.js';
import { quoted } from '../../source/errors.js';
import { readFormat, readShard, UsageError } from '../arguments.js';
import type { DependentsDumpOptions } from '../options.js';
import { loadRegistry } from '../registry/load.js';
import { makeRereadable } from '../rereadable.js';
import { type AnswerPieces, beginTable } from '../rows/answer.js';
import { EDGE_FIELDS, readEdgeOptions } from '../rows/edge-options.js';
import { type Inputs, nameInputs, type Run } from '../run.js';
import { dependentsJob, type Unlisted } from './job.js';

function tellOfUnlisted(
  { report, options }: Run,
  unlisted: readonly Unlisted[],
  name: string,
  invert: boolean,
): void {
  const reasons = [
    unlisted.some(({ lacksSpec }) => lacksSpec) &&
      `some edges on ${quoted(name)} have a range that is missing or no string, so they are not listed`,
    unlisted.some(({ lacksName }) => lacksName) &&
      `some edges name no dependency, so they are not listed, although they may be on ${quoted(name)}`,
  ];
  report.addUnread(reasons.flatMap((reason) => (reason ? { source: undefined, reason } : [])));
  // Otherwise a slip in the name would read as "nobody blocks it".
  if (invert && !unlisted.some(({ isAsked }) => isAsked))
    report.note(`no edge here asks for ${quoted(name)}`);
  const unknown = unlisted.reduce((sum, each) => sum + each.unknown, 0);
  const how = invert
    ? 'with no range: by a dist-tag, or from outside the registry'
    : 'by a dist-tag, which may point at such a version';
  if (unknown === 0) return;
  const reason = `not listed: ${unknown} more that ask for ${quoted(name)} ${how}`;
  if (options.isCheck) report.addUnread([{ source: undefined, reason }]);
  else report.note(reason);
}

export async function* dependents(
  run: Run,
  target: string,
  given: Inputs,
  options: DependentsDumpOptions,
): AnswerPieces {
  const [name, range = ''] = splitName(String(target));
  const versions = readWanted(range);
  if (versions === undefined) {
    const example = isPackageName(name) ? `'${name}@*'` : 'ms@^2';
    throw new UsageError(
      `expected a name and a version or a range, such as ms@2.1.3 or ${example}, not ${quoted(String(target))}`,
    );
  }
  const { kinds, extraFields, rules } = readEdgeOptions(options);
  const invert = Boolean(options.invert);
  const format = readFormat(options);
  // What only a registry knows of a dependent takes a pass of its own.
  const needsRegistry = rules.latest || rules.withTime;
  const sources = await run.expand(needsRegistry ? await makeRereadable(run, nameInputs(given)) : given);
  const dumps = run.open(sources, { ...format, subject: 'edges', kinds }, { shard: readShard(options) });
  await dumps.peek();
  const times = rules.withTime ? 'strict' : 'lenient';
  const request = { ...format, subject: 'everything', times, unknownRanges: 'ignored' } as const;
  const loaded = needsRegistry ? await loadRegistry(run, { sources, request, shared: true }) : undefined;
  if (loaded && rules.withTime) requireTimes(loaded.columns);
  const template = yield* beginTable(run, [...EDGE_FIELDS, ...extraFields]);
  const settings = {
    ...rules,
    name,
    versions,
    invert,
    registry: loaded?.data,
    template,
    withFile: run.withFile,
  };
  const unlisted: Unlisted[] = [];
  for await (const output of run.pipe(dependentsJob, settings, dumps)) {
    unlisted.push(output.extra);
    yield output;
  }
  tellOfUnlisted(run, unlisted, name, invert);
}
