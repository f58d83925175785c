// What a format is, and what it makes of a file. inputs/formats.ts lists them all.

import type { Dialect } from '../kernel/dialect.js';
import { membersOf } from '../kernel/peek.js';
import type { Rows } from '../kernel/rows.js';
import type { Columns } from '../registry/columns.js';
import type { Opened } from '../source/source.js';
import type { Gap, Unread } from '../source/unread.js';
import type { IndexFile } from '../store/open.js';
import type { OwnColumn } from './own-columns.js';
import type { PartitionFields } from './partitions.js';
import type { Request } from './request.js';

/** What a signature is looked for in. */
export interface Opening {
  /** The first 64 KiB, in Latin-1. */
  readonly text: string;
  /** If they open a JSON object: the text of each member's value, as far as those bytes go. */
  members(): ReadonlyMap<string, string>;
}

/** `bytes` are a file's first, after any byte-order mark. */
export function readOpening(bytes: Buffer): Opening {
  const text = bytes.toString('latin1');
  let members: Map<string, string> | undefined;
  function readMembers(): Map<string, string> {
    const found = membersOf(bytes, text.search(/\S/), bytes.length);
    return new Map(found.map(({ key, valueStart }) => [key, text.slice(valueStart)]));
  }
  return { text, members: () => (members ??= readMembers()) };
}

/** The first bytes of a dump. */
export interface Head extends Opening {
  readonly bytes: Buffer;
  /** Whether they are the whole dump. */
  readonly isWhole: boolean;
  /** Whether a format must decide on them, and cannot ask for more. */
  readonly isFinal: boolean;
}

interface Common {
  /** What `inspect` calls it, and what else it shows of how the file is read. */
  readonly format: string;
  readonly details?: readonly (readonly [label: string, text: string])[];
  /** Whether rows carry a package name. */
  readonly named: boolean;
  /** Whether it is known to hold any row at all. */
  readonly hasRows: boolean;
  readonly gaps?: readonly Gap[] | undefined;
  /** What its partitions add to its rows. */
  readonly fromPartitions?: PartitionFields;
  /** Warnings that do not mean that anything went unread. Without the file's name. */
  readonly notes?: readonly string[];
  /** Whether its first rows show that the column for scopes holds something else. */
  readonly hasNoScopes?: boolean;
  /** Those that the request asks for. Missing if the format has none. */
  readonly ownColumns?: readonly OwnColumn[];
  /** In JSON, whose rows may each have other keys: those that hold the name and the version. */
  readonly givenKeys?: readonly string[];
  /** What to try if no row can be read. */
  readonly hint?: string;
}

/**
 * Bytes that most likely stand between two records. Ending chunks there lets them be read side by
 * side; the pipeline checks each guess, so a wrong one costs time but not an answer.
 */
export interface RecordBoundary {
  /** The chunk ends after its first byte. */
  readonly marker: string;
  /** The splitter's context there. */
  readonly context: number;
}

/** A text that the kernel splits into rows. */
export interface TextContents extends Common {
  readonly kind: 'text';
  readonly dialect: Dialect;
  /** How many bytes and lines come before the first record. */
  readonly skip: number;
  readonly skippedLines: number;
  /** A table's header as it stands, with its line break. */
  readonly header?: Uint8Array;
  readonly boundary: RecordBoundary;
}

/** Rows that are at hand, or plain data from which the format of that name can read them on any thread. */
export type Part = { readonly rows: PartRows } | { readonly format: string; readonly data: unknown };

/** Rows, with what only the reading of their part has shown. */
export interface PartRows extends Rows {
  /** One with no source of its own is about the part's file. */
  readonly gaps?: readonly (Gap | Unread)[] | undefined;
  /** How many entries of other ecosystems were left out. */
  readonly others?: number | undefined;
}

/** A file that its format turns into rows itself. */
export interface InParts extends Common {
  /** Each with how many bytes of text would take as long to read, which decides about threads and shows progress. */
  readonly parts: Iterable<{ readonly part: Part; readonly weight: number; readonly rows?: number }>;
  readonly weight: number;
  /** Whether the edges are flat and refer to dictionaries of texts, so that many can be passed over at once. */
  readonly isCoded?: boolean;
}

export interface ParquetContents extends InParts {
  readonly kind: 'parquet';
}

export interface IndexContents extends InParts {
  readonly kind: 'index';
  readonly columns: Columns;
  readonly file: IndexFile;
}

/** What one project installs, in one part. Such a list is whole even if it is empty, and its edges name no version. */
export interface ProjectContents extends InParts {
  readonly kind: 'project';
  /** The first line that has a text, by which a bad row is placed. */
  findLine(text: string): number | undefined;
}

export type Contents = TextContents | ParquetContents | IndexContents | ProjectContents;

export interface DumpFormat {
  /** What `--format` takes for it. */
  readonly names: readonly string[];
  /** The first bytes of a format that is not text. */
  readonly mark?: string;
  detect(head: Head): boolean;
  /** Undefined if more of the head is needed. The input stays open until the contents have been read. */
  read(head: Head, request: Request, opened: Opened, name: string): Contents | undefined | Promise<Contents>;
  readPart?(data: unknown): Promise<Iterable<PartRows>>;
}

export function detectLineBreak({ bytes }: Head): string {
  return bytes.includes('\r') && !bytes.includes('\n') && bytes.indexOf('\r') < bytes.length - 1
    ? '\r'
    : '\n';
}
