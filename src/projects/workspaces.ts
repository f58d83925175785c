// Which folders a project's patterns make workspaces.

import { join, posix, relative, sep } from 'node:path';
import type { FileTree } from '../source/file-tree.js';
import { walk } from '../source/folder.js';
import { isRecord } from '../source/json.js';

/** A list of patterns, or an object that has it under one of these keys. */
export function listPatterns(setting: unknown): string[] {
  const list = isRecord(setting) ? (setting.packages ?? setting.members) : setting;
  return Array.isArray(list) ? list.map(String) : [];
}

/** `./packages/a/` is `packages/a`, and `.` is the empty path. */
export const normalisePath = (path: string): string =>
  posix.normalize(path.replaceAll('\\', '/')).replace(/^\.?\/|^\.$|\/$/g, '');

/** Tells whether a path is a workspace. A pattern that starts with `!` takes folders out. */
export async function compilePatterns(patterns: readonly string[]): Promise<(path: string) => boolean> {
  const [taken, ignore] = [false, true].map((isNegated) =>
    patterns
      .filter((pattern) => pattern.startsWith('!') === isNegated)
      .map((pattern) => normalisePath(pattern.slice(Number(isNegated))))
      .filter(Boolean),
  );
  if (taken.length === 0) return () => false;
  const { default: picomatch } = await import('picomatch');
  const isMatch = picomatch(taken, { ignore });
  return (path) => isMatch(path);
}

/** The paths, from `folder`, of the folders that the patterns take. */
export async function findWorkspaces(
  folder: string,
  patterns: readonly string[],
  tree: FileTree,
): Promise<string[]> {
  if (patterns.length === 0) return [];
  const [isWorkspace, { default: picomatch }] = await Promise.all([
    compilePatterns(patterns),
    import('picomatch'),
  ]);
  const paths = new Set<string>();
  for (const pattern of patterns.filter((each) => !each.startsWith('!'))) {
    const { base, glob } = picomatch.scan(normalisePath(pattern));
    const start = join(folder, base);
    if (base.startsWith('..') || tree.kindOf(start) !== 'folder') continue;
    const depth = glob.includes('**') ? Infinity : glob.split('/').filter(Boolean).length;
    const enters = (name: string, parent: { path: string }): boolean =>
      name !== 'node_modules' &&
      !name.startsWith('.') &&
      relative(start, join(parent.path, name)).split(sep).length <= depth;
    for (const { path } of walk(start, { tree, unread: [], enters }))
      paths.add(normalisePath(relative(folder, path)));
  }
  return [...paths].filter(isWorkspace);
}
