// The number of exposed releases over time, as inline SVG.

import { grouped, html, type Markup } from './markup.js';

/** `counts[i]` releases are exposed from `moments[i]` on. The moments ascend from the start of the period. */
export interface Timeline {
  readonly moments: readonly number[];
  readonly counts: readonly number[];
  readonly end: number;
}

const WIDTH = 1100;
const HEIGHT = 270;
const LEFT = 76;
const RIGHT = WIDTH - 64;
const TOP = 12;
const BOTTOM = HEIGHT - 28;
const MAX_TICKS = 7;

const MINUTE = 60_000;
const HOUR = 60 * MINUTE;
const DAY = 24 * HOUR;
const MONTH = 30.44 * DAY;
const SHORT_STEPS = [1, 5, 15, 30, 60, 180, 360, 720, 1440, 2880, 10_080, 20_160].map((n) => n * MINUTE);

/** The least of 1, 2, 5, 10, 20… that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return power * ([1, 2, 5].find((factor) => power * factor >= least) ?? 10);
}

function multiples(step: number, from: number, to: number): number[] {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

/** Round moments in the period, each with as much of its date as tells it from the others. */
function timeTicks(start: number, end: number): [moment: number, label: string][] {
  const least = (end - start) / MAX_TICKS;
  const label = (moment: number, length: number): [number, string] => [
    moment,
    new Date(moment).toISOString().slice(0, length).replace('T', ' '),
  ];
  const step = SHORT_STEPS.find((each) => each >= least);
  if (step) return multiples(step, start, end).map((moment) => label(moment, step < DAY ? 16 : 10));
  const months = [1, 2, 3, 6].find((each) => each * MONTH >= least) ?? 12 * roundStep(least / MONTH / 12);
  const monthOf = (moment: number): number => {
    const date = new Date(moment);
    return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
  };
  return multiples(months, monthOf(start - 1) + 1, monthOf(end)).map((month) =>
    label(Date.UTC(1970, month), months < 12 ? 7 : 4),
  );
}

/** A line of steps. Within one pixel it keeps the highest count and the last, so that no peak is lost. */
function curveOf({ moments, counts }: Timeline, x: (moment: number) => number, y: (count: number) => number) {
  let curve = `M${LEFT} ${y(counts[0])}`;
  for (let index = 0; index < moments.length; ) {
    const column = x(moments[index]);
    let highest = 0;
    for (; index < moments.length && x(moments[index]) === column; index++) {
      highest = Math.max(highest, counts[index]);
    }
    curve += `H${column}V${y(highest)}V${y(counts[index - 1])}`;
  }
  return `${curve}H${RIGHT}`;
}

export function chartOf(timeline: Timeline, peak: number): Markup {
  const [start] = timeline.moments;
  // A little room on the right lets a change at the very last moment show.
  const span = Math.max(timeline.end - start, MINUTE) * 1.01;
  const step = roundStep(peak / 5);
  const ceiling = Math.max(Math.ceil(peak / step), 1) * step;
  const x = (moment: number): number => Math.round(LEFT + ((moment - start) / span) * (RIGHT - LEFT));
  const y = (count: number): number => Math.round(BOTTOM - (count / ceiling) * (BOTTOM - TOP));
  const curve = curveOf(timeline, x, y);
  const levels = multiples(step, 0, ceiling).map(
    (count) => html`<line x1="${LEFT}" x2="${RIGHT}" y1="${y(count)}" y2="${y(count)}"/>
<text x="${LEFT - 8}" y="${y(count) + 4}" text-anchor="end">${grouped(count)}</text>`,
  );
  const dates = timeTicks(start, start + span).map(
    ([moment, label]) => html`<line x1="${x(moment)}" x2="${x(moment)}" y1="${BOTTOM}" y2="${BOTTOM + 5}"/>
<text x="${x(moment)}" y="${HEIGHT - 6}" text-anchor="middle">${label}</text>`,
  );
  return html`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" role="img" aria-label="Exposed releases over time">
${levels}${dates}<path class="area" d="${curve}V${BOTTOM}H${LEFT}Z"/><path class="curve" d="${curve}"/></svg>`;
}
