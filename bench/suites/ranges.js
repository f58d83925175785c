// A range for each package.

import { filesOf } from '../files.js';
import { duckdb } from '../peers/installed.js';
import { policyFiles } from '../policies.js';
import { COMMAND, here, processContestant, sameAs } from '../process.js';
import { RANGE } from '../questions.js';
import { race } from '../race.js';
import { figure, millions } from '../report.js';

const filtering = (ranges, dump) =>
  processContestant([COMMAND, 'filter', '--ranges', ranges, dump, '-q', '-o', 'tsv']);

async function raceDuckDb({ work, ranges, dump, more, ...target }, { timing }, report) {
  const ours = filtering(ranges, dump);
  const contestants = { ours, duckdb: duckdb(['ranges', ranges, dump], sameAs(ours)), ...more };
  const times = dump ? await race(work, contestants, timing) : {};
  report.job(work, times.ours, [
    { peer: 'DuckDB', time: times.duckdb, ...target },
    ...(more ? [{ peer: 'one range for all', time: times.one, within: 1.5 }] : []),
  ]);
}

async function raceExact(policy, dump, { timing, sizes }, report) {
  const [whole, quarter] = [1, 4].map((part) =>
    filtering(policy(`exact-${sizes.exactVersions / part}.tsv`), dump),
  );
  const work = `\`filter --ranges\`, ${figure(sizes.exactVersions)} exact versions`;
  const times = await race(work, { whole, quarter }, timing);
  report.job(work, times.whole, [{ peer: 'a quarter of them', time: times.quarter, within: 4 }]);
  report.atMost(`${work}, memory`, whole.checked.megabytes, 500, 'MB');
}

async function raceLibrary(ranges, dump, { timing }, report) {
  const ours = processContestant([here('peers/policy/semsieve.js'), ranges, dump]);
  const script = processContestant([here('peers/policy/semver.js'), ranges, dump], sameAs(ours));
  const work = '`filterDump` with a `RangeMap`, and one more column';
  const times = await race(work, { ours, script }, timing);
  report.job(work, times.ours, [{ peer: 'a streaming script on `semver`', time: times.script, faster: 5 }]);
}

async function raceAffected(advisories, count, dump, { timing }, report) {
  const ours = processContestant([COMMAND, 'affected', advisories, dump, '-q']);
  const work = `\`affected\`, ${figure(count)} advisories in a table`;
  const times = await race(
    work,
    { ours, duckdb: duckdb(['affected', advisories, dump], sameAs(ours)) },
    timing,
  );
  report.job(work, times.ours, [{ peer: 'DuckDB', time: times.duckdb, faster: 1 }]);
}

export async function ranges(setup, report) {
  const { copies, sizes } = setup;
  const pathOf = filesOf(setup, sizes.copies);
  const table = pathOf('versions.tsv');
  const policy = policyFiles(table);
  const versions = millions(copies.versionCount(sizes.copies));
  const [few, many] = sizes.policies;
  for (const count of [many, few]) {
    for (const [form, dump, faster] of [
      ['TSV', table, 3],
      ['Parquet', pathOf('versions.parquet'), 2],
    ]) {
      const work = `\`filter --ranges\`, ${figure(count)} ranges on ${versions} versions in ${form}`;
      const headline =
        count === many ? `Filter ${versions} versions in ${form} by ${figure(count)} ranges` : undefined;
      const one =
        count === few && dump && processContestant([COMMAND, 'filter', RANGE, dump, '-q', '-o', 'tsv']);
      await raceDuckDb(
        {
          work,
          headline,
          faster,
          dump,
          ranges: policy(`ranges-${count}.tsv`),
          more: one ? { one } : undefined,
        },
        setup,
        report,
      );
    }
  }
  const shapes = [
    ['shuffled rows', 'shuffled', 'ranges'],
    ['versions and ranges that never repeat', 'distinct', 'rangesOfDistinct'],
  ];
  for (const [shape, name, ranges] of shapes) {
    for (const form of ['TSV', 'Parquet']) {
      const work = `\`filter --ranges\`, ${figure(many)} ranges, ${shape}, in ${form}`;
      await raceDuckDb(
        {
          work,
          faster: 2,
          dump: policy(`${name}.${form.toLowerCase()}`),
          ranges: policy(`${ranges}-${many}.tsv`),
        },
        setup,
        report,
      );
    }
  }
  await raceExact(policy, table, setup, report);
  await raceLibrary(policy(`ranges-${many}.tsv`), policy('counted.tsv'), setup, report);
  await raceAffected(policy(`advisories-${many}.tsv`), many, table, setup, report);
}
