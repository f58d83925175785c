// A range's text to its alternatives, in time linear in its length.

import { type Alternative, type Comparator, formatComparator, isNothing, NOTHING } from './comparator.js';
import { EditedText } from './edited-text.js';
import type { Settings } from './options.js';
import { readPartial } from './partial.js';
import { diagnose, Refusal, versionStart } from './refusal.js';
import { rewrite } from './rewrite.js';
import { expandWord } from './word.js';

export interface ParsedRange {
  /** Never empty. */
  readonly alternatives: readonly Alternative[];
  /** The words that loose mode dropped. */
  readonly dropped: readonly string[];
  /** The alternatives that were dropped because another takes any version. */
  readonly swallowed: readonly Alternative[];
}

export const MAX_RANGE_LENGTH = 64 * 1024;

const NONE: readonly never[] = [];

function withoutRepeats(comparators: Comparator[]): Alternative {
  if (comparators.some(isNothing)) return [NOTHING];
  if (comparators.length === 1) return comparators;
  if (comparators.length === 2 && comparators[0].operator !== comparators[1].operator) return comparators;
  return [...new Map(comparators.map((comparator) => [formatComparator(comparator), comparator])).values()];
}

/** Undefined if loose mode dropped all of it. */
function parseAlternative(
  source: string,
  sourceStart: number,
  settings: Settings,
  dropped: string[],
): Alternative | undefined {
  const edited = new EditedText(source);
  const comparators: Comparator[] = [];
  let takesAny = false;
  let start = 0;
  try {
    rewrite(edited, settings);
    const { text } = edited;
    while (start <= text.length) {
      const space = text.indexOf(' ', start);
      const end = space < 0 ? text.length : space;
      const word = text.slice(start, end);
      const meaning = expandWord(comparators, word, settings);
      // A wildcard between two other words leaves no trace: loose `foo * bar` is invalid, `foo *` is not.
      if (meaning === 'zero' || (meaning === 'blank' && (start === 0 || space < 0))) takesAny = true;
      if (meaning === 'junk') {
        if (!settings.loose) throw diagnose(word, readPartial(word, versionStart(word), false)?.end);
        dropped.push(word);
      }
      start = end + 1;
    }
  } catch (refusal) {
    if (refusal instanceof Refusal) refusal.offset = sourceStart + edited.originOf(start + refusal.offset);
    throw refusal;
  }
  if (comparators.length > 0) return withoutRepeats(comparators);
  return takesAny ? comparators : undefined;
}

function parse(text: string, settings: Settings): ParsedRange {
  const dropped: string[] = [];
  const all: Alternative[] = [];
  for (let start = 0; start <= text.length; ) {
    const bars = text.indexOf('||', start);
    const end = bars < 0 ? text.length : bars;
    const alternative = parseAlternative(text.slice(start, end), start, settings, dropped);
    if (alternative) all.push(alternative);
    start = end + 2;
  }
  // Loose mode found nothing to keep. Strict mode will say what is wrong with the first word.
  if (all.length === 0) return parse(text, { ...settings, loose: false });
  if (all.length === 1) return { alternatives: all, dropped, swallowed: NONE };

  const possible = all.filter((alternative) => alternative[0] !== NOTHING);
  if (possible.some((alternative) => alternative.length === 0)) {
    return {
      alternatives: [[]],
      dropped,
      swallowed: possible.filter((alternative) => alternative.length > 0),
    };
  }
  return { alternatives: possible.length > 0 ? possible : [[NOTHING]], dropped, swallowed: NONE };
}

export function parseRange(text: string, settings: Settings): ParsedRange | Refusal {
  try {
    return parse(text, settings);
  } catch (refusal) {
    if (refusal instanceof Refusal) return refusal;
    throw refusal;
  }
}

/** The same for what a caller gave, which may be too long, or no string. */
export function tryParse(
  text: string,
  settings: Settings,
  maxLength = MAX_RANGE_LENGTH,
): ParsedRange | Refusal {
  if (typeof text !== 'string')
    return new Refusal(`expected a string, not ${text === null ? 'null' : typeof text}`, 0);
  return text.length > maxLength
    ? new Refusal('it is over the limit of 64 KiB', maxLength)
    : parseRange(text, settings);
}
