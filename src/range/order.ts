// The order of versions, and what comes next in it. No WebAssembly is needed for these.

import { DOT } from './characters.js';

/** A version with no build. Its numeric identifiers have no leading zeros. */
export interface Point {
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  /** Empty for a release. */
  readonly prerelease: string;
}

const MAX = Number.MAX_SAFE_INTEGER;
const NUMERIC = /^\d+$/;

/**
 * A class, because its fields start as undefined and so can hold any number. With a plain literal, the first
 * number above 2^31 changes the layout, and V8 then converts every later object, which is slower than parsing it.
 */
class Version implements Point {
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  readonly prerelease: string;

  constructor(major: number, minor: number, patch: number, prerelease: string) {
    this.major = major;
    this.minor = minor;
    this.patch = patch;
    this.prerelease = prerelease;
  }
}

export const LOWEST: Point = /* @__PURE__ */ new Version(0, 0, 0, '0');

export const withPrerelease = ({ major, minor, patch }: Point, prerelease: string): Point =>
  new Version(major, minor, patch, prerelease);

function identifierAt(prerelease: string, start: number): string {
  const end = prerelease.indexOf('.', start);
  return prerelease.slice(start, end < 0 ? prerelease.length : end);
}

function comparePrereleases(a: string, b: string): number {
  if (a === '' || b === '') return b.length - a.length;
  // Only the identifier in which they part can decide.
  let start = 0;
  for (let at = 0; at < a.length && at < b.length && a.charCodeAt(at) === b.charCodeAt(at); at++)
    if (a.charCodeAt(at) === DOT) start = at + 1;
  const left = identifierAt(a, start);
  const right = identifierAt(b, start);
  if (left === right) return a.length - b.length;
  const isNumber = NUMERIC.test(left);
  if (isNumber !== NUMERIC.test(right)) return isNumber ? -1 : 1;
  return (isNumber && left.length - right.length) || (left < right ? -1 : 1);
}

export function comparePoints(a: Point, b: Point): number {
  const byTriple = a.major - b.major || a.minor - b.minor || a.patch - b.patch;
  return byTriple || (a.prerelease === b.prerelease ? 0 : comparePrereleases(a.prerelease, b.prerelease));
}

/** The lowest prerelease of the triple after this one. There is none after the highest numbers. */
export function nextTriple({ major, minor, patch }: Point): Point | undefined {
  if (patch < MAX) return new Version(major, minor, patch + 1, '0');
  if (minor < MAX) return new Version(major, minor + 1, 0, '0');
  return major < MAX ? new Version(major + 1, 0, 0, '0') : undefined;
}

/** Nothing lies between `1.2.3` and `1.2.4-0`, or between `1.0.0-a` and `1.0.0-a.0`. */
export function successor(point: Point): Point | undefined {
  return point.prerelease === '' ? nextTriple(point) : withPrerelease(point, `${point.prerelease}.0`);
}
