// The number of exposed releases over time, as inline SVG.

import { grouped, html, type Markup } from './markup.js';

/** `counts[i]` releases are exposed from `moments[i]` on. The moments ascend from the start of the period. */
export interface Timeline {
  readonly moments: readonly number[];
  readonly counts: readonly number[];
  readonly end: number;
}

/** The curve is drawn this wide, and then stretched to fit the page. The labels are placed by shares, and keep their size. */
const WIDTH = 1000;
const HEIGHT = 230;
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
  const countMonths = (moment: number): number => {
    const date = new Date(moment);
    return (date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth();
  };
  return multiples(months, countMonths(start - 1) + 1, countMonths(end)).map((month) =>
    label(Date.UTC(1970, month), months < 12 ? 7 : 4),
  );
}

/** A line of steps. Within one pixel it keeps the highest count and the last, so that no peak is lost. */
function drawCurve(
  { moments, counts }: Timeline,
  x: (moment: number) => number,
  y: (count: number) => number,
) {
  let curve = `M0 ${y(counts[0])}`;
  for (let index = 0; index < moments.length; ) {
    const column = x(moments[index]);
    let highest = 0;
    for (; index < moments.length && x(moments[index]) === column; index++) {
      highest = Math.max(highest, counts[index]);
    }
    curve += `H${column}V${y(highest)}V${y(counts[index - 1])}`;
  }
  return `${curve}H${WIDTH}`;
}

export function renderChart(timeline: Timeline, peak: number): Markup {
  const [start] = timeline.moments;
  // A little room on the right lets a change at the very last moment show.
  const span = Math.max(timeline.end - start, MINUTE) * 1.01;
  const step = roundStep(peak / 5);
  const ceiling = Math.max(Math.ceil(peak / step), 1) * step;
  const x = (moment: number): number => Math.round(((moment - start) / span) * WIDTH);
  const y = (count: number): number => Math.round(HEIGHT - (count / ceiling) * HEIGHT);
  const curve = drawCurve(timeline, x, y);
  const levels = multiples(step, 0, ceiling).map(
    (count) => html`<line x2="100%" y1="${y(count)}" y2="${y(count)}"/>
<text x="-8" y="${y(count) + 4}" text-anchor="end">${grouped(count)}</text>`,
  );
  const ticks = timeTicks(start, start + span);
  const dates = ticks.map(([moment, label], index) => {
    const place = `${(100 * x(moment)) / WIDTH}%`;
    // A narrow screen has room for two labels.
    const isMinor = index % Math.ceil(ticks.length / 2) !== 0;
    return html`<line x1="${place}" x2="${place}" y1="${HEIGHT}" y2="${HEIGHT + 5}"/>
<text class="${isMinor ? 'minor' : ''}" x="${place}" y="${HEIGHT + 22}" text-anchor="middle">${label}</text>`;
  });
  return html`<svg height="${HEIGHT}" role="img" aria-label="Exposed releases over time">${levels}${dates}
<svg width="100%" height="${HEIGHT}" viewBox="0 0 ${WIDTH} ${HEIGHT}" preserveAspectRatio="none">
<path class="area" d="${curve}V${HEIGHT}H0Z"/><path class="curve" d="${curve}"/></svg></svg>`;
}
