// What one word of a range stands for.

import {
  CARET,
  codeAt,
  EQUALS,
  GREATER_THAN,
  isDigit,
  LESS_THAN,
  LETTER_V,
  skipBuild,
  skipOperator,
  skipPrefix,
  TILDE,
} from './characters.js';
import { type Comparator, makeComparator, NOTHING, type Operator } from './comparator.js';
import { lowestPrerelease, type Settings } from './options.js';
import {
  ceilingOf,
  floorOf,
  isWild,
  isZero,
  type PartialVersion,
  precisionOf,
  readPartial,
} from './partial.js';
import { versionStart } from './refusal.js';

/**
 * - `bounds`: comparators were added.
 * - `zero`: it is the lowest bound there is, which is left out: `>=0.0.0`.
 * - `blank`: a bare wildcard, or nothing at all.
 * - `junk`: it means nothing, which only loose mode forgives.
 */
export type Meaning = 'bounds' | 'zero' | 'blank' | 'junk';

function parseOperator(word: string): Operator {
  const first = codeAt(word, 0);
  const orEqual = codeAt(word, 1) === EQUALS;
  if (first === LESS_THAN) return orEqual ? '<=' : '<';
  if (first === GREATER_THAN) return orEqual ? '>=' : '>';
  return '';
}

/** The test for zero is on the text: `>=00.0.0` stays. */
function addLowerBound(into: Comparator[], version: PartialVersion, settings: Settings): Meaning {
  const { major, minor, patch, prerelease } = version;
  if (isZero(major) && isZero(minor) && isZero(patch) && prerelease === lowestPrerelease(settings))
    return 'zero';
  into.push(makeComparator('>=', version));
  return 'bounds';
}

/** From the version up to the next change in its first `held` numbers. */
function addSpan(into: Comparator[], version: PartialVersion, held: number, settings: Settings): Meaning {
  const precision = precisionOf(version);
  if (precision === 0) return 'blank';
  addLowerBound(into, precision === 3 ? version : floorOf(version, lowestPrerelease(settings)), settings);
  into.push(makeComparator('<', ceilingOf(version, Math.min(held, precision), '0')));
  return 'bounds';
}

function addPartialBound(
  into: Comparator[],
  operator: Operator,
  version: PartialVersion,
  settings: Settings,
): Meaning {
  const precision = precisionOf(version);
  if (operator === '') return addSpan(into, version, precision, settings);
  if (precision === 0) {
    if (operator === '<=' || operator === '>=') return 'blank';
    into.push(NOTHING);
  } else if (operator === '>=') {
    return addLowerBound(into, floorOf(version, lowestPrerelease(settings)), settings);
  } else if (operator === '>') {
    into.push(makeComparator('>=', ceilingOf(version, precision, lowestPrerelease(settings))));
  } else {
    into.push(
      makeComparator('<', operator === '<' ? floorOf(version, '0') : ceilingOf(version, precision, '0')),
    );
  }
  return 'bounds';
}

/** Takes out the first `*` and the operator before it, wherever they stand: `1.*2.3` is `1.2.3`. */
function withoutStar(word: string): string {
  const star = word.indexOf('*');
  if (star < 0) return word;
  let start = word[star - 1] === '=' ? star - 1 : star;
  if (word[start - 1] === '<' || word[start - 1] === '>') start--;
  return word.slice(0, start) + word.slice(star + 1);
}

/** `read` is the version that the word ends with, if that is known. */
function addPlainComparator(
  into: Comparator[],
  word: string,
  settings: Settings,
  read?: PartialVersion,
): Meaning {
  if (word.length === 0) return 'blank';
  const prefix = skipOperator(word, 0);
  if (prefix === 2 && word === (settings.includePrerelease ? '>=0.0.0-0' : '>=0.0.0')) return 'zero';
  const start = settings.loose
    ? skipPrefix(word, prefix)
    : prefix + Number(codeAt(word, prefix) === LETTER_V);
  const version = read && isDigit(codeAt(word, start)) ? read : readPartial(word, start, settings.loose);
  if (version === undefined || precisionOf(version) < 3 || skipBuild(word, version.end) < word.length)
    return 'junk';
  into.push(makeComparator(parseOperator(word), version, word.length - prefix));
  return 'bounds';
}

function hasNumberAfterWildcard({ major, minor, patch }: PartialVersion): boolean {
  return (isWild(major) && !isWild(minor)) || (isWild(minor) && !isWild(patch));
}

/** The version that follows the word's operator and prefix, if it fills the rest of the word. */
export function readOperand(word: string, { loose }: Settings): PartialVersion | undefined {
  const version = readPartial(word, versionStart(word), loose);
  return version?.end === word.length ? version : undefined;
}

/** Adds the word's comparators to `into`. `version` is what `readOperand` gives for it. */
export function expandWord(
  into: Comparator[],
  word: string,
  version: PartialVersion | undefined,
  settings: Settings,
): Meaning {
  if (version) {
    const first = word.charCodeAt(0);
    if (first === TILDE) return addSpan(into, version, 2, settings);
    if (first === CARET)
      return addSpan(into, version, !isZero(version.major) ? 1 : !isZero(version.minor) ? 2 : 3, settings);
    if (precisionOf(version) === 3) return addPlainComparator(into, word, settings, version);
    if (!hasNumberAfterWildcard(version))
      return addPartialBound(into, parseOperator(word), version, settings);
  }
  return addPlainComparator(into, withoutStar(word), settings);
}
