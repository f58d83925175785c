// Reads the small files of a folder. There may be thousands, so one buffer serves them all.

import { isAscii } from 'node:buffer';
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { readText } from '../kernel/text.js';
import { utf16Of } from './encoding.js';
import { inFile, Unreadable } from './errors.js';
import { parseJson } from './json.js';
import type { Notice } from './notice.js';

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

export function textOf(bytes: Buffer): string {
  const utf16 = utf16Of(bytes.toString('latin1', 0, 64));
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  return isAscii(bytes) ? bytes.toString('latin1') : readText(bytes).replace(/^\ufeff/, '');
}

/** A package.json or the like. */
export function readSmallText(path: string): string {
  const bytes = readStart(path, MAX_MANIFEST_BYTES + 1);
  if (bytes.length > MAX_MANIFEST_BYTES) throw new Unreadable('this file is over the limit of 64 MiB');
  return textOf(bytes);
}

export const readSmallJson = (path: string): unknown => parseJson(readSmallText(path));

export function unread(path: string, problem: unknown): Notice {
  const error = typeof problem === 'string' ? new Unreadable(problem) : problem;
  return { message: inFile(path, error).message, isUnread: true };
}
