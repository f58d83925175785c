// A range in words.

import { type Alternative, type Comparator, formatVersion, isNothing } from '../range/comparator.js';
import type { Range } from '../range/range.js';

const RELATIONS = { '': 'exactly', '<': 'below', '<=': 'at most', '>': 'above', '>=': 'at least' };

export function formatTriple(version: Comparator): string {
  return formatVersion({ ...version, prerelease: '' });
}

/** `<2.0.0-0` shuts out every prerelease of 2.0.0; it does not name one. */
export function isBelowTriple({ operator, prerelease }: Comparator): boolean {
  return operator === '<' && prerelease === '0';
}

export function namesPrerelease(comparator: Comparator): boolean {
  return comparator.prerelease !== '' && !isBelowTriple(comparator);
}

/** Completes "it is …". */
function describeRelation(comparator: Comparator, includePrerelease: boolean): string {
  if (isBelowTriple(comparator))
    return `below ${formatTriple(comparator)}${includePrerelease ? "'s prereleases" : ''}`;
  return `${RELATIONS[comparator.operator]} ${formatVersion(comparator)}`;
}

function prereleaseClause(alternatives: readonly Alternative[], includePrerelease: boolean): string {
  if (includePrerelease) return 'prereleases count like any other version';
  const named = alternatives.flat().filter(namesPrerelease);
  const triples = [...new Set(named.map(formatTriple))];
  return triples.length === 0
    ? 'no prerelease is admitted'
    : `of prereleases, only those of ${triples.join(' and ')} can be admitted`;
}

export function describeMeaning(range: Range): string {
  const { settings } = range;
  const { alternatives } = range.parsed;
  if (alternatives[0].some(isNothing)) return 'No version.';
  const conditions = alternatives
    .map((alternative) =>
      alternative.map((comparator) => describeRelation(comparator, settings.includePrerelease)).join(' and '),
    )
    .join(', or ');
  return `Any version${conditions && ` that is ${conditions}`}; ${prereleaseClause(alternatives, settings.includePrerelease)}.`;
}
