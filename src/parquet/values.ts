// The values of a page that does not refer to a dictionary, and of the dictionary itself.

import type { Encoding, ParquetType } from 'hyparquet';
import { unpack } from '../kernel/ids.js';
import { MAX_RECORD_BYTES } from '../kernel/limits.js';
import type { Texts } from '../kernel/rows.js';
import { check, unsupported } from './damage.js';
import type { Hyparquet } from './hyparquet.js';
import { type Cursor, cursorOn, readVarint, runsIn, takeBytes } from './runs.js';
import type { TimeUnit } from './schema.js';

export type ValueDecoders = Pick<Hyparquet, 'deltaBinaryUnpack' | 'byteStreamSplit' | 'readPlain'>;

/** Values that are not null. */
export interface Encoded {
  readonly cursor: Cursor;
  readonly count: number;
  readonly type: ParquetType | undefined;
  readonly encoding: Encoding;
}

type Scalars = ArrayLike<number | bigint | boolean>;

function unsupportedValues({ type, encoding }: Encoded): Error {
  check(type && encoding, 'a page has an unknown type or encoding');
  return unsupported(`this Parquet file has values of type ${type} in the encoding ${encoding}`);
}

function readDeltas<Output extends Int32Array | BigInt64Array>(
  cursor: Cursor,
  output: Output,
  decoders: ValueDecoders,
): Output {
  // The library believes this header, and a negative size would send it round in a circle.
  const header = { ...cursor };
  const [blockSize, miniblocks, count] = [readVarint(header), readVarint(header), readVarint(header)];
  check(
    blockSize > 0 && miniblocks > 0 && count === output.length,
    'a page of differences has no valid header',
  );
  decoders.deltaBinaryUnpack(cursor, output.length, output);
  return output;
}

/** Each text follows its length, so the page itself serves as the bytes. */
function readPlainTexts({ cursor, count }: Encoded): Texts {
  const bytes = takeBytes(cursor);
  check(4 * count <= bytes.length, 'a page ends too early');
  const { view } = cursorOn(bytes);
  const spans = new Uint32Array(2 * count);
  let end = 0;
  for (let index = 0; index < spans.length; index += 2) {
    spans[index] = end + 4;
    end += 4 + view.getUint32(end, true);
    spans[index + 1] = end;
  }
  check(end <= bytes.length, 'a page ends too early');
  return { bytes, spans };
}

function findSpans(lengths: Int32Array, maxBytes: number): Uint32Array {
  const spans = new Uint32Array(2 * lengths.length);
  let end = 0;
  for (let index = 0; index < lengths.length; index++) {
    spans[2 * index] = end;
    end += lengths[index] >>> 0;
    spans[2 * index + 1] = end;
  }
  check(end <= maxBytes, 'a page has texts that are too long');
  return spans;
}

/** All the lengths come first, and then all the bytes. */
function readJoinedTexts({ cursor, count }: Encoded, decoders: ValueDecoders): Texts {
  const lengths = readDeltas(cursor, new Int32Array(count), decoders);
  const bytes = takeBytes(cursor);
  return { bytes, spans: findSpans(lengths, bytes.length) };
}

/** Each text is a number of bytes from the start of the one before, and a suffix. */
function readPrefixedTexts(encoded: Encoded, decoders: ValueDecoders): Texts {
  const prefixes = readDeltas(encoded.cursor, new Int32Array(encoded.count), decoders);
  const { bytes: suffixes, spans: suffixSpans } = readJoinedTexts(encoded, decoders);
  const lengths = prefixes.map(
    (prefix, index) => prefix + suffixSpans[2 * index + 1] - suffixSpans[2 * index],
  );
  const spans = findSpans(lengths, MAX_RECORD_BYTES);
  const bytes = new Uint8Array(spans[spans.length - 1]);
  for (let index = 0, previous = 0, from = 0; index < prefixes.length; index++) {
    const start = spans[2 * index];
    check(
      prefixes[index] >>> 0 <= start - previous,
      'a text shares more with the one before than that one has',
    );
    let to = start;
    while (to < start + prefixes[index]) bytes[to++] = bytes[previous++];
    while (to < spans[2 * index + 1]) bytes[to++] = suffixes[from++];
    previous = start;
  }
  return { bytes, spans };
}

function readScalars(encoded: Encoded, decoders: ValueDecoders): Scalars {
  const { cursor, count, type, encoding } = encoded;
  if (type === undefined || type === 'FIXED_LEN_BYTE_ARRAY') throw unsupportedValues(encoded);
  if (encoding === 'PLAIN') {
    // The library reads from the whole buffer, which may hold more than this page.
    const values = decoders.readPlain(cursor, type, count, undefined);
    check(cursor.offset <= cursor.view.byteLength, 'a page ends too early');
    return values;
  }
  if (encoding === 'BYTE_STREAM_SPLIT') return decoders.byteStreamSplit(cursor, count, type, undefined);
  if (encoding === 'DELTA_BINARY_PACKED')
    return readDeltas(cursor, type === 'INT32' ? new Int32Array(count) : new BigInt64Array(count), decoders);
  if (encoding !== 'RLE' || type !== 'BOOLEAN') throw unsupportedValues(encoded);
  // The runs follow their length, and end with the page.
  const runs = runsIn(takeBytes(cursor).subarray(4), 1, 2, count, 'a column of booleans');
  return Array.from(unpack([runs]), Boolean);
}

/** Booleans and numbers become the text that a CSV file would have, each distinct one spelled once. */
function spell(values: Scalars): Texts {
  const known = new Map<Scalars[number], readonly [start: number, end: number]>();
  const spans = new Uint32Array(2 * values.length);
  let text = '';
  for (let index = 0; index < values.length; index++) {
    let span = known.get(values[index]);
    if (span === undefined) {
      const start = text.length;
      text += values[index];
      span = [start, text.length];
      known.set(values[index], span);
    }
    spans[2 * index] = span[0];
    spans[2 * index + 1] = span[1];
  }
  return { bytes: Buffer.from(text), spans };
}

export function readTexts(encoded: Encoded, decoders: ValueDecoders): Texts {
  if (encoded.type !== 'BYTE_ARRAY') return spell(readScalars(encoded, decoders));
  if (encoded.encoding === 'PLAIN') return readPlainTexts(encoded);
  if (encoded.encoding === 'DELTA_LENGTH_BYTE_ARRAY') return readJoinedTexts(encoded, decoders);
  if (encoded.encoding === 'DELTA_BYTE_ARRAY') return readPrefixedTexts(encoded, decoders);
  throw unsupportedValues(encoded);
}

const DAY = 86_400_000;
const JULIAN_DAY_OF_1970 = 2_440_588;
/** How far from 1970 a `Date` reaches. DuckDB's `infinity` lies beyond. */
const MAX_TIME = 100_000_000 * DAY;
const TICKS_A_MILLISECOND = { MILLIS: 1n, MICROS: 1000n, NANOS: 1_000_000n };

function millisecondsOf(value: Scalars[number], unit: TimeUnit): number {
  if (unit === 'DAYS') return Number(value) * DAY;
  const ticks = value as bigint;
  // A Julian day, above 64 bits of nanoseconds into it.
  if (unit === 'INT96')
    return (
      (Number(ticks >> 64n) - JULIAN_DAY_OF_1970) * DAY + millisecondsOf(BigInt.asUintN(64, ticks), 'NANOS')
    );
  // Nanoseconds since 1970 do not fit a number, and rounding them could cross into the next millisecond.
  const divisor = TICKS_A_MILLISECOND[unit];
  return Number((ticks < 0n ? ticks - divisor + 1n : ticks) / divisor);
}

/** In whole milliseconds, and NaN for a time that no `Date` can hold. */
export function readTimes(encoded: Encoded, unit: TimeUnit, decoders: ValueDecoders): Float64Array {
  const values = readScalars(encoded, decoders);
  const times = new Float64Array(values.length);
  for (let index = 0; index < times.length; index++) {
    const time = millisecondsOf(values[index], unit);
    times[index] = Math.abs(time) <= MAX_TIME ? time : Number.NaN;
  }
  return times;
}
