import type { Template } from '../../kernel/printer.js';
import type { Extreme } from '../../kernel/version.js';
import type { Alternative } from '../../range/comparator.js';
import type { Settings } from '../../range/options.js';
import type { Range } from '../../range/range.js';

/** A range as plain data: packed for the kernel, and as comparators for an index. */
interface Matching extends Settings {
  readonly packed: Uint32Array;
  readonly alternatives: readonly Alternative[];
}

export function packMatching({ words, parsed, settings }: Range): Matching {
  return { ...settings, packed: words, alternatives: parsed.alternatives };
}

export interface FilterSettings extends Matching {
  readonly invert?: boolean;
  readonly globs?: readonly string[] | undefined;
  /** Only each package's highest or lowest match. */
  readonly extreme?: Extreme | undefined;
  readonly sort?: boolean;
  /** Only versions that were published by then, in milliseconds. */
  readonly before?: number | undefined;
  readonly withTime?: boolean;
  /** With none, rows are only counted. */
  readonly output?: Template | 'packuments' | undefined;
  readonly withFile?: boolean;
}

export const hasTimes = ({ before, withTime = false }: FilterSettings): boolean =>
  before !== undefined || withTime;

/** Whether rows can be printed only once all have been seen. */
export function holdsRows({ extreme, sort, output }: FilterSettings): boolean {
  return output !== 'packuments' && (extreme !== undefined || (sort === true && output !== undefined));
}
