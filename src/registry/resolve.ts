// Resolves edges that are given as strings.

import { type RangeObject, rangeText } from '../kernel/semver-objects.js';
import { readSpec, type Spec } from '../npm/spec.js';
import { Pairs } from './build/pairs.js';
import type { Columns } from './columns.js';
import { FAILURES, type Resolution } from './pick.js';
import type { Picker } from './picker.js';

export interface Edge {
  readonly name: string;
  readonly range: string | RangeObject;
}

/** What is known of one declared name. */
interface Target {
  readonly name: string | undefined;
  /** What `Picker#find` gave. */
  readonly id: number;
  // One version of a package mostly has the edges of the last, so these spare most look-ups.
  lastRange: string | undefined;
  /** -1 until there is one. */
  lastAnswer: number;
  /** The one that came after this one last time. */
  next: Target | undefined;
}

/** All is forgotten after this many edges, which bounds the memory. */
const STRETCH = 2 ** 21;

/** `answer` is what a pick gave. */
export function resolutionOf(columns: Columns, answer: number): Resolution {
  return Object.freeze(
    answer < 0
      ? { resolved: null, status: FAILURES[-1 - answer] }
      : { resolved: columns.versionOf(answer), status: 'resolved' },
  );
}

/** Answers each distinct pair of package and range once. An answer is an index into `resolutions`. */
class Resolver {
  readonly resolutions: Resolution[];
  readonly #picker: Picker;
  readonly #targets = new Map<string | undefined, Target>();
  readonly #rangeIds = new Map<string, number>();
  readonly #specs: Spec[] = [];
  readonly #pairs = new Pairs();
  readonly #answers: number[] = [];
  readonly #byRank = new Map<number, number>();

  constructor(picker: Picker) {
    this.#picker = picker;
    this.resolutions = FAILURES.map((_, index) => resolutionOf(picker.columns, -1 - index));
  }

  targetOf(name: string | undefined): Target {
    let target = this.#targets.get(name);
    if (target === undefined) {
      target = { name, id: this.#picker.find(name), lastRange: undefined, lastAnswer: -1, next: undefined };
      this.#targets.set(name, target);
    }
    return target;
  }

  answer(id: number, range: string): number {
    let rangeId = this.#rangeIds.get(range);
    if (rangeId === undefined) {
      rangeId = this.#specs.push(readSpec(range)) - 1;
      this.#rangeIds.set(range, rangeId);
    }
    // What a range comes to does not depend on which package it is that is missing.
    const pair = this.#pairs.intern(id + FAILURES.length, rangeId);
    if (pair === this.#answers.length)
      this.#answers.push(this.#indexOf(this.#picker.resolve(id, this.#specs[rangeId])));
    return this.#answers[pair];
  }

  #indexOf(row: number): number {
    if (row < 0) return -1 - row;
    const { columns } = this.#picker;
    const rank = columns.raw.rowRanks.at(row);
    let index = this.#byRank.get(rank);
    if (index === undefined) {
      index = this.resolutions.push(resolutionOf(columns, row)) - 1;
      this.#byRank.set(rank, index);
    }
    return index;
  }
}

/** Numbers first and objects after, since a long array of new objects slows every garbage collection. */
function answersOf(resolver: Resolver, edges: readonly Edge[], first: number): Int32Array {
  const answers = new Int32Array(Math.min(STRETCH, edges.length - first));
  let last = resolver.targetOf(undefined);
  for (let index = 0; index < answers.length; index++) {
    const { name, range: given } = edges[first + index];
    let target = last.next;
    if (target === undefined || target.name !== name) target = last.next = resolver.targetOf(name);
    const range = rangeText(given);
    if (target.lastRange !== range || target.lastAnswer < 0) {
      target.lastAnswer = resolver.answer(target.id, range);
      target.lastRange = range;
    }
    answers[index] = target.lastAnswer;
    last = target;
  }
  return answers;
}

export function resolveEach(picker: Picker, edges: readonly Edge[]): Resolution[] {
  const all = new Array<Resolution>(edges.length);
  for (let first = 0; first < edges.length; first += STRETCH) {
    const resolver = new Resolver(picker);
    const answers = answersOf(resolver, edges, first);
    for (let index = 0; index < answers.length; index++)
      all[first + index] = resolver.resolutions[answers[index]];
  }
  return all;
}
