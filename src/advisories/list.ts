// One line of a list of advisories: a package, and then its versions.

import { readPurl } from '../npm/purl.js';
import { isPackageName } from '../npm/spec.js';
import { cellsOf } from './cells.js';
import { isHeading } from './columns.js';
import { withoutMarkup } from './markup.js';
import { ecosystemIn, type Row } from './row.js';
import { mentionsVersion, startsAsVersions } from './versions.js';

/** A bullet, a number, a check box, a quotation's mark, a pictograph or a branch of a drawn tree. */
const BULLET =
  /^(?:[-*+] |> (?!v?\d+\.\d)|\d{1,5}[.)](?: |(?=[@a-z]))|\d+ (?=@?[a-z])|\[[ xX]\] |(?:[·\u2010-\u2263\u2266-\u2bff\u{1f000}-\u{1faff}]|\ufe0f)+ ?)/u;
const MAX_BULLETS = 4;

/** A name, or several with commas before a colon; what separates it from the versions; the versions. */
const ENTRY =
  /^((?:[@\w./~-]+, )+[@\w./~-]+(?=:)|@?[^\s@,;|:=<>^()[\]]+)( ?[@:,;|\t] ?| [-–—] | -> | → | ?)(?:(?:in )?versions?:? )?(.*)$/is;
const JOINED_BY_HYPHEN = /^((?:@[\w.-]+\/)?[a-z][\w.-]*?)(-)(\d+\.\d+\.\d+)$/;
/** Where a second `name@version` starts on one line. */
const NEXT_ENTRY = /(?:[,;] ?| )(?:and )?(?=(?:@[\w.-]+\/)?[a-z][\w.-]*[@:]v?\d+\.\d)/;
const ECOSYSTEM_PREFIX = /^([a-z][a-z.]*(?: package| image| action| extension)?)(?:[:,;|\t] ?| )(.+)$/i;
const SEVERITY = /^(?:info|low|medium|moderate|high|critical)$/i;

/** A line without its bullets, quotes and markup. A tab stays, since it separates cells. */
export function bareLine(line: string): string {
  let text = withoutMarkup(line)
    .replace(/["'“”]/g, '')
    .replace(/\s+/g, (gap) => (gap.includes('\t') ? '\t' : ' '))
    .trim();
  text = text.replace(/^([-*+•]|\d+[.)])\t/, '$1 ');
  for (let count = 0; count < MAX_BULLETS && BULLET.test(text); count++) text = text.replace(BULLET, '');
  return text.replace(/^\| ?| ?\|$|[,;]$/g, '');
}

/** A table with no header has its fields in the order in which we print them. Ids have digits. */
export function rowWithId(line: string): Row | undefined {
  for (const delimiter of '\t,;|') {
    const cells = line.includes(delimiter) ? cellsOf(line, delimiter) : [];
    if (cells.length !== 3) continue;
    const [id, name, range] = cells;
    const isId = /\d/.test(id) && !id.includes('@') && !/[\s:]v?\d+\.\d/.test(id);
    // In `base64,high,<2` and `base64,npm,<2`, the name is the first.
    const isNoName =
      SEVERITY.test(name) ||
      (/^[^A-Z]*[a-z]/.test(id) && !/-\d+$/.test(id) && ecosystemIn(name) !== 'unknown');
    if (isId && isPackageName(name) && !startsAsVersions(name) && !isNoName)
      return { id, name, versions: range === '' ? [] : [range] };
  }
  return undefined;
}

function entryOf(text: string): Row | undefined {
  const purl = readPurl(text);
  if (purl !== undefined) return /\s/.test(text) ? undefined : { name: text, versions: [] };
  const [, name, gap, versions] =
    JOINED_BY_HYPHEN.exec(text) ?? ENTRY.exec(text.replace(/\(versions?:? /i, '(')) ?? [];
  if (name === undefined || versions === '') return undefined;
  if (gap === '@') return { name, versions: [versions] };
  // With no gap, a name would end at any digit. A third cell may hold a fixed version as well as a bad one.
  if (!startsAsVersions(versions) || (gap === '' && !/^[<>=^([]/.test(versions))) return undefined;
  if (/\t|(?<!\|)\|(?!\|)/.test(versions)) return undefined;
  // `Version: 2.0` and `Wave 2` are prose, and `Axios 1.14.1` would match nothing, since names are exact.
  const isProse = /^[A-Z][a-z]/.test(name) || /^(?:versions?|range)$/.test(name);
  return isProse && !/[,;|\t]/.test(gap) ? undefined : { name, versions: [versions] };
}

function markedEntryOf(text: string): Row | undefined {
  const entry = entryOf(text);
  if (entry !== undefined) return entry;
  const [, prefix, rest] = ECOSYSTEM_PREFIX.exec(text) ?? [];
  const ecosystem = prefix === undefined ? 'unknown' : ecosystemIn(prefix);
  if (ecosystem === 'npm') return entryOf(rest);
  // Other ecosystems have names and versions of other shapes, but a sentence is still no entry.
  const isEntry =
    ecosystem === 'other' && mentionsVersion(rest) && /^(?!npm\b)[^\s,;]+(?:[,;\t]|$| v?\d)/.test(rest);
  return isEntry ? { name: rest, versions: [], ecosystem } : undefined;
}

/** The entries of a bare line, or undefined if it is none. */
export function entriesOf(text: string): Row[] | undefined {
  const pieces = text.split(NEXT_ENTRY).map(markedEntryOf);
  if (pieces.every((piece) => piece !== undefined)) return pieces;
  const whole = markedEntryOf(text);
  return whole && [whole];
}

/** The name on a line that has nothing else. Its versions may be on the lines below. */
export function loneNameOf(text: string): string | undefined {
  const name = text.replace(/:$/, '');
  const isWord =
    /^[A-Z][a-z]+$/.test(name) || (name !== text && (isHeading(name) || ecosystemIn(name) !== 'unknown'));
  return isPackageName(name) && !isWord && !startsAsVersions(name) ? name : undefined;
}
