// Finds the JSON values in a file that has several: a line each, or back to back as `cat` and `unzip -p` leave them.

import { CR, LF } from '../kernel/text.js';

const [QUOTE, BACKSLASH, COMMA, COLON] = [0x22, 0x5c, 0x2c, 0x3a];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [0x5b, 0x5d, 0x7b, 0x7d];
const SPACE = 0x20;

interface Document {
  readonly start: number;
  readonly end: number;
  /** Counted from 1. */
  readonly line: number;
}

/** The closing quote, or else the byte before the line break that cuts the string off. */
function endOfString(bytes: Uint8Array, open: number): number {
  for (let at = open + 1; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) return at;
    if (byte === LF) return at - 1;
    if (byte === BACKSLASH && bytes[at + 1] !== LF) at++;
  }
  return bytes.length;
}

/** Nothing is validated. A value that is cut off ends where a line starts with a `{` that cannot belong to it. */
export function* cutDocuments(bytes: Uint8Array): Generator<Document> {
  let [start, firstLine, line, depth, last] = [-1, 1, 1, 0, 0];
  let isOneLine = false;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte <= SPACE) {
      if (byte === LF || (byte === CR && bytes[at + 1] !== LF)) line++;
      continue;
    }
    if (start >= 0 && byte === OPEN_OBJECT && bytes[at - 1] === LF) {
      const mayGoOn = last === COMMA || last === COLON || last === OPEN_LIST;
      if (!mayGoOn || (isOneLine && line === firstLine + 1 && bytes[start] === OPEN_OBJECT)) {
        yield { start, end: at, line: firstLine };
        start = -1;
      }
    }
    if (start < 0) [start, firstLine, depth] = [at, line, 0];
    last = byte;
    if (byte === QUOTE) at = endOfString(bytes, at);
    else if (byte === OPEN_OBJECT || byte === OPEN_LIST) depth++;
    else if ((byte === CLOSE_OBJECT || byte === CLOSE_LIST) && --depth <= 0) {
      yield { start, end: at + 1, line: firstLine };
      // After a value on a line of its own, the next is taken to be one line too.
      isOneLine = line === firstLine;
      start = -1;
    }
  }
  if (start >= 0) yield { start, end: bytes.length, line: firstLine };
}
