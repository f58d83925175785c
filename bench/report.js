// Gathers one suite's results as rows of text, which can be saved and printed as Markdown.

export const figure = (value) =>
  value >= 1000 ? Math.round(value).toLocaleString('en') : String(Number(value.toPrecision(3)));

export const millions = (count) => `${figure(count / 1e6)}M`;

export const sizeText = (bytes) => (bytes >= 1e9 ? `${figure(bytes / 1e9)} GB` : `${figure(bytes / 1e6)} MB`);

const UNITS = Object.entries({ s: 1e9, ms: 1e6, µs: 1e3, ns: 1 });

export function duration(ns) {
  const [unit, size] = UNITS.find(([, size]) => ns >= size) ?? UNITS.at(-1);
  return `${figure(ns / size)} ${unit}`;
}

const spreadOf = ({ spread }) => (spread === undefined ? '' : ` ±${Math.round(50 * spread)}%`);

const durationCell = (time) => (time ? duration(time.median) + spreadOf(time) : '');

export const [MET, MISSED, NOT_MEASURED] = ['met', '**missed**', 'not measured'];

const verdictOf = (isMet) => (isMet ? MET : MISSED);

/** The cells for a ratio, its target and the verdict. Ours should be `faster` times faster, or `within` a factor. */
function judge(ours, theirs, { faster, within }) {
  const target = (faster && `≥ ${faster}×`) || (within && `≤ ${within}× its time`) || '';
  if (!ours || !theirs) return ['', target, NOT_MEASURED];
  const ratio = theirs.median / ours.median;
  if (within) return [`${figure(1 / ratio)}× its time`, target, verdictOf(1 / ratio <= within)];
  if (faster) return [`${figure(ratio)}×`, target, verdictOf(ratio >= faster)];
  return [ratio >= 1 ? `${figure(ratio)}×` : `${figure(1 / ratio)}× its time`, '', ''];
}

export class Report {
  /** Each is the work, our figure, the peer, its figure, the ratio, the target and the verdict. */
  rows = [];
  /** For the chart. */
  headlines = [];

  /**
   * Our time beside its peers, each `{ peer, time, faster?, within?, headline? }`. A peer with no target is
   * left out if it did not run. `headline` is the label under which the pair goes into the chart.
   */
  job(work, ours, peers) {
    const listed = peers.filter(({ time, faster, within }) => time || faster || within);
    for (const [index, { peer, time, headline, ...target }] of (listed.length ? listed : peers).entries()) {
      const start = index === 0 ? [work, durationCell(ours)] : ['', ''];
      this.rows.push([...start, peer, durationCell(time), ...judge(ours, time, target)]);
      if (headline && ours && time)
        this.headlines.push({ label: headline, peer, ours: ours.median, theirs: time.median });
    }
  }

  /** A figure that is not a time. With no `value`, it was not measured. */
  atMost(work, value, limit, unit) {
    const [cell, verdict] =
      value === undefined ? ['', NOT_MEASURED] : [`${figure(value)} ${unit}`, verdictOf(value <= limit)];
    this.rows.push([work, cell, '', '', '', `≤ ${figure(limit)} ${unit}`, verdict]);
  }
}
