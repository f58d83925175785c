// One fetch, from its inputs to the documents for an index: what is asked for and where, what went unread, and what
// fails the run.

import { counted } from '../source/errors.js';
import type { NamedSource } from '../source/source.js';
import type { Unread } from '../source/unread.js';
import { Download, type DownloadOptions } from './download.js';
import { FetchFrontier, type Want } from './frontier.js';
import { type FetchRun, readList, readProjects } from './inputs.js';
import { Routers } from './routers.js';
import { listPackages } from './routes.js';
import { Seeds } from './seeds.js';

export interface FetchSettings extends DownloadOptions {
  /** With no project, package or list, the current folder is taken. */
  readonly projects: readonly NamedSource[];
  readonly packages: readonly Want[];
  /** Files that list packages. */
  readonly lists: readonly NamedSource[];
  readonly registry: string | undefined;
  readonly follows: boolean;
}

/** Makes an index of documents, a line each. `unread` is complete once the lines have ended. Gives all that went unread in it. */
export type BuildIndex<Index> = (
  lines: AsyncIterable<Buffer>,
  unread: readonly Unread[],
) => Promise<{ index: Index; unread: readonly Unread[] }>;

async function readSeeds(
  { projects, packages, lists }: FetchSettings,
  routers: Routers,
  run: FetchRun,
): Promise<Seeds> {
  const seeds = new Seeds();
  seeds.named.push(packages);
  for (const list of lists) seeds.named.push(await readList(list, run));
  const isGiven = projects.length + packages.length + lists.length > 0;
  await readProjects(isGiven ? projects : [{ name: '.', source: '.' }], seeds, routers, run);
  run.report.addUnread(seeds.unread);
  return seeds;
}

function listUnread({ missing, lacking }: Download, isOffline: boolean): Unread[] {
  const holder = isOffline ? 'the cache' : 'the registry';
  const releases = lacking.map(({ name, version }) => `${name}@${version}`).sort();
  const records = [
    {
      reason: `packages that ${holder} does not have: ${missing.sort().join(', ')}`,
      packages: missing,
      count: missing.length,
    },
    {
      reason: `${holder} lacks ${counted(releases.length, 'locked version')}, with no record of a removal, so it may have an old copy or another package of that name: ${releases.join(', ')}`,
      packages: lacking.map(({ name }) => name),
      count: releases.length,
    },
  ];
  return records.filter(({ count }) => count > 0).map((record) => ({ source: undefined, ...record }));
}

/** Undefined if the run has failed. Throws if a request fails for good, or if bad input leaves nothing to go on with. */
export async function fetchDocuments<Index>(
  options: FetchSettings,
  run: FetchRun,
  build: BuildIndex<Index>,
): Promise<{ index: Index; download: Download } | undefined> {
  const hasFailed = (refusals: readonly string[] = []): boolean => {
    for (const refusal of refusals) run.fail(refusal);
    return run.conclude(false).errors.length > 0;
  };
  const routers = new Routers(options.registry);
  const seeds = await readSeeds(options, routers, run);
  if (hasFailed()) return undefined;
  const { wants, workspaces } = await seeds.route(routers);
  if (wants.length === 0)
    throw new Error('there is nothing to fetch: no project here needs a package from a registry');
  const frontier = new FetchFrontier(wants, workspaces, options.follows);
  if (hasFailed(frontier.routes.listRefusals())) return undefined;

  const download = await Download.prepare((await routers.configuration).npmrc, options);
  const [errors, unread]: [unknown[], Unread[]] = [[], []];
  async function* lines(): AsyncGenerator<Buffer> {
    try {
      yield* download.lines(frontier);
    } catch (error) {
      // Kept from the builder, which would blame its input.
      errors.push(error);
    }
    unread.push(...listUnread(download, options.isOffline));
  }
  const built = await build(lines(), unread).finally(() => download.close());
  if (errors.length > 0) throw errors[0];
  run.report.addUnread(built.unread);
  if (download.undated.length > 0)
    run.report.note(
      `${listPackages(download.undated)} came with no publish times; such versions count as published at every date`,
    );
  if (download.downloaded + download.unchanged === 0) run.fail('none of the packages was found');
  // A document may have led to more names that cannot be asked for.
  return hasFailed(frontier.routes.listRefusals()) ? undefined : { index: built.index, download };
}
