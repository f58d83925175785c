// From rows of a package and a set of versions to the join that the kernel tests rows against.

import type { JoinData } from '../kernel/join.js';
import { SetPacker } from '../kernel/packed-sets.js';
import type { Texts } from '../kernel/rows.js';
import { unite, type VersionSet } from '../range/set.js';

export interface SetRows {
  /** Each name once. */
  readonly names: Texts;
  /** For each row, the number of its name, or -1 if it is for the packages that have no row. */
  readonly nameIds: ArrayLike<number>;
  /** For each row, the number of its set. Rows with one number share the work on it. */
  readonly setIds: ArrayLike<number>;
  readonly setCount: number;
  setOf(id: number): VersionSet;
}

/** A package has the union of its rows' sets. */
export function packJoin({ names, nameIds, setIds, setCount, setOf }: SetRows): JoinData {
  const packer = new SetPacker();
  // The empty set comes first, so a place that is never written stands for it.
  packer.add({ releases: [], prereleases: [] });
  const places = new Uint32Array(names.spans.length / 2 + 1);
  // A package's rows are a chain: its last one plus 1, and so on back to 0.
  const [lastRows, earlierRows] = [new Uint32Array(places.length), new Uint32Array(nameIds.length)];
  for (let row = 0; row < nameIds.length; row++) {
    earlierRows[row] = lastRows[nameIds[row] + 1];
    lastRows[nameIds[row] + 1] = row + 1;
  }
  const placeOfSet = new Uint32Array(setCount);
  for (let slot = 0; slot < places.length; slot++) {
    const last = lastRows[slot];
    if (last === 0) continue;
    if (earlierRows[last - 1] === 0) {
      const id = setIds[last - 1];
      placeOfSet[id] ||= packer.add(setOf(id));
      places[slot] = placeOfSet[id];
      continue;
    }
    const sets: VersionSet[] = [];
    for (let row = last; row > 0; row = earlierRows[row - 1]) sets.push(setOf(setIds[row - 1]));
    places[slot] = packer.add(unite(sets.reverse()));
  }
  return { names, places, sets: packer.finish() };
}

/** Numbers keys from 0 in the order of their arrival. */
export function idIn<Key>(ids: Map<Key, number>, key: Key): number {
  return ids.get(key) ?? ids.set(key, ids.size).size - 1;
}
