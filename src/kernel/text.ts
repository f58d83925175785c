// Strings to bytes and back.

import type { Texts } from './rows.js';

export const LF = 0x0a;
export const CR = 0x0d;

/** A UTF-16 unit takes at most this many bytes. */
export const MAX_BYTES_PER_UNIT = 3;

/** No longer string is a version. */
export const MAX_VERSION_LENGTH = 256;

/** Writes UTF-8 and returns its end. For ASCII as short as a version, this loop is quicker than a call to TextEncoder. */
export function writeText(bytes: Uint8Array, start: number, text: string): number {
  const length = text.length;
  let seen = 0;
  for (let index = 0; index < length; index++) {
    const unit = text.charCodeAt(index);
    bytes[start + index] = unit;
    seen |= unit;
  }
  if (seen < 0x80) return start + length;
  const wide = new TextEncoder().encode(text);
  bytes.set(wide, start);
  return start + wide.length;
}

/** For up to this many bytes of ASCII, a loop is quicker than a call to TextDecoder. */
const SHORT_TEXT = 12;
let utf8: TextDecoder | undefined;
let windows1252: TextDecoder | undefined;

/** Unless it is told that more will follow, Node 20 reads this encoding as Latin-1. */
export function readWindows1252(bytes: Uint8Array): string {
  windows1252 ??= new TextDecoder('windows-1252');
  return windows1252.decode(bytes, { stream: true });
}

/** Reads UTF-8. A text that is not UTF-8 is read as Windows-1252, in which Excel saves CSV. */
export function readText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start <= SHORT_TEXT) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at >= end) return text;
  }
  const view = bytes.subarray(start, end);
  // Browsers refuse to decode shared memory.
  const own = view.buffer instanceof ArrayBuffer ? view : new Uint8Array(view);
  utf8 ??= new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  try {
    return utf8.decode(own);
  } catch (error) {
    if (!(error instanceof TypeError)) throw error;
    return readWindows1252(own);
  }
}

/** Many strings at once, which is quicker than one by one. */
export function textsOf(list: readonly string[]): Texts {
  const bytes = new TextEncoder().encode(list.join(''));
  const spans = new Uint32Array(2 * list.length);
  let end = 0;
  for (let index = 0; index < list.length; index++) {
    spans[2 * index] = end;
    end += list[index].length;
    spans[2 * index + 1] = end;
  }
  // Each character was one byte, as it nearly always is.
  if (end === bytes.length) return { bytes, spans };
  const room = new Uint8Array(end * MAX_BYTES_PER_UNIT);
  end = 0;
  for (const [index, text] of list.entries()) {
    spans[2 * index] = end;
    end = writeText(room, end, text);
    spans[2 * index + 1] = end;
  }
  return { bytes: room.subarray(0, end), spans };
}

/** The other way, for texts that lie end to end. */
export function stringsOf({ bytes, spans }: Texts): string[] {
  const all = readText(bytes);
  const isAscii = all.length === bytes.length;
  return Array.from({ length: spans.length / 2 }, (_, id) =>
    isAscii ? all.slice(spans[2 * id], spans[2 * id + 1]) : readText(bytes, spans[2 * id], spans[2 * id + 1]),
  );
}
