// The report's table. Its rows are data for the page's script, packed so that a hundred thousand take a few megabytes.

import type { ProjectRoot } from '../../reach/projects.js';
import type { Releases } from '../../reach/releases.js';
import { printable } from '../../source/errors.js';
import { amount, grouped, html, Markup } from './markup.js';
import { SCRIPT } from './script.js';
import type { ReportRow, Summary } from './summary.js';

/** Numbers the distinct keys, and makes an entry for each. */
function numbering<Key>(add: (key: Key) => number): (key: Key) => number {
  const known = new Map<Key, number>();
  return (key) => known.get(key) ?? (known.set(key, add(key)).get(key) as number);
}

/**
 * `steps` has three numbers for each step of a path: the texts of its name and version, and where the next step is, or -1.
 * Paths share their ends. `rows` has `width` numbers a row: where its first step is, and the texts of its other cells.
 */
function pack(lines: Iterable<ReportRow>, releases: Releases, cellsOf: (line: ReportRow) => string[]) {
  const texts: string[] = [];
  const steps: number[] = [];
  const rows: number[] = [];
  const textOf = numbering((text: string) => texts.push(printable(text)) - 1);
  const stepsBefore = new Map<number, (row: number) => number>();
  function stepOf(next: number, row: number): number {
    const own =
      stepsBefore.get(next) ??
      numbering(
        (each: number) =>
          steps.push(textOf(releases.nameOf(each)), textOf(releases.versionOf(each)), next) - 3,
      );
    stepsBefore.set(next, own);
    return own(row);
  }
  for (const line of lines) rows.push(line.path.reduceRight(stepOf, -1), ...cellsOf(line).map(textOf));
  return { texts, steps, rows };
}

const formatMoment = (moment: number): string =>
  moment === Infinity ? 'the end' : new Date(moment).toISOString();

export function renderTable(
  { rows, held, lines, history }: Summary,
  releases: Releases,
  projects: ReadonlyMap<number, ProjectRoot> | undefined,
): Markup {
  const headings = [...(projects ? ['file'] : []), ...(history ? ['from', 'until'] : ['depth'])];
  const packed = pack(lines, releases, ({ path, period }) => [
    ...(projects ? [projects.get(path[0])?.file ?? ''] : []),
    ...(period?.map(formatMoment) ?? [String(path.length - 1)]),
  ]);
  const isCut = held < rows;
  const data = JSON.stringify({ ...packed, width: headings.length + 1, isCut }).replaceAll('<', '\\u003c');
  const extent = isCut
    ? `This page holds ${grouped(held)} of ${grouped(rows)} rows: the highest exposed version of every package, and lower versions as room allows. The same command with -o csv gives every row.`
    : `This page holds every row: ${amount(rows, 'row')}.`;
  return html`<section id="rows"><h2>Exposed ${projects ? 'projects' : 'releases'}</h2><p class="quiet" id="extent">${extent}</p>
<noscript><p>The table needs JavaScript. The same command with -o csv gives its rows.</p></noscript>
<p><input id="search" type="search" autocomplete="off" aria-label="Search" placeholder="Search names, versions and paths">
<span id="found" class="quiet" role="status"></span></p><p id="why" role="status"></p>
<table><thead><tr>${['name', 'version', ...headings, history ? 'path at the start' : 'path'].map((heading) => html`<th>${heading}</th>`)}</thead>
<tbody id="lines"></tbody></table><button id="more" type="button" hidden>Show more</button></section>
<script type="application/json" id="data">${new Markup(data)}</script>
<script>${new Markup(SCRIPT)}</script>`;
}
