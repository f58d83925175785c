import { ForwardEdges } from './forward-edges.js';
import type { Graph } from './graph.js';
import { MarkPool } from './marks.js';
import { ReverseEdges } from './reverse-edges.js';

/**
 * Resolving the edges is most of a walk's work, and does not depend on the targets. So the walks of one question
 * about many advisories share it. A graph with an overlay publishes versions of its own, and cannot.
 */
export class EdgeCache {
  /** An answer that is made with these is good until the next one is made. */
  readonly marks = new MarkPool();
  #reverse: ReverseEdges | undefined;
  #forward: ForwardEdges | undefined;

  reverseOf(graph: Graph): ReverseEdges {
    if (graph.targets.overlay) return new ReverseEdges(graph, this.marks);
    this.#reverse ??= new ReverseEdges(graph, new MarkPool());
    return this.#reverse;
  }

  forwardOf(graph: Graph): ForwardEdges {
    if (graph.targets.overlay) return new ForwardEdges(graph);
    this.#forward ??= new ForwardEdges(graph);
    return this.#forward;
  }
}
