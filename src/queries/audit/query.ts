import { SEVERITIES } from '../../advisories/about.js';
import type { Finding } from '../../audit/fields.js';
import { type FullFinding, meetsLevel } from '../../audit/finding.js';
import { listOf, readChoices, UsageError } from '../arguments.js';
import type { AuditOptions } from '../options.js';
import type { Inputs, Run, TargetInput } from '../run.js';
import { loadData, readAccepted } from './inputs.js';
import { AUDIT_REQUEST, type AuditAnswer, auditProjects } from './work.js';

/** `failing` has the findings that are not below the level. `withLines` finds each one's line in its lockfile. */
export async function audit(
  run: Run,
  target: TargetInput,
  projects: Inputs,
  options: AuditOptions,
  withLines: boolean,
): Promise<AuditAnswer & { failing: FullFinding[] }> {
  const omitsDev = readChoices('omit', options.omit, ['dev']).length > 0;
  const [level] = readChoices('audit-level', options.auditLevel, SEVERITIES);
  if (listOf(projects).length === 0) throw new UsageError('there is no project to audit');
  const accepted = await readAccepted(run, options.accept);
  const advisories = await run.readAdvisories(target, options, true);
  const dumps = run.open(await run.expand(projects), { ...AUDIT_REQUEST, format: options.format });
  const data = await loadData(run, options.data);
  const question = { target: advisories, mentions: run.mentions, data, accepted, omitsDev, withLines };
  const answer = await auditProjects(dumps, question, run.options, run.report);
  run.meet(answer.met);
  return { ...answer, failing: answer.findings.filter((finding) => meetsLevel(finding, level)) };
}

/** Without what only the reports show. */
export function toFinding(full: FullFinding): Finding {
  const {
    file,
    id,
    severity,
    name,
    version,
    scope,
    path,
    fix,
    action,
    heldBy,
    upgrade,
    title,
    aliases,
    line,
  } = full;
  return {
    file,
    id,
    severity,
    name,
    version,
    scope,
    path,
    fix,
    action,
    heldBy,
    upgrade,
    title,
    aliases,
    line,
  };
}
