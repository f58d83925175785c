// What a caller wants of a dump.

import type { Wants } from '../kernel/rows.js';
import { kindsOf } from '../npm/kinds.js';
import type { FormatOptions } from './options.js';

export interface Request extends FormatOptions {
  /** `releases` are versions with their deprecation and dist-tags. `everything` adds edges of every kind. */
  readonly subject: 'versions' | 'releases' | 'edges' | 'everything';
  /** If given, publish times are read. It says what becomes of one that cannot be: a bad row, no time, or NaN. */
  readonly times?: 'strict' | 'lenient' | 'kept' | undefined;
  /** For `edges`: the kinds that `--include` asks for, as a mask. With none, a table gives every row. */
  readonly kinds?: number | undefined;
  /** For `edges` of an index: leave out those whose dependent was published later, in milliseconds. */
  readonly before?: number | undefined;
  /** Whether the answer depends on the names, so that their column must not be guessed. */
  readonly needsNames?: boolean;
  /** Whether a misread row would pass for a clean one, so that two likely readings must be refused. */
  readonly isGate?: boolean;
  /** Whether to check all of a file that has checksums, and not just what is read of it. */
  readonly checksAll?: boolean;
  /** Added to the error about a file that has no edges, in place of the column flags. */
  readonly advice?: string;
}

export const EVERY_KIND = -1;

export function wantsOf({ subject, times, kinds = kindsOf() }: Request): Wants {
  return {
    versions: subject !== 'edges',
    details: subject === 'releases' || subject === 'everything',
    times: times !== undefined,
    edges: subject === 'edges' || subject === 'everything',
    kinds: subject === 'everything' ? EVERY_KIND : kinds,
  };
}

/** Whether a column for the kind of dependency matters. */
export function readsKinds({ subject, kinds }: Request): boolean {
  return subject === 'everything' || kinds !== undefined;
}
