import { Kind } from '../kernel/rows.js';

/** The kinds of dependency that count only when asked for. */
export const EXTRA_KINDS = ['dev', 'peer', 'optional'] as const;
export type ExtraKind = (typeof EXTRA_KINDS)[number];

export type KindName = 'prod' | ExtraKind;

/** What each of `Kind` is called in output. */
export const KIND_NAMES: Readonly<Record<number, KindName>> = {
  [Kind.prod]: 'prod',
  [Kind.overridden]: 'prod',
  [Kind.dev]: 'dev',
  [Kind.peer]: 'peer',
  [Kind.optionalPeer]: 'peer',
  [Kind.optional]: 'optional',
};

/** The mask of the kinds that `resolve` and `dependents` list: `dependencies`, and those included. */
export function maskKinds(include: readonly ExtraKind[] = []): number {
  if (!Array.isArray(include) || !include.every((kind) => EXTRA_KINDS.includes(kind)))
    throw new TypeError(`include takes a list of ${EXTRA_KINDS.join(', ')}, not ${JSON.stringify(include)}`);
  let kinds = 1 << Kind.prod;
  kinds |= 1 << (include.includes('optional') ? Kind.optional : Kind.overridden);
  if (include.includes('dev')) kinds |= 1 << Kind.dev;
  if (include.includes('peer')) kinds |= (1 << Kind.peer) | (1 << Kind.optionalPeer);
  return kinds;
}
