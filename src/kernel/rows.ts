// What a row is, in the words that the code outside the kernel uses.

import * as layout from './generated/layout.js';

/** The texts that a row may have. In an edge, `name` and `version` are those of the package that declares it. */
export type Field =
  | 'name'
  | 'version'
  /** The package that an edge asks for, as it was declared, and the range, tag or URL that it asks with. */
  | 'dependency'
  | 'spec'
  /** The name of a dist-tag. */
  | 'tag'
  // Cells that qualify a row. They are read once, right after the row is split.
  | 'time'
  | 'ecosystem'
  /** An ecosystem under a heading that may also mean an operating system or a kind of file. */
  | 'platform'
  | 'scope'
  | 'dependencyScope'
  | 'purl'
  | 'kind'
  | 'optional'
  | 'deprecated'
  // A JSON row's dependent, which becomes its `name` and `version` if it proves to be an edge.
  | 'dependent'
  | 'dependentVersion'
  /** What a row that stands for a fault can show of it. */
  | 'fault'
  // What jobs add to a row before it is printed.
  | 'advisory'
  | 'resolved'
  | 'status'
  | 'file';

export const RowType = {
  /** A version that can be installed. */
  version: layout.TYPE_VERSION,
  edge: layout.TYPE_EDGE,
  /** Starts a package document, and has only a name. The document's other rows follow it, in the same chunk. */
  document: layout.TYPE_DOCUMENT,
  /** A dist-tag, and the version that it points at. */
  tag: layout.TYPE_TAG,
  /** A member of a document's `time`. If the document does not list that version, it was removed. */
  time: layout.TYPE_TIME,
  // Rows that stand for something that could not be read. They are counted as bad, and jobs pass over them.
  badEdges: layout.TYPE_BAD_EDGES,
  badNesting: layout.TYPE_BAD_NESTING,
  badTime: layout.TYPE_BAD_TIME,
  badKind: layout.TYPE_BAD_KIND,
} as const;

/** The kinds of dependency. A set of them is a mask with bit `1 << kind` for each. */
export const Kind = {
  prod: layout.KIND_PROD,
  dev: layout.KIND_DEV,
  peer: layout.KIND_PEER,
  optional: layout.KIND_OPTIONAL,
  optionalPeer: layout.KIND_OPTIONAL_PEER,
  /** In `dependencies`, under a name that `optionalDependencies` has too. npm takes the optional one. */
  overridden: layout.KIND_OVERRIDDEN,
} as const;

/** What else is known of a row. A row's traits are the sum of these. */
export const Trait = {
  /** A version whose source says whether it is deprecated. */
  described: layout.TRAIT_DESCRIBED,
  deprecated: layout.TRAIT_DEPRECATED,
  /** A version whose edges are all among the rows that follow it. */
  hasEdges: layout.TRAIT_HAS_EDGES,
  /** A document that lists its dist-tags. */
  hasTags: layout.TRAIT_HAS_TAGS,
  /** An edge whose spec is missing or is not a string, which makes it invalid whatever its text. */
  oddSpec: layout.TRAIT_ODD_SPEC,
  /** A document that says that its whole package was deleted or unpublished. */
  gone: layout.TRAIT_GONE,
} as const;

/** The time of a version that has none. It is before every date, so such a version always counts. */
export const NO_TIME = Number.NEGATIVE_INFINITY;

/** UTF-8 texts: text i is `bytes` from `spans[2 * i]` up to `spans[2 * i + 1]`. */
export interface Texts {
  readonly bytes: Uint8Array;
  readonly spans: Uint32Array;
}

/** A field of many rows: for each row the number of its text, or -1 if it has none. Columns may share their texts. */
export interface TextColumn {
  readonly texts: Texts;
  readonly ids: Int32Array;
  /** The ids of some rows, in order, if that is quicker than asking for all. */
  idsAt?(rows: Int32Array): Int32Array;
}

/** A text, or any other value as JSON writes it. */
export type OwnCell = string | { readonly json: string };

/** Rows as columns, outside any kernel. A column that is left out is zeros, or for `times` is `NO_TIME`. */
export interface Rows {
  readonly count: number;
  readonly fields: Readonly<Partial<Record<Field, TextColumn>>>;
  readonly types?: Uint8Array;
  readonly kinds?: Uint8Array;
  readonly traits?: Uint8Array;
  /** In milliseconds. NaN stands for a time that cannot be read. */
  readonly times?: Float64Array;
  /** Where a record of the file gives several rows: for each row, its record's number within the part. */
  readonly records?: Int32Array;
  /** For each of the file's own columns that is asked for, the cell of a record, by its number within the part. */
  readonly cells?: ReadonlyMap<string, (record: number) => OwnCell | undefined> | undefined;
}

/** What to take from a source. */
export interface Wants {
  readonly versions: boolean;
  /** Deprecation, dist-tags, and a row for each document. */
  readonly details: boolean;
  readonly times: boolean;
  readonly edges: boolean;
  /** The kinds of dependency to take from a manifest, as a mask. */
  readonly kinds: number;
}

export const ONLY_VERSIONS: Wants = { versions: true, details: false, times: false, edges: false, kinds: 0 };
