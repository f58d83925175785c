import type { Unread } from '../source/unread.js';
import type { DescribedAdvisory } from './about.js';

/** The user's choice of columns: a heading, a JSON key, or a column's number counted from 1. */
export interface AdvisoryOptions {
  readonly nameColumn?: string | undefined;
  readonly rangeColumn?: string | undefined;
  readonly idColumn?: string | undefined;
  /** Whether an entry that is numbered for want of an id has its file's name before the number. */
  readonly idsNameFile?: boolean | undefined;
  /** Whether to keep what each source says about its advisories, which takes time and room. */
  readonly describes?: boolean;
}

/** A record that was left out. The run fails if the input has its package, or if that is unknown. */
export interface UnreadableAdvisory {
  readonly name: string | undefined;
  /** With the file and line. */
  readonly message: string;
}

/** What a file, folder or archive of advisories holds. */
export interface AdvisorySet {
  /** Each is known to compile. */
  readonly advisories: DescribedAdvisory[];
  /** One for each unread place or doubtful entry, those of `unreadable` included. */
  readonly unread: Unread[];
  readonly unreadable: UnreadableAdvisory[];
  readonly format: string;
  /** How many records of other ecosystems were left out. */
  readonly others: number;
  /** What else `inspect` shows, as a label and a text each: the columns, the lines passed over. */
  readonly details: [label: string, text: string][];
}
