import {
  DICTIONARY_COUNT,
  DICTIONARY_MASK,
  DICTIONARY_SEED,
  DICTIONARY_SIZE,
  DICTIONARY_SLOTS,
  DICTIONARY_SPANS,
  DICTIONARY_TOP,
} from './generated/layout.js';
import { Region } from './kernel.js';
import type { Pointer } from './pointer.js';
import { RowKernel } from './row-kernel.js';
import type { Texts } from './rows.js';
import { stringsOf } from './text.js';

const SPAN_SIZE = 8;
const MIN_SPARE = 2 ** 16;

/** Hashes are seeded afresh in each process, so that no file can be made to collide. Nothing shows their order. */
export const HASH_SEED = Math.floor(Math.random() * 2 ** 32);

/** Numbers texts from 0 in the order of their arrival, and keeps them in a kernel's memory. */
export class Dictionary {
  /** @internal */
  readonly pointer: Pointer;
  /** @internal */
  readonly kernel: RowKernel;
  readonly #slots: Region;
  readonly #spans: Region;
  /** The slab that new texts go to. Earlier slabs stay where they are, so spans stay good. */
  #slabStart: Pointer = 0;
  #slabEnd: Pointer = 0;
  #earlierBytes = 0;
  /** Slots and spans that were outgrown become slabs, since memory is slow when it is first touched. */
  readonly #spare: { start: Pointer; size: number }[] = [];

  /** With no kernel given, it has one of its own. */
  constructor(kernel = new RowKernel()) {
    this.kernel = kernel;
    this.#slots = new Region(kernel);
    this.#spans = new Region(kernel);
    this.pointer = kernel.allocate(DICTIONARY_SIZE);
    this.#set(DICTIONARY_SEED, HASH_SEED);
    this.makeRoom(16, 256);
  }

  #get(field: number): number {
    return this.kernel.words[(this.pointer + field) >>> 2];
  }

  #set(field: number, value: number): void {
    this.kernel.words[(this.pointer + field) >>> 2] = value;
  }

  get size(): number {
    return this.#get(DICTIONARY_COUNT);
  }

  /** The length of all its texts. */
  get bytes(): number {
    return this.#get(DICTIONARY_TOP) - this.#slabStart + this.#earlierBytes;
  }

  #reserve(region: Region, size: number, keep = 0): Pointer {
    if (size > region.capacity && region.capacity >= MIN_SPARE)
      this.#spare.push({ start: region.pointer, size: region.capacity });
    return region.reserve(size, keep);
  }

  #startSlab(bytes: number): void {
    const fresh = Math.max(bytes, 2 * (this.#slabEnd - this.#slabStart));
    const fitting = this.#spare.findIndex(({ size }) => size >= bytes);
    const { start, size } =
      fitting < 0 ? { start: this.kernel.allocate(fresh), size: fresh } : this.#spare.splice(fitting, 1)[0];
    this.#earlierBytes = this.bytes;
    this.#slabStart = start;
    this.#slabEnd = start + size;
    this.#set(DICTIONARY_TOP, start);
  }

  #emptySlots(count: number): void {
    const slots = this.#reserve(this.#slots, 4 * count);
    this.kernel.bytes.fill(0, slots, slots + 4 * count);
    this.#set(DICTIONARY_SLOTS, slots);
    this.#set(DICTIONARY_MASK, count - 1);
  }

  /** Gets ready for `texts` more, of `bytes` in all. At most half the slots are ever used. */
  makeRoom(texts: number, bytes: number): void {
    const most = this.size + texts;
    this.#set(DICTIONARY_SPANS, this.#reserve(this.#spans, most * SPAN_SIZE, this.size * SPAN_SIZE));
    if (2 * most > this.#get(DICTIONARY_MASK) + 1) {
      this.#emptySlots(2 ** Math.ceil(Math.log2(2 * most)));
      this.kernel.wasm.rehash(this.pointer);
    }
    if (this.#get(DICTIONARY_TOP) + bytes > this.#slabEnd) this.#startSlab(bytes);
  }

  clear(): void {
    this.#set(DICTIONARY_COUNT, 0);
    this.#earlierBytes = 0;
    this.#set(DICTIONARY_TOP, this.#slabStart);
    this.#emptySlots(this.#get(DICTIONARY_MASK) + 1);
  }

  intern(text: string): number {
    const kernel = this.kernel;
    const end = kernel.writeTemporary(text);
    this.makeRoom(1, end - kernel.temporary.pointer);
    return kernel.wasm.internText(this.pointer, kernel.temporary.pointer, end);
  }

  /** The id of each of the texts. */
  internAll({ bytes, spans }: Texts): Int32Array {
    const kernel = this.kernel;
    const count = spans.length / 2;
    let size = 0;
    for (let index = 0; index < spans.length; index += 2) size += spans[index + 1] - spans[index];
    this.makeRoom(count, size);
    const ids = kernel.temporary.reserve(4 * count + spans.byteLength + bytes.length);
    const [spansAt, text] = [ids + 4 * count, ids + 4 * count + spans.byteLength];
    kernel.words.set(spans, spansAt >>> 2);
    kernel.bytes.set(bytes, text);
    kernel.wasm.internTexts(this.pointer, text, spansAt, count, ids);
    return new Int32Array(kernel.bytes.buffer, ids, count).slice();
  }

  /** Every text, where it lies. Good until the kernel is next used. */
  peek(): Texts {
    const { bytes, words } = this.kernel;
    const first = this.#spans.pointer >>> 2;
    return { bytes, spans: words.subarray(first, first + 2 * this.size) };
  }

  /** A copy of every text, end to end in the order of their ids. */
  texts(): Texts {
    const { bytes: memory, spans: stored } = this.peek();
    const spans = new Uint32Array(stored.length);
    for (let index = 0, end = 0; index < spans.length; index += 2) {
      spans[index] = end;
      end += stored[index + 1] - stored[index];
      spans[index + 1] = end;
    }
    const bytes = new Uint8Array(spans.at(-1) ?? 0);
    // The texts of one slab already lie end to end.
    for (let first = 0, next = 2; first < spans.length; next += 2) {
      if (stored[next] === stored[next - 1]) continue;
      bytes.set(memory.subarray(stored[first], stored[next - 1]), spans[first]);
      first = next;
    }
    return { bytes, spans };
  }

  strings(): string[] {
    return stringsOf(this.texts());
  }

  /** The text's id, or -1. */
  find(text: string): number {
    const end = this.kernel.writeTemporary(text);
    return this.kernel.wasm.findText(this.pointer, this.kernel.temporary.pointer, end);
  }

  /** @internal */
  spanOf(id: number): Pointer {
    return this.#spans.pointer + id * SPAN_SIZE;
  }

  textOf(id: number): string {
    return this.kernel.readSpan(this.spanOf(id));
  }
}
