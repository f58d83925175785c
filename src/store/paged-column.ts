import type { ArrayType } from '../registry/build/arrays.js';
import type { Column, Numbers } from '../registry/column.js';
import { PAGE_BYTES } from './header.js';

/** Fills `target` with a column's bytes from the start of a page on, and checks them. */
export type PageReader = (target: Uint8Array, page: number) => void;

const FIRST_SLOTS = 32;
/** A column of up to this many pages gets a slot for each at once. */
const FEW_PAGES = 128;
const GROWTH = 4;

/**
 * A column of a file, read a page at a time through a cache. Memory is slow when it is first touched,
 * so the cache starts small, and grows only when pages that it has dropped are asked for again.
 */
export class PagedColumn<Values extends Numbers> implements Column<Values> {
  readonly length: number;
  readonly #Type: ArrayType<Values>;
  readonly #readPages: PageReader;
  readonly #outOfBounds: () => Error;
  /** A page holds 2 to the power of this many values. */
  readonly #shift: number;
  readonly #maxSlots: number;
  /** Page p can lie only in slot p modulo the number of slots. For each slot: its page plus 1, or 0. */
  #held = new Uint32Array(1);
  #cache: Values;
  /** For each page, whether it has ever been loaded. */
  #seen: Uint8Array | undefined;
  #reloads = 0;
  /** For `read`. */
  #buffer: Values;

  /** `cacheBytes`, a power of 2, is the most that the cache grows to. */
  constructor(
    Type: ArrayType<Values>,
    length: number,
    readPages: PageReader,
    outOfBounds: () => Error,
    cacheBytes: number,
  ) {
    this.#maxSlots = cacheBytes / PAGE_BYTES;
    this.length = length;
    this.#Type = Type;
    this.#readPages = readPages;
    this.#outOfBounds = outOfBounds;
    this.#shift = Math.log2(PAGE_BYTES / Type.BYTES_PER_ELEMENT);
    this.#cache = this.#buffer = this.#allocate(0);
  }

  #allocate(pages: number): Values {
    return new this.#Type(new ArrayBuffer(pages * PAGE_BYTES));
  }

  at(index: number): number {
    if (!(index >= 0 && index < this.length)) throw this.#outOfBounds();
    const page = index >>> this.#shift;
    if (this.#held[page & (this.#held.length - 1)] !== page + 1) this.#load(page);
    return this.#cache[index & (this.#cache.length - 1)];
  }

  #resize(slots: number): void {
    this.#held = new Uint32Array(slots);
    this.#cache = this.#allocate(slots);
    this.#seen = new Uint8Array((this.length >>> this.#shift) + 1);
    this.#reloads = 0;
  }

  #load(page: number): void {
    const slots = this.#held.length;
    if (this.#seen === undefined)
      this.#resize(this.length >>> this.#shift < FEW_PAGES ? FEW_PAGES : FIRST_SLOTS);
    else if (this.#seen[page] && ++this.#reloads > slots && slots < this.#maxSlots)
      this.#resize(Math.min(GROWTH * slots, this.#maxSlots));
    (this.#seen as Uint8Array)[page] = 1;
    const slot = page & (this.#held.length - 1);
    // Empty until the page has passed its check.
    this.#held[slot] = 0;
    this.#fill(this.#cache, slot, page, page + 1);
    this.#held[slot] = page + 1;
  }

  /** Reads the pages from `first` up to `end` into `values`, from its page `slot` on. */
  #fill(values: Values, slot: number, first: number, end: number): void {
    const bytes = Math.min(end * PAGE_BYTES, this.length * values.BYTES_PER_ELEMENT) - first * PAGE_BYTES;
    this.#readPages(new Uint8Array(values.buffer, slot * PAGE_BYTES, bytes), first);
  }

  peek(start: number, end: number): Values {
    const isInOnePage =
      start < end && end <= this.length && start >>> this.#shift === (end - 1) >>> this.#shift;
    if (!isInOnePage) return this.read(start, end);
    this.at(start);
    const offset = start & (this.#cache.length - 1);
    return this.#cache.subarray(offset, offset + end - start) as Values;
  }

  read(start: number, end: number): Values {
    if (!(start >= 0 && start <= end && end <= this.length)) throw this.#outOfBounds();
    const pageLength = 1 << this.#shift;
    const first = Math.floor(start / pageLength);
    const last = Math.ceil(end / pageLength);
    if (this.#buffer.length < (last - first) * pageLength) this.#buffer = this.#allocate(last - first + 1);
    const buffer = this.#buffer;
    if (end - start <= pageLength / 8) {
      for (let index = start; index < end; index++) buffer[index - start] = this.at(index);
      return buffer.subarray(0, end - start) as Values;
    }
    this.#fill(buffer, 0, first, last);
    return buffer.subarray(start - first * pageLength, end - first * pageLength) as Values;
  }
}
