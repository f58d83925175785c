// Callers that loop pass the same range text again and again, so what was made of recent ones is kept.

import { ALL_SETTINGS, type Settings } from './options.js';

const MAX_KEPT = 1000;
const MAX_KEPT_LENGTH = 256;

export class RecentRanges<Made> {
  readonly #kept = ALL_SETTINGS.map(() => new Map<string, Made>());

  get(text: string, settings: Settings): Made | undefined {
    return this.#kept[ALL_SETTINGS.indexOf(settings)].get(text);
  }

  keep(text: string, settings: Settings, made: Made): Made {
    const recent = this.#kept[ALL_SETTINGS.indexOf(settings)];
    if (recent.size === MAX_KEPT) recent.clear();
    if (typeof text === 'string' && text.length <= MAX_KEPT_LENGTH) recent.set(text, made);
    return made;
  }
}
