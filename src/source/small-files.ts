// Reads the small files of a folder. There may be thousands, so one buffer serves them all.

import { isAscii } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { readText } from '../kernel/text.js';
import { detectUtf16 } from './encoding.js';
import { Unreadable } from './errors.js';
import { parseJson } from './json.js';
import { readSource } from './source.js';

const MAX_MANIFEST_BYTES = 2 ** 26;

let buffer = Buffer.alloc(0);

/** Up to `limit` bytes from the start of a file. Good until the next call. */
export function readStart(path: string, limit: number): Buffer {
  const fd = openSync(path, 'r');
  try {
    const wanted = Math.min(fstatSync(fd).size, limit);
    if (wanted > buffer.length) buffer = Buffer.allocUnsafeSlow(2 * wanted);
    let length = 0;
    for (let read = -1; read !== 0 && length < wanted; length += read)
      read = readSync(fd, buffer, length, wanted - length, length);
    return buffer.subarray(0, length);
  } finally {
    closeSync(fd);
  }
}

export function decodeText(bytes: Buffer): string {
  const utf16 = detectUtf16(bytes.toString('latin1', 0, 64));
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  return isAscii(bytes) ? bytes.toString('latin1') : readText(bytes).replace(/^\ufeff/, '');
}

/** Larger files, and those that are not plain text, go the way of any source. */
const MAX_PLAIN_BYTES = 2 ** 24;

/** A file of any size that a source may have, gzipped or not. */
export async function readTextFile(path: string): Promise<string> {
  const bytes = readStart(path, MAX_PLAIN_BYTES);
  const isPlain = bytes.length < MAX_PLAIN_BYTES && bytes[0] !== 0x1f && !bytes.subarray(0, 512).includes(0);
  return isPlain ? decodeText(bytes) : readText(await readSource({ name: path, source: path }));
}

/** A package.json or the like. */
export function readSmallText(path: string): string {
  const bytes = readStart(path, MAX_MANIFEST_BYTES + 1);
  if (bytes.length > MAX_MANIFEST_BYTES) throw new Unreadable('this file is over the limit of 64 MiB');
  return decodeText(bytes);
}

export const readSmallJson = (path: string): unknown => parseJson(readSmallText(path));
