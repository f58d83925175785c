// The versions of an advisory as people write them, turned into ranges.

import { compareVersions, isVersion } from '../kernel/version.js';
import { withoutMarkup } from './markup.js';

/** Long lists of versions are spread over several ranges, each well within the length limit. */
const ALTERNATIVES_PER_RANGE = 100;

const WHOLE_VERSION = /^(?:==?|@)?[vV]?(\d+\.\d+\.\d+(?:-[\w-]+(?:\.[\w-]+)*)?(?:\+[\w.-]+)?)\.?$/;
const SEPARATORS = /[\s,;|/&()[\]{}"'、，•·]+/;
const FILLER = /^(?:and|or|==?|)$/i;
const EVERY_VERSION = /^[[(]?(?:[*x]|(?:all|any|every)(?: (?:versions?|releases?))?)[\])]?$/i;
/** `[1.0.0, 2.0.0)` and `(,2.0.0)` are intervals as Maven writes them, and no lists. */
const INTERVAL = /\[[^[\]()]*\)|\([^[\]()]*\]|[[(] ?,|, ?[\])]/;

const PADDED_DATE = /^(?:0\d\.\d\d|\d\d\.0\d)\.20\d\d$/;
const VERSION_OR_SPAN = /^ ?v?\d+\.\d+\.\d+(?: - v?\d+\.\d+\.\d+)? ?$/;

const REMARK = /\((?=[^()]*[a-z])[^()]*\)| (?:[-–—] (?!v?\d|[x*]$)|#|\/\/).*/gi;
/** A remark with a version in it, or with one of these words, may change which versions are meant. */
const MEANINGFUL =
  /\d\.[\dx]+(?![\d.]* ?(?:[kmb]|million|billion)\b)|\b(?:later|earlier|above|below|before|after|prior|up|newer|older|higher|lower|greater|less|onwards?|since|until|through|previous|subsequent|all|any|not|except|latest)\b/i;

const NAMES_A_FIX = /\d.*(?:->|→|=> |\b(?:fixed|patched|upgrade|update)\b).*\d\.\d/i;

/** Whether a text has something in it that looks like a version or a range. A dotted date does not. */
export function mentionsVersion(text: string): boolean {
  return /\d\.\d+\.\d|\d\.[x*](?!\w)|(?:[<>^~@]|[<>]= ?)v?\d|(?:^|[@,;|\t])[ "]?\*"?(?:$|[,;|\t])/.test(
    text.replace(/\b\d\d?\.\d\d?\.20\d\d\b/g, ''),
  );
}

/** Whether a text begins as a version or a range does. `02-echo` and `2025-09-08` do not. */
export function startsAsVersions(text: string): boolean {
  return /^[[(]? ?(?:[<>=^~≤≥@]+ ?v?\d|v?\d+(?:\.[\dx*]|$))/i.test(text) || EVERY_VERSION.test(text);
}

/** Whether a cell beside the range's holds versions too, and not a count or a word for none. */
export function holdsVersions(cell: string): boolean {
  return mentionsVersion(cell) || (startsAsVersions(cell) && !/^(?:\d+|x)$/i.test(cell));
}

export function joinAlternatives(alternatives: readonly string[]): string[] {
  const ranges: string[] = [];
  for (let first = 0; first < alternatives.length; first += ALTERNATIVES_PER_RANGE) {
    ranges.push(alternatives.slice(first, first + ALTERNATIVES_PER_RANGE).join('||'));
  }
  return ranges;
}

/** Undefined unless the text is nothing but whole versions. No version could equal two, so they are alternatives. */
export function listedVersions(text: string): string[] | undefined {
  const versions: string[] = [];
  for (const word of text.split(SEPARATORS)) {
    const version = WHOLE_VERSION.exec(word)?.[1];
    if (version !== undefined) versions.push(version);
    else if (!FILLER.test(word)) return undefined;
  }
  return versions.length > 0 && !INTERVAL.test(text) ? versions : undefined;
}

function refuseTightHyphen(text: string): void {
  const [both, low, high] = /(?<![\w.=-])v?(\d+\.\d+\.\d+)-v?(\d+\.\d+\.\d+)(?![\w.-])/.exec(text) ?? [];
  if (
    both === undefined ||
    !isVersion(low, true) ||
    !isVersion(high, true) ||
    compareVersions(low, high) >= 0
  )
    return;
  throw new SyntaxError(`${both} could be a span or one prerelease; write ${low} - ${high}, or =${both}`);
}

function refuseOpenEnd(text: string): void {
  const [, version, later] =
    /^v?(\d[\w.+-]*),? \(?(?:(?:and|or|&) (?:all |any )?)?(?:(later|newer|above|higher|greater|up|onwards?)|earlier|older|below|lower|prior)(?: versions?)?\)?\.?$/i.exec(
      text,
    ) ?? [];
  if (version === undefined) return;
  throw new SyntaxError(
    `write ${later ? '>=' : '<='}${version} for that version and all ${later ? 'later' : 'earlier'} ones`,
  );
}

/** Throws a SyntaxError where there are two readings. What it does not know it leaves for the compiler to refuse. */
export function rangesOf(cell: string): string[] {
  refuseTightHyphen(cell);
  if (PADDED_DATE.test(cell))
    throw new SyntaxError(`${cell} looks like a version that a spreadsheet took for a date`);
  const text = withoutMarkup(cell);
  if (EVERY_VERSION.test(text)) return ['*'];
  refuseOpenEnd(text);
  if (NAMES_A_FIX.test(text)) {
    throw new SyntaxError(`${JSON.stringify(cell)} names a fix as well; keep only the versions that are bad`);
  }
  const bare = text.replace(REMARK, (remark) => (MEANINGFUL.test(remark) ? remark : ' ')).trim() || text;
  const versions = listedVersions(bare);
  if (versions !== undefined) return joinAlternatives(versions);
  const range = bare
    .replace(/^\(([^(),]*)\)$/, '$1')
    .replace(/(?<=\d)(?: (?:to|through|thru) | ?[–—] ?)(?=v?\d)/gi, ' - ')
    .replaceAll('≤', '<=')
    .replaceAll('≥', '>=');
  const parts = range.split(/[,;]/);
  return parts.every((part) => VERSION_OR_SPAN.test(part)) ? joinAlternatives(parts) : [range];
}
