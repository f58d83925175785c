// What a folder stands for when it is given in place of a file.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { isCache, listCache } from '../dumps/folders/cache.js';
import type { Listing } from '../dumps/folders/listing.js';
import { isInBookkeeping, isStorage, listShards } from '../dumps/folders/shards.js';
import { isInstalled, listInstalled } from '../projects/folders/installed.js';
import { listProjects } from '../projects/folders/projects.js';
import { walk } from '../source/folder.js';
import type { Notice } from '../source/notice.js';
import { unread } from '../source/small-files.js';

export type { FolderSource, InventorySource, Listing } from '../dumps/folders/listing.js';

function listAny(path: string, except: readonly string[]): Listing {
  if (isInstalled(path)) return listInstalled(path);
  if (isCache(path)) return listCache(path);
  // npm's own folder, which also has logs and what npx installed.
  if (isCache(join(path, '_cacache')) && !existsSync(join(path, 'package.json')))
    return listCache(join(path, '_cacache'));
  const notices: Notice[] = [];
  const enters = (name: string): boolean => name !== 'node_modules' && name !== '.git';
  const folders = [...walk(path, { notices, enters })];
  const storage = isStorage(folders);
  const listing =
    (storage ? undefined : listProjects(folders, except)) ??
    listShards(
      folders.filter((folder) => !isInBookkeeping(folder)),
      storage,
    );
  return { ...listing, notices: [...notices, ...listing.notices] };
}

/**
 * `except` are files that the command reads in another role, such as its advisories.
 * Throws `DumpError` if the folder cannot be listed, or is past a limit.
 */
export function listFolder(path: string, except: readonly string[] = []): Listing {
  const listing = listAny(path, except);
  if (listing.sources.length === 0 && listing.notices.length === 0 && !listing.isProjects)
    listing.notices.push(unread(path, 'this folder holds nothing to read'));
  return listing;
}
