// Finds the end of a JSON object or array, 64 bytes at a time, without reading what is in it.

import {
  BACKSLASH,
  byteAt,
  CASE_BIT,
  CLOSE_BRACE,
  COLON,
  COMMA,
  CR,
  LF,
  maskOf64,
  OPEN_BRACE,
  OPEN_BRACKET,
  QUOTE,
  SPACE,
  splat,
  TAB,
} from '../bytes';
import { FAULT_CONTROL, FAULT_CUT_OFF, FAULT_DEPTH, FAULT_UNFINISHED, MAX_JSON_DEPTH } from '../layout';
import { halt } from './batch';

const EVEN_BITS: u64 = 0x5555555555555555;

export function isJsonSpace(byte: u32): bool {
  return byte === SPACE || byte === LF || byte === CR || byte === TAB;
}

function placesOf(a: v128, b: v128, c: v128, d: v128, wanted: v128): u64 {
  return inline.always(
    maskOf64(i8x16.eq(a, wanted), i8x16.eq(b, wanted), i8x16.eq(c, wanted), i8x16.eq(d, wanted)),
  );
}

// The backslashes that escape something: in each run the first, the third and so on. Adding a run's
// first bit to it carries through the run and clears it, which tells the runs that start on an even
// bit from the others.
//
//   bit           0 1 2 3 4 5 6 7
//   bytes         \ \ \ " x \ \ "
//   even starts   1 0 0 0 0 0 0 0
//   even runs     1 1 1 0 0 0 0 0      what the addition cleared
//   escaping      1 0 1 0 0 1 0 0      even bits of even runs, odd bits of the rest
function escapingOf(backslashes: u64): u64 {
  const evenStarts = backslashes & ~(backslashes << 1) & EVEN_BITS;
  const evenRuns = backslashes & ~(backslashes + evenStarts);
  return backslashes & (evenRuns ^ ~EVEN_BITS);
}

// Each bit becomes the parity of the quotes up to it.
//
//   bytes     { " a } " : 1 }
//   quotes    0 1 0 0 1 0 0 0
//   inside    0 1 1 1 0 0 0 0      so the first } is text and the second is not
function insideOf(quotes: u64): u64 {
  let parity = quotes ^ (quotes << 1);
  parity ^= parity << 2;
  parity ^= parity << 4;
  parity ^= parity << 8;
  parity ^= parity << 16;
  return parity ^ (parity << 32);
}

/** A brace that starts a line where no value is due is the next document: this one was cut short. */
function startsNextDocument(lineBreak: usize): bool {
  if (byteAt(lineBreak + 1) !== OPEN_BRACE) return false;
  let at = lineBreak;
  while (isJsonSpace(byteAt(at))) at--;
  return byteAt(at) !== COMMA && byteAt(at) !== COLON && byteAt(at) !== OPEN_BRACKET;
}

/** Checks a block's control characters, up to `end`. Only whitespace outside strings may be one. */
function checkControls(block: usize, end: usize, inside: u64): bool {
  const highest = splat(SPACE - 1);
  for (let part = block; part < end; part += 16) {
    for (let left = i8x16.bitmask(i8x16.le_u(v128.load(part), highest)); left; left &= left - 1) {
      const at = part + ctz(left);
      if (at >= end) break;
      const fault =
        (inside >> (at - block)) & 1 || !isJsonSpace(byteAt(at))
          ? FAULT_CONTROL
          : startsNextDocument(at) && byteAt(at) !== TAB
            ? FAULT_UNFINISHED
            : 0;
      if (fault) {
        halt(fault, at);
        return false;
      }
    }
  }
  return true;
}

/**
 * The end of the object or array at `start`, which lies `outer` levels deep, or 0 after a halt.
 * The bytes after `end` are zero.
 */
export function skipContainer(start: usize, end: usize, outer: u32): usize {
  const maxDepth = <u64>(MAX_JSON_DEPTH - outer);
  const quote = splat(QUOTE);
  const backslash = splat(BACKSLASH);
  const open = splat(OPEN_BRACE);
  const close = splat(CLOSE_BRACE);
  const caseBit = splat(CASE_BIT);
  let depth: u64 = 0;
  // Carried from block to block: whether its first byte is escaped, and all ones inside a string.
  let escapedFirst: u64 = 0;
  let inString: u64 = 0;
  for (let block = start; block < end; block += 64) {
    let a = v128.load(block);
    let b = v128.load(block, 16);
    let c = v128.load(block, 32);
    let d = v128.load(block, 48);
    const escaping = inline.always(escapingOf(placesOf(a, b, c, d, backslash) & ~escapedFirst));
    const quotes = inline.always(placesOf(a, b, c, d, quote)) & ~((escaping << 1) | escapedFirst);
    const inside = inline.always(insideOf(quotes)) ^ inString;
    escapedFirst = escaping >> 63;
    inString = <u64>(<i64>inside >> 63);
    const hasControl = v128.any_true(
      i8x16.sub_sat_u(caseBit, i8x16.min_u(i8x16.min_u(a, b), i8x16.min_u(c, d))),
    );

    a = v128.or(a, caseBit);
    b = v128.or(b, caseBit);
    c = v128.or(c, caseBit);
    d = v128.or(d, caseBit);
    const opens = inline.always(placesOf(a, b, c, d, open)) & ~inside;
    const closes = inline.always(placesOf(a, b, c, d, close)) & ~inside;

    // Unless the block could take the depth to zero or past the limit, counting is enough.
    let stop: usize = 0;
    if (popcnt(closes) < depth && depth + popcnt(opens) <= maxDepth) {
      depth += popcnt(opens) - popcnt(closes);
    } else {
      for (let left = opens | closes; left; left &= left - 1) {
        depth += (((opens >> ctz(left)) & 1) << 1) - 1;
        if (depth - 1 < maxDepth) continue;
        stop = block + <usize>ctz(left) + 1;
        break;
      }
    }
    if (hasControl && !checkControls(block, stop ? stop : min(block + 64, end), inside)) return 0;
    if (!stop) continue;
    if (!depth) return stop;
    halt(FAULT_DEPTH, stop - 1);
    return 0;
  }
  halt(FAULT_CUT_OFF, end);
  return 0;
}
