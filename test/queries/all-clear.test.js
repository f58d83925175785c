// Answers that are empty or full only because of what the data does not say.

import { expect, test } from 'vitest';
import { ndjson, packument } from '../support/dumps.js';
import { semsieve } from '../support/process.js';

const asks = (ink) => ({ '1.0.0': { dependencies: { ink } } });
const ink = packument('ink', { '1.0.0': {}, '1.1.0': {} }, { 'dist-tags': { latest: '1.0.0' } });

test('a check by reach does not pass if npm would take the target as latest', async () => {
  const input = ndjson([ink, packument('pen', asks('^1'))]);
  const check = (...args) => semsieve(['reach', 'ink@1.0.0', '--fail-if', 'any', '-c', ...args], { input });
  expect(await check()).toMatchObject({ status: 2, stderr: expect.stringContaining('give --pick npm') });
  expect([(await check('--pick', 'npm')).status, (await check('--pick', 'highest')).status]).toEqual([1, 0]);
});

test('a check by dependents does not pass over an edge with a dist-tag', async () => {
  const input = ndjson([packument('pen', asks('latest'))]);
  const ask = async (...args) => (await semsieve(['dependents', 'ink@1.0.0', ...args], { input })).status;
  expect([await ask(), await ask('--fail-if', 'any')]).toEqual([0, 2]);
});

test('filter --before counts the matches that have no time', async () => {
  const input = 'name,version,time\npen,1.0.0,2025-01-01\npen,1.1.0,\npen,2.0.0,\n';
  expect(await semsieve(['filter', '^1', '--before', '2025-06-01', '-c'], { input })).toEqual({
    status: 0,
    stdout: '2\n',
    stderr: expect.stringContaining('1 match has no publish time'),
  });
});

test('tree fails if --before leaves a project no version of its own dependency', async () => {
  const ask = (before) =>
    semsieve(['tree', 'examples/data/studio', 'examples/data/history.ndjson', '--before', before]);
  expect(await ask('2025-03-01')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('every version of easel@^1.0.0 is newer than --before'),
  });
  expect((await ask('2025-04-01')).status).toBe(0);
});

test('a Markdown report says why an audit with no findings has failed', async () => {
  const { status, stdout } = await semsieve(['audit', 'nib@1', 'examples/data/studio', '-o', 'markdown']);
  expect([status, stdout]).toEqual([2, expect.stringMatching(/^#### The audit failed\n\n- .*no lockfile/)]);
});

test('resolve does not pick a version that a later document has removed', async () => {
  const time = { '1.0.0': '2025-01-01T00:00:00Z', '2.0.0': '2025-02-01T00:00:00Z' };
  const documents = [packument('ink', { '1.0.0': {} }), packument('ink', { '2.0.0': {} }, { time })];
  const input = ndjson([...documents, packument('pen', asks('^1'))]);
  expect((await semsieve(['resolve', '-o', 'lines'], { input })).stdout).toBe(
    'pen\t1.0.0\tink\t^1\t\tunsatisfied\n',
  );
});
