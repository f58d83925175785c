// Whether a project's dependencies are in the lockfile of a folder above it.

import { relative, sep } from 'node:path';
import type { Folder } from '../../source/folder.js';
import { isRecord } from '../../source/json.js';
import { readSmallJson, readSmallText } from '../../source/small-files.js';

const stringsOf = (list: unknown): string[] => (Array.isArray(list) ? list.map(String) : []);

/** The texts in a list that is written in YAML or in JSON with comments. */
function itemsOf(list = ''): string[] {
  const items = list.replace(/(?:^|\s)(?:#|\/\/).*/g, '').matchAll(/"([^"]*)"|'([^']*)'|([\w.*@][^\s,\]]*)/g);
  return [...items].map((item) => item[1] ?? item[2] ?? item[3]);
}

function patternsIn(name: string, path: string): string[] {
  if (name === 'pnpm-workspace.yaml')
    return itemsOf(/^["']?packages["']?:(.*(?:\r?\n(?:[ \t#-].*)?)*)/m.exec(readSmallText(path))?.[1]);
  if (name === 'deno.json' || name === 'deno.jsonc')
    return itemsOf(/"workspace"\s*:[^[]{0,40}\[([^\]]*)/.exec(readSmallText(path))?.[1]);
  const manifest = name === 'package.json' ? readSmallJson(path) : undefined;
  if (!isRecord(manifest)) return [];
  return stringsOf(isRecord(manifest.workspaces) ? manifest.workspaces.packages : manifest.workspaces);
}

/** `*`, `?` and `{a,b}` within a name. */
function matchesName(pattern: string, name: string): boolean {
  const source = pattern
    .replace(/[.+^$()|[\]\\]/g, '\\$&')
    .replace(/\{([^{}]*)\}/g, (_, choices: string) => `(${choices.replaceAll(',', '|')})`)
    .replace(/\*+/g, '.*')
    .replace(/[?]/g, '.');
  return new RegExp(`^${source}$`).test(name);
}

function matches(pattern: string, path: string): boolean {
  const names = path.split('/');
  // How many of the names the pattern so far may have taken.
  let taken = [0];
  for (const part of pattern.split('/').filter((each) => each !== '' && each !== '.')) {
    const least = Math.min(...taken);
    taken =
      part === '**'
        ? [...names.keys(), names.length].filter((count) => count >= least)
        : taken
            .filter((count) => count < names.length && matchesName(part, names[count]))
            .map((count) => count + 1);
  }
  return taken.includes(names.length);
}

/** A file that cannot be read covers no project, which is then warned of. */
function orNone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

/** The folders whose dependencies a lockfile records, as npm, pnpm and Yarn Berry write them. */
const RECORDED = /^ {4}"(?!.*node_modules\/)([^"\n]+)": \{|^ {2}'?([^\s':]+)'?:\r?$|@workspace:([^"\n]+)"/gm;

/** Tells whether a folder under `root` is a workspace of it, or a folder that one of its lockfiles records. */
export function coverOf(root: Folder, lockfiles: readonly string[]): (folder: Folder) => boolean {
  const patterns = root.files.flatMap((name) => orNone(() => patternsIn(name, root.pathOf(name))));
  let recorded: Set<string> | undefined;
  const recordedIn = (name: string): string[] => {
    // Elsewhere in those files, keys of this form are the names of packages.
    const text = readSmallText(root.pathOf(name)).split(/^packages:|^ {2}"dependencies": \{/m, 1)[0];
    return /^(?:bun|deno)\./.test(name)
      ? []
      : [...text.matchAll(RECORDED)].map((found) => found.slice(1).join(''));
  };
  return (folder) => {
    const path = relative(root.path, folder.path).replaceAll(sep, '/');
    const isLeftOut = patterns.some((pattern) => pattern.startsWith('!') && matches(pattern.slice(1), path));
    if (!isLeftOut && patterns.some((pattern) => matches(pattern, path))) return true;
    recorded ??= new Set(lockfiles.flatMap((name) => orNone(() => recordedIn(name))));
    return recorded.has(path);
  };
}
