// Which versions a question is about.

import { type Advisory, type AdvisoryLike, describeRange, EVERY_PACKAGE } from '../npm/advisory.js';
import { isPackageName, splitName } from '../npm/spec.js';
import { formatVersion } from '../range/comparator.js';
import { fromSpan, type Span, toSpans } from '../range/set.js';
import { findOnlyVersion } from '../range/set-text.js';
import { findCovered } from '../registry/covered.js';
import { RowFlag } from '../registry/layout.js';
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

export const NO_TARGETS: Targets = {
  rows: new Uint32Array(),
  removed: [],
  missing: [],
  unmatched: [],
  overlay: undefined,
};

/** `NAME@RANGE` as an advisory, or undefined if the text is not of that form. */
export function parseTarget(target: string): (AdvisoryLike & { range: string }) | undefined {
  const [name, range] = splitName(target);
  return range?.trim() && isPackageName(name) ? { id: target, name, range: range.trim() } : undefined;
}

/** Throws if the advisories name no version at all, since no rows would then look like good news. */
export function requireTargets({ rows, unmatched }: Targets): void {
  if (rows.length > 0) return;
  if (unmatched.length === 0) throw new Error('there is no advisory, and so no target');
  if (unmatched.length > 1)
    throw new Error(`none of the ${unmatched.length} advisories names a version in the data`);
  throw new Error(`${unmatched[0].name}@${describeRange(unmatched[0])} names no version in the data`);
}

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

  /** Returns whether it names any version. */
  function addSpan(name: string, span: Span): boolean {
    const covered = findCovered(columns, name, fromSpan(...span), PUBLISHED);
    for (const { id, rows } of covered) {
      for (const row of rows) {
        found.add(row);
        if (!(columns.flagsOf(row) & RowFlag.listed)) publish(id, columns.versionOf(row));
      }
    }
    if (covered.length > 0) return true;
    const only = findOnlyVersion(span);
    if (only === undefined || name === EVERY_PACKAGE) return false;
    const version = formatVersion(only);
    const id = columns.find(name);
    missing.add(`${name}@${version}`);
    publish(id >= 0 ? id : releases.addPackage(name), version);
    return true;
  }

  for (const advisory of advisories) {
    const matches = toSpans(advisory.versions).map((each) => addSpan(advisory.name, each));
    if (!matches.includes(true)) unmatched.push(advisory);
  }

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
