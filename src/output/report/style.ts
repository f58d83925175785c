// The report's style and script. Neither holds any of the data.

export const STYLE = `
:root {
  color-scheme: light dark;
  --accent: light-dark(#b3261e, #ff8a80);
  --tint: light-dark(#b3261e22, #ff8a8030);
  --quiet: light-dark(#57606a, #9198a1);
  --rule: light-dark(#d8dee4, #3d444d);
  font: 15px / 1.45 system-ui, sans-serif;
}
* { box-sizing: border-box }
body { max-width: 72rem; margin: 0 auto; padding: 1.5rem 1.25rem 3rem; overflow-wrap: anywhere }
h1 { margin: 0; font-size: 1.6rem }
h2 { margin: 2rem 0 0; font-size: 1.1rem }
p { margin: 0.25rem 0 0.75rem }
.quiet, th, dt { color: var(--quiet) }
#notes { margin: 1rem 0; padding: 0.5rem 1rem 0.5rem 2rem; border-left: 3px solid #d29922; background: #d2992218 }
#totals { display: flex; flex-wrap: wrap; gap: 0.75rem; margin: 1.25rem 0 }
#totals div { flex: 1 1 9rem; padding: 0.6rem 1rem; border: 1px solid var(--rule); border-radius: 6px }
#totals dd { margin: 0; font-size: 1.8rem; font-weight: 600 }
#totals div:first-child dd { color: var(--accent) }
.wide { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem }
th, td { padding: 0.3rem 1rem 0.3rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top }
th { font-weight: 500; white-space: nowrap }
td:first-child { min-width: 11rem }
.number { text-align: right }
.number, time { font-variant-numeric: tabular-nums; white-space: nowrap }
.share { width: 40%; min-width: 6rem; vertical-align: middle }
.share div { min-width: 2px; height: 0.7rem; background: var(--accent); border-radius: 2px }
#rows table { min-width: 48rem; table-layout: fixed }
#rows th:nth-child(1) { width: 21% }
#rows th:nth-child(2) { width: 12% }
#rows th.number { width: 4rem }
#rows th.time { width: 13.5rem }
#rows td:last-child { color: var(--quiet) }
input { width: 24rem; max-width: 100%; margin-right: 1rem; padding: 0.35rem 0.6rem; font: inherit }
svg { display: block; width: 100%; min-width: 40rem }
svg text { fill: var(--quiet); font-size: 13px }
svg line { stroke: var(--rule) }
svg .area { fill: var(--tint) }
svg .curve { fill: none; stroke: var(--accent); stroke-width: 2 }
`;

export const SCRIPT = `
const search = document.querySelector('#search');
const found = document.querySelector('#found');
const rows = [...document.querySelectorAll('#rows tbody tr')];
const texts = rows.map(({ cells }) =>
  [cells[0].textContent + '@' + cells[1].textContent, ...[...cells].slice(2).map((cell) => cell.textContent)]
    .join(' ')
    .toLowerCase(),
);
search.addEventListener('input', () => {
  const words = search.value.toLowerCase().split(/\\s+/).filter(Boolean);
  let count = 0;
  rows.forEach((row, index) => {
    row.hidden = !words.every((word) => texts[index].includes(word));
    if (!row.hidden) count++;
  });
  found.textContent = words.length === 0 ? '' : count.toLocaleString('en') + found.dataset.suffix;
});
`;
