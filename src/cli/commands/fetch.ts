import { Frontier } from '../../fetch/frontier.js';
import { buildRegistry } from '../../jobs/load.js';
import { Report } from '../../pipeline/report.js';
import { counted, quoted } from '../../source/errors.js';
import { type Arguments, type Command, UsageError } from '../command.js';
import { readSeeds } from '../fetch-seeds.js';
import { READING_FLAGS } from '../flags.js';
import { Run } from '../run.js';
import { onInterrupt } from '../sources.js';

const USUAL_CONCURRENCY = 15;
const MAX_CONCURRENCY = 256;
const MAX_NAMED = 5;

function readConcurrencyFlag(args: Arguments): number {
  const text = args.get('concurrency') ?? String(USUAL_CONCURRENCY);
  if (/^[1-9]\d*$/.test(text) && Number(text) <= MAX_CONCURRENCY) return Number(text);
  throw new UsageError(`--concurrency takes a number from 1 to ${MAX_CONCURRENCY}, not ${quoted(text)}`);
}

async function fetchDocuments(args: Arguments, run: Run): Promise<void> {
  const path = args.get('to');
  if (!path || path === '-') throw new UsageError('give the file to write, as in --to deps.sieve');
  const concurrency = readConcurrencyFlag(args);
  const { checkDestination, writeIndex } = await import('../../store/write.js');
  const destination = checkDestination(path);
  run.noun = undefined;
  const isRefused = (): boolean => {
    const fails = run.conclude(false).errors.length > 0;
    if (fails) run.fail('no index was written');
    return fails;
  };

  const { wants, workspaces } = (await readSeeds(args, run)).finish();
  if (isRefused()) return;
  if (wants.length === 0)
    throw new Error('there is nothing to fetch: no project here needs a package from a registry');
  const { Download } = await import('../../fetch/download.js');
  const download = await Download.prepare({
    registry: args.get('registry'),
    cache: args.get('cache'),
    isOffline: args.has('offline'),
    concurrency,
    onProgress: (done, known) => run.showPhase(`${done} of ${known} packages so far`, done / known),
  });

  // The index is built as the documents come. It remembers what this report counts as unread.
  const report = new Report();
  const failures: unknown[] = [];
  async function* lines(): AsyncGenerator<Buffer> {
    try {
      yield* download.lines(new Frontier(wants, workspaces, !args.has('no-follow')));
    } catch (error) {
      failures.push(error);
    }
    const names = download.missing.sort();
    const reason = `packages that ${args.has('offline') ? 'the cache' : 'the registry'} does not have: ${names.join(', ')}`;
    if (names.length > 0) report.addUnread([{ source: undefined, reason, count: names.length }]);
  }
  const request = { subject: 'everything', times: 'strict', format: 'packuments' } as const;
  const sources = [{ name: '(fetched documents)', source: lines() }];
  const contents = await buildRegistry({ sources, request }, { workers: 1 }, report);
  if (failures.length > 0) throw failures[0];
  run.report.addUnread(report.unread);

  const { downloaded, bytes, unchanged, missing, undated } = download;
  if (undated.length > 0)
    run.report.note(
      `${counted(undated.length, 'package')} (${undated.sort().slice(0, MAX_NAMED).join(', ')}) came with no publish times; such versions count as published at every date`,
    );
  if (downloaded + unchanged === 0) run.fail('none of the packages was found');
  if (isRefused()) return;
  await writeIndex(contents, destination, {
    onProgress: (done) => run.showPhase('writing', done),
    onInterrupt,
  });
  run.bar.stop();
  const kept = args.has('offline') ? 'from the cache' : 'unchanged';
  run.summary = `${downloaded} downloaded (${(bytes / 1e6).toFixed(1)} MB), ${unchanged} ${kept}, ${missing.length} missing; indexed ${counted(contents.totals.versions, 'version')}`;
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
    registry: { value: 'URL', help: "as in npm; by default from npm's configuration" },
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
  run: (args) => Run.of(args, (run) => fetchDocuments(args, run)),
};
