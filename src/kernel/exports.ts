/** An address in a kernel's memory. One that comes back from WASM needs `>>> 0` above 2 GiB. */
export type Pointer = number;

/** WASM takes a boolean as it is, and gives one back as 0 or 1. */
type Bit = 0 | 1;

/** The functions of assembly/index.ts, which says where each is documented. */
export interface KernelExports {
  parseVersion(start: Pointer, end: Pointer, loose: boolean): Bit;
  compareVersions(a: Pointer, aEnd: Pointer, b: Pointer, bEnd: Pointer): number;
  encodeRows(text: Pointer, offsets: Pointer, rows: number, keys: Pointer, loose: boolean): void;
  satisfies(start: Pointer, end: Pointer, loose: boolean, range: Pointer): Bit;
  satisfiesEach(
    start: Pointer,
    end: Pointer,
    loose: boolean,
    ranges: Pointer,
    count: number,
    verdicts: Pointer,
  ): void;

  planRanges(ranges: Pointer, end: Pointer, plans: Pointer): Bit;
  useColumn(keys: Pointer, rows: number, text: Pointer, starts: Pointer, ends: Pointer, stride: number): void;
  countMatches(plan: Pointer): number;
  countEach(plans: Pointer, planCount: number, counts: Pointer, room: Pointer): void;
  markMatches(plan: Pointer, bits: Pointer): number;
  markInvalid(bits: Pointer): number;
  compareRows(a: number, b: number): number;
  extremeRow(bits: Pointer, direction: number): number;

  countLines(start: Pointer, end: Pointer): number;
  appendLines(
    start: Pointer,
    end: Pointer,
    text: Pointer,
    offsets: Pointer,
    keys: Pointer,
    rows: number,
    capacity: number,
    loose: boolean,
  ): number;
  linesConsumed(): Pointer;
}
