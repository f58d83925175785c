// Reads the parts of a package document. The rows get their name later, since it may come last.

import { byteAt, OPEN_BRACE, OPEN_BRACKET } from '../bytes';
import {
  FIELD_FAULT,
  FIELD_TAG,
  FIELD_TIME,
  FIELD_VERSION,
  NOTE_IN_PACKUMENT,
  ROLE_UNPUBLISHED,
  ROW_TRAITS,
  STOP_END,
  TRAIT_DEPRECATED,
  TRAIT_DESCRIBED,
  TRAIT_HAS_EDGES,
  TYPE_BAD_EDGES,
  TYPE_TAG,
  TYPE_TIME,
  TYPE_VERSION,
  WANT_DETAILS,
  WANT_EDGES,
  WANT_VERSIONS,
} from '../layout';
import { copySpan, flagsOf, hasSpan, setSpan, spanEnd, spanStart, typeOf } from '../rows/row';
import { parseVersion } from '../version/parse';
import { added, addRow, rowAt, stop, want } from './batch';
import {
  at,
  isNull,
  keyPlace,
  moveTo,
  nextElement,
  nextMember,
  peek,
  readTruth,
  readValue,
  skipManifests,
  skipValue,
  takeText,
  textEnd,
  textStart,
} from './json-cursor';
import { detailOf, isKeyOf, keyMeaning, rankOf, roleOf } from './json-keys';
import { readManifest } from './json-manifest';

/** Gives a version to the rows from `first` on. */
export function fillVersion(first: u32, start: usize, end: usize): void {
  for (let index = first; index < added; index++) {
    const row = rowAt(index);
    setSpan(row + (typeOf(row) < <u32>TYPE_BAD_EDGES ? FIELD_VERSION : FIELD_FAULT), start, end);
  }
}

export function readVersions(outer: u32): void {
  const flags = flagsOf(TYPE_VERSION, 0, 0, NOTE_IN_PACKUMENT);
  for (let more = nextMember(true); more; more = nextMember(false)) {
    const start = textStart;
    const end = textEnd;
    const row = want & WANT_VERSIONS ? inline.always(addRow(flags, keyPlace)) : 0;
    if (row) setSpan(row + FIELD_VERSION, start, end);
    if (byteAt(at) !== OPEN_BRACE) {
      skipValue(outer + 1);
    } else if (want & (WANT_DETAILS | WANT_EDGES)) {
      const first = added;
      const traits = readManifest(outer + 1, false);
      if (row) store<u8>(row, traits, ROW_TRAITS);
      inline.always(fillVersion(first, start, end));
    } else {
      skipManifests(outer + 1);
    }
  }
}

/** The spans of a listed object's version and time, each followed by the rank of its key. */
const LISTED = memory.data(32, 8);
const LISTED_TIME: usize = 16;
const LISTED_RANK: usize = 8;

/** Moves past an object such as `{"number": …, "published_at": …}`, and returns whether it has a version. */
function surveyListed(outer: u32): bool {
  memory.fill(LISTED, 0, 32);
  for (let more = nextMember(true); more; more = nextMember(false)) {
    const meaning = keyMeaning();
    const isTime = detailOf(meaning) === FIELD_TIME;
    const span = isKeyOf(meaning, FIELD_VERSION) ? LISTED : isTime ? LISTED + LISTED_TIME : 0;
    if (!span || isNull() || rankOf(meaning) < byteAt(span + LISTED_RANK)) {
      skipValue(outer + 1);
      continue;
    }
    store<u8>(span + LISTED_RANK, rankOf(meaning));
    readValue(outer + 1);
    takeText(span);
  }
  return hasSpan(LISTED);
}

/** An object with no version is still a row, so that it is counted as a bad one. */
function readListedObject(outer: u32): void {
  const start = at;
  const first = added;
  if (!surveyListed(outer)) setSpan(LISTED, start, at);
  const row = want & WANT_VERSIONS ? addRow(TYPE_VERSION, start) : 0;
  if (row) copySpan(row + FIELD_TIME, LISTED + LISTED_TIME);
  if (stop === STOP_END && want & (WANT_DETAILS | WANT_EDGES)) {
    moveTo(start);
    const traits = readManifest(outer, true);
    // As a row does, it says nothing of what it is silent on.
    const said =
      (added > first + 1 ? TRAIT_HAS_EDGES : 0) |
      (traits & TRAIT_DEPRECATED ? TRAIT_DESCRIBED | TRAIT_DEPRECATED : 0);
    if (row) store<u8>(row, traits & said, ROW_TRAITS);
  }
  fillVersion(first, spanStart(LISTED), spanEnd(LISTED));
}

function readListedVersion(outer: u32): void {
  if (peek() === OPEN_BRACE) {
    readListedObject(outer);
  } else if (want & WANT_VERSIONS) {
    const row = addRow(TYPE_VERSION, at);
    readValue(outer);
    takeText(row + FIELD_VERSION);
  } else {
    skipValue(outer);
  }
}

/** `npm view --json` lists a package's versions as strings, and gives an only one bare. Libraries.io lists objects. */
export function readVersionList(outer: u32): void {
  if (byteAt(at) !== OPEN_BRACKET) readListedVersion(outer);
  else for (let more = nextElement(true); more; more = nextElement(false)) readListedVersion(outer + 1);
}

export function readDistTags(outer: u32): void {
  for (let more = nextMember(true); more; more = nextMember(false)) {
    const row = addRow(TYPE_TAG, keyPlace);
    takeText(row + FIELD_TAG);
    readValue(outer + 1);
    takeText(row + FIELD_VERSION);
  }
}

/** `time` also has `created`, `modified` and `unpublished`. */
export function readTimes(outer: u32): void {
  for (let more = nextMember(true); more; more = nextMember(false)) {
    if (!parseVersion(textStart, textEnd, true)) {
      skipValue(outer + 1);
      continue;
    }
    const row = addRow(TYPE_TIME, keyPlace);
    takeText(row + FIELD_VERSION);
    const hasTime = !isNull();
    readValue(outer + 1);
    if (hasTime) takeText(row + FIELD_TIME);
  }
}

/** Whether the `time` at the cursor says that the package was unpublished. */
export function timesSayUnpublished(outer: u32): bool {
  for (let more = nextMember(true); more; more = nextMember(false)) {
    if (roleOf(keyMeaning()) === ROLE_UNPUBLISHED) return readTruth(outer + 1);
    skipValue(outer + 1);
  }
  return false;
}

/** Whether the `time` at the cursor shows versions that the document should list. */
export function timesPromiseVersions(outer: u32): bool {
  let hasVersion = false;
  for (let more = nextMember(true); more; more = nextMember(false)) {
    if (roleOf(keyMeaning()) === ROLE_UNPUBLISHED) return false;
    if (parseVersion(textStart, textEnd, true)) hasVersion = true;
    skipValue(outer + 1);
  }
  return hasVersion;
}
