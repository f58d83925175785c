// What the splitters are told about a text, and what they can say is wrong with it.

import { isQualifier, OFFSETS } from './fields.js';
import * as layout from './generated/layout.js';
import type { Field, Texts, Wants } from './rows.js';
import { textsOf } from './text.js';

export interface TableDialect {
  readonly kind: 'table';
  /** A line feed makes each line one cell. */
  readonly delimiter: string;
  /** For each column, the field that it fills. */
  readonly columns: readonly (Field | undefined)[];
  readonly hasQuotes: boolean;
  /** Whether a quote that closes in the middle of a cell was no quote, as in TSV that quotes nothing. */
  readonly hasStrayQuotes: boolean;
  /** Whether the header is padded, so that spaces around a spec are padding too. */
  readonly isPadded: boolean;
  /** Whether its own columns are printed. Like ranges, they may hold the delimiter, and would be cut there if they lack quotes. */
  readonly hasOwnCells?: boolean;
}

const ROLES = {
  field: layout.ROLE_FIELD,
  versions: layout.ROLE_VERSIONS,
  distTags: layout.ROLE_DIST_TAGS,
  time: layout.ROLE_TIME,
  unpublished: layout.ROLE_UNPUBLISHED,
  deprecated: layout.ROLE_DEPRECATED,
  dependencies: layout.ROLE_DEPENDENCIES,
  peerMeta: layout.ROLE_PEER_META,
  packages: layout.ROLE_PACKAGES,
  doc: layout.ROLE_DOC,
  id: layout.ROLE_ID,
  rows: layout.ROLE_ROWS,
  error: layout.ROLE_ERROR,
  deleted: layout.ROLE_DELETED,
  tombstone: layout.ROLE_TOMBSTONE,
  lastSeq: layout.ROLE_LAST_SEQ,
};

export interface KeyMeaning {
  readonly key: string;
  readonly role: keyof typeof ROLES;
  readonly field?: Field;
  /** For a list of dependencies, one of `Kind`. */
  readonly kind?: number;
  /** Among keys for one field, the highest wins. At most 255. */
  readonly rank?: number;
}

/** Keys and their meanings, in a form that is cheap to send with each chunk and to load into a kernel. */
export interface Keys {
  /** Stays the same in a copy, so a splitter can tell that it has these already. One thread must pack all that a splitter gets. */
  readonly id: number;
  readonly texts: Texts;
  readonly codes: Uint32Array;
}

let lastId = 0;

/** Where a key comes twice, the later counts. */
export function packKeys(keys: readonly KeyMeaning[]): Keys {
  const codes = keys.map(
    ({ role, field, kind = 0, rank = 0 }) =>
      ROLES[role] | ((field ? OFFSETS[field] : kind) << 8) | (rank << 16),
  );
  return { id: ++lastId, texts: textsOf(keys.map(({ key }) => key)), codes: new Uint32Array(codes) };
}

export interface JsonDialect {
  readonly kind: 'json';
  /** Whether an object at the top may be CouchDB's envelope around the records. */
  readonly envelopes: boolean;
  readonly keys: Keys;
}

export type Dialect = TableDialect | JsonDialect;

/** Where in a JSON text a chunk starts. A table is always at the top. */
export const Context = {
  top: layout.AT_TOP,
  inArray: layout.AT_NEXT_ELEMENT,
  inEnvelope: layout.AT_NEXT_ELEMENT | layout.IN_ENVELOPE,
} as const;

export const MAX_JSON_DEPTH: number = layout.MAX_JSON_DEPTH;

const FAULT_CODES = {
  cutOff: layout.FAULT_CUT_OFF,
  openQuote: layout.FAULT_OPEN_QUOTE,
  afterQuote: layout.FAULT_AFTER_QUOTE,
  rowsInQuotes: layout.FAULT_ROWS_IN_QUOTES,
  tooWide: layout.FAULT_TOO_WIDE,
  syntax: layout.FAULT_SYNTAX,
  control: layout.FAULT_CONTROL,
  escape: layout.FAULT_ESCAPE,
  depth: layout.FAULT_DEPTH,
  unfinished: layout.FAULT_UNFINISHED,
  envelopeError: layout.FAULT_ENVELOPE_ERROR,
};

export type Fault = keyof typeof FAULT_CODES;

/** @internal */
export function faultOf(stop: number): Fault | undefined {
  return (Object.keys(FAULT_CODES) as Fault[]).find((fault) => FAULT_CODES[fault] === stop);
}

/** @internal */
export function wantCodeOf({ versions, details, times, edges }: Wants): number {
  return (
    (versions ? layout.WANT_VERSIONS : 0) |
    (details ? layout.WANT_DETAILS : 0) |
    (times ? layout.WANT_TIMES : 0) |
    (edges ? layout.WANT_EDGES : 0)
  );
}

/** @internal */
export function optionsOf({
  columns,
  hasQuotes,
  hasStrayQuotes,
  isPadded,
  hasOwnCells,
}: TableDialect): number {
  return (
    (hasQuotes ? layout.TABLE_QUOTES : 0) |
    (hasStrayQuotes ? layout.TABLE_STRAY_QUOTES : 0) |
    (isPadded ? layout.TABLE_PADDED : 0) |
    (columns.some((field) => field && isQualifier(field)) ? layout.TABLE_QUALIFIED : 0) |
    (hasOwnCells || columns.includes('spec') ? layout.TABLE_FIXED_WIDTH : 0) |
    (columns.includes('spec')
      ? layout.TABLE_EDGES
      : columns.includes('name')
        ? 0
        : layout.TABLE_NAME_AT_VERSION)
  );
}
