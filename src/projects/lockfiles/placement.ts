import type { LockNode } from '../graph.js';

/** A folder that packages are installed in. A package gets the nearest copy of a name, as Node finds it. */
export class Placement {
  readonly #parent: Placement | undefined;
  #children: Map<string, LockNode> | undefined;

  constructor(parent?: Placement) {
    this.#parent = parent;
  }

  add(name: string, node: LockNode): void {
    this.#children ??= new Map();
    this.#children.set(name, node);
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
  readonly #byPath = new Map([['', new Placement()]]);

  at(path: string): Placement {
    const known = this.#byPath.get(path);
    if (known) return known;
    const isOutermost = path === '..' || path.endsWith('/..');
    const placement = new Placement(
      isOutermost ? undefined : this.at(path.slice(0, Math.max(path.lastIndexOf('/'), 0))),
    );
    this.#byPath.set(path, placement);
    return placement;
  }
}
