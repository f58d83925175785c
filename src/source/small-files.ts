// Reads the small files of a folder as text.

import { isAscii } from 'node:buffer';
import { readText } from '../kernel/text.js';
import { skipUtf8Mark, UTF16_MARKS } from './encoding.js';
import { Unreadable } from './errors.js';
import { DISK, type FileTree } from './file-tree.js';
import { parseJson } from './json.js';
import { readSource } from './source.js';

const MAX_MANIFEST_BYTES = 2 ** 26;

export function decodeText(bytes: Buffer): string {
  const utf16 = UTF16_MARKS.get(bytes.toString('latin1', 0, 2));
  if (utf16) return new TextDecoder(utf16).decode(bytes);
  return isAscii(bytes)
    ? bytes.toString('latin1')
    : readText(bytes, skipUtf8Mark(bytes.toString('latin1', 0, 3)));
}

/** Larger files, and those that are not plain text, go the way of any source. */
const MAX_PLAIN_BYTES = 2 ** 24;

/** A file of any size that a source may have, gzipped or not. */
export async function readTextFile(path: string, tree: FileTree): Promise<string> {
  const bytes = tree.readStart(path, MAX_PLAIN_BYTES);
  const isPlain = bytes.length < MAX_PLAIN_BYTES && bytes[0] !== 0x1f && !bytes.subarray(0, 512).includes(0);
  return isPlain
    ? decodeText(bytes)
    : readText(await readSource({ name: path, source: tree.toSource(path) }));
}

/** A package.json or the like. */
export function readSmallText(path: string, tree = DISK): string {
  const bytes = tree.readStart(path, MAX_MANIFEST_BYTES + 1);
  if (bytes.length > MAX_MANIFEST_BYTES) throw new Unreadable('this file is over the limit of 64 MiB');
  return decodeText(bytes);
}

export const readSmallJson = (path: string, tree = DISK): unknown => parseJson(readSmallText(path, tree));
