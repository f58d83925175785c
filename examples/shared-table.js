// Several threads query one copy of a table at once.

import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { VersionTable } from 'semsieve';

function* versions() {
  for (let row = 0; row < 1_000_000; row++)
    yield `${row % 10}.${Math.floor(row / 10)}.0${row % 7 ? '' : '-rc.1'}`;
}

if (isMainThread) {
  const shared = VersionTable.from(versions()).share();
  const answers = ['^1.0.0', '>=8', '~3.2.0-rc.0', '<0.0.0'].map(async (range) => {
    const worker = new Worker(new URL(import.meta.url), { workerData: { shared, range } });
    const [{ count, highest }] = await once(worker, 'message');
    return `${range}: ${count} versions, up to ${highest}`;
  });
  console.log((await Promise.all(answers)).join('\n'));
} else {
  const table = VersionTable.attach(workerData.shared);
  parentPort.postMessage({
    count: table.count(workerData.range),
    highest: table.maxSatisfying(workerData.range),
  });
}
