// UTF-16 is turned into UTF-8 on the way in. Windows-1252 needs nothing until the way out, since
// every byte that structures a dump is ASCII.

import { isUtf8 } from 'node:buffer';
import { readText } from '../kernel/text.js';
import { Unreadable } from './errors.js';

type Utf16 = 'utf-16le' | 'utf-16be';

/** By its byte-order mark or, since dumps are mostly ASCII, by where the zero bytes fall. `head` is in Latin-1. */
export function detectUtf16(head: string): Utf16 | undefined {
  if (head.startsWith('\xff\xfe')) return 'utf-16le';
  if (head.startsWith('\xfe\xff')) return 'utf-16be';
  const zeros = [0, 0];
  for (let index = 0; index < head.length; index++) if (head[index] === '\0') zeros[index % 2]++;
  if (zeros[1] > head.length / 4 && zeros[0] < head.length / 16) return 'utf-16le';
  return zeros[0] > head.length / 4 && zeros[1] < head.length / 16 ? 'utf-16be' : undefined;
}

export async function* decodeUtf16(
  pieces: AsyncIterable<Uint8Array>,
  encoding: Utf16,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding);
  for await (const piece of pieces) yield Buffer.from(decoder.decode(piece, { stream: true }));
  if (decoder.decode() !== '')
    throw new Unreadable('the file ends inside a UTF-16 character; was the download cut off?');
}

/** Output is always UTF-8: a byte that is no part of a UTF-8 character is taken as Windows-1252. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  return isUtf8(bytes) ? bytes : Buffer.from(readText(bytes));
}

/** A `%` that starts no escape stands for itself. */
export function decodePercents(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}
