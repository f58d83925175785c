// A finding's `action` and `upgrade` are true: lock an old version, publish a fix, and run the plan with the real tool.

import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { events, osvRecord } from '../support/advisories.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';
import { makeProject } from '../support/tools.js';
import { startVerdaccio } from '../support/verdaccio.js';

const folder = temporaryFolder();
const ADVISORIES = folder.write(
  'advisories.json',
  JSON.stringify([
    osvRecord('INK-1', 'ink', events({ introduced: '0' }, { fixed: '1.2.0' })),
    osvRecord('MAL-1', 'wax', { versions: ['1.0.1'] }),
  ]),
);

const needs = (dependencies) => ({ dependencies });
const BEFORE_FIX = {
  ink: { '1.0.0': {} },
  pen: { '1.0.0': needs({ ink: '^1.0.0' }) },
  brush: { '1.0.0': needs({ dye: 'npm:ink@^1.0.0' }) },
  quill: { '1.0.0': needs({ ink: '1.0.0' }) },
  stamp: { '1.0.0': needs({ ink: '~1.0.0' }) },
  desk: { '1.0.0': needs({ stamp: '^1.0.0' }) },
  drawer: { '1.0.0': needs({ stamp: '>=1.0.0' }) },
  nib: { '1.0.0': needs({ ink: '1.0.0' }) },
  wax: { '1.0.0': {}, '1.0.1': {} },
  candle: { '1.0.0': needs({ wax: '^1.0.0' }) },
};
const AFTER_FIX = {
  ink: { ...BEFORE_FIX.ink, '1.2.0': {}, '2.0.0': {} },
  stamp: { ...BEFORE_FIX.stamp, '1.1.0': needs({ ink: '~1.0.0' }), '2.0.0': needs({ ink: '^1.2.0' }) },
  desk: { ...BEFORE_FIX.desk, '1.1.0': needs({ stamp: '^2.0.0' }) },
  nib: { ...BEFORE_FIX.nib, '1.0.1': needs({ ink: '^1.0.0' }) },
  wax: { '1.0.0': {} },
};

const OVERRIDES = {
  npm: (overrides) => ({ overrides }),
  pnpm: (overrides) => ({ pnpm: { overrides } }),
  yarn: (resolutions) => ({ resolutions }),
  berry: (resolutions) => ({ resolutions }),
};

let registry;
beforeAll(async () => {
  registry = await startVerdaccio(folder.path);
});
afterAll(() => registry?.stop());

async function succeed(project, script) {
  const { status, stdout, stderr } = await project.runShell(script);
  expect(status, script + stdout + stderr).toBe(0);
}

/** Installs a project before the fix is out, and then publishes the fix. */
async function lockBeforeFix(manager, { workspace, overrides, ...fields }) {
  registry.publish(BEFORE_FIX);
  const project = makeProject(folder.path, manager, registry.url, {
    'package.json': {
      name: 'shop',
      version: '1.0.0',
      private: true,
      ...fields,
      ...(overrides && OVERRIDES[manager](overrides)),
      ...(workspace && { workspaces: ['packages/*'] }),
    },
    ...(workspace && {
      'packages/tool/package.json': { name: 'tool', version: '0.1.0', ...workspace },
      ...(manager === 'pnpm' && { 'pnpm-workspace.yaml': 'packages:\n  - packages/*\n' }),
    }),
  });
  const install = () => succeed(project, `${manager === 'berry' ? 'yarn' : manager} install`);
  await install();
  registry.publish(AFTER_FIX);
  return { ...project, install };
}

async function audit({ cwd }, ...output) {
  const args = ['audit', ADVISORIES, '--data', registry.storage, '-o', ...output];
  const { status, stdout, stderr } = await semsieve(args, { cwd });
  expect(status, stderr).toBeLessThan(2);
  return stdout;
}

const findingsOf = async (project) => linesOf(await audit(project, 'ndjson')).map((line) => JSON.parse(line));

/** Installs as if nothing had ever been locked. */
async function refresh({ cwd, lockfile, install }) {
  for (const path of [
    lockfile,
    ...['node_modules', 'packages/tool/node_modules', '.yarn'].map((each) => join(cwd, each)),
  ])
    rmSync(path, { recursive: true, force: true });
  await install();
}

/** Runs the plan, and gives its script. */
async function followPlan(project, ...flags) {
  const script = await audit(project, 'sh', ...flags);
  await succeed(project, script);
  return script;
}

describe.each(Object.keys(OVERRIDES))('%s', (manager) => {
  test.each([
    ['a direct dependency', needs({ ink: '^1.0.0' })],
    ['an indirect dependency', needs({ pen: '^1.0.0' })],
    ['a dependency that is both', needs({ ink: '>=1.0.0', pen: '^1.0.0' })],
    ["a workspace's direct dependency", { workspace: needs({ ink: '^1.0.0' }) }],
    ["a workspace's indirect dev dependency", { workspace: { devDependencies: { pen: '^1.0.0' } } }],
    ["the project's alias", needs({ dye: 'npm:ink@^1.0.0' })],
    ["a dependency's alias", needs({ brush: '^1.0.0' })],
    ['a pin that an override loosens', { ...needs({ quill: '^1.0.0' }), overrides: { ink: '^1.0.0' } }],
  ])('an update fixes %s', async (_, manifest) => {
    const project = await lockBeforeFix(manager, manifest);
    expect(await findingsOf(project)).toMatchObject([{ version: '1.0.0', fix: '1.2.0', action: 'update' }]);
    const script = await followPlan(project);
    expect(await findingsOf(project), script).toEqual([]);
  });

  test.each(['wax', 'candle'])(
    'an update goes back from a malicious release that was removed, by way of %s',
    async (name) => {
      const project = await lockBeforeFix(manager, needs({ [name]: '^1.0.0' }));
      expect(await findingsOf(project)).toMatchObject([{ version: '1.0.1', fix: '1.0.0', action: 'update' }]);
      const script = await followPlan(project);
      expect(await findingsOf(project), script).toEqual([]);
    },
  );

  test.each([
    ["a dependency's pin", needs({ quill: '^1.0.0' })],
    ['an override', { ...needs({ pen: '^1.0.0' }), overrides: { ink: '1.0.0' } }],
  ])('a version that is held by %s stays after a refresh, and goes with an override', async (_, manifest) => {
    const project = await lockBeforeFix(manager, manifest);
    await refresh(project);
    expect(await findingsOf(project)).toMatchObject([{ version: '1.0.0', action: 'held', upgrade: [] }]);
    const script = await followPlan(project, '--breaking');
    expect(await findingsOf(project), script).toEqual([]);
  });

  test.each([
    ['the package itself', needs({ ink: '1.0.0' }), 'ink@1.2.0'],
    ['its holder', needs({ stamp: '^1.0.0' }), 'stamp@2.0.0'],
    ['a dev dependency above its holder', { devDependencies: { desk: '1.0.0' } }, 'desk@1.1.0'],
    ["a workspace's dependency", { workspace: needs({ stamp: '^1.0.0' }) }, 'stamp@2.0.0'],
    ['an alias', needs({ seal: 'npm:stamp@^1.0.0' }), 'stamp@2.0.0'],
    ['a holder that then admits both versions', needs({ nib: '1.0.0' }), 'nib@1.0.1'],
    ['a holder that its dependent already admits', needs({ drawer: '^1.0.0' }), 'drawer@1.0.0'],
    [
      'a holder beside a dependency that admits the fix',
      needs({ pen: '^1.0.0', stamp: '^1.0.0' }),
      'stamp@2.0.0',
    ],
  ])('an upgrade of %s frees a held version', async (_, manifest, upgrade) => {
    const project = await lockBeforeFix(manager, manifest);
    expect(await findingsOf(project)).toMatchObject([
      { action: 'held', upgrade: expect.arrayContaining([upgrade]) },
    ]);
    const script = await followPlan(project, '--breaking');
    expect(await findingsOf(project), script).toEqual([]);
  });
});
