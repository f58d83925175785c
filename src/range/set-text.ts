// Writes a set as the range that a person would write. Equal sets give equal text.

import { type Comparator, formatAlternative, formatVersion } from './comparator.js';
import type { Settings } from './options.js';
import { comparePoints, LOWEST, type Point, successor, withPrerelease } from './order.js';
import { MAX_RANGE_LENGTH, parseRange } from './parse.js';
import { Refusal } from './refusal.js';
import {
  EVERY_VERSION,
  isSubset,
  listSpans,
  type Span,
  splitByTriple,
  toSet,
  toSpans,
  type VersionSet,
} from './set.js';

/** Each takes eight characters at least, with the bars after it. */
const MAX_ALTERNATIVES = MAX_RANGE_LENGTH / 8;
const TOO_LONG = 'the result is over the limit of 64 KiB for a range';

/** The version just before this one, where there is one that reads better than it does. */
function findPredecessor(point: Point): Point | undefined {
  const { major, minor, patch, prerelease } = point;
  if (prerelease.endsWith('.0')) return withPrerelease(point, prerelease.slice(0, -'.0'.length));
  return prerelease === '0' && patch > 0 ? { major, minor, patch: patch - 1, prerelease: '' } : undefined;
}

function makeBound(point: Point, operator: '>=' | '<', includePrerelease: boolean): Comparator {
  const before = findPredecessor(point);
  // Under the prerelease rule, a lower bound must name its prerelease.
  if (before === undefined || (before.prerelease === '' && !includePrerelease)) return { operator, ...point };
  return { operator: operator === '<' ? '<=' : '>', ...before };
}

/** The plain comparators of a span. */
export function toComparators([low, high]: Span, includePrerelease: boolean): Comparator[] {
  const isOpen = comparePoints(low, includePrerelease ? LOWEST : EVERY_VERSION.releases[0]) === 0;
  return [
    ...(isOpen ? [] : [makeBound(low, '>=', includePrerelease)]),
    ...(high ? [makeBound(high, '<', includePrerelease)] : []),
  ];
}

const isSame = (a: VersionSet, b: VersionSet): boolean => isSubset(a, b) && isSubset(b, a);

/** The first of the usual spellings that the compiler reads as just the span. */
function formatSpan(span: Span, settings: Settings): string {
  const { includePrerelease } = settings;
  const comparators = toComparators(span, includePrerelease);
  const set = toSet([comparators], includePrerelease);
  const [low] = span;
  const version = formatVersion(low);
  const spellings = [version, `^${version}`, `~${version}`, `${low.major}.x`, `${low.major}.${low.minor}.x`];
  const isRight = (text: string): boolean => {
    const parsed = parseRange(text, settings);
    return !(parsed instanceof Refusal) && isSame(toSet(parsed.alternatives, includePrerelease), set);
  };
  return spellings.find(isRight) ?? formatAlternative(comparators);
}

/** Under the prerelease rule, an alternative is an interval of releases, with the prereleases that touch its two ends. */
function toAlternatives({ releases, prereleases }: VersionSet): Span[] {
  const starting = new Map(
    listSpans(releases).map(
      (span) => [formatVersion(span[0]), [...span] as [Point, Point | undefined]] as const,
    ),
  );
  const ending = new Map(
    [...starting.values()].flatMap((span) => (span[1] ? [[formatVersion(span[1]), span] as const] : [])),
  );
  const alone: Span[] = [];
  for (const [low, high] of listSpans(prereleases).flatMap(splitByTriple)) {
    const triple = formatVersion(withPrerelease(low, ''));
    const [after, before] = [starting.get(triple), ending.get(triple)];
    if (high?.prerelease === '' && after) after[0] = low;
    else if (high?.prerelease !== '' && low.prerelease === '0' && before) before[1] = high;
    else alone.push([low, high]);
  }
  return [...starting.values(), ...alone].sort(([a], [b]) => comparePoints(a, b));
}

/** Null for the empty set. Throws a RangeError if no range under these settings is that set. */
export function formatSet(set: VersionSet, settings: Settings): string | null {
  const spans = settings.includePrerelease ? toSpans(set) : toAlternatives(set);
  if (spans.length > MAX_ALTERNATIVES) throw new RangeError(TOO_LONG);
  const texts = spans.map((span) => formatSpan(span, settings));
  // `*` would swallow the other alternatives.
  const text = texts.map((each) => (each === '*' && texts.length > 1 ? '0.x || >=1.0.0' : each)).join(' || ');
  if (text.length > MAX_RANGE_LENGTH) throw new RangeError(TOO_LONG);
  return text || null;
}

/** The one version of a span, if it has only one. */
export function findOnlyVersion([low, high]: Span): Point | undefined {
  const next = successor(low);
  return (next && high ? comparePoints(next, high) === 0 : next === high) ? low : undefined;
}
