// The files of a zip archive, a few at a time and in memory. Nothing is unpacked to disk.

import type { Entry } from 'yauzl';
import { codeOf, messageOf, printable, Unreadable } from './errors.js';
import type { Input } from './input.js';

const MIB = 2 ** 20;
const MAX_FILES = 2_000_000;
const MAX_FILE_BYTES = 128 * MIB;
const MAX_TOTAL_BYTES = 4096 * MIB;
/** JSON packs to a fifth or so. A zip bomb needs far more, which is seen before anything is unpacked. */
const MAX_RATIO = 100;
const BYTES_AT_ANY_RATIO = MIB;

const WINDOW_BYTES = MIB / 4;
const [STORED, DEFLATED] = [0, 8];
const DIRECTORY_ENTRY = 'PK\x01\x02';

/** Files are inflated together, up to about this many bytes. */
const BATCH_BYTES = MIB / 2;
const LOCAL_HEADER = { mark: 0x04034b50, bytes: 30, nameLength: 26, extraLength: 28 };
const GZIP_HEADER = Buffer.from([0x1f, 0x8b, DEFLATED, 0, 0, 0, 0, 0, 0, 0]);

export interface ZippedFile {
  /** Its path in the archive. */
  readonly path: string;
  /** Its bytes, or why it cannot be read. Undefined if it was not wanted. */
  content: Buffer | Error | undefined;
}

class OverLimit extends Unreadable {}

/** How an archive starts, in Latin-1: with a file, or with the end of an empty directory. */
export const ZIP_MARKS = ['PK\x03\x04', 'PK\x05\x06'];

export const isZip = (head: string): boolean => ZIP_MARKS.some((mark) => head.startsWith(mark));

/**
 * Reads through two windows, as the directory and the files are each read in order but in turns.
 * A read from the file for each small header would take longer than all the inflating.
 */
function windowsOn(input: Input): (position: number, length: number) => Buffer {
  const windows = [0, 1].map(() => ({ start: 0, room: Buffer.alloc(WINDOW_BYTES), size: 0 }));
  return (position, length) => {
    if (position + length > input.available) throw new Error('it ends early');
    if (length > WINDOW_BYTES) return input.peek(position, position + length);
    const holds = ({ start, size }: (typeof windows)[0]): boolean =>
      position >= start && position + length <= start + size;
    const isBefore = ({ start, size }: (typeof windows)[0]): boolean =>
      position >= start && position <= start + size;
    if (!holds(windows[0]) && (holds(windows[1]) || !isBefore(windows[0]))) windows.reverse();
    const [window] = windows;
    if (!holds(window)) {
      window.start = position;
      window.size = input.peek(position, position + WINDOW_BYTES).copy(window.room);
    }
    return window.room.subarray(position - window.start, position - window.start + length);
  };
}

/** Goes by the sizes that the archive declares. No file is inflated past its own. */
function limiter(archiveBytes: number): (name: string, entry: Entry) => void {
  let [packed, unpacked] = [0, 0];
  return (name, { compressedSize, uncompressedSize }) => {
    packed += compressedSize;
    unpacked += uncompressedSize;
    if (uncompressedSize > MAX_FILE_BYTES)
      throw new OverLimit(
        `${printable(name)} unpacks to more than the limit of 128 MiB for a file in a zip archive`,
      );
    if (unpacked > MAX_TOTAL_BYTES)
      throw new OverLimit('this zip archive unpacks to more than the limit of 4 GiB');
    if (packed > archiveBytes || unpacked > BYTES_AT_ANY_RATIO + MAX_RATIO * packed)
      throw new OverLimit(`this zip archive unpacks to more than the limit of ${MAX_RATIO} times its size`);
  };
}

function damaged(error: unknown): Error {
  if (error instanceof Unreadable || /^E[A-Z]+$/.test(codeOf(error) ?? '')) return error as Error;
  return new Unreadable(
    /signature not found/.test(messageOf(error))
      ? 'the zip archive has no directory at its end; was the download cut off?'
      : `the zip archive is corrupt (${messageOf(error)})`,
  );
}

/** A deflated file as a member of a gzip stream, which also has its checksum and its size at the end. */
interface Packed {
  readonly file: ZippedFile;
  readonly member: Buffer;
  readonly size: number;
}

function wrap(file: ZippedFile, deflated: Buffer, { crc32, uncompressedSize: size }: Entry): Packed {
  const member = Buffer.allocUnsafe(GZIP_HEADER.length + deflated.length + 8);
  member.set(GZIP_HEADER);
  member.set(deflated, GZIP_HEADER.length);
  member.writeUInt32LE(crc32, member.length - 8);
  member.writeUInt32LE(size, member.length - 4);
  return { file, member, size };
}

/**
 * Starting zlib takes longer than inflating a small file does, so it gets many as one stream, on a thread of its
 * own. If that fails, each is tried alone.
 */
async function inflate(batch: readonly Packed[], { gunzip }: typeof import('node:zlib')): Promise<void> {
  const total = batch.reduce((sum, { size }) => sum + size, 0);
  const options = { maxOutputLength: total + 1, chunkSize: total + 64 };
  const result = await new Promise<Buffer | Error>((resolve) => {
    gunzip(Buffer.concat(batch.map(({ member }) => member)), options, (error, bytes) =>
      resolve(error ?? bytes),
    );
  });
  if (Buffer.isBuffer(result) && result.length === total) {
    let end = 0;
    for (const { file, size } of batch) {
      file.content = result.subarray(end, end + size);
      end += size;
    }
  } else if (batch.length === 1) {
    batch[0].file.content = damaged(new Error('a file does not have its size or its checksum'));
  } else {
    for (const each of batch) await inflate([each], await import('node:zlib'));
  }
}

/** `input` must have all its bytes available. Throws at a limit, or if the directory is damaged. */
export async function* readZip(
  input: Input,
  isWanted: (path: string) => boolean,
): AsyncGenerator<ZippedFile[]> {
  const [{ default: yauzl }, zlib] = await Promise.all([import('yauzl'), import('node:zlib')]);
  const bytesAt = windowsOn(input);
  class Reader extends yauzl.RandomAccessReader {
    override read(
      room: Buffer,
      offset: number,
      length: number,
      position: number,
      done: (error: Error | null) => void,
    ): void {
      try {
        bytesAt(position, length).copy(room, offset);
      } catch (error) {
        done(error as Error);
        return;
      }
      done(null);
    }
  }
  const checkLimits = limiter(input.available);
  try {
    const options = { autoClose: false, decodeStrings: false };
    const archive = await yauzl.fromRandomAccessReaderPromise(new Reader(), input.available, options);
    if (archive.entryCount > MAX_FILES)
      throw new OverLimit('this zip archive is over the limit of 2,000,000 files');

    let [files, batch, bytes] = [[] as ZippedFile[], [] as Packed[], 0];
    function take(file: ZippedFile, entry: Entry): void {
      const { compressionMethod: method, compressedSize, uncompressedSize: size } = entry;
      if (entry.isEncrypted()) throw new Unreadable('this file is encrypted; unpack the archive first');
      if (method !== STORED && method !== DEFLATED)
        throw new Unreadable(
          `this file is packed by method ${method}, not by deflate; unpack the archive first`,
        );
      if (compressedSize > 2 * size + WINDOW_BYTES) throw new Error('a file is larger packed than unpacked');
      const header = bytesAt(entry.relativeOffsetOfLocalHeader, LOCAL_HEADER.bytes);
      if (header.readUInt32LE(0) !== LOCAL_HEADER.mark) throw new Error('a file has no header');
      const names =
        header.readUInt16LE(LOCAL_HEADER.nameLength) + header.readUInt16LE(LOCAL_HEADER.extraLength);
      const packed = bytesAt(entry.relativeOffsetOfLocalHeader + LOCAL_HEADER.bytes + names, compressedSize);
      bytes += size;
      if (method === DEFLATED) batch.push(wrap(file, packed, entry));
      else if (packed.length === size && zlib.crc32(packed) === entry.crc32)
        file.content = Buffer.from(packed);
      else throw new Error('a file does not have its size or its checksum');
    }
    // The caller works on one batch while the next is inflated.
    let earlier = Promise.resolve<ZippedFile[]>([]);
    function send(): Promise<ZippedFile[]> {
      const [ready, sent] = [earlier, files];
      earlier = (batch.length > 0 ? inflate(batch, zlib) : Promise.resolve()).then(() => sent);
      [files, batch, bytes] = [[], [], 0];
      return ready;
    }
    for await (const entry of archive.eachEntry()) {
      const file: ZippedFile = {
        path: entry.fileNameRaw.toString().replaceAll('\\', '/'),
        content: undefined,
      };
      if (file.path.endsWith('/')) continue;
      files.push(file);
      if (!isWanted(file.path)) continue;
      checkLimits(file.path, entry);
      try {
        take(file, entry);
      } catch (error) {
        file.content = damaged(error);
      }
      if (bytes >= BATCH_BYTES) yield await send();
    }
    yield await send();
    yield await earlier;
    // Old tools let the count of files wrap around at 65,536.
    if (
      bytesAt(Number(archive.readEntryCursor), DIRECTORY_ENTRY.length).toString('latin1') === DIRECTORY_ENTRY
    )
      throw new Error('it has more files than it declares');
  } catch (error) {
    throw damaged(error);
  }
}
