import { getOrAdd } from '../../npm/groups.js';
import type { LockNode } from '../graph.js';

/** A folder that packages are installed in. A package gets the nearest copy of a name, as Node finds it. */
export class Placement {
  readonly #parent: Placement | undefined;
  #children: Map<string, LockNode> | undefined;
  #folders: Map<string, Placement> | undefined;

  constructor(parent?: Placement) {
    this.#parent = parent;
  }

  add(name: string, node: LockNode): void {
    this.#children ??= new Map();
    this.#children.set(name, node);
  }

  /** The folder of this name inside it. `..` leads out of the project, so nothing above it counts. */
  enter(name: string): Placement {
    this.#folders ??= new Map();
    return getOrAdd(this.#folders, name, () => new Placement(name === '..' ? undefined : this));
  }

  find(name: string): LockNode | undefined {
    for (let place: Placement | undefined = this; place; place = place.#parent) {
      const node = place.#children?.get(name);
      if (node) return node;
    }
    return undefined;
  }

  /** Leads each edge of a node that is installed here to its copy. */
  link({ edges }: LockNode): void {
    for (const edge of edges) if (!edge.isShadowed) edge.to = this.find(edge.name);
  }
}

/** Placements by their paths. The project's is the empty one, and is above all that do not start with `..`. */
export class Placements {
  readonly #top = new Placement();

  at(path: string): Placement {
    return path === '' ? this.#top : path.split('/').reduce((place, name) => place.enter(name), this.#top);
  }
}
