import type { NamedSource } from '../../source/source.js';
import type { Unread } from '../../source/unread.js';

/** The sources that a folder stands for, and what it holds that they leave unread. */
export interface Listing<Source = NamedSource> {
  readonly sources: Source[];
  readonly unread: Unread[];
}

export const sourceAt = (path: string): NamedSource => ({ name: path, source: path });
