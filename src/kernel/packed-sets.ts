// Writes sets of versions end to end, as assembly/layout.ts draws them for a join.

import {
  BOUND_COMPARATOR,
  BOUND_SIZE,
  SET_HEADER,
  SET_PRERELEASES,
  SET_RELEASES,
  SET_SIZE,
} from './generated/layout.js';
import { LimitError } from './limits.js';
import { wordsFor, writeComparator } from './packed-range.js';

const WORD = 4;
const SLAB_WORDS = 2 ** 18;
const MAX_BYTES = 2 ** 31;

interface Bound {
  readonly major: number;
  readonly minor: number;
  readonly patch: number;
  readonly prerelease: string;
}

export class SetPacker {
  /** Full slabs stay as they are, so that growing copies nothing. */
  readonly #slabs: Uint32Array[] = [];
  #slab = new Uint32Array(0);
  #used = 0;
  #bytes = 0;

  /** Gives the set's place in bytes. */
  add({ releases, prereleases }: Record<'releases' | 'prereleases', readonly Bound[]>): number {
    const bounds = prereleases.length > 0 ? releases.concat(prereleases) : releases;
    const head = (SET_HEADER + bounds.length * BOUND_SIZE) / WORD;
    const words = bounds.reduce((sum, { prerelease }) => sum + wordsFor(prerelease), head);
    if (this.#bytes + words * WORD > MAX_BYTES)
      throw new LimitError('the compiled ranges are over the limit of 2 GiB');
    if (this.#used + words > this.#slab.length) {
      this.#slabs.push(this.#slab.subarray(0, this.#used));
      this.#slab = new Uint32Array(Math.max(words, Math.min(4 * (this.#slab.length + 16), SLAB_WORDS)));
      this.#used = 0;
    }
    const [slab, start] = [this.#slab, this.#used];
    slab[start + SET_SIZE / WORD] = words * WORD;
    slab[start + SET_RELEASES / WORD] = releases.length;
    slab[start + SET_PRERELEASES / WORD] = prereleases.length;
    let at = start + head;
    for (let index = 0; index < bounds.length; index++) {
      slab[start + (SET_HEADER + index * BOUND_SIZE + BOUND_COMPARATOR) / WORD] = (at - start) * WORD;
      at = writeComparator(slab, at, bounds[index]);
    }
    this.#used = at;
    this.#bytes += words * WORD;
    return this.#bytes - words * WORD;
  }

  /** The sets, in pieces that are to be laid end to end. */
  finish(): Uint32Array[] {
    return [...this.#slabs, this.#slab.subarray(0, this.#used)];
  }
}
