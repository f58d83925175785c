// A range's text to its alternatives, in time linear in its length.

import { SPACE } from './characters.js';
import { type Alternative, type Comparator, formatComparator, isNothing, NOTHING } from './comparator.js';
import { EditedText } from './edited-text.js';
import type { Settings } from './options.js';
import { readPartial, startsPart } from './partial.js';
import { diagnose, Refusal, versionStart } from './refusal.js';
import { needsRewriting, rewrite } from './rewrite.js';
import { expandWord, readOperand } from './word.js';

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
  for (const comparator of comparators) if (isNothing(comparator)) return [NOTHING];
  if (comparators.length < 2) return comparators;
  if (comparators.length === 2 && comparators[0].operator !== comparators[1].operator) return comparators;
  return [...new Map(comparators.map((comparator) => [formatComparator(comparator), comparator])).values()];
}

/** Reads words between single spaces. Undefined if loose mode dropped them all. */
function parseWords(
  text: string,
  settings: Settings,
  onJunk: (word: string) => void,
): Alternative | undefined {
  const comparators: Comparator[] = [];
  let takesAny = false;
  let start = 0;
  try {
    while (start <= text.length) {
      const space = text.indexOf(' ', start);
      const end = space < 0 ? text.length : space;
      const word = text.slice(start, end);
      const meaning = expandWord(comparators, word, readOperand(word, settings), settings);
      // A wildcard between two other words leaves no trace: loose `foo * bar` is invalid, `foo *` is not.
      if (meaning === 'zero' || (meaning === 'blank' && (start === 0 || space < 0))) takesAny = true;
      if (meaning === 'junk') onJunk(word);
      start = end + 1;
    }
  } catch (refusal) {
    if (refusal instanceof Refusal) refusal.offset += start;
    throw refusal;
  }
  return comparators.length > 0 || takesAny ? withoutRepeats(comparators) : undefined;
}

/** Reads the part of the range from `from` to `to`, and rewrites it first only if it needs that. */
function parseAlternative(
  range: string,
  from: number,
  to: number,
  settings: Settings,
  onJunk: (word: string) => void,
): Alternative | undefined {
  while (from < to && range.charCodeAt(from) === SPACE) from++;
  while (from < to && range.charCodeAt(to - 1) === SPACE) to--;
  const source = range.slice(from, to);
  const edited = needsRewriting(source) ? new EditedText(source) : undefined;
  try {
    if (edited) rewrite(edited, settings);
    return parseWords(edited?.text ?? source, settings, onJunk);
  } catch (refusal) {
    if (refusal instanceof Refusal)
      refusal.offset = from + (edited?.originOf(refusal.offset) ?? refusal.offset);
    throw refusal;
  }
}

/** Most ranges are one operator and one version, such as `^1.2.3`, with nothing to split or rewrite. */
function parseOneWord(text: string, settings: Settings): Alternative | undefined {
  const version = readOperand(text, settings);
  if (version === undefined) return undefined;
  for (let at = 0; !startsPart(text.charCodeAt(at)); at++)
    if (text.charCodeAt(at) === SPACE) return undefined;
  const comparators: Comparator[] = [];
  return expandWord(comparators, text, version, settings) === 'junk'
    ? undefined
    : withoutRepeats(comparators);
}

/** Says why a word means nothing. */
type Refuse = (word: string) => Refusal;

function parse(text: string, settings: Settings, refuse: Refuse): ParsedRange {
  const only = parseOneWord(text, settings);
  if (only) return { alternatives: [only], dropped: NONE, swallowed: NONE };

  const dropped: string[] = [];
  const onJunk = (word: string): void => {
    if (!settings.loose) throw refuse(word);
    dropped.push(word);
  };
  const all: Alternative[] = [];
  for (let start = 0; start <= text.length; ) {
    const bars = text.indexOf('||', start);
    const end = bars < 0 ? text.length : bars;
    const alternative = parseAlternative(text, start, end, settings, onJunk);
    if (alternative) all.push(alternative);
    start = end + 2;
  }
  // Loose mode found nothing to keep. Strict mode will say what is wrong with the first word.
  if (all.length === 0) return parse(text, { ...settings, loose: false }, refuse);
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

function attempt(text: string, settings: Settings, refuse: Refuse): ParsedRange | Refusal {
  try {
    return parse(text, settings, refuse);
  } catch (refusal) {
    if (refusal instanceof Refusal) return refusal;
    throw refusal;
  }
}

const withReason: Refuse = (word) => diagnose(word, readPartial(word, versionStart(word), false)?.end);
const withoutReason: Refuse = () => new Refusal('', 0);

export function parseRange(text: string, settings: Settings): ParsedRange | Refusal {
  return attempt(text, settings, withReason);
}

/** For a caller that does not ask why a range is invalid, and whose bundle then holds none of the reasons. */
export function parseIfValid(text: string, settings: Settings): ParsedRange | undefined {
  const parsed = typeof text === 'string' ? attempt(text, settings, withoutReason) : undefined;
  return parsed instanceof Refusal ? undefined : parsed;
}

/** Parses what a caller gave, which may be too long, or no string. */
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
