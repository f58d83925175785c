// The bytes of a page, and the runs of numbers in it that hold levels and dictionary indices.

import { decodeRuns } from '../../kernel/ids.js';
import { check } from './damage.js';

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

/**
 * Fills `output` with numbers of `width` bits, each below `limit`. hyparquet's own decoder takes a byte at a time,
 * and checks neither the length of a run nor its values.
 */
export function readRuns(bytes: Uint8Array, width: number, limit: number, output: Int32Array): void {
  check(
    decodeRuns(bytes, width, limit, output),
    'a page ends too early, or refers to a value that is not there',
  );
}

/** Whether the runs start with `count` times this level, as the levels of a page with no nulls do. */
export function isOneRun(bytes: Uint8Array, level: number, count: number): boolean {
  const cursor = cursorOn(bytes);
  const header = readVarint(cursor);
  return (header & 1) === 0 && header >>> 1 >= count && bytes[cursor.offset] === level;
}
