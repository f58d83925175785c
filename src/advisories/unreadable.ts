import type { UnreadableAdvisory } from './types.js';

/** Those that could have had a hit, and so fail a run: the input has their package, or that is unknown. */
export function listPossibleHits(
  unreadable: readonly UnreadableAdvisory[],
  hasPackage: (name: string) => boolean,
): UnreadableAdvisory[] {
  return unreadable.filter(({ name }) => name === undefined || hasPackage(name));
}
