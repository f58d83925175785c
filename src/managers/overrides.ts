// The parts of the rules for overrides that several package managers share.

import { listDeclared, NPM_PRECEDENCE } from '../npm/manifest.js';
import type { Dependency, Override, ParentChain, Selector } from '../npm/override.js';
import { readSpec, splitName } from '../npm/spec.js';
import { contains, overlaps } from '../range/set.js';
import { readPoint } from '../range/version.js';
import { entriesOf, isRecord } from '../source/json.js';

export function parseSelector(text: string): Selector {
  const [name, range] = splitName(text);
  return { name, range: range || undefined };
}

/** The steps of `a/@scope/b/c`. */
export const splitPath = (key: string): string[] => key.match(/(?:@[^/@]+\/)?[^/]+/g) ?? [key];

/** The steps of `a@1>b@>2`. */
export const splitAtArrow = (key: string): string[] => key.split(/(?<=[^ |@])>/);

export const makeOverride = (steps: readonly Selector[], spec: string): Override => ({
  parents: steps.slice(0, -1),
  target: steps[steps.length - 1],
  spec,
});

export const stepsOf = ({ parents, target }: Override): Selector[] => [...parents, target];

export const formatSteps = (steps: readonly Selector[]): string =>
  steps.map(({ name, range }) => (range === undefined ? name : `${name}@${range}`)).join('>');

/** No real project nests this deep, and each level copies the steps above it. */
const MAX_NESTING = 32;

/** Reads an object whose values are specs, or more such objects in which `.` stands for the key itself. */
export function parseOverrides(
  members: unknown,
  parseKey: (key: string) => Selector[],
  outer: readonly Selector[] = [],
): Override[] {
  return entriesOf(members).flatMap(([key, value]) => {
    const steps = key === '.' ? outer : [...outer, ...parseKey(key)];
    if (typeof value === 'string') return steps.length > 0 ? [makeOverride(steps, value)] : [];
    return isRecord(value) && key !== '.' && steps.length < MAX_NESTING
      ? parseOverrides(value, parseKey, steps)
      : [];
  });
}

/** `$name` stands for the spec with which the project's manifest asks for that package. */
export function expandReferences(overrides: Override[], manifest: Record<string, unknown> = {}): Override[] {
  const own = listDeclared(manifest, NPM_PRECEDENCE).filter(({ isShadowed }) => !isShadowed);
  return overrides.map((override) => ({
    ...override,
    spec: String(own.find(({ name }) => `$${name}` === override.spec)?.spec ?? override.spec),
  }));
}

export function hasVersion(range: string | undefined, version: string | undefined): boolean {
  if (range === undefined) return true;
  const [spec, point] = [readSpec(range), readPoint(version ?? '')];
  return spec.kind === 'range' && point !== undefined && contains(spec.versions, point);
}

/** Undefined unless both are ranges. */
export function rangesOverlap(a: string, b: string): boolean | undefined {
  const [first, second] = [readSpec(a), readSpec(b)];
  return first.kind === 'range' && second.kind === 'range'
    ? overlaps(first.versions, second.versions)
    : undefined;
}

/**
 * The rule of pnpm and Bun. A parent is the direct one, and its range must admit its version. A target's range must
 * overlap the declared one. An override with a parent wins, and then one with a range.
 */
export function findMostSpecific(
  overrides: readonly Override[],
  chain: ParentChain,
  { name, spec }: Dependency,
): Override | undefined {
  const from = chain[chain.length - 1];
  const selects = ({ range }: Selector): boolean =>
    range === undefined || spec === undefined || range === spec || rangesOverlap(range, spec) === true;
  const rank = ({ parents, target }: Override): number => 2 * parents.length + Number(Boolean(target.range));
  return overrides
    .filter(
      ({ parents, target }) =>
        target.name === name &&
        selects(target) &&
        parents.every((parent) => parent.name === from.name && hasVersion(parent.range, from.version)),
    )
    .sort((a, b) => rank(a) - rank(b))
    .at(-1);
}

/**
 * The rule of npm and Deno. On the way down, each dependency that a key selects makes that key the current one.
 * The keys inside the current one are tried first, then that key itself, and so on outwards.
 */
export function findNested(
  overrides: readonly Override[],
  chain: ParentChain,
  dependency: Dependency,
  selects: (range: string, dependency: Dependency) => boolean,
): Override | undefined {
  const keys = overrides.map(stepsOf);
  function findKey(current: readonly Selector[], asked: Dependency): Selector[] | undefined {
    const fits = (step: Selector | undefined): boolean =>
      step?.name === asked.name && (step.range === undefined || selects(step.range, asked));
    for (let depth = current.length; depth >= 0; depth--) {
      const outer = current.slice(0, depth);
      const inner = keys.find(
        (steps) => fits(steps[depth]) && formatSteps(steps.slice(0, depth)) === formatSteps(outer),
      );
      if (inner) return inner.slice(0, depth + 1);
      if (fits(outer.at(-1))) return outer;
    }
    return undefined;
  }
  let current: Selector[] = [];
  for (const { name, version, asked } of chain.slice(1))
    current = findKey(current, { name, spec: undefined, ...asked, pick: version }) ?? current;
  const key = findKey(current, dependency);
  const found = key && overrides.find((_, index) => formatSteps(keys[index]) === formatSteps(key));
  // npm takes `*` to mean that the declared spec stays.
  return found?.spec === '*' || found?.spec === '' ? undefined : found;
}
