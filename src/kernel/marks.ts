import type { Dictionary } from './dictionary.js';
import { OFFSETS } from './fields.js';
import { FIELD_NAME, FIELD_VERSION, ROW_SIZE } from './generated/layout.js';
import type { Join } from './join.js';
import { Region } from './kernel.js';
import type { Pointer } from './pointer.js';
import type { RowKernel } from './row-kernel.js';
import type { Field } from './rows.js';
import { directionOf, type Extreme } from './version.js';

/** Texts in a kernel's memory, for rows to be compared with. */
export interface Patterns {
  /** @internal */
  readonly spans: Pointer;
  readonly count: number;
}

/** What a job asks of names. `valid` also refuses one that no package could have. */
export type NameRule = 'any' | 'present' | 'valid' | 'validIfAny';

interface Marked {
  readonly kernel: RowKernel;
  readonly rows: Pointer;
  readonly count: number;
  readonly isIrregular: boolean;
}

/** A set of a batch's rows. A method that marks starts afresh, and one that keeps narrows the set. */
export class Marks {
  readonly #batch: Marked;
  readonly #keys: Region;
  readonly #bits: Region;

  /** @internal */
  constructor(batch: Marked) {
    this.#batch = batch;
    this.#keys = new Region(batch.kernel);
    this.#bits = new Region(batch.kernel);
  }

  /** @internal */
  get bits(): Pointer {
    return this.#bits.reserve(this.#batch.count / 8 + 4);
  }

  /** The batch's versions, as a column for the kernel to scan. */
  #versions(): Pointer {
    const { kernel, rows, count } = this.#batch;
    return kernel.column(this.#keys.reserve(4 * count), count, 0, rows + FIELD_VERSION, ROW_SIZE);
  }

  /**
   * Marks the bad rows, and returns how many rows are neither bad, nor a version, nor an edge. With
   * `keys`, it also encodes the versions in that mode, which the methods about versions need.
   */
  bad(names: NameRule, keys: 'loose' | 'strict' | undefined, hasVersions: boolean): number {
    const { kernel, rows, count } = this.#batch;
    const { bits } = this;
    if (keys) {
      kernel.wasm.encodeColumn(this.#versions(), keys === 'loose');
      kernel.wasm.markInvalid(this.#versions(), bits);
    } else {
      kernel.bytes.fill(0, bits, bits + count / 8 + 4);
    }
    const hasGoodNames = (): boolean =>
      names === 'any' || (names === 'present' && !kernel.wasm.hasEmptyField(rows, count, FIELD_NAME));
    if (!this.#batch.isIrregular && (!hasVersions || (keys && hasGoodNames()))) return 0;
    return kernel.wasm.markBadRows(
      rows,
      count,
      bits,
      keys !== undefined,
      names === 'present' || names === 'valid',
      names.startsWith('valid'),
    );
  }

  /** Marks the rows that were not marked, and only those. After `bad`, these are the good ones. */
  flip(): void {
    const { kernel, count } = this.#batch;
    const all = kernel.bitsFor(count);
    kernel.markAll(all, count);
    this.#combine(all, (own, other) => ~own & other);
  }

  #combine(other: Pointer, operation: (own: number, other: number) => number): void {
    const { bits } = this;
    const { words } = this.#batch.kernel;
    for (let word = 0; 32 * word < this.#batch.count; word++)
      words[(bits >>> 2) + word] = operation(words[(bits >>> 2) + word], words[(other >>> 2) + word]);
  }

  /** Of the marked rows, keeps those that satisfy the range or, unless `isInside`, those that do not. */
  keepMatching(packed: Uint32Array, isInside: boolean): void {
    const { kernel, count } = this.#batch;
    const plan = kernel.plan(packed);
    const matches = kernel.bitsFor(count);
    kernel.wasm.markMatches(this.#versions(), plan, matches);
    this.#combine(matches, isInside ? (own, other) => own & other : (own, other) => own & ~other);
  }

  /** The same for the set of each row's own package. */
  keepJoined(join: Join, isInside: boolean): void {
    const { kernel, rows } = this.#batch;
    kernel.wasm.keepJoined(
      this.#versions(),
      0,
      rows + FIELD_NAME,
      ROW_SIZE,
      join.pointer,
      isInside,
      this.bits,
    );
  }

  /** Marks the edges. With a name, only those that may ask for that package: by its name, or through an alias. */
  edges(name?: Patterns): void {
    const { kernel, rows, count } = this.#batch;
    const { bits } = this;
    const word = (name?.spans ?? 0) >>> 2;
    kernel.wasm.markEdges(rows, count, bits, name ? kernel.words[word] : 0, kernel.words[word + 1]);
  }

  patternsOf(texts: readonly string[]): Patterns {
    const { kernel } = this.#batch;
    const spans = kernel.allocate(8 * texts.length);
    for (const [index, text] of texts.entries()) kernel.writeSpan(spans + 8 * index, text);
    return { spans, count: texts.length };
  }

  /** Unmarks the rows whose name matches no glob. */
  keepNamed(globs: Patterns): void {
    const { kernel, rows, count } = this.#batch;
    kernel.wasm.keepNamed(rows, count, this.bits, globs.spans, globs.count);
  }

  /** Whether one valid row takes the place of another as the best. Among equals the other stays. */
  beats(row: number, best: number, extreme: Extreme): boolean {
    return this.#batch.kernel.wasm.compareRows(this.#versions(), row, best) === directionOf(extreme);
  }

  unmark(row: number): void {
    const { bits } = this;
    this.#batch.kernel.bytes[bits + (row >>> 3)] &= ~(1 << (row & 7));
  }

  /** Adds the marked rows' texts to the dictionary, and gives their ids by row: -1 for one with no such field. */
  lookUp(field: Field, dictionary: Dictionary): Int32Array {
    const { kernel, rows, count } = this.#batch;
    dictionary.makeRoom(this.count, kernel.wasm.fieldBytes(rows, count, OFFSETS[field]));
    const ids = kernel.temporary.reserve(4 * count);
    kernel.wasm.lookUpField(rows, count, OFFSETS[field], this.bits, dictionary.pointer, true, ids);
    return new Int32Array(kernel.bytes.buffer, ids, count).slice();
  }

  get count(): number {
    return this.#batch.kernel.wasm.countBits(this.bits, this.#batch.count);
  }

  forEach(visit: (row: number) => void): void {
    this.#batch.kernel.forEachBit(this.bits, this.#batch.count, visit);
  }

  /** One field of the marked rows, end to end. It is a view, good until the kernel is next used. */
  gather(field: Field): { bytes: Uint8Array; ends: Uint32Array } {
    const { kernel, rows, count } = this.#batch;
    const ends = kernel.temporary.reserve(4 * count + kernel.wasm.fieldBytes(rows, count, OFFSETS[field]));
    const start = ends + 4 * count;
    const end = kernel.wasm.gatherField(rows, count, OFFSETS[field], this.bits, start, ends) >>> 0;
    return {
      bytes: kernel.bytes.subarray(start, end),
      ends: kernel.words.subarray(ends >>> 2, (ends >>> 2) + this.count),
    };
  }
}
