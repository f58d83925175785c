// Yarn 1. A resolution's key is a glob for the path from the project to a dependency, and a name alone has `**` before it.

import { PROD_PRECEDENCE } from '../npm/manifest.js';
import { readSpec } from '../npm/spec.js';
import type { PackageManager } from './manager.js';
import { type Override, type ParentChain, parseOverrides, splitPath, stepsOf } from './overrides.js';

/** Yarn installs workspaces, and the dependencies of their root once more, through a package that it makes up. */
const AGGREGATOR = 'workspace-aggregator';

function matchesName(glob: string, name: string): boolean {
  const [start, end] = glob.split('*', 2);
  return end === undefined ? glob === name : name.startsWith(start) && name.endsWith(end);
}

/** As in any glob, the slash after a scope separates two steps. */
function matchesPath(override: Override, path: readonly string[]): boolean {
  const names = path.join('/').split('/');
  // For each count of names, whether the steps so far can match just that many.
  let reached = [true, ...names.map(() => false)];
  for (const glob of stepsOf(override).flatMap(({ name }) => name.split('/'))) {
    const before = reached;
    reached = before.map((_, count) =>
      glob === '**'
        ? before.lastIndexOf(true, count) >= 0
        : count > 0 && before[count - 1] && matchesName(glob, names[count - 1]),
    );
  }
  return reached[names.length];
}

/** The project's own dependencies have no path, so no resolution applies to them. */
function listPaths([project, ...below]: ParentChain): string[][] {
  const names = below.map(({ name }) => name);
  if (below[0]?.isWorkspace) return [[AGGREGATOR, ...names]];
  return [names, project.hasWorkspaces ? [AGGREGATOR, ...names] : []].filter((path) => path.length > 0);
}

export const yarnClassic: PackageManager = {
  name: 'yarn-classic',
  precedence: PROD_PRECEDENCE,
  async readSettings(files) {
    const overrides = parseOverrides((await files.read('package.json'))?.resolutions, (key) =>
      splitPath(key).map((name) => ({ name, range: undefined })),
    );
    // Yarn ignores a resolution to a tag, with a warning.
    return { overrides: overrides.filter(({ spec }) => readSpec(spec).kind !== 'tag'), catalogs: new Map() };
  },
  findOverride(overrides, chain, { name }) {
    const paths = listPaths(chain);
    return overrides.find(
      (override) =>
        override.target.name === name &&
        paths.some((path) => override.parents.length === 0 || matchesPath(override, [...path, name])),
    );
  },
  checksLockedRanges: true,
};
