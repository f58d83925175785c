// Byte strings to dense ids. The caller makes room before it adds any.
//
// A slot is 0 if it is empty. Otherwise the bits of the mask hold an id plus 1, and those above them are
// the same bits of the text's hash, so that passing over another text seldom has to read it.

import { copyBytes, sameBytes, setWord, wordAt } from './bytes';
import {
  DICTIONARY_COUNT,
  DICTIONARY_MASK,
  DICTIONARY_SEED,
  DICTIONARY_SLOTS,
  DICTIONARY_SPANS,
  DICTIONARY_TOP,
} from './layout';

const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;
const GROUP: u32 = 64;
const HASHES = memory.data(4 * (GROUP + 1), 4);

function mix(hash: u64, word: u64): u64 {
  const product = (hash ^ word) * GOLDEN_RATIO;
  return product ^ (product >> 32);
}

export function hashOf(start: usize, end: usize, seed: u32): u32 {
  let hash = mix(seed, end - start);
  let at = start;
  for (; at + 8 <= end; at += 8) hash = mix(hash, load<u64>(at));
  const rest = load<u64>(at) & (((<u64>1) << ((<u64>(end - at)) << 3)) - 1);
  return <u32>mix(mix(hash, rest), 0);
}

function hashIn(dictionary: usize, start: usize, end: usize): u32 {
  return inline.always(hashOf(start, end, load<u32>(dictionary, DICTIONARY_SEED)));
}

/** The slot that holds the text, or the empty one where it belongs. */
function slotOf(dictionary: usize, hash: u32, start: usize, end: usize): usize {
  const slots = <usize>load<u32>(dictionary, DICTIONARY_SLOTS);
  const spans = <usize>load<u32>(dictionary, DICTIONARY_SPANS);
  const mask = load<u32>(dictionary, DICTIONARY_MASK);
  let index = hash & mask;
  for (let held = wordAt(slots, index); held; held = wordAt(slots, index)) {
    if ((held ^ hash) <= mask) {
      const id = (held & mask) - 1;
      if (inline.always(sameBytes(start, end, wordAt(spans, 2 * id), wordAt(spans, 2 * id + 1)))) break;
    }
    index = (index + 1) & mask;
  }
  return slots + ((<usize>index) << 2);
}

function idIn(dictionary: usize, slot: usize): i32 {
  return (load<u32>(slot) & load<u32>(dictionary, DICTIONARY_MASK)) - 1;
}

function fillSlot(dictionary: usize, slot: usize, hash: u32, id: u32): void {
  store<u32>(slot, (hash & ~load<u32>(dictionary, DICTIONARY_MASK)) | (id + 1));
}

/** The text's id, or -1. */
export function findText(dictionary: usize, start: usize, end: usize): i32 {
  return idIn(dictionary, slotOf(dictionary, hashIn(dictionary, start, end), start, end));
}

function internHashed(dictionary: usize, hash: u32, start: usize, end: usize): i32 {
  const slot = inline.always(slotOf(dictionary, hash, start, end));
  if (!load<u32>(slot)) {
    const id = load<u32>(dictionary, DICTIONARY_COUNT);
    const spans = <usize>load<u32>(dictionary, DICTIONARY_SPANS);
    const top = <usize>load<u32>(dictionary, DICTIONARY_TOP);
    setWord(spans, 2 * id, top);
    setWord(spans, 2 * id + 1, copyBytes(top, start, end));
    store<u32>(dictionary, top + (end - start), DICTIONARY_TOP);
    store<u32>(dictionary, id + 1, DICTIONARY_COUNT);
    fillSlot(dictionary, slot, hash, id);
  }
  return idIn(dictionary, slot);
}

export function internText(dictionary: usize, start: usize, end: usize): i32 {
  return inline.always(internHashed(dictionary, inline.always(hashIn(dictionary, start, end)), start, end));
}

/**
 * Leaves the hashes of up to `GROUP` texts in `HASHES`, and their slots in the processor's cache. In a large
 * table each slot is a wait for memory, and in a loop this short the waits overlap.
 */
function hashGroup(dictionary: usize, text: usize, spans: usize, count: u32): void {
  for (let index: u32 = 0; index < count; index++) {
    const start = text + wordAt(spans, 2 * index);
    setWord(HASHES, index, inline.always(hashIn(dictionary, start, text + wordAt(spans, 2 * index + 1))));
  }
  const slots = <usize>load<u32>(dictionary, DICTIONARY_SLOTS);
  const mask = load<u32>(dictionary, DICTIONARY_MASK);
  let seen: u32 = 0;
  for (let index: u32 = 0; index < count; index++) seen |= wordAt(slots, wordAt(HASHES, index) & mask);
  // Stored, so that the reads are not optimized away.
  setWord(HASHES, GROUP, seen);
}

/** Interns `count` texts, whose spans count from `text`, and writes their ids. */
export function internTexts(dictionary: usize, text: usize, spans: usize, count: u32, ids: usize): void {
  for (let index: u32 = 0; index < count; index++) {
    const span = spans + (index << 3);
    if (index % GROUP === 0) hashGroup(dictionary, text, span, min(count - index, GROUP));
    const hash = wordAt(HASHES, index % GROUP);
    setWord(ids, index, internHashed(dictionary, hash, text + wordAt(span, 0), text + wordAt(span, 1)));
  }
}

/** Fills a new, empty table of slots. */
export function rehash(dictionary: usize): void {
  const spans = <usize>load<u32>(dictionary, DICTIONARY_SPANS);
  const count = load<u32>(dictionary, DICTIONARY_COUNT);
  for (let id: u32 = 0; id < count; id++) {
    const span = spans + (id << 3);
    if (id % GROUP === 0) hashGroup(dictionary, 0, span, min(count - id, GROUP));
    const hash = wordAt(HASHES, id % GROUP);
    fillSlot(dictionary, inline.always(slotOf(dictionary, hash, wordAt(span, 0), wordAt(span, 1))), hash, id);
  }
}
