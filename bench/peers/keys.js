// Contestants that work on the table's own keys, to show what WASM buys and what memory allows.

import { readFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { BLOCK_ROWS } from '../../dist/kernel/block.js';
import * as layout from '../../dist/kernel/generated/layout.js';
import { Kernel } from '../../dist/kernel/kernel.js';

const PAGE = 65536;

/** A copy of a table's keys, end to end in a WASM memory. This moves the table to shared memory. */
export async function copyKeys(table) {
  const source = readFileSync(new URL('read.ts', import.meta.url), 'utf8');
  const { binary } = await asc.compileString(source, {
    optimizeLevel: 3,
    enable: ['simd'],
    runtime: 'stub',
    importMemory: true,
  });
  const memory = new WebAssembly.Memory({ initial: Math.ceil((4 * table.length) / PAGE) + 1 });
  const { read } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } }).exports;
  const keys = new Int32Array(memory.buffer, 0, table.length);
  for (const [index, buffer] of table.share().buffers.entries()) {
    keys.set(
      new Int32Array(buffer, 0, Math.min(BLOCK_ROWS, table.length - index * BLOCK_ROWS)),
      index * BLOCK_ROWS,
    );
  }
  return {
    keys,
    // In steps, since the engine swaps in optimised code only between calls.
    read() {
      for (let at = 0; at < keys.byteLength; at += 4 * BLOCK_ROWS)
        read(at, Math.min(at + 4 * BLOCK_ROWS, keys.byteLength));
    },
  };
}

/** Branch-free, in 32-bit integers, four keys a turn, as the kernel compares them. */
function countInterval(keys, start, end, low, high) {
  const shift = (0x80000000 - low) | 0;
  const limit = (0x80000000 + high - low + 1) | 0;
  let count = 0;
  let row = start;
  for (; row + 4 <= end; row += 4) {
    const front = (((keys[row] + shift) | 0) < limit) + (((keys[row + 1] + shift) | 0) < limit);
    count =
      (count + front + (((keys[row + 2] + shift) | 0) < limit) + (((keys[row + 3] + shift) | 0) < limit)) | 0;
  }
  for (; row < end; row++) count += ((keys[row] + shift) | 0) < limit;
  return count;
}

/** The plain JS loop for a compiled range, or undefined if the range has ties, which keys cannot settle. */
export function plainLoop(keys, range) {
  const kernel = new Kernel();
  const plan = kernel.plan(range.packed);
  if (kernel.tied) return undefined;
  const wordAt = (offset) => kernel.words[(plan + offset) >>> 2];
  const intervals = Array.from({ length: wordAt(layout.PLAN_INTERVAL_COUNT) }, (_, index) =>
    [layout.INTERVAL_LOW, layout.INTERVAL_HIGH].map((end) =>
      wordAt(layout.PLAN_HEADER + index * layout.INTERVAL_SIZE + end),
    ),
  );
  return () => {
    let count = 0;
    for (let start = 0; start < keys.length; start += BLOCK_ROWS) {
      for (const [low, high] of intervals)
        count += countInterval(keys, start, Math.min(start + BLOCK_ROWS, keys.length), low, high);
    }
    return count;
  };
}
