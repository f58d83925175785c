// Callers that loop pass the same range text again and again, so what was made of recent ones is kept.

import { ALL_SETTINGS, type Settings } from './options.js';

const MAX_KEPT = 1000;
const MAX_KEPT_LENGTH = 256;

/** While few texts come back, only one in this many is kept. A prime does not fall into step with a caller's loop. */
const SAMPLE_PERIOD = 13;

/**
 * Keeping a range costs about as much as parsing it, since the collector must then copy it. So while the memo
 * misses more often than it hits, it keeps only a sample. A text that is asked for often soon gets in all the same.
 */
export class RecentRanges<Made> {
  readonly #kept = ALL_SETTINGS.map(() => new Map<string, Made>());
  /** Each miss takes one, and each hit gives one back, up to `MAX_KEPT`. */
  #credit = MAX_KEPT;
  #passedOver = 0;

  #keptFor({ loose, includePrerelease }: Settings): Map<string, Made> {
    return this.#kept[(loose ? 1 : 0) + (includePrerelease ? 2 : 0)];
  }

  get(text: string, settings: Settings): Made | undefined {
    const made = this.#keptFor(settings).get(text);
    if (made !== undefined && this.#credit < MAX_KEPT) this.#credit++;
    return made;
  }

  /** Call this after a miss. It says whether the text is one to keep. */
  admits(text: string): boolean {
    if (typeof text !== 'string' || text.length > MAX_KEPT_LENGTH) return false;
    if (this.#credit > 0) this.#credit--;
    else if (++this.#passedOver < SAMPLE_PERIOD) return false;
    this.#passedOver = 0;
    return true;
  }

  keep(text: string, settings: Settings, made: Made): Made {
    const recent = this.#keptFor(settings);
    if (recent.size === MAX_KEPT) recent.clear();
    recent.set(text, made);
    return made;
  }
}
