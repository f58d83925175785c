// The paths under a folder that the user wants passed over.

import { existsSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { quoted } from './errors.js';

/** Whether to pass over a file or a folder, by the path at which a walk has found it. */
export type Excludes = (path: string) => boolean;

/**
 * As in .gitignore, a glob with no slash is about a name at any depth. Any other is about the path from `root`, or from
 * the current folder.
 */
export async function compileExcludes(
  root: string,
  globs: readonly string[] = [],
): Promise<Excludes | undefined> {
  if (globs.length === 0) return undefined;
  const { default: picomatch } = await import('picomatch');
  const patterns = globs.map((glob) => {
    const pattern = glob.replace(/\/+$/, '');
    if (pattern === '') throw new TypeError('an empty glob excludes nothing');
    if (pattern.startsWith('..') || pattern.startsWith(resolve(root) + sep))
      return `/${relative(root, pattern).replaceAll(sep, '/')}`;
    return pattern.includes('/') ? pattern : `**/${pattern}`;
  });
  // A glob that starts with ! would exclude all but what it names.
  const isMatch = picomatch(patterns, { dot: true, nonegate: true });
  return (path) =>
    [relative(root, path), relative('', path)].some((each, index) => {
      const text = each.replaceAll(sep, '/');
      // The folders above the current one are not the user's to match by chance.
      return index === 0 ? isMatch(text) || isMatch(`/${text}`) : !text.startsWith('..') && isMatch(text);
    });
}

/**
 * A shell turns `--exclude examples/*` into one exclude and more operands, and those may then be all that is checked.
 * It shows as an exclude that exists, and lies in none of the paths that were given.
 */
export function refuseExcludesOutside(globs: readonly string[], paths: readonly string[]): void {
  const isInside = (glob: string): boolean =>
    paths.some((path) => !`${relative(path, glob)}${sep}`.startsWith(`..${sep}`));
  const stray = globs.find((glob) => existsSync(glob) && !isInside(glob));
  if (stray !== undefined)
    throw new TypeError(
      `--exclude ${quoted(stray)} names a path outside all that is read; did the shell expand a glob? Put the glob in quotes, or write '**/NAME' for a name at any depth`,
    );
}
