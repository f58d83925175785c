// Reads the files of commits, many with one run of git.

import { MAX_RECORD_BYTES } from '../kernel/limits.js';
import { Unreadable } from '../source/errors.js';
import { runGit, tryGit } from './command.js';

/** What a commit has at one path, or what took that place in a comparison of two commits. */
export interface GitEntry {
  /** From the root, with `/` between its names. */
  readonly path: string;
  readonly kind: 'file' | 'link' | 'submodule' | 'deleted';
  /** The id of its content, which git calls a blob. For a submodule, that of its commit. */
  readonly id: string;
}

const KINDS: Readonly<Record<string, GitEntry['kind']>> = {
  '000000': 'deleted',
  '120000': 'link',
  '160000': 'submodule',
};

/** How much one run of git may print. A larger blob gets a run of its own. */
const BATCH_BYTES = 2 ** 25;
const MAX_HEADER_BYTES = 128;

/** Throws `DumpError`. */
export function listEntries(root: string, commit: string): GitEntry[] {
  const records = runGit(root, ['ls-tree', '-r', '-z', '--full-tree', commit]).split('\0').slice(0, -1);
  return records.map((record) => {
    const tab = record.indexOf('\t');
    const [mode, , id] = record.slice(0, tab).split(' ');
    return { path: record.slice(tab + 1), kind: KINDS[mode] ?? 'file', id };
  });
}

/**
 * For each pair of commits, the entries of the first that differ from the second's. A commit with no parent may stand
 * alone, and all its entries then count. Throws `DumpError`.
 */
export function listChanges(root: string, pairs: readonly (readonly string[])[]): GitEntry[][] {
  if (pairs.length === 0) return [];
  const flags = ['--no-renames', '--no-ext-diff', '--no-textconv', '--ignore-submodules=none', '--no-abbrev'];
  const fields = runGit(
    root,
    ['diff-tree', '--stdin', '--always', '--root', '-r', '--raw', '-z', ...flags],
    pairs.map((pair) => pair.join(' ')),
  ).split('\0');
  // Each commit's id is followed by two fields for each change: `:MODE MODE ID ID STATUS`, and the path.
  const changes: GitEntry[][] = [];
  for (let index = 0; index < fields.length - 1; index++) {
    if (fields[index].startsWith(':')) {
      const [, mode, , id] = fields[index].split(' ');
      changes[changes.length - 1].push({ path: fields[++index], kind: KINDS[mode] ?? 'file', id });
    } else {
      changes.push([]);
    }
  }
  return changes;
}

const lacking = (): Unreadable =>
  new Unreadable('git cannot read this file; is this a partial clone, or is the repository damaged?');

/** The content of each blob in turn, or why it cannot be read. Git runs only as far ahead as one batch. */
export function* readBlobs(root: string, ids: readonly string[]): Generator<Buffer | Unreadable, undefined> {
  let limit = BATCH_BYTES;
  for (let next = 0; next < ids.length; ) {
    const { output, isOverLimit } = tryGit(root, ['cat-file', '--batch'], ids.slice(next), limit);
    limit = BATCH_BYTES;
    const first = next;
    // Each blob is `ID blob SIZE`, a line break, its bytes and a line break. One that is not there is `ID missing`.
    let size = 0;
    for (let at = 0; next < ids.length; next++) {
      const start = output.indexOf('\n', at) + 1;
      const [, type, length = -1] = output.toString('latin1', at, start - 1).split(' ');
      size = Number(length);
      at = start + size + 1;
      if (start === 0 || at > output.length) break;
      yield type === 'blob' ? output.subarray(start, start + size) : lacking();
    }
    if (next === ids.length || (isOverLimit && next > first)) continue;
    if (isOverLimit && size <= MAX_RECORD_BYTES) {
      limit = size + MAX_HEADER_BYTES;
      continue;
    }
    // Git gives up at a blob that is damaged or was never fetched, so it starts again after that one.
    next++;
    yield isOverLimit ? new Unreadable('this file is over the limit of 512 MiB') : lacking();
  }
}
