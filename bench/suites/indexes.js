// Building an index of a registry, and questions put to it. DuckDB has the same rows in a database file.

import { closeSync, openSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { filesOf } from '../files.js';
import { DUCKDB, DUCKDB_VERSION, duckdb } from '../peers/installed.js';
import {
  answerOf,
  COMMAND,
  emptyScript,
  processContestant,
  readingAlone,
  runNode,
  sameAs,
} from '../process.js';
import { MUCH_REACHED, MUCH_USED } from '../questions.js';
import { race } from '../race.js';
import { figure, millions } from '../report.js';

async function raceBuilds({ folder, timing }, { versions, edges, index, database }, report) {
  const build = (to, workers) => [
    COMMAND,
    'index',
    versions,
    '--edges',
    edges,
    '--to',
    to,
    '-q',
    '--workers',
    workers,
  ];
  const first = join(folder, 'first.sieve');
  const question = (path) => ['dependents', MUCH_USED, path];
  const expected = await answerOf([COMMAND, ...question(edges), '-q']);
  const ours = (to, workers) =>
    processContestant(build(to, workers), expected, [COMMAND, ...question(to), '-q']);
  const contestants = {
    two: ours(index, '2'),
    one: ours(first, '1'),
    duckdb: duckdb(['load', versions, edges, database], expected, [DUCKDB, ...question(database)]),
  };
  // The ratio of two workers to one is near its target, so both get several turns.
  const times = await race('index', contestants, {
    ...timing,
    rounds: Math.min(timing.rounds, 2),
    patienceMs: 3 * timing.patienceMs,
  });
  rmSync(first);
  report.job('`index` with two workers', times.two, [
    { peer: 'one worker', time: times.one, faster: 1.6, baseline: true },
    { peer: 'DuckDB', time: times.duckdb, headline: 'Build an index of the versions and edges in TSV' },
  ]);
}

/** Stores in DuckDB's file what each distinct name and range picks, so that it has only to join and print. */
function givePicks(folder, { index, database }) {
  const [pairs, picks] = ['pairs.tsv', 'picks.tsv'].map((name) => join(folder, name));
  runNode([DUCKDB, 'pairs', database, pairs]);
  const fd = openSync(picks, 'w');
  runNode([COMMAND, 'resolve', index, '--edges', pairs, '-q', '-o', 'tsv'], fd);
  closeSync(fd);
  runNode([DUCKDB, 'picks', picks, database]);
}

async function raceResolve({ copies, sizes, folder, timing }, files, report) {
  if (DUCKDB_VERSION) givePicks(folder, files);
  const ours = processContestant([COMMAND, 'resolve', files.index, '-q']);
  const edges = copies.edgeCount(sizes.copies);
  const contestants = {
    ours: { ...ours, check: () => ours.check().then(() => ours.checked.output.lines - 1), expected: edges },
    duckdb: duckdb(['resolve', files.database], sameAs(ours)),
    reading: readingAlone(files.edges),
  };
  const times = await race('resolve', contestants, { ...timing, patienceMs: 3 * timing.patienceMs });
  report.job(`\`resolve\` from an index, ${millions(edges)} rows`, times.ours, [
    {
      peer: 'DuckDB, given the picks',
      time: times.duckdb,
      faster: 2,
      headline: `With an index, resolve and print all ${millions(edges)} edges`,
    },
    { peer: 'only reading the edges as TSV', time: times.reading, baseline: true },
  ]);
}

async function raceLookUps({ timing }, { edges, index, database }, report) {
  const asking = async (...question) => {
    const args = (path) => [COMMAND, 'dependents', ...question, path, '-q'];
    return processContestant(args(index), await answerOf(args(edges)));
  };
  const rows = await asking(MUCH_USED);
  const contestants = {
    rows,
    duckdb: duckdb(['dependents', MUCH_USED, database], sameAs(rows)),
    blockers: await asking('chalk@^5', '-v', '-c'),
    empty: emptyScript(),
  };
  const times = await race('look-ups', contestants, { ...timing, turnMs: 3 * timing.turnMs });
  const [empty, count] = [
    { peer: 'starting Node on an empty script', time: times.empty },
    figure(rows.checked.output.lines - 1),
  ];
  report.job(`\`dependents\` from an index, ${count} rows`, times.rows, [
    { ...empty, within: 2.5 },
    {
      peer: 'DuckDB',
      time: times.duckdb,
      headline: `With an index, print the ${count} dependents of a version`,
    },
  ]);
  report.job('`dependents chalk@^5 -v -c` from an index', times.blockers, [{ ...empty, within: 2 }]);
}

async function raceReach({ timing }, { index, database }, report) {
  const ours = processContestant([COMMAND, 'reach', MUCH_REACHED, index, '-cq']);
  const times = await race(
    'reach',
    { ours, duckdb: duckdb(['reach', MUCH_REACHED, database], sameAs(ours)) },
    timing,
  );
  const releases = figure(Number(ours.checked.output.answer));
  report.job(`\`reach -c\` from an index, ${releases} releases`, times.ours, [
    {
      peer: 'DuckDB',
      time: times.duckdb,
      headline: `With an index, count the ${releases} releases that install a version at any depth`,
    },
  ]);
}

export async function indexes(setup, report) {
  const [versions, edges] = ['versions.tsv', 'edges.tsv'].map(filesOf(setup, setup.sizes.copies));
  const [index, database] = ['registry.sieve', 'registry.duckdb'].map((name) => join(setup.folder, name));
  for (const part of [raceBuilds, raceResolve, raceLookUps, raceReach])
    await part(setup, { versions, edges, index, database }, report);
  for (const path of [index, database]) rmSync(path, { force: true });
}
