// What a report shows of an answer, which may have millions of rows.

import { MomentAnswer, type PeriodAnswer } from '../../reach/answers.js';
import type { ProjectRoot } from '../../reach/projects.js';
import type { Releases } from '../../reach/releases.js';
import type { Timeline } from './chart.js';

/** A page of this many has about 10 MB. */
const MAX_LINES = 300_000;

/** A package that depends on a target directly, and how much of the answer has its path through it. */
export interface Carrier {
  readonly name: string;
  releases: number;
  packages: number;
}

/** A row of the answer. Over a period, its path is the one at the start. */
export interface ReportRow {
  /** Rows of `Releases`, from its own to a target's. */
  readonly path: readonly number[];
  readonly period?: readonly [from: number, until: number];
}

export interface Summary {
  readonly rows: number;
  readonly releases: number;
  readonly packages: number;
  /** How many of the rows `lines` gives. It can be read once. */
  readonly held: number;
  readonly lines: Iterable<ReportRow>;
  isExposed(row: number): boolean;
  /** With the most releases first. Over a period, they are those of the peak. */
  readonly carriers: readonly Carrier[];
  readonly deepest?: number;
  readonly history?: { readonly timeline: Timeline; readonly peak: number; readonly peakMoment: number };
}

/** For each row, how many of its package's rows come after it. The rows are in the order of the output. */
function findRanks(releases: Releases, rows: Uint32Array): Uint32Array {
  const ranks = new Uint32Array(rows.length);
  for (let start = 0, end = 0; start < rows.length; start = end) {
    const name = releases.nameOf(rows[start]);
    while (end < rows.length && releases.nameOf(rows[end]) === name) end++;
    for (let at = start; at < end; at++) ranks[at] = end - 1 - at;
  }
  return ranks;
}

/** The places of the rows to hold, in order. If not all fit, each package keeps as many of its last as room allows, and one at least. */
function choose(ranks: Uint32Array): number[] {
  const limit = ranks.length <= MAX_LINES ? Infinity : Math.max(ranks.toSorted()[MAX_LINES], 1);
  return Array.from(ranks.keys()).filter((at) => ranks[at] < limit);
}

function findCarriers(answer: MomentAnswer): Carrier[] {
  const { routes } = answer;
  const { releases } = answer.graph;
  /** For each row, the last on its path before the target. */
  const lasts = new Uint32Array(releases.count);
  for (const [depth, rows] of routes.levels.entries())
    for (const row of rows) lasts[row] = depth <= 1 ? row : lasts[routes.nextOf(row)];

  const byName = new Map<string, Carrier>();
  const byRow = new Map<number, Carrier>();
  const lastCounted = new Map<Carrier, string>();
  for (const row of answer.rows()) {
    const last = answer.rootPathOf(row)?.at(-2) ?? lasts[row];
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

/** All paths at once may take much room. */
function* mapLazily(places: readonly number[], makeLine: (place: number) => ReportRow): Generator<ReportRow> {
  for (const place of places) yield makeLine(place);
}

const countPackages = (ranks: Uint32Array): number =>
  ranks.reduce((sum, rank) => sum + (rank === 0 ? 1 : 0), 0);

export function summariseMoment(answer: MomentAnswer): Summary {
  const { releases } = answer.graph;
  const rows = answer.rows();
  const ranks = findRanks(releases, rows);
  const held = choose(ranks);
  return {
    rows: rows.length,
    releases: rows.length,
    packages: countPackages(ranks),
    held: held.length,
    lines: mapLazily(held, (at) => ({ path: answer.pathOf(rows[at]) })),
    isExposed: (row) => rows.includes(row),
    carriers: findCarriers(answer),
    deepest: rows.reduce((deepest, row) => Math.max(deepest, answer.depthOf(row)), 0),
  };
}

function buildTimeline({ graph }: PeriodAnswer, froms: Float64Array, untils: Float64Array): Timeline {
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

export function summarisePeriod(answer: PeriodAnswer, projects: readonly ProjectRoot[] | undefined): Summary {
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
  const ranks = findRanks(releases, rows);
  const held = choose(ranks);
  const timeline = buildTimeline(answer, froms, untils);
  const peak = timeline.counts.reduce((most, each) => Math.max(most, each));
  const peakMoment = timeline.moments[timeline.counts.indexOf(peak)];
  return {
    rows: count,
    releases: exposed,
    packages: countPackages(ranks),
    held: held.length,
    lines: mapLazily(held, (at) => ({
      path: answer.pathAt(froms[at], rows[at]),
      period: [froms[at], untils[at]],
    })),
    isExposed: (row) => answer.periodsOf(row).length > 0,
    carriers: findCarriers(new MomentAnswer(answer.graph.at(peakMoment), projects)),
    history: { timeline, peak, peakMoment },
  };
}
