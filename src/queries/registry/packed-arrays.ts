// Typed arrays laid end to end in an output's bytes. Those reach the main thread through shared memory
// that is used over and over, where arrays of their own would be allocated and copied on both sides.

import { withRoom } from '../../registry/build/arrays.js';
import type { Numbers } from '../../registry/column.js';

const ALIGNMENT = 8;

/** Where an array lies in the bytes. */
export type ArrayPlace = readonly [byteOffset: number, length: number];

export class ArrayPacker {
  #bytes = new Uint8Array(0);
  #end = 0;

  add(values: Numbers | Int32Array): ArrayPlace {
    const start = Math.ceil(this.#end / ALIGNMENT) * ALIGNMENT;
    this.#end = start + values.byteLength;
    this.#bytes = withRoom(this.#bytes, this.#end);
    this.#bytes.set(new Uint8Array(values.buffer, values.byteOffset, values.byteLength), start);
    return [start, values.length];
  }

  /** The bytes last until the next `add`. */
  take(): Uint8Array {
    const bytes = this.#bytes.subarray(0, this.#end);
    this.#end = 0;
    return bytes;
  }
}

export function viewOf<Values>(
  Type: new (buffer: ArrayBufferLike, byteOffset: number, length: number) => Values,
  bytes: Uint8Array,
  [byteOffset, length]: ArrayPlace,
): Values {
  return new Type(bytes.buffer, bytes.byteOffset + byteOffset, length);
}
