import { Kind } from '../kernel/rows.js';
import type { Advisory } from '../npm/advisory.js';
import type { Spec } from '../npm/spec.js';
import type { Columns } from '../registry/columns.js';
import { requireTimes } from '../registry/time.js';
import { PickTimeline } from './pick-timeline.js';
import type { Question } from './question.js';
import { Releases } from './releases.js';
import { ShadowedPeers } from './shadowed-peers.js';
import { findTargets, NO_TARGETS, type Targets } from './targets.js';

/** An edge takes `row` from the row's own time up to `until`. */
export interface TimedPick {
  readonly row: number;
  readonly until: number;
}

/** The registry as one question sees it: at its moments, under its pick, and with all its targets published. */
export class Graph {
  readonly columns: Columns;
  readonly question: Question;
  readonly releases: Releases;
  readonly targets: Targets;
  /** Edges that name no dependent belong to the package with the empty name, whose rows come before this. */
  readonly firstNamedRow: number;
  /** Those that a walk backwards has met so far. */
  readonly pairsWithoutSpec: Set<number>;
  readonly #advisories: readonly Advisory[] | undefined;
  readonly #timeline: PickTimeline;
  readonly #overlayTimeline: PickTimeline | undefined;
  /** Only if peers are followed. */
  readonly #shadowedPeers: ShadowedPeers | undefined;

  /** With no advisories, it is only for walking trees forwards. `sibling` has the same columns and question. */
  constructor(
    columns: Columns,
    advisories: Iterable<Advisory> | undefined,
    question: Question,
    sibling?: Graph,
  ) {
    if (question.since !== Infinity) requireTimes(columns);
    this.columns = columns;
    this.question = question;
    this.firstNamedRow = columns.find('') === 0 ? columns.firstRow(1) : 0;
    if (this.firstNamedRow > 0 && columns.raw.firstNeed.at(1) === columns.raw.needRows.length)
      throw new TypeError(
        'no edge names its dependent; a table of edges needs dependent and dependent_version',
      );
    this.releases = new Releases(columns);
    this.#advisories = advisories && [...advisories];
    this.targets = this.#advisories ? findTargets(this.releases, this.#advisories) : NO_TARGETS;
    const { overlay } = this.targets;
    this.pairsWithoutSpec = sibling?.pairsWithoutSpec ?? new Set();
    this.#timeline = sibling ? sibling.#timeline : new PickTimeline(columns, question);
    this.#overlayTimeline = overlay && new PickTimeline(overlay.columns, question, overlay.rows);
    if (question.kinds & (1 << Kind.peer))
      this.#shadowedPeers = sibling ? sibling.#shadowedPeers : new ShadowedPeers(columns, question.kinds);
  }

  /** The same question about other targets. */
  about(advisories: readonly Advisory[]): Graph {
    return new Graph(this.columns, advisories, this.question, this);
  }

  /** The same question about one moment. */
  at(moment: number): Graph {
    const question = { ...this.question, since: moment, before: moment, isPeriod: false };
    return new Graph(this.columns, this.#advisories, question);
  }

  /** The same question under another pick. Its rows have the same numbers. */
  under(pick: Question['pick']): Graph {
    return new Graph(this.columns, this.#advisories, { ...this.question, pick });
  }

  /** Whether an install follows the edges of this run. */
  follows(run: number): boolean {
    const { columns, firstNamedRow } = this;
    if (!(this.question.kinds & (1 << columns.runKind(run)))) return false;
    return firstNamedRow === 0 || columns.runRow(run) >= firstNamedRow;
  }

  /** Of the rows of a run of this pair, those that ignore it for another edge of the same name. Mostly there are none. */
  findShadowed(run: number, pair: number): ReadonlySet<number> | undefined {
    if (this.#shadowedPeers === undefined || this.columns.runKind(run) !== Kind.peer) return undefined;
    return this.#shadowedPeers.find(this.releases.packageOf(this.columns.runRow(run)), pair);
  }

  /** Whether an install of the row follows this edge of it. */
  followsEdge(row: number, pair: number, kind: number): boolean {
    if (!(this.question.kinds & (1 << kind))) return false;
    return kind !== Kind.peer || !this.#shadowedPeers?.find(this.releases.packageOf(row), pair)?.has(row);
  }

  /** It is good until the next call. With `keeps`, the candidates that it gives to a visitor stay good. */
  openTimeline(id: number, keeps = false): PickTimeline {
    const inOverlay = this.targets.overlay?.ids.get(id);
    return inOverlay === undefined
      ? this.#timeline.open(id, keeps)
      : (this.#overlayTimeline as PickTimeline).open(inOverlay, keeps);
  }

  /** Whether the package has a version to offer, at some time. */
  isKnown(id: number): boolean {
    return id >= 0 && (this.targets.overlay?.ids.has(id) === true || this.columns.isListed(id));
  }

  findChoices(id: number, spec: Spec): TimedPick[] {
    const choices: TimedPick[] = [];
    const timeline = this.openTimeline(id);
    timeline.take(timeline.rankSpec(spec), { row: (row, until) => choices.push({ row, until }) });
    return choices;
  }

  /** The versions that count as the package's latest, each at its time. */
  findLatest(id: number): TimedPick[] {
    const choices: TimedPick[] = [];
    this.openTimeline(id).takeLatest({ row: (row, until) => choices.push({ row, until }) });
    return choices;
  }
}
