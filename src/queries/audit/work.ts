// Reads one project and finds its covered versions, on whichever thread is free.

import { type Details, type Exposure, findExposures } from '../../audit/exposure.js';
import { addInstalledPeers, auditInstalled } from '../../audit/installed.js';
import { type Outline, outlineProject, type Unplannable } from '../../audit/plan/outline.js';
import { readAsProject } from '../../inputs/project.js';
import { isVersion } from '../../kernel/version.js';
import { type Advisory, groupByPackage } from '../../npm/advisory.js';
import { isPackageName } from '../../npm/spec.js';
import { type BadRow, MAX_EXAMPLES } from '../../pipeline/bad-rows.js';
import { type Carried, NO_BYTES, type Work } from '../../pipeline/work.js';
import { findLine } from '../../projects/contents.js';
import { visitReleases } from '../../projects/graph.js';
import type { Project } from '../../projects/read.js';
import type { FolderSource } from '../../projects/source.js';
import { clipped, DumpError } from '../../source/errors.js';
import type { Gap, Unread } from '../../source/unread.js';
import { makeIsMentioned } from '../rows/mentioned.js';

export interface AuditSettings extends Details {
  readonly advisories: readonly Advisory[];
  readonly mentions: readonly string[];
  readonly format: string | undefined;
  readonly withPlans?: boolean;
}

export interface Audited {
  readonly exposures: Exposure[];
  /** The covered versions that are installed and not locked. */
  readonly installed: Exposure[];
  /** One with no source of its own is about the project's file. */
  readonly gaps: (Gap | Unread)[];
  /** How many releases it has, and how many entries of other ecosystems. */
  readonly releases: number;
  readonly others: number;
  /** The releases whose name or version no package could have. Their lines count from 1, and 0 is unknown. */
  readonly bad: BadRow[];
  /** The project's packages that `mentions` names. */
  readonly met: string[];
  /** It is large, so it is sent only if a plan is wanted and a covered version is locked. */
  readonly outline?: Outline | Unplannable | undefined;
}

export type AuditResult = Carried & { readonly file: string } & (
    | Audited
    | { readonly fault: Pick<DumpError, 'line' | 'reason'> }
  );

export function makeAuditor(settings: AuditSettings): (project: Project) => Audited {
  const byName = groupByPackage(settings.advisories);
  const isMentioned = settings.mentions.length > 0 ? makeIsMentioned(settings.mentions) : undefined;
  return (project) => {
    const met: string[] = [];
    const bad: BadRow[] = [];
    let releases = 0;
    visitReleases(project.graph, ({ name, version = '' }) => {
      releases++;
      if (isMentioned?.(name)) met.push(name);
      const kind = !isVersion(version, true) ? 'version' : !isPackageName(name) && 'nameless';
      if (!kind) return;
      // A line takes a search of the file, so only a row that may be shown gets one.
      const isShown = bad.length < MAX_EXAMPLES || byName.has(name);
      const line = (isShown && findLine(project.text ?? '', version || name)) || 0;
      bad.push({ kind, line, name: clipped(name), version: clipped(version), detail: '' });
    });
    let exposures = findExposures(project, byName, settings);
    if (exposures.some(({ scope }) => scope === 'dev') && addInstalledPeers(project))
      exposures = findExposures(project, byName, settings);
    const installed = auditInstalled(project, byName);
    const gaps = [...project.gaps, ...installed.gaps];
    return { exposures, installed: installed.exposures, gaps, releases, others: project.others, bad, met };
  };
}

export function makeAuditWork(signal?: AbortSignal): Work<AuditSettings, FolderSource, AuditResult> {
  return {
    name: 'audit',
    start(settings) {
      const audit = makeAuditor(settings);
      return async (source) => {
        const common = { bytes: NO_BYTES, file: source.name };
        try {
          const project = await readAsProject(source, settings.format, signal);
          const audited = audit(project);
          const isWanted = settings.withPlans && audited.exposures.length > 0;
          return {
            ...common,
            ...audited,
            outline: isWanted ? await outlineProject(source.name, project) : undefined,
          };
        } catch (error) {
          if (!(error instanceof DumpError)) throw error;
          return { ...common, fault: { line: error.line, reason: error.reason } };
        }
      };
    },
    pack: (source) => ('file' in source ? source : undefined),
  };
}
