// Finds repositories, and lists their commits. A repository goes by its root: the top of its working tree, or its own
// folder if it is bare.

import { dirname, join } from 'node:path';
import { DISK } from '../source/file-tree.js';
import type { Folder } from '../source/folder.js';
import { runGit, tryGit } from './command.js';

export interface Commit {
  readonly id: string;
  /** When it was committed, in milliseconds. */
  readonly time: number;
  /** The places of its parents in the list of commits. */
  readonly parents: readonly number[];
  /** The local and remote branches that end at it. */
  readonly branches: readonly string[];
}

export interface History {
  /** Every commit that a branch or a tag leads to. Each comes after its parents. */
  readonly commits: readonly Commit[];
  /** Why there may be more commits than these. */
  readonly gaps: readonly string[];
}

const OBJECT_ID = /^[\da-f]{40,64}$/;

const linesOf = (text: string): string[] => text.split('\n').slice(0, -1);

export const isBare = ({ files, folders }: Folder): boolean =>
  files.includes('HEAD') && folders.includes('objects') && folders.includes('refs');

/** In a submodule or a linked working tree, `.git` is a file. */
export const hasWorkingTree = (folder: string): boolean => DISK.kindOf(join(folder, '.git')) !== undefined;

/** The roots of the working trees that hold a folder, from the innermost outwards. The path must be absolute. */
export function listRootsAbove(folder: string): string[] {
  const outer = folder === dirname(folder) ? [] : listRootsAbove(dirname(folder));
  return hasWorkingTree(folder) ? [folder, ...outer] : outer;
}

const isShallow = (root: string): boolean =>
  runGit(root, ['rev-parse', '--is-shallow-repository']) === 'true\n';

/** The id of the commit that a revision names, if there is one. Throws `DumpError` if the repository cannot be read. */
export function findCommit(root: string, revision: string): string | undefined {
  // Git reads the revision from its standard input, where it cannot be taken for an option.
  function lookUp(name: string): string[] {
    return String(tryGit(root, ['cat-file', '--batch-check'], [name]).output).split(' ');
  }
  if (/[\0\r\n]/.test(revision)) return undefined;
  let [id, type] = lookUp(revision);
  if (type === 'tag' && OBJECT_ID.test(id)) [id, type] = lookUp(`${id}^{commit}`);
  if (type === 'commit' && OBJECT_ID.test(id)) return id;
  // If the fault is the repository's and not the revision's, this throws git's reason.
  isShallow(root);
  return undefined;
}

/** Throws `DumpError` if the repository cannot be read. */
export function readHistory(root: string): History {
  const gaps = isShallow(root)
    ? ['this is a shallow clone, so its older commits were not checked; run `git fetch --unshallow`']
    : [];
  const format = '--format=%(objectname) %(refname) %(symref)';
  const refs = tryGit(root, ['for-each-ref', format, 'refs/heads', 'refs/remotes', 'refs/tags']);
  if (!refs.isComplete || refs.complaint) gaps.push(`a branch or a tag cannot be read (${refs.complaint})`);
  const branchesAt = new Map<string, string[]>();
  for (const line of linesOf(String(refs.output))) {
    const [id, ref, pointsAt] = line.split(' ');
    // `origin/HEAD` is only another name for a branch.
    const name = pointsAt === '' ? /^refs\/(?:heads|remotes)\/(.*)/.exec(ref)?.[1] : undefined;
    branchesAt.set(id, (branchesAt.get(id) ?? []).concat(name ?? []));
  }
  const args = ['rev-list', '--topo-order', '--reverse', '--timestamp', '--parents', '--stdin'] as const;
  const places = new Map<string, number>();
  const commits = linesOf(runGit(root, args, [...branchesAt.keys()])).map((line, place): Commit => {
    const [seconds, id, ...parents] = line.split(' ');
    places.set(id, place);
    return {
      id,
      time: 1000 * Number(seconds),
      parents: parents.flatMap((parent) => places.get(parent) ?? []),
      branches: branchesAt.get(id) ?? [],
    };
  });
  return { commits, gaps };
}
