// `fetch` from a registry on loopback that takes 50 ms to answer.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { nameOf, startServer } from '../../test/support/mock-registry.js';
import { isolate } from '../../test/support/tools.js';
import { COMMAND, here, measure } from '../process.js';
import { figure, sizeText } from '../report.js';

const DELAY_MS = 50;
const CONCURRENCY = '15';

export async function fetching({ fullDocuments, sizes, folder }, report) {
  const documents = (await fullDocuments()).filter(({ versions }) => versions);
  const served = new Map();
  let size = 0;
  for (let at = 0; at < sizes.lockfiles; at++) {
    const text = JSON.stringify({ ...documents[at % documents.length], name: `p${at}` });
    size += text.length;
    served.set(`p${at}`, gzipSync(text, { level: 1 }));
  }
  let transfers = 0;
  const server = await startServer((request, response) => {
    setTimeout(() => {
      if (request.headers['if-none-match']) return response.writeHead(304).end();
      transfers++;
      return response
        .writeHead(200, { etag: '"1"', 'content-encoding': 'gzip' })
        .end(served.get(nameOf(request)));
    }, DELAY_MS);
  });
  const [list, cache, index] = ['names.txt', 'cache', 'fetched.sieve'].map((name) => join(folder, name));
  writeFileSync(list, [...served.keys()].join('\n'));
  const options = { env: isolate(folder, server.url), cwd: folder };
  const flags = [
    '--registry',
    server.url,
    '--cache',
    cache,
    '--concurrency',
    CONCURRENCY,
    '--no-follow',
    '-q',
  ];
  async function run(args, expected) {
    transfers = 0;
    const result = await measure(args, [], options);
    if (transfers !== expected) throw new Error(`${transfers} documents were sent, not ${expected}`);
    return result;
  }
  const ours = [COMMAND, 'fetch', '--packages', list, '--to', index, ...flags];
  try {
    // The server's delay decides both times, so one run of each is enough.
    const first = await run(ours, served.size);
    const limit = await run([here('peers/download.js'), server.url, list, CONCURRENCY], served.size);
    report.job(`\`fetch\` of ${figure(served.size)} documents of ${sizeText(size)}`, first.time, [
      { peer: 'only downloading them', time: limit.time, within: 1.5 },
    ]);
    report.atMost('memory of `fetch`', first.megabytes, 500, 'MB');
    // A second run must download nothing.
    await run(ours, 0);
  } finally {
    server.stop();
  }
}
