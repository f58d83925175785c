import type { Time } from './time.js';

export const PICKS = ['highest', 'lowest', 'npm'] as const;
export type PickRule = (typeof PICKS)[number];

export interface ResolveOptions {
  /** Which match to take. `npm` is what `npm install` takes, engines aside. The default is `highest`. */
  pick?: PickRule;
  /** Answer from the registry as it stood at this moment, inclusive. */
  before?: Time;
}

/** Why an edge has no version. In place of a row, a pick gives the reason at index `-1 - code`. */
export const FAILURES = ['unsatisfied', 'unknown-tag', 'unknown-package', 'not-registry', 'invalid'] as const;
export const UNSATISFIED = -1;
export const UNKNOWN_TAG = -2;
export const UNKNOWN_PACKAGE = -3;
export const NOT_REGISTRY = -4;
export const INVALID = -5;

/** Frozen, since edges with the same answer may share one. It is a union, so add fields with `&`, not `extends`. */
export type Resolution = (
  | { readonly resolved: string; readonly status: 'resolved' }
  | { readonly resolved: null; readonly status: (typeof FAILURES)[number] }
) & {
  /** The real package, if the spec is an `npm:` alias. */
  readonly name?: string;
};

export function checkPick(options: ResolveOptions | undefined): PickRule {
  const pick = options?.pick ?? 'highest';
  if (!PICKS.includes(pick)) throw new TypeError(`pick must be highest, lowest or npm, not ${String(pick)}`);
  return pick;
}
