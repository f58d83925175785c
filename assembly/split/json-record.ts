// Turns one JSON value into rows. It may be a string, a row, an edge, a manifest, a package document,
// or CouchDB's wrapping of one; its keys, in whatever order, say which.

import { byteAt, CR, HYPHEN, LF, OPEN_BRACE, OPEN_BRACKET, QUOTE, wordAt, ZERO } from '../bytes';
import { findText } from '../dictionary';
import {
  FIELD_ANSWER,
  FIELD_NAME,
  FIELD_RECORD,
  FIELD_SPEC,
  FIELD_STATUS,
  FIELD_TARGET,
  FIELD_VERSION,
  ROLE_DELETED,
  ROLE_DEPENDENCIES,
  ROLE_DEPRECATED,
  ROLE_DIST_TAGS,
  ROLE_DOC,
  ROLE_DOCUMENT_MARK,
  ROLE_FIELD,
  ROLE_ID,
  ROLE_VERSIONS,
  ROW_CURRENT,
  ROW_DEPRECATED,
  ROW_FLAGS,
  ROW_IN_PACKUMENT,
  ROW_ODD_EDGES,
  ROW_ODD_SPEC,
  ROW_SIZE,
  ROW_TAG,
  ROW_VERBATIM,
  STOP_END,
  STOP_FULL,
  WANT_EDGES,
  WANT_RELEASES,
  WANT_VERSIONS,
} from '../layout';
import {
  capacity,
  clearRow,
  copySpan,
  flagsOf,
  halt,
  rowAt,
  setSpan,
  spanStart,
  splitNameAtVersion,
  stop,
  want,
} from './batch';
import {
  at,
  isContainer,
  keyPlace,
  moveTo,
  NULL,
  nextElement,
  nextMember,
  peek,
  readValue,
  skipValue,
  TRUE,
  textEnd,
  textStart,
} from './json-cursor';

/** A row of the fields found so far, for a record and for the `doc` inside it. */
const FOUND = memory.data(2 * ROW_SIZE, 16);

/** The keys that mean something, and what each means. */
let keys: usize = 0;
let meanings: usize = 0;

export let pending: u32 = 0;
/** How many records were of a kind that can hold edges. */
let carriers: u32 = 0;

export function configureKeys(dictionary: usize, newMeanings: usize): void {
  keys = dictionary;
  meanings = newMeanings;
}

export function beginRecords(): void {
  pending = 0;
  carriers = 0;
}

export function edgeCarriers(): u32 {
  return carriers;
}

function keyMeaning(): u32 {
  const id = findText(keys, textStart, textEnd);
  return id < 0 ? 0 : wordAt(meanings, id);
}

export function keyRole(): u32 {
  return keyMeaning() & 0xff;
}

/** When the batch is full this halts it, and gives a spare row that lies past its end. */
function addRow(flags: u32, place: usize): usize {
  const row = rowAt(pending);
  if (pending < capacity) pending++;
  else halt(STOP_FULL, place);
  inline.always(clearRow(row, flags, place));
  return row;
}

function takeText(span: usize): void {
  setSpan(span, textStart, textEnd);
}

/** Reads a value as JavaScript would take it for a condition. */
function readTruth(outer: u32): bool {
  const first = peek();
  const word = load<u32>(at);
  if (readValue(outer)) return textStart < textEnd;
  const digit = byteAt(first === HYPHEN ? textStart + 1 : textStart);
  return isContainer(first) || word === TRUE || digit - (ZERO + 1) < 9;
}

function readDependencies(outer: u32): void {
  const first = peek();
  if (first === OPEN_BRACE) {
    for (let more = nextMember(true); more; more = nextMember(false)) {
      const row = addRow(0, keyPlace);
      takeText(row + FIELD_TARGET);
      if (!readValue(outer + 1)) store<u32>(row, ROW_ODD_SPEC, ROW_FLAGS);
      takeText(row + FIELD_SPEC);
    }
    return;
  }
  // Packages from before npm settled the format have an array, a string or null here.
  const place = at;
  const holdsAny = first === OPEN_BRACKET ? nextElement(true) : readTruth(outer);
  moveTo(place);
  skipValue(outer);
  if (holdsAny) addRow(ROW_ODD_EDGES, place);
}

/** Adds the manifest's edges if they are wanted, and returns its flags. */
function readManifest(outer: u32): u32 {
  let flags: u32 = ROW_CURRENT;
  for (let more = nextMember(true); more; more = nextMember(false)) {
    const role = keyRole();
    if (role === ROLE_DEPRECATED) flags = readTruth(outer + 1) ? ROW_DEPRECATED : ROW_CURRENT;
    else if (role === ROLE_DEPENDENCIES && want === WANT_EDGES) readDependencies(outer + 1);
    else skipValue(outer + 1);
  }
  return flags;
}

function readVersions(outer: u32): void {
  for (let more = nextMember(true); more; more = nextMember(false)) {
    const first = pending;
    const start = textStart;
    const end = textEnd;
    const place = keyPlace;
    let flags: u32 = ROW_IN_PACKUMENT;
    if (want !== WANT_VERSIONS && peek() === OPEN_BRACE) flags |= readManifest(outer + 1);
    else skipValue(outer + 1);
    if (want !== WANT_EDGES) addRow(flags, place);
    for (let index = first; index < pending; index++) setSpan(rowAt(index) + FIELD_VERSION, start, end);
  }
}

/** `npm view --json` lists a package's versions as strings. */
function readVersionList(outer: u32): void {
  for (let more = nextElement(true); more; more = nextElement(false)) {
    peek();
    const row = addRow(0, at);
    readValue(outer + 1);
    takeText(row + FIELD_VERSION);
  }
}

function readDistTags(outer: u32): void {
  for (let more = nextMember(true); more; more = nextMember(false)) {
    const row = addRow(ROW_TAG, keyPlace);
    takeText(row + FIELD_TARGET);
    readValue(outer + 1);
    takeText(row + FIELD_VERSION);
  }
}

/** Keeps the value unless it is a null name or version, or a better key has filled its field. Returns the new ranks, four bits a field. */
function readField(found: usize, meaning: u32, ranks: u32, outer: u32): u32 {
  const field = (meaning >> 8) & 0xff;
  const rank = meaning >> 16;
  const shift = field >> 1;
  const isNull = load<u32>(at) === NULL && field !== FIELD_SPEC;
  const isString = readValue(outer);
  if (isNull || rank < ((ranks >> shift) & 0xf)) return ranks;
  takeText(found + field);
  if (field === FIELD_SPEC) store<u32>(found, isString ? 0 : ROW_ODD_SPEC, ROW_FLAGS);
  return (ranks & ~(0xf << shift)) | (rank << shift);
}

function fillRows(first: u32, found: usize, field: u32): void {
  for (let index = first; index < pending; index++) copySpan(rowAt(index) + field, found + field);
}

/**
 * While an edge is read, its dependent's name and version wait in the two fields that it has no use
 * for. Beside a `dependency`, plain `name` and `version` are the dependent's.
 */
function addEdge(found: usize, start: usize): void {
  const row = addRow(spanStart(found + FIELD_SPEC) ? flagsOf(found) : ROW_ODD_SPEC, start);
  const turned = spanStart(found + FIELD_TARGET) !== 0;
  copySpan(
    row + FIELD_NAME,
    found + (turned && !spanStart(found + FIELD_ANSWER) ? FIELD_NAME : FIELD_ANSWER),
  );
  copySpan(
    row + FIELD_VERSION,
    found + (turned && !spanStart(found + FIELD_STATUS) ? FIELD_VERSION : FIELD_STATUS),
  );
  copySpan(row + FIELD_TARGET, found + (turned ? FIELD_TARGET : FIELD_NAME));
  copySpan(row + FIELD_SPEC, found + FIELD_SPEC);
}

function readObject(outer: u32, inDoc: bool): void {
  const start = at;
  const first = pending;
  const found = inDoc ? FOUND + ROW_SIZE : FOUND;
  inline.always(clearRow(found, 0, 0));
  let ranks: u32 = 0;
  let tags: usize = 0;
  let hasVersions = false;
  let hasDependencies = false;
  let isDocument = false;
  let isDeleted = false;
  for (let more = nextMember(true); more; more = nextMember(false)) {
    const meaning = keyMeaning();
    const role = meaning & 0xff;
    const value = byteAt(at);
    if (role === ROLE_FIELD || (role === ROLE_ID && value === QUOTE)) {
      ranks = readField(found, meaning, ranks, outer + 1);
      if (role === ROLE_ID) isDocument = true;
    } else if (
      role === ROLE_VERSIONS &&
      (value === OPEN_BRACE || (value === OPEN_BRACKET && want !== WANT_EDGES))
    ) {
      pending = first;
      hasVersions = true;
      if (value === OPEN_BRACE) readVersions(outer + 1);
      else readVersionList(outer + 1);
    } else if (role === ROLE_DOC && value === OPEN_BRACE && !inDoc && !hasVersions) {
      pending = first;
      isDocument = true;
      readObject(outer + 1, true);
    } else if (role === ROLE_DELETED) {
      isDeleted = readTruth(outer + 1);
    } else {
      if (role === ROLE_DIST_TAGS) tags = value === OPEN_BRACE ? at : 0;
      if (role === ROLE_DEPENDENCIES) hasDependencies = true;
      if (role === ROLE_DOC || role === ROLE_VERSIONS || role === ROLE_DIST_TAGS) isDocument = true;
      if (role === ROLE_DOCUMENT_MARK && (!(meaning >> 8) || meaning >> 8 === value)) isDocument = true;
      skipValue(outer + 1);
    }
  }
  if (stop !== STOP_END) return;

  const end = at;
  const hasVersion = spanStart(found + FIELD_VERSION) !== 0;
  const isEdge =
    want === WANT_EDGES &&
    !hasDependencies &&
    (spanStart(found + FIELD_SPEC) | spanStart(found + FIELD_ANSWER) | spanStart(found + FIELD_TARGET)) !== 0;
  if (hasVersions || hasDependencies || isEdge || isDocument) carriers++;
  setSpan(found + FIELD_RECORD, start, end);
  if (isDeleted || (!hasVersions && (hasVersion || isEdge))) pending = first;
  if (isDeleted) return;

  if (hasVersions) {
    if (tags && want === WANT_RELEASES) {
      moveTo(tags);
      readDistTags(outer + 1);
    }
    fillRows(first, found, FIELD_NAME);
    fillRows(first, found, FIELD_RECORD);
  } else if (isEdge) {
    addEdge(found, start);
  } else if (hasVersion || hasDependencies || !isDocument) {
    // A row, or a manifest. One with no version is still a row, so that it is counted as a bad one.
    const isOneLine = !outer && byteAt(start + 1) !== LF && byteAt(start + 1) !== CR;
    moveTo(start);
    if (want === WANT_VERSIONS) addRow(isOneLine ? ROW_VERBATIM : 0, start);
    else if (want === WANT_RELEASES) addRow(readManifest(outer) & ROW_DEPRECATED, start);
    else if (hasDependencies) readManifest(outer);
    else if (!hasVersion) addRow(ROW_ODD_EDGES, start);
    fillRows(first, found, FIELD_NAME);
    fillRows(first, found, FIELD_VERSION);
    fillRows(first, found, FIELD_RECORD);
  }
  moveTo(end);
}

/** Reads the value at the cursor, which lies `outer` levels deep. */
export function readRecord(outer: u32): void {
  if (peek() === OPEN_BRACE) {
    readObject(outer, false);
    return;
  }
  const row = addRow(want === WANT_EDGES ? ROW_ODD_EDGES : 0, at);
  const isString = readValue(outer);
  takeText(row + FIELD_VERSION);
  if (isString) splitNameAtVersion(row);
}
