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
  TYPE_BAD_EDGES,
  TYPE_TAG,
  TYPE_TIME,
  TYPE_VERSION,
  WANT_DETAILS,
  WANT_EDGES,
  WANT_VERSIONS,
} from '../layout';
import { flagsOf, setSpan, typeOf } from '../rows/row';
import { parseVersion } from '../version/parse';
import { added, addRow, rowAt, want } from './batch';
import {
  at,
  isNull,
  keyPlace,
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
import { keyMeaning, roleOf } from './json-keys';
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

function readListedVersion(outer: u32): void {
  peek();
  const row = addRow(TYPE_VERSION, at);
  readValue(outer);
  takeText(row + FIELD_VERSION);
}

/** `npm view --json` lists a package's versions as strings, and gives an only one bare. */
export function readVersionList(outer: u32): void {
  if (!(want & WANT_VERSIONS)) skipValue(outer);
  else if (byteAt(at) !== OPEN_BRACKET) readListedVersion(outer);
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
