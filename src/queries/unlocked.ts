// Many repositories have examples and fixtures with no lockfile. One message tells of them all, by folder, with the
// `--exclude` that leaves them out and keeps everything that was checked.

import { existsSync } from 'node:fs';
import { basename, dirname, join, normalize, resolve, sep } from 'node:path';
import { groupBy } from '../npm/groups.js';
import { MANIFEST } from '../projects/manifests.js';
import { printable } from '../source/errors.js';
import { quoteForShell } from '../source/shell.js';
import { describeUnread, type Unread } from '../source/unread.js';

const MAX_FOLDERS = 8;
/** From this many folders of one name on, the name alone stands for them. */
const MIN_NAMESAKES = 3;

const escapeGlob = (path: string): string => path.replace(/[\\*?[\]{}()!+|]/g, '\\$&');

function* foldersAbove(path: string): Generator<string> {
  for (let at = resolve(path); at !== dirname(at); at = dirname(at)) yield dirname(at);
}

/** The deepest folder that holds them all. */
function findCommon(folders: readonly string[]): string {
  return folders.reduce((common, folder) => {
    let above = common;
    while (!`${folder}${sep}`.startsWith(`${above}${sep}`)) above = dirname(above);
    return above;
  });
}

export function describeUnlocked(
  records: readonly Unread[],
  checked: readonly string[],
  roots: readonly string[],
): string[] {
  if (records.length === 0) return [];
  const folderOf = ({ source = '' }: Unread): string => normalize(dirname(source));
  const unlocked = new Set(records.map((record) => resolve(folderOf(record))));
  const kept = new Set(
    [...checked, ...roots.map((root) => join(root, MANIFEST))].flatMap((path) => [...foldersAbove(path)]),
  );
  const mustStay = (folder: string): boolean =>
    kept.has(resolve(folder)) || (!unlocked.has(resolve(folder)) && existsSync(join(folder, MANIFEST)));
  const findHighest = (folder: string): string =>
    mustStay(dirname(folder)) ? folder : findHighest(dirname(folder));

  // No exclude can take such a project out without taking more with it.
  const staying = records.filter((record) => mustStay(folderOf(record))).map(describeUnread);
  const folders = records.map(folderOf).filter((folder) => !mustStay(folder));
  if (folders.length === 0) return staying;
  const groups = [...groupBy(folders, findHighest).values()].map((own) => ({
    path: findCommon(own),
    count: own.length,
  }));
  const keptNames = new Set([...kept].map((folder) => basename(folder)));
  const globs = [...groupBy(groups, ({ path }) => basename(path))].flatMap(([name, own]) =>
    own.length >= MIN_NAMESAKES && !keptNames.has(name)
      ? [`**/${escapeGlob(name)}`]
      : own.map(({ path }) => (path.includes(sep) ? '' : './') + escapeGlob(path.replaceAll(sep, '/'))),
  );
  const excludes = globs.map((glob) => printable(`--exclude ${quoteForShell(glob)}`)).join(' ');
  if (records.length === 1) return [`${describeUnread(records[0])}; to leave it out, add ${excludes}`];
  const shown = groups.length > MAX_FOLDERS + 1 ? groups.slice(0, MAX_FOLDERS) : groups;
  const lines = [
    `projects that have no lockfile, so that their dependencies were not checked: ${folders.length}`,
    ...shown.map(({ path, count }) => (count > 1 ? `${path} (${count} projects)` : path)),
    ...(shown === groups
      ? []
      : [`and ${groups.length - shown.length} more folders; --list-unchecked names them all`]),
    'Install in those that matter, to give them a lockfile. To leave them out, add',
    excludes,
  ];
  return [...staying, lines.map(printable).join('\n  ')];
}
