export {
  type AffectedVersion,
  type Dependency,
  type Dependent,
  type DependentsOptions,
  Registry,
  type VersionRow,
} from './api/registry.js';
export { type Explanation, explain } from './explain/explain.js';
export type { Verdict } from './explain/verdict.js';
export type { RangeWarning } from './explain/warnings.js';
export type { RangeObject, SemVerObject, VersionLike } from './kernel/semver-objects.js';
export type { AdvisoryLike } from './npm/advisory.js';
export type { ExtraKind, KindName } from './npm/kinds.js';
export { difference, intersection, intersects, minVersion, subset, union } from './range/algebra.js';
export { filter, maxSatisfying, minSatisfying, validRange } from './range/match.js';
export type { MatchOptions } from './range/options.js';
export { compare, sort, valid } from './range/precedence.js';
export { compileRange, Range, type RangeLike } from './range/range.js';
export { RangeSyntaxError } from './range/refusal.js';
export { satisfies } from './range/satisfies.js';
export type { ExposedPeriod, ReachedRelease } from './reach/index.js';
export type { ReachOptions, ReachPick } from './reach/question.js';
export type { PackageDocument } from './registry/build/documents.js';
export type { PickRule, Resolution, ResolveOptions } from './registry/pick.js';
export type { Edge } from './registry/resolve.js';
export type { Time } from './registry/time.js';
export { RangeMap, type SharedRangeMap, type Utf8Column } from './table/range-map.js';
export { RangeTable } from './table/range-table.js';
export { Selection } from './table/selection.js';
export { type SharedTable, VersionTable } from './table/version-table.js';
