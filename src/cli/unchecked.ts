import type { UnreadableAdvisory } from '../advisories/types.js';
import { listPossibleHits } from '../advisories/unreadable.js';
import { quoted } from '../source/errors.js';
import type { Run } from './run.js';

const MAX_TOLD = 20;

export function failIfUnchecked(
  run: Run,
  unreadable: readonly UnreadableAdvisory[],
  hasPackage: (name: string) => boolean,
): void {
  const failures = listPossibleHits(unreadable, hasPackage);
  for (const { name, message } of failures.slice(0, MAX_TOLD))
    run.fail(
      name === undefined ? message : `${message}; the input has ${quoted(name)}, which went unchecked`,
    );
  if (failures.length > MAX_TOLD) run.fail(`and ${failures.length - MAX_TOLD} more such advisories`);
}
