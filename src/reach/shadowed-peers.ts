// npm ignores a peer dependency whose name the same manifest has in a stronger list. A registry keeps both edges.

import { Kind } from '../kernel/rows.js';
import { NPM_PRECEDENCE } from '../npm/manifest.js';
import type { Columns } from '../registry/columns.js';
import { KIND_BITS, KIND_MASK } from '../registry/layout.js';

/** For a declared name, the rows of one package that have it in a stronger list. */
type Shadows = ReadonlyMap<number, ReadonlySet<number>>;

const NO_SHADOWS: Shadows = new Map();

export class ShadowedPeers {
  readonly #columns: Columns;
  /** A mask of kinds. */
  readonly #stronger: number;
  readonly #byPackage = new Map<number, Shadows>();

  /** Only the `followed` kinds, a mask, can take a peer's place: a package's dev dependencies are never installed. */
  constructor(columns: Columns, followed: number) {
    const stronger = NPM_PRECEDENCE.slice(NPM_PRECEDENCE.indexOf(Kind.peer) + 1);
    this.#columns = columns;
    this.#stronger = followed & stronger.reduce((mask, kind) => mask | (1 << kind), 0);
  }

  /** The rows of the package for which this pair does not count as a peer dependency, if there may be any. */
  find(id: number, pair: number): ReadonlySet<number> | undefined {
    const shadows = this.#byPackage.get(id) ?? this.#read(id);
    return shadows.get(this.#columns.raw.pairNames.at(pair));
  }

  #read(id: number): Shadows {
    const { firstNeed, needRows, needShapes, needPairs, pairNames } = this.#columns.raw;
    const [first, end] = [firstNeed.at(id), firstNeed.at(id + 1)];
    const peers = new Set<number>();
    for (let need = first; need < end; need++) {
      if ((needShapes.at(need) & KIND_MASK) === Kind.peer) peers.add(pairNames.at(needPairs.at(need)));
    }
    const found = new Map<number, Set<number>>();
    for (let need = first; need < end; need++) {
      const shape = needShapes.at(need);
      if (!(this.#stronger & (1 << (shape & KIND_MASK)))) continue;
      const name = pairNames.at(needPairs.at(need));
      if (!peers.has(name)) continue;
      const rows = found.get(name) ?? new Set();
      found.set(name, rows);
      for (let row = needRows.at(need), last = row + (shape >>> KIND_BITS); row < last; row++) rows.add(row);
    }
    const shadows = found.size > 0 ? found : NO_SHADOWS;
    this.#byPackage.set(id, shadows);
    return shadows;
  }
}
