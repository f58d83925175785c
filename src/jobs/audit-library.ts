// `audit` as `semsieve/node` gives it.

import { SEVERITIES } from '../advisories/about.js';
import { readTarget } from '../advisories/target.js';
import { listPossibleHits } from '../advisories/unreadable.js';
import type { Finding } from '../audit/fields.js';
import { meetsLevel } from '../audit/finding.js';
import { Dumps } from '../inputs/dumps.js';
import type { AdvisoryLike } from '../npm/advisory.js';
import { Report } from '../pipeline/report.js';
import { nameSource } from '../source/source.js';
import type { Source } from '../source/types.js';
import { describeUnread } from '../source/unread.js';
import { AUDIT_REQUEST, auditProjects } from './audit.js';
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
  const advisories = await readTarget(target, { describes: true });
  report.add(advisories);
  const accepted = await readAccepted([options.accept ?? []].flat().map(nameSource), (fault) => {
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
