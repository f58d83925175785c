// npm's `overrides`, Yarn's `resolutions`, and pnpm's and Bun's forms of them, as one list.

import { listDeclared, NPM_PRECEDENCE } from '../npm/manifest.js';
import { splitName } from '../npm/spec.js';
import { entriesOf, isRecord } from '../source/json.js';

/** A package's name, and perhaps a range that narrows it. */
export type Selector = readonly [name: string, range: string | undefined];

export interface Override {
  readonly target: Selector;
  /** If given, it holds only for this package's dependencies: its own, or with `isDeep` those at any depth. */
  readonly parent?: Selector | undefined;
  readonly isDeep?: boolean;
  /** What is asked for instead. pnpm's `-` takes the dependency away. */
  readonly spec: string;
}

/** `a`, `a>b` and `a@1>b@<2` in pnpm; `a/b` and paths with `**` in Yarn. */
function parseKey(key: string): Omit<Override, 'spec'> {
  const steps = /[^ |@]>/.test(key)
    ? key.split(/(?<=[^ |@])>/)
    : (key.match(/(?:@[^/@]+\/)?[^/]+/g) ?? [key]);
  const [target, parent] = steps
    .filter((step) => step !== '**')
    .map(splitName)
    .reverse();
  return { target: target ?? [key, undefined], parent, isDeep: steps.at(-2) === '**' };
}

/** `$name` stands for the spec with which the manifest asks for that package itself. */
export function parseOverrides(members: unknown, manifest: Record<string, unknown> = {}): Override[] {
  const overrides: Override[] = [];
  const left = entriesOf(members).map(([key, value]) => ({ place: parseKey(key), value }));
  // An array's iterator also comes to what is added on the way.
  for (const { place, value } of left) {
    const spec = isRecord(value) ? value['.'] : value;
    if (typeof spec === 'string') {
      const own = spec.startsWith('$') ? listDeclared(manifest, NPM_PRECEDENCE) : [];
      overrides.push({ ...place, spec: String(own.find(({ name }) => `$${name}` === spec)?.spec ?? spec) });
    }
    for (const [key, inner] of entriesOf(value))
      if (key !== '.')
        left.push({ place: { target: splitName(key), parent: place.target, isDeep: true }, value: inner });
  }
  return overrides;
}
