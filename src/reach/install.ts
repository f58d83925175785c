// The graph of one root's fresh install, with its overrides applied and its peers met. It is made as it is read.

import { Kind } from '../kernel/rows.js';
import { REMOVED } from '../npm/override.js';
import { type ForwardEdge, type ForwardEdges, findHighest, type Need } from './forward-edges.js';
import type { Root, RootEdge } from './projects.js';
import { type Scope, Scopes } from './scopes.js';

/** A release in one scope. Without overrides that have parents, each release has one copy. */
export interface Copy {
  readonly row: number;
  readonly place: Place;
}

/** An edge in one scope, once for all the copies there that declare it. */
export interface Link {
  readonly declared: ForwardEdge;
  /** What is asked for once the overrides have been applied. */
  readonly edge: ForwardEdge;
  readonly from: Place;
  /** The place of all its copies, unless that depends on their versions. */
  readonly to: Place | undefined;
}

export interface Demand {
  readonly link: Link;
  /** Whether the install can do without it. */
  readonly isOptional: boolean;
}

/** What the install has in one scope. */
export interface Place {
  readonly scope: Scope;
  readonly copies: Map<number, Copy>;
  /** Null for an edge that an override takes away. */
  readonly links: Map<ForwardEdge, Link | null>;
  readonly demands: Map<readonly Need[], readonly Demand[]>;
}

export class Install {
  readonly edges: ForwardEdges;
  /** Those of the root itself. */
  readonly demands: readonly Demand[];
  readonly #scopes: Scopes;
  readonly #places = new Map<Scope, Place>();
  readonly #top: Place;
  /** What the root declares, by name. */
  readonly #own: ReadonlyMap<string, ForwardEdge>;

  constructor(edges: ForwardEdges, root: Root) {
    const toNeed = ({ name, spec, kind = Kind.prod }: RootEdge): Need => ({
      edge: edges.ask(name, spec),
      kind,
    });
    const needs = root.edges.map(toNeed);
    const declared = root.isBare ? [] : [...needs, ...(root.omitted ?? []).map(toNeed)];
    this.edges = edges;
    this.#own = new Map(declared.map(({ edge }) => [edge.name, edge]));
    this.#scopes = new Scopes(root.rules);
    this.#top = this.#placeOf(this.#scopes.top);
    this.demands = this.#demand(this.#top, needs);
  }

  /** Copies that have the same dependencies often get the same array. */
  demandsOf({ row, place }: Copy): readonly Demand[] {
    const needs = this.edges.needsOf(row);
    return place.demands.get(needs) ?? this.#demand(place, needs);
  }

  /** The copy that the link installs if it takes this row. */
  copyOf(link: Link, row: number): Copy {
    const place = link.to ?? this.#enter(link.from, link.declared, row);
    return this.#copyIn(place, row);
  }

  /** The copy of a release that nothing asks for, as if it were installed by itself. */
  startAt(row: number): Copy {
    const { releases } = this.edges.graph;
    return this.#copyIn(this.#enter(this.#top, { name: releases.nameOf(row), text: '*' }, row), row);
  }

  #copyIn(place: Place, row: number): Copy {
    let copy = place.copies.get(row);
    if (copy === undefined) {
      copy = { row, place };
      place.copies.set(row, copy);
    }
    return copy;
  }

  #placeOf(scope: Scope): Place {
    const place = this.#places.get(scope) ?? {
      scope,
      copies: new Map(),
      links: new Map(),
      demands: new Map(),
    };
    this.#places.set(scope, place);
    return place;
  }

  #enter({ scope }: Place, declared: Pick<ForwardEdge, 'name' | 'text'>, row: number): Place {
    const { releases } = this.edges.graph;
    const asked = { name: declared.name, spec: declared.text };
    const parent = { name: releases.nameOf(row), version: releases.versionOf(row), asked };
    return this.#placeOf(this.#scopes.enter(scope, parent));
  }

  #demand(place: Place, needs: readonly Need[]): Demand[] {
    const demands: Demand[] = [];
    for (const { edge, kind } of needs) {
      const own = kind === Kind.peer ? this.#own.get(edge.name) : undefined;
      const link = own ? this.#linkOf(this.#top, own) : this.#linkOf(place, edge);
      if (link) demands.push({ link, isOptional: kind === Kind.optional });
    }
    place.demands.set(needs, demands);
    return demands;
  }

  #linkOf(from: Place, declared: ForwardEdge): Link | null {
    let link = from.links.get(declared);
    if (link === undefined) {
      const edge = this.#override(from, declared);
      link = edge && { declared, edge, from, to: this.#findSharedPlace(from, declared, edge) };
      from.links.set(declared, link);
    }
    return link;
  }

  #findSharedPlace(from: Place, declared: ForwardEdge, edge: ForwardEdge): Place | undefined {
    const row = findHighest(edge);
    if (row === undefined || this.#scopes.isNamed(edge.spec.alias ?? edge.name, edge.name)) return undefined;
    return this.#enter(from, declared, row);
  }

  #override({ scope }: Place, declared: ForwardEdge): ForwardEdge | null {
    const { name, text } = declared;
    if (!this.#scopes.mayOverride(name)) return declared;
    const row = findHighest(declared);
    const pick = row === undefined ? undefined : this.edges.graph.releases.versionOf(row);
    const override = this.#scopes.findOverride(scope, { name, spec: text, pick });
    if (override === undefined) return declared;
    return override.spec === REMOVED ? null : this.edges.ask(name, override.spec);
  }
}
