// The packages and versions that a text mentions. This knows nothing of how the text was read.

/** A version, with the names that stand beside it. */
export interface MentionedVersion {
  /** `*` for "all versions". */
  readonly version: string;
  /** Whether it is two bare numbers, which a score or a title may be too. */
  readonly isShort: boolean;
  /** Nearest first. */
  readonly names: readonly string[];
}

export interface Mentions {
  readonly versions: MentionedVersion[];
  /** In small letters: scopes, and the names that are no plain words, are marked as code, or make up a list. */
  readonly names: string[];
}

const TOKEN = new RegExp(
  [
    String.raw`(?<every>\b(?:all|any|every) (?:versions?|releases?)\b)`,
    String.raw`(?<version>v?\d+(?:\.(?:\d+|[x*](?!\w)))+(?:-[\w.-]*\w)?|(?<=\w@)\d+)(?<unit> ?(?:%|(?:[kmg]i?b|[kmb]|[mb]illion)\b))?`,
    String.raw`(?<word>(?<!\w)@(?!v?\d+\.\d)[\w.-]*\w(?:/[\w.*-]*[\w*])?|[\p{L}\d_](?:[\p{L}\w.-]*[\p{L}\w])?)`,
    // Quotes, opening brackets and operators may stand between a name and its version.
    String.raw`[^\s@:=(["'\x60*<>≤≥^~|–—-]`,
  ].join('|'),
  'giu',
);
const ADDRESS_OR_DATE = /^(?:\d+\.){3}\d|^\d\d?\.\d\d?\.20\d\d$/;
const NO_NAME = /^[^a-z]*$|[^ -~]|^[\da-f]{32,}$|^(?:cve|ghsa|mal|snyk)-|^\d{4}-\d\d-\d\d|^(?:e\.g|i\.e)$/;
const PLAIN_WORD = /^[a-z]+$/;
const CODE = /`[^`]*`|<code>[^<]*<|["“][^\s"“”]+["”]|\/package\/[^\s/]+|(?<![\w.-])[\w.-]+@/g;
/** The words that lead from a name to its version, as in "nib before version 3.0.1". */
const LEADS = /^(?:v|versions?|releases?|at|before|below|since|prior|up|to|from|through)$/;
/** Of the words that are often next to a version, these are not packages that projects have. */
const GRAMMAR =
  /^(?:v|versions?|releases?|at|before|below|since|prior|up|to|in|is|are|was|of|and|or|as|the|than|until|with|affects|affected|fixed|patched|upgrade|update)$/;
const JOINT = /^(?:,|and|or|&|\/)$/;
const MAX_NAMES_BESIDE = 32;

/** Brings the ways of joining a name to its version down to one, and drops the links that name no package. */
function normalise(text: string): string {
  return text
    .replace(/https?:\/\/[^\s)>]+/g, (link) => (/\/package\/|\.tgz/.test(link) ? link : ' '))
    .replace(/\\(?=[^a-z\d])|[\u00ad\u200b-\u200f\u2060\ufeff]|\.tgz\b/gi, '')
    .replace(/[‐‑]/g, '-')
    .replace(/%40/g, '@')
    .replace(/%2f/gi, '/')
    .replace(/(?<=\d) (?:through|thru) (?=v?\d)/g, ' - ')
    .replace(/ \(\w+\)(?=:? v?\d+\.)/g, '')
    .replace(/-(?<=\w-)(?<!\.\d+-)(?=v?\d+\.\d+\.\d)/g, '@');
}

/** A glob such as `@desk/*` stands for its scope. */
export const toMention = (name: string): string => name.toLowerCase().replace(/^(@[^/]+)\/.*\*.*/, '$1');

/** The words of a text that could be names, whatever stands around them. */
export function listWords(text: string): string[] {
  const words = Array.from(normalise(text).matchAll(TOKEN), ({ groups }) => toMention(groups?.word ?? ''));
  return words.filter((word) => !NO_NAME.test(word));
}

/** The names from `start` on in one direction, for as long as commas or "and" join them. */
function listJoined(tokens: readonly string[], start: number, step: number): string[] {
  const names: string[] = [];
  for (let at = start; tokens[at] && names.length < MAX_NAMES_BESIDE; ) {
    if (NO_NAME.test(tokens[at]) || GRAMMAR.test(tokens[at])) break;
    names.push(tokens[at]);
    at += step;
    if (!JOINT.test(tokens[at] ?? '')) break;
    while (JOINT.test(tokens[at] ?? '')) at += step;
  }
  return names;
}

/** The names before the version at this index, or after it as in "3.0.1 of nib". */
function listBeside(tokens: readonly string[], index: number): string[] {
  if (tokens[index + 1] === 'of') return listJoined(tokens, index + (tokens[index + 2] === 'the' ? 3 : 2), 1);
  let at = index - (/^[,;]$/.test(tokens[index - 1] ?? '') ? 2 : 1);
  const leads: string[] = [];
  while (LEADS.test(tokens[at] ?? '') || (tokens[at] === 'in' && leads.length > 0)) leads.push(tokens[at--]);
  return [...listJoined(tokens, at, -1), ...leads.filter((word) => !GRAMMAR.test(word))];
}

/** The words after the last colon, or of the whole text, if they are a list and no sentence. */
function listItems(text: string): string[] {
  const tail = text.slice(text.lastIndexOf(': ') + 1).replace(/\([^()]*\)|\.\s*$/g, '');
  const items = tail.split(/[,;|\t]| (?:and|or|&) /).map((item) => item.trim());
  // One capitalised word is a title, and one before a colon is a label.
  const isTitle = items.length === 1 && !text.includes(': ') && /^\W*\p{Lu}\p{Ll}*\W*$|:\W*$/u.test(tail);
  return isTitle || items.some((item) => /\w\W* \W*\w/.test(item.slice(0, 256))) ? [] : listWords(tail);
}

export function findVersions(text: string): MentionedVersion[] {
  const plain = normalise(text);
  const matches = [...plain.matchAll(TOKEN)];
  const tokens = matches.map(({ 0: token, groups }) => (groups?.version ? '0' : toMention(token)));
  const versions: MentionedVersion[] = [];
  let names: string[] = [];
  let previous = Number.NEGATIVE_INFINITY;
  for (const [index, match] of matches.entries()) {
    const { every, version = every && '*', unit } = match.groups ?? {};
    if (!version || unit || ADDRESS_OR_DATE.test(version)) continue;
    const isBare = !/[@<>=^~] ?$/.test(plain.slice(Math.max(match.index - 2, 0), match.index));
    // The versions of a list or a span share their names.
    const goesOn =
      index - previous <= 3 &&
      tokens.slice(previous + 1, index).every((token) => JOINT.test(token) || /^(?:to|;)$/.test(token));
    if (!goesOn) names = listBeside(tokens, index);
    else if (tokens[index + 1] === 'of' && names.length === 0) names.push(...listBeside(tokens, index));
    versions.push({
      version: version.replace(/^v/i, ''),
      isShort: isBare && /^\d+\.\d+$/.test(version),
      names,
    });
    previous = index;
  }
  return versions;
}

export function findMentions(text: string, isCode = false): Mentions {
  const plain = normalise(text);
  const code = (plain.match(CODE) ?? []).map((each) => each.replace(/^(?:<code>|\/package\/)/, ''));
  const names = [
    ...listWords(plain).filter((word) => isCode || !PLAIN_WORD.test(word)),
    ...code.flatMap(listWords),
    ...listItems(plain),
  ];
  return { versions: findVersions(text), names };
}

/** Every package that a text may be about. A few words that are no sentence are not prose, so each of them counts. */
export function listPackages(text: string): string[] {
  const { versions, names } = findMentions(text);
  const words = /[.!?]\s*$/.test(text) ? [] : listWords(text);
  const opening = /^\p{Lu}\p{Ll}+ /u.test(text) ? [] : words.slice(0, 1);
  const beside = [...new Set(versions.map((each) => each.names))].flat();
  return [...new Set([...names, ...beside, ...(words.length < 4 ? words : opening)])];
}

export const mentionsVersion = (text: string): boolean =>
  findVersions(text).some(({ version, isShort }) => !isShort && version !== '*');
