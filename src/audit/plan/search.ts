// Finds moves that take a release out of a draft, and bring in none that is barred.
//
// An edge is bad if the project may install it and it has a fault or leads to a barred release. To remove a release,
// the search bars it and mends each bad edge: by a move on that edge, or else by removing the release that has the edge.
// A move may make other edges bad, and it is kept only if those can be mended too.

import type { Draft } from './draft.js';
import { type Proposer, Size } from './moves.js';
import type { Edge, Fault, Move, Release } from './parts.js';

/** How many edges may be resolved or followed to remove one release, and to remove all those of a lockfile. */
const MAX_WORK_EACH = 200_000;
const MAX_WORK = 10_000_000;
/** How many times over a move may be mended by further moves. */
const MAX_REPAIRS = 3;
/** How many packages above a release the search climbs. */
const MAX_HEIGHT = 64;

/** What stood in the way of a move: a covered release that it would bring in, or an edge that it would break. */
export type Obstacle = { readonly release: Release } | { readonly edge: Edge; readonly fault: Fault };

export class Search {
  /** In the order in which they were made. */
  readonly moves: Move[] = [];
  readonly obstacles = new Map<Release, Obstacle>();
  isCutShort = false;
  readonly #draft: Draft;
  readonly #proposer: Proposer;
  readonly #largest: number;
  /** The bad edges that an outer call has yet to mend, and those that a move is being tried on. */
  readonly #waiting = new Set<Edge>();
  readonly #moving = new Set<Edge>();
  #goal: Release | undefined;
  #mayLower = false;
  #limit = 0;

  /** `largest` is one of `Size`. */
  constructor(draft: Draft, proposer: Proposer, largest: number) {
    this.#draft = draft;
    this.#proposer = proposer;
    this.#largest = largest;
  }

  #isBad({ from, to, fault }: Edge): boolean {
    const { barred } = this.#draft;
    return (
      (fault !== undefined || to.some((each) => barred.has(each))) &&
      !barred.has(from) &&
      this.#draft.isLive(from)
    );
  }

  #listNewlyBad(): Edge[] {
    const suspects = new Set(this.#draft.faulty);
    for (const { askers } of this.#draft.barred) for (const edge of askers) suspects.add(edge);
    this.#draft.work += this.#draft.barred.size / 16;
    return [...suspects].filter((edge) => !this.#waiting.has(edge) && this.#isBad(edge));
  }

  #add(move: Move): void {
    this.moves.push(move);
    this.#draft.setMoves(move.edge.real, [...this.#draft.movesOn(move.edge.real), move]);
  }

  #takeBackTo(count: number): void {
    for (const { edge } of this.moves.splice(count).reverse())
      this.#draft.setMoves(edge.real, this.#draft.movesOn(edge.real).slice(0, -1));
  }

  /** Mends all the edges, each by the smallest moves from `least` up to `most`. If it fails, it has changed nothing. */
  #mendAll(edges: Iterable<Edge>, least: number, most: number, height: number): boolean {
    const count = this.moves.length;
    // The project's own edges come first, since peers follow them and an override must not reach them.
    const sorted = [...edges].sort(
      (a, b) => Number(a.from.root === undefined) - Number(b.from.root === undefined),
    );
    const added = new Set(sorted.filter((edge) => !this.#waiting.has(edge)));
    for (const edge of added) this.#waiting.add(edge);
    const isMended = sorted.every((edge) => {
      let size = least;
      while (size <= most && this.#isBad(edge) && !this.#mend(edge, size, height)) size++;
      if (added.has(edge)) this.#waiting.delete(edge);
      return size <= most;
    });
    for (const edge of added) this.#waiting.delete(edge);
    if (!isMended) this.#takeBackTo(count);
    return isMended;
  }

  #mend(edge: Edge, size: number, height: number): boolean {
    if (this.#moving.has(edge) || this.#moving.size > MAX_REPAIRS) return false;
    const { barred } = this.#draft;
    // An override that names a new version would leave the locked one where it is.
    const targets = edge.to.filter((each) => barred.has(each));
    const unwanted = targets.find(({ isLocked }) => isLocked) ?? targets[0];
    for (const move of this.#proposer.propose(edge, unwanted, size, this.#mayLower)) {
      if (this.#isOverBound(height)) return false;
      if (this.#try(move, size)) return true;
    }
    const holder = edge.from;
    if (holder.isLocal || holder.isAdrift || this.#isOverBound(height)) return false;
    barred.add(holder);
    const isGone = this.#mendAll(holder.askers, size, size, height + 1);
    barred.delete(holder);
    return isGone;
  }

  #isOverBound(height: number): boolean {
    const isOver = this.#draft.work > this.#limit || height > MAX_HEIGHT;
    this.isCutShort ||= isOver;
    return isOver;
  }

  #try(move: Move, size: number): boolean {
    const { edge } = move;
    const count = this.moves.length;
    this.#add(move);
    this.#moving.add(edge);
    const broken = this.#isBad(edge) ? undefined : this.#listNewlyBad();
    for (const each of broken ?? [edge]) this.#noteObstacle(each);
    // A version that needs an override outside some range is no way out: that override could be made at once.
    const most = Math.min(size, Size.breakingUpgrade);
    const works = broken !== undefined && this.#mendAll(broken, Size.refresh, most, 0) && !this.#isBad(edge);
    this.#moving.delete(edge);
    if (!works) this.#takeBackTo(count);
    return works;
  }

  #noteObstacle(edge: Edge): void {
    const release = edge.to.find(({ isCovered, isLocked }) => isCovered && !isLocked);
    const obstacle = release ? { release } : edge.fault && { edge, fault: edge.fault };
    if (obstacle && this.#goal) this.obstacles.set(this.#goal, obstacle);
  }

  /** Adds the moves that remove the release, if it finds any. No later move brings it back. */
  remove(release: Release, mayLower: boolean): void {
    const draft = this.#draft;
    const count = this.moves.length;
    [this.#goal, this.#mayLower] = [release, mayLower];
    this.#limit = Math.min(draft.work + MAX_WORK_EACH, MAX_WORK);
    if (release.isAdrift || (draft.isLive(release) && this.#isOverBound(0))) return;
    draft.barred.add(release);
    this.#mendAll(release.askers, Size.refresh, this.#largest, 0);
    if (this.#isSound()) return;
    this.#takeBackTo(count);
    draft.barred.delete(release);
  }

  #isSound(): boolean {
    return this.#listNewlyBad().length === 0;
  }

  /** Drops each move that later ones have made needless. It tries the overrides first and the refreshes last. */
  prune(): void {
    const draft = this.#draft;
    const kinds = ['override', 'upgrade', 'refresh'];
    for (const move of this.moves.toSorted((a, b) => kinds.indexOf(a.kind) - kinds.indexOf(b.kind))) {
      const { real } = move.edge;
      const moves = [...draft.movesOn(real)];
      draft.setMoves(
        real,
        moves.filter((each) => each !== move),
      );
      if (this.#isSound()) this.moves.splice(this.moves.indexOf(move), 1);
      else draft.setMoves(real, moves);
    }
  }
}
