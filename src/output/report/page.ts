// The report: one page that asks for nothing else, and needs its script only to search.

import type { Graph } from '../../registry/reach/graph.js';
import type { Question, ReachPick } from '../../registry/reach/question.js';
import { counted } from '../../source/errors.js';
import { chartOf } from './chart.js';
import { grouped, html, Markup } from './markup.js';
import { SCRIPT, STYLE } from './style.js';
import type { Line, Summary } from './summary.js';

const MAX_TARGETS = 8;
const MAX_CARRIERS = 15;
/** Of a longer path, this many steps are shown at each end. */
const PATH_END = 6;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const PICK_MEANINGS: Readonly<Record<ReachPick, string>> = {
  highest: 'the highest version that it admits',
  lowest: 'the lowest version that it admits',
  npm: 'the version that npm would pick',
  any: 'any version that it admits',
};

export interface Report {
  /** TARGET, as it was given. */
  readonly title: string;
  readonly graph: Graph;
  readonly isOfProjects: boolean;
  readonly summary: Summary;
  /** The warnings of the run, which its reader would not see otherwise. */
  readonly notes: readonly string[];
}

const amount = (count: number, noun: string): string => counted(count, noun).replace(/\d+/, grouped(count));

function timeOf(moment: number): Markup {
  return html`<time>${new Date(moment).toISOString()}</time>`;
}

function momentsOf({ isPeriod, since, before }: Question): Markup {
  const end = before === Infinity ? 'the end of the data' : timeOf(before);
  return isPeriod ? html`at any moment from ${timeOf(since)} to ${end}` : html`at ${end}`;
}

function introductionOf({ graph: { question, targets, releases }, isOfProjects }: Report): Markup {
  const subject = isOfProjects ? 'Projects' : question.latest ? 'Latest releases' : 'Releases';
  const named = Array.from(targets.rows.subarray(0, MAX_TARGETS), (row) => releases.labelOf(row));
  const more = targets.rows.length - MAX_TARGETS;
  if (more > 0) named.push(`${grouped(more)} more`);
  const list = new Intl.ListFormat('en', { type: 'disjunction' }).format(named) || 'the target';
  return html`<p class="quiet">${subject} whose fresh install, with no lockfile, brings in ${list}
${momentsOf(question)}. Each range takes ${PICK_MEANINGS[question.pick]}.</p>`;
}

function totalsOf({ releases, packages, carriers, deepest, history }: Summary, noun: string): Markup {
  const totals: [string, number | undefined][] = [
    [`${noun}s exposed`, releases],
    ['packages', noun === 'project' ? undefined : packages],
    ['at the peak', history?.peak],
    ['at the end', history?.timeline.counts.at(-1)],
    ['direct dependents', history ? undefined : carriers.length],
    ['greatest depth', deepest],
  ];
  const cards = totals.map(([label, count]) =>
    count === undefined ? '' : html`<div><dt>${label}</dt><dd>${grouped(count)}</dd></div>`,
  );
  return html`<dl id="totals">${cards}</dl>`;
}

function historyOf({ history }: Summary, noun: string): Markup | undefined {
  if (history === undefined) return undefined;
  return html`<section id="history"><h2>Exposed ${noun}s over time</h2>
<p class="quiet">The peak of ${grouped(history.peak)} came at ${timeOf(history.peakMoment)}. Times are UTC.</p>
<div class="wide">${chartOf(history.timeline, history.peak)}</div></section>`;
}

function carriersOf({ carriers, history, releases }: Summary, noun: string): Markup {
  const whole = history?.peak ?? releases;
  const rows = carriers.slice(0, MAX_CARRIERS).map((carrier) => {
    const percentOf = (total: number): string => ((100 * carrier.releases) / total).toFixed(1);
    return html`<tr><td>${carrier.name}<td class="number">${grouped(carrier.releases)}
<td class="number">${grouped(carrier.packages)}<td class="number">${percentOf(whole)}%
<td class="share"><div style="width: ${percentOf(carriers[0].releases)}%"></div>`;
  });
  const rest = carriers.slice(MAX_CARRIERS);
  const carried = rest.reduce((sum, carrier) => sum + carrier.releases, 0);
  return html`<section id="carriers"><h2>Direct dependents that carry the most${history && ', at the peak'}</h2>
<p class="quiet">Each ${noun} counts once, for the last package before the target on its shortest path. It may have other paths.
${rest.length > 0 ? `Left out: ${amount(rest.length, 'more direct dependent')}, with ${amount(carried, noun)}.` : ''}</p>
<div class="wide"><table><thead><tr><th>package<th class="number">${noun}s<th class="number">packages<th class="number">share<th></thead>
<tbody>${rows}</tbody></table></div></section>`;
}

function rowOf({ name, version, path, period }: Line): Markup {
  const hidden = path.length - 2 * PATH_END;
  const steps =
    hidden > 1 ? [...path.slice(0, PATH_END), `(${grouped(hidden)} more)`, ...path.slice(-PATH_END)] : path;
  const middle = period
    ? html`<td>${timeOf(period[0])}<td>${period[1] === Infinity ? 'the end' : timeOf(period[1])}`
    : html`<td class="number">${path.length - 1}`;
  return html`<tr><td>${name}<td>${version}${middle}<td>${steps.join(' > ')}
`;
}

function tableOf({ rows, packages, lines, history }: Summary, noun: string): Markup {
  const isCut = lines.length < rows;
  const absent = packages - new Set(lines.map(({ name }) => name)).size;
  const lost = absent > 0 ? `, and with them all of ${amount(absent, 'package')}` : '';
  const extent = isCut
    ? [
        `Showing ${grouped(lines.length)} of ${grouped(rows)} rows: the highest exposed version of each package,`,
        'the nearest first, and then lower versions as room allows.',
        `Left out: ${amount(rows - lines.length, 'row')}${lost}. The same command with -o csv gives every row.`,
      ].join(' ')
    : 'Every row is shown.';
  const headings = history
    ? html`<th class="time">from<th class="time">until<th>path at the start`
    : html`<th class="number">depth<th>path`;
  const suffix = isCut ? ' found among the rows shown; others were left out' : ' found';
  return html`<section id="rows"><h2>Exposed ${noun}s</h2><p class="quiet" id="extent">${extent}</p>
<p><input id="search" type="search" aria-label="Search" placeholder="Search names, versions and paths">
<span id="found" class="quiet" role="status" data-suffix="${suffix}"></span></p>
<div class="wide"><table><thead><tr><th>name<th>version${headings}</thead>
<tbody>${lines.map(rowOf)}</tbody></table></div></section>
<script>${new Markup(SCRIPT)}</script>`;
}

export function pageOf(report: Report): string {
  const { title, summary, notes } = report;
  const noun = report.isOfProjects ? 'project' : 'release';
  const findings =
    summary.rows > 0
      ? [historyOf(summary, noun), carriersOf(summary, noun), tableOf(summary, noun)]
      : html`<p>No ${noun} in the data leads to a target.</p>`;
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The reach of ${title}</title>
<style>${new Markup(STYLE)}</style>
<h1>The reach of ${title}</h1>
${introductionOf(report)}
${totalsOf(summary, noun)}
${notes.length > 0 ? html`<ul id="notes">${notes.map((note) => html`<li>${note}`)}</ul>` : ''}
${findings}
<p class="quiet">Made by semsieve reach. Each dependency is resolved on its own, so a real install may differ where it
reuses a version, or has overrides or bundled packages. What lies outside the data, such as git dependencies, is not followed.</p>
</html>
`.source;
}
