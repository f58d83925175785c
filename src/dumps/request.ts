// What a caller wants of a dump.

import type { Wants } from '../kernel/rows.js';
import { maskKinds } from '../npm/kinds.js';
import { Unreadable } from '../source/errors.js';
import type { Gap } from '../source/unread.js';
import type { FormatOptions } from './options.js';

/** A folder named `heading=text`. */
export interface Partition {
  readonly heading: string;
  readonly text: string;
}

export interface Request extends FormatOptions {
  /** `releases` are versions with their deprecation and dist-tags. `everything` adds edges of every kind. */
  readonly subject: 'versions' | 'releases' | 'edges' | 'everything';
  /**
   * If given, publish times are read. It says what becomes of one that cannot be: a bad row, or no time.
   * A registry always needs them, since a document's `time` is where it shows its removed versions.
   */
  readonly times?: 'strict' | 'lenient' | undefined;
  /** The headings or keys of the input's own columns to pass on, or `*` for all. */
  readonly with?: readonly string[];
  /** For `edges`: the kinds to take, as a mask. By default, only `dependencies`. */
  readonly kinds?: number | undefined;
  /** Whether the answer depends on the names, so that their column must not be guessed. */
  readonly needsNames?: boolean;
  /** Whether a misread row would pass for a clean one, so that two likely readings must be refused. */
  readonly isGate?: boolean;
  /** Whether the rows are kept for later questions, so that what a gate would warn of must be remembered. */
  readonly isKept?: boolean;
  /**
   * For the edges that a lockfile records with no range. `pinned` ones ask for exactly what is locked, and `ignored`
   * ones are left out in silence. By default they are left out, and count as unread.
   */
  readonly unknownRanges?: 'pinned' | 'ignored';
  /** Whether to check all of a file that has checksums, and not just what is read of it. */
  readonly checksAll?: boolean;
  /** For one shard: the folders that it lies in, which count as more columns. */
  readonly partitions?: readonly Partition[];
  /** Added to the error about a file that has no edges, in place of the column flags. */
  readonly advice?: string;
}

export const EVERY_KIND = -1;

export function deriveWants({ subject, times, kinds }: Request): Wants {
  return {
    versions: subject !== 'edges',
    details: subject === 'releases' || subject === 'everything',
    times: times !== undefined,
    edges: subject === 'edges' || subject === 'everything',
    kinds: subject === 'everything' ? EVERY_KIND : (kinds ?? maskKinds()),
  };
}

/** What the headings, keys or cells of some rows show. */
export interface RowSigns {
  readonly hasRange: boolean;
  readonly hasVersion: boolean;
  /** Whether they name a dependency or a dependent as such. */
  readonly hasEnd: boolean;
}

/**
 * Whether rows are read as edges, and not as versions. Where both are wanted, `name`, `version` and `range` alone are a
 * package and what asked for it.
 */
export function holdsEdges({ subject }: Request, { hasRange, hasVersion, hasEnd }: RowSigns): boolean {
  return subject === 'everything' ? hasRange && (hasEnd || !hasVersion) : subject === 'edges';
}

/** For a file with two likely readings. A gate refuses it. Any other command takes one, and the other goes unread. */
export function doubtReading({ isGate }: Request, gap: Gap): Gap {
  if (isGate) throw new Unreadable(gap.reason, gap.line);
  return gap;
}
