import { isVersion } from '../kernel/version.js';
import { isDigit } from './characters.js';
import { type Comparator, comparatorOf } from './comparator.js';
import { readPartial } from './partial.js';
import { Refusal } from './refusal.js';

/** The parts of a version that is valid in loose mode, as the comparator that only it satisfies. */
export function readVersion(text: string): Comparator | undefined {
  if (!isVersion(text, true)) return undefined;
  let start = 0;
  while (!isDigit(text.charCodeAt(start))) start++;
  try {
    const version = readPartial(text, start, true);
    return version && comparatorOf('', version, text.length);
  } catch (refusal) {
    // The few versions that are too long to stand in a range.
    if (refusal instanceof Refusal) return undefined;
    throw refusal;
  }
}
