// What one word of a range stands for.

import { CARET, codeAt, LETTER_V, skipBuild, skipOperator, skipPrefix, TILDE } from './characters.js';
import { type Comparator, makeComparator, NOTHING, type Operator } from './comparator.js';
import { lowestPrerelease, type Settings } from './options.js';
import { ceilingOf, floorOf, type PartialVersion, precisionOf, readPartial } from './partial.js';
import { versionStart } from './refusal.js';

/**
 * - `bounds`: comparators were added.
 * - `zero`: it is the lowest bound there is, which is left out: `>=0.0.0`.
 * - `blank`: a bare wildcard, or nothing at all.
 * - `junk`: it means nothing, which only loose mode forgives.
 */
export type Meaning = 'bounds' | 'zero' | 'blank' | 'junk';

function parseOperator(word: string): Operator {
  const operator = word.slice(0, skipOperator(word, 0));
  return (operator === '=' ? '' : operator) as Operator;
}

/** The test for zero is on the text: `>=00.0.0` stays. */
function addLowerBound(into: Comparator[], version: PartialVersion, settings: Settings): Meaning {
  const { major, minor, patch, prerelease } = version;
  if (major === '0' && minor === '0' && patch === '0' && prerelease === lowestPrerelease(settings))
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

function addPlainComparator(into: Comparator[], word: string, settings: Settings): Meaning {
  if (word === '') return 'blank';
  if (word === (settings.includePrerelease ? '>=0.0.0-0' : '>=0.0.0')) return 'zero';
  const prefix = skipOperator(word, 0);
  const start = settings.loose
    ? skipPrefix(word, prefix)
    : prefix + Number(codeAt(word, prefix) === LETTER_V);
  const version = readPartial(word, start, settings.loose);
  if (version === undefined || precisionOf(version) < 3 || skipBuild(word, version.end) < word.length)
    return 'junk';
  into.push(makeComparator(parseOperator(word), version, word.length - prefix));
  return 'bounds';
}

function hasNumberAfterWildcard({ major, minor, patch }: PartialVersion): boolean {
  return (major === '' && minor !== '') || (minor === '' && patch !== '');
}

/** Adds the word's comparators to `into`. */
export function expandWord(into: Comparator[], word: string, settings: Settings): Meaning {
  const version = readPartial(word, versionStart(word), settings.loose);
  if (version?.end === word.length) {
    const first = word.charCodeAt(0);
    if (first === TILDE) return addSpan(into, version, 2, settings);
    if (first === CARET)
      return addSpan(into, version, version.major !== '0' ? 1 : version.minor !== '0' ? 2 : 3, settings);
    if (precisionOf(version) < 3 && !hasNumberAfterWildcard(version)) {
      return addPartialBound(into, parseOperator(word), version, settings);
    }
  }
  return addPlainComparator(into, withoutStar(word), settings);
}
