import { figure } from './report.js';

const [WIDTH, LABELS, RIGHT, TOP, ROW] = [820, 380, 60, 56, 34];

const escaped = (text) => text.replaceAll('`', '').replaceAll('&', '&amp;').replaceAll('<', '&lt;');

/** Bars of speed-ups on a logarithmic axis, as SVG. */
export function drawChart(bars) {
  const sorted = bars.toSorted((a, b) => b.ratio - a.ratio);
  const decades = Math.max(Math.ceil(Math.log10(sorted[0].ratio)), 1);
  const xOf = (ratio) =>
    Math.round(LABELS + (Math.max(Math.log10(ratio), 0) / decades) * (WIDTH - LABELS - RIGHT));
  const bottom = TOP + sorted.length * ROW;
  const grid = Array.from({ length: decades + 1 }, (_, decade) => {
    const x = xOf(10 ** decade);
    return `<path d="M${x} ${TOP - 8}V${bottom}" stroke="#d0d7de"/><text x="${x}" y="${bottom + 18}" text-anchor="middle" fill="#57606a">${figure(10 ** decade)}×</text>`;
  });
  const rows = sorted.map(({ label, peer, ratio }, index) => {
    const y = TOP + index * ROW;
    return [
      `<text x="${LABELS - 10}" y="${y + 9}" text-anchor="end">${escaped(label)}</text>`,
      `<text x="${LABELS - 10}" y="${y + 22}" text-anchor="end" font-size="11" fill="#57606a">against ${escaped(peer)}</text>`,
      `<rect x="${LABELS}" y="${y}" width="${xOf(ratio) - LABELS}" height="20" fill="#1f6feb"/>`,
      `<text x="${xOf(ratio) + 6}" y="${y + 15}">${figure(ratio)}×</text>`,
    ].join('');
  });
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 32}" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>How many times faster semsieve is</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="16" y="28" font-size="16" font-weight="bold">How many times faster semsieve is (logarithmic scale)</text>
${[...grid, ...rows].join('\n')}
</svg>
`;
}
