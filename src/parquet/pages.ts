// The pages of one column in one row group, read from the file one at a time.

import type { Encoding, PageHeader } from 'hyparquet';
import { MAX_RECORD_BYTES } from '../kernel/limits.js';
import type { InputStretch } from '../source/input.js';
import type { Codec, Decompress } from './codecs.js';
import { check, unsupported } from './damage.js';
import { type Cursor, cursorOn, takeBytes } from './runs.js';
import type { Leaf } from './schema.js';
import { readBytes, sliceOf } from './stretches.js';

export interface ColumnChunk {
  readonly leaf: Leaf;
  readonly codec: Codec;
  readonly bytes: InputStretch;
  readonly hasDictionary: boolean;
  readonly rows: number;
  /** One for each row, or in a list for each item and each empty list. */
  readonly entries: number;
}

export interface Page {
  readonly isDictionary: boolean;
  readonly entries: number;
  readonly encoding: Encoding;
  /** Reads and decompresses the page. */
  open(): PageBody;
}

export interface PageBody {
  /** The levels, as runs. A column that is in no list has no repetition, and one that is never null neither. */
  readonly repetition?: Uint8Array;
  readonly definition?: Uint8Array;
  readonly values: Cursor;
}

export interface PageDecoders {
  readonly parquetHeader: (cursor: Cursor) => PageHeader;
  readonly decompress: Decompress;
}

/** Enough for a page's header, unless it quotes long values as statistics. */
const HEADER_BYTES = 1024;

function readHeader(
  bytes: InputStretch,
  start: number,
  { parquetHeader }: PageDecoders,
): [PageHeader, end: number] {
  for (let length = HEADER_BYTES; ; length *= 16) {
    const cursor = cursorOn(readBytes(bytes, start, Math.min(start + length, bytes.length)));
    try {
      return [parquetHeader(cursor), start + cursor.offset];
    } catch (error) {
      if (start + length >= bytes.length) throw error;
    }
  }
}

function inflate(bytes: InputStretch, size: number, decompress: Decompress): Cursor {
  check(size >= 0 && size <= MAX_RECORD_BYTES, 'a page says that it is over the limit of 512 MiB');
  const inflated = size === 0 ? new Uint8Array() : decompress(bytes, size);
  check(inflated.length === size, 'a page and its header disagree on its size');
  return cursorOn(inflated);
}

/** In the first version of the format, levels are compressed with the values, and each has its length before it. */
function takeLevels(cursor: Cursor, encoding: Encoding): Uint8Array {
  if (encoding === 'BIT_PACKED')
    throw unsupported('this Parquet file has its levels in the encoding BIT_PACKED');
  check(encoding === 'RLE', 'a page has no valid header');
  const length = cursor.view.getUint32(cursor.offset, true);
  cursor.offset += 4;
  return takeBytes(cursor, length);
}

function openPage(header: PageHeader, bytes: InputStretch, leaf: Leaf, decompress: Decompress): PageBody {
  if (header.crc !== undefined)
    check(
      process.getBuiltinModule('node:zlib').crc32(readBytes(bytes)) === header.crc >>> 0,
      'a page fails its checksum',
    );
  const { data_page_header: first, data_page_header_v2: second, uncompressed_page_size: size } = header;
  if (second) {
    const { repetition_levels_byte_length: middle, definition_levels_byte_length: length } = second;
    const rest = sliceOf(bytes, middle + length);
    return {
      repetition: leaf.depth > 0 ? readBytes(bytes, 0, middle) : undefined,
      definition: leaf.valueLevel > 0 ? readBytes(bytes, middle, middle + length) : undefined,
      values: second.is_compressed
        ? inflate(rest, size - middle - length, decompress)
        : cursorOn(readBytes(rest)),
    };
  }
  const values = inflate(bytes, size, decompress);
  if (!first) return { values };
  return {
    repetition: leaf.depth > 0 ? takeLevels(values, first.repetition_level_encoding) : undefined,
    definition: leaf.valueLevel > 0 ? takeLevels(values, first.definition_level_encoding) : undefined,
    values,
  };
}

export function* readPages({ leaf, bytes, entries }: ColumnChunk, decoders: PageDecoders): Generator<Page> {
  for (let position = 0, left = entries; left > 0; ) {
    check(position < bytes.length, 'it has fewer values than the footer says');
    const [header, start] = readHeader(bytes, position, decoders);
    const end = start + header.compressed_page_size;
    const details = header.data_page_header_v2 ?? header.data_page_header ?? header.dictionary_page_header;
    check(details && end >= start && details.num_values >= 0, 'a page has no valid header');
    const isDictionary = details === header.dictionary_page_header;
    if (!isDictionary) left -= details.num_values;
    check(left >= 0, 'it has more values than the footer says');
    yield {
      isDictionary,
      entries: details.num_values,
      encoding: details.encoding,
      open: () => openPage(header, sliceOf(bytes, start, end), leaf, decoders.decompress),
    };
    position = end;
  }
}
