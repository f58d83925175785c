import { readRegistry } from 'semsieve/node';
import { expect } from 'vitest';
import { label } from '../support/dumps.js';
import { isChainOfPicks, oracleReach } from '../support/reach-oracle.js';
import { sharedLines, sharedPath, sharedTest } from '../support/shared-data.js';

const HISTORY = 'data/history.ndjson.gz';
const INCIDENT = Date.parse('2025-09-08T14:00:00Z');

let history;

async function readHistory() {
  history ??= {
    registry: await readRegistry(sharedPath(HISTORY), { edges: true }),
    documents: sharedLines(HISTORY).map((line) => JSON.parse(line)),
  };
  return history;
}

sharedTest.for([
  ['debug@4.4.2', INCIDENT, { highest: 8595, npm: 8595, any: 9431 }],
  ['ms@2.1.3', undefined, { highest: 9533, any: 10_657 }],
])('%s reaches as many releases without peers as was recorded', async ([target, before, counts]) => {
  const { registry } = await readHistory();
  for (const [pick, count] of Object.entries(counts))
    expect([...registry.reach(target, { pick, before, omit: ['peer'] })]).toHaveLength(count);
});

sharedTest.for([
  ['debug', '4.4.2', { pick: 'highest', before: INCIDENT }],
  ['debug', '<2.6.9', { pick: 'lowest', omit: ['peer'] }],
  ['chalk', '5.6.1', { pick: 'npm', before: INCIDENT }],
  ['ms', '2.1.3', { pick: 'any', latest: true }],
])('%s@%s with %j gives the rows of the oracle', async ([name, range, options]) => {
  const { registry, documents } = await readHistory();
  const oracle = oracleReach(documents, [{ name, range }], options);
  const rows = [...registry.reach(`${name}@${range}`, options)];
  expect(rows.length).toBeGreaterThan(20);
  expect(rows.map(({ path, ...row }) => row)).toEqual(oracle.rows);
  expect(rows.filter((row) => !isChainOfPicks(row, oracle))).toEqual([]);
});

sharedTest.for(['highest', 'any'])('ten years under %s hold the answer of each moment', async (pick) => {
  const { registry } = await readHistory();
  const periods = [...registry.reach('debug@4.3.4 || 4.4.2', { pick, since: '2016-01-01' })];
  const changes = [...new Set(periods.flatMap(({ from, until }) => [+from, +(until ?? from)]))].sort();
  const some = changes.filter((_, index) => index % Math.ceil(changes.length / 10) === 1);
  expect(some.length).toBeGreaterThan(5);
  for (const before of some.flatMap((moment) => [moment - 1, moment])) {
    const open = periods.filter(({ from, until }) => from <= before && (until === null || before < until));
    expect(open.map(label)).toEqual([...registry.reach('debug@4.3.4 || 4.4.2', { pick, before })].map(label));
  }
});
