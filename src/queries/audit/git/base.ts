// `audit --base`: which findings the same lockfiles already had in an earlier commit.

import { basename, dirname, join, relative, sep } from 'node:path';
import { Baseline } from '../../../audit/history/baseline.js';
import { findRenames } from '../../../audit/history/renames.js';
import { type GitEntry, listEntries, readBlobs } from '../../../git/objects.js';
import { findCommit, listRootsAbove } from '../../../git/repository.js';
import { addToGroup } from '../../../npm/groups.js';
import { isInside } from '../../../projects/manifests.js';
import type { FolderSource } from '../../../projects/source.js';
import { DumpError, quoted } from '../../../source/errors.js';
import { compileExcludes, type Excludes } from '../../../source/exclude.js';
import { DISK } from '../../../source/file-tree.js';
import { listOf, UsageError } from '../../arguments.js';
import type { HistoryOptions } from '../../options.js';
import { type Inputs, nameInputs, type Run } from '../../run.js';
import type { AuditSettings } from '../work.js';
import { auditRevisions, isCandidate, type Revision } from './revisions.js';

/** A PROJECT that was given, by its real path. */
interface Operand {
  readonly name: string;
  readonly real: string;
  readonly excludes: Excludes | undefined;
}

/** A repository's files in the commit that the findings are compared with, by their paths. */
interface Base {
  readonly commit: string;
  readonly entries: ReadonlyMap<string, GitEntry>;
}

const toGitPath = (root: string, path: string): string => relative(root, path).replaceAll(sep, '/');

/** A lockfile that is itself a link keeps its own name, since that is what the commit has. */
const locate = (path: string): string =>
  DISK.kindOf(path) === 'folder' ? DISK.realPath(path) : join(DISK.realPath(dirname(path)), basename(path));

/** Gives a function that finds the base of a repository. It is undefined if all that the repository has is new. */
function rememberBases(revision: string, operands: readonly Operand[]): (root: string) => Base | undefined {
  const known = new Map<string, Base | undefined>();
  function findId(root: string): string | undefined {
    const [, outer] = listRootsAbove(root);
    // A submodule has revisions of its own. Its base is the commit that the repository around it had recorded.
    if (
      outer !== undefined &&
      operands.some(({ real }) => real !== root && isInside(outer, real) && isInside(real, root))
    ) {
      const entry = findBase(outer)?.entries.get(toGitPath(outer, root));
      return entry?.kind === 'submodule' ? findCommit(root, entry.id) : undefined;
    }
    const id = findCommit(root, revision);
    if (id !== undefined) return id;
    const reason = `--base ${quoted(revision)} is no commit of this repository; check its name, and fetch it first if this is a shallow checkout, as in CI`;
    throw new DumpError(root, undefined, reason);
  }
  function findBase(root: string): Base | undefined {
    if (known.has(root)) return known.get(root);
    const commit = findId(root);
    const entries = commit === undefined ? [] : listEntries(root, commit);
    known.set(
      root,
      commit === undefined
        ? undefined
        : { commit, entries: new Map(entries.map((entry) => [entry.path, entry])) },
    );
    return known.get(root);
  }
  return findBase;
}

/** The files that are audited now, by the root of their repository. What is installed is in no commit. */
function groupByRepository(
  sources: readonly FolderSource[],
  operands: readonly Operand[],
): Map<string, string[]> {
  // A repository that has lost all its lockfiles still has fixed findings.
  const byRoot = new Map(
    operands.flatMap(({ real }) =>
      listRootsAbove(real)
        .slice(0, 1)
        .map((root) => [root, [] as string[]]),
    ),
  );
  for (const source of sources) {
    if ('read' in source || DISK.kindOf(source.name) === undefined) continue;
    const [root] = listRootsAbove(dirname(locate(source.name)));
    if (root === undefined)
      throw new DumpError(source.name, undefined, '--base needs a file that is in a git repository');
    addToGroup(byRoot, root, source.name);
  }
  return byRoot;
}

/** The old file of each added one that was renamed. */
function followRenames(
  root: string,
  added: readonly string[],
  gone: readonly Revision[],
): Map<string, Revision> {
  if (added.length === 0 || gone.length === 0) return new Map();
  const texts = [
    ...readBlobs(
      root,
      gone.map(({ entry }) => entry.id),
    ),
  ].map(String);
  return findRenames(
    new Map(added.map((file) => [file, String(DISK.readStart(file, Infinity))])),
    new Map(gone.map((revision, index) => [revision, texts[index]])),
  );
}

/** Undefined without `--base`. Throws if a file is in no repository, or if its repository has no such revision. */
export async function readBaseline(
  run: Run,
  { base: revision, since }: Pick<HistoryOptions, 'base' | 'since'>,
  projects: Inputs,
  sources: readonly FolderSource[],
  settings: AuditSettings,
): Promise<Baseline | undefined> {
  if (since !== undefined) throw new UsageError('--since needs --history');
  if (revision === undefined) return undefined;
  if (typeof revision !== 'string' || revision === '')
    throw new UsageError('--base needs a revision, such as origin/main');
  const operands: Operand[] = [];
  for (const { name, source } of nameInputs(projects)) {
    if (typeof source !== 'string' && !(source instanceof URL))
      throw new UsageError('--base needs the path of each project, and cannot read one from a stream');
    if (DISK.kindOf(name) === undefined) continue;
    operands.push({
      name,
      real: locate(name),
      excludes: await compileExcludes(name, listOf(run.options.exclude)),
    });
  }
  const findBase = rememberBases(revision, operands);
  const repositories = [...groupByRepository(sources, operands)].flatMap(([root, files]) => {
    const base = findBase(root);
    if (base === undefined) return [];
    const { commit, entries } = base;
    const kept = new Map<string, Revision>();
    for (const file of files) {
      const entry = entries.get(toGitPath(root, locate(file)));
      if (entry && entry.kind !== 'submodule') kept.set(file, { root, commit, entry });
    }
    // An excluded file was never checked, so it cannot vouch for one that has been moved out of there.
    const isExcluded = (path: string): boolean =>
      operands.some(({ name, real, excludes }) => excludes?.(join(name, relative(real, path))));
    const gone = [...entries.values()]
      .filter(
        ({ path, kind }) =>
          kind === 'file' && isCandidate(root, path, isExcluded) && !DISK.kindOf(join(root, path)),
      )
      .map((entry) => ({ root, commit, entry }));
    return [{ root, kept, gone, added: files.filter((file) => !kept.has(file)) }];
  });

  const revisions = repositories.flatMap(({ kept, gone }) => [...kept.values(), ...gone]);
  const results = await auditRevisions(run, settings, revisions);
  const audited = new Map(revisions.map((each, index) => [each, results[index]]));
  const baseline = new Baseline(settings.advisories);
  for (const { root, kept, gone, added } of repositories) {
    const deleted = new Set(gone.filter((each) => audited.get(each)?.isRead));
    for (const [file, old] of [...kept, ...followRenames(root, added, [...deleted])]) {
      deleted.delete(old);
      const { exposures = [], unread = [], isRead = true } = audited.get(old) ?? {};
      baseline.add(
        file,
        exposures,
        unread.some(({ packages }) => packages === undefined),
      );
      // All that the file has now counts as new, so this hides nothing.
      const reason = `at ${quoted(revision)} this file cannot be read, so all its findings count as new: ${unread[0]?.reason}`;
      if (!isRead) run.report.addUnread([{ source: file, reason, packages: [] }]);
    }
    for (const old of deleted)
      if (operands.some(({ real }) => isInside(real, join(root, old.entry.path))))
        baseline.addDeleted(audited.get(old)?.exposures ?? []);
  }
  return baseline;
}
