// Audits files as they were in given commits, on whichever thread is free. A revision is one file in one commit.

import { join, posix } from 'node:path';
import type { Exposure } from '../../../audit/exposure.js';
import type { Entries } from '../../../audit/history/entries.js';
import { cutEntries, makeLocksTheSame } from '../../../audit/history/entries.js';
import { CommitTree } from '../../../git/commit-tree.js';
import { type GitEntry, listChanges, listEntries, readBlobs } from '../../../git/objects.js';
import { readProjectInTree } from '../../../inputs/project.js';
import { describeBadRow, packageOf } from '../../../pipeline/bad-rows.js';
import { mapInOrder } from '../../../pipeline/map.js';
import { type Carried, NO_BYTES, type Work } from '../../../pipeline/work.js';
import { FILE_WEIGHT } from '../../../projects/contents.js';
import { isUsualName, mayBeProjectFile, mayHoldProjects } from '../../../projects/folders/found.js';
import { isManifestName } from '../../../projects/manifests.js';
import type { Unreadable } from '../../../source/errors.js';
import type { Excludes } from '../../../source/exclude.js';
import { appendPath } from '../../../source/folder.js';
import { type Unread, unreadAt } from '../../../source/unread.js';
import type { Run } from '../../run.js';
import { type AuditSettings, makeAuditor } from '../work.js';

export interface Revision {
  /** The repository's root. */
  readonly root: string;
  readonly commit: string;
  readonly entry: GitEntry;
  /** Earlier contents of the file whose answer may stand for this one's, if they lock the same sought versions. */
  readonly parents?: readonly string[];
  /** Whether that is so only if they have no finding, because any change to the graph may alter a finding's scope. */
  readonly needsScopes?: boolean;
}

export interface AuditedRevision {
  /** False if the file could not be parsed at all, so that nothing is known of what it locks. */
  readonly isRead: boolean;
  readonly exposures: readonly Exposure[];
  readonly unread: readonly Unread[];
  readonly releases: number;
  /** Its packages that the settings' `mentions` names. */
  readonly met: readonly string[];
}

interface Recent extends GitEntry {
  readonly entries: Entries;
  readonly audited: AuditedRevision;
}

interface Result extends Carried {
  /** Undefined for a file that is no lockfile and no SBOM. */
  readonly audited: (AuditedRevision | undefined)[];
}

/** A task starts git three times, so it holds many revisions. */
const TASK_WEIGHT = 128 * FILE_WEIGHT;
/** How many lockfiles are kept for a comparison with their next revisions. */
const MAX_RECENT = 8;

/** A file of another name is rarely a lockfile, and only its first bytes are looked at. */
const weigh = ({ entry }: Revision): number =>
  isUsualName(posix.basename(entry.path)) ? FILE_WEIGHT : FILE_WEIGHT / 16;

/** Whether a search of a checkout would come to this path of a commit. */
export function isSearched(root: string, path: string, excludes?: Excludes): boolean {
  const names = path.split('/');
  return (
    names.slice(0, -1).every(mayHoldProjects) &&
    !(excludes && names.some((_, index) => excludes(join(root, ...names.slice(0, index + 1)))))
  );
}

/** Whether that search would also consider the file as a lockfile or an SBOM. */
export const isCandidate = (root: string, path: string, excludes?: Excludes): boolean =>
  mayBeProjectFile(posix.basename(path)) && isSearched(root, path, excludes);

/** The files that the readers of lockfiles are likely to ask for. */
export const listManifests = (entries: readonly GitEntry[]): GitEntry[] =>
  entries.filter(
    ({ path, kind }) => kind === 'file' && isManifestName(posix.basename(path)) && isSearched('', path),
  );

/** One tree that moves from commit to commit. It reads only what differs between them. */
class Checkout {
  readonly root: string;
  readonly tree: CommitTree;
  #commit: string;

  constructor({ root, commit }: Revision) {
    this.root = root;
    this.tree = new CommitTree(root);
    this.#commit = commit;
    const entries = listEntries(root, commit);
    this.tree.preload(listManifests(entries));
    this.tree.apply(entries);
  }

  /** Gives each revision with its content, once the tree is at its commit. */
  *visit(revisions: readonly Revision[]): Generator<[Revision, Buffer | Unreadable]> {
    const stops = [this.#commit, ...revisions.map(({ commit }) => commit)];
    const moves = stops
      .slice(1)
      .flatMap((commit, index) => (commit === stops[index] ? [] : [[commit, stops[index]]]));
    const changes = listChanges(this.root, moves);
    this.tree.preload(listManifests(changes.flat()));
    let index = 0;
    for (const content of readBlobs(
      this.root,
      revisions.map(({ entry }) => entry.id),
    )) {
      const revision = revisions[index++];
      if (revision.commit !== this.#commit) this.tree.apply(changes.shift() ?? []);
      this.#commit = revision.commit;
      yield [revision, content];
    }
  }
}

export const revisionsWork: Work<AuditSettings, readonly Revision[], Result> = {
  name: 'revisions',
  start(settings) {
    const audit = makeAuditor(settings);
    const locksTheSame = makeLocksTheSame([
      ...settings.advisories.map(({ name }) => name),
      ...settings.mentions,
    ]);
    let checkout: Checkout | undefined;

    async function auditFile(file: string, tree: CommitTree): Promise<AuditedRevision | undefined> {
      try {
        const project = await readProjectInTree(file, tree);
        if (project === undefined) return undefined;
        // What is installed in the folder today says nothing about that commit.
        const { exposures, gaps, bad, releases, met } = audit({ ...project, folder: undefined });
        const badRows = bad.map((row) => ({
          reason: describeBadRow(row),
          line: row.line || undefined,
          packages: packageOf(row) === '' ? undefined : [packageOf(row)],
        }));
        return {
          isRead: true,
          // No advice is given about the past, and thousands of revisions are kept in memory.
          exposures: exposures.map((exposure) => ({ ...exposure, askers: [], directs: [], overrides: [] })),
          unread: [...gaps, ...badRows].map((gap) => ({ source: file, ...gap })),
          releases,
          met,
        };
      } catch (error) {
        return describeFault(file, error);
      }
    }

    /** Parses the file, unless a parent that is among the recent ones answers for it. */
    async function auditRevision(
      { root, entry, parents, needsScopes }: Revision,
      content: Buffer | Unreadable,
      tree: CommitTree,
      recent: Recent[],
    ): Promise<AuditedRevision | undefined> {
      const entries =
        parents && content instanceof Buffer ? cutEntries(posix.basename(entry.path), content) : undefined;
      const parent =
        entries &&
        recent.find(
          ({ path, id, ...each }) =>
            path === entry.path && parents?.includes(id) && locksTheSame(each.entries, entries),
        );
      const audited = parent
        ? { ...parent.audited }
        : await tree.lend(entry, content, () => auditFile(appendPath(root, entry.path), tree));
      // The next revision may have mended a gap, and only a parse would show that.
      const isWhole = audited?.unread.every(({ packages, isOutdated }) => packages || isOutdated);
      if (entries && audited && isWhole && !(needsScopes && audited.exposures.length > 0))
        recent.unshift({ ...entry, entries, audited });
      recent.splice(MAX_RECENT);
      return audited;
    }

    return async (revisions) => {
      const audited: Result['audited'] = [];
      // Nothing is kept from task to task, so that the answers do not depend on which thread has done which.
      const recent: Recent[] = [];
      try {
        if (checkout?.root !== revisions[0].root) checkout = new Checkout(revisions[0]);
        for (const [revision, content] of checkout.visit(revisions))
          audited.push(await auditRevision(revision, content, checkout.tree, recent));
      } catch (error) {
        for (const { root, entry } of revisions.slice(audited.length))
          audited.push(describeFault(appendPath(root, entry.path), error));
      }
      return { bytes: NO_BYTES, audited };
    };
  },
};

export function describeFault(file: string, problem: unknown): AuditedRevision {
  return { isRead: false, exposures: [], unread: [unreadAt(file, problem)], releases: 0, met: [] };
}

/** What each revision has, in the same order. It is undefined for a file that is no lockfile and no SBOM. */
export async function auditRevisions(
  run: Run,
  settings: AuditSettings,
  revisions: readonly Revision[],
): Promise<Result['audited']> {
  const tasks: { task: Revision[]; weight: number }[] = [];
  const total = revisions.reduce((sum, revision) => sum + weigh(revision), 0);
  for (const revision of revisions) {
    const last = tasks.at(-1);
    if (last?.task[0].root !== revision.root || last.weight >= TASK_WEIGHT)
      tasks.push({ task: [], weight: 0 });
    tasks[tasks.length - 1].task.push(revision);
    tasks[tasks.length - 1].weight += weigh(revision);
  }
  const plain = { ...settings, withLines: false, withDirects: false };
  const audited: Result['audited'] = [];
  for await (const result of mapInOrder(revisionsWork, plain, { tasks, weight: total }, run.options)) {
    audited.push(...result.audited);
    run.showPhase('reading commits', audited.length / revisions.length);
  }
  return audited;
}
