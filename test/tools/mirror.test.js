// The guide to an allow-list mirror, with the real npm.

import { readFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { filterDump } from 'semsieve/node';
import { afterAll, expect, onTestFinished, test } from 'vitest';
import { blocksOf, shellWithCommand } from '../support/docs.js';
import { label } from '../support/dumps.js';
import { nameOf, serveDocument, startServer } from '../support/mock-registry.js';
import { linesOf, temporaryFolder } from '../support/process.js';
import { startSmallRegistry } from '../support/small-registry.js';
import { isolate, makeProject } from '../support/tools.js';

const folder = temporaryFolder();
const upstream = await startSmallRegistry();
afterAll(upstream.stop);

const needs = (dependencies) => ({ dependencies });
upstream.publish({
  ink: { '1.0.0': {}, '1.1.0': {}, '1.2.0': {} },
  '@desk/pen': { '1.0.0': needs({ ink: '^1.0.0' }), '1.1.0': needs({ ink: '1.2.0' }) },
  pad: {
    '2.0.0': { peerDependencies: { glue: '^1.0.0' } },
    '2.1.0': { published: '2026-12-30T00:00:00.000Z' },
  },
  glue: { '1.0.0': {}, '1.0.1': {} },
  unused: { '1.0.0': {} },
});
const PROJECTS = [
  [{ '@desk/pen': '^1.0.0' }, ['@desk/pen@1.0.0', 'ink@1.1.0']],
  [{ pad: '^2.0.0', nib: 'npm:ink@latest' }, ['glue@1.0.0', 'ink@1.1.0', 'pad@2.0.0']],
];

test("npm installs each project from the mirror's documents, and gets no denied version", async () => {
  expect((await fetch(`${upstream.url}ink`)).ok).toBe(true);
  const env = { ...isolate(folder.path, upstream.url), PATH: folder.path + delimiter + process.env.PATH };
  folder.write('all.zip', 'id,name,range\nA,ink,>=1.2.0\nB,glue,1.0.1\n');
  for (const [index, [dependencies]] of PROJECTS.entries())
    folder.write(`projects/${index}/package.json`, JSON.stringify({ name: `app${index}`, dependencies }));
  const script = ['set -e -o pipefail', ...blocksOf('docs/guides/mirror.md', 'sh')].join('\n');
  const { status, stderr } = await shellWithCommand(folder, script, { cwd: folder.path, env });
  expect(status, stderr).toBe(0);

  const served = linesOf(readFileSync(join(folder.path, 'mirror.ndjson'), 'utf8')).map((line) =>
    JSON.parse(line),
  );
  const mirror = await startServer((request, response) =>
    serveDocument(
      request,
      response,
      served.find(({ name }) => name === nameOf(request)),
    ),
  );
  onTestFinished(mirror.stop);
  expect([(await fetch(`${mirror.url}ink`)).status, (await fetch(`${mirror.url}unused`)).status]).toEqual([
    200, 404,
  ]);
  for (const [dependencies, expected] of PROJECTS) {
    const project = makeProject(folder.path, 'npm', mirror.url, {
      'package.json': { name: 'app', dependencies },
    });
    await project.call('install');
    const installed = [];
    for await (const rows of filterDump(join(project.cwd, 'node_modules'), '*'))
      installed.push(...rows.map(label));
    expect(installed.sort(), basename(project.cwd)).toEqual(expected);
  }
});
