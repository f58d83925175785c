// Where a project's files come from: the disk, or a git commit. Readers ask a `FileTree`, and never know which.

import { closeSync, fstatSync, openSync, readdirSync, readSync, realpathSync, statSync } from 'node:fs';
import { codeOf } from './errors.js';

/** `other` is a pipe, a socket or a device. */
export type EntryKind = 'file' | 'folder' | 'other';

export interface TreeEntry {
  readonly name: string;
  readonly kind: EntryKind | 'link';
}

/** Every method follows links. All but `kindOf` throw if the path cannot be read. */
export interface FileTree {
  /** Undefined if there is nothing at the path. */
  kindOf(path: string): EntryKind | undefined;
  /** The entries of a folder, in any order. */
  list(path: string): TreeEntry[];
  /** The same path with no link in it. */
  realPath(path: string): string;
  /** Up to `limit` bytes from the start of a file. They are good until the next call. */
  readStart(path: string, limit: number): Buffer;
  /** The whole file, as a source that can be opened: a path, or its bytes. */
  toSource(path: string): string | Uint8Array;
}

const classify = (entry: { isFile(): boolean; isDirectory(): boolean }): EntryKind =>
  entry.isFile() ? 'file' : entry.isDirectory() ? 'folder' : 'other';

/** A folder may have thousands of small files, so one buffer serves them all. */
let buffer = Buffer.alloc(0);

export const DISK: FileTree = {
  kindOf(path) {
    try {
      const stats = statSync(path, { throwIfNoEntry: false });
      return stats && classify(stats);
    } catch (error) {
      if (codeOf(error) === undefined) throw error;
      return undefined;
    }
  },
  list: (path) =>
    readdirSync(path, { withFileTypes: true }).map((entry) => ({
      name: entry.name,
      kind: entry.isSymbolicLink() ? 'link' : classify(entry),
    })),
  realPath: (path) => realpathSync.native(path),
  readStart(path, limit) {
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
  },
  toSource: (path) => path,
};
