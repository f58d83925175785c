/** An address in a kernel's memory. One that comes back from WASM needs `>>> 0` above 2 GiB. */
export type Pointer = number;

/** WASM takes a boolean as it is, and gives one back as 0 or 1. */
type Bit = 0 | 1;

/** The functions of assembly/index.ts, which says where each is documented. */
export interface KernelExports {
  parseVersion(start: Pointer, end: Pointer, loose: boolean): Bit;
  compareVersions(a: Pointer, aEnd: Pointer, b: Pointer, bEnd: Pointer): number;
  encodeColumn(loose: boolean): void;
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

  countBits(bits: Pointer, rows: number): number;
  countLines(start: Pointer, end: Pointer): number;
  appendLines(
    start: Pointer,
    end: Pointer,
    text: Pointer,
    offsets: Pointer,
    rows: number,
    capacity: number,
  ): number;
  linesConsumed(): Pointer;

  configureTable(delimiter: number, options: number, columns: Pointer, width: number): void;
  configureKeys(dictionary: Pointer, meanings: Pointer): void;
  beginBatch(rows: Pointer, capacity: number, want: number, mirror: number): void;
  splitTable(start: Pointer, end: Pointer): number;
  splitJson(start: Pointer, end: Pointer, context: number, envelopes: boolean): number;
  listMembers(start: Pointer, end: Pointer, members: Pointer, room: number): number;
  batchLines(): number;
  batchConsumed(): Pointer;
  batchStop(): number;
  batchStopPlace(): Pointer;
  jsonContext(): number;
  edgeCarriers(): number;

  fieldBytes(field: number): number;
  isLooseVersion(row: number): Bit;
  markBadForJoin(bits: Pointer, oddNames: boolean): void;
  keepNamed(bits: Pointer, globs: Pointer, globCount: number): void;
  configurePrinter(template: Pointer, pieces: number, escaping: number, verbatim: boolean): void;
  printRows(bits: Pointer, first: number, end: number, out: Pointer, limit: Pointer): number;
  printedEnd(): Pointer;

  findText(dictionary: Pointer, start: Pointer, end: Pointer): number;
  internText(dictionary: Pointer, start: Pointer, end: Pointer): number;
  lookUpField(dictionary: Pointer, field: number, add: boolean, ids: Pointer): void;
  rehash(dictionary: Pointer): void;

  writeJournal(start: Pointer): Pointer;
  absorbJournal(start: Pointer, end: Pointer, names: Pointer, out: Pointer): Pointer;
  tallyEntries(start: Pointer, end: Pointer, counters: Pointer, starts: Pointer): void;
  accumulate(counters: Pointer, length: number): void;
  finishGroups(
    groupEnds: Pointer,
    groups: number,
    starts: Pointer,
    ends: Pointer,
    table: Pointer,
    seed: number,
  ): void;
  isDeprecated(row: number): Bit;
  dropDeprecated(bits: Pointer): void;
  findRow(start: Pointer, end: Pointer, step: number): number;
}
