/** A zeroed bitmap for `length` rows. Its buffer is whole words, so that it can be read by words. */
export function createBitmap(length: number): Uint8Array<ArrayBuffer> {
  return new Uint8Array(new ArrayBuffer(4 * Math.ceil(length / 32)), 0, Math.ceil(length / 8));
}

function countBits(word: number): number {
  const pairs = word - ((word >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

function lowestBit(word: number): number {
  return 31 - Math.clz32(word & -word);
}

/** A set of a table's rows. Iterating gives their indices in order. */
export class Selection implements Iterable<number> {
  readonly count: number;
  /** Bit i is row i, least significant first, as in Arrow. Bits past the last row are zero. */
  readonly bits: Uint8Array;
  readonly #length: number;

  /** @internal `bits` comes from `createBitmap`. */
  constructor(bits: Uint8Array, length: number, count?: number) {
    this.bits = bits;
    this.#length = length;
    this.count = count ?? this.#words.reduce((sum, word) => sum + countBits(word), 0);
  }

  get #words(): Int32Array {
    return new Int32Array(this.bits.buffer);
  }

  has(row: number): boolean {
    return row >>> 0 === row && row < this.#length && ((this.bits[row >>> 3] >> (row & 7)) & 1) === 1;
  }

  indices(): Uint32Array {
    const indices = new Uint32Array(this.count);
    const words = this.#words;
    let found = 0;
    for (let index = 0; index < words.length; index++) {
      for (let left = words[index]; left !== 0; left &= left - 1)
        indices[found++] = 32 * index + lowestBit(left);
    }
    return indices;
  }

  *[Symbol.iterator](): Iterator<number> {
    const words = this.#words;
    for (let index = 0; index < words.length; index++) {
      for (let left = words[index]; left !== 0; left &= left - 1) yield 32 * index + lowestBit(left);
    }
  }

  and(other: Selection): Selection {
    return this.#combine(other, (a, b) => a & b);
  }

  or(other: Selection): Selection {
    return this.#combine(other, (a, b) => a | b);
  }

  /** Every other row, invalid ones included. */
  not(): Selection {
    return this.#combine(this, (a) => ~a);
  }

  #combine(other: Selection, operation: (a: number, b: number) => number): Selection {
    const length = this.#length;
    if (other.#length !== length) {
      throw new RangeError(`cannot combine selections over ${length} and ${other.#length} rows`);
    }
    const bits = createBitmap(length);
    const [words, a, b] = [new Int32Array(bits.buffer), this.#words, other.#words];
    for (let index = 0; index < words.length; index++) words[index] = operation(a[index], b[index]);
    if (length % 32 !== 0) words[words.length - 1] &= ~(-1 << (length % 32));
    return new Selection(bits, length);
  }
}
