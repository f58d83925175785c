// Every layout and code that crosses between the kernel and TypeScript. This file is valid in both
// languages, and the build copies it to src/kernel/generated/, so the two cannot disagree.
// Offsets and sizes are in bytes; numbers are little-endian.

/** The first 48 KiB of a memory hold the kernel's own static data. The build checks that it fits. */
export const HEAP_START = 49152;

/** Vector code may read or write this far past the end of any buffer that it is given. */
export const SLACK = 256;

// ── Packed range ─────────────────────────────────────────────────────────────────────────────────
//
//   range         size:u32  includePrerelease:u32  alternative…
//   alternative   size:u32  comparator…                            no comparator: any version
//   comparator    accepts:u32  length:u32  major:u64  minor:u64  patch:u64  prerelease
//
// A size includes its own header. `prerelease` is `length` ASCII bytes with no leading zeros in
// numbers, then one to four zero bytes up to a multiple of four.

export const RANGE_SIZE = 0;
export const RANGE_INCLUDES_PRERELEASE = 4;
export const RANGE_HEADER = 8;
export const ALTERNATIVE_HEADER = 4;
export const COMPARATOR_ACCEPTS = 0;
export const COMPARATOR_LENGTH = 4;
export const COMPARATOR_MAJOR = 8;
export const COMPARATOR_MINOR = 16;
export const COMPARATOR_PATCH = 24;
export const COMPARATOR_HEADER = 32;

/** The outcomes of a comparison. `accepts` is a set of them: `>=` is `EQUAL | GREATER`. */
export const LESS = 1;
export const EQUAL = 2;
export const GREATER = 4;

// ── Plan: a range in terms of keys ───────────────────────────────────────────────────────────────
//
//   range:ptr  intervalCount:u32  ties:ptr  tieCount:u32  interval…  tie…
//   interval   high:u32  low:u32        both included; read as a u64, it sorts by `low`
//
// Keys in an interval surely match. A tie is an interval of one key whose rows need their text
// read. Both lists are sorted, and no key is in two entries.

export const PLAN_RANGE = 0;
export const PLAN_INTERVAL_COUNT = 4;
export const PLAN_TIES = 8;
export const PLAN_TIE_COUNT = 12;
export const PLAN_HEADER = 16;
export const INTERVAL_HIGH = 0;
export const INTERVAL_LOW = 4;
export const INTERVAL_SIZE = 8;
/** A plan takes at most this many times the bytes of its range. */
export const PLAN_GROWTH = 3;

// ── Column: the versions that a call works on ────────────────────────────────────────────────────
//
//   keys:ptr  rows:u32  text:ptr  spans:ptr  stride:u32
//
// Row i has the i-th key, and the span (start:u32 end:u32) at `spans + i * stride`, counted from
// `text`. With a stride of 4, each row starts where the one before it ends.

export const COLUMN_KEYS = 0;
export const COLUMN_ROWS = 4;
export const COLUMN_TEXT = 8;
export const COLUMN_SPANS = 12;
export const COLUMN_STRIDE = 16;
export const COLUMN_SIZE = 20;

// ── Sorting ──────────────────────────────────────────────────────────────────────────────────────

/** Counting many ranges takes this much room a row, and `SORT_COUNTERS` besides. */
export const SORT_ROW_SIZE = 20;
export const SORT_COUNTERS = 24576;
/** Sorting a group by text takes these counters, and for each row two items and its sort text. */
export const SORT_TEXT_COUNTERS = 307200;
export const SORT_ITEM_SIZE = 16;
/** A sort text is at most this much longer than its version. */
export const SORT_TEXT_GROWTH = 40;

export const MARK_PRERELEASE = 1;
export const MARK_SAME = 2;

// ── Row: what a splitter finds ────────────────────────────────────────────────────────────────────
//
// A field is a span (start:ptr end:ptr; a start of 0 means absent). src/kernel/rows.ts says what each
// holds. Most rows use only their first 64 bytes, which is one cache line.

/** The whole line, table row or package document. */
export const FIELD_RECORD = 0;
export const FIELD_NAME = 8;
export const FIELD_VERSION = 16;
export const FIELD_DEPENDENCY = 24;
export const FIELD_SPEC = 32;
export const FIELD_TIME = 40;
/** The time as a number (f64), once it has been read. */
export const ROW_MILLISECONDS = 48;
/** Four bytes, which are also read as one word of flags. */
export const ROW_TYPE = 56;
export const ROW_KIND = 57;
export const ROW_TRAITS = 58;
export const ROW_NOTES = 59;
/** Where the row stands in the input. */
export const ROW_PLACE = 60;

// The qualifiers. They hold leftovers unless the row has NOTE_QUALIFIED.
export const FIELD_ECOSYSTEM = 64;
export const FIELD_SCOPE = 72;
export const FIELD_DEPENDENCY_SCOPE = 80;
export const FIELD_PURL = 88;
export const FIELD_KIND = 96;
export const FIELD_OPTIONAL = 104;
export const FIELD_DEPRECATED = 112;
export const FIELD_PLATFORM = 120;

// These hold leftovers until something sets them.
export const FIELD_TAG = 128;
export const FIELD_DEPENDENT = 136;
export const FIELD_DEPENDENT_VERSION = 144;
export const FIELD_ADVISORY = 152;
export const FIELD_RESOLVED = 160;
export const FIELD_STATUS = 168;
export const FIELD_FILE = 176;
/** What a row that stands for a fault can show of it. */
export const FIELD_FAULT = 184;
export const ROW_SIZE = 192;

export const TYPE_VERSION = 0;
export const TYPE_EDGE = 1;
export const TYPE_DOCUMENT = 2;
export const TYPE_TAG = 3;
export const TYPE_TIME = 4;
// From here on, a row stands for something that could not be read.
export const TYPE_BAD_EDGES = 5;
export const TYPE_BAD_NESTING = 6;
export const TYPE_BAD_TIME = 7;
export const TYPE_BAD_KIND = 8;

export const KIND_PROD = 0;
export const KIND_DEV = 1;
export const KIND_PEER = 2;
export const KIND_OPTIONAL = 3;
export const KIND_OPTIONAL_PEER = 4;
export const KIND_OVERRIDDEN = 5;

export const TRAIT_DESCRIBED = 1;
export const TRAIT_DEPRECATED = 2;
export const TRAIT_HAS_EDGES = 4;
export const TRAIT_HAS_TAGS = 8;
export const TRAIT_ODD_SPEC = 16;
export const TRAIT_GONE = 32;

/** The record is one line or table row, and can be printed as it was. */
export const NOTE_VERBATIM = 1;
/** The record is a package document. */
export const NOTE_IN_PACKUMENT = 2;
export const NOTE_QUALIFIED = 4;
/** The row is to be taken out of its batch. */
export const NOTE_DROPPED = 8;
/** The row is the document row of what `npm view` prints. It is there whatever is wanted. */
export const NOTE_VIEW = 16;

// ── Batch: what a splitter is asked for, and how far it got ───────────────────────────────────────

export const BATCH_ROWS = 0;
export const BATCH_CAPACITY = 4;
export const BATCH_WANT = 8;
/** The kinds of dependency to read from a manifest, as a mask. */
export const BATCH_KINDS = 12;
/**
 * Text that has escapes is written out this far after where it stands, in a second buffer as long
 * as the input. It never grows on the way, so no two texts meet.
 */
export const BATCH_MIRROR = 16;
/** The end of the last whole record, and the line breaks up to there. */
export const BATCH_CONSUMED = 20;
export const BATCH_LINES = 24;
export const BATCH_STOP = 28;
export const BATCH_STOP_PLACE = 32;
export const BATCH_CONTEXT = 36;
/** Counts of JSON records: all, those of a kind that can hold edges, and manifests that list dependencies. */
export const BATCH_RECORDS = 40;
export const BATCH_CARRIERS = 44;
export const BATCH_MANIFESTS = 48;
/** A span. If it is set, edges that cannot ask for that package may be passed over, and only counted. */
export const BATCH_SOUGHT = 52;
export const BATCH_PASSED = 60;
/** 0 if every row is a version or an edge that can be taken as it stands, which saves a look at each. */
export const BATCH_IRREGULAR = 64;
export const BATCH_SIZE = 68;

/** The table splitter may fill this many rows past a batch's capacity. */
export const SPARE_ROWS = 2048;

export const WANT_VERSIONS = 1;
/** Deprecation, dist-tags, and a row for each document. */
export const WANT_DETAILS = 2;
export const WANT_TIMES = 4;
export const WANT_EDGES = 8;

// Options of the table splitter.
export const TABLE_QUOTES = 1;
/** The version cell may be `name@version`. */
export const TABLE_NAME_AT_VERSION = 2;
/** The header is padded, so spaces around a spec are padding too. */
export const TABLE_PADDED = 4;
/** The rows are edges. */
export const TABLE_EDGES = 8;
/** A quote that closes in the middle of a cell was no quote, as in TSV that quotes nothing. */
export const TABLE_STRAY_QUOTES = 16;
/** Some column is a qualifier. */
export const TABLE_QUALIFIED = 32;
/** A row with more cells than the header is a fault. */
export const TABLE_FIXED_WIDTH = 64;

// Where the JSON splitter stands between two records. IN_ENVELOPE is added to the last three.
export const AT_TOP = 0;
export const AT_FIRST_ELEMENT = 1;
export const AT_NEXT_ELEMENT = 2;
export const AFTER_ELEMENT = 3;
export const IN_ENVELOPE = 4;

// What a JSON key means: role:u8 detail:u8 rank:u8 0. The detail is a field, or a kind of dependency.
// Among keys for one field, the highest rank wins.
export const ROLE_FIELD = 1;
export const ROLE_VERSIONS = 2;
export const ROLE_DIST_TAGS = 3;
/** A document's times if it is an object, and otherwise a field. */
export const ROLE_TIME = 4;
export const ROLE_UNPUBLISHED = 5;
export const ROLE_DEPRECATED = 6;
export const ROLE_DEPENDENCIES = 7;
export const ROLE_PEER_META = 8;
/** A key under which other tools nest the packages that a project has. */
export const ROLE_PACKAGES = 9;
// CouchDB's `doc`, `_id`, `rows` (or `results`, `docs`), `error`, `_deleted`, `deleted` and `last_seq`.
export const ROLE_DOC = 10;
export const ROLE_ID = 11;
export const ROLE_ROWS = 12;
export const ROLE_ERROR = 13;
export const ROLE_DELETED = 14;
export const ROLE_TOMBSTONE = 15;
export const ROLE_LAST_SEQ = 16;

export const MAX_JSON_DEPTH = 1000;

// Why a splitter stopped.
export const STOP_END = 0;
export const STOP_FULL = 1;
export const FAULT_CUT_OFF = 2;
export const FAULT_OPEN_QUOTE = 3;
export const FAULT_AFTER_QUOTE = 4;
export const FAULT_TOO_WIDE = 5;
export const FAULT_SYNTAX = 6;
export const FAULT_CONTROL = 7;
export const FAULT_ESCAPE = 8;
export const FAULT_DEPTH = 9;
export const FAULT_UNFINISHED = 10;
export const FAULT_ENVELOPE_ERROR = 11;
export const FAULT_ROWS_IN_QUOTES = 12;

// ── Cells: the input's own columns, for the rows of a batch ───────────────────────────────────────
//
//   cells   keys:ptr  width:u32  and for each row, `width` of these:
//   cell    a span, and its form:u32
//
// A column's slot is one more than its id in the dictionary of keys. Slot 0 is for a JSON row's whole object.

export const CELLS_KEYS = 0;
export const CELLS_WIDTH = 4;
export const CELLS_HEADER = 8;
export const CELL_FORM = 8;
export const CELL_SIZE = 12;

export const FORM_TEXT = 0;
export const FORM_JSON = 1;
export const FORM_MEMBERS = 2;

// ── Template: how a row is printed ────────────────────────────────────────────────────────────────
//
//   template   count:u32  escaping:u32  lead:i32  printedEnd:ptr  segment…
//   segment    a field, and three spans: before it, after it, and instead when it is absent
//
// A field of ROW_SIZE or more stands for the cell in the slot of that much more.
// Unless `lead` is -1, a row that is a line of its own is printed as it was, after that many segments.

export const TEMPLATE_COUNT = 0;
export const TEMPLATE_ESCAPING = 4;
export const TEMPLATE_LEAD = 8;
export const TEMPLATE_PRINTED_END = 12;
export const TEMPLATE_HEADER = 16;
export const SEGMENT_FIELD = 0;
export const SEGMENT_BEFORE = 4;
export const SEGMENT_AFTER = 12;
export const SEGMENT_ABSENT = 20;
export const SEGMENT_SIZE = 28;

export const ESCAPE_TSV = 0;
export const ESCAPE_JSON = 1;
export const ESCAPE_CSV = 2;

// ── Memo: codes to the texts that were printed for them ──────────────────────────────────────────
//
// Code c can only be in slot `c & mask`. A slot holds the code plus 1, or 0, and then the text's span.

export const MEMO_SLOTS = 0;
export const MEMO_MASK = 4;
export const MEMO_SIZE = 8;
export const MEMO_SLOT_SIZE = 12;

// ── Dictionary: byte strings to dense ids ────────────────────────────────────────────────────────
//
// Open addressing. A slot holds id + 1, or 0; `spans` has each id's text, which is copied to `top`.

export const DICTIONARY_SLOTS = 0;
export const DICTIONARY_MASK = 4;
export const DICTIONARY_SPANS = 8;
export const DICTIONARY_COUNT = 12;
export const DICTIONARY_TOP = 16;
export const DICTIONARY_SEED = 20;
export const DICTIONARY_SIZE = 24;

// ── Join: a set of versions for each package ─────────────────────────────────────────────────────
//
//   join    names:ptr  places:ptr  sets:ptr
//   set     size:u32  releases:u32  prereleases:u32  bound…  comparator…
//   bound   code:u32  comparator:u32        the comparator's place, counted from the start of the set
//
// `names` is a dictionary. The set of the name with id i lies at `sets + places[i + 1]`, and that of any other name
// at `sets + places[0]`. A set has its bounds of releases first and then those of prereleases, each list ascending.
// A version is in the set if it has reached an odd number of the bounds of its kind. The kernel fills in the codes.

export const JOIN_NAMES = 0;
export const JOIN_PLACES = 4;
export const JOIN_SETS = 8;
export const JOIN_SIZE = 12;
export const SET_SIZE = 0;
export const SET_RELEASES = 4;
export const SET_PRERELEASES = 8;
export const SET_HEADER = 12;
export const BOUND_CODE = 0;
export const BOUND_COMPARATOR = 4;
export const BOUND_SIZE = 8;
