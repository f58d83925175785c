import type { FetchOptions } from '../../queries/options.js';
import { fetchIndex, USUAL_CONCURRENCY } from '../../queries/registry/save.js';
import { counted } from '../../source/errors.js';
import type { Command } from '../command.js';
import { READING_FLAGS } from '../flags.js';
import { CommandRun } from '../run.js';
import { toInput } from '../sources.js';

const { exclude, strict, quiet } = READING_FLAGS;

export const fetchCommand: Command = {
  name: 'fetch',
  operands: '[PROJECT...] --to INDEX',
  summary: 'an index of the registry data that questions about your projects need',
  flags: {
    to: { value: 'INDEX', help: 'the file to write' },
    package: {
      value: 'NAME[@RANGE]',
      repeats: 'values',
      help: 'this package too, and what it depends on; repeatable',
    },
    packages: {
      value: 'FILE',
      repeats: 'files',
      help: 'the same for each line of a file, or for a list of advisories',
    },
    registry: { value: 'URL', help: 'in place of the default registry, and never that of a scope' },
    cache: { value: 'FOLDER', help: "where documents are kept between runs; by default in the user's cache" },
    offline: { help: 'use only the cache; what it lacks counts as missing' },
    concurrency: { value: 'N', help: `requests at once; ${USUAL_CONCURRENCY} by default` },
    'no-follow': { help: 'only the packages that are declared, locked or named' },
    ...{ exclude, strict, quiet },
    'list-unchecked': READING_FLAGS['list-unchecked'],
  },
  examples: [
    'semsieve fetch projects --to deps.sieve',
    "semsieve fetch --package 'express@^4' --to express.sieve",
  ],
  run(args) {
    const [projects, options] = [args.operands.map(toInput), args.options<FetchOptions>()];
    const path = args.requireDestination();
    return CommandRun.of(options, projects.length > 0 ? projects : ['.'], async (run) => {
      const fetched = await fetchIndex(run, projects, path, options);
      if (fetched === undefined) return;
      const { downloaded, bytes, unchanged, missing, versions } = fetched;
      const kept = options.offline ? 'from the cache' : 'unchanged';
      run.summary = `${downloaded} downloaded (${(bytes / 1e6).toFixed(1)} MB), ${unchanged} ${kept}, ${missing.length} missing; indexed ${counted(versions, 'version')}`;
    });
  },
};
