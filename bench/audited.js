// One generated project of any size, with advisories on it and the registry data that its plan needs.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { createRandom } from './random.js';

/** The first is locked, and the second has the fixes. */
const VERSIONS = ['1.0.0', '1.0.1', '1.1.0', '1.2.0', '1.3.0', '1.4.0', '2.0.0', '2.1.0', '3.0.0'];

const nameOf = (index) => `package-${index}`;
const entriesTo = (indexes, describe) =>
  Object.fromEntries(indexes.map((index) => [nameOf(index), describe(index)]));

function formatNpmLock(manifests, packages) {
  const links = Object.entries(manifests)
    .filter(([path]) => path)
    .map(([path, { name }]) => [`node_modules/${name}`, { link: true, resolved: path }]);
  const entries = packages.map(({ name, versions }) => [`node_modules/${name}`, versions['1.0.0']]);
  const all = { ...manifests, ...Object.fromEntries([...links, ...entries]) };
  return JSON.stringify({ lockfileVersion: 3, packages: all }, null, 2);
}

function formatPnpmLock(manifests, packages) {
  const list = (dependencies, format) =>
    Object.keys(dependencies).length === 0
      ? ' {}'
      : `\n    dependencies:${Object.entries(dependencies).map(format).join('')}`;
  const direct = ([name, spec]) => `\n      ${name}:\n        specifier: ${spec}\n        version: 1.0.0`;
  return [
    "lockfileVersion: '9.0'\nimporters:",
    ...Object.entries(manifests).map(
      ([path, { dependencies }]) => `  ${path || '.'}:${list(dependencies, direct)}`,
    ),
    'packages:',
    ...packages.map(({ name }) => `  ${name}@1.0.0:\n    resolution: {integrity: sha512-AAAA}`),
    'snapshots:',
    ...packages.map(
      ({ name, versions }) =>
        `  ${name}@1.0.0:${list(versions['1.0.0'].dependencies, ([each]) => `\n      ${each}: 1.0.0`)}`,
    ),
    '',
  ].join('\n');
}

/** One dependency in eight is pinned, so that some findings are held. Gives the paths of what it wrote. */
export function writeAuditedProject(folder, { entries, findings, workspaces = 0, manager = 'npm' }) {
  const { below, chance, shuffled } = createRandom(29);
  const directs = Math.ceil(entries / 20);
  const packages = Array.from({ length: entries }, (_, index) => {
    // Each package has one parent, so that all are reached, and the later ones are shared too.
    const children = [
      2 * index + directs,
      2 * index + directs + 1,
      Math.max(index + 1, entries / 2) + below(entries / 2),
    ];
    const needs = children.filter((child) => child < entries).map(Math.floor);
    const pinned = new Set(needs.filter(() => chance(1 / 8)));
    const describe = (version) => ({
      name: nameOf(index),
      version,
      dependencies: entriesTo(needs, (child) => (pinned.has(child) ? version : `^${version}`)),
    });
    return {
      name: nameOf(index),
      versions: Object.fromEntries(VERSIONS.map((each) => [each, describe(each)])),
    };
  });
  const paths = ['', ...Array.from({ length: workspaces }, (_, index) => `packages/w${index}`)];
  const manifests = Object.fromEntries(
    paths.map((path, index) => [path, { name: `w${index}`, dependencies: {} }]),
  );
  for (let index = 0; index < Math.max(directs, paths.length); index++)
    manifests[paths[index % paths.length]].dependencies[nameOf(index % directs)] = '^1.0.0';
  if (workspaces > 0) manifests[''].workspaces = ['packages/*'];

  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
    return join(folder, path);
  };
  const asLines = (records) => records.map((record) => `${JSON.stringify(record)}\n`).join('');
  for (const path of paths) write(join(path, 'package.json'), JSON.stringify(manifests[path]));
  const covered = shuffled(packages).slice(0, findings);
  return {
    lockfile:
      manager === 'npm'
        ? write('package-lock.json', formatNpmLock(manifests, packages))
        : write('pnpm-lock.yaml', formatPnpmLock(manifests, packages)),
    advisories: write(
      'advisories.ndjson',
      asLines(covered.map(({ name }) => ({ id: `A-${name}`, name, range: '<1.0.1' }))),
    ),
    data: write('data.ndjson', asLines(packages)),
  };
}

/** A lockfile whose one package is installed this many folders deep. */
export function writeDeepLockfile(folder, depth) {
  const packages = {
    '': {},
    [`${'node_modules/pen/'.repeat(depth - 1)}node_modules/ink`]: { version: '1.0.0' },
  };
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'package-lock.json'), JSON.stringify({ lockfileVersion: 3, packages }));
  return { lockfile: join(folder, 'package-lock.json'), advisories: 'ink@*' };
}
