// Walks a tree of folders in a fixed order, and meets each folder once however it is linked to.

import { sep } from 'node:path';
import { DumpError, inFile } from './errors.js';
import type { Excludes } from './exclude.js';
import { DISK, type FileTree } from './file-tree.js';
import { type Unread, unreadAt } from './unread.js';

/** Room for one file for each package of npm. */
export const MAX_ENTRIES = 10_000_000;
export const TOO_MANY_ENTRIES = 'this folder is over the limit of 10,000,000 files and folders';
const MAX_DEPTH = 200;

export interface Folder {
  /** Where its files are read from. */
  readonly tree: FileTree;
  readonly path: string;
  readonly name: string;
  readonly parent: Folder | undefined;
  /** The names in it, each list by code unit, so that the order is the same on every machine. */
  readonly files: readonly string[];
  readonly folders: readonly string[];
  /** Links that lead nowhere, pipes, sockets and devices. Opening one would fail, or might never end. */
  readonly others: readonly string[];
  pathOf(name: string): string;
}

export interface WalkOptions {
  /** By default, the disk. */
  readonly tree?: FileTree;
  /** Gets one for each folder below the first that cannot be listed. */
  readonly unread: Unread[];
  /** By default, every folder is entered. */
  enters?(name: string, parent: Folder): boolean;
  /** What it excludes is in no list. */
  readonly excludes?: Excludes | undefined;
}

/** A folder that is still to be listed. */
interface PendingFolder {
  readonly path: string;
  readonly name: string;
  readonly parent: Folder | undefined;
  readonly depth: number;
  /** Its path with no link in it, unless it is a link itself. */
  readonly real: string | undefined;
}

/** Unlike `path.join`, this keeps the folder as the user wrote it. */
export function appendPath(folder: string, name: string): string {
  return folder.endsWith(sep) || folder.endsWith('/') ? folder + name : folder + sep + name;
}

function list(
  { path, name, parent }: PendingFolder,
  tree: FileTree,
  excludes?: Excludes,
): [folder: Folder, links: Set<string>] {
  const pathOf = (child: string): string => appendPath(path, child);
  const names = { file: [] as string[], folder: [] as string[], other: [] as string[] };
  const links = new Set<string>();
  for (const { name: child, kind } of tree.list(path)) {
    if (excludes?.(pathOf(child))) continue;
    names[kind === 'link' ? (tree.kindOf(pathOf(child)) ?? 'other') : kind].push(child);
    if (kind === 'link') links.add(child);
  }
  const [files, folders, others] = [names.file.sort(), names.folder.sort(), names.other.sort()];
  return [{ tree, path, name, parent, files, folders, others, pathOf }, links];
}

/**
 * Gives each folder before those in it. Linked folders come after all others, so that a folder that can
 * be reached both ways goes by its own name. Throws `DumpError` at a limit, or if `root` cannot be listed.
 */
export function* walk(
  root: string,
  { tree = DISK, unread, enters, excludes }: WalkOptions,
): Generator<Folder> {
  const seen = new Set<string>();
  const linked: PendingFolder[] = [{ path: root, name: '', parent: undefined, depth: 0, real: undefined }];
  const stack: PendingFolder[] = [];
  let [entries, followed] = [0, 0];
  while (stack.length > 0 || followed < linked.length) {
    const place = stack.pop() ?? linked[followed++];
    let real: string;
    let folder: Folder;
    let links: Set<string>;
    try {
      real = place.real ?? tree.realPath(place.path);
      if (seen.size === seen.add(real).size) continue;
      [folder, links] = list(place, tree, excludes);
    } catch (error) {
      if (place.parent === undefined) throw inFile(root, error);
      unread.push(unreadAt(place.path, error));
      continue;
    }
    entries += folder.files.length + folder.folders.length + folder.others.length;
    if (entries > MAX_ENTRIES) throw new DumpError(root, undefined, TOO_MANY_ENTRIES);
    if (place.depth > MAX_DEPTH)
      throw new DumpError(
        root,
        undefined,
        `this folder is nested deeper than the limit of ${MAX_DEPTH} levels`,
      );
    yield folder;
    const children = folder.folders
      .filter((name) => enters?.(name, folder) ?? true)
      .map((name) => ({
        path: folder.pathOf(name),
        name,
        parent: folder,
        depth: place.depth + 1,
        real: links.has(name) ? undefined : appendPath(real, name),
      }));
    for (const child of children) if (child.real === undefined) linked.push(child);
    for (const child of children.reverse()) if (child.real !== undefined) stack.push(child);
  }
}
