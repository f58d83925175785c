// Which of a file's own columns `--with` asks for.

import { quoted, Unreadable } from '../source/errors.js';
import { isAmong, NAME, VERSION } from './headings.js';
import type { Request } from './request.js';

export const EVERY_COLUMN = '*';

export interface OwnColumn {
  /** As it was asked for, or for `*` as the file has it. No two of one file have the same. */
  readonly heading: string;
  /** Its place among the file's headings. */
  readonly index?: number;
  /** For a partition, the cell of all rows. */
  readonly text?: string;
}

/** The heading, or if that is taken the first of `heading_1`, `heading_2` and so on that is not. */
export function findFreeHeading(heading: string, taken: readonly string[]): string {
  let free = heading;
  for (let count = 1; taken.includes(free); count++) free = `${heading}_${count}`;
  return free;
}

/**
 * `isGiven` tells the columns that a row prints anyway, as its name and its version. A column with no heading goes by
 * its number. If the headings are only a sample, one that is asked for need not be among them.
 */
export function chooseOwnColumns(
  headings: readonly string[],
  isGiven: (index: number) => boolean,
  { with: asked = [], partitions = [] }: Request,
  areSampled = false,
): OwnColumn[] {
  if (asked.length === 0) return [];
  const all: OwnColumn[] = [];
  const add = (column: OwnColumn): void => {
    const taken = all.map(({ heading }) => heading);
    all.push({ ...column, heading: findFreeHeading(column.heading, taken) });
  };
  for (const [index, heading] of headings.entries()) add({ heading: heading || String(index + 1), index });
  for (const partition of partitions) if (!headings.includes(partition.heading)) add(partition);
  const chosen = asked.flatMap((heading) => {
    if (heading === EVERY_COLUMN)
      return all.filter(
        (each) =>
          !(each.index === undefined ? isAmong([...NAME, ...VERSION], each.heading) : isGiven(each.index)),
      );
    const exact = all.find((each) => each.heading === heading);
    const found = exact ?? (areSampled ? {} : all.find((each) => isAmong([heading], each.heading)));
    if (found) return { ...found, heading };
    const known = all.map((each) => quoted(each.heading)).join(', ');
    throw new Unreadable(`--with asks for ${quoted(heading)}, but the columns are ${known}`);
  });
  return chosen.filter(({ heading }, at) => chosen.findIndex((each) => each.heading === heading) === at);
}
