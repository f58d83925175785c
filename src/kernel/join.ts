// A set of versions for each package, in the memory of a kernel.

import { Dictionary } from './dictionary.js';
import { JOIN_NAMES, JOIN_PLACES, JOIN_SETS, JOIN_SIZE } from './generated/layout.js';
import { Region } from './kernel.js';
import type { Pointer } from './pointer.js';
import { RowKernel } from './row-kernel.js';
import type { Texts } from './rows.js';
import { MAX_VERSION_LENGTH } from './text.js';

/** A join as plain data. assembly/layout.ts says what the places and the sets are. */
export interface JoinData {
  /** Each name once. */
  readonly names: Texts;
  readonly places: Uint32Array;
  readonly sets: readonly Uint32Array[];
}

/** Whether the packages that it does not name have any version. The empty set lies first. */
export const coversOthers = ({ places }: JoinData): boolean => places[0] !== 0;

/** With more packages than this, a join no longer fits the processor's cache, and most rows have a set to search. */
const FEW_PACKAGES = 20_000;

/** About how many times as long as one range it takes. */
export const effortOf = ({ places }: JoinData): number => (places.length > FEW_PACKAGES ? 3 : 1);

function share<List extends Uint8Array | Uint32Array>(list: List): List {
  if (list.buffer instanceof SharedArrayBuffer) return list;
  const copy = new (list.constructor as new (buffer: SharedArrayBuffer) => List)(
    new SharedArrayBuffer(list.byteLength),
  );
  copy.set(list);
  return copy;
}

/** The same in shared memory, so that sending it to a thread copies nothing. */
export function shareJoin({ names, places, sets }: JoinData): JoinData {
  return {
    names: { bytes: share(names.bytes), spans: share(names.spans) },
    places: share(places),
    sets: sets.map(share),
  };
}

export class Join {
  /** @internal */
  readonly pointer: Pointer;
  /** The packages that have any version, unless those that it does not name do too. */
  readonly packages: Dictionary | undefined;
  readonly #kernel: RowKernel;
  readonly #visitors: Region[];

  /** With no kernel given, it has one of its own. */
  constructor(data: JoinData, kernel = new RowKernel()) {
    const { names, places, sets } = data;
    const dictionary = new Dictionary(kernel);
    dictionary.internAll(names);
    const placesAt = kernel.allocate(places.byteLength);
    const start = kernel.allocate(sets.reduce((sum, { byteLength }) => sum + byteLength, 0));
    this.pointer = kernel.allocate(JOIN_SIZE);
    const { words } = kernel;
    words.set(places, placesAt >>> 2);
    let end = start;
    for (const piece of sets) {
      words.set(piece, end >>> 2);
      end += piece.byteLength;
    }
    kernel.wasm.codeSets(start, end);
    words[(this.pointer + JOIN_NAMES) >>> 2] = dictionary.pointer;
    words[(this.pointer + JOIN_PLACES) >>> 2] = placesAt;
    words[(this.pointer + JOIN_SETS) >>> 2] = start;
    this.packages = coversOthers(data) ? undefined : dictionary;
    this.#kernel = kernel;
    this.#visitors = Array.from({ length: 5 }, () => new Region(kernel));
  }

  has(name: string, version: string, loose: boolean): boolean {
    const kernel = this.#kernel;
    if (version.length > MAX_VERSION_LENGTH) return false;
    const nameEnd = kernel.writeTemporary(name);
    const set = kernel.wasm.findSet(this.pointer, kernel.temporary.pointer, nameEnd);
    const end = kernel.writeTemporary(version);
    return kernel.wasm.setHasVersion(set, kernel.temporary.pointer, end, loose) === 1;
  }

  /** The bitmap of the rows that are in their package's set. It is good until the next call. */
  match(versions: Record<'keys' | 'offsets' | 'text', Uint8Array>, names: Texts): Uint8Array {
    const kernel = this.#kernel;
    const rows = versions.keys.length / 4;
    const spanBytes = new Uint8Array(names.spans.buffer, names.spans.byteOffset, names.spans.byteLength);
    const [keys, offsets, text, nameText, spans] = [
      versions.keys,
      versions.offsets,
      versions.text,
      names.bytes,
      spanBytes,
    ].map((bytes, index) => this.#visitors[index].load(bytes));
    const bits = kernel.bitsFor(rows);
    kernel.markAll(bits, rows);
    kernel.wasm.keepJoined(
      kernel.column(keys, rows, text, offsets, 4),
      nameText,
      spans,
      8,
      this.pointer,
      true,
      bits,
    );
    return kernel.bytes.subarray(bits, bits + Math.ceil(rows / 8));
  }
}
