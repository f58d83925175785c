// Yarn 2 and later. A resolution's key is `name` or `parent/name`. A range in it is compared as text, so
// `nib@^1` does not select a dependency on `^1.0.0`. The first resolution that fits wins.

import { join } from 'node:path';
import { PROD_PRECEDENCE } from '../npm/manifest.js';
import type { Parent, Selector } from '../npm/override.js';
import { readSpec } from '../npm/spec.js';
import { entriesOf, isRecord } from '../source/json.js';
import { parseYaml } from '../source/syntax.js';
import { expandCatalogsIn, readCatalogs } from './catalogs.js';
import {
  DAY,
  type Edit,
  type Editing,
  editManifests,
  listDeclaredNames,
  locateInCatalog,
  MINUTE,
  readMinimumAge,
  underParent,
} from './commands.js';
import type { PackageManager, ProjectFiles } from './manager.js';
import { formatSteps, hasVersion, parseOverrides, parseSelector, splitPath } from './overrides.js';
import { fromVariable, type RegistryRules, type Setting, toSetting, withSign } from './registries.js';

const SETTINGS = '.yarnrc.yml';

/** Yarn may write `npm:` before any range. */
const isSameSpec = (a: string, b: string | undefined): boolean =>
  a.replace(/^npm:/, '') === b?.replace(/^npm:/, '');

const isParent = ({ name, range }: Selector, from: Parent): boolean =>
  name === from.name &&
  (range === undefined || range.startsWith('workspace:') || isSameSpec(range, from.version));

/** Gives a function that lists the dependencies which `packageExtensions` adds to a release, with their specs. */
export async function readExtensions(files: ProjectFiles): Promise<(release: Parent) => [string, string][]> {
  const extensions = entriesOf((await files.read(SETTINGS))?.packageExtensions).map(([key, fields]) => ({
    ...parseSelector(key),
    added: entriesOf(isRecord(fields) && fields.dependencies),
  }));
  // Here Yarn lets a prerelease count as its release.
  const fits = (range = '*', version = ''): boolean =>
    readSpec(range).kind !== 'range' ||
    hasVersion(range, version) ||
    hasVersion(range, version.split('-')[0]);
  return ({ name, version }) =>
    extensions
      .filter((extension) => extension.name === name && fits(extension.range, version))
      .flatMap(({ added }) =>
        added.map(([dependency, spec]): [string, string] => [dependency, String(spec)]),
      );
}

// Yarn Berry's .yarnrc.yml. It reads one in every folder from the project's up, and no .npmrc.

function listCredentials(registry: unknown, holder: unknown, scope = ''): Setting[] {
  if (typeof registry !== 'string' || !isRecord(holder)) return [];
  const { npmAuthToken, npmAuthIdent } = holder;
  return [
    ...toSetting(`${registry}/:${scope}_authToken`, npmAuthToken),
    ...toSetting(`${registry}/:${scope}_auth`, npmAuthIdent),
  ];
}

async function parseRegistries(text: string): Promise<Setting[]> {
  const [file] = await parseYaml(text);
  if (!isRecord(file)) return [];
  return [
    ...toSetting('registry', file.npmRegistryServer),
    ...entriesOf(file.npmScopes).flatMap(([scope, entry]) => {
      const registry = isRecord(entry) ? entry.npmRegistryServer : undefined;
      return [
        ...toSetting(`${withSign(scope)}:registry`, registry),
        ...listCredentials(registry, entry, `${withSign(scope)}:`),
      ];
    }),
    ...entriesOf(file.npmRegistries).flatMap(([registry, entry]) => listCredentials(registry, entry)),
    ...listCredentials(file.npmRegistryServer, file),
  ];
}

const registries: RegistryRules = {
  ofProject: ({ upwards }, read) =>
    Promise.all(upwards.map((folder) => read(join(folder, SETTINGS), parseRegistries))),
  ofUser: async (place, read) => [
    fromVariable(place, 'YARN_NPM_REGISTRY_SERVER'),
    await read(join(place.home, SETTINGS), parseRegistries),
  ],
};

const UNITS: Readonly<Record<string, number>> = {
  ms: 1,
  s: 1000,
  m: MINUTE,
  h: 60 * MINUTE,
  d: DAY,
  w: 7 * DAY,
};

const editing: Editing = {
  settingsFiles: [SETTINGS],
  open({ [SETTINGS]: settings }) {
    const [, count, unit = 'm'] = /^([\d.]+)([a-z]+)?$/.exec(String(settings?.npmMinimalAgeGate)) ?? [];
    return {
      minimumAge: readMinimumAge(count, UNITS[unit], settings?.npmPreapprovedPackages),
      possibleAge: count === undefined ? DAY : undefined,
      installsPeers: false,
      canSetCatalogs: true,
      canSetNested: true,
      narrow: (parent, ...rest) => underParent({ ...parent, version: `npm:${parent.version}` }, ...rest),
      write(changes) {
        const resolutions = changes.overrides.map(({ parents, target, spec }): Edit => {
          const key = [...parents, target].map((step) => formatSteps([step])).join('/');
          return [['resolutions', key], spec];
        });
        const catalogs = changes.catalogs.map(({ catalog, name, spec }) => {
          const [first, ...keys] = [...locateInCatalog(settings, catalog), name];
          return ['yarn', 'config', 'set', first + keys.map((key) => `["${key}"]`).join(''), spec];
        });
        const names = listDeclaredNames(changes.refreshes);
        return [
          ...editManifests(changes, resolutions),
          ...catalogs,
          names.length > 0 ? ['yarn', 'up', '-R', ...names] : ['yarn', 'install', '--no-immutable'],
        ];
      },
    };
  },
};

export const yarnBerry: PackageManager = {
  name: 'yarn',
  precedence: PROD_PRECEDENCE,
  async readSettings(files) {
    const catalogs = readCatalogs(await files.read(SETTINGS));
    const overrides = parseOverrides((await files.read('package.json'))?.resolutions, (key) =>
      splitPath(key).map(parseSelector),
    );
    // Yarn ignores a longer path or a glob, with a warning.
    const valid = overrides.filter(({ parents }) => parents.length <= 1 && parents[0]?.name[0] !== '*');
    return { overrides: expandCatalogsIn(valid, catalogs), catalogs };
  },
  findOverride: (overrides, chain, { name, spec }) =>
    overrides.find(
      ({ parents, target }) =>
        target.name === name &&
        (target.range === undefined || spec === undefined || isSameSpec(target.range, spec)) &&
        parents.every((parent) => isParent(parent, chain[chain.length - 1])),
    ),
  registries,
  editing,
};
