// package-lock.json and npm-shrinkwrap.json. Version 1 is a tree under `dependencies`, version 3 a
// map of paths under `packages`, and version 2 has both. `npm ls --json` prints such a tree too.

import type { Opening } from '../../dumps/format.js';
import { Kind } from '../../kernel/rows.js';
import { npm } from '../../managers/npm.js';
import { Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord, parseJson } from '../../source/json.js';
import { checkHasNoPackages, type ProjectFormat, type Recorded } from '../format.js';
import type { Manifests } from '../manifests.js';
import { checkListing, readListedTree, readLockedTree } from './npm-nested.js';
import { readPaths } from './npm-paths.js';

function detect(opening: Opening): boolean {
  const members = opening.members();
  const starts = (key: string, pattern: RegExp): boolean => pattern.test(members.get(key) ?? '');
  if (members.has('versions')) return false;
  return (
    members.has('lockfileVersion') ||
    starts('packages', /^\{\s*"(?:node_modules\/[^"]*)?"\s*:\s*\{/) ||
    // Old shrinkwraps have no lockfileVersion. Unlike a manifest's, their dependencies are objects.
    starts('dependencies', /^\{\s*"[^"]*"\s*:\s*\{/) ||
    starts('problems', /^\[\s*"(?:missing|invalid|extraneous|peer dep missing):/)
  );
}

async function read(text: string, manifests: Manifests | undefined): Promise<Recorded> {
  const lock = parseJson(text);
  if (!isRecord(lock) || !['lockfileVersion', 'packages', 'dependencies'].some((key) => key in lock))
    throw new Unreadable('this is not an npm lockfile');
  const entries = isRecord(lock.packages) ? lock.packages : {};
  const isTree = !Object.keys(entries).some((path) => path !== '') && entriesOf(lock.dependencies).length > 0;
  if (isTree && lock.lockfileVersion === undefined) {
    const { graph, gaps = [] } = readListedTree(lock);
    return {
      graph,
      manager: 'npm',
      gaps: [...gaps, ...(manifests ? await checkListing(graph, manifests) : [])],
    };
  }
  if (!isTree && !isRecord(lock.packages))
    checkHasNoPackages(lock, Number(lock.lockfileVersion) >= 2 ? 'packages' : 'dependencies', []);
  const { find, ...graph } = isTree
    ? readLockedTree(lock.dependencies)
    : await readPaths(entries, String(lock.name ?? ''));
  return {
    graph,
    manager: 'npm',
    overrides: (await manifests?.readSettings(npm))?.overrides,
    // Version 1 is from before npm installed peers.
    rules: {
      find,
      isPlaced: true,
      mustLock: ({ kind }) => kind === Kind.optional || (kind === Kind.peer && !isTree),
    },
  };
}

export const npmLock: ProjectFormat = {
  name: 'package-lock',
  files: ['package-lock.json', 'npm-shrinkwrap.json'],
  detect,
  findWorkspaces: (manifests) => manifests.findWorkspaces(),
  read,
};
