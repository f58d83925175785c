// What the library gives. A row has the fields of the command's `-o ndjson`, in camel case.

import type { KindName } from '../npm/kinds.js';
import type { Resolution } from '../registry/pick.js';

interface InFile {
  /** With `withFile`, or from a folder of projects. */
  file?: string;
}

export interface Row extends InFile {
  /** Where the input has one. */
  name?: string;
  version: string;
  time?: string | null;
  /** The input's own columns, as `with` names them. */
  [column: string]: unknown;
}

export interface AffectedRow extends InFile {
  id: string;
  name: string;
  version: string;
}

export interface EdgeRow extends InFile {
  dependent: string | null;
  dependentVersion: string | null;
  /** As it was declared, which for an `npm:` alias is not the real package. */
  name: string;
  range: string;
  kind?: KindName;
  time?: string | null;
}

export type ResolvedRow = EdgeRow & Pick<Resolution, 'resolved' | 'status'>;

interface ReleaseRow extends InFile {
  name: string;
  /** Null for a project that has none. */
  version: string | null;
  time?: string | null;
}

export interface ReachRow extends ReleaseRow {
  depth: number;
  /** The steps, joined by ` > `. */
  path: string;
  /** The advisory, under `with: ['id']`. */
  id?: string;
}

export interface TreeRow {
  name: string;
  version: string;
  /** 0 for a release that `NAME@RANGE` itself picks, and 1 for a project's own dependency. */
  depth: number;
  /** The steps from the root, joined by ` > `. */
  path: string;
  time?: string | null;
}

export interface PeriodRow extends ReleaseRow {
  from: string;
  /** Null if the period lasts to the end. */
  until: string | null;
  path?: string;
  id?: string;
}

export interface AdvisoryRecord {
  id: string;
  name: string;
  /** It is meant to be matched with prereleases included. */
  range: string;
  severity: 'critical' | 'high' | 'moderate' | 'low' | null;
  title: string | null;
  aliases: string[];
  link: string | null;
  /** The versions that the source names as fixed. */
  fixed: string[];
}

/** How many package documents a fetch came to, and what it indexed. */
export interface FetchSummary {
  downloaded: number;
  bytes: number;
  /** Those that the cache had. */
  unchanged: number;
  missing: string[];
  versions: number;
}
