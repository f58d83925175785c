// Turns one JSON value into rows, once json-survey.ts has said what it is.

import { byteAt, CR, LF, OPEN_BRACE } from '../bytes';
import {
  BATCH_CARRIERS,
  BATCH_MANIFESTS,
  FIELD_DEPENDENCY,
  FIELD_DEPENDENCY_SCOPE,
  FIELD_DEPENDENT,
  FIELD_DEPENDENT_VERSION,
  FIELD_ECOSYSTEM,
  FIELD_FAULT,
  FIELD_NAME,
  FIELD_PURL,
  FIELD_RECORD,
  FIELD_SCOPE,
  FIELD_SPEC,
  FIELD_TIME,
  FIELD_VERSION,
  NOTE_QUALIFIED,
  NOTE_VERBATIM,
  NOTE_VIEW,
  ROW_NOTES,
  ROW_PLACE,
  ROW_TRAITS,
  STOP_END,
  TRAIT_DEPRECATED,
  TRAIT_DESCRIBED,
  TRAIT_GONE,
  TRAIT_HAS_EDGES,
  TRAIT_HAS_TAGS,
  TRAIT_ODD_SPEC,
  TYPE_BAD_EDGES,
  TYPE_BAD_NESTING,
  TYPE_DOCUMENT,
  TYPE_EDGE,
  TYPE_VERSION,
  WANT_DETAILS,
  WANT_EDGES,
  WANT_TIMES,
  WANT_VERSIONS,
} from '../layout';
import {
  addBits,
  copySpan,
  flagsOf,
  hasNote,
  hasSpan,
  isOddLabel,
  labelOf,
  qualify,
  sameSpans,
  setSpan,
  spanEnd,
  spanStart,
  splitNameAtVersion,
} from '../rows/row';
import { added, addFault, addRow, countIn, noteIrregular, rowAt, setAdded, stop, want } from './batch';
import { at, moveTo, peek, readValue, takeText } from './json-cursor';
import { fillVersion, readDistTags, readTimes, timesSayUnpublished } from './json-document';
import { readManifest } from './json-manifest';
import {
  beginSurvey,
  foundOf,
  isDeletedPackage,
  Shape,
  SURVEY_SIZE,
  Survey,
  shapeOf,
  surveyMembers,
} from './json-survey';

/** One for a record, and one for the `doc` inside it. */
const SURVEYS = memory.data(2 * SURVEY_SIZE, 16);

function copyQualifiers(row: usize, found: usize): void {
  if (!hasNote(found, NOTE_QUALIFIED)) return;
  memory.copy(row + FIELD_ECOSYSTEM, found + FIELD_ECOSYSTEM, 64);
  addBits(row + ROW_NOTES, NOTE_QUALIFIED);
}

/** Beside a `dependency`, plain `name` and `version` are the dependent's. */
function addEdge(survey: Survey): void {
  const found = foundOf(survey);
  const traits = hasSpan(found + FIELD_SPEC) ? byteAt(found + ROW_TRAITS) : <u32>TRAIT_ODD_SPEC;
  const row = addRow(flagsOf(TYPE_EDGE, 0, traits, 0), survey.start);
  const turned = hasSpan(found + FIELD_DEPENDENCY);
  const name = turned && !hasSpan(found + FIELD_DEPENDENT) ? FIELD_NAME : FIELD_DEPENDENT;
  const version =
    turned && !hasSpan(found + FIELD_DEPENDENT_VERSION) ? FIELD_VERSION : FIELD_DEPENDENT_VERSION;
  copySpan(row + FIELD_NAME, found + name);
  copySpan(row + FIELD_VERSION, found + version);
  copySpan(row + FIELD_DEPENDENCY, found + (turned ? FIELD_DEPENDENCY : FIELD_NAME));
  copySpan(row + FIELD_SPEC, found + FIELD_SPEC);
  if (!turned) {
    copySpan(found + FIELD_DEPENDENCY_SCOPE, found + FIELD_SCOPE);
    setSpan(found + FIELD_SCOPE, 0, 0);
  }
  copySpan(row + FIELD_TIME, found + FIELD_TIME);
  copyQualifiers(row, found);
}

/** Adds the record's own version, and its edges. */
function addManifest(survey: Survey, notes: u32, outer: u32): void {
  const found = foundOf(survey);
  const first = added;
  const row = want & WANT_VERSIONS ? addRow(flagsOf(TYPE_VERSION, 0, 0, notes), survey.start) : 0;
  let traits: u32 = 0;
  if ((want & WANT_EDGES && survey.hasDependencies) || (want & WANT_DETAILS && survey.hasDeprecated)) {
    moveTo(survey.start);
    traits = readManifest(outer, true);
  }
  // A row that is silent on these says nothing against another source that is not.
  if (!survey.hasDependencies) traits &= ~TRAIT_HAS_EDGES;
  if (!(traits & TRAIT_DEPRECATED)) traits &= ~TRAIT_DESCRIBED;
  if (row) store<u8>(row, traits, ROW_TRAITS);
  if (row) copySpan(row + FIELD_TIME, found + FIELD_TIME);
  inline.always(fillVersion(first, spanStart(found + FIELD_VERSION), spanEnd(found + FIELD_VERSION)));
}

function addPlainRow(survey: Survey, outer: u32): void {
  const found = foundOf(survey);
  const start = survey.start;
  const isOneLine = !outer && byteAt(start + 1) !== LF && byteAt(start + 1) !== CR;
  inline.always(addManifest(survey, isOneLine ? NOTE_VERBATIM : 0, outer));
  if (want & WANT_VERSIONS) {
    if (survey.nested)
      setSpan(addFault(TYPE_BAD_NESTING, survey.nested) + FIELD_FAULT, survey.nested, survey.nestedEnd);
  } else if (!survey.hasDependencies && !hasSpan(found + FIELD_VERSION) && !hasSpan(found + FIELD_PURL)) {
    setSpan(addFault(TYPE_BAD_EDGES, start) + FIELD_FAULT, 0, 0);
  }
  // A package.json has a `type` and may have a `scope`, with other meanings.
  if (survey.isManifest) countIn(BATCH_MANIFESTS);
  else for (let index = survey.first; index < added; index++) copyQualifiers(rowAt(index), found);
}

/** The list has given all versions, and most likely the manifest's own among them. */
function finishView(survey: Survey, outer: u32): void {
  const document = rowAt(survey.first);
  const version = foundOf(survey) + FIELD_VERSION;
  qualify(document);
  if (!hasSpan(version) && !survey.hasDependencies) {
    // With no manifest, a key such as `platform` means what it does in a row.
    for (let index = survey.first; index < added; index++) copyQualifiers(rowAt(index), foundOf(survey));
    return;
  }
  addBits(document + ROW_NOTES, NOTE_VIEW);
  for (let index = survey.first + 1; index < added; index++) {
    if (!sameSpans(rowAt(index) + FIELD_VERSION, version)) continue;
    if (!(want & WANT_DETAILS)) return;
    memory.copy(rowAt(index), rowAt(added - 1), ROW_PLACE + 4);
    setAdded(added - 1);
    break;
  }
  if (hasSpan(version) || !(want & WANT_VERSIONS)) addManifest(survey, 0, outer);
}

function finishDocument(survey: Survey, outer: u32): void {
  if (want & WANT_DETAILS) addDetails(survey, outer);
  if (survey.times && want & WANT_TIMES) {
    moveTo(survey.times);
    readTimes(outer + 1);
  }
}

function addDetails(survey: Survey, outer: u32): void {
  if (!survey.versions) addRow(TYPE_DOCUMENT, survey.start);
  const listsNone = added === survey.first + 1;
  if (listsNone && survey.times) {
    moveTo(survey.times);
    if (timesSayUnpublished(outer + 1)) addBits(rowAt(survey.first) + ROW_TRAITS, TRAIT_GONE);
  }
  if (survey.tags) {
    addBits(rowAt(survey.first) + ROW_TRAITS, TRAIT_HAS_TAGS);
    moveTo(survey.tags);
    readDistTags(outer + 1);
  }
}

function readObject(outer: u32, inDoc: bool): void {
  const survey = changetype<Survey>(inDoc ? SURVEYS + SURVEY_SIZE : SURVEYS);
  inline.always(beginSurvey(survey));
  while (surveyMembers(survey, outer, inDoc)) readObject(outer + 1, true);
  if (stop !== STOP_END) return;
  const end = at;
  const shape = inline.always(shapeOf(survey, outer));
  if (shape !== Shape.Row || survey.hasDependencies) countIn(BATCH_CARRIERS);
  if (shape === Shape.Nothing || shape >= Shape.Edge || (shape === Shape.Document && !survey.versions)) {
    setAdded(survey.first);
  }
  const found = foundOf(survey);
  const isIrregular = want & WANT_DETAILS || shape === Shape.View || hasNote(found, NOTE_QUALIFIED);
  if (isIrregular || inline.always(isOddLabel(labelOf(found))) || isOddLabel(found + FIELD_DEPENDENT))
    noteIrregular();
  if (shape === Shape.Nothing && want & WANT_DETAILS && isDeletedPackage(survey))
    addRow(flagsOf(TYPE_DOCUMENT, 0, TRAIT_GONE, 0), survey.start);
  if (shape === Shape.Row) addPlainRow(survey, outer);
  if (shape === Shape.Edge) addEdge(survey);
  if (shape === Shape.View) finishView(survey, outer);
  if (shape === Shape.View || shape === Shape.Document) finishDocument(survey, outer);
  if (shape !== Shape.Wrapper && shape !== Shape.Edge) {
    for (let index = survey.first; index < added; index++) {
      copySpan(rowAt(index) + FIELD_NAME, found + FIELD_NAME);
      setSpan(rowAt(index) + FIELD_RECORD, survey.start, end);
    }
  }
  moveTo(end);
}

/** Reads the value at the cursor, which lies `outer` levels deep. */
export function readRecord(outer: u32): void {
  if (peek() === OPEN_BRACE) {
    readObject(outer, false);
    return;
  }
  const row = addRow(want & WANT_VERSIONS ? TYPE_VERSION : TYPE_BAD_EDGES, at);
  const isString = readValue(outer);
  noteIrregular();
  takeText(row + (want & WANT_VERSIONS ? FIELD_VERSION : FIELD_FAULT));
  if (isString) splitNameAtVersion(row);
}
