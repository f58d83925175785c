// Opens a path or a stream, and takes off any compression and encoding.

import { closeSync, createReadStream, fstatSync, openSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { MAX_RECORD_BYTES } from '../kernel/limits.js';
import { decodeUtf16, skipUtf8Mark, UTF16_MARKS } from './encoding.js';
import { inFile, RECORD_TOO_LONG, Unreadable } from './errors.js';
import { gunzip } from './gzip.js';
import { FileInput, type Input, readPieces, readToEnd, StreamInput } from './input.js';
import type { Source } from './types.js';

/** A source, with the name that messages give it. */
export interface NamedSource {
  readonly name: string;
  readonly source: Source;
  /** For a shard: the folder that was given, with which its path starts. */
  readonly foundIn?: string;
}

export interface Opened {
  readonly input: Input;
  /** Where the text starts: after any byte-order mark. */
  readonly start: number;
  /** The size of the file, if it is one. */
  readonly size: number | undefined;
  /** How many of the source's own bytes it took to reach a position in the input. */
  sourceBytes(position: number): number;
}

const PIECE_BYTES = 2 ** 20;
/** Enough to see the mark of a tar archive. */
const SNIFF_BYTES = 512;

/** As a share of those bytes. Fixed-width exports leave a stray zero here and there. */
const MAX_ZEROS_IN_TEXT = 0.03;

const UNREAD_FORMATS: readonly (readonly [offset: number, mark: string, reason: string])[] = [
  [
    0,
    'PK\x03\x04',
    'a zip archive or an Excel workbook; try `unzip -p FILE | semsieve …`, or save the sheet as CSV',
  ],
  [0, '\x28\xb5\x2f\xfd', 'compressed with zstd; try `zstd -dc FILE | semsieve …`'],
  [0, '\xfd7zXZ\x00', 'compressed with xz; try `xz -dc FILE | semsieve …`'],
  [4, '1AY&SY', 'compressed with bzip2; try `bzip2 -dc FILE | semsieve …`'],
  [0, '\x04\x22\x4d\x18', 'compressed with lz4; try `lz4 -dc FILE | semsieve …`'],
  [0, '7z\xbc\xaf', 'a 7z archive; try `7z x -so FILE | semsieve …`'],
  [257, 'ustar', 'a tar archive; try `tar -xOf FILE | semsieve …`'],
  [0, '\x89SIEVE\r\n', 'an index; it is a FILE, and comes after TARGET or ADVISORIES'],
  [0, 'PAR1', 'a Parquet file; try `duckdb -csv -c "from \'FILE\'" | semsieve …`'],
  [
    0,
    '#!/usr/bin/env bun\nbun-lockfile-format-v0\n',
    "Bun's binary lockfile; run `bun install --save-text-lockfile --frozen-lockfile --lockfile-only` and give bun.lock, or try `bun FILE | semsieve …`",
  ],
  [0, 'SQLite format 3\x00', 'an SQLite database; try `sqlite3 -csv -header FILE "select …" | semsieve …`'],
  [0, '\xd0\xcf\x11\xe0', 'an Excel workbook; save the sheet as CSV'],
  [0, '\xff\xfe\x00\x00', 'UTF-32 text; try `iconv -f utf-32 -t utf-8 FILE | semsieve …`'],
  [0, '\x00\x00\xfe\xff', 'UTF-32 text; try `iconv -f utf-32 -t utf-8 FILE | semsieve …`'],
];

export function nameSource(source: Source | NamedSource): NamedSource {
  if (typeof source === 'string') return { name: source, source };
  if (source instanceof URL) return { name: fileURLToPath(source), source };
  if (typeof source === 'object' && source !== null && !Array.isArray(source)) {
    if ('name' in source && 'source' in source) return source;
    if (Symbol.asyncIterator in source || Symbol.iterator in source) return { name: '(stream)', source };
  }
  throw new TypeError('a source must be a path, a file URL, bytes or a stream');
}

function streamInput(stream: AsyncIterable<Uint8Array | string> | Uint8Array): Input {
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for await (const piece of stream instanceof Uint8Array ? [stream] : stream) {
      if (typeof piece !== 'string' && !ArrayBuffer.isView(piece))
        throw new TypeError('the stream must give bytes or text');
      yield typeof piece === 'string' ? Buffer.from(piece) : piece;
    }
  }
  return new StreamInput(pieces(), () => (stream as { destroy?: () => void }).destroy?.());
}

async function openRaw(source: Source): Promise<Input> {
  if (typeof source !== 'string' && !(source instanceof URL)) return streamInput(source);
  const fd = openSync(source, 'r');
  const stats = fstatSync(fd);
  if (stats.isFile() && stats.size > 0) return new FileInput(fd, stats.size);
  // A plain read of a quiet pipe cannot be called off, and would keep the process from ending.
  if (stats.isFIFO()) return streamInput(new (await import('node:net')).Socket({ fd, writable: false }));
  if (!stats.isDirectory()) return streamInput(createReadStream('', { fd, highWaterMark: PIECE_BYTES }));
  closeSync(fd);
  throw Object.assign(new Error(), { code: 'EISDIR' });
}

async function sniff(input: Input): Promise<string> {
  await input.fill(SNIFF_BYTES, 4);
  return input.peek(0, SNIFF_BYTES).toString('latin1');
}

/** Undefined for UTF-8. Throws if the head is not of a text. */
function detectEncoding(head: string): string | undefined {
  const unread = UNREAD_FORMATS.find(
    ([offset, mark]) => head.startsWith(mark, offset) && (offset < 257 || head.includes('\0')),
  );
  if (unread) throw new Unreadable(`this is ${unread[2]}`);
  const utf16 = UTF16_MARKS.get(head.slice(0, 2));
  if (!utf16 && head.split('\0').length - 1 > head.length * MAX_ZEROS_IN_TEXT)
    throw new Unreadable(
      'this is binary data, not a text dump; if it is UTF-16 with no byte-order mark, try `iconv -f utf-16le -t utf-8 FILE | semsieve …`',
    );
  return utf16;
}

function layer(
  under: Input,
  decode: (pieces: AsyncIterable<Uint8Array>) => AsyncIterable<Uint8Array>,
  counted: { bytes: number },
): Input {
  async function* pieces(): AsyncGenerator<Uint8Array> {
    for await (const piece of readPieces(under, PIECE_BYTES)) {
      counted.bytes += piece.length;
      yield piece;
    }
  }
  return new StreamInput(decode(pieces()), () => under.close());
}

/** An abort closes the input, which ends any wait for it. A file that starts with one of `marks` may be binary. */
export async function openSource(
  { name, source }: NamedSource,
  signal?: AbortSignal,
  marks: readonly string[] = [],
): Promise<Opened> {
  let input: Input | undefined;
  const close = (): void => input?.close();
  signal?.addEventListener('abort', close);
  try {
    const raw = await openRaw(source);
    const counted = { bytes: 0 };
    input = raw;
    if (signal?.aborted) close();
    let head = await sniff(input);
    while (head.startsWith('\x1f\x8b')) {
      input = layer(input, gunzip, input === raw ? counted : { bytes: 0 });
      head = await sniff(input);
    }
    const utf16 = marks.some((mark) => head.startsWith(mark)) ? undefined : detectEncoding(head);
    if (utf16)
      input = layer(input, (pieces) => decodeUtf16(pieces, utf16), input === raw ? counted : { bytes: 0 });
    const isRaw = input === raw;
    return {
      input,
      start: skipUtf8Mark(head),
      size: raw instanceof FileInput ? raw.available : undefined,
      sourceBytes: (position) => (isRaw ? position : counted.bytes),
    };
  } catch (error) {
    close();
    throw inFile(name, error);
  } finally {
    signal?.removeEventListener('abort', close);
  }
}

/** For the formats that are parsed in one piece. */
export function readWhole({ input, start }: Opened): Promise<Buffer> {
  return readToEnd(input, start, MAX_RECORD_BYTES, RECORD_TOO_LONG);
}

export async function readSource(source: NamedSource, marks?: readonly string[]): Promise<Buffer> {
  const opened = await openSource(source, undefined, marks);
  try {
    return await readWhole(opened);
  } finally {
    opened.input.close();
  }
}
