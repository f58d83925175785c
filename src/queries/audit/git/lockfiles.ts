// Reads every revision of a repository's lockfiles, and says which one each commit has.

import { posix } from 'node:path';
import { type Changes, inherit, type Timeline } from '../../../audit/history/changes.js';
import { type GitEntry, readBlobs } from '../../../git/objects.js';
import type { Commit } from '../../../git/repository.js';
import { isUsualName } from '../../../projects/folders/found.js';
import { mayOwnManifest } from '../../../projects/manifests.js';
import { appendPath } from '../../../source/folder.js';
import type { Run } from '../../run.js';
import type { AuditSettings } from '../work.js';
import { type AuditedRevision, auditRevisions, describeFault } from './revisions.js';

export interface Lockfile {
  /** The repository as it was given, and the path in it. */
  readonly file: string;
  /** Each revision that was read, with the place of its commit, from the oldest. */
  readonly revisions: ReadonlyMap<AuditedRevision, number>;
  /** What each commit has. */
  readonly revisionAt: readonly (AuditedRevision | undefined)[];
}

interface Search {
  readonly root: string;
  readonly commits: readonly Commit[];
  readonly changes: Changes;
  /** Whether the scope of each finding is needed in every commit, and not only in the one that brings it. */
  readonly followsScopes: boolean;
}

/** A parent's content only serves a shortcut, so the search for it may give up after this many commits. */
const MAX_LOOK_BACK = 1000;

/** One path through the history. */
class Track {
  readonly path: string;
  readonly #timeline: Timeline;
  readonly #commits: readonly Commit[];
  /** For each distinct content, the place of the first commit that has it. */
  readonly #firsts = new Map<string, number>();
  /** By the place of the commit in which it was read. */
  readonly read = new Map<number, AuditedRevision>();

  constructor(path: string, timeline: Timeline, commits: readonly Commit[]) {
    this.path = path;
    this.#timeline = timeline;
    this.#commits = commits;
    for (const [place, { id, kind }] of timeline)
      if ((kind === 'file' || kind === 'link') && !this.#firsts.has(id)) this.#firsts.set(id, place);
  }

  /** The content that a commit has, if any. It is that of the last change along the commit's first parents. */
  #findId(place: number | undefined): string[] {
    let at = place;
    for (let left = MAX_LOOK_BACK; left > 0 && at !== undefined; left--) {
      const entry = this.#timeline.get(at);
      if (entry) return [entry.id];
      at = this.#commits[at].parents.at(0);
    }
    return [];
  }

  listFirsts(): Stop[] {
    return [...this.#firsts.values()].map((place) => [
      this,
      place,
      this.#timeline.get(place) as GitEntry,
      this.#commits[place].parents.flatMap((parent) => this.#findId(parent)),
    ]);
  }

  #findFirst(entry: GitEntry | undefined): AuditedRevision | undefined {
    return entry && this.read.get(this.#firsts.get(entry.id) ?? -1);
  }

  /**
   * The versions in a lockfile follow from its content, but their scopes and paths follow from the manifests too. So a
   * content with findings is read again where it comes back, as after a revert, and in the commits of `others`.
   */
  listRepeats(others: readonly number[] | undefined): Stop[] {
    const entryAt = inherit(this.#commits, (place) => this.#timeline.get(place));
    return [...new Set([...this.#timeline.keys(), ...(others ?? [])])].flatMap((place): Stop[] => {
      const entry = entryAt[place];
      if (entry === undefined || this.read.has(place) || !this.#findFirst(entry)?.exposures.length) return [];
      const isMerged = this.#commits[place].parents.some((parent) => entryAt[parent]?.id === entry.id);
      return isMerged && others === undefined ? [] : [[this, place, entry]];
    });
  }

  listByCommit(): (AuditedRevision | undefined)[] {
    const held = inherit(this.#commits, (place) => {
      const [revision, entry] = [this.read.get(place), this.#timeline.get(place)];
      return (revision || entry) && { revision: revision ?? this.#findFirst(entry) };
    });
    return held.map((each) => each?.revision);
  }
}

/** A track's entry in the commit at this place. Without the contents in its parents, it is always parsed. */
type Stop = readonly [track: Track, place: number, entry: GitEntry, parents?: readonly string[]];

/** What a link leads to changes while the link stays the same. So that file must be searched under its own path. */
function checkLinks({ root, changes }: Search, stops: readonly Stop[]): void {
  const links = stops.filter(([{ path }]) => isUsualName(posix.basename(path)));
  const targets = [
    ...readBlobs(
      root,
      links.map(([, , { id }]) => id),
    ),
  ];
  for (const [index, [track, place]] of links.entries()) {
    const target = String(targets[index]);
    if (!posix.isAbsolute(target) && changes.timelines.has(posix.join(track.path, '..', target))) continue;
    track.read.set(
      place,
      describeFault(appendPath(root, track.path), 'this is a link to a file that is not searched'),
    );
  }
}

export async function* readLockfiles(
  run: Run,
  settings: AuditSettings,
  search: Search,
): AsyncGenerator<Lockfile> {
  const { root, commits, changes, followsScopes } = search;
  /** In the order of the commits, each tree differs little from the one before. */
  async function readAll(stops: Stop[]): Promise<void> {
    stops.sort((a, b) => a[1] - b[1]);
    const revisions = stops.map(([, place, entry, parents]) => ({
      root,
      commit: commits[place].id,
      entry,
      parents,
      needsScopes: followsScopes,
    }));
    for (const [index, audited] of (await auditRevisions(run, settings, revisions)).entries())
      if (audited) stops[index][0].read.set(stops[index][1], audited);
  }
  const listManifestChanges = ({ path }: Track): number[] =>
    changes.manifests.flatMap(([place, manifest]) => (mayOwnManifest(path, manifest) ? place : []));

  const candidates = [...changes.timelines.keys()]
    .sort()
    .map((path) => new Track(path, changes.timelines.get(path) as Timeline, commits));
  const firsts = candidates.flatMap((track) => track.listFirsts());
  checkLinks(
    search,
    firsts.filter(([, , { kind }]) => kind === 'link'),
  );
  await readAll(firsts.filter(([, , { kind }]) => kind === 'file'));
  const tracks = candidates.filter(({ read }) => read.size > 0);
  await readAll(
    tracks.flatMap((track) => track.listRepeats(followsScopes ? listManifestChanges(track) : undefined)),
  );
  for (const track of tracks) {
    const revisions = [...track.read]
      .sort(([a], [b]) => a - b)
      .map(([place, revision]) => [revision, place] as const);
    yield {
      file: appendPath(root, track.path),
      revisions: new Map(revisions),
      revisionAt: track.listByCommit(),
    };
  }
}
