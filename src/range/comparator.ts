import { MAX_VERSION_LENGTH } from '../kernel/text.js';
import { skipDigits } from './characters.js';
import type { PartialVersion, VersionPart } from './partial.js';
import { Refusal } from './refusal.js';

/** The empty operator is equality. */
export type Operator = '' | '<' | '<=' | '>' | '>=';

export interface Comparator {
  readonly operator: Operator;
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  /** Empty for a release. */
  readonly prerelease: string;
}

/** Comparators that must all hold. With none, any version passes. */
export type Alternative = readonly Comparator[];

/** A class for the same reason as `Version` in order.ts. */
class Bound implements Comparator {
  readonly operator: Operator;
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  readonly prerelease: string;

  constructor(operator: Operator, major: number, minor: number, patch: number, prerelease: string) {
    this.operator = operator;
    this.major = major;
    this.minor = minor;
    this.patch = patch;
    this.prerelease = prerelease;
  }
}

/** `<0.0.0-0`: below the lowest version there is. */
export const NOTHING: Comparator = /* @__PURE__ */ new Bound('<', 0, 0, 0, '0');

export function isNothing({ operator, major, minor, patch, prerelease }: Comparator): boolean {
  return major === 0 && minor === 0 && patch === 0 && operator === '<' && prerelease === '0';
}

const LEADING_ZERO = /(?:^|\.)0\d/;

/** Takes the leading zeros off the numeric identifiers that are below `limit`. */
export function withoutLeadingZeros(prerelease: string, limit: number): string {
  if (prerelease.length < 2 || !LEADING_ZERO.test(prerelease)) return prerelease;
  return prerelease
    .split('.')
    .map((part) =>
      skipDigits(part, 0) === part.length && Number(part) < limit ? BigInt(part).toString() : part,
    )
    .join('.');
}

/** A comparator keeps the zeros before a number of 16 digits or more, since `semver` prints them. This has none. */
export function plainPrereleaseOf({ prerelease }: Pick<Comparator, 'prerelease'>): string {
  return prerelease.length > 16 ? withoutLeadingZeros(prerelease, Infinity) : prerelease;
}

function parseNumber(part: VersionPart): number {
  if (typeof part === 'number') return part;
  const value = Number(part);
  if (value > Number.MAX_SAFE_INTEGER)
    throw new Refusal(`a bound is above the highest number, ${Number.MAX_SAFE_INTEGER}`, 0);
  return value;
}

/** A part that is a number is too short to matter, unless the prerelease is long. */
function isTooLong({ major, minor, patch, prerelease }: PartialVersion): boolean {
  const isShort = typeof major === 'number' && typeof minor === 'number' && typeof patch === 'number';
  if (isShort && prerelease.length < MAX_VERSION_LENGTH / 2) return false;
  return `${major}.${minor}.${patch}-${prerelease}`.length > MAX_VERSION_LENGTH;
}

/** `length` is that of the version as it was written, where that is not its plain spelling. */
export function makeComparator(operator: Operator, version: PartialVersion, length?: number): Comparator {
  const { major, minor, patch, prerelease } = version;
  if (length === undefined ? isTooLong(version) : length > MAX_VERSION_LENGTH) {
    throw new Refusal(`a version is over the limit of ${MAX_VERSION_LENGTH} characters`, 0);
  }
  return new Bound(
    operator,
    parseNumber(major),
    parseNumber(minor),
    parseNumber(patch),
    withoutLeadingZeros(prerelease, Number.MAX_SAFE_INTEGER),
  );
}

export function formatVersion({
  major,
  minor,
  patch,
  prerelease,
}: Omit<Comparator, 'operator'> | PartialVersion): string {
  return `${major}.${minor}.${patch}${prerelease && `-${prerelease}`}`;
}

export function formatComparator(comparator: Comparator): string {
  return comparator.operator + formatVersion(comparator);
}

export function formatAlternative(alternative: Alternative): string {
  return alternative.map(formatComparator).join(' ') || '*';
}
