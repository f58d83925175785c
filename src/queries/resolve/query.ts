import type { Dump } from '../../inputs/dump.js';
import type { Fields } from '../../output/templates.js';
import { checkPick } from '../../registry/pick.js';
import { requireTimes, UNDATED } from '../../registry/time.js';
import { counted } from '../../source/errors.js';
import { isRecord } from '../../source/json.js';
import { listOf, readDate, readFormat, readShard } from '../arguments.js';
import type { ResolveDumpOptions } from '../options.js';
import { EDGES_ADVICE, loadRegistry } from '../registry/load.js';
import { makeRereadable } from '../rereadable.js';
import { type AnswerPieces, beginTable } from '../rows/answer.js';
import { EDGE_FIELDS, readEdgeOptions } from '../rows/edge-options.js';
import { type Inputs, nameInputs, type Run } from '../run.js';
import { resolveInIndex } from './from-index.js';
import { resolveJob } from './job.js';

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

export async function* resolve(run: Run, given: Inputs, options: ResolveDumpOptions): AnswerPieces {
  const { kinds, extraFields, rules } = readEdgeOptions(options);
  const pick = checkPick(options);
  const before = readDate('before', options.before) ?? Infinity;
  const times = before === Infinity && !rules.withTime ? 'lenient' : 'strict';
  const format = readFormat(options);
  // With no edges given, the dumps are read twice: for their versions, and then for their own edges.
  const areOwn = listOf(options.edges).length === 0;
  const sources = await run.expand(areOwn ? await makeRereadable(run, nameInputs(given)) : given);
  const shard = readShard(options);
  const edges = areOwn
    ? run.open(
        sources,
        {
          ...format,
          subject: 'edges',
          kinds,
          versionColumn: undefined,
          advice: 'give the dependencies with --edges',
        },
        { shard },
      )
    : run.open(
        await run.expand(options.edges, 'edges'),
        { subject: 'edges', kinds, advice: EDGES_ADVICE },
        { shard },
      );
  // Opened first, so that a mistake there shows before the long wait.
  const projectFiles: string[] = [];
  await edges.peek((dump) => {
    if (before === Infinity || areOwn) return true;
    if (isManifest(dump)) projectFiles.push(dump.name);
    return false;
  });
  const request = { ...format, subject: 'releases', times } as const;
  const { columns, data } = await loadRegistry(run, { sources, request, shared: true });
  if (times === 'strict') requireTimes(columns);
  const settings = { ...rules, pick, before, template: yield* beginTable(run, [...FIELDS, ...extraFields]) };
  const dropsUnlisted = areOwn && run.report.badRows.hasTimes;
  const outputs =
    areOwn && !('arrays' in data)
      ? resolveInIndex(columns, { ...settings, index: data, kinds }, run.options)
      : run.pipe(
          resolveJob,
          { ...settings, registry: data, projectFiles, dropsUnlisted, withFile: run.withFile },
          edges,
        );
  let undated = 0;
  for await (const output of outputs) {
    undated += output.extra;
    yield output;
  }
  if (undated > 0) run.report.note(`${counted(undated, 'pick has', 'picks have')} ${UNDATED}`);
}
