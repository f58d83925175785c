// pnpm. An override's key is `name` or `parent>name`, and each of the two may have a range.

import { join } from 'node:path';
import { PROD_PRECEDENCE } from '../npm/manifest.js';
import type { Override } from '../npm/override.js';
import { entriesOf, isRecord } from '../source/json.js';
import { parseYaml } from '../source/syntax.js';
import { expandCatalogsIn, readCatalogs } from './catalogs.js';
import {
  type Changes,
  type Command,
  DAY,
  type Edit,
  type Editing,
  editManifests,
  listAllNames,
  listPatched,
  locateInCatalog,
  MINUTE,
  readMinimumAge,
  underParent,
} from './commands.js';
import type { PackageManager } from './manager.js';
import { parseNpmrc } from './npm.js';
import {
  expandReferences,
  findMostSpecific,
  formatSteps,
  parseOverrides,
  parseSelector,
  splitAtArrow,
  stepsOf,
} from './overrides.js';
import { fromVariable, type RegistryRules, type Setting, toSetting } from './registries.js';

export const PNPM_SETTINGS = 'pnpm-workspace.yaml';

export const parsePnpmOverrides = (members: unknown): Override[] =>
  parseOverrides(members, (key) => splitAtArrow(key).map(parseSelector));

// pnpm's registries, besides those in .npmrc.

async function parseRegistries(text: string): Promise<Setting[]> {
  const [file] = await parseYaml(text);
  if (!isRecord(file)) return [];
  return [
    ...entriesOf(file.registries).flatMap(([scope, address]) =>
      toSetting(scope === 'default' ? 'registry' : `${scope}:registry`, address),
    ),
    ...entriesOf(file).flatMap(([key, address]) =>
      /^(?:@.*:)?registry$/.test(key) ? toSetting(key, address) : [],
    ),
  ];
}

const registries: RegistryRules = {
  ofProject: ({ folders }, read) =>
    Promise.all(folders.map((folder) => read(join(folder, PNPM_SETTINGS), parseRegistries))),
  async ofUser(place, read) {
    const { home, configuration } = place;
    // The last two are where it looks on macOS and on Windows.
    const folders = [
      join(configuration, 'pnpm'),
      join(home, 'Library/Preferences/pnpm'),
      join(home, 'AppData/Local/pnpm/config'),
    ];
    const files = folders.flatMap((folder) => [
      read(join(folder, 'config.yaml'), parseRegistries),
      read(join(folder, 'rc'), parseNpmrc),
    ]);
    return [fromVariable(place, 'pnpm_config_registry'), ...(await Promise.all(files))];
  },
};

type Members = Record<string, unknown>;

/** pnpm 10 cannot set one entry of a map in its settings, so each map that changes is set whole. */
function editSettings(settings: Members, earlier: readonly Edit[], edits: readonly Edit[]): Command[] {
  const withValue = (old: unknown, [key, ...rest]: readonly string[], value: string): unknown => {
    const members = isRecord(old) ? old : {};
    return key === undefined ? value : { ...members, [key]: withValue(members[key], rest, value) };
  };
  const changed = new Map<string, unknown>();
  for (const [[key, ...rest], value] of [...earlier, ...edits])
    changed.set(key, withValue(changed.get(key) ?? settings[key], rest, value));
  return [...changed]
    .filter(([key]) => edits.some(([keys]) => keys[0] === key))
    .map(([key, map]) => ['pnpm', 'config', 'set', '--location=project', '--json', key, JSON.stringify(map)]);
}

/** Given direct and indirect dependencies together, pnpm 10 updates only the direct ones. */
function install({ refreshes }: Changes, hasWorkspaces: boolean, isEdited: boolean): Command[] {
  const updates = [true, false]
    .map((isDirect) => listAllNames(refreshes.filter((refresh) => refresh.isDirect === isDirect)))
    .filter((names) => names.length > 0)
    .map((names) => ['pnpm', 'update', ...(hasWorkspaces ? ['-r'] : []), '--no-save', ...names]);
  const commands = [...(isEdited ? [['pnpm', 'install', '--no-frozen-lockfile']] : []), ...updates];
  // Otherwise the replaced versions would stay in node_modules/.pnpm for a week.
  const last = '--config.modules-cache-max-age=0';
  return commands.map((command, at) => [...command, at === commands.length - 1 ? last : '--lockfile-only']);
}

const editing: Editing = {
  settingsFiles: ['package.json', PNPM_SETTINGS, '.npmrc'],
  open({ 'package.json': manifest = {}, [PNPM_SETTINGS]: settings = {}, '.npmrc': npmrc }) {
    const major = Number(/^pnpm@(\d+)/.exec(String(manifest.packageManager))?.[1]);
    // pnpm 11 reads no overrides from package.json. Before 11, `pnpm config set` writes to .npmrc if there is one.
    const canSet = major >= 11 || (npmrc === undefined && !(major < 10));
    const hasOwn = Boolean(manifest.resolutions || (isRecord(manifest.pnpm) && manifest.pnpm.overrides));
    const isInSettings = Boolean(settings.overrides) || major >= 11 || (canSet && !hasOwn && !major);
    // From pnpm 11 on, it is one day by default.
    const age = settings.minimumReleaseAge ?? npmrc?.['minimum-release-age'];
    const listOverrides = ({ overrides }: Changes): Edit[] =>
      overrides.map((each) => [
        [...(isInSettings ? [] : ['pnpm']), 'overrides', formatSteps(stepsOf(each))],
        each.spec,
      ]);
    const listSettings = (changes: Changes): Edit[] => [
      ...changes.catalogs.map(
        ({ catalog, name, spec }): Edit => [[...locateInCatalog(settings, catalog), name], spec],
      ),
      ...(isInSettings ? listOverrides(changes) : []),
    ];
    return {
      minimumAge: readMinimumAge(
        age ?? (major >= 11 ? DAY / MINUTE : 0),
        MINUTE,
        settings.minimumReleaseAgeExclude,
      ),
      possibleAge: age === undefined && !major ? DAY : undefined,
      installsPeers: String(settings.autoInstallPeers ?? npmrc?.['auto-install-peers']) !== 'false',
      canSetCatalogs: canSet,
      canSetNested: true,
      patched: listPatched(
        settings.patchedDependencies,
        isRecord(manifest.pnpm) && manifest.pnpm.patchedDependencies,
      ),
      // A peer that pnpm 10 has installed by itself follows neither an override nor an update.
      narrow: (parent, dependency, version) =>
        dependency.isPeer || (isInSettings && !canSet) ? undefined : underParent(parent, dependency, version),
      refreshes: ({ isOwn, isPeer, isDirectToo }) =>
        major >= 12 || (!isPeer && (isOwn || !isDirectToo || !settings.packages)),
      write(changes, earlier) {
        const edits = [
          ...editManifests(changes, isInSettings ? [] : listOverrides(changes)),
          ...editSettings(settings, earlier.flatMap(listSettings), listSettings(changes)),
        ];
        return [...edits, ...install(changes, Boolean(settings.packages), edits.length > 0)];
      },
    };
  },
};

export const pnpm: PackageManager = {
  name: 'pnpm',
  precedence: PROD_PRECEDENCE,
  async readSettings(files) {
    const [manifest, settings] = [await files.read('package.json'), await files.read(PNPM_SETTINGS)];
    // Of two with the same key, the later one wins.
    const places = [
      manifest?.resolutions,
      isRecord(manifest?.pnpm) && manifest.pnpm.overrides,
      settings?.overrides,
    ];
    const overrides = parsePnpmOverrides(Object.fromEntries(places.flatMap(entriesOf)));
    const catalogs = readCatalogs(settings);
    return { overrides: expandCatalogsIn(expandReferences(overrides, manifest), catalogs), catalogs };
  },
  findOverride: findMostSpecific,
  registries,
  editing,
};
