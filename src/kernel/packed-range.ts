// Writes the packed range that assembly/layout.ts draws.

import {
  ALTERNATIVE_HEADER,
  COMPARATOR_ACCEPTS,
  COMPARATOR_HEADER,
  COMPARATOR_LENGTH,
  COMPARATOR_MAJOR,
  COMPARATOR_MINOR,
  COMPARATOR_PATCH,
  EQUAL,
  GREATER,
  LESS,
  RANGE_HEADER,
  RANGE_INCLUDES_PRERELEASE,
  RANGE_SIZE,
} from './generated/layout.js';

/** A comparator. The empty operator is equality. */
interface Bound {
  readonly operator: '' | '<' | '<=' | '>' | '>=';
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  readonly prerelease: string;
}

const WORD = 4;
/** Allocating a buffer takes longer than compiling a range, so small ranges are cut from shared slabs. */
const SLAB_WORDS = 1024;

let slab = new ArrayBuffer(0);
let slabUsed = SLAB_WORDS;

function allocate(words: number): Uint32Array {
  if (words > SLAB_WORDS / 4) return new Uint32Array(words);
  if (slabUsed + words > SLAB_WORDS) {
    slab = new ArrayBuffer(SLAB_WORDS * WORD);
    slabUsed = 0;
  }
  slabUsed += words;
  return new Uint32Array(slab, (slabUsed - words) * WORD, words);
}

function acceptedBy(operator: Bound['operator']): number {
  if (operator === '>=') return GREATER | EQUAL;
  if (operator === '<') return LESS;
  if (operator === '') return EQUAL;
  return operator === '>' ? GREATER : LESS | EQUAL;
}

function writeNumber(packed: Uint32Array, at: number, value: number): void {
  packed[at] = value;
  packed[at + 1] = value < 2 ** 32 ? 0 : value / 2 ** 32;
}

export function wordsFor(prerelease: string): number {
  return COMPARATOR_HEADER / WORD + (prerelease.length >> 2) + 1;
}

/** Writes all of it but what it accepts, and returns its end. */
export function writeComparator(
  packed: Uint32Array,
  at: number,
  comparator: Omit<Bound, 'operator'>,
): number {
  const { prerelease } = comparator;
  packed[at + COMPARATOR_LENGTH / WORD] = prerelease.length;
  writeNumber(packed, at + COMPARATOR_MAJOR / WORD, comparator.major);
  writeNumber(packed, at + COMPARATOR_MINOR / WORD, comparator.minor);
  writeNumber(packed, at + COMPARATOR_PATCH / WORD, comparator.patch);
  let next = at + COMPARATOR_HEADER / WORD;
  let word = 0;
  for (let index = 0; index < prerelease.length; index++) {
    word |= prerelease.charCodeAt(index) << (8 * (index % WORD));
    if (index % WORD < WORD - 1) continue;
    packed[next++] = word;
    word = 0;
  }
  packed[next] = word;
  return next + 1;
}

/** A range that is ready to be packed. No number in its prereleases has a leading zero. */
export type PlainRange = readonly (readonly Bound[])[];

export function countWords(alternatives: PlainRange): number {
  let words = (RANGE_HEADER + alternatives.length * ALTERNATIVE_HEADER) / WORD;
  for (const alternative of alternatives) {
    for (const { prerelease } of alternative) words += wordsFor(prerelease);
  }
  return words;
}

/** Writes the range into `packed` from the word at `start`, where there must be room for it. */
export function writeRange(
  packed: Uint32Array,
  start: number,
  alternatives: PlainRange,
  includePrerelease: boolean,
): void {
  let at = start + RANGE_HEADER / WORD;
  for (const alternative of alternatives) {
    const header = at;
    at += ALTERNATIVE_HEADER / WORD;
    for (const comparator of alternative) {
      packed[at + COMPARATOR_ACCEPTS / WORD] = acceptedBy(comparator.operator);
      at = writeComparator(packed, at, comparator);
    }
    packed[header] = (at - header) * WORD;
  }
  packed[start + RANGE_SIZE / WORD] = (at - start) * WORD;
  packed[start + RANGE_INCLUDES_PRERELEASE / WORD] = includePrerelease ? 1 : 0;
}

export function packRange(alternatives: PlainRange, includePrerelease: boolean): Uint32Array {
  const packed = allocate(countWords(alternatives));
  writeRange(packed, 0, alternatives, includePrerelease);
  return packed;
}
