// package-lock.json and npm-shrinkwrap.json. Version 1 is a tree under `dependencies`, version 3 a
// map of paths under `packages`, and version 2 has both. `npm ls --json` prints such a tree too.

import { Unreadable } from '../../source/errors.js';
import { entriesOf, isRecord, parseJson } from '../../source/json.js';
import type { Inventory, InventoryFormat, Opening } from '../inventory.js';
import { checkHasNoPackages } from './damage.js';
import { readPaths } from './npm-paths.js';
import { readTree } from './npm-tree.js';
import { shortcutFor, withoutTree } from './npm-usual.js';
import { readShortened, type TakeRun, tryShortened } from './shortcut.js';

function detect(opening: Opening): boolean {
  const members = opening.members();
  const starts = (key: string, pattern: RegExp): boolean => pattern.test(members.get(key) ?? '');
  if (members.has('versions')) return false;
  return (
    members.has('lockfileVersion') ||
    starts('packages', /^\{\s*"(?:node_modules\/[^"]*)?"\s*:\s*\{/) ||
    // Old shrinkwraps have no lockfileVersion. Unlike a manifest's, their dependencies are objects.
    starts('dependencies', /^\{\s*"[^"]*"\s*:\s*\{/) ||
    starts('problems', /^\[\s*"(?:missing|invalid|extraneous|peer dep missing):/)
  );
}

function readParsed(lock: unknown, forEdges: boolean, takeRun: TakeRun): Inventory {
  if (!isRecord(lock) || !['lockfileVersion', 'packages', 'dependencies'].some((key) => key in lock))
    throw new Unreadable('this is not an npm lockfile');
  const hasPaths = Object.keys(isRecord(lock.packages) ? lock.packages : {}).some((path) => path !== '');
  if (!hasPaths && entriesOf(lock.dependencies).length > 0) {
    if (forEdges && lock.lockfileVersion === undefined)
      throw new Unreadable(
        'this tree records the versions that were picked, not the ranges that were declared',
      );
    return readTree(lock.dependencies, lock.lockfileVersion !== undefined, takeRun);
  }
  if (!isRecord(lock.packages))
    checkHasNoPackages(lock, Number(lock.lockfileVersion) >= 2 ? 'packages' : 'dependencies', []);
  return readPaths(isRecord(lock.packages) ? lock.packages : {}, String(lock.name ?? ''), takeRun);
}

/** V8 gives a longer string pages of its own, and touching those costs more than reading the entries does. */
const PIECE_BYTES = 100_000;

/** An entry that lies across two pieces is left to the parser, like any unusual one. */
function* piecesOf(bytes: Buffer): Generator<string> {
  for (let start = 0; start < bytes.length; start += PIECE_BYTES)
    yield bytes.toString('latin1', start, start + PIECE_BYTES);
}

export const npmLock: InventoryFormat = {
  name: 'package-lock',
  detect,
  read: (text, forEdges) =>
    readShortened(text, forEdges ? undefined : shortcutFor(text), (rest, takeRun) =>
      readParsed(parseJson(rest === text ? text : withoutTree(rest)), forEdges, takeRun),
    ),
  skim: (bytes) =>
    tryShortened(piecesOf(bytes), shortcutFor(bytes.toString('latin1', 0, 512)), (rest, takeRun) =>
      readParsed(JSON.parse(withoutTree(rest)), false, takeRun),
    ),
};
