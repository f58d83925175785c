// Sorts the texts that a builder has met into the registry's three lists: names, specs and versions.

import type { Dictionary } from '../../kernel/dictionary.js';
import type { Texts } from '../../kernel/rows.js';
import { Mark, sortDictionary } from '../../kernel/sort.js';
import { isDigit } from '../../range/characters.js';
import { makeKey } from '../intervals.js';
import { VersionFlag } from '../layout.js';
import type { Allocate } from './arrays.js';
import { sortIdsByBytes } from './byte-order.js';

const DOT = 0x2e;
const ZERO = 0x30;
const WORD = 4;

export interface SortedTexts {
  readonly count: number;
  /** For the builder's number of a text, its place in the list. */
  readonly placeOf: Uint32Array;
  readonly starts: Uint32Array;
  readonly bytes: Uint8Array;
}

export interface SortedVersions extends SortedTexts {
  readonly keys: Float64Array;
  readonly flags: Uint8Array;
  /** For each rank, the lowest one of the same precedence. */
  readonly levels: Uint32Array;
}

/** The numbers of the texts that are used. */
function listUsed(used: Uint8Array, texts: number): Uint32Array {
  const ids = new Uint32Array(texts);
  let count = 0;
  for (let id = 0; id < texts; id++) if (used[id]) ids[count++] = id;
  return ids.subarray(0, count);
}

function gather(texts: Texts, ids: Uint32Array, allocate: Allocate): SortedTexts {
  const { spans } = texts;
  const placeOf = allocate(Uint32Array, spans.length / 2);
  const starts = allocate(Uint32Array, ids.length + 1);
  for (let place = 0; place < ids.length; place++) {
    const id = ids[place];
    starts[place + 1] = starts[place] + spans[2 * id + 1] - spans[2 * id];
    placeOf[id] = place;
  }
  // Whole words are copied. What a text writes past its end, the next one writes over.
  const size = starts[ids.length];
  const bytes = allocate(Uint8Array, size + WORD);
  const [from, to] = [new DataView(texts.bytes.buffer), new DataView(bytes.buffer)];
  for (let place = 0; place < ids.length; place++) {
    let at = spans[2 * ids[place]];
    for (let out = starts[place], end = starts[place + 1]; out < end; out += WORD, at += WORD)
      to.setInt32(out, from.getInt32(at, true), true);
  }
  return { count: ids.length, placeOf, starts, bytes: bytes.subarray(0, size) };
}

/** `used` says which of the texts to take. */
export function sortByBytes(dictionary: Dictionary, used: Uint8Array, allocate: Allocate): SortedTexts {
  const texts = dictionary.peek();
  const ids = listUsed(used, dictionary.size);
  sortIdsByBytes(texts, ids);
  return gather(texts, ids, allocate);
}

/** The key of the version, valid in loose mode, that lies from `start` up to `end`. */
function keyAt(bytes: Uint8Array, start: number, end: number, isRelease: boolean): number {
  let at = start;
  while (!isDigit(bytes[at])) at++;
  let major = 0;
  let minor = 0;
  let patch = 0;
  for (; bytes[at] !== DOT; at++) major = 10 * major + bytes[at] - ZERO;
  for (at++; bytes[at] !== DOT; at++) minor = 10 * minor + bytes[at] - ZERO;
  // In loose mode `1.2.34.5` is `1.2.3-4.5`: a digit that a dot follows starts the prerelease.
  for (at++; at < end && isDigit(bytes[at]) && (at + 1 === end || bytes[at + 1] !== DOT); at++)
    patch = 10 * patch + bytes[at] - ZERO;
  return makeKey(major, minor, patch, isRelease);
}

/** By precedence, with equals and the invalid ones in the order of their bytes, so that arrival plays no part. */
export function sortByPrecedence(
  dictionary: Dictionary,
  used: Uint8Array,
  allocate: Allocate,
): SortedVersions {
  const { order, marks, isStrict } = sortDictionary(dictionary);
  const texts = dictionary.peek();
  const ids = listUsed(used, dictionary.size);
  const levels = allocate(Uint32Array, ids.length);
  const flags = allocate(Uint8Array, ids.length);
  const invalid = used.slice(0, dictionary.size);
  let valid = 0;
  for (let place = 0, level = 0; place < order.length; place++) {
    if (!(marks[place] & Mark.same)) level = valid;
    if (!used[order[place]]) continue;
    invalid[order[place]] = 0;
    levels[valid] = level;
    flags[valid] = marks[place] & Mark.prerelease ? VersionFlag.prerelease : 0;
    ids[valid++] = order[place];
  }
  for (let end = valid; end > 0; end = levels[end - 1])
    if (end - levels[end - 1] > 1) sortIdsByBytes(texts, ids.subarray(levels[end - 1], end));
  ids.set(listUsed(invalid, invalid.length), valid);
  sortIdsByBytes(texts, ids.subarray(valid));
  for (let rank = valid; rank < ids.length; rank++) levels[rank] = rank;
  for (let rank = 0; rank < ids.length; rank++) if (!isStrict(ids[rank])) flags[rank] |= VersionFlag.odd;

  const sorted = gather(texts, ids, allocate);
  const { bytes, starts } = sorted;
  const keys = allocate(Float64Array, valid);
  for (let rank = 0; rank < valid; rank++)
    keys[rank] = keyAt(bytes, starts[rank], starts[rank + 1], !(flags[rank] & VersionFlag.prerelease));
  return { ...sorted, keys, flags, levels };
}
