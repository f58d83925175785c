// The inputs of a run, each opened when its turn comes.

import { statSync } from 'node:fs';
import type { Request } from '../dumps/request.js';
import type { FolderOptions } from '../projects/folders/projects.js';
import type { FolderSource } from '../projects/source.js';
import { DumpError } from '../source/errors.js';
import { FileInput } from '../source/input.js';
import type { NamedSource } from '../source/source.js';
import { type Dump, openDump } from './dump.js';
import { type FolderListing, listFolder } from './folder.js';
import type { ByteShare, Shard } from './shares.js';
import { divide } from './shares.js';

function isFolder({ source }: NamedSource): boolean {
  try {
    return (typeof source === 'string' || source instanceof URL) && statSync(source).isDirectory();
  } catch {
    // Opening it will say what is wrong.
    return false;
  }
}

/** Puts each folder's files in its place. */
export async function expandFolders(
  sources: readonly NamedSource[],
  options: FolderOptions = {},
): Promise<FolderListing> {
  const listings: FolderListing[] = [];
  for (const source of sources) {
    const asItIs = { sources: [source], isProjects: false, unread: [] };
    listings.push(isFolder(source) ? await listFolder(source.name, options) : asItIs);
  }
  return {
    sources: listings.flatMap((listing) => listing.sources),
    isProjects: listings.some((listing) => listing.isProjects),
    unread: listings.flatMap((listing) => listing.unread),
  };
}

const canBeCut = ({ contents, opened }: Dump): boolean =>
  opened?.input instanceof FileInput && (contents.kind === 'text' || contents.kind === 'parquet');

export interface DumpsOptions {
  readonly signal?: AbortSignal | undefined;
  /** If given, only this shard's dumps have a turn. All can still be peeked at. */
  readonly shard?: Shard | undefined;
  /** Told of each dump as its turn comes. */
  readonly onOpen?: ((dump: Dump) => void) | undefined;
  /** If given, then among many files one that cannot be read is reported here, and the others are still read. */
  readonly onFailure?: ((error: DumpError) => void) | undefined;
}

export class Dumps implements AsyncIterable<Dump> {
  readonly #sources: readonly FolderSource[];
  readonly request: Request;
  readonly #options: DumpsOptions;
  readonly #shares: Map<FolderSource, ByteShare | undefined> | undefined;
  /** What `peek` found of each source: its open dump, or null if it failed. */
  readonly #peeked = new Map<FolderSource, Dump | null>();

  constructor(sources: readonly FolderSource[], request: Request, options: DumpsOptions = {}) {
    this.#sources = sources;
    this.request = request;
    this.#options = options;
    const shares = options.shard && divide(sources, options.shard);
    this.#shares = shares && new Map(sources.map((source, index) => [source, shares[index]]));
  }

  get count(): number {
    return this.#sources.length;
  }

  /** Throws the error, unless the run is to go on without the file that it is about. */
  fail(error: unknown): void {
    const { onFailure } = this.#options;
    if (!(error instanceof DumpError) || onFailure === undefined || this.#sources.length < 2) throw error;
    onFailure(error);
  }

  async #open(source: FolderSource): Promise<Dump | null> {
    try {
      const dump = await openDump(source, this.request, this.#options.signal);
      const share = this.#shares?.get(source);
      return share && share.to - share.from < share.size && canBeCut(dump) ? { ...dump, share } : dump;
    } catch (error) {
      this.fail(error);
      return null;
    }
  }

  async #take(source: FolderSource): Promise<Dump | null> {
    const peeked = this.#peeked.get(source);
    this.#peeked.delete(source);
    return peeked === undefined ? this.#open(source) : peeked;
  }

  /** Opens dumps ahead of their turn, up to the first that `isSought`, and gives that one. */
  async peek(isSought: (dump: Dump) => boolean = () => true): Promise<Dump | undefined> {
    for (const source of this.#sources) {
      const dump = await this.#take(source);
      const isFound = dump !== null && isSought(dump);
      // A file can be opened again, and there may be more of them than a process can hold open.
      if (dump?.opened?.size !== undefined && !isFound) dump.opened.input.close();
      else this.#peeked.set(source, dump);
      if (isFound) return dump;
    }
    return undefined;
  }

  /** Forgets the dumps that were opened ahead of their turn. Whoever has them closes them. */
  release(): void {
    this.#peeked.clear();
  }

  /** Closes the dumps whose turn never came. */
  close(): void {
    for (const dump of this.#peeked.values()) dump?.opened?.input.close();
    this.release();
  }

  async *[Symbol.asyncIterator](): AsyncGenerator<Dump> {
    for (const source of this.#sources) {
      const share = this.#shares?.get(source);
      if (this.#shares && !share) continue;
      const dump = await this.#take(source);
      if (dump === null) continue;
      // What cannot be cut goes to the shard in which it starts.
      if (share?.from && !dump.share) {
        dump.opened?.input.close();
        continue;
      }
      this.#options.onOpen?.(dump);
      yield dump;
    }
  }
}
