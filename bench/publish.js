// npm run bench -- --publish
//
// Every full run of a suite is saved, so that the docs can be filled from runs made one after another.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawChart } from './chart.js';
import { tablesOf, tallyOf } from './markdown.js';
import { here } from './process.js';

const FIGURES = /(?<=<!-- figures -->\n).*?(?=<!-- end -->)/s;

export function saveReport(folder, name, report, conditions) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, `${name}.json`), JSON.stringify({ ...report, conditions }));
}

/** Rewrites the page's figures, and the chart. A suite with no saved run is named as not measured. */
export function publish(folder, suites, docs = here('../docs')) {
  const pathOf = (name) => join(folder, `${name}.json`);
  const missing = suites.filter((name) => !existsSync(pathOf(name)));
  const reports = suites
    .filter((name) => !missing.includes(name))
    .map((name) => JSON.parse(readFileSync(pathOf(name), 'utf8')));
  if (reports.length === 0) throw new Error(`${folder} holds no results; run the benchmark first`);
  const conditions = [...new Set(reports.map((report) => report.conditions))];
  if (conditions.length > 1)
    throw new Error(`the results in ${folder} are from different set-ups:\n\n${conditions.join('\n\n')}`);

  const paragraphs = [tablesOf(reports), tallyOf(reports)];
  if (missing.length > 0)
    paragraphs.push(`Not measured: ${missing.map((name) => `\`${name}\``).join(', ')}.`);
  paragraphs.push('### The machine and the data', conditions[0]);
  const path = join(docs, 'performance.md');
  const page = readFileSync(path, 'utf8');
  if (!FIGURES.test(page)) throw new Error(`${path} has no mark for the figures`);
  writeFileSync(
    path,
    page.replace(FIGURES, () => `\n${paragraphs.join('\n\n')}\n\n`),
  );
  writeFileSync(join(docs, 'speed.svg'), drawChart(reports.flatMap((report) => report.headlines)));
}
