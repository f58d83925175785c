// Projects as their package.json files declare them, whatever they have locked.

import { existsSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { MANAGERS } from '../../managers/all.js';
import { type Catalogs, expandCatalog, readCatalogs } from '../../managers/catalogs.js';
import type { ManagerName, PackageManager, ProjectFiles } from '../../managers/manager.js';
import { PNPM_SETTINGS } from '../../managers/pnpm.js';
import { DEPENDENCY_LISTS, findBrokenList, listDeclared } from '../../npm/manifest.js';
import type { Override, ParentChain } from '../../npm/override.js';
import { type DumpError, inFile, quoted, Unreadable } from '../../source/errors.js';
import { compileExcludes } from '../../source/exclude.js';
import { DISK } from '../../source/file-tree.js';
import { walk } from '../../source/folder.js';
import { isRecord, parseJson } from '../../source/json.js';
import { decodeText, readSmallJson } from '../../source/small-files.js';
import { nameSource, readSource } from '../../source/source.js';
import type { Unread } from '../../source/unread.js';
import { MANIFEST, Manifests } from '../manifests.js';
import { mayHoldProjects } from './found.js';

const SECTIONS = DEPENDENCY_LISTS.map(([key]) => key);
/** Keys of the other JSON files that might be given by mistake: lockfiles, package documents and SBOMs. */
const FOREIGN_KEYS = ['lockfileVersion', 'dist-tags', 'versions', 'bomFormat', 'spdxVersion'];

export interface DeclaredProject {
  readonly file: string;
  /** A project with no name goes by its file. */
  readonly name: string;
  /** Empty if it has none. */
  readonly version: string;
  readonly edges: readonly { readonly name: string; readonly spec: string; readonly kind: number }[];
  /** The version of each workspace of the repository that it is in. */
  readonly workspaces: ReadonlyMap<string, string>;
  /** The overrides of its repository. The chain leads from the repository's root to this project. */
  readonly rules: {
    readonly manager: PackageManager;
    readonly overrides: readonly Override[];
    readonly chain: ParentChain;
  };
}

export interface DeclaredOptions {
  readonly exclude: readonly string[];
  readonly unread: Unread[];
  /** Under a folder, a manifest that cannot be read does not hide the others. */
  readonly onFailure: (error: DumpError) => void;
}

/** What the workspaces of one repository share. */
interface Shared {
  readonly workspaces: ReadonlyMap<string, string>;
  readonly catalogs: Catalogs;
  readonly folders: ReadonlySet<string>;
  /** The files of the repository's root. */
  readonly manifests?: Manifests;
}

const NOTHING_SHARED: Shared = { workspaces: new Map(), catalogs: new Map(), folders: new Set() };

async function readShared(root: string): Promise<Shared> {
  if (![MANIFEST, PNPM_SETTINGS].some((name) => existsSync(join(root, name)))) return NOTHING_SHARED;
  const manifests = new Manifests(root);
  const [manifest, settings] = [await manifests.read(MANIFEST), await manifests.read(PNPM_SETTINGS)];
  const paths = await manifests.findWorkspaces(settings?.packages);
  if (paths.length === 0 && settings === undefined) return NOTHING_SHARED;
  const members = await Promise.all(paths.map((path) => manifests.read(path, MANIFEST)));
  return {
    workspaces: new Map(
      members.flatMap((member) =>
        typeof member?.name === 'string' ? [[member.name, String(member.version)] as const] : [],
      ),
    ),
    catalogs: readCatalogs(manifest, manifest?.workspaces, settings),
    folders: new Set([root, ...paths.map((path) => join(root, path))]),
    manifests,
  };
}

/** Gives a function that finds what a folder shares with the other workspaces, if it is one or is their root. */
function rememberShared(): (folder: string) => Promise<Shared> {
  const known = new Map<string, Shared>();
  return async (folder) => {
    for (let root = folder; ; root = dirname(root)) {
      const shared = known.get(root) ?? (await readShared(root));
      known.set(root, shared);
      if (shared.folders.has(folder)) return shared;
      if (root === dirname(root)) return NOTHING_SHARED;
    }
  };
}

/** A file that only one package manager leaves in a project. Of several, the first counts. */
const MANAGER_FILES: readonly (readonly [file: string, manager: ManagerName])[] = [
  ['pnpm-lock.yaml', 'pnpm'],
  ['bun.lock', 'bun'],
  ['bun.lockb', 'bun'],
  ['yarn.lock', 'yarn-classic'],
  ['package-lock.json', 'npm'],
  ['npm-shrinkwrap.json', 'npm'],
  ['deno.lock', 'deno'],
  [PNPM_SETTINGS, 'pnpm'],
  ['.yarnrc.yml', 'yarn'],
];
/** A lockfile of Yarn 2 or later has `__metadata` after a comment of two lines. */
const YARN_HEAD_BYTES = 512;

/** The one that a manifest's `packageManager` field names. */
export function findNamedManager({ packageManager }: Record<string, unknown>): ManagerName | undefined {
  const [name] = String(packageManager)
    .replace(/^yarn@1\..*/, 'yarn-classic')
    .split('@');
  return Object.hasOwn(MANAGERS, name) ? (name as ManagerName) : undefined;
}

/** By the `packageManager` field, or else by the folder's files, or else by where the manifest has its overrides. */
function findManager(folder: string, manifest: Record<string, unknown> = {}): ManagerName {
  const named = findNamedManager(manifest);
  if (named) return named;
  const [file, manager] = MANAGER_FILES.find(([name]) => DISK.kindOf(join(folder, name)) === 'file') ?? [];
  if (
    file === 'yarn.lock' &&
    decodeText(DISK.readStart(join(folder, file), YARN_HEAD_BYTES)).includes('__metadata')
  )
    return 'yarn';
  if (manager !== undefined) return manager;
  if (manifest.overrides) return 'npm';
  if (isRecord(manifest.pnpm)) return 'pnpm';
  if (!isRecord(manifest.resolutions)) return 'npm';
  // Only Yarn 2 and later take a range in a key.
  return Object.keys(manifest.resolutions).some((key) => /[^/]@/.test(key)) ? 'yarn' : 'yarn-classic';
}

/** A workspace has the overrides of its repository's root, and not its own. */
async function readRules(
  folder: string,
  manifest: Record<string, unknown>,
  shared: Shared,
  unread: Unread[],
): Promise<DeclaredProject['rules']> {
  const manifests = shared.manifests ?? new Manifests(folder);
  const isWorkspace = shared.manifests !== undefined && manifests.base !== folder;
  const top = isWorkspace ? await manifests.read(MANIFEST) : manifest;
  // The manifest may have been given under another name.
  const files: ProjectFiles = {
    read: async (...path) => (join(...path) === MANIFEST ? top : manifests.read(...path)),
  };
  const manager = MANAGERS[findManager(manifests.base, top)];
  const { overrides } = await manager.readSettings(files);
  unread.push(...manifests.unread.splice(0).filter(({ source }) => !source?.endsWith(MANIFEST)));
  const identify = ({ name, version }: Record<string, unknown> = {}) => ({
    name: typeof name === 'string' ? name : '',
    version: typeof version === 'string' ? version : undefined,
  });
  const project = { ...identify(top), hasWorkspaces: shared.folders.size > 1 };
  return {
    manager,
    overrides,
    chain: isWorkspace ? [project, { ...identify(manifest), isWorkspace }] : [project],
  };
}

async function parseProject(
  file: string,
  manifest: unknown,
  shared: Shared,
  unread: Unread[],
): Promise<DeclaredProject> {
  const { workspaces, catalogs } = shared;
  const isForeign = (record: object): boolean =>
    !file.endsWith(MANIFEST) &&
    (FOREIGN_KEYS.some((key) => key in record) || !['name', ...SECTIONS].some((key) => key in record));
  if (!isRecord(manifest) || isForeign(manifest))
    throw new Unreadable(
      'this is not a package.json; `reach` resolves afresh, and `semsieve audit` answers from a lockfile or an SBOM',
    );
  const broken = findBrokenList(manifest);
  if (broken !== undefined) throw new Unreadable(`${broken} is not an object`);
  const rules = await readRules(dirname(resolve(file)), manifest, shared, unread);
  const edges = listDeclared(manifest, rules.manager.precedence).flatMap(
    ({ name, spec, kind, isShadowed }) => {
      if (typeof spec !== 'string') throw new Unreadable(`its dependency ${quoted(name)} has no range`);
      return isShadowed ? [] : [{ name, spec: expandCatalog(catalogs, name, spec) ?? spec, kind }];
    },
  );
  const { name, version } = manifest;
  return {
    file,
    name: typeof name === 'string' && name !== '' ? name : file,
    version: typeof version === 'string' ? version : '',
    edges,
    workspaces,
    rules,
  };
}

async function findManifests(
  root: string,
  { exclude, unread, onFailure }: DeclaredOptions,
): Promise<string[]> {
  const files: string[] = [];
  for (const folder of walk(root, {
    unread,
    enters: mayHoldProjects,
    excludes: await compileExcludes(root, exclude),
  })) {
    if (folder.files.includes(MANIFEST)) files.push(folder.pathOf(MANIFEST));
    if (folder.others.includes(MANIFEST)) onFailure(inFile(folder.pathOf(MANIFEST), 'this is no file'));
  }
  return files;
}

/** The manifest at a path, or those under it. A folder may have none. */
export async function readDeclared(path: string, options: DeclaredOptions): Promise<DeclaredProject[]> {
  const isFolder = statSync(path, { throwIfNoEntry: false })?.isDirectory();
  const findShared = rememberShared();
  const projects: DeclaredProject[] = [];
  for (const file of isFolder ? await findManifests(path, options) : [path]) {
    try {
      const manifest = isFolder
        ? readSmallJson(file)
        : parseJson(decodeText(await readSource(nameSource(file))));
      projects.push(
        await parseProject(file, manifest, await findShared(dirname(resolve(file))), options.unread),
      );
    } catch (error) {
      if (!isFolder) throw inFile(file, error);
      options.onFailure(inFile(file, error));
    }
  }
  return projects;
}
