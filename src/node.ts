// `semsieve/node`: options in, rows out. Each function puts the same question as the command of its name.

import { Registry } from './api/registry.js';
import type { Finding } from './audit/fields.js';
import type { HistoryFinding } from './audit/history/fields.js';
import type { Plan } from './audit/plan/fields.js';
import { listAdvisories } from './queries/advisories.js';
import { affected as askAffected } from './queries/affected/query.js';
import type {
  AdvisoryRecord,
  AffectedRow,
  EdgeRow,
  FetchSummary,
  PeriodRow,
  ReachRow,
  ResolvedRow,
  Row,
  TreeRow,
} from './queries/answers.js';
import { auditHistory } from './queries/audit/git/history.js';
import { audit as askAudit, toFinding } from './queries/audit/query.js';
import { call, stream } from './queries/call.js';
import { dependents as askDependents } from './queries/dependents/query.js';
import { filter } from './queries/filter/query.js';
import type {
  AffectedOptions,
  AuditOptions,
  DependentsDumpOptions,
  FetchOptions,
  FilterOptions,
  HistoryOptions,
  IndexOptions,
  ReachDumpOptions,
  ReadAdvisoriesOptions,
  ReadRegistryOptions,
  ResolveDumpOptions,
  Sources,
  Target,
  TreeOptions,
} from './queries/options.js';
import { reach as askReach } from './queries/reach/query.js';
import { openRegistry } from './queries/registry/load.js';
import { fetchIndex as askFetch, saveIndex as askIndex } from './queries/registry/save.js';
import { resolve as askResolve } from './queries/resolve/query.js';
import type { Run } from './queries/run.js';
import { tree as askTree } from './queries/tree/query.js';
import type { RangeLike } from './range/range.js';
import { toRange } from './range/recent.js';
import type { Time } from './registry/time.js';
import { nameSource } from './source/source.js';
import { RangeMap } from './table/range-map.js';

export type { Finding } from './audit/fields.js';
export type { HistoryFinding } from './audit/history/fields.js';
export type * from './audit/plan/fields.js';
export type { Format, FormatOptions } from './dumps/options.js';
export type { Progress, RunOptions } from './pipeline/options.js';
export type * from './queries/answers.js';
export type * from './queries/options.js';
export { DumpError } from './source/errors.js';
export type { Source } from './source/types.js';

/** The rows whose version satisfies the range, in batches and in input order. With the option `ranges`, the range is `undefined`. */
export function filterDump(
  sources: Sources,
  range: RangeLike | RangeMap | undefined,
  options: FilterOptions = {},
): AsyncIterable<Row[]> {
  const compiled = range === undefined || range instanceof RangeMap ? range : toRange(range, options);
  return stream(options, [sources], (run) => filter(run, sources, compiled, options));
}

/** The versions that each advisory covers. */
export function affected(
  advisories: Target,
  sources: Sources,
  options: AffectedOptions = {},
): AsyncIterable<AffectedRow[]> {
  return stream(options, [advisories, sources], (run) => askAffected(run, advisories, sources, options));
}

/** The version that each dependency picks. */
export function resolve(sources: Sources, options: ResolveDumpOptions = {}): AsyncIterable<ResolvedRow[]> {
  return stream(options, [sources], (run) => askResolve(run, sources, options));
}

/** The dependencies that accept some version of the target, which is `NAME@RANGE`. */
export function dependents(
  target: string,
  sources: Sources,
  options: DependentsDumpOptions = {},
): AsyncIterable<EdgeRow[]> {
  return stream(options, [sources], (run) => askDependents(run, target, sources, options));
}

/** The releases whose fresh install brings in the target, at any depth. */
export function reach(
  target: Target,
  sources: Sources,
  options?: ReachDumpOptions & { since?: undefined },
): AsyncIterable<ReachRow[]>;
/** For each such release, each period in which that was so. */
export function reach(
  target: Target,
  sources: Sources,
  options: ReachDumpOptions & { since: Time },
): AsyncIterable<PeriodRow[]>;
export function reach(
  target: Target,
  sources: Sources,
  options?: ReachDumpOptions,
): AsyncIterable<(ReachRow | PeriodRow)[]>;
export function reach(
  target: Target,
  sources: Sources,
  options: ReachDumpOptions = {},
): AsyncIterable<(ReachRow | PeriodRow)[]> {
  return stream(options, [target, sources], (run) => askReach(run, target, sources, options));
}

/** The releases that a fresh install of the root brings in. The root is `NAME@RANGE`, a package.json, or a folder of projects. */
export function tree(
  root: string | URL,
  sources: Sources,
  options: TreeOptions = {},
): AsyncIterable<TreeRow[]> {
  return stream(options, [root, sources], (run) => askTree(run, root, sources, options));
}

/** What the projects have locked of the target's versions, why, and what would fix it. */
export function audit(
  target: Target,
  projects: Sources,
  options?: AuditOptions & { history?: false },
): Promise<Finding[]>;
/** The commits of these repositories that brought one of the target's versions into a lockfile. */
export function audit(target: Target, projects: Sources, options: HistoryOptions): Promise<HistoryFinding[]>;
export async function audit(
  target: Target,
  projects: Sources,
  options: (AuditOptions & { history?: false }) | HistoryOptions = {},
): Promise<Finding[] | HistoryFinding[]> {
  if (options.history) {
    const ask = (run: Run) => auditHistory(run, target, projects, options);
    return (
      await call({ ...options, isCheck: true }, [target, projects], ask, ({ failing }) => failing.length > 0)
    ).failing;
  }
  const { failing } = await call(
    { ...options, isCheck: true },
    [target, projects],
    (run) => askAudit(run, target, projects, options, { withLines: true }),
    (answer) => answer.failing.length > 0,
  );
  return failing.map(toFinding);
}

/** For each file in which `audit` finds something, the commands that remove its findings, and those that remain. */
export async function planFixes(
  target: Target,
  projects: Sources,
  options: AuditOptions = {},
): Promise<Plan[]> {
  const { plans } = await call(
    { ...options, isCheck: true },
    [target, projects],
    (run) => askAudit(run, target, projects, options, { withLines: true, withPlans: true }),
    (answer) => answer.failing.length > 0,
  );
  return plans;
}

/** The advisories about npm's packages in files of any kind that `audit` reads. */
export function readAdvisories(
  sources: Sources,
  options: ReadAdvisoriesOptions = {},
): Promise<AdvisoryRecord[]> {
  return call(options, [sources], (run) => listAdvisories(run, sources, options));
}

/** Reads dumps whole. An index is only opened, and is read as questions need it, until `close`. */
export async function readRegistry(sources: Sources, options: ReadRegistryOptions = {}): Promise<Registry> {
  let registry: Registry | undefined;
  try {
    return await call(options, [sources], async (run) => {
      const { columns, close } = await openRegistry(run, sources, options);
      registry = new Registry(columns, close);
      return registry;
    });
  } catch (error) {
    registry?.close();
    throw error;
  }
}

function namePath(path: string | URL): string {
  if (typeof path === 'string' || path instanceof URL) return nameSource(path).name;
  throw new TypeError('the second argument must be the path of the index');
}

/** Writes an index of the sources. One that is at `path` is replaced only when the new one is whole. */
export async function saveIndex(
  sources: Sources,
  path: string | URL,
  options: IndexOptions = {},
): Promise<void> {
  await call(options, [sources], (run) => askIndex(run, sources, namePath(path), options));
}

/** Downloads the package documents that the projects need, and writes them as an index. */
export async function fetchIndex(
  projects: Sources,
  path: string | URL,
  options: FetchOptions = {},
): Promise<FetchSummary> {
  // A run that gives no summary has failed, and so throws.
  return (await call(options, [projects], (run) =>
    askFetch(run, projects, namePath(path), options),
  )) as FetchSummary;
}
