// `audit` as `semsieve/node` gives it.

import { SEVERITIES } from '../advisories/about.js';
import type { Finding } from '../audit/fields.js';
import { meetsLevel } from '../audit/finding.js';
import type { AdvisoryLike } from '../npm/advisory.js';
import { nameSource } from '../source/source.js';
import type { Source } from '../source/types.js';
import { loadData, readAccepted } from './audit/inputs.js';
import { AUDIT_REQUEST, auditProjects } from './audit/work.js';
import { type DumpOptions, endRun, startRun } from './library.js';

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
  /** Do not throw although unread input could hide a finding. */
  allowUnchecked?: boolean;
  /** Name all that went unread, and fold nothing. */
  listUnchecked?: boolean;
}

/** What the projects have locked of the target's versions, why, and what would fix it. The target is `NAME@RANGE`, advisories, or a file of them. */
export async function audit(
  target: Source | Iterable<AdvisoryLike>,
  projects: Source | readonly Source[],
  options: AuditOptions = {},
): Promise<Finding[]> {
  const { auditLevel, format } = options;
  const omit = [options.omit ?? []].flat();
  if (omit.some((each) => each !== 'dev')) throw new TypeError('omit takes only dev');
  if (auditLevel !== undefined && !SEVERITIES.includes(auditLevel))
    throw new TypeError(`auditLevel must be one of ${SEVERITIES.join(', ')}`);
  const run = startRun({ ...options, isCheck: true }, [target, projects, options.data, options.accept]);
  const { report } = run;
  const advisories = await run.readAdvisories(target, { describes: true });
  const accepted = await readAccepted([options.accept ?? []].flat().map(nameSource), (fault) => {
    throw fault;
  });
  const sources = await run.expand([projects].flat().map(nameSource));
  if ([projects].flat().length === 0) throw new TypeError('there is no project to audit');
  const data =
    options.data === undefined
      ? undefined
      : await loadData(await run.expand([nameSource(options.data)]), options, report);
  try {
    const { findings, met } = await auditProjects(
      run.open(sources, { ...AUDIT_REQUEST, format }),
      {
        target: advisories,
        mentions: run.mentions,
        data: data?.columns,
        accepted,
        omitsDev: omit.length > 0,
        withLines: true,
      },
      run.options,
      report,
    );
    run.meet(met);
    const failing = findings.filter((finding) => meetsLevel(finding, auditLevel));
    endRun(run, options, failing.length > 0);
    return failing.map(
      ({ link, exposure, upgrades, isHeldByOverride, isHeldByProject, ...finding }) => finding,
    );
  } finally {
    data?.close?.();
  }
}
