// Splits JSON into records: values one after another, the elements of an array, or the `rows` or
// `results` of a CouchDB envelope. All that it carries from one call to the next is its context.

import { CLOSE_BRACKET, COMMA, countLines, OPEN_BRACE, OPEN_BRACKET, setWord } from '../bytes';
import {
  AFTER_ELEMENT,
  AT_FIRST_ELEMENT,
  AT_NEXT_ELEMENT,
  AT_TOP,
  FAULT_CUT_OFF,
  FAULT_ENVELOPE_ERROR,
  FAULT_SYNTAX,
  IN_ENVELOPE,
  ROLE_ERROR,
  ROLE_ROWS,
  STOP_END,
  STOP_FULL,
} from '../layout';
import { capacity, endBatch, halt, stop } from './batch';
import { at, beginJson, fail, keyPlace, moveTo, nextMember, peek, skipValue } from './json-cursor';
import { beginRecords, keyRole, pending, readRecord } from './json-record';

const BYTE_ORDER_MARK: u32 = 0xbfbbef;

let context: u32 = AT_TOP;

export function jsonContext(): u32 {
  return context;
}

/** Moves into the envelope's array of records. False if the object has none. */
function enterEnvelope(): bool {
  for (let more = nextMember(true); more; more = nextMember(false)) {
    if (keyRole() === ROLE_ROWS && peek() === OPEN_BRACKET) {
      moveTo(at + 1);
      return true;
    }
    skipValue(1);
  }
  return false;
}

/** CouchDB closes a reply that failed halfway as valid JSON, with an `error` after the rows. */
function leaveEnvelope(): void {
  while (nextMember(false)) {
    if (keyRole() === ROLE_ERROR) halt(FAULT_ENVELOPE_ERROR, keyPlace);
    skipValue(1);
  }
}

function stepAtTop(first: u32, envelopes: bool, end: usize): u32 {
  const start = at;
  if (first === OPEN_BRACKET) {
    moveTo(start + 1);
    return AT_FIRST_ELEMENT;
  }
  // Files joined by `cat` keep their byte-order marks.
  if (first === (BYTE_ORDER_MARK & 0xff) && start + 3 > end) halt(FAULT_CUT_OFF, end);
  if ((load<u32>(start) & 0xffffff) === BYTE_ORDER_MARK) {
    moveTo(start + 3);
    return AT_TOP;
  }
  if (envelopes && first === OPEN_BRACE && enterEnvelope()) return AT_FIRST_ELEMENT | IN_ENVELOPE;
  moveTo(start);
  readRecord(0);
  return AT_TOP;
}

function stepInArray(first: u32): u32 {
  const envelope = context & IN_ENVELOPE;
  const position = context - envelope;
  if (first === CLOSE_BRACKET && position !== AT_NEXT_ELEMENT) {
    moveTo(at + 1);
    if (envelope) leaveEnvelope();
    return AT_TOP;
  }
  if (position !== AFTER_ELEMENT) {
    readRecord(envelope ? 2 : 1);
    return AFTER_ELEMENT | envelope;
  }
  if (first !== COMMA) fail(FAULT_SYNTAX, at);
  moveTo(at + 1);
  return AT_NEXT_ELEMENT | envelope;
}

/** Splits whole records from `start` on. The bytes after `end` are zero. */
export function splitJson(start: usize, end: usize, startContext: u32, envelopes: bool): u32 {
  beginJson(start, end);
  beginRecords();
  context = startContext;
  let count: u32 = 0;
  let consumed = start;
  while (stop === STOP_END) {
    const first = peek();
    consumed = at;
    if (at >= end) break;
    // Stopping at half full leaves room for most documents, which would otherwise be read twice.
    if (count > capacity >> 1) halt(STOP_FULL, at);
    const next = context === AT_TOP ? stepAtTop(first, envelopes, end) : stepInArray(first);
    if (stop !== STOP_END) break;
    context = next;
    count = pending;
  }
  return endBatch(count, consumed, countLines(start, consumed));
}

/**
 * Lists the members of an object that is known to be whole: where each starts, where its value
 * starts and where it ends. Writes no more than `room` of them, and returns how many there are.
 */
export function listMembers(start: usize, end: usize, members: usize, room: u32): u32 {
  beginJson(start, end);
  let count: u32 = 0;
  for (let more = nextMember(true); more; more = nextMember(false), count++) {
    const key = keyPlace;
    const value = at;
    skipValue(0);
    if (count >= room) continue;
    setWord(members, 3 * count, key);
    setWord(members, 3 * count + 1, value);
    setWord(members, 3 * count + 2, at);
  }
  return count;
}
