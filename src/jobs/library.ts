// The functions of `semsieve/node`.

import type { FormatOptions } from '../dumps/options.js';
import { Dumps, expandFolders } from '../inputs/dumps.js';
import { readText } from '../kernel/text.js';
import { versionJsonTemplate } from '../output/templates.js';
import type { RunOptions } from '../pipeline/options.js';
import { runPipeline } from '../pipeline/pipeline.js';
import { Report } from '../pipeline/report.js';
import type { FolderOptions } from '../projects/folders/projects.js';
import type { FolderSource } from '../projects/source.js';
import type { MatchOptions } from '../range/options.js';
import type { RangeLike } from '../range/range.js';
import { toRange } from '../range/recent.js';
import { Registry } from '../registry/registry.js';
import { nameSource } from '../source/source.js';
import type { Source } from '../source/types.js';
import { filterJob } from './filter/job.js';
import { packMatching } from './filter/settings.js';
import { buildRegistry, loadRegistry } from './load.js';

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
export function warn({ warnings }: Report, { onWarning }: DumpOptions): void {
  for (const message of warnings) {
    if (onWarning) onWarning(message);
    else process.emitWarning(message, 'SemsieveWarning');
  }
}

/** @internal */
export async function expand(
  given: readonly Source[],
  report: Report,
  options?: FolderOptions,
): Promise<FolderSource[]> {
  const { sources, unread } = await expandFolders(given.map(nameSource), options);
  report.addUnread(unread);
  return sources;
}

/** `true` names no file: it only asks for the dumps' own edges. */
async function expandEdges(
  edges: boolean | Source | readonly Source[] | undefined,
  report: Report,
): Promise<FolderSource[]> {
  return typeof edges === 'boolean' ? [] : expand([edges ?? []].flat(), report, { role: 'edges' });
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
    const report = new Report();
    const dumps = new Dumps(
      await expand([source], report),
      { ...formatOf(options), subject: 'versions' },
      { signal: options.signal },
    );
    for await (const { bytes, count } of runPipeline(filterJob, filter, dumps, options, report)) {
      // One call to the engine's own parser makes objects faster than a loop can.
      if (count > 0) yield JSON.parse(`[${readText(bytes, 0, bytes.length - 1)}]`) as Row[];
    }
    warn(report, options);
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
  const report = new Report();
  const subject = options.edges ? 'everything' : 'releases';
  const request = { ...formatOf(options), subject, times: 'kept' } as const;
  const { columns, close } = await loadRegistry(
    {
      sources: await expand([source], report),
      edges: await expandEdges(options.edges, report),
      request,
      arrivals: true,
    },
    options,
    report,
  );
  warn(report, options);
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
  const report = new Report();
  const inputs = {
    sources: await expand([sources].flat(), report),
    edges: await expandEdges(options.edges, report),
    request: { ...formatOf(options), subject: 'everything', times: 'strict' },
  } as const;
  await writeIndex(await buildRegistry(inputs, options, report), destination, { signal: options.signal });
  warn(report, options);
}
