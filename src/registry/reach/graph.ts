import type { Advisory } from '../../npm/advisory.js';
import type { Spec } from '../../npm/spec.js';
import type { Columns } from '../columns.js';
import { requireTimes } from '../time.js';
import { Shelf } from './pick-timeline.js';
import type { Question } from './question.js';
import { Releases } from './releases.js';
import { findTargets, type Targets } from './targets.js';

/** An edge takes `row` from the row's own time up to `until`. */
export interface Choice {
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
  readonly #advisories: readonly Advisory[];
  readonly #shelf: Shelf;
  readonly #overlayShelf: Shelf | undefined;

  constructor(columns: Columns, advisories: Iterable<Advisory>, question: Question) {
    if (question.since !== Infinity) requireTimes(columns);
    this.columns = columns;
    this.question = question;
    this.firstNamedRow = columns.find('') === 0 ? columns.firstRow(1) : 0;
    if (this.firstNamedRow > 0 && columns.raw.firstNeed.at(1) === columns.raw.needRows.length)
      throw new TypeError(
        'no edge names its dependent; a table of edges needs dependent and dependent_version',
      );
    this.releases = new Releases(columns);
    this.#advisories = [...advisories];
    this.targets = findTargets(this.releases, this.#advisories);
    const { overlay } = this.targets;
    this.#shelf = new Shelf(columns, question);
    this.#overlayShelf = overlay && new Shelf(overlay.columns, question, overlay.rows);
  }

  /** The same question about one moment. */
  at(moment: number): Graph {
    const question = { ...this.question, since: moment, before: moment, isPeriod: false };
    return new Graph(this.columns, this.#advisories, question);
  }

  /** Whether an install follows the edges of this run. */
  follows(run: number): boolean {
    const { columns, firstNamedRow } = this;
    if (!(this.question.kinds & (1 << columns.runKind(run)))) return false;
    return firstNamedRow === 0 || columns.runRow(run) >= firstNamedRow;
  }

  /** It is good until the next call. */
  shelfOf(id: number): Shelf {
    const inOverlay = this.targets.overlay?.ids.get(id);
    return inOverlay === undefined ? this.#shelf.open(id) : (this.#overlayShelf as Shelf).open(inOverlay);
  }

  /** Whether the package has a version to offer, at some time. */
  isKnown(id: number): boolean {
    return id >= 0 && (this.targets.overlay?.ids.has(id) === true || this.columns.isListed(id));
  }

  choicesOf(id: number, spec: Spec): Choice[] {
    const choices: Choice[] = [];
    const shelf = this.shelfOf(id);
    shelf.take(shelf.wishOf(spec), { row: (row, until) => choices.push({ row, until }) });
    return choices;
  }

  /** The versions that count as the package's latest, each at its time. */
  latestOf(id: number): Choice[] {
    const choices: Choice[] = [];
    this.shelfOf(id).takeLatest({ row: (row, until) => choices.push({ row, until }) });
    return choices;
  }
}
