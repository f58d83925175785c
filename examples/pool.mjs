// Filters a dump by a policy in a pool of worker threads, and writes the rows as an Arrow stream.
//
//   node pool.mjs policy.json versions.parquet kept.arrows

import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { Float64, Table, tableFromIPC, tableToIPC, Utf8, vectorFromArray } from 'apache-arrow';
import { RangeMap } from 'semsieve';
import { filterDump } from 'semsieve/node';

function toTable(rows) {
  const column = (key, type) =>
    vectorFromArray(
      rows.map((row) => row[key]),
      type,
    );
  return new Table({
    name: column('name', new Utf8()),
    version: column('version', new Utf8()),
    downloads: column('downloads', new Float64()),
  });
}

/** Gives one shard's rows as Arrow's bytes, which move between threads with no copy. */
async function filterShard({ policy, dump, shard }) {
  const options = { shard, workers: 1, with: ['downloads'], strict: true };
  const tables = [];
  for await (const rows of filterDump(dump, RangeMap.attach(policy), options)) tables.push(toTable(rows));
  return tableToIPC(toTable([]).concat(...tables));
}

if (isMainThread) {
  const [ranges, dump, output] = process.argv.slice(2);
  const policy = RangeMap.from(Object.entries(JSON.parse(readFileSync(ranges, 'utf8')))).share();
  const count = availableParallelism();
  const shards = Array.from({ length: count }, async (_, index) => {
    const shard = `${index + 1}/${count}`;
    const [bytes] = await once(
      new Worker(new URL(import.meta.url), { workerData: { policy, dump, shard } }),
      'message',
    );
    return tableFromIPC(bytes);
  });
  const [first, ...rest] = await Promise.all(shards);
  writeFileSync(output, tableToIPC(first.concat(...rest)));
} else {
  const bytes = await filterShard(workerData);
  parentPort.postMessage(bytes, [bytes.buffer]);
}
