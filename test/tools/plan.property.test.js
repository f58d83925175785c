// A plan does what it says: lock a generated project, publish newer releases, and run the script once with the real tool.
// PLAN_PROJECTS sets how many projects each package manager runs, and PLAN_SEED the seed of the first.

import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { audit, planFixes } from 'semsieve/node';
import semver from 'semver';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ndjson } from '../support/dumps.js';
import { generateCase } from '../support/plan-cases.js';
import { semsieve, temporaryFolder } from '../support/process.js';
import { startSmallRegistry } from '../support/small-registry.js';
import { MANAGERS, makeProject } from '../support/tools.js';

const { PLAN_PROJECTS = 4, PLAN_SEED = 1 } = process.env;
const SEEDS = Array.from({ length: Number(PLAN_PROJECTS) }, (_, at) => Number(PLAN_SEED) + at);

const folder = temporaryFolder();
let registry;
beforeAll(async () => {
  registry = await startSmallRegistry();
});
afterAll(() => registry?.stop());

const labelOf = ({ name, version }) => `${name}@${version}`;
const labelAll = (releases) => [...new Set(releases.map(labelOf))].sort();

/** Every release that is locked or installed. */
const listReleases = ({ lockfile }) =>
  audit([{ id: 'all', name: '*', range: '*' }], lockfile, { onWarning() {} });

/** The packages that the steps name, and all that any release of those may bring in. */
function findRelated(steps, packages) {
  const related = new Set(steps.map(({ name }) => name));
  for (const name of related)
    for (const { dependencies, peerDependencies } of Object.values(packages[name] ?? {}))
      for (const each of Object.keys({ ...dependencies, ...peerDependencies })) related.add(each);
  return related;
}

async function check(manager, seed, parent, hasAll) {
  const { old, now, advisories, files, stays, mayStay, isBreaking } = generateCase(seed, manager, hasAll);
  registry.publish(old);
  const project = makeProject(parent, manager, registry.url, files);
  const locking = await project.runShell(`${manager === 'berry' ? 'yarn' : manager} install`);
  expect(locking.status, locking.stdout + locking.stderr).toBe(0);
  const before = await listReleases(project);

  const data = folder.write('data.ndjson', ndjson(registry.publish(now)));
  const list = folder.write('advisories.ndjson', ndjson(advisories));
  const [plan] = await planFixes(list, project.lockfile, { data });
  const flags = ['--data', data, '-o', 'sh', ...(isBreaking ? ['--breaking'] : [])];
  const { stdout: script } = await semsieve(['audit', list, ...flags], { cwd: project.cwd });
  const { status, stdout, stderr } = await project.runShell(script);
  expect(status, script + stdout + stderr).toBe(0);

  const after = await listReleases(project);
  const isCovered = ({ name, version }) =>
    advisories.some((each) => each.name === name && semver.satisfies(version, each.range));
  const { remaining = [], compatible, breaking } = plan ?? {};
  const foretold = [...remaining, ...(plan && !isBreaking ? breaking.removes : [])];
  expect(labelAll(after.filter(isCovered)), script).toEqual(labelAll(foretold));

  const steps = plan ? [...compatible.steps, ...(isBreaking ? breaking.steps : [])] : [];
  const related = findRelated(steps, now);
  // Whatever it is asked to update, pnpm 10 also refreshes the aliases that packages ask for.
  if (manager === 'pnpm') related.add('dye');
  const isUnrelated = ({ name }) => !related.has(name);
  expect(labelAll(after.filter(isUnrelated)), script).toEqual(labelAll(before.filter(isUnrelated)));

  // An empty plan would pass all the above.
  const reasons = remaining
    .filter(({ name }) => !mayStay.includes(name))
    .map(({ name, reason }) => [name, reason]);
  expect(Object.fromEntries(reasons), script).toEqual(stays);
  await audit(list, project.lockfile, { strict: true });
  return plan;
}

describe.each(Object.keys(MANAGERS))('%s', (manager) => {
  test.each(SEEDS)('seed %i', async (seed) => {
    const parent = mkdtempSync(join(folder.path, 'case-'));
    await check(manager, seed, parent).finally(() => rmSync(parent, { recursive: true, force: true }));
  });

  test('40 findings with every trap need at most eight commands', async () => {
    const { compatible, breaking, remaining } = await check(manager, 3, folder.path, true);
    expect(compatible.removes.length + breaking.removes.length + remaining.length).toBeGreaterThanOrEqual(40);
    expect(compatible.commands.length + breaking.commands.length).toBeLessThanOrEqual(8);
  });
});
