// The ways to cut a job into shards, taken from the manual. Spark itself is in test/spark.

import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { blocksOf, shellWithCommand } from '../support/docs.js';
import { semsieve, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const lines = [
  'name\tversion\n',
  ...Array.from(
    { length: 60_000 },
    (_, row) => `p${row % 97}\t${row < 30_000 ? row % 3 : 5}.${row % 11}.0\n`,
  ),
];
const dump = folder.write('versions.tsv', lines.join(''));
const hasParallel = spawnSync('parallel', ['--version'], { encoding: 'utf8' }).stdout?.startsWith('GNU');
const single = async (...flags) => (await semsieve(['filter', '^1.2.3', dump, ...flags])).stdout;

const [recipe] = blocksOf('docs/clusters.md', 'sh');
const inFolder = (script) => shellWithCommand(folder, script, { cwd: folder.path });

test.runIf(hasParallel).each(['', '--sshlogin 3/:'])(
  'GNU parallel %s gives the single run',
  async (flags) => {
    const { status, stdout, stderr } = await inFolder(recipe.replace('parallel', `parallel ${flags}`));
    expect([status, stdout === (await single('-o', 'lines'))], stderr).toEqual([0, true]);
  },
);

test.runIf(hasParallel)('a shard that fails also fails the whole, with its exit code', async () => {
  folder.write('broken.tsv', `${lines.join('')}"p1\t1.2.3\n`);
  const { status, stderr } = await inFolder(recipe.replace('versions.tsv', 'broken.tsv'));
  expect([status, stderr]).toEqual([2, expect.stringContaining('a quote opens here and never closes')]);
});

const PARTITIONS = [lines.slice(0, 1), lines.slice(1, 2), lines.slice(2, 20_000), [], lines.slice(20_000)];

async function joined(command, partitions) {
  let output = '';
  for (const partition of partitions) {
    const { status, stdout, stderr } = await shellWithCommand(folder, command, { input: partition.join('') });
    expect([status, stderr]).toEqual([0, '']);
    output += stdout;
  }
  return output;
}

test('columns named by number, on partitions with and without the header or any row, give the single run', async () => {
  const command = 'semsieve filter ^1.2.3 --format tsv --name-column 1 --version-column 2 -o lines';
  for (const partitions of [PARTITIONS, [lines.slice(0, 99), lines.slice(99)]]) {
    expect(await joined(command, partitions)).toBe(await single('-o', 'lines'));
  }
});

test('--max of the shards, and then of their output, is that of the single run', async () => {
  const command = "semsieve filter '^1.2.3' --max -o lines";
  expect(await joined(command, [[await joined(command, PARTITIONS)]])).toBe(
    await single('--max', '-o', 'lines'),
  );
});

test('the joins shard at any line, and take an empty shard', async () => {
  const advisories = folder.write('advisories.txt', 'p5@<1.4\n');
  const edges = lines.slice(1, 300).map((line, row) => `app\t1.0.${row}\t${line.replace('\t', '\t^')}`);
  for (const [command, partitions] of [
    [`affected ${advisories}`, PARTITIONS],
    ['dependents p5@2.9.0', [edges.slice(0, 99), [], edges.slice(99)]],
    [`resolve ${dump} --edges -`, [edges.slice(0, 99), [], edges.slice(99)]],
  ]) {
    const whole = await joined(`semsieve ${command} -o lines`, [partitions.flat()]);
    expect(whole).not.toBe('');
    expect(await joined(`semsieve ${command} -o lines`, partitions)).toBe(whole);
  }
});
