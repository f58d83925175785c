// A range as the set of the versions that satisfy it, published or not. Outside the kernel, this is what a range means.

import { type Alternative, type Comparator, plainPrereleaseOf } from './comparator.js';
import { comparePoints, LOWEST, nextTriple, type Point, successor, withPrerelease } from './order.js';

/**
 * Half-open intervals, flattened: [low₀, high₀, low₁, high₁, …]. The last high is left out if there is none.
 * The bounds strictly ascend, so the intervals are sorted, disjoint, never empty and never adjacent.
 */
export type Bounds = readonly Point[];

/**
 * Each list holds only versions of its own kind, and its bounds are of that kind too. So equal sets have equal
 * lists, and an interval is never empty, since its low is in it.
 *
 *                              releases           prereleases
 *   ^1.2.3                     [1.2.3, 2.0.0]     []
 *   >1.2.3-rc <=1.2.5          [1.2.3, 1.2.6]     [1.2.3-rc.0, 1.2.4-0]
 *   the same, with prereleases [1.2.3, 1.2.6]     [1.2.3-rc.0, 1.2.6-0]
 */
export interface VersionSet {
  readonly releases: Bounds;
  readonly prereleases: Bounds;
}

/** From `low` up to `high`, or with none to the end. */
export type Span = readonly [low: Point, high: Point | undefined];

export const EVERY_VERSION: VersionSet = { releases: [withPrerelease(LOWEST, '')], prereleases: [LOWEST] };

/** More than ranges of any sane number and length can name. */
const MAX_SPANS = 2 ** 18;

const NO_BOUNDS: Bounds = [];

const isBelow = (a: Point | undefined, b: Point | undefined): boolean =>
  a !== undefined && (b === undefined || comparePoints(a, b) < 0);

function makeBounds(low: Point | undefined, high: Point | undefined): Bounds {
  return isBelow(low, high) ? (high ? [low as Point, high] : [low as Point]) : [];
}

/** The lowest release, and the lowest prerelease, from a version on. */
const firstRelease = (point: Point | undefined): Point | undefined =>
  point?.prerelease ? withPrerelease(point, '') : point;
const firstPrerelease = (point: Point | undefined): Point | undefined =>
  point?.prerelease === '' ? nextTriple(point) : point;

/** The versions that are in at least `least` of the lists, less those in `except`. */
function overlap(lists: readonly Bounds[], least: number, except = NO_BOUNDS): Bounds {
  if (lists.length === 1 && except.length === 0) return lists[0];
  const steps: { point: Point; step: number }[] = [];
  const addSteps = (bounds: Bounds, step: number): void => {
    for (let at = 0; at < bounds.length; at++) steps.push({ point: bounds[at], step: at % 2 ? -step : step });
  };
  for (const list of lists) addSteps(list, 1);
  addSteps(except, -lists.length);
  if (steps.length === 0) return NO_BOUNDS;
  steps.sort((a, b) => comparePoints(a.point, b.point));
  const bounds: Point[] = [];
  let depth = 0;
  for (let at = 0; at < steps.length; at++) {
    const { point, step } = steps[at];
    depth += step;
    const isLast = at + 1 === steps.length || comparePoints(point, steps[at + 1].point) !== 0;
    if (isLast && depth >= least !== (bounds.length % 2 === 1)) bounds.push(point);
  }
  return bounds;
}

function combine(sets: readonly VersionSet[], least: number, except?: VersionSet): VersionSet {
  const [releases, prereleases] = (['releases', 'prereleases'] as const).map((kind) =>
    overlap(
      sets.map((set) => set[kind]),
      least,
      except?.[kind],
    ),
  );
  return { releases, prereleases };
}

export const unite = (sets: readonly VersionSet[]): VersionSet =>
  sets.length === 1 ? sets[0] : combine(sets, 1);
/** Needs one set at least. */
export const intersect = (sets: readonly VersionSet[]): VersionSet => combine(sets, sets.length);
export const subtract = (set: VersionSet, except: VersionSet): VersionSet => combine([set], 1, except);

/** Every version in the span, prereleases too. */
export function fromSpan(low: Point, high: Point | undefined): VersionSet {
  if (high === undefined && comparePoints(low, LOWEST) === 0) return EVERY_VERSION;
  return {
    releases: makeBounds(firstRelease(low), firstRelease(high)),
    prereleases: makeBounds(firstPrerelease(low), firstPrerelease(high)),
  };
}

export function toPoint(comparator: Point): Point {
  return withPrerelease(comparator, plainPrereleaseOf(comparator));
}

/** A bound such as `<2.0.0-0` names a prerelease, but is below all those of its triple. */
const namesPrerelease = ({ operator, prerelease }: Comparator): boolean =>
  prerelease !== '' && !(operator === '<' && prerelease === '0');

/** The set of one version. Exact versions are common, and need no comparing. */
function fromPoint(point: Point): VersionSet {
  const isRelease = point.prerelease === '';
  const next = isRelease ? firstRelease(nextTriple(point)) : successor(point);
  const bounds = next ? [point, next] : [point];
  return { releases: isRelease ? bounds : NO_BOUNDS, prereleases: isRelease ? NO_BOUNDS : bounds };
}

function fromAlternative(alternative: Alternative, includePrerelease: boolean): VersionSet {
  if (alternative.length === 1 && alternative[0].operator === '') return fromPoint(toPoint(alternative[0]));
  let low: Point | undefined = LOWEST;
  let high: Point | undefined;
  for (const comparator of alternative) {
    const { operator } = comparator;
    const point = toPoint(comparator);
    if (operator !== '<' && operator !== '<=') {
      const from = operator === '>' ? successor(point) : point;
      if (isBelow(low, from)) low = from;
    }
    if (operator !== '>' && operator !== '>=') {
      const to = operator === '<' ? point : successor(point);
      if (isBelow(to, high)) high = to;
    }
  }
  if (low === undefined) return { releases: NO_BOUNDS, prereleases: NO_BOUNDS };
  if (includePrerelease) return fromSpan(low, high);
  // The prerelease rule: an alternative admits the prereleases of each triple of which it names one.
  if (!alternative.some(namesPrerelease))
    return { releases: makeBounds(firstRelease(low), firstRelease(high)), prereleases: NO_BOUNDS };
  const all = fromSpan(low, high);
  const [first, end] = all.prereleases;
  const within = alternative.filter(namesPrerelease).map((bound) => {
    const [start, stop] = [withPrerelease(bound, '0'), nextTriple(bound)];
    return makeBounds(isBelow(start, first) ? first : start, isBelow(stop, end) ? stop : end);
  });
  return { releases: all.releases, prereleases: overlap(within, 1) };
}

export function toSet(alternatives: readonly Alternative[], includePrerelease: boolean): VersionSet {
  if (alternatives.length === 1) return fromAlternative(alternatives[0], includePrerelease);
  return unite(alternatives.map((alternative) => fromAlternative(alternative, includePrerelease)));
}

export const isEmpty = ({ releases, prereleases }: VersionSet): boolean =>
  releases.length + prereleases.length === 0;

/** Whether some version is in `a`, and is or is not in `b`. It walks both lists once. */
function hasSome(a: Bounds, b: Bounds, isInB: boolean): boolean {
  if (a.length === 0 || (isInB && b.length === 0)) return false;
  for (let i = 0, j = 0; i < a.length || j < b.length; ) {
    const order = i === a.length ? 1 : j === b.length ? -1 : comparePoints(a[i], b[j]);
    if (order <= 0) i++;
    if (order >= 0) j++;
    if (i % 2 === 1 && j % 2 === Number(isInB)) return true;
  }
  return false;
}

export const overlaps = (a: VersionSet, b: VersionSet): boolean =>
  hasSome(a.releases, b.releases, true) || hasSome(a.prereleases, b.prereleases, true);

export const isSubset = (a: VersionSet, b: VersionSet): boolean =>
  !hasSome(a.releases, b.releases, false) && !hasSome(a.prereleases, b.prereleases, false);

/** How many of the bounds are at or below the point. */
function countUpTo(bounds: Bounds, point: Point): number {
  let low = 0;
  for (let high = bounds.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (comparePoints(bounds[middle], point) <= 0) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function contains(set: VersionSet, point: Point): boolean {
  return countUpTo(point.prerelease === '' ? set.releases : set.prereleases, point) % 2 === 1;
}

/** The lowest version from `from` on that is, or is not, in the set. */
function findNext(set: VersionSet, from: Point, isInside: boolean): Point | undefined {
  const seek = (bounds: Bounds, first: Point | undefined): Point | undefined => {
    const count = first ? countUpTo(bounds, first) : 0;
    return first && (count % 2 === Number(isInside) ? first : bounds[count]);
  };
  const release = seek(set.releases, firstRelease(from));
  const prerelease = seek(set.prereleases, firstPrerelease(from));
  return isBelow(prerelease, release) ? prerelease : release;
}

export function findLowest({ releases, prereleases }: VersionSet): Point | undefined {
  return isBelow(prereleases[0], releases[0]) ? prereleases[0] : releases[0];
}

export function listSpans(bounds: Bounds): Span[] {
  const spans: Span[] = [];
  for (let at = 0; at < bounds.length; at += 2) spans.push([bounds[at], bounds[at + 1]]);
  return spans;
}

/**
 * The set as spans of the one order of all versions. That is for a set whose ranges included prereleases: in any
 * other, each release of an interval is a span of its own, and there are too many.
 */
export function toSpans(set: VersionSet): Span[] {
  const spans: Span[] = [];
  for (let low = findLowest(set); low; ) {
    if (spans.length > MAX_SPANS)
      throw new RangeError(
        'with includePrerelease, no range is this set; compile each range with the same options',
      );
    const high = findNext(set, low, false);
    spans.push([low, high]);
    low = high && findNext(set, high, true);
  }
  return spans;
}

/** An interval of prereleases as one span for each triple. One that takes the rest of its triple ends at the release. */
export function splitByTriple([first, high]: Span): Span[] {
  const spans: Span[] = [];
  for (let low: Point | undefined = first; low && isBelow(low, high); low = nextTriple(low)) {
    if (spans.length > MAX_SPANS)
      throw new RangeError('no range under the prerelease rule has all these prereleases');
    spans.push([low, isBelow(high, nextTriple(low)) ? high : withPrerelease(low, '')]);
  }
  return spans;
}
