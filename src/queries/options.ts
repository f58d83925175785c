// The options of each question. The library takes them as they are, and the command makes them of its flags.
// These types are public, so they use none of Node's.

import type { FormatOptions } from '../dumps/options.js';
import type { AdvisoryLike } from '../npm/advisory.js';
import type { ExtraKind } from '../npm/kinds.js';
import type { RunOptions } from '../pipeline/options.js';
import type { MatchOptions } from '../range/options.js';
import type { ReachOptions } from '../reach/question.js';
import type { ResolveOptions } from '../registry/pick.js';
import type { Time } from '../registry/time.js';
import type { Source } from '../source/types.js';

export type Sources = Source | readonly Source[];

/** `NAME@RANGE`, a file or a folder of advisories, or the advisories themselves. */
export type Target = Source | Iterable<AdvisoryLike>;

/** For every function that reads files. */
export interface DumpOptions extends RunOptions, FormatOptions {
  /** Gets each warning at the end, such as the one about bad rows. By default they go to `process.emitWarning`. */
  onWarning?: (message: string) => void;
  /** Globs of the paths to pass over under a folder. */
  exclude?: string | readonly string[];
  /** Throw if any input went unread or unchecked. */
  strict?: boolean;
  /** Name all that went unread, and fold nothing. */
  listUnchecked?: boolean;
  /** The same as `header: false`. */
  noHeader?: boolean;
}

/** For the functions that give rows. */
export interface RowOptions extends DumpOptions {
  /** Give each row its `file`. A folder of projects turns this on. */
  withFile?: boolean;
  /** `any` makes the run a check, which throws if it finds nothing while unread input could hide a row. */
  failIf?: 'any' | 'none';
  /** Let a check pass although unread input could hide a finding. */
  allowUnchecked?: boolean;
}

export interface ShardOptions {
  /** `I/N`: read only the I-th of N parts of the input, counting from 1. */
  shard?: string;
}

/** A heading, a JSON key, or a column's number counted from 1, in a table of advisories. */
export interface AdvisoryColumns {
  advisoryNameColumn?: string | number;
  advisoryRangeColumn?: string | number;
  advisoryIdColumn?: string | number;
}

export interface ReadAdvisoriesOptions
  extends AdvisoryColumns,
    Pick<DumpOptions, 'onWarning' | 'strict' | 'listUnchecked' | 'signal'> {}

export interface FilterOptions extends RowOptions, ShardOptions, MatchOptions, AdvisoryColumns {
  /** A file with a range for each package, in place of the range. */
  ranges?: Source;
  /** Leave out the versions that these advisories cover. */
  deny?: Target | readonly Target[];
  /** The valid versions that do not satisfy the range. */
  invert?: boolean;
  /** Only the packages whose name matches one of these globs. */
  name?: string | readonly string[];
  /** Only each package's highest match, or its lowest. */
  max?: boolean;
  min?: boolean;
  /** From the lowest version to the highest, whatever the package. */
  sort?: boolean;
  /** Only the versions that were published by then. */
  before?: Time;
  /** More fields: `time`, the input's own columns by their headings or keys, or `*` for all of those. */
  with?: string | readonly string[];
}

export interface AffectedOptions extends RowOptions, ShardOptions, AdvisoryColumns {}

export interface EdgeOptions extends RowOptions, ShardOptions {
  /** More kinds of edge than `dependencies`. */
  include?: readonly ExtraKind[];
  /** Only the edges of each package's latest release. */
  latest?: boolean;
  with?: readonly ('kind' | 'time')[];
}

export interface ResolveDumpOptions extends EdgeOptions, ResolveOptions {
  /** The edges to resolve. By default they are the dependencies in the sources themselves. */
  edges?: Sources;
}

export interface DependentsDumpOptions extends EdgeOptions {
  /** The edges on the package that accept no version of the range. */
  invert?: boolean;
}

export interface ReachDumpOptions extends RowOptions, ReachOptions, AdvisoryColumns {
  /** More edges, from tables. */
  edges?: Sources;
  /** Report only these package.json files, or those under these folders. */
  project?: string | readonly string[];
  /** Name every package that the projects need and the data lacks. */
  listMissing?: boolean;
  /** With `id`, each advisory has rows of its own. */
  with?: readonly ('id' | 'time' | 'path')[];
}

export interface TreeOptions
  extends RowOptions,
    Pick<ReachDumpOptions, 'pick' | 'before' | 'edges' | 'listMissing'>,
    AdvisoryColumns {
  omit?: 'dev' | 'peer' | readonly ('dev' | 'peer')[];
  /** The versions that these advisories cover do not exist. */
  deny?: Target | readonly Target[];
  with?: readonly 'time'[];
}

export interface AuditOptions
  extends AdvisoryColumns,
    Omit<DumpOptions, Exclude<keyof FormatOptions, 'format'> | 'noHeader'>,
    Pick<RowOptions, 'allowUnchecked'> {
  /** Registry data, best an index. */
  data?: Sources;
  omit?: 'dev' | readonly 'dev'[];
  /** Findings below this severity are left out. Unrated findings never are. */
  auditLevel?: 'low' | 'moderate' | 'high' | 'critical';
  /** Tables of accepted findings. */
  accept?: Sources;
  /** More files of advisories, besides the target. */
  advisories?: Sources;
  /** Give only the findings that are new since this git revision. */
  base?: string;
}

export interface HistoryOptions extends AuditOptions {
  /** Give what was ever locked, in any commit that a branch or a tag leads to. */
  history: true;
  /** Leave out what had gone before this time. */
  since?: Time;
}

export interface IndexOptions extends DumpOptions {
  /** Tables of edges. */
  edges?: Sources;
}

export interface ReadRegistryOptions extends DumpOptions {
  /** `true` keeps the dependencies in a dump. Sources do so too, and add their own edges. */
  edges?: boolean | Sources;
}

export interface FetchOptions
  extends Pick<DumpOptions, 'onWarning' | 'exclude' | 'strict' | 'listUnchecked' | 'signal'> {
  /** Packages to fetch besides those of the projects, each as `NAME` or `NAME@RANGE`. */
  package?: string | readonly string[];
  /** Files with such a package on each line, or with advisories. */
  packages?: Sources;
  /** In place of the default registry, and never that of a scope. */
  registry?: string;
  /** The folder in which documents are kept between runs. */
  cache?: string;
  /** Use only the cache. */
  offline?: boolean;
  /** How many requests are made at once. */
  concurrency?: number;
  /** Only the packages that are declared, locked or named. */
  noFollow?: boolean;
}
