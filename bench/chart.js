import { duration, figure } from './report.js';

const [WIDTH, LEFT, LONGEST, TOP, ROW, BAR] = [820, 16, 520, 72, 66, 15];
const [INK, GREY, OURS, THEIRS] = ['#1f2328', '#57606a', '#1f6feb', '#afb8c1'];

const escaped = (text) => text.replaceAll('`', '').replaceAll('&', '&amp;').replaceAll('<', '&lt;');

function drawBar(y, share, colour, text) {
  const width = Math.max(Math.round(share * LONGEST), 2);
  return [
    `<rect x="${LEFT}" y="${y}" width="${width}" height="${BAR}" fill="${colour}"/>`,
    `<text x="${LEFT + width + 6}" y="${y + 12}" font-size="12" fill="${GREY}">${escaped(text)}</text>`,
  ].join('');
}

function drawJob({ label, peer, ours, theirs }, y) {
  const [shorter, longer] = [Math.min(ours, theirs), Math.max(ours, theirs)];
  const ratio = `${figure(Number((longer / shorter).toPrecision(2)))}× ${ours <= theirs ? 'faster' : 'slower'}`;
  return [
    `<text x="${LEFT}" y="${y}">${escaped(label)}</text>`,
    drawBar(y + 7, ours / longer, OURS, `semsieve, ${duration(ours)}`),
    drawBar(y + 9 + BAR, theirs / longer, THEIRS, `${peer}, ${duration(theirs)}`),
    `<text x="${WIDTH - LEFT}" y="${y + 19}" text-anchor="end" font-size="16" font-weight="bold" fill="${ours <= theirs ? OURS : GREY}">${ratio}</text>`,
  ].join('');
}

/** A pair of bars for each job, ours and the peer's, as SVG. */
export function drawChart(headlines) {
  const title = 'Whole jobs, beside the fastest other way that we measured';
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${TOP + headlines.length * ROW - 10}" font-family="sans-serif" font-size="14" fill="${INK}">
<title>${title}</title>
<rect width="100%" height="100%" fill="#fff"/>
<text x="${LEFT}" y="26" font-size="16" font-weight="bold">${title}</text>
<text x="${LEFT}" y="44" font-size="12" fill="${GREY}">Shorter is better, and each pair has its own scale.</text>
${headlines.map((headline, index) => drawJob(headline, TOP + index * ROW)).join('\n')}
</svg>
`;
}
