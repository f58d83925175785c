// The functions of `semsieve/node`.

import { Registry } from '../api/registry.js';
import type { FormatOptions } from '../dumps/options.js';
import { readText } from '../kernel/text.js';
import { versionJsonTemplate } from '../output/templates.js';
import type { RunOptions } from '../pipeline/options.js';
import { runPipeline } from '../pipeline/pipeline.js';
import type { FolderSource } from '../projects/source.js';
import type { MatchOptions } from '../range/options.js';
import type { RangeLike } from '../range/range.js';
import { toRange } from '../range/recent.js';
import { nameSource } from '../source/source.js';
import type { Source } from '../source/types.js';
import { filterJob } from './filter/job.js';
import { packMatching } from './filter/settings.js';
import type { Strictness } from './outcome.js';
import { buildRegistry, loadRegistry } from './registry/load.js';
import { Run } from './run.js';

export interface Row {
  /** Where the input has one. */
  name?: string;
  version: string;
}

export interface DumpOptions extends RunOptions, FormatOptions {
  /** Gets each warning at the end, such as the one about bad rows. By default they go to `process.emitWarning`. */
  onWarning?: (message: string) => void;
}

/** @internal */
export function startRun(
  options: RunOptions & Strictness & { exclude?: string | readonly string[] },
  sources: readonly unknown[],
): Run {
  const paths = sources.flat().filter((each) => typeof each === 'string');
  return new Run({ ...options, exclude: [options.exclude ?? []].flat(), paths });
}

/** @internal Gives the warnings, and throws where the command would exit 2. */
export function endRun(run: Run, { onWarning }: DumpOptions, isFound = false): void {
  const { warnings, errors } = run.conclude(isFound);
  for (const message of warnings) {
    if (onWarning) onWarning(message);
    else process.emitWarning(message, 'SemsieveWarning');
  }
  if (errors.length > 0) throw Object.assign(run.firstError ?? new Error(), { message: errors.join('\n') });
}

/** `true` names no file: it only asks for the dumps' own edges. */
async function expandEdges(
  edges: boolean | Source | readonly Source[] | undefined,
  run: Run,
): Promise<FolderSource[]> {
  return typeof edges === 'boolean' ? [] : run.expand([edges ?? []].flat().map(nameSource), 'edges');
}

function formatOf({ format, nameColumn, versionColumn, timeColumn, header }: DumpOptions): FormatOptions {
  return { format, nameColumn, versionColumn, timeColumn, header };
}

/** The rows of a dump whose version satisfies the range, in batches and in input order. */
export function filterDump(
  source: Source,
  range: RangeLike,
  options: DumpOptions & MatchOptions = {},
): AsyncIterable<Row[]> {
  const filter = { ...packMatching(toRange(range, options)), output: versionJsonTemplate(',') };
  return (async function* () {
    const run = startRun(options, [source]);
    const dumps = run.open(await run.expand([nameSource(source)]), {
      ...formatOf(options),
      subject: 'versions',
    });
    for await (const { bytes, count } of runPipeline(filterJob, filter, dumps, options, run.report)) {
      // One call to the engine's own parser makes objects faster than a loop can.
      if (count > 0) yield JSON.parse(`[${readText(bytes, 0, bytes.length - 1)}]`) as Row[];
    }
    endRun(run, options);
  })();
}

/**
 * Reads a dump's versions and times, from package documents also their dist-tags and deprecations, and
 * with `edges` also their dependencies, and those of any files that it names. An index is only opened, and read as questions need it,
 * until `close`.
 */
export async function readRegistry(
  source: Source,
  options: DumpOptions & { edges?: boolean | Source | readonly Source[] } = {},
): Promise<Registry> {
  const run = startRun(options, [source]);
  const subject = options.edges ? 'everything' : 'releases';
  const request = { ...formatOf(options), subject, times: 'kept' } as const;
  const { columns, close } = await loadRegistry(
    {
      sources: await run.expand([nameSource(source)]),
      edges: await expandEdges(options.edges, run),
      request,
      arrivals: true,
    },
    options,
    run.report,
  );
  endRun(run, options);
  return new Registry(columns, close);
}

/** Writes an index of the sources. One that is at `path` is replaced only when the new one is whole. */
export async function saveIndex(
  sources: Source | readonly Source[],
  path: string | URL,
  options: DumpOptions & { edges?: Source | readonly Source[] } = {},
): Promise<void> {
  const { checkDestination, writeIndex } = await import('../store/write.js');
  const { name } = nameSource(path);
  if (typeof path !== 'string' && !(path instanceof URL))
    throw new TypeError('saveIndex takes the sources, then a path');
  const destination = checkDestination(name);
  const run = startRun(options, [sources]);
  const inputs = {
    sources: await run.expand([sources].flat().map(nameSource)),
    edges: await expandEdges(options.edges, run),
    request: { ...formatOf(options), subject: 'everything', times: 'strict' },
  } as const;
  await writeIndex(await buildRegistry(inputs, options, run.report), destination, { signal: options.signal });
  endRun(run, options);
}
