// A dump of versions in several shapes, and tables with a range for each of its packages.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { writeTexts } from './data.js';
import { keptFile } from './files.js';
import { DUCKDB, DUCKDB_VERSION } from './peers/installed.js';
import { runNode } from './process.js';
import { createRandom } from './random.js';

const LINES_AT_ONCE = 100_000;

function* inPieces(header, lines) {
  yield `${header}\n`;
  for (let at = 0; at < lines.length; at += LINES_AT_ONCE)
    yield `${lines.slice(at, at + LINES_AT_ONCE).join('\n')}\n`;
}

/** Ranges as people write them, around versions that the package has. */
function rangeAmong(versions, random) {
  const [low, high] = [random.below(versions.length), random.below(versions.length)].sort((a, b) => a - b);
  const [from, to] = [versions[low], versions[high]];
  return random.pick([`^${from}`, `^${from}`, `^${from}`, `~${from}`, `>=${from} <=${to}`]);
}

/** Gives a function from a name such as `ranges-5000.tsv` to a file beside the table of versions. */
export function policyFiles(versionsPath) {
  let all;
  const lines = () => {
    all ??= readFileSync(versionsPath, 'utf8').split('\n').slice(1, -1);
    return all;
  };
  // The same packages, but no version is there twice.
  const distinct = () =>
    lines().map((line, row) => `${line.split('\t')[0]}\t${1 + (row >> 16)}.${(row >> 4) & 4095}.${row & 15}`);
  function policyOf(rows, count) {
    const packages = new Map();
    for (const [name, version] of rows.map((line) => line.split('\t'))) {
      if (!packages.get(name)?.push(version)) packages.set(name, [version]);
    }
    const random = createRandom(3);
    return random
      .shuffled(packages)
      .slice(0, count)
      .map(([name, versions]) => `${name}\t${rangeAmong(versions, random)}`);
  }
  const forms = {
    shuffled: () => ['name\tversion', createRandom(5).shuffled(lines())],
    distinct: () => ['name\tversion', distinct()],
    counted: () => [
      'name\tversion\tdownloads',
      lines().map((line, row) => `${line}\t${(row * 7919) % 100_000}`),
    ],
    ranges: (count) => ['name\trange', policyOf(lines(), count)],
    rangesOfDistinct: (count) => ['name\trange', policyOf(distinct(), count)],
    advisories: (count) => [
      'id\tname\trange',
      policyOf(lines(), count).map((line, row) => `BENCH-${row}\t${line}`),
    ],
    exact: (count) => ['name\tversion', lines().slice(0, count)],
  };
  return function pathOf(name) {
    const [, form, count, extension] = /^(\w+)-?(\d*)\.(\w+)$/.exec(name);
    if (extension === 'parquet' && !DUCKDB_VERSION) return undefined;
    return keptFile(join(dirname(versionsPath), name), (path) => {
      if (extension === 'parquet') runNode([DUCKDB, 'convert', 'versions', pathOf(`${form}.tsv`), path]);
      else writeTexts(path, inPieces(...forms[form](Number(count))));
    });
  };
}
