// Puts versions in order of precedence.

import type { Block } from './block.js';
import type { Dictionary } from './dictionary.js';
import { encodeStaged, stageStrings, textSize } from './encode.js';
import {
  MARK_PRERELEASE,
  MARK_SAME,
  SORT_COUNTERS,
  SORT_ITEM_SIZE,
  SORT_TEXT_COUNTERS,
  SORT_TEXT_GROWTH,
} from './generated/layout.js';
import { type Kernel, Region } from './kernel.js';
import type { Pointer } from './pointer.js';
import type { Texts } from './rows.js';
import { borrowScratch, type Scratch, scratch } from './scratch.js';
import type { VersionLike } from './semver-objects.js';
import { MAX_VERSION_LENGTH } from './text.js';

/** What is known of a place in an order. Its marks are the sum of these. */
export const Mark = {
  prerelease: MARK_PRERELEASE,
  /** The version has the same precedence as the one before it. */
  same: MARK_SAME,
} as const;

export interface Ordering {
  /** The numbers of the valid versions, from the lowest. Equal ones keep their order. */
  readonly order: Uint32Array;
  /** For each place in `order`, its marks. */
  readonly marks: Uint8Array;
}

/** A row has a pair of key and row, twice. */
const ROW_ROOM = 16;

/** A key of all ones stands for a text that is no version. */
const INVALID_KEY = 2 ** 32 - 1;

/** The result lies in the kernel's `temporary`. */
function sortInKernel(
  kernel: Kernel,
  group: Region,
  column: Pointer,
  rows: number,
  textBytes: number,
): Ordering {
  const { wasm } = kernel;
  const room = kernel.temporary.reserve(SORT_COUNTERS + ROW_ROOM * rows);
  const count = wasm.sortKeys(column, room);
  const largest = wasm.largestGroup(column, room, count);
  const textRoom = Math.min(textBytes, largest * MAX_VERSION_LENGTH) + largest * SORT_TEXT_GROWTH;
  wasm.sortGroups(
    column,
    room,
    count,
    group.reserve(SORT_TEXT_COUNTERS + 2 * SORT_ITEM_SIZE * largest + textRoom),
  );
  const order = room + SORT_COUNTERS;
  const marks = order + 4 * count;
  return {
    order: kernel.words.subarray(order / 4, marks / 4),
    marks: kernel.bytes.subarray(marks, marks + count),
  };
}

function sortColumn(kernel: Scratch, column: Pointer, rows: number, textBytes: number): Ordering {
  const { order, marks } = sortInKernel(kernel, kernel.group, column, rows, textBytes);
  return { order: order.slice(), marks: marks.slice() };
}

/**
 * Sorts a dictionary's texts loosely where they lie, and says which are valid in strict mode too.
 * The result is good until its kernel is next used.
 */
export function sortDictionary(texts: Dictionary): Ordering & { isStrict(id: number): boolean } {
  const { kernel, size } = texts;
  const keys = kernel.allocate(4 * size);
  const column = kernel.column(keys, size, 0, texts.spanOf(0), 8);
  kernel.wasm.encodeColumn(column, true);
  const ordering = sortInKernel(kernel, new Region(kernel), column, size, texts.bytes);
  kernel.wasm.encodeColumn(column, false);
  return { ...ordering, isStrict: (id) => kernel.words[keys / 4 + id] !== INVALID_KEY };
}

export function sortVersions({ bytes, spans }: Texts, loose: boolean): Ordering {
  const kernel = scratch();
  const rows = spans.length / 2;
  const keys = kernel.keys.reserve(4 * rows);
  const starts = kernel.offsets.reserve(spans.byteLength);
  kernel.words.set(spans, starts / 4);
  const column = kernel.column(keys, rows, kernel.text.load(bytes), starts, 8);
  kernel.wasm.encodeColumn(column, loose);
  // Spans may overlap, so their text may be more than `bytes`.
  let textBytes = 0;
  for (let at = 0; at < spans.length; at += 2) textBytes += spans[at + 1] - spans[at];
  return sortColumn(kernel, column, rows, textBytes);
}

export function sortStrings(versions: readonly VersionLike[], loose: boolean): Ordering {
  return borrowScratch((kernel) => {
    const rows = versions.length;
    stageStrings(kernel, versions, 0, rows);
    const column = encodeStaged(kernel, rows, loose);
    return sortColumn(kernel, column, rows, textSize(kernel, rows));
  });
}

/** The valid rows of a table, from the lowest. */
export function sortBlocks(blocks: readonly Block[]): Uint32Array {
  const kernel = scratch();
  const rows = blocks.reduce((sum, block) => sum + block.rows, 0);
  const textBytes = blocks.reduce((sum, block) => sum + block.parts().text.length, 0);
  const keys = kernel.keys.reserve(4 * rows);
  const offsets = kernel.offsets.reserve(4 * rows + 4);
  const text = kernel.text.reserve(textBytes);
  const { bytes, words } = kernel;
  let row = 0;
  let used = 0;
  for (const block of blocks) {
    const parts = block.parts();
    bytes.set(parts.keys, keys + 4 * row);
    bytes.set(parts.offsets, offsets + 4 * row);
    bytes.set(parts.text, text + used);
    for (let at = offsets / 4 + row, last = at + block.rows; used > 0 && at <= last; at++) words[at] += used;
    row += block.rows;
    used += parts.text.length;
  }
  const column = kernel.column(keys, rows, text, offsets, 4);
  return sortColumn(kernel, column, rows, textBytes).order;
}
