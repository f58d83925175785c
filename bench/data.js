// The benchmark's sample: a real dump or a generated one.

import { closeSync, createReadStream, openSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { createInterface } from 'node:readline';
import { createGunzip } from 'node:zlib';
import { filterDump } from 'semsieve/node';
import semver from 'semver';
import { generateDocuments } from './generate.js';
import { createRandom } from './random.js';

/** Of a larger dump, this much is the sample. */
const MAX_SAMPLE_BYTES = 200e6;
const MAX_SAMPLE_ROWS = 1e6;
const KINDS = ['dependencies', 'devDependencies', 'peerDependencies', 'optionalDependencies'];

/** None if the dump is not package documents, one a line. */
export async function readDocuments(path) {
  const file = createReadStream(path);
  const documents = [];
  let bytes = 0;
  for await (const line of createInterface({
    input: path.endsWith('.gz') ? file.pipe(createGunzip()) : file,
  })) {
    const document = /^\{.*\}$/s.test(line) ? JSON.parse(line) : undefined;
    if (document?.versions) documents.push(document);
    bytes += line.length;
    if (documents.length === 0 || bytes > MAX_SAMPLE_BYTES) break;
  }
  file.destroy();
  return documents;
}

async function readPackages(path) {
  const packages = new Map();
  let count = 0;
  for await (const rows of filterDump(path, '*', { includePrerelease: true })) {
    for (const { name = 'package', version } of rows) {
      if (!packages.get(name)?.push(version)) packages.set(name, [version]);
    }
    count += rows.length;
    if (count > MAX_SAMPLE_ROWS) break;
  }
  return [...packages].map(([name, versions]) => ({ name, versions }));
}

const packagesOf = (documents) =>
  documents.map(({ name, versions }) => ({ name, versions: Object.keys(versions) }));

export function withValidRanges(edges) {
  const valid = new Set(
    [...new Set(edges.map(({ range }) => range))].filter((text) => semver.validRange(text)),
  );
  return edges.filter(({ range }) => valid.has(range));
}

export async function loadSample(path, generatedPackages) {
  const real = path ? await readDocuments(path) : [];
  const documents = real.length > 0 ? real : generateDocuments(generatedPackages);
  const edges = withValidRanges(
    documents
      .flatMap(({ versions }) => Object.values(versions))
      .flatMap((manifest) => KINDS.flatMap((kind) => Object.entries(manifest[kind] ?? {})))
      .map(([name, range]) => ({ name, range })),
  );
  const hasOnlyVersions = path && real.length === 0;
  return {
    origin: path
      ? `${basename(path)}${hasOnlyVersions ? ', with generated documents and edges' : ''}`
      : 'generated data',
    documents,
    packages: hasOnlyVersions ? await readPackages(path) : packagesOf(documents),
    /** The packages that the edges point at. */
    targets: packagesOf(documents),
    edges,
    ranges: createRandom(7).shuffled(new Set(edges.map(({ range }) => range))),
  };
}

/** That many versions: the packages over and over, each round in a new order. */
export function* versionsOf(packages, rows) {
  const random = createRandom(42);
  for (let left = rows; ; ) {
    for (const { versions } of random.shuffled(packages)) {
      for (const version of versions) {
        if (left-- === 0) return;
        yield version;
      }
    }
  }
}

/** A string of its own for each row, as reading a file would give. */
export const freshStrings = (versions) =>
  Buffer.from([...versions].join('\n'))
    .toString()
    .split('\n');

export function writeTexts(path, texts) {
  const fd = openSync(path, 'w');
  for (const text of texts) writeFileSync(fd, text);
  closeSync(fd);
  return path;
}
