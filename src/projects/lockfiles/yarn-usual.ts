// The usual entry of a Yarn lockfile: ranges of one package, answered by the registry's package of that name.

import type { Locked } from './locked.js';
import { type Match, NAME, type Shortcut, tarballPattern } from './shortcut.js';
import { mapPattern, SCALAR } from './yaml-patterns.js';

const RANGE = String.raw`[\w.^~<>=*|+ -]*`;
const VERSION = String.raw`(\d[\w.+-]*)`;
const END = String.raw`(?=\n+(?:[\w"]|$))`;

// In both, the groups are the name's two, the version, and the lines under `dependencies`.

function classic(): Shortcut {
  const bare = String.raw`[\w.^~<>=*|+-]*`;
  // Yarn quotes a pattern that has a space, or that would not start with a letter.
  const key = String.raw`(?="|[a-zA-Z])(?="?${NAME}@)(?:(?:"\1\2@${RANGE}"|(?=[a-zA-Z])\1\2@${bare})(?:, (?!:)|(?=:)))+`;
  const value = String.raw`(?:"[ !#-\[\]-~]*"|(?!true|false|null)[a-zA-Z][\w.+/=-]*)`;
  const list = String.raw`(?:\n    ${value} ${value})+`;
  const fields = String.raw`\n  version "${VERSION}"\n  resolved "${tarballPattern(1, 2, 3)}(?:#\w*)?"(?:\n  integrity ${value})?`;
  const lists = String.raw`(?:\n  dependencies:(${list}))?(?:\n  optionalDependencies:${list})?`;
  return {
    usual: new RegExp(String.raw`\n\n?${key}:${fields}${lists}${END}`, 'g'),
    joint: '',
    standIn: (mark) => `\n${mark}:\n  version "0"`,
  };
}

function berry(): Shortcut {
  const key = String.raw`"${NAME}@npm:${RANGE}(?:, \1\2@npm:${RANGE})*"`;
  const fields = String.raw`\n  version: ${VERSION}\n  resolution: "\1\2@npm:\3"(?:\n  dependencies:(${mapPattern(4)}))?`;
  const others = String.raw`(?:\n  (?!version:|resolution:|dependencies:)\w+:(?: ${SCALAR}|${mapPattern(4)}))*`;
  return {
    usual: new RegExp(String.raw`\n\n?${key}:${fields}${others}${END}`, 'g'),
    joint: '',
    standIn: (mark) => `\n${mark}: {}`,
  };
}

const shortcuts = new Map<boolean, Shortcut>();

export function shortcutFor(isBerry: boolean): Shortcut {
  const shortcut = shortcuts.get(isBerry) ?? (isBerry ? berry() : classic());
  shortcuts.set(isBerry, shortcut);
  return shortcut;
}

export const usualPackageOf = (match: Match): Locked => ({
  name: match[1] + match[2],
  version: match[3],
  isLocal: false,
});

/** The names under `dependencies`. */
export const usualNeedsOf = (match: Match): readonly string[] =>
  match[4]?.match(/(?<=\n {4}["']?)[^\s"':]+/g) ?? [];
