// Reads a manifest: whether it is deprecated, and its lists of dependencies.

import { byteAt, COLON, COMMA, OPEN_BRACE, OPEN_BRACKET, QUOTE } from '../bytes';
import {
  FIELD_DEPENDENCY,
  FIELD_NAME,
  FIELD_OPTIONAL,
  FIELD_SPEC,
  KIND_OPTIONAL,
  KIND_OPTIONAL_PEER,
  KIND_OVERRIDDEN,
  KIND_PEER,
  KIND_PROD,
  ROLE_DEPENDENCIES,
  ROLE_DEPRECATED,
  ROLE_PEER_META,
  ROW_TRAITS,
  STOP_END,
  TRAIT_DEPRECATED,
  TRAIT_DESCRIBED,
  TRAIT_HAS_EDGES,
  TRAIT_ODD_SPEC,
  TYPE_BAD_EDGES,
  TYPE_EDGE,
  WANT_DETAILS,
  WANT_EDGES,
} from '../layout';
import { flagsOf, hasSpan, mayAskFor, setSpan } from '../rows/row';
import {
  added,
  addFault,
  addRow,
  kinds,
  passOver,
  rowAt,
  setAdded,
  sought,
  soughtEnd,
  stop,
  want,
} from './batch';
import { changeKind, fileEdges, isEdgeOfKind } from './edges-by-name';
import { plainStringEnd } from './json-blocks';
import {
  at,
  keyPlace,
  moveTo,
  nextElement,
  nextMember,
  peek,
  readTruth,
  readValue,
  skipValue,
  takeText,
} from './json-cursor';
import { detailOf, isKeyOf, keyMeaning, rankOf, roleOf } from './json-keys';

/** The bytes `":"`. */
const STRING_VALUE: u32 = QUOTE | (COLON << 8) | (QUOTE << 16);
const PEER_NAME = memory.data(8, 8);

function readSpec(row: usize, outer: u32): void {
  store<u8>(row, readValue(outer) ? 0 : TRAIT_ODD_SPEC, ROW_TRAITS);
  takeText(row + FIELD_SPEC);
}

/** deps.dev lists requirements as `{"Name": …, "Requirement": …}`. False if the array is no such list. */
function readRequirements(flags: u32, outer: u32): bool {
  for (let more = nextElement(true); more; more = nextElement(false)) {
    if (peek() !== OPEN_BRACE) return false;
    const row = addRow(flags, at);
    for (let inner = nextMember(true); inner; inner = nextMember(false)) {
      const meaning = keyMeaning();
      if (isKeyOf(meaning, FIELD_SPEC)) {
        readSpec(row, outer + 2);
      } else if (
        byteAt(at) === QUOTE &&
        (isKeyOf(meaning, FIELD_NAME) || isKeyOf(meaning, FIELD_DEPENDENCY))
      ) {
        readValue(outer + 2);
        takeText(row + FIELD_DEPENDENCY);
      } else {
        skipValue(outer + 2);
      }
    }
    if (!hasSpan(row + FIELD_DEPENDENCY) || !hasSpan(row + FIELD_SPEC)) return false;
  }
  return true;
}

/**
 * Reads members for as long as they are `"name":"spec"`, with no space between and no escape. The
 * cursor is at the brace if `first`, and otherwise after a member. Returns whether it is still at the brace.
 */
function readPlainEdges(kind: u32, first: bool): bool {
  const flags = flagsOf(TYPE_EDGE, kind, 0, 0);
  // An optional edge may override one that is sought, so none of those is passed over.
  const name = kind === KIND_OPTIONAL ? 0 : sought;
  const nameEnd = soughtEnd;
  let place = at;
  let passed: u32 = 0;
  for (let lead = first ? OPEN_BRACE : COMMA; <u32>load<u16>(place) === (lead | (QUOTE << 8)); lead = COMMA) {
    const keyEnd = inline.always(plainStringEnd(place + 2));
    if ((load<u32>(keyEnd) & 0xffffff) !== STRING_VALUE) break;
    const specEnd = inline.always(plainStringEnd(keyEnd + 3));
    if (byteAt(specEnd) !== QUOTE) break;
    if (!name || inline.always(mayAskFor(name, nameEnd, place + 2, keyEnd, keyEnd + 3))) {
      const row = inline.always(addRow(flags, place + 1));
      setSpan(row + FIELD_DEPENDENCY, place + 2, keyEnd);
      setSpan(row + FIELD_SPEC, keyEnd + 3, specEnd);
    } else {
      passed++;
    }
    place = specEnd + 1;
  }
  const isAtBrace = first && place === at;
  moveTo(place);
  passOver(passed);
  return isAtBrace;
}

function readDependencies(kind: u32, outer: u32): void {
  const flags = flagsOf(TYPE_EDGE, kind, 0, 0);
  const place = at;
  if (byteAt(place) === OPEN_BRACE) {
    while (nextMember(inline.always(readPlainEdges(kind, at === place)))) {
      const row = addRow(flags, keyPlace);
      takeText(row + FIELD_DEPENDENCY);
      readSpec(row, outer + 1);
    }
    return;
  }
  // Packages from before npm settled the format have an array of names, a string or null here.
  const first = added;
  if (byteAt(place) === OPEN_BRACKET ? readRequirements(flags, outer) : !readTruth(outer)) return;
  setAdded(first);
  moveTo(place);
  skipValue(outer);
  addFault(TYPE_BAD_EDGES, place);
}

function markOverridden(first: u32): void {
  fileEdges(first, KIND_PROD);
  for (let index = first; index < added; index++) {
    const row = rowAt(index);
    if (isEdgeOfKind(row, KIND_OPTIONAL)) changeKind(first, row + FIELD_DEPENDENCY, KIND_OVERRIDDEN);
  }
  if (kinds & (1 << KIND_OVERRIDDEN)) return;
  let kept = first;
  for (let index = first; index < added; index++) {
    if (!isEdgeOfKind(rowAt(index), KIND_OVERRIDDEN)) memory.copy(rowAt(kept++), rowAt(index), 64);
  }
  setAdded(kept);
}

/** The cursor is at `peerDependenciesMeta`. */
function markOptionalPeers(first: u32, outer: u32): void {
  fileEdges(first, KIND_PEER);
  for (let more = nextMember(true); more; more = nextMember(false)) {
    takeText(PEER_NAME);
    if (byteAt(at) !== OPEN_BRACE) {
      skipValue(outer + 1);
      continue;
    }
    for (let inner = nextMember(true); inner; inner = nextMember(false)) {
      const isKey = isKeyOf(keyMeaning(), FIELD_OPTIONAL);
      if (readTruth(outer + 2) && isKey) changeKind(first, PEER_NAME, KIND_OPTIONAL_PEER);
    }
  }
}

/** Adds the edges that are wanted of the manifest at the cursor, and returns its traits. A row may spell its lists as a table's columns. */
export function readManifest(outer: u32, isRow: bool): u32 {
  const first = added;
  const wanted = want & WANT_EDGES ? kinds : 0;
  let traits: u32 = TRAIT_DESCRIBED | (wanted ? TRAIT_HAS_EDGES : 0);
  let hasOptional = false;
  let peerMeta: usize = 0;
  for (let more = nextMember(true); more; more = nextMember(false)) {
    const meaning = keyMeaning();
    const role = roleOf(meaning);
    if (role === ROLE_DEPENDENCIES && (isRow || !rankOf(meaning)) && (wanted >> detailOf(meaning)) & 1) {
      if (detailOf(meaning) === KIND_OPTIONAL) hasOptional = true;
      readDependencies(detailOf(meaning), outer + 1);
    } else if (role === ROLE_DEPRECATED) {
      traits = readTruth(outer + 1) ? traits | TRAIT_DEPRECATED : traits & ~TRAIT_DEPRECATED;
    } else {
      if (role === ROLE_PEER_META && byteAt(at) === OPEN_BRACE) peerMeta = at;
      skipValue(outer + 1);
    }
  }
  if (stop !== STOP_END) return traits;
  if (hasOptional) markOverridden(first);
  if (peerMeta && wanted && want & WANT_DETAILS) {
    const end = at;
    moveTo(peerMeta);
    markOptionalPeers(first, outer + 1);
    moveTo(end);
  }
  return traits;
}
