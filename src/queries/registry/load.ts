// From dumps to a registry.

import { EVERY_KIND, type Request } from '../../dumps/request.js';
import type { Dump } from '../../inputs/dump.js';
import { Dumps } from '../../inputs/dumps.js';
import type { FolderSource } from '../../projects/source.js';
import { allocator } from '../../registry/build/arrays.js';
import { RegistryBuilder } from '../../registry/build/builder.js';
import { Columns, type RegistryData } from '../../registry/columns.js';
import { readFormat } from '../arguments.js';
import type { ReadRegistryOptions } from '../options.js';
import type { Inputs, Run } from '../run.js';
import { collectJob, rowsOf } from './collect.js';
import { mergeOnThreads } from './merge.js';
import { type OpenIndex, useIndex } from './use-index.js';

export const EDGES_ADVICE = 'edges need a header with name and range';

interface RegistryInputs {
  readonly sources: readonly FolderSource[];
  /** For `sources`. Its subject is `releases` or `everything`. */
  readonly request: Request;
  /** Files that add edges of every kind, and nothing else. */
  readonly edges?: readonly FolderSource[];
  /** Put the columns in shared memory, for other threads to read. */
  readonly shared?: boolean;
}

/** `data` is the same registry as plain data, for other threads. */
type Loaded =
  OpenIndex | { readonly columns: Columns; readonly data: RegistryData; readonly close?: undefined };

/** No answer can be trusted if some versions are missing, so the first unreadable file ends the run. */
function openWhole(run: Run, sources: readonly FolderSource[], request: Request): Dumps {
  const dumps = new Dumps(sources, request, { signal: run.options.signal });
  run.onClose(() => dumps.close());
  return dumps;
}

/** A table of edges has no rows of versions, so where it is all that is known of them, its dependents count as such. */
function listsDependents({ request, contents }: Dump): boolean {
  return request.subject === 'everything' && contents.kind !== 'project' && contents.kind !== 'index';
}

async function build(run: Run, dumps: Dumps, inputs: RegistryInputs): Promise<RegistryData> {
  const { report, options } = run;
  const { shared = false } = inputs;
  const edges = openWhole(run, inputs.edges ?? [], {
    subject: 'edges',
    kinds: EVERY_KIND,
    advice: EDGES_ADVICE,
  });
  // V8 does not count shared memory when it decides to collect, so a registry that a program keeps is made without.
  const usesThreads = shared || dumps.request.isKept === true;
  const builder = new RegistryBuilder(usesThreads);
  // Opened first, so that a mistake there shows before the long wait.
  await edges.peek();
  for (const each of [dumps, edges]) {
    for await (const answer of run.pipe(collectJob, { times: each.request.times !== undefined }, each)) {
      builder.add(rowsOf(answer), listsDependents(answer.dump));
      builder.unread += answer.extra.dropped;
    }
  }
  // The bad rows that were dropped are counted already. The others are in the registry, and are warned of when it is read.
  for (const { count = 1 } of report.unchecked) builder.unread += count;
  builder.unread -= report.badRows.count;
  run.showPhase('sorting names and ranges', 0);
  const assembler = await mergeOnThreads(
    builder.plan(),
    allocator(shared),
    usesThreads ? options : { ...options, workers: 1 },
    (done) => run.showPhase('sorting versions', done),
  );
  run.showPhase('filing dependents', 0);
  return assembler.finish();
}

/** For an index, which remembers all that went unread. */
export function buildRegistry(run: Run, inputs: RegistryInputs): Promise<RegistryData> {
  return build(
    run,
    openWhole(run, inputs.sources, { ...inputs.request, needsNames: true, isKept: true }),
    inputs,
  );
}

/** Uses an index as it is if that is the only input, and otherwise builds a registry in memory. */
async function load(run: Run, inputs: RegistryInputs): Promise<Loaded> {
  const dumps = openWhole(run, inputs.sources, { ...inputs.request, needsNames: true });
  const only = inputs.sources.length === 1 && !inputs.edges?.length ? await dumps.peek() : undefined;
  if (only?.contents.kind === 'index') {
    const index = useIndex(run, only, only.contents);
    dumps.release();
    return index;
  }
  const data = await build(run, dumps, inputs);
  return { columns: Columns.of(data), data };
}

/** A registry that lasts as long as the run. */
export async function loadRegistry(run: Run, inputs: RegistryInputs): Promise<Loaded> {
  const loaded = await load(run, inputs);
  if (loaded.close) run.onClose(loaded.close);
  return loaded;
}

/** A registry that the caller closes. */
export async function openRegistry(run: Run, sources: Inputs, options: ReadRegistryOptions): Promise<Loaded> {
  const { edges } = options;
  return load(run, {
    sources: await run.expand(sources),
    edges: typeof edges === 'boolean' ? [] : await run.expand(edges, 'edges'),
    request: { ...readFormat(options), subject: edges ? 'everything' : 'releases', times: 'strict' },
  });
}
