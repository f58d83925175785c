// The rows that scans work on: a key for each, and a way to its text. Tables, split rows and a
// registry's packages differ only in these pointers. V8 reads a global afresh at each use, so hot
// loops copy them to locals.

export let keys: usize = 0;
export let rowCount: u32 = 0;
export let text: usize = 0;
export let starts: usize = 0;
export let ends: usize = 0;
export let stride: usize = 0;

/** Row i is the text from `text + starts[i]` to `text + ends[i]`, whose entries are `stride` bytes apart. */
export function useColumn(
  newKeys: usize,
  rows: u32,
  newText: usize,
  newStarts: usize,
  newEnds: usize,
  newStride: usize,
): void {
  keys = newKeys;
  rowCount = rows;
  text = newText;
  starts = newStarts;
  ends = newEnds;
  stride = newStride;
}

export function startOf(row: u32): usize {
  return text + load<u32>(starts + row * stride);
}

export function endOf(row: u32): usize {
  return text + load<u32>(ends + row * stride);
}
