import { ForwardEdges } from './forward-edges.js';
import type { Graph } from './graph.js';
import { ReverseEdges } from './reverse-edges.js';

/**
 * Resolving the edges is most of a walk's work, and does not depend on the targets. So the walks of one question
 * about many advisories share it. A graph with an overlay publishes versions of its own, and cannot.
 */
export class EdgeCache {
  #reverse: ReverseEdges | undefined;
  #forward: ForwardEdges | undefined;

  reverseOf(graph: Graph): ReverseEdges {
    if (graph.targets.overlay) return new ReverseEdges(graph);
    this.#reverse ??= new ReverseEdges(graph);
    return this.#reverse;
  }

  forwardOf(graph: Graph): ForwardEdges {
    if (graph.targets.overlay) return new ForwardEdges(graph);
    this.#forward ??= new ForwardEdges(graph);
    return this.#forward;
  }
}
