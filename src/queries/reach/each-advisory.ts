// The graphs of `reach --with id`: one for each advisory, as if it were the only one.

import { type Advisory, EVERY_PACKAGE } from '../../npm/advisory.js';
import { groupBy } from '../../npm/groups.js';
import { readSpec } from '../../npm/spec.js';
import type { Graph } from '../../reach/graph.js';
import type { ProjectRoot } from '../../reach/projects.js';

/** The packages that the projects name themselves. The data need never have heard of them. */
function listNamed(projects: readonly ProjectRoot[]): Set<string> {
  const edges = projects.flatMap(({ edges, rules }) => [
    ...edges,
    ...(rules?.overrides ?? []).map(({ target, spec }) => ({ name: target.name, spec })),
  ]);
  return new Set(edges.map(({ name, spec }) => readSpec(spec).alias ?? name));
}

/** In the order in which the ids first appear. An advisory that can have no row is passed over. */
export function* splitById(
  whole: Graph,
  advisories: readonly Advisory[],
  projects: readonly ProjectRoot[] = [],
): Generator<[id: string, graph: Graph]> {
  const named = listNamed(projects);
  const unmatched = new Set(whole.targets.unmatched);
  const mayBeReached = (advisory: Advisory): boolean =>
    !unmatched.has(advisory) &&
    (advisory.name === EVERY_PACKAGE || named.has(advisory.name) || whole.columns.find(advisory.name) >= 0);
  for (const [id, own] of groupBy(advisories.filter(mayBeReached), (advisory) => advisory.id))
    yield [id, whole.about(own)];
}
