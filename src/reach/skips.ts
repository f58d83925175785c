import type { Stretch } from './forward-edges.js';
import type { Link, Place } from './install.js';

/**
 * The rows that a walk is done with. Thousands of ranges may each admit the same thousands of versions, so it must
 * pass over those rows without looking at each again.
 */
export class Skips {
  /** For each list of rows that edges share: 0 for a row that is not done with, and else how far down to look next. */
  readonly #lists = new Map<Place, Map<Stretch['rows'], Uint32Array>>();

  /** The rows of a link's stretch, from the highest down. To ask for the next one is to be done with the last. */
  *list({ to }: Link, { rows, start, end }: Stretch): Generator<number, void> {
    const steps = to && rows.length > 1 ? this.#stepsOf(to, rows) : undefined;
    for (let at = end - 1; at >= start; at--) {
      while (steps && at >= 0 && steps[at] > 0) {
        if (steps[at] <= at) steps[at] += steps[at - steps[at]];
        at -= steps[at];
      }
      if (at < start) return;
      yield rows[at];
      if (steps) steps[at] ||= 1;
    }
  }

  #stepsOf(place: Place, rows: Stretch['rows']): Uint32Array {
    const lists = this.#lists.get(place) ?? new Map<Stretch['rows'], Uint32Array>();
    const steps = lists.get(rows) ?? new Uint32Array(rows.length);
    this.#lists.set(place, lists.set(rows, steps));
    return steps;
  }
}
