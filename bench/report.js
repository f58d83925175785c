// Gathers one suite's results as rows, which can be saved and printed as Markdown.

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

export const speedText = (ratio) =>
  ratio >= 1 ? `${figure(ratio)}× faster` : `${figure(1 / ratio)}× slower`;

/** Ours should be `faster` times faster than the peer, or take at most `within` times as long. */
function judge(ours, theirs, { faster, within, isBaseline }) {
  const target = (faster && `${faster}× faster`) || (within && `at most ${within}× as long`);
  if (!ours || !theirs) return { target, verdict: NOT_MEASURED };
  const ratio = theirs.median / ours.median;
  const result = isBaseline && !faster ? `${figure(1 / ratio)}× as long` : speedText(ratio);
  return { result, target, verdict: target && verdictOf(within ? 1 / ratio <= within : ratio >= faster) };
}

/** Of several peers, the quickest one that ran. */
export const fastest = (peers) =>
  peers.filter(({ time }) => time).sort((a, b) => a.time.median - b.time.median)[0] ?? peers[0];

export class Report {
  /** Each has the `table` that it goes in, and the texts of its cells. */
  rows = [];
  /** For the chart. */
  headlines = [];

  /**
   * Our time beside its peers, each `{ peer, time, faster?, within?, headline?, baseline? }`. A peer with no
   * target and no headline is left out if it did not run. What a peer has decides its table:
   *
   * - `headline`, the job in a user's words, puts it among the main jobs and in the chart.
   * - `within` or `baseline` says that it is a yardstick and no other tool, and puts it among the limits.
   * - Any other goes among the smaller jobs.
   */
  job(work, ours, peers) {
    for (const { peer, time, headline, faster, within, baseline } of peers) {
      if (!(time || faster || within || headline)) continue;
      const isBaseline = Boolean(within || baseline);
      this.rows.push({
        table: headline ? 'main' : isBaseline ? 'limits' : 'smaller',
        work: headline ?? work,
        ours: durationCell(ours),
        peer,
        theirs: durationCell(time),
        ...judge(ours, time, { faster, within, isBaseline }),
      });
      if (headline && ours && time)
        this.headlines.push({ label: headline, peer, ours: ours.median, theirs: time.median });
    }
  }

  /** A figure that is not a time. With no `value`, it was not measured. */
  atMost(work, value, limit, unit) {
    const [ours, verdict] =
      value === undefined ? ['', NOT_MEASURED] : [`${figure(value)} ${unit}`, verdictOf(value <= limit)];
    this.rows.push({ table: 'limits', work, ours, target: `at most ${figure(limit)} ${unit}`, verdict });
  }
}
