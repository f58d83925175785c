// Which column of a table of advisories, or which key of a JSON row, is which.

import { ECOSYSTEM, NAME, PLATFORM, PURL, RANGE, SCOPE } from '../dumps/headings.js';
import { quoted, Unreadable } from '../source/errors.js';
import type { AdvisoryOptions } from './types.js';

/** Each is an index among the headings, or -1. */
export interface Columns {
  readonly id: number;
  readonly name: number;
  readonly range: number;
  /** Columns that may hold further bad versions. */
  readonly more: readonly number[];
  readonly scope: number;
  readonly purl: number;
  /** A heading such as `type` may mean something else, so every one that could be the ecosystem is kept. */
  readonly ecosystems: readonly number[];
  /** Those among them that may name an operating system instead. */
  readonly platforms: readonly number[];
}

const ID = ['advisory id', 'id', 'ghsa id', 'ghsa', 'advisory', 'cve id', 'cve'];
const VULNERABLE = ['vulnerable versions', 'vulnerable version range', 'affected versions', 'affected range'];

// These match a heading's letters. Only words that are listed may stand beside "version", so that
// `fixed version` and `unaffected versions` are never taken for the bad ones.
const BAD =
  '(?:affected|vuln(?:erable)?|compromised|malicious|malware|infected|impacted|bad|backdoored|hijacked|poisoned|tainted|trojani[sz]ed)';
const NEUTRAL =
  '(?:npm|package|pkg|module|known|confirmed|reported|exact|specific|all|list|of|semver|numbers?|no)';
const VERSIONS = '(?:(?:versions?|vers?|releases?)(?:ranges?)?|ranges?)';
const PACKAGE = '(?:packages?|pkg|modules?|library|component|dependency|artifact)(?:names?)?';

/** Ways to know a column, the most telling first: a heading's letters, or a pattern for them. */
type Signs = readonly (string | RegExp)[];

/** `Version(s)`, `versions` and `# VERSIONS` are one heading. */
export function lettersOf(heading: string): string {
  return heading.toLowerCase().replace(/[^a-z\d\u00c0-\uffff]/g, '');
}

function makeSigns(): Record<keyof Columns, Signs> {
  const whole = (pattern: string): RegExp => new RegExp(`^(?:${pattern})$`);
  const marked = (noun: string, before = '', after = ''): RegExp =>
    whole(`${before}${NEUTRAL}*(?:${BAD}${NEUTRAL}*${noun}|${noun}${NEUTRAL}*${BAD})${NEUTRAL}*${after}`);
  const names = NAME.map(lettersOf);
  return {
    id: ID.map(lettersOf),
    // `name` alone may be the advisory's own.
    name: [...names.slice(0, names.indexOf('name')), marked(PACKAGE), ...names, whole(`(?:npm)?${PACKAGE}`)],
    range: [
      ...[...VULNERABLE, ...RANGE].map(lettersOf),
      marked(VERSIONS),
      'versions',
      'version',
      whole(`${NEUTRAL}*${VERSIONS}${NEUTRAL}*|semver`),
    ],
    more: [marked(VERSIONS, '(?:other|additional|more|further|also)?', '[0-9]*')],
    scope: SCOPE.map(lettersOf),
    purl: PURL.map(lettersOf),
    ecosystems: [...ECOSYSTEM, 'artifact type'].map(lettersOf),
    platforms: PLATFORM.map(lettersOf),
  };
}

let signs: ReturnType<typeof makeSigns> | undefined;

/** No pattern adds to what these mean, and making one ready takes longer than reading a hundred rows. */
function isCommonest(letters: string): boolean {
  return ['', 'id', 'name', 'package', 'range', 'version'].includes(letters);
}

function indexesOf(letters: readonly string[], sign: string | RegExp): number[] {
  const indexes: number[] = [];
  letters.forEach((heading, index) => {
    if (typeof sign === 'string' ? sign === heading : !isCommonest(heading) && sign.test(heading))
      indexes.push(index);
  });
  return indexes;
}

/** A column's number, counted from 1, as an index. */
export function indexOfNumber(chosen: string | undefined): number | undefined {
  return chosen !== undefined && /^[1-9]\d*$/.test(chosen) ? Number(chosen) - 1 : undefined;
}

/**
 * Other headings for bad versions, and columns with no heading straight after the range's. Beside a heading
 * that says more, a plain `version` is the installed or the latest one.
 */
function moreBeside(
  range: number,
  headings: readonly string[],
  letters: readonly string[],
  marked: Signs,
): number[] {
  const plain = /^(?:other|additional|more)?versions?\d*$/;
  const more = marked.flatMap((sign) => indexesOf(letters, sign));
  if (plain.test(lettersOf(headings[range])))
    more.push(...letters.flatMap((heading, index) => (plain.test(heading) ? index : [])));
  for (let index = range + 1; headings[index] === ''; index++) more.push(index);
  return more;
}

/** Throws `Unreadable`, with no line, if two headings have an equal claim. */
export function columnsOf(headings: readonly string[], options: AdvisoryOptions): Columns {
  signs ??= makeSigns();
  const letters = headings.map(lettersOf);
  function take(index: number): number {
    if (index < 0 || index >= letters.length) return -1;
    letters[index] = '';
    return index;
  }
  function chosen(heading: string | undefined): number | undefined {
    if (heading === undefined) return undefined;
    if (headings.includes(heading)) return take(headings.indexOf(heading));
    return take(indexOfNumber(heading) ?? letters.indexOf(lettersOf(heading) || heading));
  }
  function find(candidates: Signs, field?: 'name' | 'range'): number {
    for (const sign of candidates) {
      const [first, second] = indexesOf(letters, sign);
      if (second !== undefined && field !== undefined) {
        const both = `${quoted(headings[first])} and ${quoted(headings[second])}`;
        throw new Unreadable(
          `${both} could each be the ${field}; choose one, by its heading or number, with --advisory-${field}-column`,
        );
      }
      if (first !== undefined) return take(first);
    }
    return -1;
  }
  const [name, range, id] = [options.nameColumn, options.rangeColumn, options.idColumn].map(chosen);
  const main = { name: name ?? find(signs.name, 'name'), range: range ?? find(signs.range, 'range') };
  return {
    ...main,
    more: range === undefined && main.range >= 0 ? moreBeside(main.range, headings, letters, signs.more) : [],
    id: id ?? find(signs.id),
    scope: find(signs.scope),
    purl: find(signs.purl),
    ecosystems: signs.ecosystems.flatMap((sign) => indexesOf(letters, sign)),
    platforms: signs.platforms.flatMap((sign) => indexesOf(letters, sign)),
  };
}

/** Whether a word is one of the headings for a name, a range or a purl. */
export function isHeading(word: string): boolean {
  const { name, range, purl } = columnsOf([word], {});
  return Math.max(name, range, purl) === 0;
}

/** A heading such as `Affected` is the versions only if its cells hold versions. */
export function isBadWord(heading: string): boolean {
  return new RegExp(`^${BAD}$`).test(lettersOf(heading));
}

export function missingColumn(
  field: 'name' | 'range' | 'id',
  headings: readonly string[],
  options: AdvisoryOptions,
): string {
  const among = `among ${headings.slice(0, 12).map(quoted).join(', ')}`;
  const chosen = options[`${field}Column`];
  // Taken for the range, a lower bound would match one version.
  if (
    field === 'range' &&
    chosen === undefined &&
    headings.some((heading) => /^(?:introduced|from|first|min)/i.test(heading))
  )
    return `no range column ${among}; write both bounds in one cell, as in >=1.0.0 <1.2.0, and head it range`;
  return chosen === undefined
    ? `no ${field} column ${among}; name it with --advisory-${field}-column`
    : `no column ${quoted(chosen)} ${among}`;
}

export function describeColumns(
  { id, name, range, more, scope, purl, ecosystems }: Columns,
  headings: readonly string[],
): string {
  return [
    ...Object.entries({ id, name, range, scope, purl }),
    ...more.filter((index) => headings[index] !== '').map((index) => ['range', index] as const),
    ...ecosystems.map((index) => ['ecosystem', index] as const),
  ]
    .filter(([, index]) => index >= 0)
    .map(([field, index]) => `${field} = ${quoted(headings[index])}`)
    .join(', ');
}
