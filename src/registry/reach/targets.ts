// Which versions a question is about.

import { type Advisory, alternativesOfAdvisory, EVERY_PACKAGE } from '../../npm/advisory.js';
import { isPackageName, splitName } from '../../npm/spec.js';
import { type Alternative, formatVersion } from '../../range/comparator.js';
import { matchingRows, ranksOf } from '../intervals.js';
import { RowFlag } from '../layout.js';
import { Overlay } from './overlay.js';
import type { Releases } from './releases.js';

const PUBLISHED = RowFlag.listed | RowFlag.removed;

export interface Targets {
  /** By package and then by version. */
  readonly rows: Uint32Array;
  /** Those that were removed from the registry. */
  readonly removed: readonly number[];
  /** Exact versions that the data lacks, as `name@version`. */
  readonly missing: readonly string[];
  /** The advisories that name no version. */
  readonly unmatched: readonly Advisory[];
  /** The packages in which a removed or missing target counts as published. */
  readonly overlay: Overlay | undefined;
}

/** `NAME@RANGE` as an advisory, or undefined if the text is not of that form. */
export function advisoryOf(target: string): Advisory | undefined {
  const [name, range] = splitName(target);
  return range?.trim() && isPackageName(name) ? { id: target, name, range } : undefined;
}

/** The one version that an alternative admits, if it is `1.2.3`, or `>=1.2.3 <=1.2.3` as OSV puts it. */
function exactVersionOf(alternative: Alternative): string | undefined {
  const operators = alternative.map(({ operator }) => operator).sort();
  const isExact = operators.length === 1 ? operators[0] === '' : operators.join() === '<=,>=';
  return isExact && new Set(alternative.map(formatVersion)).size === 1
    ? formatVersion(alternative[0])
    : undefined;
}

function nothingNamed(advisories: readonly Advisory[]): string {
  if (advisories.length === 0) return 'there is no advisory, and so no target';
  if (advisories.length > 1) return `none of the ${advisories.length} advisories names a version in the data`;
  return `${advisories[0].name}@${advisories[0].range} names no version in the data`;
}

/** Throws if the advisories name no version at all, since no rows would then look like good news. */
export function findTargets(releases: Releases, advisories: Iterable<Advisory>): Targets {
  const { columns } = releases;
  const found = new Set<number>();
  const missing = new Set<string>();
  /** For each package, the versions that are targets and are not listed. */
  const unlisted = new Map<number, Set<string>>();
  const unmatched: Advisory[] = [];
  const publish = (id: number, version: string): void => {
    unlisted.set(id, (unlisted.get(id) ?? new Set<string>()).add(version));
  };

  /** Whether the packages from `first` up to `end` have any match. */
  function addMatches(first: number, end: number, alternative: Alternative): boolean {
    const ranks = ranksOf(columns, [alternative], true);
    let isMatched = false;
    for (let id = first; id < end; id++) {
      for (const row of matchingRows(columns, id, ranks, PUBLISHED)) {
        isMatched = true;
        found.add(row);
        if (!(columns.flagsOf(row) & RowFlag.listed)) publish(id, columns.versionOf(row));
      }
    }
    return isMatched;
  }

  function addAlternative(name: string, alternative: Alternative): boolean {
    if (name === EVERY_PACKAGE) return addMatches(0, columns.packageCount, alternative);
    const id = columns.find(name);
    if (id >= 0 && addMatches(id, id + 1, alternative)) return true;
    const version = exactVersionOf(alternative);
    if (version === undefined) return false;
    missing.add(`${name}@${version}`);
    publish(id >= 0 ? id : releases.addPackage(name), version);
    return true;
  }

  for (const advisory of advisories) {
    const matches = alternativesOfAdvisory(advisory).map((each) => addAlternative(advisory.name, each));
    if (!matches.includes(true)) unmatched.push(advisory);
  }

  if (found.size + missing.size === 0) throw new Error(nothingNamed(unmatched));

  const removed = [...found].filter((row) => !(columns.flagsOf(row) & RowFlag.listed)).sort((a, b) => a - b);
  const overlay = unlisted.size > 0 ? new Overlay(releases, unlisted) : undefined;
  for (const row of overlay?.published ?? []) found.add(row);
  const ordered = [...found].map((row) => ({
    row,
    id: releases.packageOf(row),
    place: overlay?.placeOf(row),
  }));
  ordered.sort((a, b) => a.id - b.id || (a.place ?? a.row) - (b.place ?? b.row));
  return {
    rows: Uint32Array.from(ordered, ({ row }) => row),
    removed,
    missing: [...missing],
    unmatched,
    overlay,
  };
}
