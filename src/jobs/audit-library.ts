// `audit` as `semsieve/node` gives it.

import { SEVERITIES } from '../advisories/about.js';
import { readAdvisories } from '../advisories/index.js';
import { listPossibleHits } from '../advisories/unreadable.js';
import type { Finding } from '../audit/fields.js';
import { meetsLevel } from '../audit/finding.js';
import { Dumps } from '../inputs/dumps.js';
import { type AdvisoryLike, compileAdvisory } from '../npm/advisory.js';
import { Report } from '../pipeline/report.js';
import { parseTarget } from '../registry/reach/targets.js';
import { nameSource } from '../source/source.js';
import type { Source } from '../source/types.js';
import { describeUnread } from '../source/unread.js';
import { AUDIT_REQUEST, type AuditQuestion, auditProjects } from './audit.js';
import { loadData, readAccepted } from './audit-inputs.js';
import { type DumpOptions, expand, warn } from './library.js';

export interface AuditOptions
  extends Pick<DumpOptions, 'workers' | 'signal' | 'onProgress' | 'onWarning' | 'onInvalid' | 'format'> {
  /** Registry data, best an index. */
  data?: Source;
  omit?: 'dev' | readonly 'dev'[];
  /** Only the findings of this severity or more, or of none. */
  auditLevel?: NonNullable<Finding['severity']>;
  /** A table of accepted findings. */
  accept?: Source;
  exclude?: string | readonly string[];
  /** Throw if any input went unread or unchecked. */
  strict?: boolean;
}

function isAdvisories(target: Source | Iterable<AdvisoryLike>): target is Iterable<AdvisoryLike> {
  return typeof target === 'object' && Symbol.iterator in target && !ArrayBuffer.isView(target);
}

async function readTarget(
  target: Source | Iterable<AdvisoryLike>,
  report: Report,
): Promise<AuditQuestion['target']> {
  const one = typeof target === 'string' ? parseTarget(target) : undefined;
  if (one) return readTarget([one], report);
  if (isAdvisories(target)) {
    const advisories = Array.from(target, (each) => compileAdvisory(each));
    if (advisories.length === 0)
      report.addUnread([{ source: undefined, reason: 'there is no advisory to check against' }]);
    return { advisories, unreadable: [] };
  }
  const set = await readAdvisories(nameSource(target), { describes: true });
  report.add(set);
  return set;
}

/** What the projects have locked of the target's versions, why, and what would fix it. The target is `NAME@RANGE`, advisories, or a file of them. */
export async function audit(
  target: Source | Iterable<AdvisoryLike>,
  projects: Source | readonly Source[],
  options: AuditOptions = {},
): Promise<Finding[]> {
  const { auditLevel, format, signal } = options;
  const omit = [options.omit ?? []].flat();
  if (omit.some((each) => each !== 'dev')) throw new TypeError('omit takes only dev');
  if (auditLevel !== undefined && !SEVERITIES.includes(auditLevel))
    throw new TypeError(`auditLevel must be one of ${SEVERITIES.join(', ')}`);
  const report = new Report();
  const advisories = await readTarget(target, report);
  const accepted = await readAccepted([options.accept ?? []].flat().map(nameSource), report, (fault) => {
    throw fault;
  });
  const except = [target, options.data, options.accept].filter((each) => typeof each === 'string');
  const sources = await expand([projects].flat(), report, {
    except,
    exclude: [options.exclude ?? []].flat(),
  });
  if ([projects].flat().length === 0) throw new TypeError('there is no project to audit');
  const data =
    options.data === undefined
      ? undefined
      : await loadData(await expand([options.data], report), options, report);
  try {
    const { findings, unchecked } = await auditProjects(
      new Dumps(sources, { ...AUDIT_REQUEST, format }, { signal }),
      { target: advisories, data: data?.columns, accepted, omitsDev: omit.length > 0, withLines: true },
      options,
      report,
    );
    const failures = [
      ...listPossibleHits(advisories.unreadable, (name) => unchecked.has(name)).map(({ message }) => message),
      ...(options.strict ? report.unchecked.map(describeUnread) : []),
    ];
    if (failures.length > 0)
      throw new Error(`some input was not read or not checked:\n${failures.join('\n')}`);
    warn(report, options);
    return findings
      .filter((finding) => meetsLevel(finding, auditLevel))
      .map(({ link, exposure, upgrades, isHeldByOverride, isHeldByProject, ...finding }) => finding);
  } finally {
    data?.close?.();
  }
}
