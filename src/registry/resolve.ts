// Resolves edges that are given as strings.

import { rangeText } from '../kernel/semver-objects.js';
import { toSpec } from '../npm/spec.js';
import { Range, type RangeLike } from '../range/range.js';
import { Pairs } from './build/pairs.js';
import type { Columns } from './columns.js';
import { FAILURES, type Resolution } from './pick.js';
import type { Picker } from './picker.js';

export interface Edge {
  readonly name: string;
  readonly range: RangeLike;
}

/** What is known of one declared name. */
interface Target {
  readonly name: string | undefined;
  /** What `Picker#find` gave. */
  readonly id: number;
  // One version of a package mostly has the edges of the last, so these spare most look-ups.
  lastRange: string | Range | undefined;
  /** -1 until there is one. */
  lastPair: number;
  /** The one that came after this one last time. */
  next: Target | undefined;
}

/** All is forgotten after this many edges, which bounds the memory. */
const STRETCH = 2 ** 21;

/** `answer` is what a pick gave. */
export function makeResolution(columns: Columns, answer: number, alias: string | undefined): Resolution {
  const resolution: Resolution =
    answer < 0
      ? { resolved: null, status: FAILURES[-1 - answer] }
      : { resolved: columns.versionOf(answer), status: 'resolved' };
  return Object.freeze(alias === undefined ? resolution : { ...resolution, name: alias });
}

/** A compiled range stays as it is. */
export const toSpecKey = (range: RangeLike): string | Range =>
  typeof range === 'string' || range instanceof Range ? range : rangeText(range);

/** Numbers the distinct pairs of package and range, and then answers each once. */
class Resolver {
  readonly #picker: Picker;
  readonly #targets = new Map<string | undefined, Target>();
  readonly #rangeIds = new Map<string | Range, number>();
  readonly #pairs = new Pairs();
  /** A range's pairs are a chain: its last one, the one before that, and so on back to -1. */
  readonly #lastPairs: number[] = [];
  readonly #earlierPairs: number[] = [];

  constructor(picker: Picker) {
    this.#picker = picker;
  }

  targetOf(name: string | undefined): Target {
    let target = this.#targets.get(name);
    if (target === undefined) {
      target = { name, id: this.#picker.find(name), lastRange: undefined, lastPair: -1, next: undefined };
      this.#targets.set(name, target);
    }
    return target;
  }

  pairOf(id: number, range: string | Range): number {
    let rangeId = this.#rangeIds.get(range);
    if (rangeId === undefined) {
      rangeId = this.#lastPairs.push(-1) - 1;
      this.#rangeIds.set(range, rangeId);
    }
    // What a range comes to does not depend on which package it is that is missing.
    const pair = this.#pairs.intern(id + FAILURES.length, rangeId);
    if (pair === this.#earlierPairs.length) {
      this.#earlierPairs.push(this.#lastPairs[rangeId]);
      this.#lastPairs[rangeId] = pair;
    }
    return pair;
  }

  /** The resolution of each pair. It goes a range at a time, so that no parsed range has to be kept. */
  answerAll(): Resolution[] {
    const { columns } = this.#picker;
    const { keys, count } = this.#pairs;
    const answers = new Array<Resolution>(count);
    // By rank, or for a failure by its code.
    const made = new Map<number, Resolution>();
    for (const [range, rangeId] of this.#rangeIds) {
      const spec = toSpec(range);
      for (let pair = this.#lastPairs[rangeId]; pair >= 0; pair = this.#earlierPairs[pair]) {
        const row = this.#picker.resolve(keys[2 * pair] - FAILURES.length, spec);
        const key = row < 0 ? row : columns.raw.rowRanks.at(row);
        const known = spec.alias === undefined ? made.get(key) : undefined;
        answers[pair] = known ?? makeResolution(columns, row, spec.alias);
        if (known === undefined && spec.alias === undefined) made.set(key, answers[pair]);
      }
    }
    return answers;
  }
}

/** Numbers first and objects after, since a long array of new objects slows every garbage collection. */
function numberEdges(resolver: Resolver, edges: readonly Edge[], first: number): Int32Array {
  const pairs = new Int32Array(Math.min(STRETCH, edges.length - first));
  let last = resolver.targetOf(undefined);
  for (let index = 0; index < pairs.length; index++) {
    const { name, range: given } = edges[first + index];
    let target = last.next;
    if (target === undefined || target.name !== name) target = last.next = resolver.targetOf(name);
    const range = toSpecKey(given);
    if (target.lastRange !== range || target.lastPair < 0) {
      target.lastPair = resolver.pairOf(target.id, range);
      target.lastRange = range;
    }
    pairs[index] = target.lastPair;
    last = target;
  }
  return pairs;
}

export function resolveEach(picker: Picker, edges: readonly Edge[]): Resolution[] {
  const all = new Array<Resolution>(edges.length);
  for (let first = 0; first < edges.length; first += STRETCH) {
    const resolver = new Resolver(picker);
    const pairs = numberEdges(resolver, edges, first);
    const answers = resolver.answerAll();
    for (let index = 0; index < pairs.length; index++) all[first + index] = answers[pairs[index]];
  }
  return all;
}
