// A project's graph as rows, for the commands that take dumps.

import type { PartRows } from '../dumps/format.js';
import { deriveWants, type Request } from '../dumps/request.js';
import { Kind, type Rows, RowType, Trait } from '../kernel/rows.js';
import { textsOf } from '../kernel/text.js';
import { counted, Unreadable } from '../source/errors.js';
import type { Gap } from '../source/unread.js';
import { describeUnseenBundles } from './bundles.js';
import { type LockEdge, type LockNode, visitReleases } from './graph.js';
import type { Project } from './read.js';

class RowList {
  readonly #texts: string[] = [];
  readonly #ids: Record<'name' | 'version' | 'dependency' | 'spec', number[]> = {
    name: [],
    version: [],
    dependency: [],
    spec: [],
  };
  readonly #types: number[] = [];
  readonly #kinds: number[] = [];
  readonly #traits: number[] = [];

  text(text: string | undefined): number {
    return text === undefined ? -1 : this.#texts.push(text) - 1;
  }

  add(type: number, name: number, version: number): void {
    this.#types.push(type);
    this.#ids.name.push(name);
    this.#ids.version.push(version);
  }

  /** Once any row is given these, each must be. */
  describe(traits: number, kind = 0, dependency = -1, spec = -1): void {
    this.#traits.push(traits);
    this.#kinds.push(kind);
    this.#ids.dependency.push(dependency);
    this.#ids.spec.push(spec);
  }

  finish(): Rows {
    const texts = textsOf(this.#texts);
    const columns = Object.entries(this.#ids).filter(([, ids]) => ids.length > 0);
    const fields = Object.fromEntries(
      columns.map(([field, ids]) => [field, { texts, ids: new Int32Array(ids) }]),
    );
    const count = this.#types.length;
    if (this.#traits.length === 0) return { count, fields };
    return {
      count,
      fields: { ...fields, fault: fields.version },
      types: new Uint8Array(this.#types),
      kinds: new Uint8Array(this.#kinds),
      traits: new Uint8Array(this.#traits),
    };
  }
}

/** A spec that asks for exactly what is locked. */
function pin({ name, to }: LockEdge): string | undefined {
  return to && to.name !== name ? `npm:${to.name}@${to.version}` : to?.version;
}

function describeUnknownRanges(count: number, isPinned: boolean): Gap {
  const outcome = isPinned ? 'each was taken to ask for just the locked version' : 'they were left out';
  return {
    reason: `for ${counted(count, 'edge')} it records the version that was picked, and not the range that was declared; ${outcome}`,
  };
}

export function makeRows(project: Project, request: Request): PartRows {
  const { graph, others } = project;
  const gaps = [...project.gaps, ...describeUnseenBundles(graph.nodes)];
  const wants = deriveWants(request);
  if (request.subject === 'edges' && graph.records === 'nothing')
    throw new Unreadable('this records the versions that were picked, and no edges or ranges');
  const list = new RowList();
  const isPinned = request.unknownRanges === 'pinned';
  let unknown = 0;

  function addEdges(node: LockNode, name: number, version: number): void {
    for (const edge of node.edges) {
      const { kind = Kind.prod, to } = edge;
      const isUnknown = edge.spec === undefined;
      if (isUnknown && to && !to.isLocal && wants.kinds & (1 << kind)) unknown++;
      const spec = isUnknown && isPinned ? pin(edge) : edge.spec;
      if (spec === undefined) continue;
      list.add(RowType.edge, name, version);
      list.describe(edge.hasOddSpec ? Trait.oddSpec : 0, kind, list.text(edge.name), list.text(spec));
    }
    if (!node.hasBrokenList) return;
    list.add(RowType.badEdges, name, version);
    list.describe(0);
  }

  visitReleases(
    graph,
    (release, node) => {
      const name = list.text(release.name);
      const version = list.text(release.version);
      list.add(RowType.version, name, version);
      if (!wants.edges) return;
      list.describe(graph.records === 'ranges' ? Trait.hasEdges : 0);
      addEdges(node, name, version);
    },
    wants.edges
      ? (node) => addEdges(node, list.text(node.name || node.path || '.'), list.text(node.version))
      : undefined,
  );
  const isTold = unknown > 0 && request.unknownRanges !== 'ignored';
  return {
    ...list.finish(),
    others,
    gaps: isTold ? [...gaps, describeUnknownRanges(unknown, isPinned)] : gaps,
  };
}
