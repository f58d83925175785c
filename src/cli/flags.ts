// The flags that commands share.

import { FORMATS } from '../dumps/options.js';
import type { Flags } from './command.js';

export const MATCH_FLAGS: Flags = {
  'include-prerelease': { short: 'p', help: 'let prereleases match like any other version' },
  loose: { short: 'l', help: 'accept sloppy versions and ranges, as npm does' },
};

/** For `resolve` and `dependents`. */
export const EDGE_FLAGS: Flags = {
  latest: { help: "only the edges of each package's latest release" },
  include: {
    value: 'KINDS',
    repeats: 'words',
    help: 'more kinds of dependency, with commas: dev,peer,optional',
  },
  with: { value: 'FIELDS', repeats: 'words', help: 'more fields, at the end, with commas: kind,time' },
};

export const ADVISORY_FLAGS: Flags = {
  'advisory-name-column': {
    value: 'COLUMN',
    help: 'in the advisories, the heading, key or number of the name',
  },
  'advisory-range-column': { value: 'COLUMN', help: 'the same for the range or the versions' },
  'advisory-id-column': { value: 'COLUMN', help: 'the same for the id' },
};

export const TIME_COLUMN_FLAG: Flags = {
  'time-column': { value: 'COLUMN', help: 'the heading, JSON key or number of the publish time' },
};

/** For every command that reads dumps. */
export const READING_FLAGS: Flags = {
  strict: { help: 'exit 2 if any input went unread, even if it could not change the answer' },
  'list-unchecked': { help: 'name everything that went unread or unchecked, however long the list' },
  exclude: { value: 'GLOB', repeats: 'values', help: 'pass over these paths under a folder; repeatable' },
  format: { value: 'FORMAT', choices: FORMATS, help: 'the input format, detected by default:' },
  'name-column': { value: 'COLUMN', help: 'the heading, JSON key or number of the package name' },
  'version-column': {
    value: 'COLUMN',
    help: 'the same for the version, or for the range in a table of dependencies',
  },
  'no-header': { help: 'the first row of a table is data' },
  'on-invalid': {
    value: 'ACTION',
    choices: ['warn', 'fail'],
    help: 'whether a bad row is a warning (the default) or stops the run:',
  },
  workers: {
    value: 'N',
    help: 'how many threads to use; by default, one for each core if the input is large',
  },
  quiet: { short: 'q', help: 'no warnings and no progress bar' },
};

/** For those that also print rows. */
export const SHARD_FLAG: Flags = {
  shard: { value: 'I/N', help: 'read only the I-th of N parts of the input, counting from 1' },
};

export function dumpFlags(...moreOutputs: string[]): Flags {
  return {
    count: { short: 'c', help: 'print only how many rows there are' },
    output: {
      short: 'o',
      value: 'FORMAT',
      choices: ['lines', 'tsv', 'csv', 'ndjson', ...moreOutputs],
      help: 'how to print rows:',
    },
    'fail-if': {
      value: 'OUTCOME',
      choices: ['any', 'none'],
      help: 'exit 1 if there is any row, or if there is none:',
    },
    'allow-unchecked': {
      help: 'let audit or --fail-if any exit 0 although unread input could hide a finding',
    },
    'with-file': { short: 'H', help: "print each row's file first; on by default for a folder of projects" },
    ...READING_FLAGS,
  };
}
