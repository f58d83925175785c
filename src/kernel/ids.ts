// Work on whole columns of ids. Every row of a Parquet file passes through here.

import { RowKernel } from './row-kernel.js';
import type { TextColumn, Texts } from './rows.js';

/** Item `id + 1` is 1 if that text matters, and 0 if not. The first stands for a row with no text. */
export type Verdicts = Uint8Array;

/** `length` numbers in Parquet's runs, after `skip` of the first run. Each has `width` bits, fewer than 32. */
export interface EncodedRuns {
  readonly bytes: Uint8Array;
  readonly width: number;
  readonly skip: number;
  readonly length: number;
  /** A number must be below this. */
  readonly limit: number;
  /** What to throw if one is not, or is missing. */
  damage(): unknown;
}

/** Numbers, a stretch after another. */
export type Pieces = readonly (EncodedRuns | Int32Array)[];

/** The kernel writes whole vectors. */
const OVERRUN = 16;

let shared: RowKernel | undefined;

/** Nothing in it outlasts a call. */
function kernelOfThread(): RowKernel {
  shared ??= new RowKernel();
  return shared;
}

/** Gives the numbers in the kernel's memory, where they are good until its next use. */
function unpackInKernel(pieces: Pieces): Int32Array {
  const kernel = kernelOfThread();
  const count = pieces.reduce((sum, { length }) => sum + length, 0);
  const most = pieces.reduce((max, piece) => Math.max(max, 'bytes' in piece ? piece.bytes.length : 0), 0);
  const out = kernel.temporary.reserve(4 * count + OVERRUN + most);
  const start = out + 4 * count + OVERRUN;
  const numbers = new Int32Array(kernel.bytes.buffer, out, count);
  let done = 0;
  for (const piece of pieces) {
    if (piece instanceof Int32Array) numbers.set(piece, done);
    else {
      const { bytes, width, limit, skip, length } = piece;
      kernel.bytes.set(bytes, start);
      if (!kernel.wasm.decodeRuns(start, start + bytes.length, width, limit, skip, out + 4 * done, length))
        throw piece.damage();
    }
    done += piece.length;
  }
  return numbers;
}

export function unpack(pieces: Pieces): Int32Array {
  return unpackInKernel(pieces).slice();
}

/** Replaces each place, counted from `first`, with the number there. */
function pickFrom(piece: EncodedRuns | Int32Array, first: number, places: Int32Array): void {
  if (piece instanceof Int32Array) {
    for (let index = 0; index < places.length; index++) places[index] = piece[places[index] - first];
    return;
  }
  const kernel = kernelOfThread();
  const { bytes, width, limit, skip } = piece;
  const list = kernel.temporary.reserve(places.byteLength + bytes.length);
  const start = list + places.byteLength;
  const listed = new Int32Array(kernel.bytes.buffer, list, places.length);
  for (let index = 0; index < places.length; index++) listed[index] = places[index] - first + skip;
  kernel.bytes.set(bytes, start);
  if (!kernel.wasm.pickFromRuns(start, start + bytes.length, width, limit, list, places.length))
    throw piece.damage();
  places.set(listed);
}

/** A column whose ids stay packed until all are asked for, since a job may need those of only a few rows. */
export class PackedColumn implements TextColumn {
  readonly texts: Texts;
  readonly pieces: Pieces;
  #ids: Int32Array | undefined;

  constructor(texts: Texts, pieces: Pieces) {
    this.texts = texts;
    this.pieces = pieces;
  }

  get ids(): Int32Array {
    this.#ids ??= unpack(this.pieces);
    return this.#ids;
  }

  idsAt(rows: Int32Array): Int32Array {
    const ids = rows.slice();
    let first = 0;
    let end = 0;
    for (const piece of this.pieces) {
      const start = end;
      while (end < rows.length && rows[end] < first + piece.length) end++;
      if (end > start) pickFrom(piece, first, ids.subarray(start, end));
      first += piece.length;
    }
    return ids;
  }
}

/** The numbers of the rows that have a text that matters in any of these columns. One with no verdicts is only checked for damage. */
export function rowsThatMatter(
  count: number,
  columns: readonly { column: TextColumn; verdicts: Verdicts | undefined }[],
): Int32Array {
  const kernel = kernelOfThread();
  const bitBytes = Math.ceil(count / 32) * 4;
  const most = Math.max(0, ...columns.map(({ verdicts }) => verdicts?.length ?? 0));
  // The verdicts follow the bitmap, since unpacking takes all of the temporary room.
  const bits = kernel.bitsFor(8 * (bitBytes + most));
  kernel.bytes.fill(0, bits, bits + bitBytes);
  for (const { column, verdicts } of columns) {
    const ids = unpackInKernel(column instanceof PackedColumn ? column.pieces : [column.ids]);
    if (verdicts === undefined) continue;
    kernel.bytes.set(verdicts, bits + bitBytes);
    kernel.wasm.markIds(ids.byteOffset, count, bits + bitBytes, bits);
  }
  const list = kernel.temporary.reserve(4 * count);
  return new Int32Array(kernel.bytes.buffer, list, kernel.wasm.listMarked(bits, count, list)).slice();
}
