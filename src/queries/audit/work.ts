// Finds the covered versions of each project, and says what to do about each.

import type { AdvisorySet } from '../../advisories/types.js';
import type { Accepted } from '../../audit/accepted.js';
import { type Details, type Exposure, findExposures } from '../../audit/exposure.js';
import { Adviser, type FullFinding } from '../../audit/finding.js';
import { addInstalledPeers, auditInstalled, type Installed, InstalledCopies } from '../../audit/installed.js';
import type { Request } from '../../dumps/request.js';
import type { Dumps } from '../../inputs/dumps.js';
import { type Advisory, groupByPackage } from '../../npm/advisory.js';
import type { Handler, Job } from '../../pipeline/job.js';
import type { RunOptions } from '../../pipeline/options.js';
import { runPipeline } from '../../pipeline/pipeline.js';
import type { Report } from '../../pipeline/report.js';
import { visitReleases } from '../../projects/graph.js';
import type { Columns } from '../../registry/columns.js';
import { makeIsMentioned } from '../rows/mentioned.js';

export const AUDIT_REQUEST: Request = {
  subject: 'versions',
  needsNames: true,
  isGate: true,
  needsProjects: true,
};

interface AuditSettings extends Details {
  readonly advisories: readonly Advisory[];
  readonly mentions: readonly string[];
}

interface Audited {
  readonly exposures: Exposure[];
  readonly installed?: Installed;
  /** The project's packages that `mentions` names. */
  readonly met: string[];
}

function start(settings: AuditSettings): Handler<Audited> {
  const byName = groupByPackage(settings.advisories);
  const isMentioned = makeIsMentioned(settings.mentions);
  let extra: Audited | undefined;
  return {
    takeProject(project) {
      const met: string[] = [];
      if (settings.mentions.length > 0)
        visitReleases(project.graph, ({ name }) => isMentioned(name) && met.push(name));
      let exposures = findExposures(project, byName, settings);
      if (exposures.some(({ scope }) => scope === 'dev') && addInstalledPeers(project))
        exposures = findExposures(project, byName, settings);
      extra = {
        exposures,
        installed: auditInstalled(project, byName),
        met,
      };
    },
    // The rows are only there so that bad ones are counted as everywhere else.
    take() {},
    finish() {
      const output = { bytes: new Uint8Array(), count: 0, extra: extra ?? { exposures: [], met: [] } };
      extra = undefined;
      return output;
    },
  };
}

export const auditJob: Job<AuditSettings, Audited> = {
  name: 'audit',
  needs: () => ({ loose: true, names: 'valid' }),
  start,
};

export interface AuditQuestion {
  readonly target: AdvisorySet;
  readonly mentions: readonly string[];
  readonly data: Columns | undefined;
  readonly accepted: Accepted;
  readonly omitsDev: boolean;
  readonly withLines: boolean;
}

export interface AuditAnswer {
  readonly findings: FullFinding[];
  /** How many more there are, by why they are not listed; and how many of those listed were accepted once. */
  readonly counts: { accepted: number; omitted: number; expired: number };
  /** The packages of the projects that `mentions` names. */
  readonly met: Set<string>;
}

export async function auditProjects(
  dumps: Dumps,
  { target, mentions, data, accepted, omitsDev, withLines }: AuditQuestion,
  options: RunOptions,
  report: Report,
): Promise<AuditAnswer> {
  const settings = {
    advisories: target.advisories.map(({ id, name, versions }) => ({ id, name, versions })),
    mentions,
    withLines,
    withDirects: data !== undefined,
  };
  const adviser = new Adviser(target.advisories, data);
  const answer: AuditAnswer = {
    findings: [],
    counts: { accepted: 0, omitted: 0, expired: 0 },
    met: new Set(),
  };
  async function addFindings(file: string, exposure: Exposure): Promise<void> {
    for (const finding of await adviser.advise(file, exposure)) {
      // Judged first, so that a row about an omitted finding does not count as unused.
      const verdict = accepted.judge(finding);
      const state = omitsDev && finding.scope === 'dev' ? 'omitted' : verdict;
      if (state) answer.counts[state]++;
      if (state === undefined || state === 'expired') answer.findings.push(finding);
    }
  }
  const installed = new InstalledCopies();
  for await (const { dump, extra } of runPipeline(auditJob, settings, dumps, options, report)) {
    for (const name of extra.met) answer.met.add(name);
    for (const exposure of extra.exposures) await addFindings(dump.name, exposure);
    installed.add(dump.name, extra.exposures, extra.installed?.exposures ?? []);
    report.addUnread((extra.installed?.gaps ?? []).map((gap) => ({ source: dump.name, ...gap })));
  }
  for (const exposure of installed.list()) await addFindings(exposure.installedIn as string, exposure);
  for (const note of accepted.notes) report.note(note);
  return answer;
}
