// What a careful user writes today: readline, JSON.parse, one Range, cached answers, batched writes.
// With `read` or `inflate` it does only that, as the limit.

import { createReadStream, openSync, readSync, writeSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { createGunzip } from 'node:zlib';

const [job, path, range] = process.argv.slice(2);
const STEP = 2 ** 20;

async function filter() {
  const { cachedTest } = await import('./cached.js');
  const test = cachedTest(range);
  let output = '';
  let isHeader = job === 'table';
  const print = (line) => {
    output += `${line}\n`;
    if (output.length < 2 ** 16) return;
    writeSync(1, output);
    output = '';
  };
  const onRow = (line) => {
    if (isHeader || test(line.slice(line.indexOf('\t') + 1))) print(line);
    isHeader = false;
  };
  const onDocument = (line) => {
    const { name, versions } = JSON.parse(line);
    for (const version in versions) if (test(version)) print(`${name}@${version}`);
  };
  createInterface({ input: createReadStream(path), crlfDelay: Infinity })
    .on('line', job === 'table' ? onRow : onDocument)
    .on('close', () => writeSync(1, output));
}

if (job === 'read') {
  const [fd, buffer] = [openSync(path), Buffer.allocUnsafe(STEP)];
  while (readSync(fd, buffer) > 0);
} else if (job === 'inflate') {
  createReadStream(path, { highWaterMark: STEP })
    .pipe(createGunzip({ chunkSize: STEP }))
    .resume();
} else {
  await filter();
}
