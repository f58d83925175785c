// The usual entry of an npm lockfile: a package in a folder of its own name, from a tarball of that name.

import type { Locked } from './locked.js';
import { type Match, NAME, type Shortcut, tarballPattern } from './shortcut.js';

const TEXT = String.raw`"[^"\\\0-\x1f]*"`;
const DEEPEST = 3;

/** Any JSON value as `JSON.stringify` lays it out, but for numbers and escapes. `line` leads up to its key. */
function valuePattern(line: string, indent: string, depth = 1): string {
  if (depth === DEEPEST) return `(?:${TEXT}|true|false)`;
  const inner = valuePattern(line + indent, indent, depth + 1);
  const listOf = (item: string): string => `${line}${indent}${item}(?:,${line}${indent}${item})*${line}`;
  return String.raw`(?:${TEXT}|true|false|\{${listOf(`${TEXT}: ${inner}`)}\}|\[${listOf(inner)}\])`;
}

/** Its groups are the folders above, the name and its two parts, the version, and in a tree what it requires. */
function shortcutOf(indent: string, isTree: boolean): Shortcut {
  const line = `\n${indent}${indent}`;
  const inner = line + indent;
  const key = isTree ? `"()(${NAME})"` : String.raw`"((?:[@\w.~-]+/)*?)node_modules/(${NAME})"`;
  const version = String.raw`"version": "(\d[\w.+-]*)"(?:,${inner}"resolved": "${tarballPattern(3, 4, 5)}")?`;
  const telling = `name|version|resolved|link${isTree ? '|from|optional|requires|dependencies' : ''}`;
  const others = String.raw`(?:,${inner}"(?!(?:${telling})")\w+": ${valuePattern(inner, indent)})*`;
  const need = `${inner}${indent}${TEXT}: ${TEXT}`;
  const requires = isTree ? String.raw`(?:,${inner}"requires": \{(${need}(?:,${need})*)${inner}\})?` : '';
  return {
    usual: new RegExp(String.raw`${line}${key}: \{${inner}${version}${others}${requires}${line}\}`, 'g'),
    joint: ',',
    standIn: (mark) => `${line}"${mark}": {}`,
  };
}

const shortcuts = new Map<string, Shortcut>();

/** npm indents a lockfile as the project's package.json is indented. */
export function shortcutFor(text: string): Shortcut | undefined {
  const indent = /^\{\r?\n( {1,8}|\t)"/.exec(text)?.[1];
  if (indent === undefined) return undefined;
  const isTree = text.slice(0, 512).includes('"lockfileVersion": 1,');
  const shortcut = shortcuts.get(indent + isTree) ?? shortcutOf(indent, isTree);
  shortcuts.set(indent + isTree, shortcut);
  return shortcut;
}

export const requiredOf = (match: Match): readonly string[] =>
  match[6]?.match(/(?<=[ \t]")[^"\n]*(?=": )/g) ?? [];

export const isAtTop = (match: Match): boolean => match[1] === '';

export const packageOf = (match: Match): Locked => ({
  name: match[2],
  version: match[5],
  isLocal: false,
});

/** Version 2 says it all again as a tree, for npm 6. Later releases of npm do not read that part. */
export function withoutTree(text: string): string {
  const [, indent] = /^\{\n([ \t]+)"/.exec(text) ?? [];
  if (indent === undefined || !text.slice(0, 512).includes('"lockfileVersion": 2,')) return text;
  const start = text.indexOf(`\n${indent}},\n${indent}"dependencies": {`);
  const tree = new RegExp(String.raw`.*\n.*\n.*(?:\n${indent}${indent}.*)*\n${indent}\}\n\}\s*$`, 'y');
  tree.lastIndex = start;
  return start >= 0 && tree.test(text) ? `${text.slice(0, start)}}}` : text;
}
