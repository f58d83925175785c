import { parseTime } from '../kernel/time.js';
import type { Columns } from './columns.js';

/** A number is milliseconds. A string is ISO 8601, and UTC unless it names an offset. */
export type Time = Date | string | number;

/** In milliseconds, or NaN. */
export function readTime(time: unknown): number {
  if (typeof time === 'string') return parseTime(time);
  return typeof time === 'number' || time instanceof Date ? new Date(time).getTime() : Number.NaN;
}

/** Throws a TypeError that names the option if this is no time. */
export function parseTimeOption(time: Time, option: string): number {
  const milliseconds = readTime(time);
  if (Number.isNaN(milliseconds)) {
    throw new TypeError(
      `${option} must be a Date, milliseconds, or a date such as 2025-09-08T14:00:00Z, not ${String(time)}`,
    );
  }
  return milliseconds;
}

/** Throws unless the registry can answer for a date. */
export function requireTimes(columns: Columns): void {
  if (columns.badTime !== undefined)
    throw new TypeError(`the publish time of ${columns.badTime} cannot be read`);
  if (!columns.hasTimes && columns.rowCount > 0) throw new TypeError(NO_TIMES);
}

/** Ends a warning about the versions that have it. */
export const UNDATED = 'no publish time; such a version counts as published at every date';

export const NO_TIMES =
  'no version has a publish time, so there is no answer for a date; give full package documents, or a table with a column of times';
