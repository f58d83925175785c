// The repositories that `--history` is given, and what their current commits leave unchecked.

import { basename, dirname, resolve } from 'node:path';
import { CommitTree } from '../../../git/commit-tree.js';
import { listEntries } from '../../../git/objects.js';
import { hasWorkingTree, isBare, listRootsAbove } from '../../../git/repository.js';
import { isUsualName, mayHoldProjects } from '../../../projects/folders/found.js';
import { listProjects } from '../../../projects/folders/projects.js';
import { isManifestName } from '../../../projects/manifests.js';
import { DumpError } from '../../../source/errors.js';
import { compileExcludes, type Excludes } from '../../../source/exclude.js';
import { DISK } from '../../../source/file-tree.js';
import { appendPath, type Folder, walk } from '../../../source/folder.js';
import { type Unread, unreadAt } from '../../../source/unread.js';
import { listOf } from '../../arguments.js';
import { type Inputs, nameInputs, type Run } from '../../run.js';
import type { AuditSettings } from '../work.js';
import { auditRevisions, listManifests } from './revisions.js';

export interface Repository {
  readonly root: string;
  readonly excludes: Excludes | undefined;
}

function refuse(name: string): DumpError {
  const kind = DISK.kindOf(name);
  const [root] = listRootsAbove(resolve(kind === 'folder' ? name : dirname(name)));
  const reason = `--history needs a git repository or a folder of them${root && kind ? `; give the top of this one, ${root}` : ''}`;
  return new DumpError(name, undefined, reason);
}

/** Each repository once. That includes any that lies inside another's working tree, such as a submodule. */
export async function findRepositories(run: Run, projects: Inputs): Promise<Repository[]> {
  const found = new Map<string, Repository>();
  const unread: Unread[] = [];
  for (const { name, source } of nameInputs(projects)) {
    if (!(typeof source === 'string' || source instanceof URL) || DISK.kindOf(name) !== 'folder')
      throw refuse(name);
    const excludes = await compileExcludes(name, listOf(run.options.exclude));
    const enters = (child: string, parent: Folder): boolean => mayHoldProjects(child) && !isBare(parent);
    const inRepository = new Set<Folder | undefined>();
    for (const folder of walk(name, { unread, enters, excludes })) {
      const { path, parent, files } = folder;
      const isRoot = isBare(folder) || hasWorkingTree(path);
      if (isRoot) found.set(DISK.realPath(path), { root: path, excludes });
      if (isRoot || inRepository.has(parent)) inRepository.add(folder);
      else if (files.some(isUsualName))
        unread.push(
          unreadAt(path, 'this project is in none of the git repositories, so it has no history to check'),
        );
    }
    if (inRepository.size === 0) throw refuse(name);
  }
  run.report.addUnread(unread);
  return [...found.values()];
}

/**
 * The projects of a commit that have no lockfile, or one that is out of date. A plain audit gives them no all-clear, and so
 * the history gives none either. `lockfiles` has every file that was ever one.
 */
export async function checkHead(
  run: Run,
  settings: AuditSettings,
  { root, excludes }: Repository,
  commit: string,
  lockfiles: ReadonlySet<string>,
): Promise<Unread[]> {
  // The other files are known to be no lockfiles, and are left out so that they are not read again.
  const entries = listEntries(root, commit).filter(
    ({ path, kind }) =>
      kind === 'link' || isManifestName(basename(path)) || lockfiles.has(appendPath(root, path)),
  );
  const tree = new CommitTree(root);
  tree.preload([...listManifests(entries), ...entries.filter(({ kind }) => kind === 'link')]);
  tree.apply(entries);
  const listing = await listProjects(
    [...walk(root, { tree, unread: [], enters: mayHoldProjects, excludes })],
    {},
  );
  const inUse = new Set(
    listing?.sources.flatMap((each) => ('file' in each && !each.file.isLeftover ? each.name : [])),
  );
  const revisions = entries
    .filter(({ path }) => inUse.has(appendPath(root, path)))
    .map((entry) => ({ root, commit, entry }));
  const gaps = (await auditRevisions(run, settings, revisions)).flatMap((audited) => audited?.unread ?? []);
  return [...(listing?.unread ?? []), ...gaps.filter(({ isOutdated }) => isOutdated)];
}
