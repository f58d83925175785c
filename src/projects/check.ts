// Whether a graph accounts for all that its project installs. A file that was cut off, edited or left behind
// by its manifests still parses, and would pass for one with fewer packages.

import { Kind } from '../kernel/rows.js';
import { readSpec } from '../npm/spec.js';
import { contains } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { clipped, quoted } from '../source/errors.js';
import type { Gap } from '../source/unread.js';
import { unwrapSpec } from './address.js';
import type { LockEdge, LockGraph, LockNode } from './graph.js';

/** Whether a dependency on `name` with this spec could have been given the node. Only a range can rule that out. */
export function admits(name: string, text: string | undefined, node: LockNode): boolean {
  const spec = text === undefined || node.isLocal ? undefined : readSpec(text);
  const point = readPoint(node.version ?? '');
  if (spec?.kind !== 'range' || point === undefined) return true;
  if (spec.alias !== undefined && spec.alias !== node.name && name !== node.name) return false;
  // In an installed tree, "any version" takes a prerelease too.
  return spec.text === '*' || spec.text === '' || contains(spec.versions, point);
}

function isOverridden({ overrides = [] }: LockGraph, { name, to }: LockEdge): boolean {
  return overrides.some(
    ({ target, spec }) => target[0] === name && (to ? admits(name, unwrapSpec(spec), to) : spec === '-'),
  );
}

/** A peer's range is about what others install. */
const isOwn = ({ kind }: LockEdge): boolean => kind !== Kind.peer && kind !== Kind.optionalPeer;

type Fault = readonly [from: LockNode, edge: LockEdge];

function describe(faults: readonly Fault[], say: (edge: LockEdge) => string, advice: string): Gap[] {
  if (faults.length === 0) return [];
  const [[from, edge]] = faults;
  const asker = from.isLocal ? from.path || 'the project' : `${from.name}@${from.version}`;
  const asked = quoted(edge.spec ? `${edge.name}@${edge.spec}` : edge.name);
  const more = new Set(faults.map(([, { name }]) => name)).size - 1;
  const rest = more > 0 ? `, and likewise for ${more} more` : '';
  return [{ reason: `${clipped(asker)} asks for ${asked}, ${say(edge)}${rest}; ${advice}` }];
}

export function checkGraph(graph: LockGraph): Gap[] {
  const loose: Fault[] = [];
  for (const node of graph.nodes) {
    for (const edge of node.edges)
      if (edge.isRequired && edge.to === undefined && !isOverridden(graph, edge)) loose.push([node, edge]);
  }
  const outdated = graph.roots.flatMap((root) =>
    root.edges
      .filter(
        (edge) =>
          edge.to && isOwn(edge) && !admits(edge.name, edge.spec, edge.to) && !isOverridden(graph, edge),
      )
      .map((edge): Fault => [root, edge]),
  );
  return [
    ...describe(loose, () => 'which has no entry to check', 'is the file cut off or out of date?'),
    ...describe(
      outdated,
      ({ to }) => `but ${clipped(`${to?.name}@${to?.version}`)} is locked`,
      'the next install will differ, so install to bring the file up to date',
    ),
  ];
}
