// Where a project's registry settings are, and what they say.

import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { REGISTRY_RULES } from '../managers/all.js';
import type { ProjectPlace, ReadSettings, SettingsFile } from '../managers/registries.js';
import { getOrAdd } from '../npm/groups.js';
import { MANIFEST, readManifest } from '../projects/manifests.js';
import { compilePatterns, listPatterns, normalisePath } from '../projects/workspaces.js';
import { inFile } from '../source/errors.js';
import { readSmallText } from '../source/small-files.js';

function listUpwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...listUpwards(dirname(folder))];
}

/** The nearest project at or above a folder, or else that folder. */
export function findProject(start: string): string {
  const isProject = (folder: string): boolean =>
    [MANIFEST, 'node_modules'].some((name) => existsSync(join(folder, name)));
  return listUpwards(start).find(isProject) ?? start;
}

/** As package managers do, this passes over a manifest that cannot be read. */
export function readIfSound(folder: string): Record<string, unknown> {
  try {
    return readManifest(join(folder, MANIFEST));
  } catch {
    return {};
  }
}

/** Reads each file once, however many projects lie under it. */
export class Places {
  readonly #files = new Map<string, Promise<SettingsFile>>();
  readonly #patterns = new Map<string, Promise<(path: string) => boolean>>();

  /** Throws if the file cannot be read, since it may be the one that names a private registry. */
  readonly read: ReadSettings = (path, parse) =>
    getOrAdd(this.#files, path, async () => {
      try {
        return { name: path, settings: existsSync(path) ? await parse(readSmallText(path)) : [] };
      } catch (error) {
        throw inFile(path, error);
      }
    });

  /** A project's folder, and the root of its workspace. For pnpm the project's own is the stronger; for npm, the root. */
  async findFolders(folder: string): Promise<string[]> {
    for (const root of listUpwards(folder)) {
      if (existsSync(join(root, 'pnpm-workspace.yaml'))) return [...new Set([folder, root])];
      if (root === folder) continue;
      const patterns = getOrAdd(this.#patterns, root, () =>
        compilePatterns(listPatterns(readIfSound(root).workspaces)),
      );
      if ((await patterns)(normalisePath(relative(root, folder)))) return [root, folder];
    }
    return [folder];
  }

  /** The files of every package manager, with those of the project's own first. */
  async readProject(folders: readonly string[], manager: string | undefined): Promise<SettingsFile[]> {
    const upwards = [...new Set(folders.flatMap(listUpwards))]
      .filter((folder) => folder !== homedir())
      .sort((a, b) => b.length - a.length);
    const place: ProjectPlace = { folders, upwards, manager };
    const files: SettingsFile[] = [];
    for (const name of new Set([manager ?? '', ...REGISTRY_RULES.keys()]))
      files.push(...((await REGISTRY_RULES.get(name)?.ofProject(place, this.read)) ?? []));
    return [...new Set(files)].filter(({ settings }) => settings.length > 0);
  }

  /** The user's own settings for each package manager but npm. */
  async readUser(): Promise<Map<string, SettingsFile[]>> {
    const home = homedir();
    const place = {
      home,
      configuration: process.env.XDG_CONFIG_HOME || join(home, '.config'),
      variables: process.env,
    };
    const files = new Map<string, SettingsFile[]>();
    for (const [manager, rules] of REGISTRY_RULES)
      files.set(manager, (await rules?.ofUser?.(place, this.read)) ?? []);
    return files;
  }
}
