// The report's style.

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
#notes { margin: 1rem 0; padding: 0.5rem 1rem; border-left: 3px solid #d29922; background: #d2992218 }
#notes ul { margin: 0.5rem 0 0; padding-left: 1rem }
#notes div + div { padding-left: 1rem }
summary { cursor: pointer }
#carriers summary { margin: 0.5rem 0 }
#why:empty { display: none }
#why { white-space: pre-line }
#totals { display: flex; flex-wrap: wrap; gap: 0.75rem; margin: 1.25rem 0 }
#totals div { flex: 1 1 9rem; padding: 0.6rem 1rem; border: 1px solid var(--rule); border-radius: 6px }
#totals dd { margin: 0; font-size: 1.8rem; font-weight: 600 }
#totals div:first-child dd { color: var(--accent) }
.wide { overflow-x: auto }
table { width: 100%; border-collapse: collapse; font-size: 0.9rem }
th, td { padding: 0.3rem 1rem 0.3rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top }
th { font-weight: 500; white-space: nowrap }
td:first-child { min-width: 11rem }
#carriers th.number { width: 6rem }
.number { text-align: right }
.number, .tight, time { font-variant-numeric: tabular-nums; white-space: nowrap }
.share { width: 40%; min-width: 6rem; vertical-align: middle }
.share div { min-width: 2px; height: 0.7rem; background: var(--accent); border-radius: 2px }
#rows td:nth-child(-n + 2) { min-width: 8rem }
#rows td[data-label=file] { min-width: 11rem }
#rows td:last-child { min-width: 12rem; color: var(--quiet) }
#rows td span { display: inline-block; max-width: 100% }
input { width: 24rem; max-width: 100%; margin-right: 1rem; padding: 0.35rem 0.6rem; font: inherit }
button { margin-top: 0.75rem; padding: 0.35rem 0.9rem; font: inherit }
.chart { padding: 0.75rem 2.5rem 1.75rem 3.75rem }
svg { display: block; width: 100%; overflow: visible }
svg text { fill: var(--quiet); font-size: 13px }
svg line { stroke: var(--rule) }
svg .area { fill: var(--tint) }
svg .curve { fill: none; stroke: var(--accent); stroke-width: 2; vector-effect: non-scaling-stroke }
@media (max-width: 50rem) {
  .minor, .share, #rows thead { display: none }
  td:first-child { min-width: 9rem }
  th, td { padding-right: 0.4rem }
  #rows tr { display: block; padding: 0.5rem 0; border-bottom: 1px solid var(--rule) }
  #rows td { display: block; padding: 0; border: 0; text-align: left }
  #rows td:last-child { width: auto }
  #rows td:nth-child(-n + 2) { display: inline-block; min-width: 0; margin-right: 0.5rem; font-weight: 600 }
  #rows td:nth-child(n + 3):not(:last-child)::before { content: attr(data-label) ' '; color: var(--quiet) }
}
`;
