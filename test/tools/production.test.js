// Whatever a real production install puts on disk, `audit --omit dev` reports it or exits 2.
// FUZZ_SCALE multiplies the number of projects, and FUZZ_SEED draws other ones.

import { existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { EVERY_RELEASE, filesOf, generatedProjects } from '../support/generated-projects.js';
import { linesOf, semsieve, temporaryFolder } from '../support/process.js';
import { holds, SCALE } from '../support/property.js';
import { makeProject } from '../support/tools.js';
import { startVerdaccio } from '../support/verdaccio.js';

const folder = temporaryFolder();
const ADVISORIES = folder.write('advisories.tsv', EVERY_RELEASE);

/** Each would bring an outdated lockfile up to date first. */
const INSTALL_FOR_PRODUCTION = {
  npm: ['install', '--omit=dev'],
  pnpm: ['install', '--prod', '--no-frozen-lockfile'],
  yarn: ['install', '--production'],
  berry: ['workspaces', 'focus', '--all', '--production'],
  bun: ['install', '--omit=dev'],
};

let registry;
beforeAll(async () => {
  registry = await startVerdaccio(folder.path);
});
afterAll(() => registry?.stop());

function uninstall({ cwd }) {
  for (const path of ['node_modules', 'tool/node_modules', '.yarn'])
    rmSync(join(cwd, path), { recursive: true, force: true });
}

/** Links are not followed, so each copy is met where it lies. */
function listOnDisk(path) {
  return readdirSync(path, { withFileTypes: true }).flatMap((entry) => {
    if (entry.isDirectory()) return listOnDisk(join(path, entry.name));
    if (entry.name !== 'package.json' || !path.includes('node_modules')) return [];
    const { name, version } = JSON.parse(readFileSync(join(path, entry.name), 'utf8'));
    return `${name}@${version}`;
  });
}

async function audit({ cwd }, target = ADVISORIES) {
  const { stdout, ...rest } = await semsieve(['audit', target, '--omit', 'dev', '--strict', '-o', 'ndjson'], {
    cwd,
  });
  return { ...rest, findings: linesOf(stdout).map((line) => JSON.parse(line)) };
}

/** A package manager may refuse a project, as npm does one whose peers conflict. */
const succeeds = (promise) =>
  promise.then(
    () => true,
    () => false,
  );

describe.each(Object.keys(INSTALL_FOR_PRODUCTION))('%s', (manager) => {
  /** Audits the files alone, as in a fresh clone, and then installs. Undefined if the install fails. */
  async function compare(project) {
    // Classic Yarn's lockfile has no peers, so only its node_modules shows which dev dependencies they bring in.
    if (manager !== 'yarn') uninstall(project);
    const lock = readFileSync(project.lockfile, 'utf8');
    const { status, stderr, findings } = await audit(project);
    uninstall(project);
    if (!(await succeeds(project.call(...INSTALL_FOR_PRODUCTION[manager])))) return undefined;
    const reported = findings.map(({ name, version }) => `${name}@${version}`);
    const missed = listOnDisk(project.cwd).filter((label) => !reported.includes(label));
    if (status !== 2) expect(missed, lock).toEqual([]);
    return { isRefused: status === 2, stderr };
  }

  test('installs nothing for production that an audit lets pass', { timeout: SCALE * 300_000 }, async () => {
    const score = { projects: 0, refusedWhenFresh: 0, changed: 0, refusedWhenChanged: 0 };
    await holds(
      4,
      fc.asyncProperty(fc.noShrink(generatedProjects), async (drawn) => {
        registry.publish(drawn.packages);
        const project = makeProject(folder.path, manager, registry.url, filesOf(manager, drawn));
        fc.pre((await succeeds(project.call('install'))) && existsSync(project.lockfile));
        const fresh = await compare(project);
        fc.pre(fresh !== undefined);
        score.projects++;
        if (fresh.isRefused) score.refusedWhenFresh++;
        if (fresh.isRefused && SCALE > 1) console.log(fresh.stderr, JSON.stringify(filesOf(manager, drawn)));

        const overrides = [...drawn.overrides, drawn.lateOverride];
        project.write('package.json', filesOf(manager, { ...drawn, overrides })['package.json']);
        const changed = await compare(project);
        if (changed) score.changed++;
        if (changed?.isRefused) score.refusedWhenChanged++;
      }),
    );
    if (SCALE > 1) console.log(manager, score);
    // An audit that always refused would hold to the property too.
    expect(score.refusedWhenFresh).toBeLessThanOrEqual(score.projects / 4);
  });

  test('has its bundled copies reported once they are installed', async () => {
    const bundled = { 'node_modules/wax/package.json': '{"name":"wax","version":"1.0.0"}' };
    registry.publish({
      wax: { '1.0.0': {}, '1.1.0': {} },
      kit: { '1.0.0': { dependencies: { wax: '^1.0.0' }, bundleDependencies: ['wax'], contents: bundled } },
    });
    const project = makeProject(folder.path, manager, registry.url, {
      'package.json': { name: 'shop', dependencies: { kit: '1.0.0' }, devDependencies: { wax: '1.0.0' } },
    });
    await project.call('install');
    const isOnDisk = listOnDisk(project.cwd).filter((label) => label === 'wax@1.0.0').length > 1;
    expect(await audit(project, 'wax@1.0.0')).toMatchObject({ status: Number(isOnDisk), stderr: '' });
    uninstall(project);
    // Yarn's lockfiles have no sign of a bundle.
    if (!/yarn|berry/.test(manager))
      expect((await audit(project, 'wax@1.0.0')).status).toBe(manager === 'npm' ? 1 : 2);
  });
});
