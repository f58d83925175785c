import type { FetchOptions } from '../../fetch/fetch.js';
import type { Want } from '../../fetch/frontier.js';
import { parseNamed } from '../../fetch/seeds.js';
import { Report } from '../../pipeline/report.js';
import { buildRegistry } from '../../queries/registry/load.js';
import type { RegistryData } from '../../registry/columns.js';
import { counted, quoted } from '../../source/errors.js';
import type { Unread } from '../../source/unread.js';
import { type Arguments, type Command, UsageError } from '../command.js';
import { READING_FLAGS } from '../flags.js';
import { Run } from '../run.js';
import { nameSources, onInterrupt } from '../sources.js';

const USUAL_CONCURRENCY = 15;
const MAX_CONCURRENCY = 256;

function readConcurrencyFlag(args: Arguments): number {
  const text = args.get('concurrency') ?? String(USUAL_CONCURRENCY);
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_CONCURRENCY) return Number(text);
  throw new UsageError(`--concurrency takes a number from 1 to ${MAX_CONCURRENCY}, not ${quoted(text)}`);
}

function readPackageFlag(text: string): Want {
  const want = parseNamed(text);
  if (want === undefined) throw new UsageError(`--package takes NAME or NAME@RANGE, not ${quoted(text)}`);
  return want;
}

/** The index is built as the documents come. It remembers what its own report counts as unread. */
async function buildIndex(
  lines: AsyncIterable<Buffer>,
  unread: readonly Unread[],
): Promise<{ index: RegistryData; unread: Unread[] }> {
  const report = new Report();
  async function* source(): AsyncGenerator<Buffer> {
    yield* lines;
    report.addUnread(unread);
  }
  const request = { subject: 'everything', times: 'strict', format: 'packuments' } as const;
  const sources = [{ name: '(fetched documents)', source: source() }];
  return { index: await buildRegistry({ sources, request }, { workers: 1 }, report), unread: report.unread };
}

async function fetchIndex(args: Arguments, run: Run): Promise<void> {
  const path = args.get('to');
  if (!path || path === '-') throw new UsageError('give the file to write, as in --to deps.sieve');
  const lists = args.all('packages');
  const paths = [...lists, ...args.operands];
  const sources = paths.length > 0 ? nameSources(paths) : [];
  const options: FetchOptions = {
    projects: sources.slice(lists.length),
    packages: args.all('package').map(readPackageFlag),
    lists: sources.slice(0, lists.length),
    registry: args.get('registry'),
    cache: args.get('cache'),
    isOffline: args.has('offline'),
    follows: !args.has('no-follow'),
    concurrency: readConcurrencyFlag(args),
    onProgress: (done, known) => run.showPhase(`${done} of ${known} packages so far`, done / known),
  };
  const { checkDestination, writeIndex } = await import('../../store/write.js');
  const { fetchDocuments } = await import('../../fetch/fetch.js');
  const destination = checkDestination(path);
  run.noun = undefined;

  const fetched = await fetchDocuments(options, run, buildIndex);
  if (fetched === undefined) return run.fail('no index was written');
  await writeIndex(fetched.index, destination, {
    onProgress: (done) => run.showPhase('writing', done),
    onInterrupt,
  });
  run.bar.stop();
  const { downloaded, bytes, unchanged, missing } = fetched.download;
  const kept = options.isOffline ? 'from the cache' : 'unchanged';
  run.summary = `${downloaded} downloaded (${(bytes / 1e6).toFixed(1)} MB), ${unchanged} ${kept}, ${missing.length} missing; indexed ${counted(fetched.index.totals.versions, 'version')}`;
}

const { exclude, strict, quiet } = READING_FLAGS;

export const fetchCommand: Command = {
  name: 'fetch',
  operands: '[PROJECT...] --to INDEX',
  summary: 'an index of the registry data that questions about your projects need',
  flags: {
    to: { value: 'INDEX', help: 'the file to write' },
    package: { value: 'NAME[@RANGE]', help: 'this package too, and what it depends on; repeatable' },
    packages: { value: 'FILE', help: 'the same for each line of a file, or for a list of advisories' },
    registry: { value: 'URL', help: 'in place of the default registry, and never that of a scope' },
    cache: { value: 'FOLDER', help: "where documents are kept between runs; by default in the user's cache" },
    offline: { help: 'use only the cache; what it lacks counts as missing' },
    concurrency: { value: 'N', help: `requests at once; ${USUAL_CONCURRENCY} by default` },
    'no-follow': { help: 'only the packages that are declared, locked or named' },
    ...{ exclude, strict, quiet },
  },
  examples: [
    'semsieve fetch projects --to deps.sieve',
    "semsieve fetch --package 'express@^4' --to express.sieve",
  ],
  run: (args) => Run.of(args, (run) => fetchIndex(args, run)),
};
