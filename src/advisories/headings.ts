// What a heading or a key says about the values under it. Values come first: a heading only tells which of
// several names is the package's, and bad versions from fixed, safe or installed ones.

import {
  ADVISORY_ID,
  ECOSYSTEM,
  oneOf,
  PACKAGE as PACKAGE_HEADINGS,
  PLATFORM,
  SCOPE,
  splitWords,
} from '../dumps/headings.js';

export type HeadingRole =
  | 'package'
  /** A name, which may be the package's or the advisory's own. */
  | 'name'
  | 'bad'
  /** Versions, with no word on which. */
  | 'version'
  /** One end of a range, which means nothing without the other. */
  | 'bound'
  | 'fixed'
  | 'safe'
  | 'id'
  | 'alias'
  | 'ecosystem'
  /** An ecosystem, or else an operating system or a kind of indicator. */
  | 'type'
  | 'scope'
  | 'severity'
  | 'title'
  | 'link'
  /** About the advisory or the file, and so no entry, whatever it holds. */
  | 'detail'
  | 'unknown';

const any = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})`;

const BAD =
  any(`affected vulnerable vuln malicious compromised bad banned blocked infected impacted poisoned trojanized
  trojanised backdoored unsafe`);
const FIXED = any('fix fixes fixed patch patched recommended remediated remediation replacement upgrade');
const SAFE = any(
  'safe clean good unaffected benign allowed installed current latest previous locked resolved',
);
const BOUND = any(
  'introduced from since start end until before below above min max minimum maximum first last',
);
const VERSIONS = any('versions? vers? ranges? releases? semver specs? constraints? numbers?');
const NOUNS = PACKAGE_HEADINGS.filter((heading) => !heading.endsWith('name')).map((noun) => `${noun}s?`);
const PACKAGE = any(`${NOUNS.join(' ')} libraries dependency purls?`);
const FILLER = any('npm known other in to the of s list all is');

/** The whole heading must be words of the set, with at least one of each of the others. */
const made = (words: string, ...needed: string[]): RegExp =>
  new RegExp(`^${needed.map((each) => `(?=.*\\b${each}\\b)`).join('')}(?:(?:${words}|${FILLER})(?: |$))+$`);

const ROLES: readonly (readonly [RegExp, HeadingRole])[] = [
  [made(`${FIXED}|${VERSIONS}|first|minimum`, FIXED), 'fixed'],
  [made(`${SAFE}|last|not|non|${BAD}|${VERSIONS}|${PACKAGE}`, `(?:${SAFE}|not|non)`), 'safe'],
  [made(`${BOUND}|${BAD}|${VERSIONS}|at|or|including|excluding`, BOUND), 'bound'],
  [/^(?:schema|format|spec|tool|scanner|file|list|db|database|api|cvss|node) version$/, 'detail'],
  [made(`${BAD}|${VERSIONS}|${PACKAGE}`, `(?:${BAD}|ranges?)`, VERSIONS), 'bad'],
  [made(`${VERSIONS}|${PACKAGE}`, VERSIONS), 'version'],
  [made(`${PACKAGE}|${BAD}|names?|url|slug`, PACKAGE), 'package'],
  [made(BAD, BAD), 'bad'],
  [/^names?$/, 'name'],
  [oneOf(...ADVISORY_ID), 'id'],
  [/^(?:cves?(?: ids?)?|alias(?:es)?)$/, 'alias'],
  [oneOf(...ECOSYSTEM, 'manager', 'artifact type'), 'ecosystem'],
  [oneOf(...PLATFORM, 'kind', '(?:indicator|ioc) (?:type|kind)'), 'type'],
  [oneOf(...SCOPE, 'package group'), 'scope'],
  [/^(?:severity|risk|cvss)(?: (?:level|score|vector))?$/, 'severity'],
  [/^(?:title|summary)$/, 'title'],
  [/^(?:advisory )?(?:url|link|permalink|references?)s?$/, 'link'],
  [
    /^(?:meta(?:data)?|info|tool|generator|scanner|schema|stats|description|details?|comments?|sources?|tags|keywords|authors?|maintainers?|files?|findings|reasons?|campaign|category|status)$/,
    'detail',
  ],
];

/** Several words that are joined as keys and headings join them, and as the names of packages seldom do. */
export const isPhrase = (heading: string): boolean => /[ _]|[a-z][A-Z]/.test(heading);

const ABOUT_PACKAGE = new RegExp(`\\b${PACKAGE}\\b`);

/** Whether a heading, of whatever form, has a word for a package. */
export const mentionsPackage = (heading: string): boolean => ABOUT_PACKAGE.test(splitWords(heading));

const MAX_KNOWN = 2 ** 12;
const known = new Map<string, HeadingRole>();

export function classifyHeading(heading: string): HeadingRole {
  let role = known.get(heading);
  if (role === undefined) {
    const words = splitWords(heading);
    role =
      ROLES.find(([pattern]) => pattern.test(words))?.[1] ??
      ((isPhrase(heading) && findStance(heading)) || 'unknown');
    if (known.size < MAX_KNOWN) known.set(heading, role);
  }
  return role;
}

const STANCES = [BAD, `(?:${FIXED}|${SAFE})`, BOUND].map((words) => new RegExp(`\\b${words}\\b`));

/** What a title, or a heading of no known form, says of what stands under it. */
export function findStance(title: string): 'bad' | 'safe' | undefined {
  const [isBad, isSafe, isBound] = STANCES.map((pattern) => pattern.test(splitWords(title)));
  return isBad === isSafe || isBound ? undefined : isBad ? 'bad' : 'safe';
}

export const saysMalware = (text: string): boolean =>
  /\b(?:malware|malicious|compromised|infected|backdoor(?:ed)?|trojan\w*)\b/.test(splitWords(text));
