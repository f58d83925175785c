// Goes through a JSON object once, and decides from its keys, in whatever order, what kind of record it is.

import { byteAt, OPEN_BRACE, OPEN_BRACKET, QUOTE } from '../bytes';
import {
  FIELD_DEPENDENCY,
  FIELD_DEPENDENT,
  FIELD_ECOSYSTEM,
  FIELD_NAME,
  FIELD_PURL,
  FIELD_SPEC,
  FIELD_TAG,
  FIELD_TIME,
  FIELD_VERSION,
  NOTE_QUALIFIED,
  ROLE_DELETED,
  ROLE_DEPENDENCIES,
  ROLE_DEPRECATED,
  ROLE_DIST_TAGS,
  ROLE_DOC,
  ROLE_FIELD,
  ROLE_ID,
  ROLE_LAST_SEQ,
  ROLE_PACKAGES,
  ROLE_ROWS,
  ROLE_TIME,
  ROLE_TOMBSTONE,
  ROLE_VERSIONS,
  ROW_NOTES,
  ROW_SIZE,
  ROW_TRAITS,
  TRAIT_ODD_SPEC,
  TYPE_DOCUMENT,
  WANT_DETAILS,
  WANT_EDGES,
  WANT_VERSIONS,
} from '../layout';
import { addBits, hasSpan, spanStart } from '../rows/row';
import { added, addRow, setAdded, want } from './batch';
import {
  at,
  isContainer,
  isNull,
  keyPlace,
  moveTo,
  nextMember,
  readTruth,
  readValue,
  skipValue,
  TRUE,
  takeText,
} from './json-cursor';
import { readVersionList, readVersions, timesPromiseVersions } from './json-document';
import { detailOf, keyMeaning, rankOf, roleOf } from './json-keys';
import { isEmptyObject, listsPackages } from './json-lists';

export enum Shape {
  /** A deleted or design document, or the end of a feed. It lists no version. */
  Nothing = 0,
  /** CouchDB's wrapping of a `doc`, which has given its own rows. */
  Wrapper = 1,
  Document = 2,
  /** What `npm view` prints: one manifest, with a list of all versions. */
  View = 3,
  Edge = 4,
  /** A row or a manifest. One with no version is still a row, so that it is counted as a bad one. */
  Row = 5,
}

/** The bytes `_design/`. */
const DESIGN_ID: u64 = 0x2f6e67697365645f;
const RANKS_SIZE = 32;

/** What was found in an object. A place is where a value starts, or 0. It is followed by `found` and the ranks. */
@unmanaged
export class Survey {
  start: usize = 0;
  /** The index of the record's first row. `versions` and `doc` are long, so they add theirs as they are met. */
  first: u32 = 0;
  versions: usize = 0;
  tags: usize = 0;
  times: usize = 0;
  /** The key of a list of other packages. */
  nested: usize = 0;
  nestedEnd: usize = 0;
  hasDependencies: bool = false;
  /** Whether some list of dependencies is an object that is not empty. */
  isManifest: bool = false;
  hasDeprecated: bool = false;
  hasDoc: bool = false;
  hasNullDoc: bool = false;
  isDesign: bool = false;
  isDeleted: bool = false;
  isTombstone: bool = false;
}

const HEADER_SIZE = 48;
export const SURVEY_SIZE = HEADER_SIZE + ROW_SIZE + RANKS_SIZE;

/** A row of the fields that were found. */
export function foundOf(survey: Survey): usize {
  return changetype<usize>(survey) + HEADER_SIZE;
}

function rankPlace(found: usize, field: u32): usize {
  return found + ROW_SIZE + (field >> 3);
}

/** Keeps the value unless a better key has filled its field. Null is no value, except for a spec or a time. */
function readField(found: usize, meaning: u32, outer: u32): void {
  const field = detailOf(meaning);
  const isAbsent = isNull() && field !== FIELD_SPEC && field !== FIELD_TIME;
  const isString = readValue(outer);
  if (isAbsent || rankOf(meaning) < byteAt(rankPlace(found, field))) return;
  store<u8>(rankPlace(found, field), rankOf(meaning));
  takeText(found + field);
  if (field === FIELD_SPEC) store<u8>(found, isString ? 0 : TRAIT_ODD_SPEC, ROW_TRAITS);
  if (field >= <u32>FIELD_ECOSYSTEM && field < <u32>FIELD_TAG) addBits(found + ROW_NOTES, NOTE_QUALIFIED);
}

function surveyVersions(survey: Survey, outer: u32): void {
  setAdded(survey.first);
  survey.versions = at;
  const isView = byteAt(at) !== OPEN_BRACE;
  if (isView || want & WANT_DETAILS) addRow(TYPE_DOCUMENT, survey.start);
  if (isView) readVersionList(outer);
  else readVersions(outer);
}

/** For a member whose value only needs to be noted. */
function surveyOther(survey: Survey, role: u32, outer: u32): void {
  const value = byteAt(at);
  if (role === ROLE_DIST_TAGS) survey.tags = value === OPEN_BRACE ? at : 0;
  else if (role === ROLE_TIME) survey.times = at;
  else if (role === ROLE_DEPENDENCIES) survey.hasDependencies = true;
  else if (role === ROLE_DEPRECATED) survey.hasDeprecated = true;
  else if (role === ROLE_DOC) survey.hasNullDoc = isNull();
  else if (role === ROLE_LAST_SEQ || (role === ROLE_TOMBSTONE && load<u32>(at) === TRUE))
    survey.isTombstone = true;
  const isList = role === ROLE_DEPENDENCIES || role === ROLE_PACKAGES || role === ROLE_ROWS;
  const key = keyPlace;
  if (role === ROLE_DEPENDENCIES && value === OPEN_BRACE && !isEmptyObject(at)) survey.isManifest = true;
  if (isList && isContainer(value) && listsPackages(role, true, outer)) {
    survey.nested = key;
    survey.nestedEnd = at;
  }
  skipValue(outer);
}

/** Starts on the object at the cursor. */
export function beginSurvey(survey: Survey): void {
  for (let done = 0; done < SURVEY_SIZE; done += 16)
    v128.store(changetype<usize>(survey) + done, i8x16.splat(0));
  survey.start = at;
  survey.first = added;
}

/** Moves to the end of the object, which lies `outer` levels deep. Returns true if it stops at a `doc` on the way. */
export function surveyMembers(survey: Survey, outer: u32, inDoc: bool): bool {
  const found = foundOf(survey);
  for (let more = nextMember(at === survey.start); more; more = nextMember(false)) {
    const meaning = keyMeaning();
    const role = roleOf(meaning);
    const value = byteAt(at);
    if (role === ROLE_FIELD || (role === ROLE_TIME && value !== OPEN_BRACE)) {
      // With no field, `time` is known only as a document's.
      if (detailOf(meaning)) inline.always(readField(found, meaning, outer + 1));
      else skipValue(outer + 1);
    } else if (role === ROLE_ID && value === QUOTE) {
      if (load<u64>(at + 1) === DESIGN_ID) survey.isDesign = true;
      readField(found, meaning, outer + 1);
    } else if (
      role === ROLE_VERSIONS &&
      (value === OPEN_BRACE || value === OPEN_BRACKET || value === QUOTE)
    ) {
      surveyVersions(survey, outer + 1);
    } else if (role === ROLE_DOC && value === OPEN_BRACE && !inDoc && !survey.versions) {
      setAdded(survey.first);
      survey.hasDoc = true;
      return true;
    } else if (role === ROLE_DELETED) {
      if (readTruth(outer + 1)) survey.isDeleted = true;
    } else {
      surveyOther(survey, role, outer + 1);
    }
  }
  return false;
}

/** Where versions are wanted too, `name`, `version` and `range` alone are a package and what asked for it. */
function isEdge(found: usize): bool {
  const hasEnd = hasSpan(found + FIELD_DEPENDENT) || hasSpan(found + FIELD_DEPENDENCY);
  if (!(want & WANT_VERSIONS)) return hasEnd || hasSpan(found + FIELD_SPEC);
  return hasSpan(found + FIELD_SPEC) && (hasEnd || !hasSpan(found + FIELD_VERSION));
}

/** May move the cursor. */
export function shapeOf(survey: Survey, outer: u32): Shape {
  const found = foundOf(survey);
  const hasVersion = hasSpan(found + FIELD_VERSION) || hasSpan(found + FIELD_PURL);
  if (survey.isDeleted || survey.isDesign) return Shape.Nothing;
  if (survey.versions && byteAt(survey.versions) !== OPEN_BRACE) return Shape.View;
  if (survey.versions && !(hasVersion && isEmptyObject(survey.versions))) return Shape.Document;
  if (want & WANT_EDGES && !survey.hasDependencies && isEdge(found)) return Shape.Edge;
  if (hasVersion) return Shape.Row;
  if (survey.hasDoc) return Shape.Wrapper;
  if (survey.hasDependencies) return Shape.Row;
  if (survey.isTombstone || (survey.hasNullDoc && !spanStart(found + FIELD_NAME))) return Shape.Nothing;
  // A document may lack `versions` only if nothing else in it says that there are some.
  if (survey.times) moveTo(survey.times);
  if (survey.times) return timesPromiseVersions(outer + 1) ? Shape.Row : untagged(survey);
  return survey.tags ? untagged(survey) : Shape.Row;
}

/** For a record of no shape: whether a package was deleted, and not just one row about it. */
export function isDeletedPackage(survey: Survey): bool {
  const found = foundOf(survey);
  const isRow = hasSpan(found + FIELD_VERSION) || hasSpan(found + FIELD_PURL) || hasSpan(found + FIELD_SPEC);
  return !survey.isDesign && hasSpan(found + FIELD_NAME) && (survey.versions !== 0 || !isRow);
}

function untagged(survey: Survey): Shape {
  return !survey.tags || isEmptyObject(survey.tags) ? Shape.Document : Shape.Row;
}
