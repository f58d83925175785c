// Only downloads the documents that a file names, so many at once: the limit for `fetch`.

import { readFileSync } from 'node:fs';
import { request } from 'undici';

const [registry, list, concurrency] = process.argv.slice(2);
const names = readFileSync(list, 'utf8').split('\n').values();

async function work() {
  for (const name of names) {
    const { statusCode, body } = await request(registry + name.replace('/', '%2f'), {
      headers: { 'accept-encoding': 'gzip' },
    });
    if (statusCode !== 200) throw new Error(`${name}: status ${statusCode}`);
    await body.bytes();
  }
}
await Promise.all(Array.from({ length: Number(concurrency) }, work));
