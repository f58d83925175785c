// Bun. It takes keys as npm, pnpm and Yarn write them, but with one parent at most, which must be the direct one.

import { join } from 'node:path';
import { PROD_PRECEDENCE } from '../npm/manifest.js';
import type { Override } from '../npm/override.js';
import { Unreadable } from '../source/errors.js';
import { entriesOf, isRecord } from '../source/json.js';
import { expandCatalogsIn, readCatalogs } from './catalogs.js';
import {
  type Edit,
  type Editing,
  editManifests,
  listDeclaredNames,
  listPatched,
  locateInCatalog,
  readMinimumAge,
  underParent,
} from './commands.js';
import type { PackageManager } from './manager.js';
import {
  expandReferences,
  findMostSpecific,
  formatSteps,
  parseOverrides,
  parseSelector,
  splitAtArrow,
  splitPath,
  stepsOf,
} from './overrides.js';
import { fromVariable, type RegistryRules, type Setting, toSetting, withSign } from './registries.js';

/** Bun ignores an object inside another, even one that has only `.`. */
const withoutDeepObjects = (members: unknown): unknown =>
  Object.fromEntries(
    entriesOf(members).map(([key, value]) => [
      key,
      isRecord(value) ? Object.fromEntries(entriesOf(value).filter(([, inner]) => !isRecord(inner))) : value,
    ]),
  );

export const parseBunOverrides = (members: unknown): Override[] =>
  parseOverrides(withoutDeepObjects(members), (key) =>
    splitAtArrow(key)
      .flatMap(splitPath)
      .filter((step) => step !== '**')
      .map(parseSelector),
  ).filter(({ parents }) => parents.length <= 1);

// Bun's bunfig.toml. A registry there is an address, or a table of one and its credentials.

/** Bun writes a variable as `$NAME`. */
const withBraces = (value: unknown): unknown =>
  typeof value === 'string' ? value.replace(/^\$(\w+)$/, (_, name) => `\${${name}}`) : value;

/** `prefix` is `@scope:`, or empty for the default registry. */
function listRegistry(prefix: string, entry: unknown): Setting[] {
  const members: Record<string, unknown> = isRecord(entry) ? entry : { url: entry };
  const [url, token, username, password] = ['url', 'token', 'username', 'password'].map((key) =>
    withBraces(members[key]),
  );
  if (typeof url !== 'string') return [];
  return [
    ...toSetting(`${prefix}registry`, url),
    ...toSetting(`${url}/:${prefix}_authToken`, token),
    ...toSetting(`${url}/:${prefix}_auth`, username && password && `${username}:${password}`),
  ];
}

export async function parseBunfig(text: string): Promise<Record<string, unknown>> {
  const toml = await import('smol-toml');
  try {
    return toml.parse(text);
  } catch (error) {
    // The library's message quotes the lines around the fault, and they may hold a token.
    throw error instanceof toml.TomlError ? new Unreadable('this is not valid TOML', error.line) : error;
  }
}

async function parseRegistries(text: string): Promise<Setting[]> {
  const { install } = await parseBunfig(text);
  if (!isRecord(install)) return [];
  return [
    ...listRegistry('', install.registry),
    ...entriesOf(install.scopes).flatMap(([scope, entry]) => listRegistry(`${withSign(scope)}:`, entry)),
  ];
}

const registries: RegistryRules = {
  ofProject: ({ folders }, read) =>
    Promise.all(folders.map((folder) => read(join(folder, 'bunfig.toml'), parseRegistries))),
  ofUser: async (place, read) => [
    fromVariable(place, 'BUN_CONFIG_REGISTRY'),
    ...(await Promise.all(
      [place.configuration, place.home].map((folder) => read(join(folder, '.bunfig.toml'), parseRegistries)),
    )),
  ],
};

/** An older Bun would add an indirect dependency to the project, at its latest version, and ignore a narrow override. */
const REQUIRE_VERSION = 'if (Bun.semver.order(Bun.version, "1.4.0") < 0) throw "This needs Bun 1.4"';

const editing: Editing = {
  settingsFiles: ['package.json', 'bunfig.toml'],
  open({ 'package.json': manifest = {}, 'bunfig.toml': bunfig }) {
    const install = isRecord(bunfig?.install) ? bunfig.install : {};
    const { workspaces } = manifest;
    const inner =
      isRecord(workspaces) && (workspaces.catalog || workspaces.catalogs) ? workspaces : undefined;
    const member = manifest.resolutions && !manifest.overrides ? 'resolutions' : 'overrides';
    return {
      minimumAge: readMinimumAge(install.minimumReleaseAge, 1000, install.minimumReleaseAgeExcludes),
      installsPeers: true,
      canSetCatalogs: true,
      // Such a key has several spellings, and the project's own is not kept.
      canSetNested: false,
      patched: listPatched(manifest.patchedDependencies),
      narrow: underParent,
      write(changes) {
        const edits = [
          ...changes.overrides.map((each): Edit => [[member, formatSteps(stepsOf(each))], each.spec]),
          ...changes.catalogs.map(({ catalog, name, spec }): Edit => {
            return [
              [...(inner ? ['workspaces'] : []), ...locateInCatalog(inner ?? manifest, catalog), name],
              spec,
            ];
          }),
        ];
        const names = listDeclaredNames(changes.refreshes);
        const isNew = names.length + changes.overrides.length > 0;
        return [
          ...(isNew ? [['bun', '-e', REQUIRE_VERSION]] : []),
          ...editManifests(changes, edits, ['bun', 'pm', 'pkg', 'set'], '--cwd'),
          names.length > 0 ? ['bun', 'update', ...(workspaces ? ['-r'] : []), ...names] : ['bun', 'install'],
          // With workspaces, Bun keeps the replaced versions in node_modules/.bun.
          ...(workspaces ? [['bun', 'prune']] : []),
        ];
      },
    };
  },
};

export const bun: PackageManager = {
  name: 'bun',
  precedence: PROD_PRECEDENCE,
  async readSettings(files) {
    const manifest = await files.read('package.json');
    const overrides = parseBunOverrides(manifest?.overrides ?? manifest?.resolutions);
    const catalogs = readCatalogs(manifest, manifest?.workspaces);
    return { overrides: expandCatalogsIn(expandReferences(overrides, manifest), catalogs), catalogs };
  },
  // Bun never overrides an alias.
  findOverride: (overrides, chain, dependency) =>
    dependency.spec?.startsWith('npm:') ? undefined : findMostSpecific(overrides, chain, dependency),
  registries,
  editing,
};
