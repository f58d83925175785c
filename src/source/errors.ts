// Everything that can be wrong with a file, in one voice: `file:line: cause`.

import { type Fault, MAX_JSON_DEPTH } from '../kernel/dialect.js';

const MAX_QUOTED_LENGTH = 80;

/** A character as JSON's `\u` escapes, so that inside a JSON string it keeps its value. */
export function spellOut(character: string): string {
  return character.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** Spells out whatever a terminal would act on rather than show. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu, spellOut);
}

export function clipped(text: string): string {
  return text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text;
}

/** A piece of a user's file, fit for a message. */
export function quoted(text: string): string {
  return printable(JSON.stringify(clipped(text)));
}

/** A name, a version or a path from a file. If it has a space or an odd sign, it is quoted, so that it cannot pass for our words. */
export function labelled(text: string): string {
  return /^[\w@/.+~^:<>=*#-]+$/.test(text) ? text : quoted(text);
}

export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count} ${count === 1 ? one : many}`;
}

export function placeOf(file: string, line: number | undefined): string {
  return line === undefined ? file : `${file}:${line}`;
}

/** A file that cannot be read whole. */
export class DumpError extends Error {
  override readonly name = 'DumpError';
  readonly file: string;
  readonly line: number | undefined;
  /** @internal */
  readonly reason: string;

  constructor(file: string, line: number | undefined, reason: string, options?: ErrorOptions) {
    super(printable(`${placeOf(file, line)}: ${reason}`), options);
    this.file = file;
    this.reason = reason;
    this.line = line;
  }
}

/** Thrown by code that reads a file's bytes without knowing its name. */
export class Unreadable extends Error {
  readonly line: number | undefined;

  constructor(reason: string, line?: number) {
    super(reason);
    this.line = line;
  }
}

const SYSTEM_REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  EACCES: 'permission denied',
  EISDIR: 'this is a folder, not a file',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Puts a file's name to whatever went wrong while it was read. */
export function inFile(file: string, error: unknown, line?: number): DumpError {
  if (error instanceof DumpError) return error;
  if (error instanceof Unreadable) return new DumpError(file, error.line ?? line, error.message);
  const wrapped = new DumpError(file, line, SYSTEM_REASONS[codeOf(error) ?? ''] ?? messageOf(error), {
    cause: error,
  });
  return codeOf(error) ? Object.assign(wrapped, { code: codeOf(error) }) : wrapped;
}

/** The line, counted from 1, of the character at `index`. */
export function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

export const FAULTS: Readonly<Record<Fault, string>> = {
  rowsInQuotes:
    'a quote opens here and closes on a later line: either one cell holds those lines, or they are rows and the quotes are stray; take the quotes out, or save the table as CSV',
  cutOff: 'the file ends inside a JSON document; was the download cut off?',
  openQuote: 'a quote opens here and never closes; was the download cut off?',
  afterQuote: 'a quoted cell goes on after its closing quote; a quote inside a cell is written twice',
  tooWide: 'this row has more cells than the header; a cell with the delimiter in it needs quotes',
  syntax: 'this is not valid JSON',
  control: 'a raw line break or control character in JSON; was this line cut off?',
  escape: 'a JSON string has a backslash that starts no escape',
  depth: `the JSON is nested deeper than the limit of ${MAX_JSON_DEPTH} levels`,
  unfinished: 'the next JSON document starts before this one has ended; was this line cut off?',
  envelopeError: 'CouchDB reported an error in place of the remaining rows',
};

export const RECORD_TOO_LONG = 'this line or document is over the limit of 512 MiB';
