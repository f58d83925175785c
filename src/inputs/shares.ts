// `--shard`: the inputs are laid end to end, and each shard has an equal stretch of their bytes.

import { statSync } from 'node:fs';
import type { FolderSource } from '../projects/source.js';

/** The `index`-th of `count` shards, from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** The bytes of one source that fall to a shard. A record belongs to the shard in which the one before it ends. */
export interface ByteShare {
  readonly from: number;
  readonly to: number;
  readonly size: number;
}

/** What has no size counts for one byte, and so falls whole to one shard. */
function sizeOf(named: FolderSource): number {
  const source = 'source' in named ? named.source : undefined;
  if (typeof source !== 'string' && !(source instanceof URL)) return 1;
  return statSync(source, { throwIfNoEntry: false })?.size || 1;
}

/** For each source its share, or undefined if it has none in this shard. */
export function divide(sources: readonly FolderSource[], { index, count }: Shard): (ByteShare | undefined)[] {
  const sizes = sources.map(sizeOf);
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const [start, end] = [index - 1, index].map((edge) => Math.ceil((total * edge) / count));
  let offset = 0;
  return sizes.map((size) => {
    const [from, to] = [Math.max(start - offset, 0), Math.min(end - offset, size)];
    offset += size;
    return from < to ? { from, to, size } : undefined;
  });
}
