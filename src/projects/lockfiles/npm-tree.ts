// The tree of a version 1 lockfile, or of `npm ls --json`. Its keys are the names of folders.

import { splitName } from '../../npm/spec.js';
import { quoted } from '../../source/errors.js';
import { entriesOf } from '../../source/json.js';
import type { Notice } from '../../source/notice.js';
import type { Inventory } from '../inventory.js';
import { noticeOfMissing } from './damage.js';
import { aliasOf, entryOf, isFolder, type Locked } from './locked.js';
import { packageOf, requiredOf } from './npm-usual.js';
import type { TakeRun } from './shortcut.js';
import { installedFrom } from './tarball.js';

type Node = readonly [folder: string, entry: Record<string, unknown>];

/** Few projects have this many dependencies of which none has one of its own. */
const MANY_LEAVES = 8;

function flatten(dependencies: unknown): Node[] {
  const nodes: Node[] = [];
  // A stack, since the tree may be deeper than the call stack.
  const left = entriesOf(dependencies).reverse();
  for (let next = left.pop(); next; next = left.pop()) {
    const entry = entryOf(...next);
    nodes.push([next[0], entry]);
    for (const child of entriesOf(entry.dependencies).reverse()) left.push(child);
  }
  return nodes;
}

function readNode([folder, entry]: Node): Locked[] {
  // A lockfile has the spec in place of the version, unless it is the registry's package of that name.
  const spec = String(entry.version);
  const address = typeof entry.resolved === 'string' ? entry.resolved : spec;
  const named = typeof entry.name === 'string' ? entry.name : folder;
  const from = typeof entry.from === 'string' ? (splitName(entry.from)[1] ?? '') : '';
  const alias = aliasOf(spec);
  const locked = {
    name: alias ?? aliasOf(from) ?? named,
    version: alias === undefined ? entry.version : splitName(spec.slice('npm:'.length))[1],
    isLocal: isFolder(spec) || isFolder(address),
    dependencies: entry.requires,
  };
  return installedFrom(locked, address);
}

function readLocked(nodes: readonly Node[], takeRun: TakeRun): Inventory {
  const packages: Locked[] = [];
  const folders = new Set<string>();
  const required: string[] = [];
  for (const node of nodes) {
    const [folder, { optional, requires }] = node;
    const run = takeRun(folder);
    for (const match of run ?? []) {
      const locked = packageOf(match);
      packages.push(locked);
      folders.add(locked.name);
      for (const name of requiredOf(match)) required.push(name);
    }
    if (run) continue;
    packages.push(...readNode(node));
    folders.add(folder);
    for (const [name] of optional ? [] : entriesOf(requires)) required.push(name);
  }
  return { packages, notices: noticeOfMissing(required.filter((name) => !folders.has(name))) };
}

function readListed(nodes: readonly Node[], direct: number): Inventory {
  const idOf = ([folder, { version }]: Node): string => `${folder}@${version}`;
  const placed = new Set(nodes.filter(([, entry]) => 'resolved' in entry).map(idOf));
  // Where npm meets a package again it leaves out the address, so an alias would pass for its folder.
  const isRepeat = (node: Node): boolean =>
    !('resolved' in node[1] || 'overridden' in node[1]) && placed.has(idOf(node));
  const isMissing = ([, entry]: Node): boolean =>
    Boolean(entry.missing || entry.peerMissing) && !entry.version;
  // An optional dependency that is not installed has no fields.
  const present = nodes.filter((node) => Object.keys(node[1]).length > 0 && !isMissing(node));
  const missing = nodes.find(isMissing);
  const notices: Notice[] = [];
  if (missing) {
    const message = `npm lists ${quoted(missing[0])} as missing, so it has no version to check; install first, or give the lockfile`;
    notices.push({ message, isUnread: true });
  } else if (direct >= MANY_LEAVES && nodes.length === direct && 'overridden' in nodes[0][1]) {
    const message = 'this tree is one level deep; `npm ls` lists the rest only with --all';
    notices.push({ message, isUnread: true });
  }
  return { packages: present.filter((node) => !isRepeat(node)).flatMap(readNode), notices };
}

export function readTree(dependencies: unknown, isLockfile: boolean, takeRun: TakeRun): Inventory {
  const nodes = flatten(dependencies);
  return isLockfile ? readLocked(nodes, takeRun) : readListed(nodes, entriesOf(dependencies).length);
}
