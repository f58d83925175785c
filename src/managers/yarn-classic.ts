// Yarn 1. A resolution's key is a glob for the path from the project to a dependency, and a name alone has `**` before it.

import { join } from 'node:path';
import { PROD_PRECEDENCE } from '../npm/manifest.js';
import type { Override, ParentChain } from '../npm/override.js';
import { readSpec } from '../npm/spec.js';
import { Unreadable } from '../source/errors.js';
import { entriesOf } from '../source/json.js';
import { type Edit, type Editing, editManifests, listAllNames } from './commands.js';
import type { PackageManager } from './manager.js';
import { parseNpmrc } from './npm.js';
import { parseOverrides, splitPath, stepsOf } from './overrides.js';
import { fromVariable, type RegistryRules, type Setting, toSetting } from './registries.js';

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

// Classic Yarn's .yarnrc. It reads that, and .npmrc too, in every folder from the project's up.

const FILE = '.yarnrc';

/** Each line stands alone, and the library refuses some that Yarn takes, so only those about a registry are parsed. */
async function parseRegistries(text: string): Promise<Setting[]> {
  const { parseSyml } = await import('@yarnpkg/parsers');
  return text.split(/\r\n?|\n/).flatMap((line, index) => {
    if (!/^\s*[^\s#]*registry\b/.test(line)) return [];
    try {
      // The library knows the classic syntax by this comment. A key may be a flag, as in `--install.registry`.
      return entriesOf(parseSyml(`# yarn lockfile v1\n${line.replace(/\s#.*/, '').trim()}\n`)).flatMap(
        ([key, address]) => toSetting(key.replace(/^--(?:(?:install|add|\*)\.)?/, ''), address),
      );
    } catch {
      throw new Unreadable(
        'this setting cannot be read; put its key and its address in double quotes',
        index + 1,
      );
    }
  });
}

const registries: RegistryRules = {
  ofProject: ({ upwards, manager }, read) =>
    Promise.all(
      upwards.flatMap((folder) => [
        read(join(folder, FILE), parseRegistries),
        ...(manager === 'yarn-classic' ? [read(join(folder, '.npmrc'), parseNpmrc)] : []),
      ]),
    ),
  ofUser: async (place, read) => [
    fromVariable(place, 'YARN_REGISTRY'),
    await read(join(place.home, FILE), parseRegistries),
  ],
};

/** Yarn 1 has no command that refreshes an indirect dependency. It resolves again whatever its lockfile has no entry for. */
const DROP_ENTRIES = String.raw`f="yarn.lock";fs.writeFileSync(f,fs.readFileSync(f,"utf8").replace(/^"?(@?[^@\s]+)@.*\r?\n( .*\r?\n)+/gm,(entry,name)=>process.argv.includes(name)?"":entry))`;

const editing: Editing = {
  settingsFiles: [],
  open: () => ({
    installsPeers: false,
    canSetCatalogs: false,
    canSetNested: true,
    narrow: (parent, { name }) => ({
      parents: ['**', parent.name].map((each) => ({ name: each, range: undefined })),
      target: { name, range: undefined },
    }),
    write(changes) {
      const resolutions = changes.overrides.map((override): Edit => {
        const path = stepsOf(override).map(({ name }) => name);
        return [['resolutions', path.join('/')], override.spec];
      });
      const names = listAllNames(changes.refreshes);
      return [
        ...editManifests(changes, resolutions),
        ...(names.length > 0 ? [['node', '-e', DROP_ENTRIES, ...names]] : []),
        ['yarn', 'install'],
      ];
    },
  }),
};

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
  registries,
  editing,
};
