// A range as intervals of ranks, and from there as stretches of one package's rows.

import { testVersionBytes } from '../kernel/version.js';
import type { Point } from '../range/order.js';
import { pack } from '../range/pack.js';
import { listSpans, type Span, splitByTriple, toSet, type VersionSet } from '../range/set.js';
import { toComparators } from '../range/set-text.js';
import { readVersion } from '../range/version.js';
import { type Column, lowerBound, lowerBoundNear } from './column.js';
import type { Columns } from './columns.js';
import { RowFlag, VersionFlag } from './layout.js';

/** Half-open intervals, flattened: [low₀, high₀, low₁, high₁, …]. Sorted, disjoint and never adjacent. */
export type Intervals = readonly number[];

/**
 * The ranks that a range matches. No bound falls between versions of equal precedence, so a binary
 * search for one works on a package's rows, although equals there are not in the order of their ranks.
 */
export interface RankSet {
  /** Every release in these matches. */
  readonly releases: Intervals;
  /** Every version in these matches. They lie within `releases`. */
  readonly all: Intervals;
}

const PART_LIMIT = 2 ** 17 - 1;

/**
 * A number that never falls as precedence rises: 17 bits for each of major, minor and patch, and a
 * last bit that is set for a release. From a part that is too large onwards, all bits are set.
 */
export function makeKey(major: number, minor: number, patch: number, isRelease: boolean): number {
  const size = PART_LIMIT + 1;
  if (major >= PART_LIMIT) return 2 * size ** 3 - 1;
  if (minor >= PART_LIMIT) return 2 * (major + 1) * size ** 2 - 1;
  if (patch >= PART_LIMIT) return 2 * (major * size + minor + 1) * size - 1;
  return 2 * ((major * size + minor) * size + patch) + (isRelease ? 1 : 0);
}

/** No prerelease is lower than `0`. */
function isLowestOfKey({ major, minor, patch, prerelease }: Point): boolean {
  return Math.max(major, minor, patch) < PART_LIMIT && (prerelease === '' || prerelease === '0');
}

/**
 * The first place from `start` up to `end` whose version is at least this one, or else the end of the valid
 * ones. A place is a rank itself, or with `ranks` an index into those, which must be in order of precedence.
 */
export function findPlace(
  columns: Columns,
  point: Point | undefined,
  start: number,
  end: number,
  ranks?: Column,
): number {
  const keys = columns.raw.versionKeys;
  const key = point ? makeKey(point.major, point.minor, point.patch, point.prerelease === '') : Infinity;
  const keyDecides = point === undefined || isLowestOfKey(point);
  let packed: Uint32Array | undefined;
  let low = start;
  for (let high = end; low < high; ) {
    const middle = (low + high) >>> 1;
    const rank = ranks ? ranks.at(middle) : middle;
    const own = rank < keys.length ? keys.at(rank) : Infinity;
    let isAtLeast = own >= key;
    if (own === key && !keyDecides) {
      packed ??= pack([toComparators([point, undefined], true)], true);
      isAtLeast = testVersionBytes(columns.versions.bytesOf(rank), packed);
    }
    if (isAtLeast) high = middle;
    else low = middle + 1;
  }
  return low;
}

function rankSpans(columns: Columns, spans: readonly Span[]): number[] {
  const valid = columns.raw.versionKeys.length;
  const intervals: number[] = [];
  for (const [from, to] of spans) {
    const low = findPlace(columns, from, 0, valid);
    const high = findPlace(columns, to, low, valid);
    if (low < high) intervals.push(low, high);
  }
  return intervals;
}

function merge(intervals: number[]): Intervals {
  if (intervals.length <= 2) return intervals;
  const starts = Array.from({ length: intervals.length / 2 }, (_, index) => 2 * index);
  const merged: number[] = [];
  for (const at of starts.sort((a, b) => intervals[a] - intervals[b])) {
    const last = merged.length - 1;
    if (last > 0 && intervals[at] <= merged[last]) merged[last] = Math.max(merged[last], intervals[at + 1]);
    else merged.push(intervals[at], intervals[at + 1]);
  }
  return merged;
}

/** For spans of the order of all versions, as a set that includes prereleases has them. */
export function findSpanRanks(columns: Columns, spans: readonly Span[]): RankSet {
  const all = merge(rankSpans(columns, spans));
  return { releases: all, all };
}

/** For a set under the prerelease rule. Its prereleases are those of a few triples, and no release is among them. */
export function findRanks(columns: Columns, { releases, prereleases }: VersionSet): RankSet {
  const all = rankSpans(columns, listSpans(prereleases).flatMap(splitByTriple));
  return { releases: merge([...rankSpans(columns, listSpans(releases)), ...all]), all: merge(all) };
}

function contains(intervals: Intervals, rank: number): boolean {
  for (let at = 0; at < intervals.length && intervals[at] <= rank; at += 2) {
    if (rank < intervals[at + 1]) return true;
  }
  return false;
}

/** Whether the row's version is in the set. The row need not be a listed one. */
export function admits(columns: Columns, ranks: RankSet, row: number): boolean {
  const intervals = columns.flagsOf(row) & RowFlag.prerelease ? ranks.all : ranks.releases;
  return contains(intervals, columns.raw.rowRanks.at(row));
}

/** How many listed rows are in the set. */
export function countAdmitted({ raw }: Columns, { releases, all }: RankSet): number {
  let count = 0;
  for (const [intervals, flag] of [
    [releases, 0],
    [all, VersionFlag.prerelease],
  ] as const) {
    for (let at = 0; at < intervals.length; at += 2) {
      const uses = raw.versionUses.read(intervals[at], intervals[at + 1]);
      const flags = raw.versionFlags.read(intervals[at], intervals[at + 1]);
      for (let index = 0; index < uses.length; index++) {
        if ((flags[index] & VersionFlag.prerelease) === flag) count += uses[index];
      }
    }
  }
  return count;
}

/** The package's first row whose rank is at least this bound of an interval, or else the end of its rows. */
function rowAtRank(columns: Columns, id: number, rank: number): number {
  return lowerBound(columns.raw.rowRanks, rank, columns.firstRow(id), columns.firstRow(id + 1));
}

/** Where a version's text is among the ranks. */
export interface VersionRank {
  readonly rank: number;
  /** The lowest rank of the same precedence. */
  readonly level: number;
}

/** Undefined unless some row has this very text, and it is valid. */
export function findRank(columns: Columns, text: string): VersionRank | undefined {
  const version = readVersion(text);
  const [level = 0, end = 0] = version ? findRanks(columns, toSet([[version]], false)).releases : [];
  for (let rank = level; rank < end; rank++) if (columns.versions.at(rank) === text) return { rank, level };
  return undefined;
}

/** The package's row with that text, or -1. */
export function findRowByRank(columns: Columns, id: number, { rank, level }: VersionRank): number {
  const first = rowAtRank(columns, id, level);
  const end = columns.firstRow(id + 1);
  for (let row = first; row < end && (row === first || columns.flagsOf(row) & RowFlag.tied); row++) {
    if (columns.raw.rowRanks.at(row) === rank) return row;
  }
  return -1;
}

/** The package's rows that are in the set and have one of these flags, ascending. */
export function matchingRows(
  columns: Columns,
  id: number,
  ranks: RankSet,
  flags: number = RowFlag.listed,
): number[] {
  const rows: number[] = [];
  const { releases, all } = ranks;
  const { rowRanks, rowFlags } = columns.raw;
  const end = columns.firstRow(id + 1);
  let row = columns.firstRow(id);
  for (let at = 0; at < releases.length && row < end; at += 2) {
    row = lowerBound(rowRanks, releases[at], row, end);
    for (const last = lowerBoundNear(rowRanks, releases[at + 1], row, end); row < last; row++) {
      const own = rowFlags.at(row);
      if (own & flags && (all === releases || !(own & RowFlag.prerelease) || contains(all, rowRanks.at(row))))
        rows.push(row);
    }
  }
  return rows;
}
