// The flags that commands share.

import { FORMATS, type Format, type FormatOptions } from '../dumps/options.js';
import { parseTime } from '../kernel/time.js';
import { EXTRA_KINDS, type ExtraKind, maskKinds } from '../npm/kinds.js';
import type { MatchOptions } from '../range/options.js';
import { quoted } from '../source/errors.js';
import { type Arguments, type Flags, UsageError } from './command.js';

const MAX_WORKERS = 256;

export const MATCH_FLAGS: Flags = {
  'include-prerelease': { short: 'p', help: 'let prereleases match like any other version' },
  loose: { short: 'l', help: 'accept sloppy versions and ranges, as npm does' },
};

export function readMatchFlags(args: Arguments): MatchOptions {
  return { loose: args.has('loose'), includePrerelease: args.has('include-prerelease') };
}

export const INCLUDE_FLAG: Flags = {
  include: { value: 'KINDS', help: 'more kinds of dependency, with commas: dev,peer,optional' },
};

export function readIncludeFlag(args: Arguments): ExtraKind[] {
  const kinds = args.all('include').flatMap((list) => list.split(',').map((kind) => kind.trim()));
  const odd = kinds.find((kind) => !EXTRA_KINDS.includes(kind as ExtraKind));
  if (odd !== undefined)
    throw new UsageError(`--include takes ${EXTRA_KINDS.join(', ')}, not ${quoted(odd)}`);
  return kinds as ExtraKind[];
}

/** Undefined with no `--include`, since a table then gives every row. */
export function readIncludedKinds(args: Arguments): number | undefined {
  return args.has('include') ? maskKinds(readIncludeFlag(args)) : undefined;
}

export const LATEST_FLAG: Flags = { latest: { help: "only the edges of each package's latest release" } };

export const withFlag = (...fields: string[]): Flags => ({
  with: { value: 'FIELDS', help: `more fields, at the end, with commas: ${fields.join(',')}` },
});

/** The fields that `--with` asks for, in its order. */
export function readWithFlag<Name extends string>(args: Arguments, known: readonly Name[]): Name[] {
  const fields = args.all('with').flatMap((list) => list.split(',').map((field) => field.trim()));
  const odd = fields.find((field) => !known.includes(field as Name));
  if (odd !== undefined) throw new UsageError(`--with takes ${known.join(', ')} here, not ${quoted(odd)}`);
  return [...new Set(fields as Name[])];
}

/** The moment that a flag such as `--before` gives, in milliseconds. */
export function readDateFlag(args: Arguments, flag: string): number | undefined {
  const text = args.get(flag);
  const time = text === undefined ? undefined : parseTime(text);
  if (!Number.isNaN(time)) return time;
  throw new UsageError(
    `--${flag} takes a date such as 2025-09-08 or 2025-09-08T14:00:00Z, not ${quoted(text ?? '')}`,
  );
}

export const TIME_COLUMN_FLAG: Flags = {
  'time-column': { value: 'COLUMN', help: 'the heading, JSON key or number of the publish time' },
};

/** For every command that reads dumps. */
export const READING_FLAGS: Flags = {
  strict: { help: 'exit 2 if any input went unread, even if it could not change the answer' },
  'list-unchecked': { help: 'name everything that went unread or unchecked, and fold nothing' },
  exclude: { value: 'GLOB', help: 'pass over these paths under a folder; repeatable' },
  format: { value: 'FORMAT', choices: FORMATS, help: 'the input format, detected by default:' },
  'name-column': { value: 'COLUMN', help: 'the heading, JSON key or number of the package name' },
  'version-column': { value: 'COLUMN', help: 'the same for the version, or in edges for the range' },
  'no-header': { help: 'the first row of a table is data' },
  'on-invalid': {
    value: 'ACTION',
    choices: ['warn', 'fail'],
    help: 'what a bad row does, warn by default:',
  },
  workers: { value: 'N', help: 'how many threads to use in all; by default as size and cores suggest' },
  quiet: { short: 'q', help: 'no warnings and no progress bar' },
};

/** For those that also print rows. */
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
      help: 'exit 1 if this is how many rows there are:',
    },
    'allow-unchecked': { help: 'let a check exit 0 although unread input could hide a finding' },
    'with-file': { short: 'H', help: "print each row's file first; on by default for a folder of projects" },
    ...READING_FLAGS,
  };
}

export function readFormatFlags(args: Arguments): FormatOptions {
  return {
    format: args.get<Format>('format'),
    nameColumn: args.get('name-column'),
    versionColumn: args.get('version-column'),
    timeColumn: args.get('time-column'),
    header: !args.has('no-header'),
  };
}

export function readWorkersFlag(args: Arguments): number | undefined {
  const workers = args.get('workers');
  if (workers === undefined) return undefined;
  if (/^[1-9]\d*$/.test(workers) && Number(workers) <= MAX_WORKERS) return Number(workers);
  throw new UsageError(`--workers takes a number from 1 to ${MAX_WORKERS}, not ${quoted(workers)}`);
}
