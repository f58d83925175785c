// The dependencies that a manifest declares, and which of them counts where several lists have one name.

import { Kind } from '../kernel/rows.js';

/** The keys under which a manifest lists its dependencies. */
export const DEPENDENCY_LISTS = [
  ['dependencies', Kind.prod],
  ['devDependencies', Kind.dev],
  ['peerDependencies', Kind.peer],
  ['optionalDependencies', Kind.optional],
] as const;

/** Kinds of dependency, from the weakest. Of several that have one name, an install takes the strongest. */
export type Precedence = readonly number[];

/** Only a project's dev dependencies are installed. */
export const NPM_PRECEDENCE: Precedence = [Kind.peer, Kind.prod, Kind.optional, Kind.dev];
/** The other package managers keep a package in production even if it is a dev dependency too. */
export const PROD_PRECEDENCE: Precedence = [Kind.peer, Kind.dev, Kind.prod, Kind.optional];

export interface Declared {
  readonly name: string;
  /** Whatever the manifest has there. It need not be a string. */
  readonly spec: unknown;
  /** One of `Kind`. */
  readonly kind: number;
  /** Whether a stronger list has the name too, so that an install ignores this one. */
  readonly isShadowed: boolean;
}

type Members = Readonly<Record<string, unknown>>;

const asObject = (value: unknown): Members | undefined =>
  typeof value === 'object' && value !== null && !Array.isArray(value) ? (value as Members) : undefined;

/** Whether `dependenciesMeta` or `peerDependenciesMeta` calls the name optional. YAML is read with every value as text. */
export function isMarkedOptional(meta: unknown, name: string): boolean {
  return String(asObject(asObject(meta)?.[name])?.optional) === 'true';
}

/** In the order of `DEPENDENCY_LISTS`. Each is read by its own name, which is far quicker than by a key in a loop. */
const readLists = (manifest: Members): unknown[] => [
  manifest.dependencies,
  manifest.devDependencies,
  manifest.peerDependencies,
  manifest.optionalDependencies,
];

/** In the order of `DEPENDENCY_LISTS`. A list that is no object is passed over; see `findBrokenList`. */
export function listDeclared(manifest: Members, precedence: Precedence): Declared[] {
  const declared: Declared[] = [];
  const lists = readLists(manifest).map(asObject);
  const rank = (index: number): number => precedence.indexOf(DEPENDENCY_LISTS[index][1]);
  for (let index = 0; index < lists.length; index++) {
    const list = lists[index];
    if (list === undefined) continue;
    for (const name of Object.keys(list)) {
      let kind: number = DEPENDENCY_LISTS[index][1];
      let isShadowed = false;
      for (let other = 0; other < lists.length; other++) {
        const rival = lists[other];
        if (
          rival === undefined ||
          other === index ||
          !Object.hasOwn(rival, name) ||
          rank(other) < rank(index)
        )
          continue;
        isShadowed = true;
        if (kind === Kind.prod && DEPENDENCY_LISTS[other][1] === Kind.optional) kind = Kind.overridden;
      }
      if (kind === Kind.peer && isMarkedOptional(manifest.peerDependenciesMeta, name))
        kind = Kind.optionalPeer;
      declared.push({ name, spec: list[name], kind, isShadowed });
    }
  }
  return declared;
}

/** The key of a list that is neither an object nor empty. */
export function findBrokenList(manifest: Members): string | undefined {
  const index = readLists(manifest).findIndex((list) => list && !asObject(list) && String(list) !== '');
  return index < 0 ? undefined : DEPENDENCY_LISTS[index][0];
}
