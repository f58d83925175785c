// The bytes of a page, and the runs of numbers in it that hold levels and dictionary indices.

import type { EncodedRuns } from '../kernel/ids.js';
import { asDamage, check } from './damage.js';

/** Reads the bytes of a page in order, and throws at their end. */
export interface Cursor {
  readonly view: DataView;
  offset: number;
}

export function cursorOn(bytes: Uint8Array): Cursor {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

export function takeBytes(cursor: Cursor, length = cursor.view.byteLength - cursor.offset): Uint8Array {
  const { view, offset } = cursor;
  check(length >= 0 && offset + length <= view.byteLength, 'a page ends too early');
  cursor.offset += length;
  return new Uint8Array(view.buffer, view.byteOffset + offset, length);
}

/** Seven bits a byte, the lowest first. */
export function readVarint(cursor: Cursor): number {
  for (let value = 0, shift = 0; ; shift += 7) {
    const byte = cursor.view.getUint8(cursor.offset++);
    value |= (byte & 0x7f) << shift;
    if (byte < 0x80) return value;
  }
}

/** `where` names the column, since the runs may be unpacked long after they were found. */
export function runsIn(
  bytes: Uint8Array,
  width: number,
  limit: number,
  length: number,
  where: string,
): EncodedRuns {
  const damage = (): unknown =>
    asDamage(where, new Error('a page ends too early, or refers to a value that is not there'));
  if (!(width < 32) && length > 0) throw damage();
  return { bytes, width, limit, length, skip: 0, damage };
}

/** The first `count` numbers and the others. Both have the run in which they meet. */
export function splitRuns(runs: EncodedRuns, count: number): [EncodedRuns, EncodedRuns] {
  const { bytes, width, length } = runs;
  if (count === length) return [runs, { ...runs, length: 0 }];
  const cursor = cursorOn(bytes);
  for (let skip = runs.skip + count; ; ) {
    const start = cursor.offset;
    const header = readVarint(cursor);
    const numbers = (header >>> 1) * (header & 1 ? 8 : 1);
    cursor.offset += Math.ceil(((header & 1 ? numbers : 1) * width) / 8);
    if (skip < numbers) {
      return [
        { ...runs, bytes: bytes.subarray(0, cursor.offset), length: count },
        { ...runs, bytes: bytes.subarray(start), length: length - count, skip },
      ];
    }
    skip -= numbers;
  }
}

/** Whether the runs start with `count` times this level, as the levels of a page with no nulls do. */
export function isOneRun(bytes: Uint8Array, level: number, count: number): boolean {
  const cursor = cursorOn(bytes);
  const header = readVarint(cursor);
  return (header & 1) === 0 && header >>> 1 >= count && bytes[cursor.offset] === level;
}
