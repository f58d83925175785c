// When a history had something, such as a version in a lockfile: which commits brought it in, and when it went.

import type { Commit } from '../../git/repository.js';

/** What came of one commit that has the thing, while none of its parents does. Times are in milliseconds. */
export interface Span {
  /** The commit's place in the list. */
  readonly start: number;
  /** The time of the earliest descendant that lacks it, or infinity. */
  readonly until: number;
  /** When the last line of descendants lost it, or infinity if that has not happened. */
  readonly end: number;
  /** The branches that contain the commit and have the thing at their tips. */
  readonly branches: string[];
}

/** `has` holds 1 for each commit that has the thing. Every commit comes after its parents. */
export function findSpans(commits: readonly Commit[], has: Uint8Array): Span[] {
  const first = has.indexOf(1);
  if (first < 0) return [];
  const until = new Float64Array(commits.length).fill(Infinity);
  const end = new Float64Array(commits.length).fill(-Infinity);
  const starts: number[] = [];
  // Backwards, so that each commit has heard from all its children before it tells its parents.
  for (let place = commits.length - 1; place >= first; place--) {
    const { time, parents, branches } = commits[place];
    if (has[place]) {
      end[place] = Math.max(end[place], branches.length > 0 ? Infinity : time);
      if (!parents.some((parent) => has[parent])) starts.push(place);
    }
    for (const parent of parents) {
      until[parent] = Math.min(until[parent], until[place], has[place] ? Infinity : time);
      end[parent] = Math.max(end[parent], has[place] ? end[place] : time);
    }
  }
  return starts.reverse().map((start) => ({
    start,
    until: until[start],
    end: Math.max(end[start], until[start]),
    branches: listBranches(commits, has, start),
  }));
}

function listBranches(commits: readonly Commit[], has: Uint8Array, start: number): string[] {
  const isDescendant = new Uint8Array(commits.length);
  const names: string[] = [];
  for (let place = start, last = has.lastIndexOf(1); place <= last; place++) {
    const { parents, branches } = commits[place];
    if (place !== start && !parents.some((parent) => isDescendant[parent])) continue;
    isDescendant[place] = 1;
    if (has[place]) names.push(...branches);
  }
  return names.sort();
}
