// Questions put straight to the files of a registry.

import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { writeTexts } from '../data.js';
import { filesOf, keptFile } from '../files.js';
import { DUCKDB, DUCKDB_VERSION, duckdb } from '../peers/installed.js';
import {
  answerOf,
  COMMAND,
  here,
  measure,
  processContestant,
  readingAlone,
  runNode,
  sameAs,
} from '../process.js';
import { MUCH_USED, RANGE } from '../questions.js';
import { race } from '../race.js';
import { millions, sizeText } from '../report.js';
import { NIGHTLIES_PER_PACKAGE, Nightlies } from '../shapes.js';

/** A question that prints its rows, and the same that counts them. */
async function raceQuestion({ work, headline, question, path, faster }, timing, report) {
  const [rows, count] = ['-q', '-cq'].map((flags) => processContestant([COMMAND, ...question, path, flags]));
  const counted = () => String(rows.checked.output.lines - 1);
  const contestants = {
    rows,
    duckdb: duckdb([...question, path], sameAs(rows)),
    count: { ...count, expected: counted },
    duckdbCount: duckdb([...question, path, '--count'], counted),
    reading: readingAlone(path),
  };
  const times = path ? await race(work, contestants, timing) : {};
  report.job(work, times.rows, [
    { peer: 'DuckDB', time: times.duckdb, faster, headline },
    { peer: 'only reading the file', time: times.reading, baseline: true },
  ]);
  report.job(`${work}, only counting`, times.count, [{ peer: 'DuckDB', time: times.duckdbCount }]);
}

/** The versions never repeat, so no dictionary makes the row group small. */
async function peakOnOneRowGroup({ sizes, cache, folder }) {
  const packages = sizes.rowGroup / NIGHTLIES_PER_PACKAGE;
  const path = keptFile(join(cache, `row-group-${sizes.rowGroup}.parquet`), (partial) => {
    const table = writeTexts(join(folder, 'row-group.tsv'), new Nightlies(packages).table());
    runNode([DUCKDB, 'convert', 'versions', table, partial, String(sizes.rowGroup)]);
    rmSync(table);
  });
  const { output, megabytes } = await measure([COMMAND, 'filter', '^1.0.0-0', path, '-q', '-o', 'tsv']);
  const expected = Math.floor((packages + 1) / 3) * NIGHTLIES_PER_PACKAGE;
  if (output.lines - 1 !== expected)
    throw new Error(`one row group: ${output.lines - 1} rows, not ${expected}`);
  return megabytes;
}

async function raceStreaming(path, timing, report) {
  const command = processContestant([COMMAND, 'filter', RANGE, path, '-q', '-o', 'ndjson']);
  const count = await answerOf([COMMAND, 'filter', RANGE, path, '-q', '-c']);
  const library = processContestant([here('peers/streaming.js'), RANGE, path], count);
  const work = '`filterDump` by one range, in a program';
  const times = await race(work, { library, command }, timing);
  report.job(work, times.library, [{ peer: 'the command with `-o ndjson`', time: times.command, within: 2 }]);
}

export async function dumps(setup, report) {
  const { copies, sizes, timing } = setup;
  const pathOf = filesOf(setup, sizes.copies);
  const [versions, edges] = [copies.versionCount(sizes.copies), copies.edgeCount(sizes.copies)].map(millions);
  const table = pathOf('versions.tsv');
  const questions = [
    {
      work: `\`filter\` on ${versions} versions in ${sizeText(statSync(table).size)} of TSV`,
      headline: `Filter ${versions} versions in TSV by one range`,
      question: ['filter', RANGE],
      path: table,
      faster: 4,
    },
    {
      work: `\`dependents\` on ${edges} edges in Parquet`,
      headline: `Find the dependents of a version among ${edges} edges in Parquet`,
      question: ['dependents', MUCH_USED],
      path: pathOf('edges.parquet'),
      faster: 1,
    },
  ];
  for (const question of questions) await raceQuestion(question, timing, report);
  await raceStreaming(table, timing, report);
  const peak = DUCKDB_VERSION && (await peakOnOneRowGroup(setup));
  report.atMost(
    `memory of \`filter\` on one Parquet row group of ${millions(sizes.rowGroup)} rows`,
    peak,
    300,
    'MB',
  );
}
