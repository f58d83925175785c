// The library, in one process. Times are for one row or one edge.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { compileRange, filter, Registry, VersionTable } from 'semsieve';
import semver from 'semver';
import { freshStrings, versionsOf, withValidRanges, writeTexts } from '../data.js';
import { generateHardSets } from '../generate.js';
import { cachedTest } from '../peers/cached.js';
import { BUN_VERSION, bunFilter, onParsed } from '../peers/libraries.js';
import { resolveCarefully } from '../peers/resolver.js';
import { keyReader } from '../peers/scan.js';
import { RANGE } from '../questions.js';
import { race } from '../race.js';
import { figure, millions } from '../report.js';

/** The libraries are too slow and too large for a whole table, so they take its first rows. */
async function raceCount(packages, rows, text, { sizes, timing }) {
  const [table, range] = [VersionTable.from(versionsOf(packages, rows)), compileRange(text)];
  const head = freshStrings(versionsOf(packages, sizes.parsed));
  const [counter, expected] = [onParsed(head), VersionTable.from(head).count(range)];
  const test = cachedTest(text);
  let matches = 0;
  for (const version of versionsOf(packages, rows)) if (test(version)) matches++;
  const contestants = {
    ours: { run: () => table.count(range), units: rows, expected: matches },
    semver: { run: counter('semver', text), units: head.length, expected },
    vlt: { run: counter('vlt', text), units: head.length, expected },
    reading: { run: await keyReader(rows), units: rows },
  };
  return race(text, contestants, timing);
}

async function raceCounts(setup, report) {
  const { sample, sizes } = setup;
  const caret = await raceCount(sample.packages, sizes.table, RANGE, setup);
  report.job(`\`count\`, a row of ${millions(sizes.table)}`, caret.ours, [
    { peer: '`semver`', time: caret.semver, faster: 300 },
    { peer: 'vlt', time: caret.vlt },
    { peer: 'reading the keys alone', time: caret.reading },
  ]);
  for (const { label, versions, range } of generateHardSets(sizes.strings)) {
    const times = await raceCount([{ versions }], sizes.hardTable, range, setup);
    report.job(`\`count\`, a row of ${millions(sizes.hardTable)}, ${label}`, times.ours, [
      { peer: 'vlt', time: times.vlt, faster: 10 },
    ]);
  }
}

async function raceFilter({ sample, sizes, timing, folder }, report) {
  const versions = freshStrings(versionsOf(sample.packages, sizes.strings));
  const path = writeTexts(join(folder, 'versions.txt'), [versions.join('\n')]);
  const range = new semver.Range(RANGE);
  const withSemver = () => versions.filter((version) => range.test(version));
  const work = { units: versions.length, expected: withSemver() };
  const contestants = {
    ours: { ...work, run: () => filter(versions, RANGE) },
    semver: { ...work, run: withSemver },
    cached: { ...work, run: () => versions.filter(cachedTest(RANGE)) },
    bun: BUN_VERSION && {
      ...work,
      run: () => bunFilter(path, RANGE),
      check: () => bunFilter(path, RANGE).matches,
    },
  };
  const times = await race('filter', contestants, timing);
  report.job(`\`filter()\`, a string of ${millions(versions.length)}`, times.ours, [
    { peer: '`semver`', time: times.semver, faster: 8 },
    { peer: '`semver`, answers cached', time: times.cached },
    { peer: 'Bun', time: times.bun },
  ]);
}

function readTable(path) {
  const lines = String(gunzipSync(readFileSync(path))).split('\n');
  return lines.slice(1, -1).map((line) => line.split('\t'));
}

/** The tables of the tests' real data. Their ranges repeat less than the sample's, which is harder. */
function readRealTables(shared) {
  const packages = new Map();
  for (const [name, version] of readTable(join(shared, 'data/versions.tsv.gz')))
    if (!packages.get(name)?.push(version)) packages.set(name, [version]);
  const edges = readTable(join(shared, 'data/edges.tsv.gz')).map(([, , name, range]) => ({ name, range }));
  return {
    origin: '`edges.tsv.gz`',
    targets: [...packages].map(([name, versions]) => ({ name, versions })),
    edges: withValidRanges(edges),
  };
}

function resolveAll(packages, edges) {
  const registry = Registry.from(
    packages.flatMap(({ name, versions }) => versions.map((version) => [name, version])),
  );
  return registry.resolveAll(edges).map(({ resolved }) => resolved);
}

async function raceResolve({ sample, sizes, timing }, report) {
  const shared = process.env.SEMSIEVE_SHARED;
  const {
    origin,
    targets,
    edges: all,
  } = shared ? readRealTables(shared) : { ...sample, origin: 'the sample' };
  const edges = all.slice(0, sizes.edges);
  const work = { units: edges.length, expected: resolveCarefully(targets, edges) };
  const contestants = {
    ours: { ...work, run: () => resolveAll(targets, edges) },
    script: { ...work, run: () => resolveCarefully(targets, edges) },
  };
  const times = await race('resolveAll', contestants, timing);
  report.job(
    `\`Registry.from\` + \`resolveAll\`, an edge of ${figure(edges.length)} in ${origin}`,
    times.ours,
    [{ peer: 'a careful script', time: times.script, faster: 3 }],
  );
}

export async function library(setup, report) {
  for (const part of [raceCounts, raceFilter, raceResolve]) await part(setup, report);
}
