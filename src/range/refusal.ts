// Why a range is refused, in a user's words.

import {
  CARET,
  codeAt,
  GREATER_THAN,
  isDigit,
  skipDigits,
  skipOperator,
  skipPrefix,
  TILDE,
} from './characters.js';

/** A text that is not a range. */
export class RangeSyntaxError extends SyntaxError {
  override readonly name = 'RangeSyntaxError';
  /** The range as it was given. */
  readonly input: string;
  /** The index in `input` where the fault is. */
  readonly offset: number;

  constructor(reason: string, input: string, offset: number) {
    super(`invalid range: ${reason}`);
    this.input = input;
    this.offset = offset;
  }
}

/**
 * Thrown inside the compiler. It is no Error, because `satisfies` and the joins meet invalid ranges
 * by the thousand and have no use for a stack trace. Each level that passes it on moves `offset`
 * from the text it handed down to the text it was given.
 */
export class Refusal {
  readonly reason: string;
  offset: number;

  constructor(reason: string, offset: number) {
    this.reason = reason;
    this.offset = offset;
  }
}

const MISPLACED: readonly (readonly [mark: string, reason: string])[] = [
  ['://', 'a URL, not a range'],
  [':', 'a protocol such as npm: or workspace: is part of a spec, not of a range'],
  ['/', 'a path or a repository, not a range'],
  ['@', 'give the range without the package name'],
  ['&', 'separate conditions with a space, not with &&'],
  ['|', 'separate alternatives with ||'],
  ['!', 'there is no "not" operator; write <1.2.3 || >1.2.3'],
  ['=>', 'write >=, not =>'],
  ['=<', 'write <=, not =<'],
  ['(', 'ranges have no brackets; write >=1.0.0 <2.0.0'],
  ['[', 'ranges have no brackets; write >=1.0.0 <2.0.0'],
  ['"', 'quotes are not part of a range'],
  ["'", 'quotes are not part of a range'],
];

/** After a lower bound a comma means "and". Elsewhere, as in `2.6.9, 4.3.1`, a space may give a range that matches nothing. */
function commaAdvice(word: string): string {
  return word.startsWith('>')
    ? 'separate conditions with a space, not a comma'
    : 'in place of a comma, write || between alternatives, or a space between conditions that must all hold';
}

/** What stopped a version that was read up to `end`. */
function diagnoseTail(word: string, start: number, end: number): Refusal {
  const next = word[end];
  const parts = word.slice(start, end).split('.').length;
  if ('<>=^~'.includes(next)) return new Refusal('separate conditions with a space', end);
  if (isDigit(codeAt(word, end)) && word[end - 1] === '0')
    return new Refusal('a number cannot start with a zero', end - 1);
  if (next === '.' && skipDigits(word, end + 1) > end + 1)
    return new Refusal('a version has at most three numbers', end);
  if (next === '.') return new Refusal('nothing valid follows this dot', end);
  if (next === '-' && parts < 3) {
    return new Refusal('a prerelease needs all three numbers, and a hyphen range a space on each side', end);
  }
  if (next === '-' || next === '+') return new Refusal(`letters or digits must follow ${next}`, end);
  if (parts === 3 && next.toLowerCase() !== next.toUpperCase())
    return new Refusal('a prerelease starts with a hyphen', end);
  return new Refusal(`unexpected ${JSON.stringify(String.fromCodePoint(word.codePointAt(end) ?? 0))}`, end);
}

/** Where the version should start in a word: after its operator and prefix. */
export function versionStart(word: string): number {
  const first = codeAt(word, 0);
  if (first === TILDE) return skipPrefix(word, codeAt(word, 1) === GREATER_THAN ? 2 : 1);
  return skipPrefix(word, first === CARET ? 1 : skipOperator(word, 0));
}

/** Says why a word is no comparator, given how far a version could be read in it, if at all. */
export function diagnose(word: string, versionEnd: number | undefined): Refusal {
  for (const [mark, reason] of MISPLACED) {
    if (word.includes(mark)) return new Refusal(reason, word.indexOf(mark));
  }
  if (word.includes(',')) return new Refusal(commaAdvice(word), word.indexOf(','));
  const start = versionStart(word);
  const startsWithLetter = word[0].toLowerCase() !== word[0].toUpperCase();
  if (word[0] === '-')
    return new Refusal('a hyphen range is two versions around " - ", with nothing else beside them', 0);
  if (word[0] === 'V' && isDigit(codeAt(word, 1))) return new Refusal('the prefix is a small v', 0);
  if (/^and$/i.test(word)) return new Refusal('separate conditions with a space, not with "and"', 0);
  if (/^or$/i.test(word)) return new Refusal('separate alternatives with ||, not with "or"', 0);
  if (startsWithLetter && !isDigit(codeAt(word, start)))
    return new Refusal(`${JSON.stringify(word.slice(0, 40))} is a tag, not a range`, 0);
  if (start === word.length) return new Refusal('a version must follow the operator', start);
  if (versionEnd === undefined) {
    return new Refusal(
      '<>^~'.includes(word[start]) ? 'a condition takes one operator' : 'expected a version',
      start,
    );
  }
  if (versionEnd < word.length) return diagnoseTail(word, start, versionEnd);
  const wildcard = [...word.slice(start)].findIndex((character) => 'xX*'.includes(character));
  if (wildcard >= 0) return new Refusal('a number cannot follow a wildcard', start + wildcard);
  return new Refusal('only one operator and one v may stand before a version', skipOperator(word, 0));
}
