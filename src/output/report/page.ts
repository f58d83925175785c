// The report: one page that asks for nothing else, and needs its script only to search.

import { Kind } from '../../kernel/rows.js';
import type { Graph } from '../../reach/graph.js';
import type { ProjectRoot } from '../../reach/projects.js';
import type { Question, ReachPick } from '../../reach/question.js';
import { formatLabel } from '../../reach/releases.js';
import { renderChart } from './chart.js';
import { amount, grouped, html, Markup } from './markup.js';
import { STYLE } from './style.js';
import type { Summary } from './summary.js';
import { renderTable } from './table.js';

const MAX_TARGETS = 8;
/** So many direct dependents are in sight at first, and so many once the rest are unfolded. */
const FIRST_CARRIERS = 15;
const MAX_CARRIERS = 10_000;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

const PERIOD_OF_LATEST =
  'A period belongs to one release: it ends when a newer release becomes the latest, even if that one is exposed too.';

const PICK_MEANINGS: Readonly<Record<ReachPick, string>> = {
  highest: 'the highest version that it admits',
  lowest: 'the lowest version that it admits',
  npm: 'the version that npm would pick',
  any: 'any version that it admits',
};

export interface ReachReport {
  /** TARGET, as it was given. */
  readonly title: string;
  readonly graph: Graph;
  /** By their rows, if the report is about projects. */
  readonly projects: ReadonlyMap<number, ProjectRoot> | undefined;
  /** Why a project's tree could not be followed to the end. Undefined if it could. */
  readonly describeUnfinished: (project: ProjectRoot) => string | undefined;
  readonly summary: Summary;
  /** The warnings of the run, which its reader would not see otherwise. */
  readonly notes: readonly string[];
}

function formatTime(moment: number): Markup {
  return html`<time>${new Date(moment).toISOString()}</time>`;
}

function formatMoments({ isPeriod, since, before }: Question): Markup {
  const end = before === Infinity ? 'the end of the data' : formatTime(before);
  return isPeriod ? html`at any moment from ${formatTime(since)} to ${end}` : html`at ${end}`;
}

function renderIntroduction({ graph: { question, targets, releases }, projects }: ReachReport): Markup {
  const subject = projects ? 'Projects' : question.latest ? 'Latest releases' : 'Releases';
  const named = Array.from(targets.rows.subarray(0, MAX_TARGETS), (row) => releases.labelOf(row));
  const more = targets.rows.length - MAX_TARGETS;
  if (more > 0) named.push(`${grouped(more)} more`);
  const list = new Intl.ListFormat('en', { type: 'disjunction' }).format(named) || 'the target';
  return html`<p class="quiet">${subject} whose fresh install, with no lockfile, brings in ${list}
${formatMoments(question)}. Each range takes ${PICK_MEANINGS[question.pick]}.
${question.latest && question.isPeriod && !projects ? PERIOD_OF_LATEST : ''}</p>`;
}

function renderTotals(
  { releases, packages, carriers, deepest, history }: Summary,
  noun: string,
  unfinished: number,
): Markup {
  const totals: [string, number | undefined][] = [
    [`${noun}s exposed`, releases],
    ['not followed to the end', unfinished || undefined],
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

function renderHistory({ history }: Summary, noun: string): Markup | undefined {
  if (history === undefined) return undefined;
  return html`<section id="history"><h2>Exposed ${noun}s over time</h2>
<p class="quiet">The peak of ${grouped(history.peak)} came at ${formatTime(history.peakMoment)}. Times are UTC.</p>
<div class="chart">${renderChart(history.timeline, history.peak)}</div></section>`;
}

function renderCarriers({ carriers, history, releases }: Summary, noun: string): Markup {
  const whole = history?.peak ?? releases;
  const rows = carriers.slice(0, MAX_CARRIERS).map((carrier) => {
    const formatPercent = (total: number): string => ((100 * carrier.releases) / total).toFixed(1);
    return html`<tr><td>${carrier.name}<td class="number">${grouped(carrier.releases)}
<td class="number">${grouped(carrier.packages)}<td class="number">${formatPercent(whole)}%
<td class="share"><div style="width: ${formatPercent(carriers[0].releases)}%"></div>`;
  });
  const renderRows = (part: Markup[]): Markup =>
    html`<div class="wide"><table><thead><tr><th>package<th class="number">${noun}s<th class="number">packages<th class="number">share<th class="share"></thead>
<tbody>${part}</tbody></table></div>`;
  const folded = rows.slice(FIRST_CARRIERS);
  const rest = carriers.slice(MAX_CARRIERS);
  const carried = rest.reduce((sum, carrier) => sum + carrier.releases, 0);
  return html`<section id="carriers"><h2>Direct dependents that carry the most${history && ', at the peak'}</h2>
<p class="quiet">Each ${noun} counts once, for the last package before the target on its shortest path. It may have other paths.
${rest.length > 0 ? `Left out: ${amount(rest.length, 'more direct dependent')}, with ${amount(carried, noun)}.` : ''}</p>
${renderRows(rows.slice(0, FIRST_CARRIERS))}
${folded.length > 0 ? html`<details><summary>${amount(folded.length, 'more direct dependent')}</summary>${renderRows(folded)}</details>` : ''}</section>`;
}

function renderNotes(notes: readonly string[]): Markup | undefined {
  if (notes.length === 0) return undefined;
  const items = notes.map((note) => html`<li>${note.split('\n').map((line) => html`<div>${line}</div>`)}`);
  return html`<details id="notes"><summary>${amount(notes.length, 'warning')} about this answer</summary><ul>${items}</ul></details>`;
}

/** The projects that have no row. The page's script searches these lists too. */
function renderRowless(
  id: string,
  heading: string,
  meaning: string,
  projects: readonly ProjectRoot[],
  { describeUnfinished }: ReachReport,
): Markup | undefined {
  if (projects.length === 0) return undefined;
  const items = projects.map((project) => {
    const { name, version, file } = project;
    const reason = describeUnfinished(project);
    return html`<li data-label="${formatLabel(name, version)}" data-file="${file}">${name} <span class="quiet">${file === name ? '' : file}</span>${reason && html`<div class="quiet">${reason}</div>`}`;
  });
  return html`<section id="${id}"><h2>${heading}: ${amount(projects.length, 'project')}</h2>
<p class="quiet">${meaning}</p><ul>${items}</ul></section>`;
}

export function renderPage(report: ReachReport): string {
  const { title, summary, notes, graph, projects } = report;
  const noun = projects ? 'project' : 'release';
  const rowless = [...(projects ?? [])].flatMap(([row, project]) => (summary.isExposed(row) ? [] : project));
  const unfinished = rowless.filter((project) => report.describeUnfinished(project) !== undefined);
  const clear = rowless.filter((project) => report.describeUnfinished(project) === undefined);
  const findings =
    summary.rows > 0
      ? [
          renderHistory(summary, noun),
          renderCarriers(summary, noun),
          renderTable(summary, graph.releases, projects),
        ]
      : html`<p>No ${noun} in the data leads to a target${unfinished.length > 0 ? ', as far as their trees could be followed' : ''}.</p>`;
  return html`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The reach of ${title}</title>
<style>${new Markup(STYLE)}</style>
<h1>The reach of ${title}</h1>
${renderIntroduction(report)}
${renderTotals(summary, noun, unfinished.length)}
${renderNotes(notes)}
${findings}
${renderRowless('unfinished', 'Not followed to the end', 'No target was found in these, but one may lie beyond a dependency that could not be followed.', unfinished, report)}
${renderRowless('unexposed', 'Checked, and not exposed', 'The whole tree of each was followed, and holds no target.', clear, report)}
<p class="quiet">Made by semsieve reach. Each dependency is resolved on its own, so a real install may differ where it
reuses a version, or has bundled packages. Required peer dependencies ${graph.question.kinds & (1 << Kind.peer) ? 'are followed' : 'are left out'}. What lies outside the data, such as git dependencies, is not followed.</p>
</html>
`.source;
}
