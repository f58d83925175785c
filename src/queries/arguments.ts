// Checks the values of options. Messages name flags, and the library rewrites those as its options.

import type { FormatOptions } from '../dumps/options.js';
import type { Shard } from '../inputs/shares.js';
import { readTime, type Time } from '../registry/time.js';
import { quoted } from '../source/errors.js';
import type { DumpOptions, ShardOptions } from './options.js';

/** A mistake in how a question was put, and not in its input. */
export class UsageError extends TypeError {}

/** An option that takes several values takes a single one too. */
export function listOf<Value>(values: Value | readonly Value[] | undefined): Value[] {
  return Array.isArray(values)
    ? [...values]
    : values === undefined || values === null
      ? []
      : [values as Value];
}

/** Each value once, in the order given. */
export function readChoices<Choice extends string>(
  flag: string,
  values: string | readonly string[] | undefined,
  known: readonly Choice[],
): Choice[] {
  const odd = listOf(values).find((value) => !known.includes(value as Choice));
  if (odd !== undefined)
    throw new UsageError(`--${flag} takes ${known.join(', ')}, not ${quoted(String(odd))}`);
  return [...new Set(listOf(values) as Choice[])];
}

/** In milliseconds. */
export function readDate(flag: string, value: Time | undefined): number | undefined {
  const time = value === undefined || value === null ? undefined : readTime(value);
  if (!Number.isNaN(time)) return time;
  throw new UsageError(
    `--${flag} takes a date such as 2025-09-08 or 2025-09-08T14:00:00Z, not ${quoted(String(value))}`,
  );
}

/** A whole number from 1 to `most`. */
export function readCount(
  flag: string,
  value: number | string | undefined,
  most: number,
): number | undefined {
  if (value === undefined) return undefined;
  if (/^[1-9]\d*$/.test(String(value)) && Number(value) <= most) return Number(value);
  throw new UsageError(`--${flag} must be a number from 1 to ${most}, not ${quoted(String(value))}`);
}

export function readFormat(options: DumpOptions): FormatOptions {
  const { format, nameColumn, versionColumn, timeColumn, header = !options.noHeader } = options;
  return { format, nameColumn, versionColumn, timeColumn, header };
}

const MAX_SHARDS = 1_000_000;

export function readShard({ shard }: ShardOptions): Shard | undefined {
  if (shard === undefined) return undefined;
  const [index, count] = /^(\d+)\/(\d+)$/.exec(String(shard))?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= count && count <= MAX_SHARDS) return { index, count };
  throw new UsageError(
    `--shard takes I/N, where I is from 1 to N, such as 1/8, not ${quoted(String(shard))}`,
  );
}
