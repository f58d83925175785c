import {
  accessSync,
  closeSync,
  constants,
  openSync,
  readdirSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
} from 'node:fs';
import type { FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import type { RegistryData } from '../registry/columns.js';
import { codeOf, inFile, Unreadable } from '../source/errors.js';
import { COLUMN_NAMES, computeChecksum, mapSections, PAGE_BYTES, writeHeader } from './header.js';
import { hasSignature, SIGNATURE } from './signature.js';

const WRITE_BYTES = 2 ** 11 * PAGE_BYTES;
const PERMISSIONS = 0o777;
/** What follows the index's name in that of a file which is about to take its place. */
const FINISHED = /^\w+\.done\.tmp$/;
const OVERTAKEN =
  'another run was writing this index at the same time, so nothing from this one was saved; run it again';

export interface WriteOptions {
  readonly signal?: AbortSignal | undefined;
  /** How much is written, from 0 to 1. */
  readonly onProgress?: (done: number) => void;
  /** Given a function that removes the unfinished file, for a process that is about to end. */
  readonly onInterrupt?: (remove: () => void) => void;
}

/** Where an index is to go, and what was there when that was checked. */
export interface Destination {
  /** As it was given. */
  readonly name: string;
  /** With links followed, so that a link to an index stays one. */
  readonly path: string;
  /** Of the index that is there, if any: its permissions, and what tells it from any that takes its place. */
  readonly mode?: number;
  readonly identity?: string;
}

function isIndex(path: string): boolean {
  const head = new Uint8Array(SIGNATURE.length);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, head);
    return hasSignature(head);
  } finally {
    closeSync(descriptor);
  }
}

/** Throws unless an index may be written here. Ask before any input is read: only the index that is there now will be replaced. */
export function checkDestination(path: string): Destination {
  try {
    const stats = statSync(path, { throwIfNoEntry: false, bigint: true });
    if (stats && !(stats.isFile() && isIndex(path)))
      throw new Unreadable(
        'this is not an index, so it will not be replaced; choose another name, or remove it',
      );
    const old = stats && {
      path: realpathSync(path),
      mode: Number(stats.mode) & PERMISSIONS,
      identity: [stats.ino, stats.size, stats.mtimeNs].join(),
    };
    const destination = { name: path, path, ...old };
    accessSync(dirname(destination.path), constants.W_OK);
    return destination;
  } catch (error) {
    throw inFile(path, codeOf(error) === 'ENOENT' ? new Unreadable('its folder does not exist') : error);
  }
}

async function writeContents(
  file: FileHandle,
  { arrays, totals }: RegistryData,
  options: WriteOptions,
): Promise<void> {
  const lengths = COLUMN_NAMES.map((name) => arrays[name].length);
  const checksums = new Uint32Array(mapSections(lengths).checksums.length);
  let page = 0;
  await file.writeFile(writeHeader(lengths, totals));
  for (const name of COLUMN_NAMES) {
    const { buffer, byteOffset, byteLength } = arrays[name];
    for (let start = 0; start < byteLength; start += WRITE_BYTES) {
      options.signal?.throwIfAborted();
      options.onProgress?.(page / checksums.length);
      const bytes = new Uint8Array(buffer, byteOffset + start, Math.min(WRITE_BYTES, byteLength - start));
      for (let at = 0; at < bytes.length; at += PAGE_BYTES, page++)
        checksums[page] = computeChecksum(bytes.subarray(at, at + PAGE_BYTES), page);
      await file.writeFile(bytes);
    }
  }
  await file.writeFile(new Uint8Array(checksums.buffer));
}

/**
 * Puts a finished file in the index's place, unless another run has put one there since `destination` was checked.
 *
 * A run takes away the finished files of all others, then checks the index, then renames its own. So of two runs,
 * either one loses its file or it sees the other's index. There is no lock for a killed run to leave behind.
 */
function replace({ name, path, identity }: Destination, finished: string): void {
  const prefix = `${basename(path)}.`;
  for (const file of readdirSync(dirname(path))) {
    const isFinished = file.startsWith(prefix) && FINISHED.test(file.slice(prefix.length));
    if (isFinished && file !== basename(finished)) rmSync(join(dirname(path), file), { force: true });
  }
  if (checkDestination(name).identity !== identity) throw new Unreadable(OVERTAKEN);
  try {
    renameSync(finished, path);
  } catch (error) {
    throw codeOf(error) === 'ENOENT' ? new Unreadable(OVERTAKEN) : error;
  }
}

/** Writes beside the destination, and takes its place only when all is on the disk. */
export async function writeIndex(
  contents: RegistryData,
  destination: Destination,
  options: WriteOptions = {},
): Promise<void> {
  const { open } = await import('node:fs/promises');
  const { name } = destination;
  // A download that failed gives an empty input, which should not cost anyone their index.
  if (destination.mode !== undefined && contents.arrays.rowRanks.length === 0)
    throw inFile(name, new Unreadable('the input has no rows, so this index was left as it was'));
  const stem = `${destination.path}.${Math.random().toString(36).slice(2, 10)}`;
  const [temporary, finished] = [`${stem}.tmp`, `${stem}.done.tmp`];
  const remove = (): void => {
    for (const path of [temporary, finished]) rmSync(path, { force: true });
  };
  options.onInterrupt?.(remove);
  try {
    const file = await open(temporary, 'wx');
    try {
      if (destination.mode !== undefined) await file.chmod(destination.mode);
      await writeContents(file, contents, options);
      await file.sync();
    } finally {
      await file.close();
    }
    options.signal?.throwIfAborted();
    renameSync(temporary, finished);
    replace(destination, finished);
  } catch (error) {
    remove();
    throw options.signal?.aborted ? error : inFile(name, error);
  }
}
