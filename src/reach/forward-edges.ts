// The registry's edges, forwards. Trees have much in common, so all that is worked out here is kept.

import { readSpec, type Spec } from '../npm/spec.js';
import { EdgeWalker } from '../registry/edge-walker.js';
import { RowFlag } from '../registry/layout.js';
import type { Graph } from './graph.js';

/**
 * An edge takes `rows[start]` up to `rows[end]`, each from its own time up to `until`. Under the pick `any`,
 * thousands of ranges may each admit thousands of versions, so the edges on one package share `rows`.
 */
export interface Stretch {
  readonly rows: ArrayLike<number>;
  readonly start: number;
  readonly end: number;
  readonly until: number;
}

/** One way to ask for a package, once for all the releases that ask in that way. */
export interface ForwardEdge {
  /** As it is declared, which for an alias is not the package's name. */
  readonly name: string;
  readonly text: string;
  readonly spec: Spec;
  /** The package, or -1 if the edge leads out of the data. */
  readonly id: number;
  /** From the highest version down. It is empty if no version matches. */
  readonly stretches: readonly Stretch[];
}

export const findHighest = ({ stretches: [first] }: ForwardEdge): number | undefined =>
  first?.rows[first.end - 1];

export interface Need {
  readonly edge: ForwardEdge;
  /** One of `Kind`. */
  readonly kind: number;
}

/** The dependencies of some neighbouring rows. They are resolved when a walk first comes to one of the rows. */
interface Entry {
  /** A pair and a kind for each. */
  readonly codes: readonly number[];
  needs?: Need[];
}

const NO_NEEDS: readonly Need[] = [];

export class ForwardEdges {
  readonly graph: Graph;
  readonly #walker: EdgeWalker;
  /** For each package that a walk has come to, the entry of each of its rows. */
  readonly #packages = new Map<number, Entry[]>();
  readonly #byPair = new Map<number, ForwardEdge>();
  readonly #byText = new Map<string, ForwardEdge>();
  #underAny: ForwardEdges | undefined;

  constructor(graph: Graph) {
    this.graph = graph;
    this.#walker = new EdgeWalker(graph.columns, { kinds: graph.question.kinds });
  }

  #readPackage(id: number): Entry[] {
    const { graph } = this;
    const [start, end] = graph.releases.rowsOf(id);
    const entries = new Array<Entry>(end - start);
    for (const walker = this.#walker.beginPackage(id); walker.next(); ) {
      const codes: number[] = [];
      walker.visit(walker.first, (row, pair, kind) => {
        if (graph.followsEdge(row, pair, kind)) codes.push(pair, kind);
      });
      entries.fill({ codes }, walker.first - start, walker.end - start);
    }
    this.#packages.set(id, entries);
    return entries;
  }

  /** The dependencies that an install of the row follows. Neighbours that have the same ones get the same array. */
  needsOf(row: number): readonly Need[] {
    const { releases, columns } = this.graph;
    if (row >= columns.rowCount) return NO_NEEDS;
    const id = releases.packageOf(row);
    const entries = this.#packages.get(id) ?? this.#readPackage(id);
    const entry = entries[row - columns.firstRow(id)];
    if (entry === undefined) return NO_NEEDS;
    if (entry.needs === undefined) {
      entry.needs = [];
      for (let at = 0; at < entry.codes.length; at += 2)
        entry.needs.push({ edge: this.#edgeOf(entry.codes[at]), kind: entry.codes[at + 1] });
    }
    return entry.needs;
  }

  #edgeOf(pair: number): ForwardEdge {
    const { columns } = this.graph;
    let edge = this.#byPair.get(pair);
    if (edge === undefined) {
      edge = this.#resolve(columns.declaredNameOf(pair), columns.specTextOf(pair), columns.specOf(pair));
      this.#byPair.set(pair, edge);
    }
    return edge;
  }

  /** An edge that a project or an override states. */
  ask(name: string, text: string): ForwardEdge {
    const key = JSON.stringify([name, text]);
    const edge = this.#byText.get(key) ?? this.#resolve(name, text, readSpec(text));
    this.#byText.set(key, edge);
    return edge;
  }

  #resolve(name: string, text: string, spec: Spec): ForwardEdge {
    const { graph } = this;
    const id = spec.kind === 'range' || spec.kind === 'tag' ? graph.releases.find(spec.alias ?? name) : -1;
    const stretches: Stretch[] = [];
    if (!graph.isKnown(id)) return { name, text, spec, id: -1, stretches };
    const row = (each: number, until: number): void => {
      stretches.push({ rows: [each], start: 0, end: 1, until });
    };
    const stretch = ({ rows }: { rows: Uint32Array }, start: number, end: number, until: number): number => {
      stretches.push({ rows, start, end, until });
      return until;
    };
    const isAny = graph.question.pick === 'any';
    const timeline = graph.openTimeline(id, isAny);
    timeline.take(timeline.rankSpec(spec), isAny ? { row, stretch } : { row });
    return { name, text, spec, id, stretches };
  }

  /** What the edge takes at one moment, and then what it would take if that did not exist. In a stretch, the last row is the best. */
  *listOptions(edge: ForwardEdge): Generator<Stretch, void> {
    yield* edge.stretches;
    const picked = findHighest(edge);
    if (picked !== undefined) yield* this.#listFallbacks(edge, picked);
  }

  #listFallbacks({ id, spec }: ForwardEdge, picked: number): readonly Stretch[] {
    const { columns, question } = this.graph;
    if (spec.kind === 'tag') {
      if (spec.text !== 'latest') return [];
      // `latest` moves down to the highest release that is left, as it does in a mirror. Any other tag is gone.
      const below = this.#listAdmitted(id, `<=${columns.versionOf(picked)}`);
      return below.filter(({ rows, start }) => !(columns.flagsOf(rows[start]) & RowFlag.prerelease));
    }
    if (spec.kind !== 'range' || question.pick === 'any' || (question.pick === 'npm' && spec.exact))
      return [];
    const admitted = this.#listAdmitted(id, spec.text);
    if (question.pick === 'highest') return admitted;
    const rows = admitted
      .toReversed()
      .flatMap(({ rows, start, end }) => Array.from({ length: end - start }, (_, at) => rows[start + at]));
    const deprecation = (row: number): number => columns.flagsOf(row) & RowFlag.deprecated;
    rows.sort(question.pick === 'lowest' ? (a, b) => b - a : (a, b) => deprecation(b) - deprecation(a));
    return [{ rows, start: 0, end: rows.length, until: Infinity }];
  }

  #listAdmitted(id: number, range: string): readonly Stretch[] {
    this.#underAny ??= new ForwardEdges(this.graph.under('any'));
    return this.#underAny.ask(this.graph.releases.packageNameOf(id), range).stretches;
  }
}
