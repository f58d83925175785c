// `--with`: the input's own columns as fields of the answer.

import { EVERY_COLUMN, findFreeHeading } from '../../dumps/own-columns.js';
import type { Dump } from '../../inputs/dump.js';
import type { Dumps } from '../../inputs/dumps.js';
import { OTHER_MEMBERS } from '../../kernel/own-cells.js';
import type { Fields } from '../../output/templates.js';
import { DumpError, quoted } from '../../source/errors.js';
import type { Unread } from '../../source/unread.js';
import type { Run } from '../run.js';

export interface OwnSettings {
  /** Each has a slot, whether it is printed or not. */
  readonly headings: readonly string[];
  /** Those that were asked for by name. */
  readonly named: readonly string[];
  /** Whether a member of a JSON row that has no slot is asked for, and cannot be printed. */
  readonly losesOthers: boolean;
}

export function expectOwnColumns({ name, contents, request }: Dump): void {
  if (request.with?.length && contents.ownColumns === undefined)
    throw new DumpError(
      name,
      undefined,
      '--with can add only `time` here, since this has no columns of its own',
    );
}

export function describeLostKey({ name }: Dump, key: string): Unread {
  const reason = `the key ${quoted(key)} has no column, since the first rows lack it; name it in --with, or use -o ndjson`;
  return { source: name, reason, packages: [] };
}

/** The fields that follow `fixed`. For `*`, every file is opened to learn its headings. */
export async function planOwnColumns(
  run: Run,
  dumps: Dumps,
  fixed: Fields,
): Promise<{ fields: Fields; own: OwnSettings }> {
  const asked = dumps.request.with ?? [];
  const named = asked.filter((heading) => heading !== EVERY_COLUMN);
  const isJson = run.options.output === 'ndjson' || run.options.output === 'objects';
  const taken = [...(run.withFile ? ['file'] : []), ...fixed.map(([heading]) => heading)];
  const printed = new Set(named.length === asked.length ? named : []);
  const hidden = new Set(taken);
  let hasMembers = false;
  if (named.length < asked.length) {
    await dumps.peek(({ contents }) => {
      const { ownColumns = [], givenKeys } = contents;
      hasMembers ||= givenKeys !== undefined;
      for (const key of givenKeys ?? []) hidden.add(key);
      // From JSON to JSON a row keeps its own members, whichever they are, unless the answer needs the key.
      for (const { heading, text } of ownColumns)
        if (!(isJson && givenKeys) || text !== undefined || [...named, ...taken].includes(heading))
          printed.add(heading);
      return false;
    });
  }
  const headings = [...new Set([...printed, ...hidden])];
  const fields = [...printed].map((heading, index): Fields[number] => {
    const free = taken.includes(heading) ? findFreeHeading(heading, [...taken, ...printed]) : heading;
    return [free, index + 1];
  });
  if (isJson && hasMembers) fields.push(['', OTHER_MEMBERS]);
  return { fields, own: { headings, named, losesOthers: hasMembers && !isJson } };
}
