// What a draft is made of: releases, the edges between them, and the moves that change where edges lead.

import { formatSteps, stepsOf } from '../../managers/overrides.js';
import type { Override } from '../../npm/override.js';
import type { Known } from '../fixes.js';
import type { Declaration, OutlineEdge } from './outline.js';

/** All the copies of one version of a package, or one of the project's folders. */
export interface Release extends Known {
  readonly name: string;
  /** The folder of the project or a workspace. */
  readonly root: string | undefined;
  readonly isLocal: boolean;
  readonly isCovered: boolean;
  readonly edges: Edge[];
  /** The edges that lead to it now, also those of releases that are gone. */
  readonly askers: Set<Edge>;
  isLocked: boolean;
  /** Whether it stays whatever its known askers do, since the lockfile does not show all that ask for it. */
  isAdrift: boolean;
  /** False if it is new and its dependencies are not known. They are then taken to be the locked version's. */
  isForeseen: boolean;
}

/** Why an edge cannot be left as it is. */
export type Fault = 'unknown' | 'lowered' | 'conflict';

export interface Edge extends Omit<OutlineEdge, 'to' | 'spec'> {
  readonly from: Release;
  /** The package, which for an alias is not `name`. */
  readonly real: string;
  /** As it is declared. Undefined if that is not known, or has not been looked up yet. */
  spec: string | undefined;
  /** Empty for an edge of a new release. */
  locked: readonly Release[];
  to: readonly Release[];
  fault: Fault | undefined;
}

/** `edge` is the one that the move was made for. It may change others too. */
export type Move = { readonly edge: Edge; readonly isBreaking: boolean } & (
  | { readonly kind: 'refresh' }
  | { readonly kind: 'upgrade'; readonly spec: string }
  | { readonly kind: 'override'; readonly override: Override }
);

const keyOf = (override: Override): string => formatSteps(stepsOf(override));

export const isSameDeclaration = (a: Declaration | undefined, b: Declaration | undefined): boolean =>
  a === b || Boolean(a && b && 'catalog' in a && 'catalog' in b && a.catalog === b.catalog);

/** As in the project's file, an override replaces one with the same key, and otherwise comes last. */
export function addOverrides(overrides: readonly Override[], moves: readonly Move[]): readonly Override[] {
  const added = moves.flatMap((move) => (move.kind === 'override' ? move.override : []));
  return added.length === 0
    ? overrides
    : [...new Map([...overrides, ...added].map((each) => [keyOf(each), each])).values()];
}
