// npm run bench -- [DUMP] [--quick] [--only SUITE] [--write]
//
// DUMP is a real registry dump; without one, the data is generated. --write puts the figures and the
// chart into docs/.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { cpus, tmpdir, totalmem } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { drawChart } from './chart.js';
import { loadSample } from './data.js';
import { BUN_VERSION } from './peers/libraries.js';
import { here } from './process.js';
import { Report } from './report.js';
import { commands } from './suites/commands.js';
import { joins } from './suites/joins.js';
import { scale } from './suites/scale.js';
import { scans } from './suites/scans.js';
import { strings } from './suites/strings.js';

const SUITES = { scans, strings, joins, commands, scale };

const FULL = {
  timing: { rounds: 7, turnMs: 100 },
  sizes: {
    table: 16e6,
    hardTable: 4e6,
    parsed: 500e3,
    strings: 1e6,
    ranges: 1000,
    edges: 1e6,
    documentBytes: 1e9,
    tableRows: 30e6,
    streamBytes: 5e9,
    registryPackages: 3e6,
    flatness: [1e6, 10e6, 100e6],
  },
};

/** Enough to show that everything runs and agrees. Its figures mean little. */
const QUICK = {
  timing: { rounds: 1, turnMs: 1 },
  sizes: {
    table: 200e3,
    hardTable: 100e3,
    parsed: 10e3,
    strings: 20e3,
    ranges: 100,
    edges: 10e3,
    documentBytes: 1e7,
    tableRows: 300e3,
    streamBytes: 5e7,
    registryPackages: 1e4,
    flatness: [1e5, 2e5],
  },
};

function describeMachine(sample) {
  const { devDependencies } = JSON.parse(readFileSync(here('../package.json'), 'utf8'));
  const versions = sample.packages.reduce((sum, each) => sum + each.versions.length, 0);
  return [
    `${cpus()[0].model.trim()}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, ${process.platform} ${process.arch}.`,
    `Node ${process.versions.node}, \`semver\` ${devDependencies.semver}, \`@vltpkg/semver\` ${devDependencies['@vltpkg/semver']}, Bun ${BUN_VERSION ?? 'not installed'}.`,
    `Sample: ${sample.origin} (${sample.packages.length} packages, ${versions} versions, ${sample.ranges.length} distinct ranges).`,
  ].join('\n');
}

function writeDocs(report, machine) {
  const path = here('../docs/performance.md');
  const figures = [
    machine,
    '![How many times faster semsieve is](speed.svg)',
    report.targetTable,
    ...report.sections,
  ].map((part) => part.trimEnd());
  const marked = /(?<=<!-- figures -->\n).*(?=<!-- end of figures -->)/s;
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(marked, () => `${figures.join('\n\n')}\n`),
  );
  writeFileSync(here('../docs/speed.svg'), drawChart(report.bars));
}

const options = {
  quick: { type: 'boolean' },
  write: { type: 'boolean' },
  only: { type: 'string', multiple: true },
};
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const names = values.only ?? Object.keys(SUITES);
if (!names.every((name) => Object.hasOwn(SUITES, name)))
  throw new Error(`--only takes ${Object.keys(SUITES).join(', ')}`);
if (values.write && (values.quick || values.only)) throw new Error('--write needs a full run');

const sample = await loadSample(positionals[0]);
const machine = describeMachine(sample);
const report = new Report();
const folder = mkdtempSync(join(tmpdir(), 'semsieve-bench-'));
console.log(`${machine}\n`);
try {
  for (const name of names) await SUITES[name]({ ...(values.quick ? QUICK : FULL), sample, folder }, report);
} finally {
  rmSync(folder, { recursive: true });
}
console.log(report.targetTable);
if (values.write) writeDocs(report, machine);
