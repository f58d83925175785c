// What a report shows of an answer, which may have millions of rows.

import { MomentAnswer, type PeriodAnswer } from '../../registry/reach/answers.js';
import type { Project } from '../../registry/reach/projects.js';
import type { Releases } from '../../registry/reach/releases.js';
import type { Timeline } from './chart.js';

const MAX_LINES = 2000;
const DEPTH_LIMIT = 2 ** 26;

/** A package that depends on a target directly, and how much of the answer has its path through it. */
export interface Carrier {
  readonly name: string;
  releases: number;
  packages: number;
}

/** A row of the answer. Over a period, its path is the one at the start. */
export interface Line {
  readonly name: string;
  readonly version: string;
  readonly path: readonly string[];
  readonly period?: readonly [from: number, until: number];
}

export interface Summary {
  readonly rows: number;
  readonly releases: number;
  readonly packages: number;
  readonly lines: readonly Line[];
  /** With the most releases first. Over a period, they are those of the peak. */
  readonly carriers: readonly Carrier[];
  readonly deepest?: number;
  readonly history?: { readonly timeline: Timeline; readonly peak: number; readonly peakMoment: number };
}

/** For each row, how many of its package's rows come after it. The rows are in the order of the output. */
function ranksOf(releases: Releases, rows: Uint32Array): Uint32Array {
  const ranks = new Uint32Array(rows.length);
  for (let start = 0, end = 0; start < rows.length; start = end) {
    const name = releases.nameOf(rows[start]);
    while (end < rows.length && releases.nameOf(rows[end]) === name) end++;
    for (let at = start; at < end; at++) ranks[at] = end - 1 - at;
  }
  return ranks;
}

/**
 * The places of the rows to show. If all fit, they keep their order. Otherwise every package's last row
 * comes before any package has a second, since a reader looks for a package, and among those the nearest.
 */
function choose(ranks: Uint32Array, depthOf: (place: number) => number): number[] {
  if (ranks.length <= MAX_LINES) return Array.from(ranks.keys());
  const keys = new Float64Array(ranks.length).map((_, at) => ranks[at] * DEPTH_LIMIT + depthOf(at));
  const least = keys.toSorted();
  const last = least[MAX_LINES - 1];
  let roomForLast = MAX_LINES - least.indexOf(last);
  const places: number[] = [];
  for (let at = 0; at < keys.length; at++) {
    if (keys[at] < last || (keys[at] === last && roomForLast-- > 0)) places.push(at);
  }
  return places.sort((a, b) => keys[a] - keys[b]);
}

function carriersOf(answer: MomentAnswer): Carrier[] {
  const { routes } = answer;
  const { releases } = answer.graph;
  /** For each row, the last on its path before the target. */
  const lasts = new Uint32Array(releases.count);
  const findLast = (row: number): number => {
    lasts[row] = routes.depthOf(row) === 1 ? row : lasts[routes.nextOf(row)];
    return lasts[row];
  };
  for (const level of routes.levels.slice(1)) for (const row of level) findLast(row);

  const byName = new Map<string, Carrier>();
  const byRow = new Map<number, Carrier>();
  const lastCounted = new Map<Carrier, string>();
  for (const row of answer.rows()) {
    const last = findLast(row);
    let carrier = byRow.get(last);
    if (carrier === undefined) {
      const name = releases.nameOf(last);
      carrier = byName.get(name) ?? { name, releases: 0, packages: 0 };
      byName.set(name, carrier);
      byRow.set(last, carrier);
    }
    carrier.releases++;
    if (lastCounted.get(carrier) === releases.nameOf(row)) continue;
    lastCounted.set(carrier, releases.nameOf(row));
    carrier.packages++;
  }
  return [...byName.values()].sort((a, b) => b.releases - a.releases);
}

function lineOf(releases: Releases, path: readonly number[]): Line {
  const [name, version] = [releases.nameOf(path[0]), releases.versionOf(path[0])];
  return { name, version, path: path.map((row) => releases.labelOf(row)) };
}

const countPackages = (ranks: Uint32Array): number =>
  ranks.reduce((sum, rank) => sum + (rank === 0 ? 1 : 0), 0);

export function summaryOfMoment(answer: MomentAnswer): Summary {
  const { routes } = answer;
  const { releases } = answer.graph;
  const rows = answer.rows();
  const ranks = ranksOf(releases, rows);
  const shown = choose(ranks, (at) => routes.depthOf(rows[at]));
  return {
    rows: rows.length,
    releases: rows.length,
    packages: countPackages(ranks),
    lines: shown.map((at) => lineOf(releases, routes.pathOf(rows[at]))),
    carriers: carriersOf(answer),
    deepest: rows.reduce((deepest, row) => Math.max(deepest, routes.depthOf(row)), 0),
  };
}

function timelineOf({ graph }: PeriodAnswer, froms: Float64Array, untils: Float64Array): Timeline {
  const { since, before } = graph.question;
  const [starts, ends] = [froms.toSorted(), untils.toSorted()];
  const moments: number[] = [];
  const counts: number[] = [];
  for (let moment = since, started = 0, ended = 0; moment !== Infinity; ) {
    while (starts[started] === moment) started++;
    while (ends[ended] === moment) ended++;
    moments.push(moment);
    counts.push(started - ended);
    moment = Math.min(starts[started] ?? Infinity, ends[ended] ?? Infinity);
  }
  return {
    moments,
    counts,
    end: before === Infinity ? Math.max(graph.columns.totals.latest, since) : before,
  };
}

export function summaryOfPeriod(answer: PeriodAnswer, projects: readonly Project[] | undefined): Summary {
  const { releases } = answer.graph;
  const { count } = answer;
  const [rows, froms, untils] = [new Uint32Array(count), new Float64Array(count), new Float64Array(count)];
  let exposed = 0;
  let size = 0;
  for (const row of answer.rows()) {
    const periods = answer.periodsOf(row);
    if (periods.length > 0) exposed++;
    for (let at = 0; at < periods.length; at += 2, size++) {
      rows[size] = row;
      froms[size] = periods[at];
      untils[size] = periods[at + 1];
    }
  }
  const ranks = ranksOf(releases, rows);
  const timeline = timelineOf(answer, froms, untils);
  const peak = timeline.counts.reduce((most, each) => Math.max(most, each));
  const peakMoment = timeline.moments[timeline.counts.indexOf(peak)];
  return {
    rows: count,
    releases: exposed,
    packages: countPackages(ranks),
    lines: choose(ranks, (at) => answer.depthAt(froms[at], rows[at])).map((at) => ({
      ...lineOf(releases, answer.pathAt(froms[at], rows[at])),
      period: [froms[at], untils[at]],
    })),
    carriers: carriersOf(new MomentAnswer(answer.graph.at(peakMoment), projects)),
    history: { timeline, peak, peakMoment },
  };
}
