// What a format is, and what it makes of a file. all.ts lists them all.

import type { Dialect } from '../kernel/dialect.js';
import type { Rows } from '../kernel/rows.js';
import type { Opening } from '../projects/inventory.js';
import type { Columns } from '../registry/columns.js';
import type { Notice } from '../source/notice.js';
import type { Opened } from '../source/source.js';
import type { IndexFile } from '../store/open.js';
import type { Request } from './request.js';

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
  /** Without the file's name. */
  readonly notices?: readonly Notice[] | undefined;
  /** Whether its first rows show that the column for scopes holds something else. */
  readonly hasNoScopes?: boolean;
  /** What to try if no row can be read. */
  readonly hint?: string;
}

/**
 * Bytes that most likely stand between two records. Ending chunks there lets them be read side by
 * side; the pipeline checks each guess, so a wrong one costs time but not an answer.
 */
export interface Seam {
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
  readonly seam: Seam;
}

/** Rows that are at hand, or plain data from which the format of that name can read them on any thread. */
export type Part = { readonly rows: Rows } | { readonly format: string; readonly data: unknown };

/** Rows, with what only the reading of their part has shown. */
export interface PartRows extends Rows {
  readonly notices?: readonly Notice[] | undefined;
  readonly others?: number | undefined;
}

/** A file that its format turns into rows itself. */
export interface PartContents extends Common {
  readonly kind: 'parts';
  /** Each with how many bytes of text would take as long to read, which decides about threads and shows progress. */
  readonly parts: Iterable<{ readonly part: Part; readonly weight: number }>;
  readonly weight: number;
  /** Whether it lists what one project has. Such a list is whole even if it is empty, and its edges name no version. */
  readonly isInventory?: boolean;
  /** Whether it is one part that has not been looked at yet, so that it can be started before its turn. */
  readonly isUnopened?: boolean;
  /** Only for an index. */
  readonly index?: { readonly columns: Columns; readonly file: IndexFile };
  /** How many entries of other ecosystems were left out. */
  readonly others?: number | undefined;
  /** The line that has a text. Without this, a bad row is placed by its number. */
  lineOf?(text: string): number | undefined;
}

export type Contents = TextContents | PartContents;

export interface Format {
  /** What `--format` takes for it. */
  readonly names: readonly string[];
  /** The first bytes of a format that is not text. */
  readonly mark?: string;
  detect(head: Head): boolean;
  /** Undefined if more of the head is needed. The input stays open until the contents have been read. */
  read(head: Head, request: Request, opened: Opened, name: string): Contents | undefined | Promise<Contents>;
  readPart?(data: unknown): Promise<Iterable<PartRows>>;
}

export function lineBreakOf({ bytes }: Head): string {
  return bytes.includes('\r') && !bytes.includes('\n') && bytes.indexOf('\r') < bytes.length - 1
    ? '\r'
    : '\n';
}
