// `audit --history`: what was ever locked. Each distinct content of a lockfile is read once, in the first commit that has
// it, and the graph of commits then says from when until when each finding was there.

import { resolve } from 'node:path';
import { SEVERITIES } from '../../../advisories/about.js';
import type { Exposure } from '../../../audit/exposure.js';
import { Adviser, type FullFinding, meetsLevel } from '../../../audit/finding.js';
import { readChanges } from '../../../audit/history/changes.js';
import type { HistoryFinding } from '../../../audit/history/fields.js';
import { findSpans } from '../../../audit/history/spans.js';
import { type Commit, findCommit, readHistory } from '../../../git/repository.js';
import { addToGroup } from '../../../npm/groups.js';
import { counted, DumpError } from '../../../source/errors.js';
import { appendPath } from '../../../source/folder.js';
import { type Unread, unreadAt } from '../../../source/unread.js';
import { listOf, readChoices, readDate, UsageError } from '../../arguments.js';
import type { HistoryOptions } from '../../options.js';
import type { Inputs, Run, TargetInput } from '../../run.js';
import { readAllAdvisories } from '../advisories.js';
import { readAccepted } from '../inputs.js';
import type { AuditSettings } from '../work.js';
import { type Lockfile, readLockfiles } from './lockfiles.js';
import { checkHead, findRepositories, type Repository } from './repositories.js';
import { type AuditedRevision, isCandidate, isSearched } from './revisions.js';

export interface HistoryAnswer {
  /** By file, and then from the oldest. */
  readonly rows: HistoryFinding[];
  /** Those of them that are not below the level. */
  readonly failing: HistoryFinding[];
  /** What was searched, and how many more rows there are, by why they are not listed. */
  readonly counts: Record<
    'repositories' | 'commits' | 'revisions' | 'accepted' | 'omitted' | 'earlier',
    number
  >;
}

/** Why a finding is not listed, if it is not. */
type Verdict = 'accepted' | 'omitted' | undefined;

interface Question {
  readonly run: Run;
  readonly settings: AuditSettings;
  readonly since: number;
  /** Whether a verdict may depend on the scope, which a change to a manifest alone can alter. */
  readonly followsScopes: boolean;
  readonly counts: HistoryAnswer['counts'];
  judge(file: string, exposure: Exposure): Promise<(readonly [FullFinding, Verdict])[]>;
}

const SHORT_ID = 12;

const toIso = (time: number): string => new Date(time).toISOString();

/** Marks the commits whose revision is one of these. */
function mark(
  commits: readonly Commit[],
  { revisionAt }: Lockfile,
  revisions: { has(revision: AuditedRevision): boolean },
): Uint8Array {
  const has = new Uint8Array(commits.length);
  for (let place = 0; place < commits.length; place++) {
    const revision = revisionAt[place];
    if (revision === undefined) continue;
    // A revision that cannot be read does not show that anything has gone.
    has[place] = Number(
      revisions.has(revision) || (!revision.isRead && commits[place].parents.some((parent) => has[parent])),
    );
  }
  return has;
}

/**
 * Tells each gap once, with the first commit that has it. One that had gone before `--since` hides no row. Nor does a
 * lockfile that was only out of date, since what it locked is known.
 */
function listUnread(commits: readonly Commit[], lockfile: Lockfile, since: number): Unread[] {
  const { revisionAt, revisions } = lockfile;
  function hadGone(revision: AuditedRevision): boolean {
    const has = new Uint8Array(revisionAt.map((each) => Number(each === revision)));
    return findSpans(commits, has).every(({ end }) => end < since);
  }
  const byReason = new Map<string, [gap: Unread, place: number][]>();
  for (const [revision, place] of revisions) {
    const gaps = revision.unread.filter(({ isOutdated }) => !isOutdated);
    if (gaps.length === 0 || (since > -Infinity && hadGone(revision))) continue;
    for (const gap of gaps) addToGroup(byReason, `${gap.source}\n${gap.reason}`, [gap, place]);
  }
  return [...byReason.values()].map(([[gap, place], ...later]) => {
    const more = later.length > 0 ? ` and ${counted(later.length, 'later revision')}` : '';
    return {
      ...gap,
      isUnlocked: false,
      reason: `in commit ${commits[place].id.slice(0, SHORT_ID)}${more}, ${gap.reason}`,
    };
  });
}

async function listRows(
  commits: readonly Commit[],
  lockfile: Lockfile,
  question: Question,
): Promise<HistoryFinding[]> {
  const { file, revisionAt, revisions } = lockfile;
  const { counts, since } = question;
  const histories = new Map<
    string,
    { finding: FullFinding; verdict: Verdict; exposures: Map<AuditedRevision, Exposure> }
  >();
  for (const revision of revisions.keys()) {
    for (const exposure of revision.exposures) {
      for (const [finding, verdict] of await question.judge(file, exposure)) {
        const key = `${finding.name}@${finding.version} ${verdict} ${finding.id}`;
        const history = histories.get(key) ?? { finding, verdict, exposures: new Map() };
        histories.set(key, history);
        history.exposures.set(revision, exposure);
      }
    }
  }
  const rows: HistoryFinding[] = [];
  for (const { finding, verdict, exposures } of histories.values()) {
    for (const { start, until, end, branches } of findSpans(commits, mark(commits, lockfile, exposures))) {
      const reason = end < since ? 'earlier' : verdict;
      if (reason) {
        counts[reason]++;
        continue;
      }
      const { id, severity, name, version } = finding;
      const { scope = null, path } = exposures.get(revisionAt[start] as AuditedRevision) as Exposure;
      const { id: commit, time } = commits[start];
      const times = { from: toIso(time), until: until === Infinity ? null : toIso(until) };
      rows.push({ file, id, severity, name, version, scope, path: [...path], commit, ...times, branches });
    }
  }
  return rows.sort((a, b) => Date.parse(a.from) - Date.parse(b.from));
}

/** Throws `DumpError` if git cannot list the repository's commits or their files. */
async function searchRepository(
  repository: Repository,
  roots: ReadonlySet<string>,
  question: Question,
): Promise<HistoryFinding[]> {
  const { root, excludes } = repository;
  const { run, settings, counts, since, followsScopes } = question;
  const { commits, gaps } = readHistory(root);
  run.report.addUnread(gaps.map((gap) => unreadAt(root, gap)));
  const changes = readChanges(root, commits, (path) => isCandidate(root, path, excludes));
  for (const path of changes.submodules) {
    if (roots.has(resolve(root, path)) || !isSearched(root, path, excludes)) continue;
    const reason = 'this submodule is not checked out, so its own history was not checked';
    run.report.addUnread([{ source: appendPath(root, path), reason, packages: [] }]);
  }
  const rows: HistoryFinding[][] = [];
  const files = new Set<string>();
  for await (const lockfile of readLockfiles(run, settings, { root, commits, changes, followsScopes })) {
    const revisions = [...lockfile.revisions.keys()];
    const releases = revisions.reduce((sum, each) => sum + each.releases, 0);
    files.add(lockfile.file);
    counts.revisions += revisions.length;
    run.report.files.set(lockfile.file, { kind: 'project', rows: releases, others: 0, records: 1, bad: 0 });
    run.report.addUnread(listUnread(commits, lockfile, since));
    run.meet(revisions.flatMap(({ met }) => met));
    rows.push(await listRows(commits, lockfile, question));
  }
  // The HEAD of a bare repository may name a branch that does not exist.
  const head = findCommit(root, 'HEAD') ?? commits.at(-1)?.id;
  if (head !== undefined) run.report.addUnread(await checkHead(run, settings, repository, head, files));
  counts.repositories++;
  counts.commits += commits.length;
  return rows.flat();
}

export async function auditHistory(
  run: Run,
  target: TargetInput,
  projects: Inputs,
  options: HistoryOptions,
): Promise<HistoryAnswer> {
  const omitsDev = readChoices('omit', options.omit, ['dev']).length > 0;
  const [level] = readChoices('audit-level', options.auditLevel, SEVERITIES);
  const since = readDate('since', options.since) ?? -Infinity;
  const { base, data, format, onInvalid } = options;
  for (const [flag, value] of Object.entries({ base, data, format, 'on-invalid': onInvalid }))
    if (value !== undefined) throw new UsageError(`--${flag} does not go with --history`);
  if (listOf(projects).length === 0) throw new UsageError('there is no project to audit');
  const repositories = await findRepositories(run, projects);
  const accepted = await readAccepted(run, options.accept);
  const advisories = await readAllAdvisories(run, target, options);
  const adviser = new Adviser(advisories, undefined);
  const judged = new Map<string, (readonly [FullFinding, Verdict])[]>();
  const question: Question = {
    run,
    settings: {
      advisories: advisories.map(({ id, name, versions }) => ({ id, name, versions })),
      mentions: run.mentions,
      format: undefined,
      withLines: false,
      withDirects: false,
    },
    since,
    followsScopes: omitsDev || listOf(options.accept).length > 0,
    counts: { repositories: 0, commits: 0, revisions: 0, accepted: 0, omitted: 0, earlier: 0 },
    async judge(file, exposure) {
      const key = `${exposure.name}@${exposure.version} ${exposure.scope} ${file}`;
      const findings =
        judged.get(key) ??
        (await adviser.advise(file, exposure)).map((finding) => {
          const isAccepted = accepted.judge(finding) === 'accepted';
          return [
            finding,
            omitsDev && finding.scope === 'dev' ? 'omitted' : isAccepted ? 'accepted' : undefined,
          ] as const;
        });
      judged.set(key, findings);
      return findings;
    },
  };
  const roots = new Set(repositories.map(({ root }) => resolve(root)));
  let rows: HistoryFinding[] = [];
  for (const repository of repositories) {
    try {
      rows = rows.concat(await searchRepository(repository, roots, question));
    } catch (error) {
      if (!(error instanceof DumpError)) throw error;
      run.report.addUnread([unreadAt(repository.root, error)]);
    }
  }
  if (run.report.files.size === 0)
    run.report.addUnread(
      repositories.map(({ root }) => unreadAt(root, 'no lockfile or SBOM was found in any commit')),
    );
  for (const note of accepted.notes) run.report.note(note);
  return { rows, counts: question.counts, failing: rows.filter((row) => meetsLevel(row, level)) };
}
