// From a project's findings to its plan. It knows no package manager: an `Editor` writes the commands.

import { dirname } from 'node:path';
import { MANAGERS } from '../../managers/all.js';
import type { Changes, Editor } from '../../managers/commands.js';
import { groupBy } from '../../npm/groups.js';
import { comparePoints } from '../../range/order.js';
import { labelled } from '../../source/errors.js';
import type { Finding } from '../fields.js';
import { bySeverity } from '../finding.js';
import type { Known, Records } from '../fixes.js';
import type { Published } from '../published.js';
import { describeMove, distinct, labelOf, listChanges } from './changes.js';
import { Draft } from './draft.js';
import type { Plan, PlanStage, RemainingFinding } from './fields.js';
import { Proposer, Size } from './moves.js';
import type { Outline, Unplannable } from './outline.js';
import type { Release } from './parts.js';
import { type Obstacle, Search } from './search.js';
import { type Ages, Supply } from './supply.js';

type Why = Pick<RemainingFinding, 'reason' | 'detail'>;

const noStage = (): PlanStage => ({ steps: [], commands: [], removes: [] });

function describeObstacle(obstacle: Obstacle | undefined, holders: string): Why {
  const held = (detail: string): Why => ({ reason: 'held', detail });
  if (obstacle && 'release' in obstacle)
    return held(
      `No step removes it safely: one would bring in ${labelOf(obstacle.release)}, which an advisory covers.`,
    );
  if (obstacle?.fault === 'unknown')
    return {
      reason: 'unknown',
      detail: 'A step cannot be checked without more registry data; give --data from `semsieve fetch`.',
    };
  if (obstacle?.fault === 'conflict' && obstacle.edge.isPeer)
    return held(
      `A fix would break the peer dependency of ${labelOf(obstacle.edge.from)} on ${labelled(obstacle.edge.name)}.`,
    );
  return held(`No command was found that moves it, or what asks for it: ${holders}.`);
}

/** The search for one project's plan. */
class Attempt {
  isForeseen = true;
  isCutShort = false;
  readonly #editor: Editor;
  readonly #supply: Supply;
  readonly #draft: Draft;
  readonly #made: Changes[] = [];
  #obstacles: ReadonlyMap<Release, Obstacle> = new Map();

  constructor(outline: Outline, editor: Editor, supply: Supply) {
    this.#editor = editor;
    this.#supply = supply;
    this.#draft = new Draft(outline, editor, supply);
  }

  /** Takes the findings that it removes out of `open`. `largest` is one of `Size`. */
  planStage(open: Set<Finding>, largest: number): PlanStage {
    const draft = this.#draft;
    const proposer = new Proposer(draft, this.#editor, this.#supply);
    const search = new Search(draft, proposer, largest);
    const goals = groupBy(open, ({ name, version }) => draft.find(name, version));
    for (const release of goals.keys())
      if (release) search.remove(release, this.#supply.records.of(release.name).isMalicious(release.point));
    this.#obstacles = search.obstacles;
    this.isCutShort ||= search.isCutShort || proposer.isCutShort;
    search.prune();
    const { moves } = search;
    if (moves.length === 0) return noStage();
    const removes = [...goals].flatMap(([release, findings]) =>
      release && !draft.isLive(release) ? findings : [],
    );
    for (const finding of removes) open.delete(finding);
    const steps = moves.map((move) => describeMove(move, draft));
    const changes = listChanges(moves, draft, this.#supply);
    const commands = this.#editor.write(changes, this.#made).map((command) => [...command]);
    this.#made.push(changes);
    if (draft.settle().some(({ isForeseen }) => !isForeseen)) this.isForeseen = false;
    return { steps, commands, removes };
  }

  explain({ name, version, fix }: Finding): Why {
    const release = this.#draft.find(name, version);
    const askers = [...(release?.askers ?? [])];
    const bundler = askers.find(({ isFixed }) => isFixed)?.from;
    if (bundler && !bundler.isLocal)
      return {
        reason: 'bundled',
        detail: `It comes with ${labelOf(bundler)}, so only another release of that package can change it.`,
      };
    if (fix === null) return { reason: 'no-fix', detail: 'No fix is known.' };
    if (!release || release.isAdrift)
      return { reason: 'unknown', detail: 'The lockfile does not show all that asks for it.' };
    const { records } = this.#supply;
    const isFix = ({ point }: Known): boolean =>
      (comparePoints(point, release.point) > 0 || records.of(name).isMalicious(release.point)) &&
      !records.covers(name, point);
    if (!this.#supply.list(name).some(isFix))
      return records.of(name).named.some(isFix)
        ? {
            reason: 'unknown',
            detail: 'The registry data does not have the fix that an advisory names; fetch it again.',
          }
        : { reason: 'no-fix', detail: 'An advisory covers every later version that is known.' };
    const holders = distinct(askers.map(({ from }) => (from.isLocal ? labelled(from.name) : labelOf(from))));
    return describeObstacle(this.#obstacles.get(release), holders.slice(0, 3).join(', '));
  }
}

export class Planner {
  readonly #records: Records;
  readonly #published: Published | undefined;

  constructor(records: Records, published: Published | undefined) {
    this.#records = records;
    this.#published = published;
  }

  /** The findings are all in `file`. The plan holds the same objects. */
  plan(file: string, outline: Outline | Unplannable | undefined, findings: readonly Finding[]): Plan {
    const about = { file, folder: dirname(file), manager: outline?.manager ?? null };
    if (outline === undefined || 'obstacle' in outline) {
      const why: Why = outline
        ? { reason: 'no-commands', detail: outline.obstacle }
        : {
            reason: 'reinstall',
            detail:
              'It is installed, but not in the lockfile. Delete node_modules and install again. If it comes back, another package bundles it.',
          };
      const remaining = findings.map((finding) => ({ ...finding, ...why }));
      return {
        ...about,
        compatible: noStage(),
        breaking: noStage(),
        remaining,
        isForeseen: true,
        isCutShort: false,
      };
    }
    const editor = MANAGERS[outline.manager].editing?.open(outline.files) as Editor;
    const run = (ages: Ages) => {
      const attempt = new Attempt(outline, editor, new Supply(this.#records, this.#published, ages));
      const open = new Set(findings.toSorted(bySeverity));
      const [compatible, breaking] = [Size.pin, Size.breakingOverride].map((size) =>
        attempt.planStage(open, size),
      );
      return { attempt, open, compatible, breaking };
    };
    const { attempt, open, compatible, breaking } = run(editor);
    const openAtAnyAge = editor.minimumAge && open.size > 0 ? run({}).open : open;
    const tooYoung: Why = {
      reason: 'too-young',
      detail: "There is a fix, but it is younger than the project's minimum release age.",
    };
    const remaining = [...open].map((finding) => ({
      ...finding,
      ...(openAtAnyAge.has(finding) ? attempt.explain(finding) : tooYoung),
    }));
    return {
      ...about,
      compatible,
      breaking,
      remaining,
      isForeseen: attempt.isForeseen,
      isCutShort: attempt.isCutShort,
    };
  }
}
