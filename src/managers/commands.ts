// The changes that a plan asks of a package manager, and the parts of their commands that several managers share.

import type { Dependency, Override, Parent } from '../npm/override.js';
import { splitName } from '../npm/spec.js';
import { entriesOf } from '../source/json.js';

/** A program and its arguments. */
export type Command = readonly string[];

/** A member of a package.json, by its keys, and the text that it is set to. */
export type Edit = readonly [keys: readonly string[], value: string];

/** A package to resolve again, everywhere and within the ranges that ask for it. */
export interface Refresh {
  readonly name: string;
  /** The names under which it is asked for. They differ from its own for an alias. */
  readonly declaredNames: readonly string[];
  /** Whether the project or a workspace asks for it. */
  readonly isDirect: boolean;
  /** Whether a locked copy has several askers, and the new version of one is outside the range of another. */
  readonly isContested: boolean;
}

export interface Changes {
  /** New ranges. `list` is a key such as `devDependencies`, and the project's own `folder` is empty. */
  readonly ranges: readonly { folder: string; list: string; name: string; spec: string }[];
  readonly catalogs: readonly { catalog: string; name: string; spec: string }[];
  readonly overrides: readonly Override[];
  readonly refreshes: readonly Refresh[];
}

/** The members of each of a manager's `settingsFiles` that the project has. */
export type SettingsFiles = Readonly<Record<string, Record<string, unknown> | undefined>>;

export interface MinimumAge {
  readonly milliseconds: number;
  /** Names, globs of names, or `name@range`. */
  readonly exempt: readonly string[];
}

/** How a package manager changes one project. */
export interface Editor {
  /** The project refuses releases that are younger than this. */
  readonly minimumAge?: MinimumAge | undefined;
  /** In milliseconds: a minimum age that the project does not set, and that some releases of the manager have by default. */
  readonly possibleAge?: number | undefined;
  readonly installsPeers: boolean;
  readonly canSetCatalogs: boolean;
  /** Whether it can change one of the project's overrides that names a parent. */
  readonly canSetNested: boolean;
  /** The packages that the project patches. */
  readonly patched?: ReadonlySet<string>;
  /** The narrowest override that moves a dependency off `version`. Undefined if no command can set one. */
  narrow(
    parent: Parent,
    dependency: Dependency & { isPeer: boolean },
    version: string,
  ): Omit<Override, 'spec'> | undefined;
  /** Whether a refresh is sure to move such a dependency, or else only may. If this is missing, it moves all. */
  refreshes?(dependency: { isOwn: boolean; isPeer: boolean; isDirectToo: boolean }): boolean;
  /** Whether a package that is overridden must be refreshed too. */
  readonly refreshesOverridden?: boolean;
  /**
   * The `earlier` changes have been made since the files were read. Nothing is installed until the lockfile is final,
   * so no version in between runs its scripts.
   */
  write(changes: Changes, earlier: readonly Changes[]): Command[];
}

export interface Editing {
  readonly settingsFiles: readonly string[];
  open(files: SettingsFiles): Editor;
}

export const MINUTE = 60_000;
export const DAY = 24 * 60 * MINUTE;

export function readMinimumAge(count: unknown, unit: number, exempt: unknown): MinimumAge | undefined {
  const milliseconds = Number(count) * unit;
  return milliseconds > 0 ? { milliseconds, exempt: [exempt ?? []].flat().map(String) } : undefined;
}

export const listPatched = (...patches: unknown[]): Set<string> =>
  new Set(patches.flatMap(entriesOf).map(([key]) => splitName(key)[0]));

/** The override for one release of the direct parent. */
export const underParent: Editor['narrow'] = (parent, { name }) => ({
  parents: [{ name: parent.name, range: parent.version }],
  target: { name, range: undefined },
});

/** The keys of a catalog's entry, within whatever holds the catalogs. */
export function locateInCatalog(holder: Record<string, unknown> | undefined, catalog: string): string[] {
  return catalog === 'default' && holder?.catalog ? ['catalog'] : ['catalogs', catalog];
}

/** One command for each package.json that changes. `program` is like `npm pkg set`, and `folderFlag` aims it at a workspace. */
export function editManifests(
  { ranges }: Changes,
  inProject: readonly Edit[],
  program: Command = ['npm', 'pkg', 'set'],
  folderFlag = '--prefix',
): Command[] {
  const byFolder = new Map([['', [...inProject]]]);
  for (const { folder, list, name, spec } of ranges)
    byFolder.set(folder, [...(byFolder.get(folder) ?? []), [[list, name], spec]]);
  const format = ([keys, value]: Edit): string =>
    `${keys.map((key, at) => (at === 0 ? key : /^[a-z][\w-]*$/i.test(key) ? `.${key}` : `[${key}]`)).join('')}=${value}`;
  return [...byFolder]
    .filter(([, edits]) => edits.length > 0)
    .map(([folder, edits]) => [
      ...program,
      ...(folder ? [folderFlag, `./${folder}`] : []),
      ...edits.map(format),
    ]);
}

export const listDeclaredNames = (refreshes: readonly Refresh[]): string[] => [
  ...new Set(refreshes.flatMap(({ declaredNames }) => declaredNames)),
];

export const listAllNames = (refreshes: readonly Refresh[]): string[] => [
  ...new Set(refreshes.flatMap(({ name, declaredNames }) => [name, ...declaredNames])),
];
