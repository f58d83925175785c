// Questions about one version. They go to the smallest kernel, and leave nothing in it.

import { EQUAL, GREATER, LESS } from './generated/layout.js';
import { type Exports, WASM_BASE64 } from './generated/single.js';
import { Instance } from './kernel.js';
import { MEBIBYTE } from './limits.js';
import { countWords, type PlainRange, writeRange } from './packed-range.js';
import type { Pointer } from './pointer.js';
import { isSemVerObject, type VersionLike } from './semver-objects.js';
import { MAX_BYTES_PER_UNIT, MAX_VERSION_LENGTH, readText, writeText } from './text.js';

const VERSION_ROOM = MAX_VERSION_LENGTH * MAX_BYTES_PER_UNIT;
/** A memory never shrinks, so packed ranges beyond this size get one that is freed with them. */
const MAX_SHARED_WORDS = MEBIBYTE;

let shared: Instance<Exports> | undefined;
const owned = new WeakMap<Uint32Array, Instance<Exports>>();

function sharedKernel(): Instance<Exports> {
  shared ??= new Instance(WASM_BASE64);
  return shared;
}

function kernelFor(packed: Uint32Array): Instance<Exports> {
  if (packed.length <= MAX_SHARED_WORDS) return sharedKernel();
  const kernel = owned.get(packed) ?? new Instance(WASM_BASE64, packed.byteLength);
  owned.set(packed, kernel);
  return kernel;
}

/** The text of a version. What cannot be one becomes the empty text, which is not one either. */
export function candidateText(version: unknown): string {
  const text = typeof version === 'string' ? version : isSemVerObject(version) ? version.version : '';
  return text.length <= MAX_VERSION_LENGTH ? text : '';
}

function roomForVersions(kernel: Instance<Exports>, more = 0): Pointer {
  return kernel.temporary.reserve(2 * VERSION_ROOM + more);
}

export function isVersion(version: VersionLike, loose: boolean): boolean {
  const text = candidateText(version);
  const kernel = sharedKernel();
  const start = roomForVersions(kernel);
  return kernel.wasm.parseVersion(start, writeText(kernel.bytes, start, text), loose) === 1;
}

/** Whether the text is a valid version in its plain spelling, as nearly all are. */
export function isPlainVersion(text: string): boolean {
  const kernel = sharedKernel();
  const start = roomForVersions(kernel);
  return kernel.wasm.isPlainVersion(start, writeText(kernel.bytes, start, candidateText(text))) === 1;
}

export interface VersionParts {
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  /** As it was written. Empty for a release. */
  readonly prerelease: string;
}

export function partsOf(version: string, loose: boolean): VersionParts | undefined {
  const kernel = sharedKernel();
  const start = roomForVersions(kernel);
  const { wasm, bytes } = kernel;
  const end = writeText(bytes, start, candidateText(version));
  if (wasm.parseVersion(start, end, loose) === 0) return undefined;
  const [from, to] = [wasm.parsedPrerelease(), wasm.parsedPrereleaseEnd()];
  const isAscii = end - start === version.length;
  return {
    major: wasm.parsedNumber(0),
    minor: wasm.parsedNumber(1),
    patch: wasm.parsedNumber(2),
    prerelease: isAscii ? version.slice(from - start, to - start) : readText(bytes, from, to),
  };
}

export function testVersion(version: VersionLike, packed: Uint32Array, loose: boolean): boolean {
  // Reading an object may run its owner's code, which may call this again, so that comes first.
  const text = candidateText(version);
  const kernel = kernelFor(packed);
  const range = kernel.loadRanges(packed);
  const start = roomForVersions(kernel);
  return kernel.wasm.satisfies(start, writeText(kernel.bytes, start, text), loose, range) === 1;
}

/** The same for a range that is asked about once, and so is written straight into the kernel. */
export function testVersionOnce(
  version: VersionLike,
  range: PlainRange,
  includePrerelease: boolean,
  loose: boolean,
): boolean {
  const text = candidateText(version);
  const words = countWords(range);
  const kernel = words <= MAX_SHARED_WORDS ? sharedKernel() : new Instance<Exports>(WASM_BASE64);
  const start = roomForVersions(kernel, words * Uint32Array.BYTES_PER_ELEMENT);
  const packed = start + 2 * VERSION_ROOM;
  writeRange(kernel.words, packed >>> 2, range, includePrerelease);
  return kernel.wasm.satisfies(start, writeText(kernel.bytes, start, text), loose, packed) === 1;
}

/** The same for the UTF-8 of a version that is valid in loose mode. */
export function testVersionBytes(version: Uint8Array, packed: Uint32Array): boolean {
  const kernel = kernelFor(packed);
  const range = kernel.loadRanges(packed);
  const start = kernel.temporary.reserve(version.length);
  const { bytes } = kernel;
  // `set` is slow for a few bytes of shared memory.
  for (let at = 0; at < version.length; at++) bytes[start + at] = version[at];
  return kernel.wasm.satisfies(start, start + version.length, true, range) === 1;
}

/** A byte for each of `count` ranges that lie end to end: 1 if the version satisfies it. */
export function testVersionOnEach(
  version: VersionLike,
  packed: Uint32Array,
  count: number,
  loose: boolean,
): Uint8Array {
  const text = candidateText(version);
  const kernel = kernelFor(packed);
  const ranges = kernel.loadRanges(packed);
  const start = roomForVersions(kernel, count);
  const end = writeText(kernel.bytes, start, text);
  kernel.wasm.satisfiesEach(start, end, loose, ranges, count, end);
  return kernel.bytes.slice(end, end + count);
}

/** Which end of the order is wanted. */
export type Extreme = 'max' | 'min';

export function directionOf(extreme: Extreme): number {
  return extreme === 'max' ? GREATER : LESS;
}

/** The precedence of two versions, or undefined if either is invalid. */
export function tryCompare(a: VersionLike, b: VersionLike, loose: boolean): -1 | 0 | 1 | undefined {
  // Reading an object may run its owner's code, which may call this again, so both are read first.
  const first = candidateText(a);
  const second = candidateText(b);
  const kernel = sharedKernel();
  const start = roomForVersions(kernel);
  const middle = writeText(kernel.bytes, start, first);
  const end = writeText(kernel.bytes, middle, second);
  const outcome = kernel.wasm.compareTexts(start, middle, middle, end, loose);
  return outcome === LESS ? -1 : outcome === GREATER ? 1 : outcome === EQUAL ? 0 : undefined;
}

/** The precedence of two versions that are valid in loose mode. */
export function compareVersions(a: string, b: string): -1 | 0 | 1 {
  return tryCompare(a, b, true) ?? 0;
}

/** Whether `version` takes the place of the best so far. Among equals the first stays. */
export function beats(version: string, best: string, extreme: Extreme): boolean {
  return compareVersions(version, best) === (extreme === 'max' ? 1 : -1);
}
