// The versions of an entry as people write them:
//
//   versions  =  "all"  |  whole versions and spans, however separated or bracketed  |  a range
//
// Whatever follows them, or stands among them in round brackets, is a remark.

import { compareVersions, isVersion } from '../kernel/version.js';

/** Long lists of versions are spread over several ranges, each well within the length limit. */
const ALTERNATIVES_PER_RANGE = 100;

const WHOLE = String.raw`\d+\.\d+\.\d+(?:-[\w-]+(?:\.[\w-]+)*)?(?:\+[\w.-]+)?`;
const ITEM = new RegExp(
  String.raw`(?:==? ?|@)?[vV]?(${WHOLE})(?: - v?(${WHOLE}))?\.?|(?:and|or)\b|[\s,;|/&()[\]{}"'、，•·]`,
  'giy',
);
const EVERY_VERSION = /^[[(]?(?:[*x]|(?:all|any|every)(?: (?:versions?|releases?))?)[\])]?$/i;
/** `[1.0.0, 2.0.0)` and `(,2.0.0)` are intervals as Maven writes them, and no lists. */
const INTERVAL = /\[[^[\]()]*\)|\([^[\]()]*\]|[[(] ?,|, ?[\])]/;
const PADDED_DATE = /^(?:0\d\.\d\d|\d\d\.0\d)\.20\d\d$/;

/** From the first word that is no part of a version or a range, or a sign that sets a remark off. */
const REMARK =
  /(?:[\s,;]+(?:[-–—:] ?)?(?=(?:(?:and|or) )?(?!(?:and|or|x)\b|v\d)\p{L})|\s+(?=#|\/\/|->|[→←]|\p{Extended_Pictographic})).*/isu;
const BRACKETED_REMARK = /\((?=[^()]*\p{L}{2})(?!v?\d+\.\d+\.)[^()]*\)/gu;

function joinAlternatives(alternatives: readonly string[]): string[] {
  const ranges: string[] = [];
  for (let first = 0; first < alternatives.length; first += ALTERNATIVES_PER_RANGE)
    ranges.push(alternatives.slice(first, first + ALTERNATIVES_PER_RANGE).join('||'));
  return ranges;
}

/** Whether a text begins as versions do. A count, a date, an IP address and `@1st/name` do not. */
export function startsAsVersions(text: string): boolean {
  const start = /^[[("' ]*(?:(?:[<>=^~≤≥@]+ ?)v?\d|v?\d+\.(?:\d+\.[\dx*]|[x*](?!\w)))/i;
  return (
    (start.test(text) && !/^(?:\d+\.){3}\d|^@[\w.~-]+\/(?!v?\d+\.\d)/.test(text)) ||
    (EVERY_VERSION.test(text) && !/^(?:x|any)$/i.test(text))
  );
}

/** Undefined unless the text is nothing but whole versions and spans. No version could equal two, so they are alternatives. */
function listItems(text: string): string[] | undefined {
  const matches = [...text.matchAll(ITEM)];
  const isWhole = matches.reduce((length, [match]) => length + match.length, 0) === text.length;
  const items = matches.flatMap(([, low, high]) => (high ? `${low} - ${high}` : (low ?? [])));
  // Two items with nothing between them are one word that is no version.
  const touch = matches.some((match, index) => match[1] && matches[index + 1]?.[1]);
  return isWhole && items.length > 0 && !touch && !INTERVAL.test(text) ? items : undefined;
}

function refuseTwoReadings(text: string): void {
  if (PADDED_DATE.test(text))
    throw new SyntaxError(`${text} looks like a version that a spreadsheet took for a date`);
  const [both, low, high] = /(?<![\w.=-])v?(\d+\.\d+\.\d+)-v?(\d+\.\d+\.\d+)(?![\w.-])/.exec(text) ?? [];
  if (both !== undefined && isVersion(low, true) && isVersion(high, true) && compareVersions(low, high) < 0)
    throw new SyntaxError(`${both} could be a span or one prerelease; write ${low} - ${high}, or =${both}`);
}

/** Throws a SyntaxError where there are two readings. What it does not know it leaves for the compiler to refuse. */
export function parseVersions(cell: string): { ranges: string[]; remarks: string[] } {
  refuseTwoReadings(cell);
  const remarks: string[] = [];
  const cut = (remark: string): string => (remarks.push(remark.replace(/^[\s,;]+/, '')) ? ' ' : '');
  const [, every, after = ''] =
    /^([[(]?(?:all|any|every)(?: (?:versions?|releases?))?[\])]?)(?!\w)(.*)/is.exec(cell) ?? [];
  if (every !== undefined || EVERY_VERSION.test(cell))
    return { ranges: ['*'], remarks: after ? [after.trim()] : [] };
  const text = cell
    .replace(/\b(?:versions?|v\.) (?=v?\d)/gi, '')
    .replace(/(?<=\d)(?: (?:to|through|thru) | ?[–—] ?)(?=v?\d+\.)/gi, ' - ')
    .replaceAll('≤', '<=')
    .replaceAll('≥', '>=')
    .replace(BRACKETED_REMARK, cut)
    .replace(REMARK, cut)
    .trim();
  const items = listItems(text);
  return {
    ranges: items ? joinAlternatives(items) : [text.replace(/^\(([^(),]*)\)$/, '$1') || cell],
    remarks,
  };
}
