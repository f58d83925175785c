export const SPACE = 0x20;
export const STAR = 0x2a;
export const PLUS = 0x2b;
export const HYPHEN = 0x2d;
export const DOT = 0x2e;
export const ZERO = 0x30;
export const LESS_THAN = 0x3c;
export const EQUALS = 0x3d;
export const GREATER_THAN = 0x3e;
export const CARET = 0x5e;
export const LETTER_V = 0x76;
export const TILDE = 0x7e;
const CASE_BIT = 0x20;

/** The character at `index`, or -1 past the end: reading there with `charCodeAt` deoptimises its caller. */
export function codeAt(text: string, index: number): number {
  return index < text.length ? text.charCodeAt(index) : -1;
}

export function isDigit(code: number): boolean {
  return code >= ZERO && code <= ZERO + 9;
}

export function isWildcard(code: number): boolean {
  return code === STAR || (code | CASE_BIT) === 0x78;
}

export function isIdentifierCharacter(code: number): boolean {
  return isDigit(code) || code === HYPHEN || ((code | CASE_BIT) >= 0x61 && (code | CASE_BIT) <= 0x7a);
}

export function isWhitespace(code: number): boolean {
  if (code < 0x80) return code === SPACE || (code >= 0x09 && code <= 0x0d);
  return String.fromCharCode(code).trim() === '';
}

export function skipDigits(text: string, start: number): number {
  let at = start;
  while (isDigit(codeAt(text, at))) at++;
  return at;
}

export function skipIdentifierCharacters(text: string, start: number): number {
  let at = start;
  while (isIdentifierCharacter(codeAt(text, at))) at++;
  return at;
}

/** Skips the `v`, `=` and spaces that may stand before a version. */
export function skipPrefix(text: string, start: number): number {
  for (let at = start; ; at++) {
    const code = codeAt(text, at);
    if (code !== LETTER_V && code !== EQUALS && code !== SPACE) return at;
  }
}

/** Skips one of `<`, `<=`, `>`, `>=` and `=`, if it is there. */
export function skipOperator(text: string, start: number): number {
  const code = codeAt(text, start);
  const at = code === LESS_THAN || code === GREATER_THAN ? start + 1 : start;
  return codeAt(text, at) === EQUALS ? at + 1 : at;
}

/** Skips `+` and dotted identifiers, if they are there. */
export function skipBuild(text: string, start: number): number {
  let at = start;
  for (
    let lead = PLUS;
    codeAt(text, at) === lead && isIdentifierCharacter(codeAt(text, at + 1));
    lead = DOT
  ) {
    at = skipIdentifierCharacters(text, at + 1);
  }
  return at;
}
