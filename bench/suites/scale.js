// Memory, and time as the input grows.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { pipeline } from 'node:stream/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { VersionTable } from 'semsieve';
import { documentTexts, tableTexts, versionsOf } from '../data.js';
import { COMMAND, ENVIRONMENT, here } from '../process.js';
import { race } from '../race.js';
import { figure } from '../report.js';

/** Runs Node on a stream of texts, and gives its time, its peak RSS in MB, and its last piece of output. */
async function measure(args, texts, readerPauseMs = 0) {
  const start = performance.now();
  const child = spawn(process.execPath, ['--require', here('probes/peak.cjs'), ...args], {
    stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
    env: ENVIRONMENT,
  });
  let [kibibytes, output] = ['', ''];
  child.stdio[3].on('data', (bytes) => {
    kibibytes += bytes;
  });
  const read = async () => {
    for await (output of child.stdout) if (readerPauseMs > 0) await sleep(readerPauseMs);
  };
  const [[status]] = await Promise.all([once(child, 'close'), pipeline(texts, child.stdin), read()]);
  if (status !== 0) throw new Error(`node ${args.join(' ')} failed`);
  return {
    seconds: (performance.now() - start) / 1000,
    megabytes: (Number(kibibytes) * 1024) / 1e6,
    output: String(output),
  };
}

/** The same 100 MB or so over and over, so that making the stream costs next to nothing. */
function* repeated(texts, bytes) {
  const block = Buffer.concat([...texts].map((text) => Buffer.from(text)));
  for (let left = bytes; left > 0; left -= block.length) yield block;
}

async function streams({ sample, sizes }, report) {
  const block = sizes.streamBytes / 50;
  const kinds = {
    'package documents': [...documentTexts(sample.documents, block)],
    TSV: [...tableTexts(sample.packages, block / 25)],
  };
  const args = [COMMAND, 'filter', '^1.2.3', '--quiet', '--workers', '2'];
  const rows = [];
  for (const [kind, texts] of Object.entries(kinds)) {
    const tenth = await measure(args, repeated(texts, sizes.streamBytes / 10));
    const whole = await measure(args, repeated(texts, sizes.streamBytes));
    const slowly = await measure(args, repeated(texts, sizes.streamBytes), kind === 'TSV' ? 2 : 20);
    rows.push([
      kind,
      ...[tenth, whole, slowly].map(
        ({ seconds, megabytes }) => `${figure(seconds)} s, ${figure(megabytes)} MB`,
      ),
    ]);
    const work = `${sizes.streamBytes / 1e9} GB stream of ${kind}, two workers`;
    report.atMost(
      work,
      'peak RSS under 300 MB, into a slow reader too',
      Math.max(whole.megabytes, slowly.megabytes),
      300,
      ' MB',
    );
    report.atMost(work, 'at most 11× the time of a tenth', whole.seconds / tenth.seconds, 11, '×');
  }
  report.table(
    `Streams of ${sizes.streamBytes / 1e9} GB through a pipe, two workers: time and peak RSS of one run`,
    ['', 'a tenth', 'all', 'all, into a slow reader'],
    rows,
  );
}

async function registry({ sample, sizes }, report) {
  // About as many versions a package as npm has.
  const versions = [...versionsOf(sample.packages, 17 * 1000)];
  const packages = Array.from({ length: 1000 }, (_, index) => {
    const own = versions.slice(17 * index, 17 * index + 17);
    return {
      name: `${sample.packages[index % sample.packages.length].name}.${index}`,
      versions: own.map((version, at) => (own.indexOf(version) === at ? version : `9.9.${at}`)),
    };
  });
  const rows = 17 * sizes.registryPackages;
  const args = [here('probes/registry.js'), `${packages[0].name}-0`, packages[0].versions[0]];
  const { seconds, megabytes, output } = await measure(args, tableTexts(packages, rows));
  if (output.trim() !== 'resolved') throw new Error('the large registry does not resolve');
  const work = `\`readRegistry\`, ${rows / 1e6}M versions of ${sizes.registryPackages / 1e6}M packages, in ${figure(seconds)} s`;
  report.atMost(work, 'peak RSS under 2,500 MB', megabytes, 2500, ' MB');
}

async function tables({ sample, sizes, timing }, report) {
  const build = (rows) => VersionTable.from(versionsOf(sample.packages, rows));
  const contestants = sizes.flatness.map((rows) => {
    const table = build(rows);
    return [`${rows / 1e6}M rows`, { run: () => table.count('^1.2.3'), units: rows }];
  });
  report.races('`count` as the table grows, in ns a row', {
    '`^1.2.3`': await race('growth', Object.fromEntries(contestants), timing),
  });

  const lines = `${[...versionsOf(sample.packages, sizes.table / 16)].join('\n')}\n`;
  const { output } = await measure(['--expose-gc', here('probes/table.js')], Array(16).fill(lines));
  const perRow = Number.parseFloat(output);
  report.atMost(
    `table memory, ${sizes.table / 1e6}M rows, by RSS`,
    '≤ 9 bytes a row beyond the text',
    perRow,
    9,
    ' bytes',
  );
}

export async function scale(setup, report) {
  await tables(setup, report);
  await streams(setup, report);
  await registry(setup, report);
}
