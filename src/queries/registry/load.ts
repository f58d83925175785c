// From dumps to a registry.

import { EVERY_KIND, type Request } from '../../dumps/request.js';
import type { Dump } from '../../inputs/dump.js';
import { Dumps } from '../../inputs/dumps.js';
import type { RunOptions } from '../../pipeline/options.js';
import { runPipeline } from '../../pipeline/pipeline.js';
import type { Report } from '../../pipeline/report.js';
import type { FolderSource } from '../../projects/source.js';
import { allocator } from '../../registry/build/arrays.js';
import { RegistryBuilder } from '../../registry/build/builder.js';
import type { MergeOptions } from '../../registry/build/merge.js';
import { Columns, type RegistryData } from '../../registry/columns.js';
import { counted } from '../../source/errors.js';
import type { IndexFile } from '../../store/open.js';
import { collectJob, rowsOf } from './collect.js';
import { mergeOnThreads } from './merge.js';

export const EDGES_ADVICE = 'edges need a header with name and range';

export interface Inputs extends MergeOptions {
  readonly sources: readonly FolderSource[];
  /** For `sources`. Its subject is `releases` or `everything`. */
  readonly request: Request;
  /** Files that add edges of every kind, and nothing else. */
  readonly edges?: readonly FolderSource[];
  /** Put the columns in shared memory, for other threads to read. */
  readonly shared?: boolean;
  /** Called as each phase begins, and now and then with how much of it is done, from 0 to 1. */
  readonly onProgress?: ((phase: string, done: number) => void) | undefined;
}

export interface Loaded {
  readonly columns: Columns;
  /** The same as plain data, for other threads. */
  readonly data: RegistryData | IndexFile;
  /** Only for an index. */
  readonly close?: () => void;
}

/** Unless it is closed, the file of an index stays open for as long as anything that reads it can be reached. */
let openIndexes: FinalizationRegistry<() => void> | undefined;

/** No answer can be trusted if some versions are missing, so the first unreadable file ends the run. */
function openDumps({ sources, request }: Inputs, { signal }: RunOptions): Dumps {
  return new Dumps(sources, { ...request, needsNames: true }, { signal });
}

/** A table of edges has no rows of versions, so where it is all that is known of them, its dependents count as such. */
function listsDependents({ request, contents }: Dump): boolean {
  return request.subject === 'everything' && contents.kind !== 'project' && contents.kind !== 'index';
}

async function build(
  dumps: Dumps,
  inputs: Inputs,
  options: RunOptions,
  report: Report,
): Promise<RegistryData> {
  const request = { subject: 'edges', kinds: EVERY_KIND, advice: EDGES_ADVICE } as const;
  const edges = new Dumps(inputs.edges ?? [], request, { signal: options.signal });
  const { shared = false, onProgress } = inputs;
  // V8 does not count shared memory when it decides to collect, so a registry that a program keeps is made without.
  const usesThreads = shared || dumps.request.isKept === true;
  const builder = new RegistryBuilder(usesThreads);
  // Opened first, so that a mistake there shows before the long wait.
  const firstEdges = await edges.peek();
  try {
    for (const each of [dumps, edges]) {
      const settings = { times: each.request.times !== undefined };
      for await (const answer of runPipeline(collectJob, settings, each, options, report)) {
        builder.add(rowsOf(answer), listsDependents(answer.dump));
        builder.unread += answer.extra.dropped;
      }
    }
  } finally {
    firstEdges?.opened?.input.close();
  }
  // The bad rows that were dropped are counted already. The others are in the registry, and are warned of when it is read.
  for (const { count = 1 } of report.unchecked) builder.unread += count;
  builder.unread -= report.badRows.count;
  onProgress?.('sorting names and ranges', 0);
  const assembler = await mergeOnThreads(
    builder.plan(inputs),
    allocator(shared),
    usesThreads ? options : { ...options, workers: 1 },
    (done) => onProgress?.('sorting versions', done),
  );
  onProgress?.('filing dependents', 0);
  return assembler.finish();
}

/** For an index, in which a later document has the last word. */
export function buildRegistry(inputs: Inputs, options: RunOptions, report: Report): Promise<RegistryData> {
  const request = { ...inputs.request, isKept: true };
  return build(openDumps({ ...inputs, request }, options), { ...inputs, revises: true }, options, report);
}

/** Uses an index as it is if that is the only input, and otherwise builds a registry in memory. */
export async function loadRegistry(inputs: Inputs, options: RunOptions, report: Report): Promise<Loaded> {
  const dumps = openDumps(inputs, options);
  const only = inputs.sources.length === 1 && !inputs.edges?.length ? await dumps.peek() : undefined;
  if (only?.contents.kind !== 'index') {
    const data = await build(dumps, inputs, options, report);
    return { columns: Columns.of(data), data };
  }
  const { columns, file, gaps = [] } = only.contents;
  const input = only.opened?.input;
  const { versionUses, versionKeys } = columns.raw;
  const invalid = versionUses
    .read(versionKeys.length, versionUses.length)
    .reduce((sum, uses) => sum + uses, 0);
  report.files.set(only.name, {
    kind: 'index',
    rows: columns.totals.versions,
    others: 0,
    records: columns.rowCount,
    bad: invalid,
  });
  const reason = `skipped ${counted(invalid, 'row with an invalid version', 'rows with invalid versions')}`;
  report.addUnread(
    [...gaps, ...(invalid > 0 ? [{ reason }] : [])].map((gap) => ({ ...gap, source: only.name })),
  );
  if (typeof file.content !== 'number') {
    input?.close();
  } else if (input) {
    openIndexes ??= new FinalizationRegistry((close) => close());
    openIndexes.register(file, input.close.bind(input));
  }
  const close = (): void => {
    file.isClosed = true;
    input?.close();
  };
  return { columns, data: file, close };
}
