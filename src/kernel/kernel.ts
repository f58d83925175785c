import { instantiateSync } from '@assemblyscript/loader';
import { compile } from './compile.js';
import { type Exports as CoreExports, WASM_BASE64 } from './generated/core.js';
import {
  COLUMN_KEYS,
  COLUMN_ROWS,
  COLUMN_SIZE,
  COLUMN_SPANS,
  COLUMN_STRIDE,
  COLUMN_TEXT,
  HEAP_START,
  PLAN_GROWTH,
  SLACK,
} from './generated/layout.js';
import { LimitError } from './limits.js';
import type { Pointer } from './pointer.js';
import { MAX_BYTES_PER_UNIT, readText, writeText } from './text.js';

const PAGE = 65536;
const MAX_PAGES = 65535;
const ALIGNMENT = 64;

function createMemory(bytes: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: Math.ceil((HEAP_START + bytes) / PAGE) });
  } catch (cause) {
    throw new LimitError(
      'cannot reserve WebAssembly memory; under `ulimit -v`, or with thousands of registries or large tables alive, set NODE_OPTIONS=--disable-wasm-trap-handler',
      { cause },
    );
  }
}

/** A buffer in a kernel's memory that can be made larger. It moves when it does. */
export class Region {
  pointer: Pointer = 0;
  capacity = -1;
  readonly #kernel: Instance<unknown>;

  constructor(kernel: Instance<unknown>) {
    this.#kernel = kernel;
  }

  /** Makes room for `size` bytes, carrying over the first `keep`. */
  reserve(size: number, keep = 0): Pointer {
    if (size > this.capacity) {
      const old = this.pointer;
      // Growing by half at least bounds the space left behind at twice the space in use.
      const capacity = Math.max(size, Math.ceil(this.capacity * 1.5));
      this.pointer = this.#kernel.allocate(capacity);
      this.capacity = capacity;
      this.#kernel.bytes.copyWithin(this.pointer, old, old + keep);
    }
    return this.pointer;
  }

  /** Fills the region with a copy of `bytes`. */
  load(bytes: Uint8Array): Pointer {
    const pointer = this.reserve(bytes.length);
    this.#kernel.bytes.set(bytes, pointer);
    return pointer;
  }
}

/**
 * An instance of a kernel with a memory of its own, which is freed when this is collected.
 * Any allocation may replace `bytes` and `words`, so read them afresh after one.
 */
export class Instance<Exports> {
  readonly wasm: Exports;
  bytes: Uint8Array<ArrayBuffer>;
  words: Uint32Array<ArrayBuffer>;
  readonly #memory: WebAssembly.Memory;
  readonly #ranges = new Region(this);
  /** For whatever lasts no longer than one call. */
  readonly temporary = new Region(this);
  #top = HEAP_START;
  #loaded: Uint32Array | undefined;

  /** Room that is likely to be needed is best asked for at once. */
  constructor(base64: string, expectedBytes = 0) {
    const module = compile(base64);
    this.#memory = createMemory(expectedBytes);
    // The instance's own exports: the loader's wrappers add a call to each, for features we do not use.
    const { instance } = instantiateSync(module, { env: { memory: this.#memory } });
    this.wasm = instance.exports as unknown as Exports;
    this.bytes = new Uint8Array(this.#memory.buffer);
    this.words = new Uint32Array(this.#memory.buffer);
  }

  get allocated(): number {
    return this.#top;
  }

  /** Zeroed space that lasts as long as the kernel. */
  allocate(size: number): Pointer {
    const pointer = this.#top;
    const top = pointer + Math.ceil((size + SLACK) / ALIGNMENT) * ALIGNMENT;
    if (top > this.bytes.length) this.#grow(Math.ceil(top / PAGE));
    this.#top = top;
    return pointer;
  }

  #grow(needed: number): void {
    if (needed > MAX_PAGES)
      throw new LimitError('the data is over the limit of 4 GiB in one WebAssembly memory');
    // Pages cost nothing until they are touched, and each growth may set off a garbage collection.
    const pages = this.bytes.length / PAGE;
    this.#memory.grow(Math.min(Math.max(needed, pages * 2), MAX_PAGES) - pages);
    this.bytes = new Uint8Array(this.#memory.buffer);
    this.words = new Uint32Array(this.#memory.buffer);
  }

  /** The text of the span (start, end) that is stored at `span`. */
  readSpan(span: Pointer): string {
    return readText(this.bytes, this.words[span >>> 2], this.words[(span >>> 2) + 1]);
  }

  /** Writes a text that lasts as long as the kernel, and stores its span at `span`. */
  writeSpan(span: Pointer, text: string): void {
    const start = this.allocate(text.length * MAX_BYTES_PER_UNIT);
    this.words[span >>> 2] = start;
    this.words[(span >>> 2) + 1] = writeText(this.bytes, start, text);
  }

  /** Writes a text at the start of `temporary`, and returns its end. */
  writeTemporary(text: string): Pointer {
    const start = this.temporary.reserve(text.length * MAX_BYTES_PER_UNIT);
    return writeText(this.bytes, start, text);
  }

  /** Puts packed ranges, one or many end to end, where the kernel can read them. */
  loadRanges(packed: Uint32Array): Pointer {
    if (packed !== this.#loaded) {
      const pointer = this.#ranges.reserve(packed.byteLength);
      this.words.set(packed, pointer >>> 2);
      this.#loaded = packed;
    }
    return this.#ranges.pointer;
  }
}

/** An instance that can scan columns of versions. */
export class Kernel<Exports extends CoreExports = CoreExports> extends Instance<Exports> {
  /** Whether the ranges last planned have a tie, so that a scan will read text. */
  tied = false;
  readonly #plans = new Region(this);
  readonly #bits = new Region(this);
  readonly #column = this.allocate(COLUMN_SIZE);
  #planned: Uint32Array | undefined;
  #plannedAt: Pointer = 0;

  constructor(expectedBytes = 0, base64 = WASM_BASE64) {
    super(base64, expectedBytes);
  }

  /** Writes down where some rows lie, as layout.ts draws it, to pass to the calls that follow. Good until the next. */
  column(keys: Pointer, rows: number, text: Pointer, spans: Pointer, stride: number): Pointer {
    const { words } = this;
    const column = this.#column;
    words[(column + COLUMN_KEYS) >>> 2] = keys;
    words[(column + COLUMN_ROWS) >>> 2] = rows;
    words[(column + COLUMN_TEXT) >>> 2] = text;
    words[(column + COLUMN_SPANS) >>> 2] = spans;
    words[(column + COLUMN_STRIDE) >>> 2] = stride;
    return column;
  }

  /** Loads packed ranges and returns their plans. */
  plan(packed: Uint32Array): Pointer {
    const ranges = this.loadRanges(packed);
    // A plan points at its range, which may have been loaded again elsewhere.
    if (packed !== this.#planned || ranges !== this.#plannedAt) {
      const plans = this.#plans.reserve(packed.byteLength * PLAN_GROWTH);
      this.tied = this.wasm.planRanges(ranges, ranges + packed.byteLength, plans) === 1;
      this.#planned = packed;
      this.#plannedAt = ranges;
    }
    return this.#plans.pointer;
  }

  /** Room for a scan's bitmap. */
  bitsFor(rows: number): Pointer {
    return this.#bits.reserve(Math.ceil(rows / 8));
  }

  /** Sets the first `rows` bits, and clears the rest of their last word. */
  markAll(bits: Pointer, rows: number): void {
    const end = (bits >>> 2) + (rows >>> 5);
    this.words.fill(-1, bits >>> 2, end);
    this.words[end] = ~(-1 << (rows & 31));
  }

  /** Calls `visit` with the index of each set bit, in order. */
  forEachBit(bits: Pointer, rows: number, visit: (row: number) => void): void {
    for (let first = 0; first < rows; first += 32) {
      for (let left = this.words[(bits + first / 8) >>> 2] | 0; left !== 0; left &= left - 1) {
        visit(first + 31 - Math.clz32(left & -left));
      }
    }
  }
}
