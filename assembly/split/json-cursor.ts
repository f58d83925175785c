// Walks JSON one token at a time. Each step does nothing once the batch has halted, so callers need
// only check at the end of a record.

import {
  BACKSLASH,
  byteAt,
  CASE_BIT,
  CLOSE_BRACE,
  CLOSE_BRACKET,
  COLON,
  COMMA,
  DOT,
  HYPHEN,
  isDigit,
  OPEN_BRACE,
  PLUS,
  QUOTE,
  SLASH,
  SPACE,
  ZERO,
} from '../bytes';
import { FAULT_CONTROL, FAULT_CUT_OFF, FAULT_ESCAPE, FAULT_SYNTAX, STOP_END } from '../layout';
import { setSpan } from '../rows/row';
import { skipDigits } from '../version/parse';
import { halt, mirror, stop } from './batch';
import { isJsonSpace, plainStringEnd } from './json-blocks';
import { skipContainer } from './json-skip';

const LETTER_E: u32 = 0x65;
const LETTER_U: u32 = 0x75;
const REPLACEMENT_CHARACTER: u32 = 0xfffd;
/** The first four bytes of each literal. */
export const TRUE: u32 = 0x65757274;
const NULL: u32 = 0x6c6c756e;
const FALS: u32 = 0x736c6166;

export let at: usize = 0;
/** The bytes from here on are zero. */
let end: usize = 0;
/** The key or value last read. */
export let textStart: usize = 0;
export let textEnd: usize = 0;

export function beginJson(start: usize, inputEnd: usize): void {
  at = start;
  end = inputEnd;
}

export function moveTo(place: usize): void {
  at = place;
}

/** Whatever is wrong at the end of the input may be mended by the bytes that follow it. */
export function fail(fault: u32, place: usize): void {
  halt(place >= end ? FAULT_CUT_OFF : fault, place);
}

/** Moves to the next token, and returns its first byte. */
export function peek(): u32 {
  let place = at;
  while (byteAt(place) <= SPACE && isJsonSpace(byteAt(place))) place++;
  at = place;
  return byteAt(place);
}

function expect(byte: u32): void {
  if (peek() === byte) at++;
  else fail(FAULT_SYNTAX, at);
}

function hexDigitAt(place: usize): i32 {
  const byte = byteAt(place);
  if (isDigit(byte)) return byte - ZERO;
  return (byte | CASE_BIT) - 0x61 < 6 ? (byte | CASE_BIT) - 0x61 + 10 : -1;
}

/** The UTF-16 unit of the `\uXXXX` at `place`. */
function unitAt(place: usize): u32 {
  let unit: u32 = 0;
  for (let digit = place + 2; digit < place + 6; digit++) unit = (unit << 4) | hexDigitAt(digit);
  return unit;
}

/** What a backslash and this letter stand for, or 0. */
function escapedByte(letter: u32): u32 {
  if (letter === QUOTE || letter === BACKSLASH || letter === SLASH) return letter;
  if (letter === 0x62) return 0x08;
  if (letter === 0x66) return 0x0c;
  if (letter === 0x6e) return 0x0a;
  if (letter === 0x72) return 0x0d;
  return letter === 0x74 ? 0x09 : 0;
}

/** The end of the escape at `place`, or 0 after a halt. */
function skipEscape(place: usize): usize {
  if (escapedByte(byteAt(place + 1))) return place + 2;
  let next = place + 1;
  if (byteAt(next) === LETTER_U) for (next++; next < place + 6 && hexDigitAt(next) >= 0; ) next++;
  if (next === place + 6) return next;
  fail(FAULT_ESCAPE, next);
  return 0;
}

function putUtf8(start: usize, point: u32): usize {
  const following: u32 = point < 0x80 ? 0 : point < 0x800 ? 1 : point < 0x10000 ? 2 : 3;
  store<u8>(start, following ? (0xff80 >> following) | (point >> (6 * following)) : point);
  for (let index: u32 = 1; index <= following; index++) {
    store<u8>(start + index, 0x80 | ((point >> (6 * (following - index))) & 0x3f));
  }
  return start + following + 1;
}

function unescapeText(): void {
  let to = textStart + mirror;
  for (let from = textStart; from < textEnd; ) {
    if (byteAt(from) !== BACKSLASH) {
      store<u8>(to++, byteAt(from++));
    } else if (byteAt(from + 1) !== LETTER_U) {
      store<u8>(to++, escapedByte(byteAt(from + 1)));
      from += 2;
    } else {
      let point = unitAt(from);
      from += 6;
      const isPair =
        point - 0xd800 < 0x400 &&
        byteAt(from) === BACKSLASH &&
        byteAt(from + 1) === LETTER_U &&
        unitAt(from) - 0xdc00 < 0x400;
      if (isPair) {
        point = 0x10000 + ((point - 0xd800) << 10) + (unitAt(from) - 0xdc00);
        from += 6;
      }
      to = putUtf8(to, point - 0xd800 < 0x800 ? REPLACEMENT_CHARACTER : point);
    }
  }
  textStart += mirror;
  textEnd = to;
}

/** Moves past the string at the cursor, and returns whether it has an escape. */
function skipString(): bool {
  let escaped = false;
  let place = at + 1;
  while (place) {
    place = inline.always(plainStringEnd(place));
    if (byteAt(place) === QUOTE) {
      at = place + 1;
      return escaped;
    }
    if (byteAt(place) !== BACKSLASH) break;
    escaped = true;
    place = skipEscape(place);
  }
  fail(FAULT_CONTROL, place);
  return false;
}

function readString(): void {
  const start = at + 1;
  const escaped = inline.always(skipString());
  textStart = start;
  textEnd = max(start, at - 1);
  if (escaped) unescapeText();
}

/** Moves from where a key opens to its value. */
export function skipKey(): void {
  skipString();
  expect(COLON);
}

function expectDigits(start: usize): usize {
  const place = skipDigits(start, end);
  if (place === start) fail(FAULT_SYNTAX, place);
  return place;
}

function skipNumber(): void {
  let place = byteAt(at) === HYPHEN ? at + 1 : at;
  place = byteAt(place) === ZERO ? place + 1 : expectDigits(place);
  if (byteAt(place) === DOT) place = expectDigits(place + 1);
  if ((byteAt(place) | CASE_BIT) === LETTER_E) {
    place = expectDigits(place + (byteAt(place + 1) === PLUS || byteAt(place + 1) === HYPHEN ? 2 : 1));
  }
  // More digits may follow in the next chunk.
  if (place >= end) fail(FAULT_CUT_OFF, place);
  at = place;
}

/** Moves past the value at the cursor, which lies `outer` levels deep. */
export function skipValue(outer: u32): void {
  if (stop !== STOP_END) return;
  const first = peek();
  const word = load<u32>(at);
  if (first === QUOTE) skipString();
  else if (isContainer(first)) at = max(at, skipContainer(at, end, outer, false));
  else if (word === TRUE || word === NULL) at += 4;
  else if (word === FALS && byteAt(at + 4) === LETTER_E) at += 5;
  else if (first === HYPHEN || isDigit(first)) skipNumber();
  // A literal that the end of the input cuts short is no fault yet.
  else
    fail(
      FAULT_SYNTAX,
      first === (TRUE & 0xff) || first === (NULL & 0xff) || first === (FALS & 0xff) ? at + 4 : at,
    );
}

/** Moves past the manifest at the cursor, and may take the versions that follow it too. */
export function skipManifests(outer: u32): void {
  at = max(at, skipContainer(at, end, outer, true));
}

export function isContainer(first: u32): bool {
  return (first | CASE_BIT) === OPEN_BRACE && first > SPACE;
}

/** Reads a string's text, or any other value as it is written. Returns whether it was a string. */
export function readValue(outer: u32): bool {
  if (stop === STOP_END && peek() === QUOTE) {
    readString();
    return true;
  }
  textStart = at;
  skipValue(outer);
  textEnd = at;
  return false;
}

/** Reads a value as JavaScript would take it for a condition. */
export function readTruth(outer: u32): bool {
  const first = peek();
  const word = load<u32>(at);
  if (readValue(outer)) return textStart < textEnd;
  const digit = byteAt(first === HYPHEN ? textStart + 1 : textStart);
  return isContainer(first) || word === TRUE || digit - (ZERO + 1) < 9;
}

export function isNull(): bool {
  return load<u32>(at) === NULL;
}

/** Stores the key or value last read. */
export function takeText(span: usize): void {
  setSpan(span, textStart, textEnd);
}

/** Moves past the opening bracket if `first`, or else past a comma. False at the closing bracket. */
function nextItem(first: bool, close: u32): bool {
  if (stop !== STOP_END) return false;
  if (first) at++;
  if (peek() === close) {
    at++;
    return false;
  }
  if (!first) expect(COMMA);
  return stop === STOP_END;
}

/** Moves to an array's next element. */
export function nextElement(first: bool): bool {
  return nextItem(first, CLOSE_BRACKET);
}

/** Where the key last read opens. */
export let keyPlace: usize = 0;

function nextMemberInFull(first: bool): bool {
  if (!inline.always(nextItem(first, CLOSE_BRACE))) return false;
  if (peek() !== QUOTE) fail(FAULT_SYNTAX, at);
  else {
    keyPlace = at;
    inline.always(readString());
    inline.always(expect(COLON));
    peek();
  }
  return stop === STOP_END;
}

/** Reads an object's next key, and moves to its value. Most have no space around them and no escape. */
export function nextMember(first: bool): bool {
  const place = at;
  if (stop !== STOP_END) return false;
  if (byteAt(place + <usize>first) === CLOSE_BRACE) {
    at = place + <usize>first + 1;
    return false;
  }
  if (byteAt(place + 1) !== QUOTE || !(first || byteAt(place) === COMMA)) return nextMemberInFull(first);
  const close = inline.always(plainStringEnd(place + 2));
  if (<u32>load<u16>(close) !== (QUOTE | (COLON << 8)) || byteAt(close + 2) <= SPACE)
    return nextMemberInFull(first);
  keyPlace = place + 1;
  textStart = place + 2;
  textEnd = close;
  at = close + 2;
  return true;
}
