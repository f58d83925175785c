import { clipped } from '../../source/errors.js';

const MAX_EXAMPLES = 3;

/** The first few of `count` things, for a message. */
export function examples(count: number, textOf: (index: number) => string): string {
  const texts = Array.from({ length: Math.min(count, MAX_EXAMPLES) }, (_, index) => clipped(textOf(index)));
  return texts.join(', ') + (count > MAX_EXAMPLES ? ', …' : '');
}
