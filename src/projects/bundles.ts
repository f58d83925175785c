// A bundled package comes inside the tarball of another, whatever version the registry has.

import { clipped, quoted } from '../source/errors.js';
import type { Gap } from '../source/unread.js';
import type { LockNode } from './graph.js';

/** One gap for each of these releases that bundles packages whose versions its lockfile does not show. */
export function describeUnseenBundles(nodes: readonly LockNode[]): Gap[] {
  const gaps = new Map<string, Gap>();
  for (const { name, version, unseenBundle } of nodes) {
    if (unseenBundle === undefined) continue;
    const packages = unseenBundle === 'all' ? undefined : unseenBundle;
    const what = packages ? quoted(packages.join(', ')) : 'all its dependencies';
    const reason = `${clipped(`${name}@${version}`)} has ${what} bundled, in versions that the lockfile does not show; \`audit\` checks them once the project is installed`;
    gaps.set(reason, { reason, packages });
  }
  return [...gaps.values()];
}
