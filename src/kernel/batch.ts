import type { Dictionary } from './dictionary.js';
import { isQualifier, OFFSETS } from './fields.js';
import * as layout from './generated/layout.js';
import { Region } from './kernel.js';
import { Marks } from './marks.js';
import type { OwnCells } from './own-cells.js';
import type { Pointer } from './pointer.js';
import { RowKernel } from './row-kernel.js';
import type { Field, Wants } from './rows.js';

/** Enough rows to make a call into the kernel cheap, and few enough to stay in the cache. */
const BATCH_ROWS = 2048;

function typesOf({ versions, details, times, edges }: Wants): number {
  const types = [versions, edges, details, details, details && times];
  return types.reduce((mask, isWanted, type) => (isWanted ? mask | (1 << type) : mask), -1 << types.length);
}

/** The rows that were last split or loaded, in a kernel of their own. Good until the next ones are. */
export class Batch {
  count = 0;
  /** False only if every row is known to be a version or an edge that can be taken as it stands. */
  isIrregular = true;
  /** For a dictionary that is to hold this batch's texts. */
  readonly kernel = new RowKernel();
  readonly marks: Marks = new Marks(this);
  /** The input's own columns, for a job that prints them. */
  cells: OwnCells | undefined;
  /** @internal */
  capacity = BATCH_ROWS;
  readonly #rows = new Region(this.kernel);

  /** @internal */
  get rows(): Pointer {
    return this.#rows.pointer;
  }

  /** @internal Makes room for as many rows as its capacity allows. */
  reserve(): Pointer {
    return this.#rows.reserve((this.capacity + layout.SPARE_ROWS) * layout.ROW_SIZE);
  }

  #at(row: number, offset: number): Pointer {
    return this.#rows.pointer + row * layout.ROW_SIZE + offset;
  }

  #hasNote(row: number, note: number): boolean {
    return (this.kernel.bytes[this.#at(row, layout.ROW_NOTES)] & note) !== 0;
  }

  /** One of `RowType`. */
  typeOf(row: number): number {
    return this.kernel.bytes[this.#at(row, layout.ROW_TYPE)];
  }

  setType(row: number, type: number): void {
    this.isIrregular = true;
    this.kernel.bytes[this.#at(row, layout.ROW_TYPE)] = type;
  }

  kindOf(row: number): number {
    return this.kernel.bytes[this.#at(row, layout.ROW_KIND)];
  }

  setKind(row: number, kind: number): void {
    this.kernel.bytes[this.#at(row, layout.ROW_KIND)] = kind;
  }

  traitsOf(row: number): number {
    return this.kernel.bytes[this.#at(row, layout.ROW_TRAITS)];
  }

  addTraits(row: number, traits: number): void {
    this.kernel.bytes[this.#at(row, layout.ROW_TRAITS)] |= traits;
  }

  /** Whether the row is a key of a package document's `versions`. */
  isInPackument(row: number): boolean {
    return this.#hasNote(row, layout.NOTE_IN_PACKUMENT);
  }

  /** Whether the row starts what `npm view` printed of one version. Such a row has qualifiers. */
  isView(row: number): boolean {
    return this.#hasNote(row, layout.NOTE_VIEW);
  }

  /** @internal Where the row stands in the chunk's bytes, or its number among loaded rows. */
  placeOf(row: number): number {
    return this.kernel.words[this.#at(row, layout.ROW_PLACE) >>> 2];
  }

  /** A number that the rows of one line or document share. */
  recordOf(row: number): number {
    return this.kernel.words[this.#at(row, layout.FIELD_RECORD) >>> 2];
  }

  /** The row's line or document. It is a view, good until the kernel is next used. */
  recordBytes(row: number): Uint8Array {
    const word = this.#at(row, layout.FIELD_RECORD) >>> 2;
    return this.kernel.bytes.subarray(this.kernel.words[word], this.kernel.words[word + 1]);
  }

  /** Undefined if the row has no such field. A tag, a fault and what jobs add can be read only where they were set. */
  textOf(row: number, field: Field): string | undefined {
    if (isQualifier(field) && !this.#hasNote(row, layout.NOTE_QUALIFIED)) return undefined;
    const span = this.#at(row, OFFSETS[field]);
    return this.kernel.words[span >>> 2] === 0 ? undefined : this.kernel.readSpan(span);
  }

  /** Sets a field to a text of the dictionary, or with an `id` of -1 takes it away. */
  setField(row: number, field: Field, dictionary: Dictionary, id: number): void {
    const { words } = this.kernel;
    const to = this.#at(row, OFFSETS[field]) >>> 2;
    const from = dictionary.spanOf(id) >>> 2;
    words[to] = id < 0 ? 0 : words[from];
    words[to + 1] = id < 0 ? 0 : words[from + 1];
  }

  /** The same for every row, with an id for each or one for all. */
  setFields(field: Field, dictionary: Dictionary, ids: Int32Array | number): void {
    const { kernel, count } = this;
    const pointer = kernel.temporary.reserve(4 * count);
    if (typeof ids === 'number') kernel.words.fill(ids, pointer >>> 2, (pointer >>> 2) + count);
    else kernel.words.set(ids.subarray(0, count), pointer >>> 2);
    kernel.wasm.fillField(this.rows, count, OFFSETS[field], 0, dictionary.spanOf(0), pointer);
  }

  /** Whether any row has text in this field. */
  has(field: Field): boolean {
    return this.kernel.wasm.fieldBytes(this.rows, this.count, OFFSETS[field]) > 0;
  }

  /**
   * Each row's id in the dictionary, written to `ids` if that is given. A row with no such field
   * gets -1, and so does a text that is not there, unless `add`.
   */
  lookUp(field: Field, dictionary: Dictionary, add: boolean, ids?: Int32Array): Int32Array {
    const { kernel, count } = this;
    if (add) dictionary.makeRoom(count, kernel.wasm.fieldBytes(this.rows, count, OFFSETS[field]));
    const pointer = kernel.temporary.reserve(4 * count);
    kernel.wasm.lookUpField(this.rows, count, OFFSETS[field], 0, dictionary.pointer, add, pointer);
    const found = new Int32Array(kernel.bytes.buffer, pointer, count);
    ids?.set(found);
    return ids ?? found.slice();
  }

  /**
   * Moves purls that were taken for names to their own field. If any row has qualifiers, those of
   * all rows can be read afterwards.
   */
  findQualified(): { hasQualifiers: boolean; mayHaveBundled: boolean } {
    const found = this.isIrregular ? this.kernel.wasm.findQualified(this.rows, this.count) : 0;
    if (found & 1) this.kernel.wasm.qualifyRows(this.rows, this.count);
    return { hasQualifiers: (found & 1) !== 0, mayHaveBundled: (found & 2) !== 0 };
  }

  /** Makes the qualifiers of all rows good to set. */
  qualify(): void {
    this.kernel.wasm.qualifyRows(this.rows, this.count);
  }

  /** The row is then printed from its fields, and not as its line stood. */
  clearVerbatim(row: number): void {
    this.kernel.bytes[this.#at(row, layout.ROW_NOTES)] &= ~layout.NOTE_VERBATIM;
  }

  /** Reads the time fields, and returns how many cannot be read. Loaded rows keep times that came as numbers. */
  readTimes(areLoaded: boolean): number {
    return this.kernel.wasm.readTimes(this.rows, this.count, areLoaded);
  }

  /** A view, good until the kernel is next used: the time of row i is at `i * stride`. */
  get times(): { values: Float64Array; stride: number } {
    const values = new Float64Array(this.kernel.bytes.buffer, this.#at(0, layout.ROW_MILLISECONDS));
    return { values, stride: layout.ROW_SIZE / 8 };
  }

  /** The row stays until `closeGaps`. */
  drop(row: number): void {
    this.kernel.bytes[this.#at(row, layout.ROW_NOTES)] |= layout.NOTE_DROPPED;
  }

  /** Takes out the rows of other types, and the edges of other kinds. */
  keepWanted(wants: Wants): void {
    this.kernel.wasm.dropUnwanted(this.rows, this.count, typesOf(wants), wants.kinds);
    this.closeGaps();
  }

  /** Takes out the faults, and the rows with no name that are not edges. */
  keepNamed(): void {
    this.kernel.wasm.dropUnnamed(this.rows, this.count);
    this.closeGaps();
  }

  /** Writes each row's type, kind and traits. */
  copyFlags(...columns: [types: Uint8Array, kinds: Uint8Array, traits: Uint8Array]): void {
    const { kernel, count } = this;
    const start = kernel.temporary.reserve(3 * count);
    kernel.wasm.copyFlags(this.rows, count, start, start + count, start + 2 * count);
    for (const [index, column] of columns.entries())
      column.set(kernel.bytes.subarray(start + index * count, start + (index + 1) * count));
  }

  closeGaps(): void {
    this.count = this.kernel.wasm.closeGaps(this.rows, this.count);
  }

  hasVersion(row: number, loose: boolean): boolean {
    return this.kernel.wasm.hasVersion(this.rows, row, loose) === 1;
  }
}
