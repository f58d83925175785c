// What callers say about a dump. These types are public, so they use none of Node's.

export const FORMATS = [
  'lines',
  'csv',
  'tsv',
  'json',
  'ndjson',
  'packuments',
  'package-lock',
  'yarn-lock',
  'pnpm-lock',
  'bun-lock',
  'deno-lock',
  'cyclonedx',
  'spdx',
  'parquet',
  'index',
] as const;
export type Format = (typeof FORMATS)[number];

export interface FormatOptions {
  /** Detected from the content by default. */
  format?: Format;
  /** A heading, a JSON key, or a column's number counted from 1. */
  nameColumn?: string | number;
  versionColumn?: string | number;
  timeColumn?: string | number;
  /** False if the first row of a table is data. By default a header is looked for. */
  header?: boolean;
}
