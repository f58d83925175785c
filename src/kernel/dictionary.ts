import type { Pointer } from './exports.js';
import {
  DICTIONARY_COUNT,
  DICTIONARY_MASK,
  DICTIONARY_SEED,
  DICTIONARY_SIZE,
  DICTIONARY_SLOTS,
  DICTIONARY_SPANS,
  DICTIONARY_TOP,
} from './generated/layout.js';
import { type Kernel, Region } from './kernel.js';

const SPAN_SIZE = 8;

/** Hashes are seeded afresh in each process, so that no file can be made to collide. Nothing shows their order. */
export const HASH_SEED = Math.floor(Math.random() * 2 ** 32);

/** Numbers texts from 0 in the order of their arrival, and keeps them in a kernel's memory. */
export class Dictionary {
  /** @internal */
  readonly pointer: Pointer;
  readonly #kernel: Kernel;
  readonly #slots: Region;
  readonly #spans: Region;
  /** The slab that new texts go to. Earlier slabs stay where they are, so spans stay good. */
  #slabStart: Pointer = 0;
  #slabEnd: Pointer = 0;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    this.#slots = new Region(kernel);
    this.#spans = new Region(kernel);
    this.pointer = kernel.allocate(DICTIONARY_SIZE);
    this.#set(DICTIONARY_SEED, HASH_SEED);
    this.makeRoom(16, 256);
  }

  #get(field: number): number {
    return this.#kernel.words[(this.pointer + field) >>> 2];
  }

  #set(field: number, value: number): void {
    this.#kernel.words[(this.pointer + field) >>> 2] = value;
  }

  get size(): number {
    return this.#get(DICTIONARY_COUNT);
  }

  #emptySlots(count: number): void {
    const slots = this.#slots.reserve(4 * count);
    this.#kernel.bytes.fill(0, slots, slots + 4 * count);
    this.#set(DICTIONARY_SLOTS, slots);
    this.#set(DICTIONARY_MASK, count - 1);
  }

  /** Gets ready for `texts` more, of `bytes` in all. At most half the slots are ever used. */
  makeRoom(texts: number, bytes: number): void {
    const most = this.size + texts;
    this.#set(DICTIONARY_SPANS, this.#spans.reserve(most * SPAN_SIZE, this.size * SPAN_SIZE));
    if (2 * most > this.#get(DICTIONARY_MASK) + 1) {
      this.#emptySlots(2 ** Math.ceil(Math.log2(2 * most)));
      this.#kernel.wasm.rehash(this.pointer);
    }
    if (this.#get(DICTIONARY_TOP) + bytes > this.#slabEnd) {
      const size = Math.max(bytes, 2 * (this.#slabEnd - this.#slabStart));
      this.#slabStart = this.#kernel.allocate(size);
      this.#slabEnd = this.#slabStart + size;
      this.#set(DICTIONARY_TOP, this.#slabStart);
    }
  }

  clear(): void {
    this.#set(DICTIONARY_COUNT, 0);
    this.#set(DICTIONARY_TOP, this.#slabStart);
    this.#emptySlots(this.#get(DICTIONARY_MASK) + 1);
  }

  intern(text: string): number {
    const kernel = this.#kernel;
    const end = kernel.writeTemporary(text);
    this.makeRoom(1, end - kernel.temporary.pointer);
    return kernel.wasm.internText(this.pointer, kernel.temporary.pointer, end);
  }

  /** The text's id, or -1. */
  find(text: string): number {
    const end = this.#kernel.writeTemporary(text);
    return this.#kernel.wasm.findText(this.pointer, this.#kernel.temporary.pointer, end);
  }

  /** @internal */
  spanOf(id: number): Pointer {
    return this.#spans.pointer + id * SPAN_SIZE;
  }

  textOf(id: number): string {
    return this.#kernel.readSpan(this.spanOf(id));
  }
}
