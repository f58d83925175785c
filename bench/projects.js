// A folder of projects with generated lockfiles, and advisories for their packages.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FORMS } from '../test/support/inventories.js';
import { createRandom } from './random.js';

const PACKAGES_IN_PROJECT = 600;
const DIRECT = 30;
/** Neither side remembers a file, so they may repeat. */
const DISTINCT_PROJECTS = 20;

/** The tools of ten projects. */
const TOOLS = [...Array(6).fill('npm 3'), 'pnpm 9', 'pnpm 9', 'Yarn Berry', 'Yarn classic'];

/** Each package but the first few is needed by one before it, and half of them by two. */
export function drawProject(releases, random) {
  const packages = random
    .shuffled(releases)
    .slice(0, PACKAGES_IN_PROJECT)
    .map(({ name, versions }) => ({ name, folder: name, version: random.pick(versions), needs: [] }));
  for (const [index, each] of packages.entries()) {
    if (index < DIRECT) continue;
    const dependents = new Set([random.below(index), ...(random.chance(0.5) ? [random.below(index)] : [])]);
    for (const dependent of dependents) packages[dependent].needs.push(each);
  }
  return packages;
}

function writeProjects(root, count, projects) {
  const texts = projects.map((packages, index) => FORMS[TOOLS[index % TOOLS.length]].write(packages));
  for (let index = 0; index < count; index++) {
    const project = join(root, `project-${index}`);
    mkdirSync(project, { recursive: true });
    writeFileSync(join(project, FORMS[TOOLS[index % TOOLS.length]].file), texts[index % texts.length]);
  }
}

/** The sample's packages, with their versions that are no prereleases. */
export function listReleases(sample) {
  return sample.packages
    .map(({ name, versions }) => ({
      name,
      versions: versions.filter((each) => /^\d+\.\d+\.\d+$/.test(each)),
    }))
    .filter(({ versions }) => versions.length > 0);
}

/** Writes a list of advisories and a folder of projects, and gives their paths. */
export function writeProjectFolder({ sample, sizes, folder }) {
  const random = createRandom(10);
  const releases = listReleases(sample);
  const projects = Array.from({ length: DISTINCT_PROJECTS }, () => drawProject(releases, random));
  const [advisories, root] = [join(folder, 'advisories.txt'), join(folder, 'projects')];
  const bad = releases.filter(() => random.chance(0.1));
  writeFileSync(advisories, bad.map(({ name, versions }) => `${name}@~${random.pick(versions)}\n`).join(''));
  writeProjects(root, sizes.lockfiles, projects);
  return { advisories, root };
}
