// Tells the titles and comments of a pasted page from lines that only look like them.

import { quoted } from '../source/errors.js';
import type { Lines } from './cells.js';
import type { Collection } from './collection.js';
import { isHeading } from './columns.js';
import { bareLine, entriesOf } from './list.js';
import { ecosystemIn } from './row.js';
import { listedVersions, mentionsVersion, startsAsVersions } from './versions.js';

/** The version of the page itself, as in `Report v1.2.0`. */
const OWN_VERSION =
  /(?:^version|\b(?:report|list|advisory|bulletin|feed|iocs?|indicators|packages|revision|edition|export|schema),?(?: version)?):? \(?v?\d+(?:\.\d+)+/gi;
const WORD_AND_REST = /^([A-Z][\w.-]*)(?::? [-–—] |: | )\(?(.*?)\)?\.?$/;
/** `Scope @loft`, `@loft packages:`; but `by @loft` is a person. */
const SCOPE =
  /(?<!\b(?:by|via|to|maintainer|author|user|account) )(?<![^\s(])(@[a-z][\w.-]*)(?:\/\*?)?(?![^\s:),])/i;

/** Whether a line has a version that may be a package's. */
export function mentionsRelease(text: string): boolean {
  return mentionsVersion(/^[A-Z]/.test(text) ? text.replace(OWN_VERSION, '') : text);
}

/** `Pen (all versions)`. Above the first entry, `Worm 2.0` is a title. */
function isCapitalisedEntry(text: string, isAmongEntries: boolean): boolean {
  const [, word, rest] = WORD_AND_REST.exec(text) ?? [];
  if (word === undefined || isHeading(word)) return false;
  if (/^(?:all|any|every)(?: versions?| releases?|$)/i.test(rest))
    return !/^(?:affect|see|show|view)/i.test(word);
  return isAmongEntries && /^v?\d+\.\d+(?:(?:,| and|,? or|) v?\d+\.\d+)*$/.test(rest);
}

/** A title starts with a capital or ends in a colon, unless it is the first. One with a bullet is no name and versions. */
export function mayBeEntry(text: string, isAmongEntries: boolean, hasBullet: boolean): boolean {
  if (/^[a-z](?!\S*:\/\/).*[^:]$/.test(text))
    return isAmongEntries || hasBullet || /^[^\s,;|]+[,;|\t]\S/.test(text);
  return (
    isCapitalisedEntry(text, isAmongEntries) ||
    (hasBullet && startsAsVersions(text.slice(text.indexOf(' ') + 1)))
  );
}

/** A word that would be a package's name but for its capital. */
export function isCapitalisedName(text: string): boolean {
  return /^[A-Z][a-z]+$/.test(text) && !isHeading(text) && ecosystemIn(text) === 'unknown';
}

/** Warns if the title names a scope, and the next entry has none. */
export function passOverTitle(text: string, lines: Lines, found: Collection): void {
  const scope = /^@\S+$|:$|\b(?:scope|namespace|org|packages)/i.test(text)
    ? SCOPE.exec(text)?.[1]
    : undefined;
  const next = scope === undefined ? undefined : lines.peek(mentionsVersion);
  if (next === undefined || /(?<![\w.-])@[a-z]/.test(next)) found.passOver(text);
  else
    found.warnOfUnread(
      found.fault(`${scope} may be the scope of the names below; write each as ${scope}/name`),
    );
}

/** One `#` makes a comment, even of an entry. More make a Markdown heading, and a page may give each entry one. */
export function passOverComment(line: string, lines: Lines, found: Collection): void {
  const heading = /^\s*#{2,6} (.*)/.exec(line)?.[1];
  if (heading === undefined) {
    found.passOver(line);
    return;
  }
  const text = bareLine(heading);
  const isEntry =
    mentionsRelease(text) &&
    (entriesOf(text) !== undefined || listedVersions(WORD_AND_REST.exec(text)?.[2] ?? '') !== undefined);
  if (isEntry)
    found.warnOfUnread(
      found.fault(`the heading ${quoted(text)} may be an entry; if it is, take away its # signs`),
    );
  else passOverTitle(text, lines, found);
}
