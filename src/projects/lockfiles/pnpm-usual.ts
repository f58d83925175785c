// The usual entry of a pnpm lockfile: one whose key says all, since it has no name, version or tarball.

import type { Locked } from './locked.js';
import type { Picked } from './pnpm-references.js';
import { type Match, NAME, type Shortcut } from './shortcut.js';
import { ITEM, KEY, mapPattern, SCALAR, unquoted } from './yaml-patterns.js';

/** Its groups are a quote, the key, the name's two, the version, and the fields. */
function shortcutOf(key: string): Shortcut {
  const pair = String.raw`(?!tarball:|directory:)\w+: ${ITEM}`;
  const inline = String.raw`${SCALAR}|\{${pair}(?:, ${pair})*\}|\[${ITEM}(?:, ${ITEM})*\]`;
  const field = String.raw`\n    (?!name:|version:)\w+:(?: (?:${inline})|${mapPattern(6)}|(?:\n      - ${SCALAR})+)`;
  const fields = String.raw` \{\}|(?:(?!\n    resolution:\n)${field}|\n    resolution:\n      integrity: ${SCALAR})+`;
  return {
    usual: new RegExp(String.raw`\n\n?  ('|(?!@))(${key})\1:(${fields})(?=\n+(?: {0,2}[\w'/-]|$))`, 'g'),
    joint: '',
    standIn: (mark) => `\n  ${mark}: {}`,
  };
}

const shortcuts = new Map<boolean, Shortcut>();

export function shortcutFor(text: string): Shortcut {
  // Before version 7, a key that does not start with a slash starts with a host.
  const hasSlashes =
    !/^lockfileVersion: '[79]/m.test(text.slice(0, 256)) || /\nlockfileVersion: '?[56]/.test(text);
  const suffix = String.raw`[\w@/.()=+-]*`;
  const version = String.raw`(\d[\da-zA-Z.+-]*)(?![\da-zA-Z.+-])`;
  const key = hasSlashes
    ? String.raw`/${NAME}[@/]${version}(?:\(${suffix}|(?<=/[^/@]*)_${suffix})?`
    : String.raw`${NAME}@${version}(?:\(${suffix})?`;
  const shortcut = shortcuts.get(hasSlashes) ?? shortcutOf(key);
  shortcuts.set(hasSlashes, shortcut);
  return shortcut;
}

export const usualKeyOf = (match: Match): string => match[2];

export const usualPackageOf = (match: Match): Locked => ({
  name: match[3] + match[4],
  version: match[5],
  isLocal: false,
});

let line: RegExp | undefined;

export function usualPicksOf(match: Match): Picked[] {
  const picks: Picked[] = [];
  line ??= new RegExp(`\n      (${KEY}):(?: (.*))?`, 'y');
  for (const heading of ['\n    dependencies:', '\n    optionalDependencies:']) {
    const start = match[6].indexOf(heading);
    if (start < 0) continue;
    line.lastIndex = start + heading.length;
    for (let found = line.exec(match[6]); found; found = line.exec(match[6]))
      picks.push([unquoted(found[1]), unquoted(found[2] ?? '')]);
  }
  return picks;
}
