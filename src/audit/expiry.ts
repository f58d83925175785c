// The date until which a finding is accepted, as people and spreadsheets write it.

import { parseTime } from '../kernel/time.js';

const DAY = 86_400_000;
const MONTHS = 'january february march april may june july august september october november december'.split(
  ' ',
);

/** From 1 to 12, or 0. */
const findMonth = (word: string): number =>
  MONTHS.findIndex((month) => word.length >= 3 && month.startsWith(word.toLowerCase())) + 1;

/** Undefined unless the text is a year of four digits, a month and a day, in an order that cannot be mistaken. */
function toIsoDate(text: string): string | undefined {
  const parts = text.replace(/(?<=\d)(?:st|nd|rd|th)\b/i, '').split(/[\s,./-]+/);
  const yearAt = parts.findIndex((part) => /^\d{4}$/.test(part));
  if (parts.length !== 3 || (yearAt !== 0 && yearAt !== 2)) return undefined;
  const others = parts.toSpliced(yearAt, 1);
  const [first, second] = others.map((part) => findMonth(part) || Number(part));
  const isMonthFirst = yearAt === 0 || findMonth(others[0]) > 0 || second > 12;
  if (!isMonthFirst && findMonth(others[1]) === 0 && first <= 12 && first !== second) return undefined;
  const monthAndDay = isMonthFirst ? [first, second] : [second, first];
  return [parts[yearAt], ...monthAndDay.map((number) => String(number).padStart(2, '0'))].join('-');
}

/** The first moment at which the acceptance no longer holds. A date with no time counts to its end in UTC. */
export function readExpiry(text: string): number | undefined {
  const end = text.includes(':') ? parseTime(text) + 1 : parseTime(toIsoDate(text) ?? '') + DAY;
  return Number.isFinite(end) ? end : undefined;
}
