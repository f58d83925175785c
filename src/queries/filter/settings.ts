import type { JoinData } from '../../kernel/join.js';
import type { Template } from '../../kernel/printer.js';
import type { Extreme } from '../../kernel/version.js';
import type { Alternative } from '../../range/comparator.js';
import type { Range } from '../../range/range.js';
import type { Held } from './held.js';
import type { OwnSettings } from './own-columns.js';

/** One range as plain data: packed for the kernel, and as comparators for an index. */
export interface OneRange {
  readonly packed: Uint32Array;
  readonly alternatives: readonly Alternative[];
  readonly includePrerelease: boolean;
}

export function packOneRange({ words, parsed, settings }: Range): OneRange {
  return { packed: words, alternatives: parsed.alternatives, includePrerelease: settings.includePrerelease };
}

export interface FilterSettings {
  /** One range for all packages, or one for each. */
  readonly range: OneRange | JoinData;
  readonly loose: boolean;
  /** The versions to leave out, and what the unread parts of their advisories mention. */
  readonly deny?: JoinData | undefined;
  readonly mentions: readonly string[];
  readonly invert?: boolean;
  readonly globs?: readonly string[] | undefined;
  /** Only each package's highest or lowest match. */
  readonly extreme?: Extreme | undefined;
  readonly sort?: boolean;
  /** Only versions that were published by then, in milliseconds. */
  readonly before?: number | undefined;
  readonly withTime?: boolean;
  readonly own?: OwnSettings | undefined;
  /** With none, rows are only counted. */
  readonly output?: Template | 'packuments' | undefined;
  readonly withFile?: boolean;
}

/** What every name that matches it starts with. */
export const prefixOfGlob = (glob: string): string => glob.split(/[*?[]/, 1)[0];

export const hasTimes = ({ before, withTime = false }: FilterSettings): boolean =>
  before !== undefined || withTime;

/** Whether rows can be printed only once all have been seen. */
export function holdsRows({ extreme, sort, output }: FilterSettings): boolean {
  return output !== 'packuments' && (extreme !== undefined || (sort === true && output !== undefined));
}

export interface Filtered {
  /** Rows that can be printed only once all have been seen. */
  readonly held: Held | undefined;
  /** Whether any row had a time, if times were asked for. */
  readonly isDated: boolean;
  /** How many of its matches have none. */
  readonly undated?: number;
  /** Its packages that `mentions` names. */
  readonly met: string[];
  /** The columns that were asked for by name and that some row had, and a key that `*` could not print. */
  readonly filled?: string[];
  readonly lostKey?: string | undefined;
}
