// A project's graph as it would be after some moves. Moves can be added and taken back in any order.
//
// Package managers differ in when they reuse a locked version and when they take the newest. So an edge leads to
// every release that any of them might give it, and a release counts as gone only if no such edge leads to it.

import { Kind } from '../../kernel/rows.js';
import { MANAGERS } from '../../managers/all.js';
import type { Editor } from '../../managers/commands.js';
import type { PackageManager } from '../../managers/manager.js';
import { hasVersion } from '../../managers/overrides.js';
import { addToGroup } from '../../npm/groups.js';
import type { Override, ParentChain } from '../../npm/override.js';
import { unwrapSpec } from '../../projects/address.js';
import { comparePoints, LOWEST } from '../../range/order.js';
import { readPoint } from '../../range/version.js';
import type { Known } from '../fixes.js';
import type { Outline, OutlineEdge } from './outline.js';
import { addOverrides, type Edge, type Fault, isSameDeclaration, type Move, type Release } from './parts.js';
import type { Supply } from './supply.js';

export class Draft {
  /** The releases that an advisory covers and that were not locked, as they are met. The search adds to them. */
  readonly barred = new Set<Release>();
  readonly faulty = new Set<Edge>();
  /** How many edges have been resolved or followed, as a measure of the time spent. */
  work = 0;
  readonly #manager: PackageManager;
  readonly #editor: Editor;
  readonly #supply: Supply;
  readonly #releases = new Map<string, Release[]>();
  readonly #roots: Release[] = [];
  /** Under its declared name and its package's. Those of the project come first, since peers follow them. */
  #edges = new Map<string, Edge[]>();
  /** Those of the project and its workspaces, by their declared names. Peers are not among them. */
  readonly #own = new Map<string, Edge[]>();
  readonly #moves = new Map<string, Move[]>();
  /** By the name of their target. */
  readonly #overrides = new Map<string, readonly Override[]>();
  /** The new releases whose edges have yet to be made. */
  readonly #unread: Release[] = [];

  constructor({ manager, nodes, overrides }: Outline, editor: Editor, supply: Supply) {
    this.#manager = MANAGERS[manager];
    this.#editor = editor;
    this.#supply = supply;
    for (const each of overrides)
      this.#overrides.set(each.target.name, [...(this.#overrides.get(each.target.name) ?? []), each]);
    const releases = nodes.map(({ name, version = '', path = '', isRoot, isLocal, hasUnknownAsker }) => {
      const release =
        (isLocal ? undefined : this.find(name, version)) ??
        this.#addRelease(name, version, isLocal, isRoot ? path : undefined);
      release.isLocked = true;
      release.isAdrift ||= hasUnknownAsker;
      return release;
    });
    for (const isRoot of [true, false]) {
      for (const [place, node] of nodes.entries())
        if (node.isRoot === isRoot)
          for (const edge of node.edges) this.#addEdge(releases[place], edge, [releases[edge.to]]);
    }
    const reached = this.#findLive();
    for (const release of releases) release.isAdrift ||= !reached.has(release);
  }

  find(name: string, version: string): Release | undefined {
    return this.#releases.get(name)?.find(({ text }) => text === version);
  }

  #addRelease(name: string, text: string, isLocal = false, root?: string): Release {
    const point = readPoint(text);
    const release: Release = {
      name,
      text,
      point: point ?? LOWEST,
      root,
      isLocal,
      isCovered: !isLocal && point !== undefined && this.#supply.records.covers(name, point),
      edges: [],
      askers: new Set(),
      isLocked: false,
      isAdrift: false,
      isForeseen: true,
    };
    if (root !== undefined) this.#roots.push(release);
    if (!isLocal) addToGroup(this.#releases, name, release);
    return release;
  }

  #addEdge(from: Release, fields: Omit<OutlineEdge, 'to'>, locked: readonly Release[]): Edge {
    const { name, spec, isPeer, isFixed, chains, declaration } = fields;
    const real = locked[0]?.name ?? this.#supply.readSpec(spec ?? '').alias ?? name;
    const edge = {
      from,
      name,
      real,
      spec,
      isPeer,
      isFixed,
      chains,
      declaration,
      locked,
      to: locked,
      fault: undefined,
    };
    from.edges.push(edge);
    for (const release of locked) release.askers.add(edge);
    if (from.root !== undefined && !isPeer) addToGroup(this.#own, name, edge);
    this.#index(edge);
    return edge;
  }

  #index(edge: Edge): void {
    addToGroup(this.#edges, edge.name, edge);
    if (edge.real !== edge.name) addToGroup(this.#edges, edge.real, edge);
  }

  #obtain(name: string, { text }: Known): Release {
    let release = this.find(name, text);
    if (release === undefined) {
      release = this.#addRelease(name, text);
      if (release.isCovered) this.barred.add(release);
      else this.#unread.push(release);
    }
    return release;
  }

  #readEdges(release: Release): void {
    const needs = this.#supply.needsOf(release.name, release.text);
    const earlier = this.#listLocked(release.name).flatMap(({ edges }) => edges);
    release.isForeseen = needs !== undefined;
    if (needs === undefined)
      for (const edge of earlier) this.#addEdge(release, { ...edge, isFixed: true }, edge.locked);
    for (const { name, spec, kind } of needs ?? []) {
      const isPeer = kind === Kind.peer;
      if (isPeer && !this.#editor.installsPeers) continue;
      // The release takes the place of a locked one, under the same parents.
      const chains = (earlier.find((edge) => edge.name === name)?.chains ?? []).map((chain) =>
        chain.with(-1, { ...chain[chain.length - 1], version: release.text }),
      );
      this.#update(
        this.#addEdge(release, { name, spec, isPeer, isFixed: false, chains, declaration: undefined }, []),
      );
    }
  }

  #listLocked(name: string): Release[] {
    return this.#releases.get(name)?.filter(({ isLocked }) => isLocked) ?? [];
  }

  /** The edges that ask for this package, or under this name. */
  listEdges(name: string): readonly Edge[] {
    return this.#edges.get(name) ?? [];
  }

  /** As it was declared before the moves. */
  specOf(edge: Edge): string | undefined {
    edge.spec ??= this.#supply.findSpec(edge.from.name, edge.from.text, edge.name);
    return edge.spec;
  }

  /** The override that decides the edge, once these moves are made. */
  findOverride(edge: Edge, moves: readonly Move[] = [], spec = this.specOf(edge)): Override | undefined {
    const overrides = addOverrides(this.#overrides.get(edge.name) ?? [], moves);
    if (overrides.length === 0) return undefined;
    const { name, text: version, root } = edge.from;
    const project = { name: '', version: undefined, hasWorkspaces: this.#roots.length > 1 };
    const chain: ParentChain =
      root === '' ? [project] : [project, { name, version, isWorkspace: root !== undefined }];
    return (edge.chains.length > 0 ? edge.chains : [chain])
      .map((each) => this.#manager.findOverride(overrides, each, { name: edge.name, spec }))
      .find(Boolean);
  }

  isRefreshed(name: string): boolean {
    const { refreshesOverridden } = this.#editor;
    return this.movesOn(name).some(
      ({ kind }) => kind === 'refresh' || (kind === 'override' && refreshesOverridden),
    );
  }

  #isSureToMove({ real, from, isPeer }: Edge): boolean {
    const isOwn = from.root !== undefined;
    return this.#editor.refreshes?.({ isOwn, isPeer, isDirectToo: this.isDirect(real) }) ?? true;
  }

  isDirect(name: string): boolean {
    return this.listEdges(name)[0]?.from.root !== undefined;
  }

  /** A peer is met by the project's own copy, if it has one. */
  #followOwn(edge: Edge, spec: string | undefined): [readonly Release[], Fault?] | undefined {
    const { locked } = edge;
    const own = this.#own.get(edge.name) ?? [];
    const providers =
      locked.length === 0 ? own : own.filter((each) => each.locked.some((to) => locked.includes(to)));
    if (providers.length === 0) return undefined;
    const copies = [...new Set(providers.flatMap(({ to }) => to))];
    const fits = (copy: Release): boolean => copy.isLocal || this.#supply.admits(spec, copy);
    if (locked.length === 0) return copies.some(fits) ? [copies.filter(fits)] : [[], 'conflict'];
    return copies.every((copy) => fits(copy) || (locked.includes(copy) && !locked.some(fits)))
      ? [copies]
      : [copies, 'conflict'];
  }

  #resolve(edge: Edge): [to: readonly Release[], fault?: Fault | undefined] {
    const { locked, from } = edge;
    if (edge.isFixed) return [locked];
    const supply = this.#supply;
    const moves = (this.#moves.get(edge.real) ?? []).filter((move) => move.edge.name === edge.name);
    const upgrade = moves.findLast(
      (move) => move.kind === 'upgrade' && isSameDeclaration(move.edge.declaration, edge.declaration),
    );
    const declared = upgrade?.kind === 'upgrade' ? upgrade.spec : this.specOf(edge);
    const override = this.findOverride(edge, moves, declared);
    const overriding = moves.find((move) => move.kind === 'override' && move.override === override);
    const text = override ? unwrapSpec(override.spec) : declared;
    const met = edge.isPeer ? this.#followOwn(edge, text) : undefined;
    if (met) return met;

    const isRefreshed = this.isRefreshed(edge.real);
    const isChanged = locked.length === 0 || override !== this.findOverride(edge) || (upgrade && !override);
    if (!isRefreshed && !isChanged) return [locked];
    if (text === '-') return [[]];
    const name = supply.readSpec(text ?? '').alias ?? (override ? edge.name : edge.real);
    const picks =
      text === undefined ? [] : supply.pick(name, text, locked).map((known) => this.#obtain(name, known));
    const isSpared = (release: Release): boolean =>
      this.#manager.keepsUnselected === true &&
      !hasVersion(override?.target.range, release.text) &&
      supply.admits(declared, release);
    const isSure = this.#isSureToMove(edge);
    // A peer that no refresh moves stays even when a new release asks for another range.
    const isStuck = edge.isPeer && !isSure;
    const reusable = isRefreshed && isSure ? [] : this.#listLocked(name);
    const reused = reusable.filter((each) => supply.admits(text, each) || isSpared(each) || isStuck);
    const to = [...new Set([...picks, ...reused])];
    // npm refuses an override of a direct dependency, and in the others it would make the manifest untrue.
    const isOutside =
      overriding && !overriding.isBreaking && !to.every((each) => supply.admits(declared, each));
    if (isOutside || (overriding && from.root !== undefined)) return [to, 'conflict'];
    if (picks.length === 0) return [[...new Set([...to, ...locked])], 'unknown'];
    const isLowered =
      locked.length > 0 &&
      picks.some((pick) => locked.every((old) => comparePoints(pick.point, old.point) < 0));
    // Only a move that was made to leave this very version may lower it. npm's refresh never does.
    const isMeant = (overriding ?? upgrade)?.edge.locked.some((old) => locked.includes(old));
    return [to, isLowered && !isMeant ? 'lowered' : undefined];
  }

  #update(edge: Edge): void {
    this.work++;
    for (const release of edge.to) release.askers.delete(edge);
    [edge.to, edge.fault] = this.#resolve(edge);
    for (const release of edge.to) release.askers.add(edge);
    if (edge.fault) this.faulty.add(edge);
    else this.faulty.delete(edge);
  }

  /** Replaces all the moves on one package. */
  setMoves(name: string, moves: Move[]): void {
    this.#moves.set(name, moves);
    for (const edge of this.listEdges(name)) this.#update(edge);
    for (let release = this.#unread.pop(); release; release = this.#unread.pop()) this.#readEdges(release);
  }

  movesOn(name: string): readonly Move[] {
    return this.#moves.get(name) ?? [];
  }

  /** Whether the project may install it. The search goes upwards, and ends at the first way to the project. */
  isLive(release: Release): boolean {
    const seen = new Set([release]);
    for (let open = [release], next = open.pop(); next; next = open.pop()) {
      if (next.root !== undefined || next.isAdrift) return true;
      for (const { from } of next.askers) if (seen.size < seen.add(from).size) open.push(from);
      this.work += next.askers.size;
    }
    return false;
  }

  #findLive(): Set<Release> {
    const live = new Set([
      ...this.#roots,
      ...[...this.#releases.values()].flat().filter(({ isAdrift }) => isAdrift),
    ]);
    // A Set's iterator also comes to what is added on the way.
    for (const { edges } of live) for (const { to } of edges) for (const release of to) live.add(release);
    return live;
  }

  /** Takes the moves as made: what they lead to is now locked. Gives the releases that are new. */
  settle(): Release[] {
    const live = this.#findLive();
    const added = [...live].filter(({ isLocked }) => !isLocked);
    for (const [name, releases] of this.#releases)
      this.#releases.set(
        name,
        releases.filter((each) => live.has(each)),
      );
    for (const release of added) release.isLocked = true;
    for (const release of live) release.askers.clear();
    const edges = [...live].flatMap((release) => release.edges);
    for (const edge of edges) {
      // A package manager may have preferred a version that stays to the newest.
      const text =
        edge.to !== edge.locked && (this.findOverride(edge, this.movesOn(edge.real))?.spec ?? edge.spec);
      const shared = text
        ? this.#listLocked(edge.real).filter(
            (each) => !added.includes(each) && this.#supply.admits(text, each),
          )
        : [];
      edge.locked = edge.to =
        shared.length > 0 && edge.from.root === undefined ? [...new Set([...edge.to, ...shared])] : edge.to;
      for (const release of edge.to) release.askers.add(edge);
    }
    this.#edges = new Map();
    for (const edge of edges) this.#index(edge);
    for (const move of [...this.#moves.values()].flat()) {
      const { name, declaration } = move.edge;
      this.#overrides.set(name, addOverrides(this.#overrides.get(name) ?? [], [move]));
      if (move.kind === 'upgrade')
        for (const edge of this.#own.get(name) ?? [])
          if (isSameDeclaration(edge.declaration, declaration)) edge.spec = move.spec;
    }
    for (const each of [this.#moves, this.barred, this.faulty]) each.clear();
    return added;
  }
}
