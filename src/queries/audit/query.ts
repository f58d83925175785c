import { SEVERITIES } from '../../advisories/about.js';
import type { Exposure } from '../../audit/exposure.js';
import type { Finding } from '../../audit/fields.js';
import { Adviser, type FullFinding, meetsLevel } from '../../audit/finding.js';
import { InstalledCopies } from '../../audit/installed.js';
import type { Plan } from '../../audit/plan/fields.js';
import { Planner } from '../../audit/plan/planner.js';
import { groupBy } from '../../npm/groups.js';
import type { BadRow } from '../../pipeline/bad-rows.js';
import { describeBadRow } from '../../pipeline/bad-rows.js';
import { mapInOrder } from '../../pipeline/map.js';
import { FILE_WEIGHT } from '../../projects/contents.js';
import type { FolderSource } from '../../projects/source.js';
import { DumpError } from '../../source/errors.js';
import { listOf, readChoices, UsageError } from '../arguments.js';
import type { AuditOptions } from '../options.js';
import type { Inputs, Run, TargetInput } from '../run.js';
import { readAllAdvisories } from './advisories.js';
import { readBaseline } from './git/base.js';
import { loadData, readAccepted } from './inputs.js';
import { type Audited, type AuditSettings, makeAuditWork } from './work.js';

export interface AuditAnswer {
  readonly findings: FullFinding[];
  /** Those of them that are not below the level. */
  readonly failing: FullFinding[];
  /** If they were asked for: one for each file that has a failing finding. */
  readonly plans: Plan[];
  /** How many more there are, by why they are not listed; and how many of those listed were accepted once. */
  readonly counts: { accepted: number; omitted: number; expired: number; old: number; fixed: number };
}

/** Enters in the run's report what a project had and what went unread in it. */
function account(run: Run, file: string, { releases, others, bad, gaps, met }: Audited): void {
  const { report } = run;
  const lineOf = ({ line }: BadRow): number | undefined => line || undefined;
  if (bad.length > 0 && run.options.onInvalid === 'fail')
    throw new DumpError(file, lineOf(bad[0]), describeBadRow(bad[0]));
  report.badRows.addEach(bad, file, lineOf);
  report.addUnread(gaps.map((gap) => ({ source: file, ...gap })));
  report.files.set(file, { kind: 'project', rows: releases, others, records: 1, bad: bad.length });
  run.meet(met);
}

/** Among many projects, one that cannot be read does not hide the findings of the others. */
async function* auditEach(
  run: Run,
  sources: readonly FolderSource[],
  settings: AuditSettings,
): AsyncGenerator<[string, Audited]> {
  const { signal, onInvalid, onProgress } = run.options;
  const tasks = {
    tasks: sources.map((task) => ({ task, weight: FILE_WEIGHT })),
    weight: FILE_WEIGHT * sources.length,
  };
  let rows = 0;
  for await (const result of mapInOrder(makeAuditWork(signal), settings, tasks, run.options)) {
    if ('fault' in result) {
      const error = new DumpError(result.file, result.fault.line, result.fault.reason);
      if (sources.length === 1 || onInvalid === 'fail') throw error;
      run.failWith(error);
      continue;
    }
    account(run, result.file, result);
    rows += result.releases;
    onProgress?.({ bytes: 0, totalBytes: undefined, rows });
    yield [result.file, result];
  }
}

/** `withLines` finds each finding's line in its lockfile, and `withPlans` plans how to remove the failing findings. */
export async function audit(
  run: Run,
  target: TargetInput,
  projects: Inputs,
  options: AuditOptions,
  { withLines = false, withPlans = false },
): Promise<AuditAnswer> {
  const omitsDev = readChoices('omit', options.omit, ['dev']).length > 0;
  const [level] = readChoices('audit-level', options.auditLevel, SEVERITIES);
  if (listOf(projects).length === 0) throw new UsageError('there is no project to audit');
  const accepted = await readAccepted(run, options.accept);
  const advisories = await readAllAdvisories(run, target, options);
  const sources = await run.expand(projects);
  const data = await loadData(run, options.data);
  const settings = {
    advisories: advisories.map(({ id, name, versions }) => ({ id, name, versions })),
    mentions: run.mentions,
    format: options.format,
    withLines,
    withPlans,
    withDirects: data !== undefined,
  };
  const baseline = await readBaseline(run, options, projects, sources, settings);
  const adviser = new Adviser(advisories, data);
  const findings: FullFinding[] = [];
  const counts = { accepted: 0, omitted: 0, expired: 0, old: 0, fixed: 0 };
  async function addFindings(file: string, exposure: Exposure): Promise<void> {
    for (const finding of await adviser.advise(file, exposure)) {
      // Judged first, so that a row about an omitted finding does not count as unused.
      const verdict = accepted.judge(finding);
      const isOld = baseline?.has(finding);
      // An acceptance that has expired fails the run, however old its finding is.
      const state =
        omitsDev && finding.scope === 'dev' ? 'omitted' : (verdict ?? (isOld ? 'old' : undefined));
      if (state) counts[state]++;
      if (state === undefined || state === 'expired') findings.push(finding);
    }
  }
  const planner = new Planner(adviser.records, adviser.published);
  const plans: Plan[] = [];
  function addPlans(start: number, outline?: Audited['outline']): void {
    const failing = withPlans ? findings.slice(start).filter((finding) => meetsLevel(finding, level)) : [];
    for (const [file, own] of groupBy(failing, ({ file }) => file))
      plans.push(planner.plan(file, outline, own.map(toFinding)));
  }
  const copies = new InstalledCopies();
  for await (const [file, { exposures, installed, outline }] of auditEach(run, sources, settings)) {
    const start = findings.length;
    for (const exposure of exposures) await addFindings(file, exposure);
    addPlans(start, outline);
    copies.add(file, exposures, installed);
  }
  const locked = findings.length;
  for (const exposure of copies.list()) await addFindings(exposure.installedIn as string, exposure);
  addPlans(locked);
  counts.fixed = baseline?.countFixed((file) => run.report.files.has(file)) ?? 0;
  for (const note of accepted.notes) run.report.note(note);
  return { findings, counts, plans, failing: findings.filter((finding) => meetsLevel(finding, level)) };
}

/** Without what only the reports show. */
export const toFinding = ({ link: _, ...finding }: FullFinding): Finding => finding;
