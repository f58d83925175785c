// Sets of moments. Where a result equals an argument, it is that very array, so that the many releases
// that are exposed at the same moments share one.

/** Half-open intervals of milliseconds, flattened: [from₀, until₀, from₁, …]. Sorted, disjoint and never adjacent. */
export type Periods = readonly number[];

export const NEVER: Periods = [];

/** How many of the bounds are at or before the moment. That is odd if it lies in a period. */
function countBounds(periods: Periods, moment: number): number {
  let low = 0;
  for (let high = periods.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (periods[middle] <= moment) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function includes(periods: Periods, moment: number): boolean {
  return countBounds(periods, moment) % 2 === 1;
}

/** The moments from `from` up to `until`. */
export function within(periods: Periods, from: number, until: number): Periods {
  if (periods.length === 0 || (periods[0] >= from && periods[periods.length - 1] <= until)) return periods;
  const start = countBounds(periods, from) & ~1;
  let end = (countBounds(periods, until) + 1) & ~1;
  if (end > 0 && periods[end - 2] === until) end -= 2;
  if (start >= end || from >= until) return NEVER;
  const part = periods.slice(start, end);
  part[0] = Math.max(part[0], from);
  part[part.length - 1] = Math.min(part[part.length - 1], until);
  return part;
}

function covers(outer: Periods, inner: Periods): boolean {
  for (let at = 0, place = 0; at < inner.length; at += 2) {
    while (place < outer.length && outer[place + 1] < inner[at + 1]) place += 2;
    if (place === outer.length || outer[place] > inner[at]) return false;
  }
  return true;
}

/** A result is gathered here and then copied, since an array that grows keeps spare room. */
const gathered: number[] = [];

export function union(a: Periods, b: Periods): Periods {
  if (a === b || covers(a, b)) return a;
  if (covers(b, a)) return b;
  let size = 0;
  for (let inA = 0, inB = 0; inA < a.length || inB < b.length; ) {
    const takesA = inB === b.length || (inA < a.length && a[inA] <= b[inB]);
    const from = takesA ? a[inA++] : b[inB++];
    const until = takesA ? a[inA++] : b[inB++];
    if (size > 0 && from <= gathered[size - 1]) {
      gathered[size - 1] = Math.max(gathered[size - 1], until);
    } else {
      gathered[size++] = from;
      gathered[size++] = until;
    }
  }
  return gathered.slice(0, size);
}

/** By halves, so that no period is copied more than log n times. */
export function unionAll(sets: readonly Periods[], start = 0, end = sets.length): Periods {
  if (end - start <= 1) return start < end ? sets[start] : NEVER;
  const middle = (start + end) >>> 1;
  return union(unionAll(sets, start, middle), unionAll(sets, middle, end));
}

/** The moments of `whole` that are not in `part`, which lies within it. */
export function without(whole: Periods, part: Periods): Periods {
  if (part.length === 0) return whole;
  // The result changes from out to in, or back, wherever exactly one of the two does.
  let size = 0;
  for (let inWhole = 0, inPart = 0; inWhole < whole.length; ) {
    if (inPart === part.length || whole[inWhole] < part[inPart]) gathered[size++] = whole[inWhole++];
    else if (part[inPart++] === whole[inWhole]) inWhole++;
    else gathered[size++] = part[inPart - 1];
  }
  return gathered.slice(0, size);
}
