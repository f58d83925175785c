// Writes an index, from dumps or from a registry on the network.

import { parseNamed } from '../../fetch/seeds.js';
import type { RegistryData } from '../../registry/columns.js';
import { quoted } from '../../source/errors.js';
import type { Unread } from '../../source/unread.js';
import type { FetchSummary } from '../answers.js';
import { listOf, readCount, readFormat, UsageError } from '../arguments.js';
import type { FetchOptions, IndexOptions } from '../options.js';
import { type Inputs, nameInputs, Run } from '../run.js';
import { buildRegistry } from './load.js';

export const USUAL_CONCURRENCY = 15;
const MAX_CONCURRENCY = 256;

/** Checks the destination before any input is read, and writes nothing if the run has failed. */
async function write<Built extends { index: RegistryData }>(
  run: Run,
  path: string,
  build: () => Promise<Built | undefined>,
): Promise<Built | undefined> {
  const { checkDestination, writeIndex } = await import('../../store/write.js');
  const destination = checkDestination(path);
  const built = await build();
  if (built === undefined || run.conclude(false).errors.length > 0)
    return void run.fail('no index was written');
  const { signal, onInterrupt } = run.options;
  await writeIndex(built.index, destination, {
    signal,
    onInterrupt,
    onProgress: (done) => run.showPhase('writing', done),
  });
  return built;
}

/** Undefined if the run has failed. */
export async function saveIndex(
  run: Run,
  sources: Inputs,
  path: string,
  options: IndexOptions,
): Promise<RegistryData | undefined> {
  const built = await write(run, path, async () => ({
    index: await buildRegistry(run, {
      sources: await run.expand(sources),
      edges: await run.expand(options.edges, 'edges'),
      request: { ...readFormat(options), subject: 'everything', times: 'strict' },
    }),
  }));
  if (built?.index.arrays.rowRanks.length === 0)
    run.report.note('the input has no rows, so the index is empty');
  return built?.index;
}

/** The index is built as the documents come. It remembers what its own report counts as unread. */
async function indexDocuments(
  lines: AsyncIterable<Buffer>,
  unread: readonly Unread[],
  signal: AbortSignal | undefined,
): Promise<{ index: RegistryData; unread: Unread[] }> {
  const run = new Run({ workers: 1, signal });
  async function* source(): AsyncGenerator<Buffer> {
    yield* lines;
    run.report.addUnread(unread);
  }
  const request = { subject: 'everything', times: 'strict', format: 'packuments' } as const;
  const sources = [{ name: '(fetched documents)', source: source() }];
  return { index: await buildRegistry(run, { sources, request }), unread: run.report.unread };
}

/** Undefined if the run has failed. */
export async function fetchIndex(
  run: Run,
  projects: Inputs,
  path: string,
  options: FetchOptions,
): Promise<FetchSummary | undefined> {
  const packages = listOf(options.package).map((text) => {
    const want = parseNamed(text);
    if (want === undefined) throw new UsageError(`--package takes NAME or NAME@RANGE, not ${quoted(text)}`);
    return want;
  });
  const settings = {
    projects: nameInputs(projects),
    packages,
    lists: nameInputs(options.packages),
    registry: options.registry,
    cache: options.cache,
    isOffline: Boolean(options.offline),
    follows: !options.noFollow,
    concurrency: readCount('concurrency', options.concurrency, MAX_CONCURRENCY) ?? USUAL_CONCURRENCY,
    onProgress: (done: number, known: number) =>
      run.showPhase(`${done} of ${known} packages so far`, done / known),
  };
  const { fetchDocuments } = await import('../../fetch/fetch.js');
  const built = await write(run, path, () =>
    fetchDocuments(settings, run, (lines, unread) => indexDocuments(lines, unread, options.signal)),
  );
  if (built === undefined) return undefined;
  const { downloaded, bytes, unchanged, missing } = built.download;
  return { downloaded, bytes, unchanged, missing, versions: built.index.totals.versions };
}
