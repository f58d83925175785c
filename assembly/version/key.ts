// A key abbreviates a version in 32 bits:
//
//    31  30                                      0
//   ┌───┬───────────┬───────────┬───────────┬─────┐
//   │ P │   major   │   minor   │   patch   │ 0…0 │     P is set for a prerelease
//   └───┴───────────┴───────────┴───────────┴─────┘
//        └────────────── the code ────────────────┘
//
// Each number takes as many bits as its class needs:
//
//   below 8       0     and 3 bits
//   below 64      10    and 6 bits
//   below 4096    110   and 12 bits        years
//   below 2^25    1110  and 25 bits        dates such as 20240115
//   beyond        1111  and 5 bits for its length, then its bits after the leading one
//
// No class is a prefix of another, so codes sort as their triples do. A code that needs more than
// 31 bits is cut short. Hence a lower code means a lower version, and an equal code means an equal
// triple unless it was cut. Releases and prereleases lie in separate halves of the key space,
// because most ranges take one interval of releases and no prerelease.

export const PRERELEASE_BIT: u32 = 0x80000000;
export const CODE_MASK: u32 = 0x7fffffff;
/** No version has this key: the length field of the last class is never all ones. */
export const INVALID_KEY: u32 = 0xffffffff;
/** Every version's code is at most this. */
export const MAX_CODE: u32 = CODE_MASK - 1;
const CODE_BITS: u32 = 31;

function bitLength(value: u64): u32 {
  return 64 - <u32>clz(value);
}

function widthOf(value: u64): u32 {
  if (value < 8) return 4;
  if (value < 64) return 8;
  if (value < 4096) return 15;
  return value < 1 << 25 ? 29 : 8 + bitLength(value);
}

/** The number in its class, at the top of 64 bits. */
function classify(value: u64): u64 {
  if (value < 8) return value << 60;
  if (value < 64) return ((0b10 << 6) | value) << 56;
  if (value < 4096) return ((0b110 << 12) | value) << 49;
  if (value < 1 << 25) return ((0b1110 << 25) | value) << 35;
  const length = <u64>bitLength(value);
  return (((0b1111 << 5) | (length - 26)) << 55) | ((value << (65 - length)) >> 9);
}

export function codeOf(major: u64, minor: u64, patch: u64): u32 {
  const minorShift = widthOf(major);
  const patchShift = min<u32>(minorShift + widthOf(minor), 63);
  const bits = classify(major) | (classify(minor) >> minorShift) | (classify(patch) >> patchShift);
  return <u32>(bits >> (64 - CODE_BITS));
}

/** `codeOf` without a branch, for three numbers below 64: nearly every real version. */
export function smallCodeOf(major: u32, minor: u32, patch: u32): u32 {
  const wideMajor = <u32>(major > 7);
  const wideMinor = <u32>(minor > 7);
  const widePatch = <u32>(patch > 7);
  const majorShift = CODE_BITS - 4 - (wideMajor << 2);
  const minorShift = majorShift - 4 - (wideMinor << 2);
  const patchShift = minorShift - 4 - (widePatch << 2);
  return (
    ((major | (wideMajor << 7)) << majorShift) |
    ((minor | (wideMinor << 7)) << minorShift) |
    ((patch | (widePatch << 7)) << patchShift)
  );
}

/** Whether the triple's code is whole, so that no other triple has it. */
export function fitsCode(major: u64, minor: u64, patch: u64): bool {
  return widthOf(major) + widthOf(minor) + widthOf(patch) <= CODE_BITS;
}
