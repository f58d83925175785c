import { readFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const PAGE = 65536;
/** The work goes in steps, since the engine swaps in optimised code only between calls. */
const STEP = 2 ** 18;

/** A function that only reads a 32-bit key for each row: the limit for a scan of a table. */
export async function keyReader(rows) {
  const { binary } = await asc.compileString(readFileSync(new URL('scan.ts', import.meta.url), 'utf8'), {
    optimizeLevel: 3,
    enable: ['simd'],
    runtime: 'stub',
    importMemory: true,
  });
  const size = 4 * rows;
  const memory = new WebAssembly.Memory({ initial: Math.ceil(size / PAGE) + 1 });
  // Pages that were never written are all one page of zeros, which would stay in the cache.
  new Uint8Array(memory.buffer).fill(1);
  const { read } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } }).exports;
  return () => {
    for (let start = 0; start < size; start += STEP) read(start, Math.min(start + STEP, size));
  };
}
