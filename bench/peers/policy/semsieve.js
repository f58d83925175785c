// Sums the downloads of the versions that a policy allows.

import { readFileSync } from 'node:fs';
import { RangeMap } from 'semsieve';
import { filterDump } from 'semsieve/node';

const [ranges, dump] = process.argv.slice(2);
const lines = readFileSync(ranges, 'utf8').split('\n').slice(1, -1);
const policy = RangeMap.from(lines.map((line) => line.split('\t')));
let [count, sum] = [0, 0];
for await (const rows of filterDump(dump, policy, { with: ['downloads'] })) {
  count += rows.length;
  for (const { downloads } of rows) sum += Number(downloads);
}
console.log(count, sum);
