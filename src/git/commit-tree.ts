// A commit's files as a `FileTree`. They appear under the repository's root, as if the commit were checked out there.

import { isAbsolute, join, relative, sep } from 'node:path';
import { Unreadable } from '../source/errors.js';
import type { EntryKind, FileTree, TreeEntry } from '../source/file-tree.js';
import { type GitEntry, readBlobs } from './objects.js';

type Children = Map<string, Children | GitEntry>;

/** As on Linux. A path with more links than this has a loop. */
const MAX_LINKS = 40;

export class CommitTree implements FileTree {
  readonly #root: string;
  readonly #top: Children = new Map();
  /** What has been read so far. A content is forgotten when its entry leaves the tree. */
  readonly #contents = new WeakMap<GitEntry, Buffer | Unreadable>();

  constructor(root: string) {
    this.#root = root;
  }

  /** Fills the tree with a commit's entries, or turns it into another commit by those that differ. */
  apply(entries: readonly GitEntry[]): void {
    function put(children: Children, [name, ...rest]: string[], entry: GitEntry): void {
      const child = children.get(name);
      const inner: Children = child instanceof Map ? child : new Map();
      if (rest.length > 0) put(inner, rest, entry);
      if (rest.length > 0 ? inner.size === 0 : entry.kind === 'deleted') children.delete(name);
      else children.set(name, rest.length > 0 ? inner : entry);
    }
    // A folder may take the place of a file, or a file that of a folder, so deletions go first.
    for (const isDeleted of [true, false])
      for (const entry of entries)
        if ((entry.kind === 'deleted') === isDeleted) put(this.#top, entry.path.split('/'), entry);
  }

  /** Reads these entries with one run of git. Any other is read when it is asked for, with a run of its own. */
  preload(entries: readonly GitEntry[]): void {
    const ids = entries.map(({ id }) => id);
    let index = 0;
    // Each is copied, so that a small file does not keep its whole batch in memory.
    for (const content of readBlobs(this.#root, ids))
      this.#contents.set(entries[index++], content instanceof Unreadable ? content : Buffer.from(content));
  }

  /** Lends the tree a content that the caller has read, for as long as `use` takes. */
  async lend<Result>(
    entry: GitEntry,
    content: Buffer | Unreadable,
    use: () => Promise<Result>,
  ): Promise<Result> {
    const own = this.#walk(entry.path.split('/'), false)?.node as GitEntry;
    this.#contents.set(own, content);
    try {
      return await use();
    } finally {
      this.#contents.delete(own);
    }
  }

  #read(entry: GitEntry): Buffer {
    if (!this.#contents.has(entry)) this.preload([entry]);
    const content = this.#contents.get(entry);
    if (content instanceof Buffer) return content;
    throw content;
  }

  /** Undefined if the names lead nowhere, or out of the commit. */
  #walk(names: string[], followsLinks = true): { node: Children | GitEntry; names: string[] } | undefined {
    const left = names.toReversed();
    const trail: [name: string, node: Children | GitEntry][] = [];
    let links = 0;
    for (let name = left.pop(); name !== undefined; name = left.pop()) {
      const holder = trail.at(-1)?.[1] ?? this.#top;
      if (!(holder instanceof Map)) return undefined;
      if (name === '' || name === '.' || (name === '..' && trail.pop())) continue;
      const node = holder.get(name);
      if (node === undefined) return undefined;
      if (node instanceof Map || node.kind !== 'link' || !followsLinks) {
        trail.push([name, node]);
        continue;
      }
      const target = String(this.#read(node));
      if (++links > MAX_LINKS || isAbsolute(target)) return undefined;
      left.push(...target.split('/').reverse());
    }
    return { node: trail.at(-1)?.[1] ?? this.#top, names: trail.map(([name]) => name) };
  }

  #find(path: string) {
    return this.#walk(relative(this.#root, path).split(sep));
  }

  #require(path: string) {
    const found = this.#find(path);
    if (found) return found;
    throw new Unreadable('the commit has no such file');
  }

  /** A submodule's files are in another repository, so it is `other`. */
  kindOf(path: string): EntryKind | undefined {
    const node = this.#find(path)?.node;
    return node && (node instanceof Map ? 'folder' : node.kind === 'file' ? 'file' : 'other');
  }

  list(path: string): TreeEntry[] {
    const { node } = this.#require(path);
    if (!(node instanceof Map)) throw new Unreadable('this is not a folder');
    return [...node].map(([name, child]) => ({
      name,
      kind:
        child instanceof Map
          ? 'folder'
          : child.kind === 'file' || child.kind === 'link'
            ? child.kind
            : 'other',
    }));
  }

  realPath(path: string): string {
    return join(this.#root, ...this.#require(path).names);
  }

  readStart(path: string, limit: number): Buffer {
    return this.toSource(path).subarray(0, limit);
  }

  toSource(path: string): Buffer {
    const { node } = this.#require(path);
    if (node instanceof Map || node.kind !== 'file') throw new Unreadable('this is not a file');
    return this.#read(node);
  }
}
