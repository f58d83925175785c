import { HASH_SEED } from '../../kernel/dictionary.js';
import { LimitError } from '../../kernel/limits.js';
import { KIND_BITS } from '../layout.js';
import { type Allocate, accumulate, withRoom } from './arrays.js';

/** A pair's number and a kind share one word, which stays positive. */
const MAX_PAIRS = 2 ** (31 - KIND_BITS);

function hashOf(name: number, spec: number): number {
  let hash = Math.imul(name ^ HASH_SEED, 0x9e3779b1);
  hash = Math.imul(hash ^ (hash >>> 15) ^ spec, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return hash ^ (hash >>> 16);
}

/** Numbers the distinct pairs of a name and a spec, which are numbers themselves. */
export class Pairs {
  count = 0;
  /** The name and the spec of each pair, side by side. */
  #keys = new Uint32Array(512);
  /** 0, or a pair's number plus 1 under the bits of its hash that the table's size leaves over. At most half are used. */
  #slots = new Int32Array(512);

  intern(name: number, spec: number): number {
    const keys = this.#keys;
    const slots = this.#slots;
    const mask = slots.length - 1;
    const hash = hashOf(name, spec);
    let slot = hash & mask;
    for (let held = slots[slot]; held !== 0; held = slots[slot]) {
      const pair = (held & mask) - 1;
      if (((held ^ hash) & ~mask) === 0 && keys[2 * pair] === name && keys[2 * pair + 1] === spec)
        return pair;
      slot = (slot + 1) & mask;
    }
    slots[slot] = (hash & ~mask) | (this.count + 1);
    return this.#add(name, spec);
  }

  #add(name: number, spec: number): number {
    const pair = this.count++;
    this.#keys = withRoom(this.#keys, 2 * this.count);
    this.#keys[2 * pair] = name;
    this.#keys[2 * pair + 1] = spec;
    if (2 * this.count >= this.#slots.length) this.#rehash();
    return pair;
  }

  clear(): void {
    this.count = 0;
    this.#slots.fill(0);
  }

  #rehash(): void {
    if (this.count >= MAX_PAIRS)
      throw new LimitError(`the registry is over the limit of ${MAX_PAIRS} distinct dependencies`);
    const slots = new Int32Array(2 * this.#slots.length);
    const mask = slots.length - 1;
    for (let pair = 0; pair < this.count; pair++) {
      const hash = hashOf(this.#keys[2 * pair], this.#keys[2 * pair + 1]);
      let slot = hash & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (pair + 1);
    }
    this.#slots = slots;
  }

  /** The name and the spec of each pair, side by side. */
  get keys(): Uint32Array {
    return this.#keys.subarray(0, 2 * this.count);
  }
}

export interface SortedPairs {
  readonly firstPair: Uint32Array;
  readonly pairNames: Uint32Array;
  readonly pairSpecs: Uint32Array;
  /** For the number that a pair had on arrival, the one that it has now. */
  readonly placeOf: Uint32Array;
}

/** A stable counting sort of `from` into `to`. Returns where each key's group starts, and where the last ends. */
function sortBy(
  makeKey: (pair: number) => number,
  keys: number,
  from: Uint32Array,
  to: Uint32Array,
): Uint32Array {
  const starts = new Uint32Array(keys + 2);
  for (let pair = 0; pair < from.length; pair++) starts[makeKey(pair) + 2]++;
  accumulate(starts);
  for (let index = 0; index < from.length; index++) to[starts[makeKey(from[index]) + 1]++] = from[index];
  return starts.subarray(0, keys + 1);
}

/**
 * Sorts pairs by the package that they ask for, then by declared name, then by spec. `keys` holds the
 * final numbers of names and specs. `aliases` has for each spec the package that it names plus 1, or 0.
 */
export function sortPairs(
  keys: Uint32Array,
  aliases: Uint32Array,
  packages: number,
  allocate: Allocate,
): SortedPairs {
  const count = keys.length / 2;
  const first = allocate(Uint32Array, count);
  const second = new Uint32Array(count);
  for (let pair = 0; pair < count; pair++) first[pair] = pair;
  sortBy((pair) => keys[2 * pair + 1], aliases.length, first, second);
  sortBy((pair) => keys[2 * pair], packages, second, first);
  const targetOf = (pair: number): number => (aliases[keys[2 * pair + 1]] || keys[2 * pair] + 1) - 1;
  const firstPair = allocate(Uint32Array, packages + 1);
  firstPair.set(sortBy(targetOf, packages, first, second));
  const pairNames = allocate(Uint32Array, count);
  const pairSpecs = allocate(Uint32Array, count);
  for (let place = 0; place < count; place++) {
    const pair = second[place];
    pairNames[place] = keys[2 * pair];
    pairSpecs[place] = keys[2 * pair + 1];
    first[pair] = place;
  }
  return { firstPair, pairNames, pairSpecs, placeOf: first };
}
