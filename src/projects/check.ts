// Whether a graph accounts for all that its project installs. A file that was cut off, edited or left behind
// by its manifests still parses, and would pass for one with fewer packages.

import { Kind } from '../kernel/rows.js';
import { MANAGERS } from '../managers/all.js';
import type { PackageManager } from '../managers/manager.js';
import { formatSteps, hasVersion, stepsOf } from '../managers/overrides.js';
import { type Override, REMOVED } from '../npm/override.js';
import { readSpec } from '../npm/spec.js';
import { contains } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { clipped, quoted } from '../source/errors.js';
import type { Gap } from '../source/unread.js';
import { isFolder, isFromElsewhere, parseAlias, unwrapSpec } from './address.js';
import type { Recorded } from './format.js';
import type { LockEdge, LockNode } from './graph.js';
import { ParentChains } from './parents.js';

/** Whether a dependency on `name` with this spec could have been given the node. Only a range can rule that out. */
export function admits(name: string, text: string | undefined, node: LockNode): boolean {
  // Most ranges start at the locked version, and need not be parsed.
  if (text === undefined || node.isLocal || text === node.version || text === `^${node.version}`) return true;
  const [spec, point] = [readSpec(text), readPoint(node.version ?? '')];
  if (spec.kind !== 'range' || point === undefined) return true;
  if (spec.alias !== undefined && spec.alias !== node.name && name !== node.name) return false;
  // In an installed tree, "any version" takes a prerelease too.
  return spec.text === '*' || spec.text === '' || contains(spec.versions, point);
}

/** Whether the node could be what an override put in the place of a dependency. */
function meets({ target, spec }: Override, node: LockNode): boolean {
  const plain = unwrapSpec(spec);
  if (node.isLocal) return true;
  if (plain === REMOVED || isFolder(plain) || (parseAlias(plain)?.name ?? node.name) !== node.name)
    return false;
  return isFromElsewhere(plain) ? node.isFromElsewhere : admits(target.name, plain, node);
}

/** A peer's range is about what others install. */
const isOwn = ({ kind }: LockEdge): boolean => kind !== Kind.peer && kind !== Kind.optionalPeer;

const keyOf = (override: Override): string => formatSteps(stepsOf(override));

/** An edge that the lockfile does not answer, with the override that gives its spec, if one does. */
type Fault = readonly [from: LockNode, edge: LockEdge, override?: Override | undefined];

class Checker {
  readonly loose: Fault[] = [];
  readonly outdated: Fault[] = [];
  readonly #nodes: readonly LockNode[];
  readonly #manager: PackageManager | undefined;
  readonly #overrides: readonly Override[];
  readonly #recorded: ReadonlySet<string>;
  readonly #chains: ParentChains;

  constructor({ graph, manager, overrides, recordedOverrides = [] }: Recorded) {
    this.#nodes = graph.nodes;
    this.#manager = manager && MANAGERS[manager];
    this.#overrides = overrides ?? recordedOverrides;
    this.#recorded = new Set(recordedOverrides.map((each) => `${keyOf(each)} ${each.spec}`));
    this.#chains = new ParentChains(graph, this.#overrides);
    const roots = new Set(graph.roots);
    // Without the manifest, an override that is not known may explain any version.
    const checksAll = overrides !== undefined && this.#manager?.checksLockedRanges === true;
    for (const from of graph.nodes) {
      const isRoot = roots.has(from);
      for (const edge of from.edges)
        this.#check(
          from,
          edge,
          isRoot ? isOwn(edge) : checksAll && edge.isRequired && !edge.to?.isFromElsewhere,
        );
    }
  }

  #check(from: LockNode, edge: LockEdge, checksRange: boolean): void {
    const { name, spec, to } = edge;
    if (to?.isBundled || to?.shrinkwrappedBy) return;
    const applied = this.#chains
      .list(from, name)
      .flatMap((chain) => this.#manager?.findOverride(this.#overrides, chain, edge) ?? []);
    if (to === undefined) {
      if (edge.isRequired && applied[0]?.spec !== REMOVED) this.loose.push([from, edge, applied[0]]);
      return;
    }
    const ignored = applied.find((override) => this.#isIgnored(override, edge, to));
    if (ignored || (checksRange && !admits(name, spec, to) && !applied.some((each) => meets(each, to))))
      this.outdated.push([from, edge, ignored]);
  }

  /** Whether the lockfile was written without this override, and the next install would change the node for it. */
  #isIgnored(override: Override, edge: LockEdge, to: LockNode): boolean {
    if (meets(override, to) || this.#recorded.has(`${keyOf(override)} ${override.spec}`)) return false;
    if (this.#manager?.keepsUnselected && !hasVersion(override.target.range, to.version)) return false;
    // A peer follows an override only if nothing else asks for it.
    return (
      isOwn(edge) || !this.#nodes.some(({ edges }) => edges.some((each) => each.to === to && isOwn(each)))
    );
  }
}

const INSTALL_AGAIN = 'the next install will differ, so install to bring the file up to date';

function describe(faults: readonly Fault[], say: (edge: LockEdge) => string, advice: string): Gap[] {
  if (faults.length === 0) return [];
  const [[from, edge, override]] = faults;
  const asker = from.isLocal ? from.path || 'the project' : `${from.name}@${from.version}`;
  const spec = override?.spec ?? edge.spec;
  const asked = quoted(spec ? `${edge.name}@${spec}` : edge.name) + (override ? ' through an override' : '');
  const more = new Set(faults.map(([, { name }]) => name)).size - 1;
  const rest = more > 0 ? `, and likewise for ${more} more` : '';
  return [{ reason: `${clipped(asker)} asks for ${asked}, ${say(edge)}${rest}; ${advice}` }];
}

/** An override that decided a locked version, and that the project has since dropped. */
function findDropped({ graph, overrides, recordedOverrides = [] }: Recorded): Gap[] {
  const keys = new Set((overrides ?? recordedOverrides).map(keyOf));
  const isUsed = ({ target, spec }: Override): boolean =>
    spec === REMOVED || graph.nodes.some(({ edges }) => edges.some(({ name }) => name === target.name));
  const dropped = recordedOverrides.find((override) => !keys.has(keyOf(override)) && isUsed(override));
  if (dropped === undefined) return [];
  return [
    {
      reason: `it was written with an override of ${quoted(keyOf(dropped))}, which the project no longer has; ${INSTALL_AGAIN}`,
    },
  ];
}

export function checkGraph(recorded: Recorded): Gap[] {
  const { loose, outdated } = new Checker(recorded);
  const stale = [
    ...describe(
      outdated,
      ({ to }) => `but ${clipped(`${to?.name}@${to?.version}`)} is locked`,
      INSTALL_AGAIN,
    ),
    ...findDropped(recorded),
  ];
  return [
    ...describe(loose, () => 'which has no entry to check', 'is the file cut off or out of date?'),
    ...stale.map((gap) => ({ ...gap, isOutdated: true })),
  ];
}
