// UTF-16 is turned into UTF-8 on the way in. Windows-1252 needs nothing until the way out, since
// every byte that structures a dump is ASCII.

import { isUtf8 } from 'node:buffer';
import { readWindows1252 } from '../kernel/text.js';
import { Unreadable } from './errors.js';

/** The byte-order marks of UTF-16, as Latin-1. */
export const UTF16_MARKS: ReadonlyMap<string, string> = new Map([
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
]);

/** Where the text starts, given its first bytes as Latin-1. */
export const skipUtf8Mark = (head: string): number => (head.startsWith('\xef\xbb\xbf') ? 3 : 0);

export async function* decodeUtf16(
  pieces: AsyncIterable<Uint8Array>,
  encoding: string,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  for await (const piece of pieces) yield Buffer.from(decoder.decode(piece, { stream: true }));
  if (decoder.decode() !== '')
    throw new Unreadable('the file ends inside a UTF-16 character; was the download cut off?');
}

/** Output is always UTF-8. Its rows may come from several files, so each run of bytes beyond ASCII is read by itself. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  if (isUtf8(bytes)) return bytes;
  const readRun = (latin1: string): string => {
    const run = Buffer.from(latin1, 'latin1');
    return isUtf8(run) ? run.toString() : readWindows1252(run);
  };
  return Buffer.from(
    Buffer.from(bytes)
      .toString('latin1')
      .replace(/[\x80-\xff]+/g, readRun),
  );
}
