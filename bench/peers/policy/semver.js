// The same with `semver`, written with care: it reads large chunks, compiles each distinct range once, parses each
// distinct version once, and looks a package up once for all its neighbouring rows.

import { createReadStream, readFileSync } from 'node:fs';
import Range from 'semver/classes/range.js';
import parse from 'semver/functions/parse.js';

function remember(make) {
  const known = new Map();
  return (text) => known.get(text) ?? known.set(text, make(text)).get(text);
}

const [ranges, dump] = process.argv.slice(2);
const lines = readFileSync(ranges, 'utf8').split('\n').slice(1, -1);
const policy = new Map(lines.map((line) => line.split('\t')));
const [rangeOf, versionOf] = [remember((text) => new Range(text)), remember(parse)];
let [count, sum, rest] = [0, 0, ''];
let [lastName, range] = [];
for await (const piece of createReadStream(dump, { encoding: 'latin1', highWaterMark: 2 ** 20 })) {
  const text = rest + piece;
  let start = 0;
  for (let end = text.indexOf('\n'); end >= 0; start = end + 1, end = text.indexOf('\n', start)) {
    const first = text.indexOf('\t', start);
    const name = text.slice(start, first);
    if (name !== lastName)
      [lastName, range] = [name, policy.has(name) ? rangeOf(policy.get(name)) : undefined];
    const second = text.indexOf('\t', first + 1);
    if (!range?.test(versionOf(text.slice(first + 1, second)))) continue;
    count++;
    sum += Number(text.slice(second + 1, end));
  }
  rest = text.slice(start);
}
console.log(count, sum);
