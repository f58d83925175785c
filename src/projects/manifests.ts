// The files beside a lockfile that say what its project asks for.

import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { parseBunfig } from '../managers/bun.js';
import { DENO_SETTINGS } from '../managers/deno.js';
import type { PackageManager, ProjectFiles, Settings } from '../managers/manager.js';
import { PNPM_SETTINGS } from '../managers/pnpm.js';
import { Unreadable } from '../source/errors.js';
import { DISK, type FileTree } from '../source/file-tree.js';
import { isRecord } from '../source/json.js';
import { readSmallJson, readSmallText } from '../source/small-files.js';
import { parseJsonc, parseYaml } from '../source/syntax.js';
import { type Unread, unreadAt } from '../source/unread.js';
import { findWorkspaces, listPatterns } from './workspaces.js';

type Members = Record<string, unknown>;

export const MANIFEST = 'package.json';
export const LOCKFILES = [
  'package-lock.json',
  'npm-shrinkwrap.json',
  'yarn.lock',
  'pnpm-lock.yaml',
  'bun.lock',
  'deno.lock',
];

const SETTINGS = [MANIFEST, PNPM_SETTINGS, ...DENO_SETTINGS, '.yarnrc.yml', 'rush.json', 'lerna.json'];

/** Whether a lockfile may be read with a file of this name. */
export const isManifestName = (name: string): boolean => SETTINGS.includes(name);

/** Throws unless the file is a JSON object. */
export function readManifest(file: string, tree = DISK): Members {
  const manifest = readSmallJson(file, tree);
  if (!isRecord(manifest)) throw new Unreadable('this is not a manifest');
  return manifest;
}

async function parseSettings(file: string, text: string): Promise<unknown> {
  if (file.endsWith('.npmrc')) return (await import('ini')).default.parse(text);
  if (file.endsWith('.toml')) return parseBunfig(text);
  return /\.ya?ml$/.test(file) ? (await parseYaml(text))[0] : parseJsonc(text);
}

/** Rush keeps its lockfiles among its settings, and writes their paths as seen from where it installs. */
const IN_RUSH = /[\\/]common[\\/]config[\\/](?:rush|subspaces[\\/]([^\\/]+))(?:[\\/]variants[\\/][^\\/]+)?$/;

/** For a lockfile's folder: the one that its paths start from, and the one that holds all its project. */
export function locateProject(folder: string, tree = DISK): { base: string; top: string } {
  const [inner, subspace = ''] = IN_RUSH.exec(resolve(folder)) ?? [];
  const top = join(
    folder,
    ...Array<string>(inner?.split(/[\\/]/).length ?? 1)
      .fill('..')
      .slice(1),
  );
  const isRush = inner !== undefined && tree.kindOf(join(top, 'rush.json')) !== undefined;
  return isRush ? { base: join(top, 'common', 'temp', subspace), top } : { base: folder, top: folder };
}

/** Whether a manifest lies where it could be part of a lockfile's project. Both paths start at one folder. */
export function mayOwnManifest(lockfile: string, manifest: string): boolean {
  return isInside(dirname(join(sep, lockfile)).replace(IN_RUSH, '') || sep, join(sep, manifest));
}

export function isInside(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Reads each file when it is first asked for. One that cannot be read counts as absent, and is noted. */
export class Manifests implements ProjectFiles {
  readonly unread: Unread[] = [];
  readonly base: string;
  readonly #top: string;
  readonly #tree: FileTree;
  readonly #files = new Map<string, Promise<Members | undefined>>();

  /** `folder` is the lockfile's. */
  constructor(folder: string, tree = DISK) {
    this.#tree = tree;
    ({ base: this.base, top: this.#top } = locateProject(folder, tree));
  }

  async #load(file: string): Promise<Members | undefined> {
    if (!this.#tree.kindOf(file)) return undefined;
    try {
      if (file.endsWith(MANIFEST)) return readManifest(file, this.#tree);
      const text = readSmallText(file, this.#tree);
      const value = await parseSettings(file, text);
      return isRecord(value) ? value : {};
    } catch (error) {
      this.unread.push(unreadAt(file, error));
      return undefined;
    }
  }

  /** A manifest or a file of settings, by its path in the project. */
  read(...path: string[]): Promise<Members | undefined> {
    const file = join(this.base, ...path);
    const members =
      this.#files.get(file) ?? (isInside(this.#top, file) ? this.#load(file) : Promise.resolve(undefined));
    this.#files.set(file, members);
    return members;
  }

  /** The overrides are undefined if the project has no package.json, since they may then be anywhere. */
  async readSettings(manager: PackageManager): Promise<Partial<Settings>> {
    const settings = await manager.readSettings(this);
    return (await this.read(MANIFEST)) ? settings : { catalogs: settings.catalogs };
  }

  /** The names of those that a folder of the project has. */
  findLockfiles(path: string): string[] {
    return LOCKFILES.filter((name) => this.#tree.kindOf(join(this.base, path, name)));
  }

  /** The paths of the workspaces that the project's package.json names, or else these patterns. */
  async findWorkspaces(patterns?: unknown): Promise<string[]> {
    return findWorkspaces(
      this.base,
      listPatterns(patterns ?? (await this.read(MANIFEST))?.workspaces),
      this.#tree,
    );
  }

  /** The packages of the Lerna repository around the project. It links them, and keeps them out of each lockfile. */
  async findSiblings(): Promise<Set<unknown>> {
    for (let folder = resolve(this.base); folder !== dirname(folder); folder = dirname(folder)) {
      if (!this.#tree.kindOf(join(folder, 'lerna.json'))) continue;
      const outer = new Manifests(folder, this.#tree);
      const paths = await outer.findWorkspaces((await outer.read('lerna.json'))?.packages ?? ['packages/*']);
      return new Set(await Promise.all(paths.map(async (path) => (await outer.read(path, MANIFEST))?.name)));
    }
    return new Set();
  }
}
