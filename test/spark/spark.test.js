// The manual's Spark recipes, in real Spark with two executor processes on loopback.

import { copyFileSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { blocksOf, shellWithCommand } from '../support/docs.js';
import { linesOf, temporaryFolder } from '../support/process.js';

const folder = temporaryFolder();
const recipeFor = (command) =>
  blocksOf('docs/clusters.md', 'sh').find((text) => new RegExp(`spark\\.py .* ${command} `).test(text));

const nameOf = (row) => (row % 97 === 5 ? 'papier-mâché' : `p${row % 97}`);
const tableOf = (header, rowOf) =>
  `${header}\n${Array.from({ length: 30_000 }, (_, row) => `${rowOf(row)}\n`).join('')}`;
// With two columns that hold versions, a shard cannot be read without the header.
const versions = tableOf(
  'node\tname\tversion',
  (row) => `20.0.0\t${nameOf(row)}\t${row % 3}.${row % 11}.${row % 13}`,
);
folder.write('versions.tsv', versions);
folder.write(
  'edges.tsv',
  tableOf(
    'dependent\tdependent_version\tname\trange',
    (row) => `app\t1.0.${row}\t${nameOf(row)}\t~${row % 4}.${row % 7}`,
  ),
);
copyFileSync('examples/spark.py', join(folder.path, 'spark.py'));

// Each JVM lives for seconds, so compiling less makes it quicker.
const ENVIRONMENT = `export SPARK_CONF_DIR="$PWD" SPARK_LOCAL_IP=127.0.0.1 SPARK_LOCAL_HOSTNAME=127.0.0.1
export JAVA_TOOL_OPTIONS='-XX:TieredStopAtLevel=1 -XX:+UseSerialGC'`;

/** Runs a recipe, and tells which executors finished a task of it. */
async function submit(name, recipe) {
  const events = join(folder.path, `${name}-events`);
  mkdirSync(events);
  const settings = {
    master: 'local-cluster[2,1,1024]',
    'driver.host': '127.0.0.1',
    'ui.enabled': false,
    'log.level': 'WARN',
    'local.dir': folder.path,
    // Otherwise the executor that starts first may do all the work.
    'scheduler.minRegisteredResourcesRatio': 1,
    'scheduler.maxRegisteredResourcesWaitingTime': '120s',
    'cores.max': 2,
    'locality.wait': 0,
    'task.maxFailures': 1,
    'eventLog.enabled': true,
    'eventLog.dir': events,
    'eventLog.compress': false,
    'eventLog.rolling.enabled': false,
  };
  folder.write(
    'spark-defaults.conf',
    Object.entries(settings)
      .map(([key, value]) => `spark.${key} ${value}\n`)
      .join(''),
  );
  const { status, stdout, stderr } = await shellWithCommand(folder, `${ENVIRONMENT}\n${recipe}`, {
    cwd: folder.path,
  });
  const tasks = readdirSync(events)
    .filter((file) => file.startsWith('app-'))
    .flatMap((file) => linesOf(readFileSync(join(events, file), 'utf8')))
    .map((line) => JSON.parse(line))
    .filter(({ Event }) => Event === 'SparkListenerTaskEnd');
  return {
    status,
    log: stdout + stderr,
    executors: new Set(tasks.map((task) => task['Task Info']['Executor ID'])),
  };
}

test.each([
  ['filter', 'matches', "'^1.2.3' versions.tsv"],
  ['resolve', 'picks', 'versions.tsv --edges edges.tsv'],
])('%s on two executors gives the single run', async (command, output, rest) => {
  const { status, log, executors } = await submit(command, recipeFor(command));
  expect([status, executors.size], log).toEqual([0, 2]);
  const shell = async (script) => (await shellWithCommand(folder, script, { cwd: folder.path })).stdout;
  const single = await shell(`semsieve ${command} ${rest} -o lines`);
  expect(linesOf(single).length).toBeGreaterThan(100);
  expect(await shell(`cat ${output}/part-*`)).toBe(single);
});

test('a shard that fails also fails the job, with its message', async () => {
  folder.write('broken.tsv', `${versions}20.0.0\t"inkwell\t1.2.3\n`);
  const recipe = recipeFor('filter').replace('matches', 'unfinished').replace('versions.tsv', 'broken.tsv');
  const { status, log } = await submit('broken', recipe);
  expect(log).toMatch(/semsieve: broken\.tsv:30002: a quote opens here and never closes/);
  expect([status, existsSync(join(folder.path, 'unfinished/_SUCCESS'))]).toEqual([1, false]);
});
