// The library, in one process.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { compileRange, filter, Registry, VersionTable } from 'semsieve';
import semver from 'semver';
import { freshStrings, versionsOf, withValidRanges, writeTexts } from '../data.js';
import { generateHardSets } from '../generate.js';
import { cachedTest } from '../peers/cached.js';
import { inBun, onParsed } from '../peers/libraries.js';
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
  report.job(`\`count\` in a table of ${millions(sizes.table)} versions, for each row`, caret.ours, [
    { peer: '`semver`', time: caret.semver, faster: 300 },
    { peer: 'vlt', time: caret.vlt },
    { peer: 'only reading as many bytes', time: caret.reading, baseline: true },
  ]);
  for (const { label, versions, range } of generateHardSets(sizes.strings)) {
    const times = await raceCount([{ versions }], sizes.hardTable, range, setup);
    report.job(
      `\`count\` in a table of ${millions(sizes.hardTable)} versions, ${label}, for each row`,
      times.ours,
      [{ peer: 'vlt', time: times.vlt, faster: 10 }],
    );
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
    bun: inBun('filter', path, work.units, work.expected),
  };
  const times = await race('filter', contestants, timing);
  report.job(`\`filter\` on an array of ${millions(versions.length)} strings, for each string`, times.ours, [
    { peer: '`semver`', time: times.semver, faster: 8 },
    { peer: '`semver` with a cache of answers', time: times.cached },
    { peer: '`Bun.semver`', time: times.bun },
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
    targets: [...packages].map(([name, versions]) => ({ name, versions })),
    edges: withValidRanges(edges),
  };
}

function resolveAll(packages, edges) {
  const registry = Registry.from(
    packages.flatMap(({ name, versions }) => versions.map((version) => [name, version])),
  );
  return registry.resolveAll(edges);
}

async function raceResolve({ sample, sizes, timing }, report) {
  const shared = process.env.SEMSIEVE_SHARED;
  const { targets, edges: all } = shared ? readRealTables(shared) : sample;
  const edges = all.slice(0, sizes.edges);
  const work = { units: 1, expected: resolveCarefully(targets, edges) };
  const contestants = {
    ours: {
      ...work,
      run: () => resolveAll(targets, edges),
      check: () => resolveAll(targets, edges).map(({ resolved }) => resolved),
    },
    script: { ...work, run: () => resolveCarefully(targets, edges) },
  };
  const times = await race('resolveAll', contestants, timing);
  const headline = `In a program, resolve ${figure(edges.length)} dependencies with \`Registry.from\` and \`resolveAll\``;
  report.job(headline, times.ours, [{ peer: 'a careful script', time: times.script, faster: 3, headline }]);
}

export async function library(setup, report) {
  for (const part of [raceCounts, raceFilter, raceResolve]) await part(setup, report);
}
