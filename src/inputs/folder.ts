// What a folder stands for when it is given in place of a file.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isCache, listCache } from '../dumps/folders/cache.js';
import type { Listing } from '../dumps/folders/listing.js';
import { isInBookkeeping, isStorage, listShards } from '../dumps/folders/shards.js';
import { findProjectFiles, mayHoldProjects } from '../projects/folders/found.js';
import { isInstalled, listInstalled } from '../projects/folders/installed.js';
import { type FolderOptions, listProjects } from '../projects/folders/projects.js';
import type { FolderSource } from '../projects/source.js';
import { compileExcludes } from '../source/exclude.js';
import { walk } from '../source/folder.js';
import { type Unread, unreadAt } from '../source/unread.js';

export interface FolderListing extends Listing<FolderSource> {
  /** Whether it is a folder of projects, whose rows should name their file. */
  readonly isProjects: boolean;
}

async function listTree(path: string, options: FolderOptions): Promise<FolderListing> {
  const unread: Unread[] = [];
  const folders = [
    ...walk(path, {
      unread,
      enters: mayHoldProjects,
      excludes: await compileExcludes(path, options.exclude),
    }),
  ];
  const storage = isStorage(folders, (folder) => findProjectFiles(folder, []).length > 0);
  const projects = storage ? undefined : await listProjects(folders, options);
  const listing =
    projects ??
    listShards(
      folders.filter((folder) => !isInBookkeeping(folder)),
      storage,
    );
  return {
    sources: listing.sources,
    unread: [...unread, ...listing.unread],
    isProjects: projects !== undefined,
  };
}

async function listAny(path: string, options: FolderOptions): Promise<FolderListing> {
  if (isInstalled(path))
    return { ...listInstalled(path, await compileExcludes(path, options.exclude)), isProjects: false };
  // npm's own folder also has logs and what npx installed.
  const caches = existsSync(join(path, 'package.json')) ? [path] : [path, join(path, '_cacache')];
  const cache = caches.find(isCache);
  return cache === undefined ? listTree(path, options) : { ...listCache(cache), isProjects: false };
}

/** Throws `DumpError` if the folder cannot be listed, or is past a limit. */
export async function listFolder(path: string, options: FolderOptions): Promise<FolderListing> {
  const listing = await listAny(path, options);
  if (listing.sources.length === 0 && listing.unread.length === 0 && !listing.isProjects)
    listing.unread.push(unreadAt(path, 'this folder holds nothing to read'));
  return listing;
}
