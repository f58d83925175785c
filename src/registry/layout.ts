// The columns of a registry. They are also the sections of an index file, so docs/index-format.md
// describes each, and any change here is a new format version.

import type { Column } from './column.js';

/**
 * A column named `first…` or `…Starts` has one more value than there are things: thing i owns what
 * lies from value i up to value i + 1.
 */
export const LAYOUT = {
  // Packages, in the order of their names' bytes. Any name that an edge mentions is one.
  nameStarts: Uint32Array,
  nameBytes: Uint8Array,
  packageFlags: Uint8Array,
  firstRow: Uint32Array,
  firstTag: Uint32Array,
  firstPair: Uint32Array,
  firstNeed: Uint32Array,

  // The distinct texts of versions, by precedence, with the invalid ones last. A text's place is its rank.
  versionStarts: Uint32Array,
  versionBytes: Uint8Array,
  /** Only for the valid ones. */
  versionKeys: Float64Array,
  versionFlags: Uint8Array,
  /** How many listed rows have this text. */
  versionUses: Uint32Array,

  // Rows: each package's versions by precedence. Equals are in the order of their arrival.
  rowRanks: Uint32Array,
  rowFlags: Uint8Array,
  /** Empty if no row has a time. */
  rowTimes: Float64Array,
  /** The listed rows that some command takes as bad: not valid in strict mode, or with an impossible name. */
  oddRows: Uint32Array,

  // The distinct texts of specs and of the names of tags, in the order of their bytes.
  specStarts: Uint32Array,
  specBytes: Uint8Array,

  // Each package's dist-tags, by name.
  tagNames: Uint32Array,
  tagRows: Uint32Array,

  // Pairs: the distinct (declared name, spec) of edges, under the package that they really ask for.
  pairNames: Uint32Array,
  /** Twice the spec's number, plus 1 if the spec was missing or not a string. */
  pairSpecs: Uint32Array,
  firstRun: Uint32Array,

  // Runs: consecutive rows of one package that have the same pair as the same kind. By pair, then by row.
  runRows: Uint32Array,
  runShapes: Uint16Array,

  // Needs: the same runs by the package that declares them, then by first row, then by pair.
  needRows: Uint32Array,
  needShapes: Uint16Array,
  needPairs: Uint32Array,
} as const;

export type ColumnName = keyof typeof LAYOUT;
export type Arrays = { [Name in ColumnName]: (typeof LAYOUT)[Name]['prototype'] };
export type ColumnSet = { readonly [Name in ColumnName]: Column<Arrays[Name]> };

export const PackageFlag = {
  /** It has a listed version. */
  listed: 1,
  /** A document gave its dist-tags, even if there are none. */
  hasTags: 2,
} as const;

export const VersionFlag = {
  prerelease: 1,
  /** Not valid in strict mode. */
  odd: 2,
} as const;

/** A row that is neither listed nor removed is only named: as the dependent of an edge, or by a tag. */
export const RowFlag = {
  // The same bits as in `Trait`.
  described: 1,
  deprecated: 2,
  hasEdges: 4,
  listed: 8,
  removed: 16,
  prerelease: 32,
  /** Of the same precedence as the row before it, as `1.0.0+b` is after `1.0.0+a`. */
  tied: 64,
} as const;

/** A run's shape is its count of rows, shifted left by this, plus its kind. */
export const KIND_BITS = 3;
export const KIND_MASK = 2 ** KIND_BITS - 1;
export const MAX_RUN_LENGTH = 2 ** (16 - KIND_BITS) - 1;

/** What is known of a whole registry without reading its columns. */
export interface RegistryTotals {
  /** Packages that have a listed version. */
  readonly packages: number;
  readonly versions: number;
  readonly removed: number;
  readonly deprecated: number;
  /** Rows that have a time, and the first and last of those times, which are 0 if there are none. */
  readonly dated: number;
  readonly earliest: number;
  readonly latest: number;
  /** Rows whose source stated their edges, even if there are none. */
  readonly manifests: number;
  /** Rows and files of the sources that could not be read, and so are not here. */
  readonly unread: number;
  /** By kind. */
  readonly edges: readonly number[];
}
