// Holds `tree` to what real package managers install for projects with overrides.

import { join } from 'node:path';
import { filterDump, tree } from 'semsieve/node';
import { afterAll, expect, test } from 'vitest';
import { label, ndjson } from '../support/dumps.js';
import { temporaryFolder } from '../support/process.js';
import { startSmallRegistry } from '../support/small-registry.js';
import { makeProject } from '../support/tools.js';

const folder = temporaryFolder();
const registry = await startSmallRegistry();
afterAll(registry.stop);

const needs = (dependencies) => ({ dependencies });
const documents = registry.publish({
  ink: { '1.0.0': {}, '1.1.0': {}, '2.0.0': needs({ dye: '^1.0.0' }) },
  dye: { '1.0.0': {}, '1.1.0': {} },
  pen: { '1.0.0': needs({ ink: '^1.0.0' }), '1.1.0': needs({ ink: '^1.1.0' }) },
  easel: { '1.0.0': needs({ pen: '^1.0.0' }) },
  pad: { '1.0.0': needs({ ink: '~1.0.0' }) },
});
const data = folder.write('registry.ndjson', ndjson(documents));

async function listReleases(batches) {
  const releases = new Set();
  for await (const rows of batches) for (const row of rows) if (row.name !== 'app') releases.add(label(row));
  return [...releases].sort();
}

test.each([
  ['npm', { overrides: { ink: '2.0.0' } }],
  ['npm', { overrides: { easel: { ink: '2.0.0', dye: '1.0.0' } } }],
  ['npm', { overrides: { pen: { '.': '1.0.0', ink: '2.0.0' } } }],
  ['npm', { overrides: { 'ink@~1.0.0': 'npm:dye@1.0.0' } }],
  ['pnpm', { pnpm: { overrides: { 'pen>ink': '2.0.0', 'easel>dye': '1.0.0' } } }],
  ['yarn', { resolutions: { 'easel/**/ink': '2.0.0' } }],
  ['berry', { resolutions: { 'pad/ink': '2.0.0' } }],
  ['bun', { overrides: { ink: '2.0.0', dye: '1.0.0' } }],
])('%s with %j', async (manager, fields) => {
  expect((await fetch(`${registry.url}ink`)).ok).toBe(true);
  const manifest = { name: 'app', version: '1.0.0', ...needs({ easel: '^1.0.0', pad: '^1.0.0' }), ...fields };
  const project = makeProject(folder.path, manager, registry.url, { 'package.json': manifest });
  await project.call('install');
  expect(await listReleases(tree(join(project.cwd, 'package.json'), data))).toEqual(
    await listReleases(filterDump(project.lockfile, '*')),
  );
});
