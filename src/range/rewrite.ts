// Rewrites one alternative until it is words between single spaces. `semver` takes these steps on
// text and in this order, and its answers on odd spellings follow from that, so we do too.

import {
  CARET,
  codeAt,
  GREATER_THAN,
  isWhitespace,
  LESS_THAN,
  PLUS,
  SPACE,
  skipBuild,
  skipOperator,
  skipPrefix,
  TILDE,
} from './characters.js';
import { formatVersion } from './comparator.js';
import type { Edit, EditedText } from './edited-text.js';
import { lowestPrerelease, type Settings } from './options.js';
import { ceilingOf, floorOf, precisionOf, readPartial } from './partial.js';

function cut(start: number, end: number): Edit {
  return { start, end, text: '' };
}

function collapseWhitespace(text: string): Edit[] {
  const edits: Edit[] = [];
  for (let at = 0; at < text.length; at++) {
    if (!isWhitespace(text.charCodeAt(at))) continue;
    const start = at;
    while (isWhitespace(codeAt(text, at))) at++;
    if (start === 0 || at === text.length) edits.push(cut(start, at));
    else if (at - start > 1 || text.charCodeAt(start) !== SPACE) edits.push({ start, end: at, text: ' ' });
  }
  return edits;
}

/** Build metadata goes wherever it stands, and may leave two spaces side by side. */
function removeBuilds(text: string): Edit[] {
  const edits: Edit[] = [];
  for (let plus = text.indexOf('+'); plus >= 0; plus = text.indexOf('+', plus + 1)) {
    const end = skipBuild(text, plus);
    if (end > plus) edits.push(cut(plus, end));
  }
  return edits;
}

/** `1.2 - 2.3.4` becomes `>=1.2.0 <=2.3.4`. A whole version keeps its spelling, prefix and all. */
function expandHyphenRange(text: string, settings: Settings): Edit[] {
  const { loose, includePrerelease } = settings;
  const hyphen = text.indexOf(' - ');
  if (hyphen < 0) return [];
  const fromStart = text.charCodeAt(0) === SPACE ? 1 : 0;
  const toStart = hyphen + ' - '.length;
  const toEnd = text.endsWith(' ') ? text.length - 1 : text.length;
  const from = readPartial(text, skipPrefix(text, fromStart), loose);
  const to = readPartial(text, skipPrefix(text, toStart), loose);
  if (from?.end !== hyphen || to?.end !== toEnd) return [];

  const lowest = lowestPrerelease(settings);
  let lower = '';
  if (precisionOf(from) === 3)
    lower = `>=${text.slice(fromStart, hyphen)}${lowest && !from.prerelease ? '-0' : ''}`;
  else if (precisionOf(from) > 0) lower = `>=${formatVersion(floorOf(from, lowest))}`;

  let upper = '';
  if (precisionOf(to) === 3 && to.prerelease) upper = `<=${formatVersion(to)}`;
  else if (precisionOf(to) === 3 && !includePrerelease) upper = `<=${text.slice(toStart, toEnd)}`;
  else if (precisionOf(to) > 0) upper = `<${formatVersion(ceilingOf(to, precisionOf(to), '0'))}`;

  return [
    { start: 0, end: toStart, text: lower && upper ? `${lower} ` : lower },
    { start: toStart, end: text.length, text: upper },
  ];
}

/** Where a version that starts here ends: read loosely if it is whole, and otherwise strictly. */
function skipVersion(text: string, start: number): number {
  const version = readPartial(text, start, true, false);
  if (version === undefined || precisionOf(version) === 3) return version?.end ?? start;
  return readPartial(text, start, false)?.end ?? start;
}

/**
 * `>= 1.2` becomes `>=1.2`. Each version loses one space at most: the one after the first operator
 * of all that leads up to it. So `== 1.2` keeps its space, and so does `v 1.2`.
 */
function joinOperators(text: string): Edit[] {
  const edits: Edit[] = [];
  for (let start = 0; start < text.length; ) {
    const code = text.charCodeAt(start);
    const version = skipPrefix(text, code === LESS_THAN || code === GREATER_THAN ? start + 1 : start);
    const end = skipVersion(text, version);
    const gap = skipOperator(text, code === SPACE ? start + 1 : start);
    if (end > version && text.charCodeAt(gap) === SPACE) edits.push(cut(gap, gap + 1));
    start = Math.max(end, start + 1);
  }
  return edits;
}

/** `^ 1` becomes `^1`; `~ 1` and `~> 1` become `~1`. */
function joinTildesAndCarets(text: string): Edit[] {
  const edits: Edit[] = [];
  for (let space = text.indexOf(' ', 1); space >= 0; space = text.indexOf(' ', space + 1)) {
    const before = text.charCodeAt(space - 1);
    if (before === CARET || before === TILDE) edits.push(cut(space, space + 1));
    else if (before === GREATER_THAN && text[space - 2] === '~') edits.push(cut(space - 1, space + 1));
  }
  return edits;
}

export function rewrite(edited: EditedText, settings: Settings): void {
  edited.apply(collapseWhitespace(edited.text));
  edited.apply(removeBuilds(edited.text));
  if (!edited.text.includes(' ')) return;
  edited.apply(expandHyphenRange(edited.text, settings));
  edited.apply(joinOperators(edited.text));
  edited.apply(joinTildesAndCarets(edited.text));
}

/** The characters after which a step may take out a space, or read it as part of a hyphen range. */
const BEFORE_LOOSE_SPACE = ' -<>=^~';

/** Whether a step could change the text, which has no space at either end. For most ranges none can. */
export function needsRewriting(text: string): boolean {
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === PLUS) return true;
    if (code === SPACE ? BEFORE_LOOSE_SPACE.includes(text[at - 1]) : isWhitespace(code)) return true;
  }
  return false;
}
